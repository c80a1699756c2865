"""The generator's second layer: operators, constructors and calls."""

from collections.abc import Callable

from differential.calls import (
    CALLERS,
    Call,
    Definition,
    Form,
    FunctionName,
    LibraryCall,
    NamedCall,
    OverloadedAssign,
    Section,
)
from differential.choose_places import PlaceChooser
from differential.control import If
from differential.interfaces import Box
from differential.kinds import (
    BOOL,
    BYTE,
    COMPARABLE,
    INT,
    STRING,
    Kind,
    Type,
    widens,
)
from differential.operations import (
    Annotated,
    Binary,
    Case,
    Convert,
    Hide,
    Interpolation,
    Literal,
    Make,
    New,
    Unary,
    Zero,
    settled,
)
from differential.places import Address, Assign, Index, Name, Slice, Step
from differential.tree import Node, Variable

Rule = Callable[[Type, int], Node | None]

SYMBOLS = {
    Kind.INTEGER: ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"],
    Kind.REAL: ["+", "-", "*", "/"],
    Kind.BOOL: ["&", "|", "^"],
    **{kind: ["+"] for kind in (Kind.STRING, Kind.ARRAY, Kind.MAP, Kind.SET)},
}
KEYED = {"insert", "remove", "array", "get", "pad_left"}
SIMPLE = (Kind.INTEGER, Kind.REAL, Kind.BOOL, Kind.STRING)


class ValueChooser(PlaceChooser):
    """Each rule gives an expression of a type, or None if it cannot."""

    def lambda_(self, type_: Type, size: int) -> Node:
        raise NotImplementedError

    def several(self, types: list[Type], size: int, is_wanted: bool) -> list[Node]:
        return [self.expression(type_, size - 1, is_wanted) for type_ in types]

    def construct(self, type_: Type, size: int, is_wanted: bool = False) -> Node:
        if type_ == STRING and self.chance(0.7):  # Unlike a literal, this is on the heap.
            return Interpolation(Hide(Literal(INT, self.dice.randrange(100, 1000))))
        if type_.kind in SIMPLE:
            return self.literal(type_)
        if size < -3 or (size < -1 and len(type_.parts) > 4):
            return Zero(type_)
        made = self.compound(type_, size, is_wanted)
        needs_context = (
            type_.kind in (Kind.FIXED, Kind.OPTIONAL, Kind.FUNCTION, Kind.INTERFACE)
            or (isinstance(made, Make) and not made.parts)
            or (isinstance(made, Case) and type_.template)
        )
        return Annotated(made) if needs_context and not is_wanted else made

    def compound(self, type_: Type, size: int, is_wanted: bool) -> Node:
        count = self.dice.choice([0, 1, 2, 2, 2, 2, 2, 3] if size > -2 else [0, 1])
        match type_.kind:
            case Kind.FUNCTION:
                return self.lambda_(type_, size)
            case Kind.CLASS:
                fields = self.dice.sample(range(len(type_.parts)), len(type_.parts))
                if type_.default and self.chance(0.3):
                    fields.remove(0)
                is_inferred = bool(type_.template) and self.chance(0.5)
                parts = self.several([type_.parts[f] for f in fields], size, not is_inferred)
                made = New(type_, fields, *parts)
                made.is_inferred = is_inferred
                return made
            case Kind.INTERFACE:
                return Box(type_, self.expression(self.dice.choice(type_.parts), size - 1))
            case Kind.ENUM:
                return self.case(type_, size, is_wanted)
            case Kind.SET:
                return (
                    Make(type_, *self.several(type_.parts * count, size, False))
                    if count
                    else Zero(type_)
                )
            case Kind.MAP if type_.parts[0] in (INT, STRING):
                spell = str if type_.parts[0] == STRING else int
                keys = [
                    Literal(type_.parts[0], spell(n)) for n in self.dice.sample(range(count), count)
                ]
                values = self.several([type_.last] * count, size, is_wanted)
                return Make(
                    type_, *(part for pair in zip(keys, values, strict=True) for part in pair)
                )
            case Kind.FIXED:
                count, is_wanted = type_.size, True
            case Kind.OPTIONAL:
                count, is_wanted = min(count, 1), True
            case Kind.TUPLE:
                count = 1
        return Make(type_, *self.several(type_.parts * count, size, is_wanted))

    def case(self, type_: Type, size: int, is_wanted: bool) -> Node:
        case = self.dice.randrange(len(type_.parts))
        payload, fields = type_.parts[case].parts, None
        if self.chance(0.2):
            fields = self.dice.sample(range(len(payload)), len(payload))
            payload = [payload[at] for at in fields]
        chosen = Case(type_, case, *self.several(payload, size, True))
        chosen.is_bare, chosen.fields = is_wanted and self.chance(0.5), fields
        return chosen

    def right_operand(self, type_: Type, symbol: str, size: int) -> Node:
        if symbol in ("<<", ">>"):
            type_ = self.dice.choice(self.universe.integers)
            if self.chance(0.4):
                return self.shift_count()
            count = self.expression(type_, size - 1)
            return self.unfolded(count) if type_.is_signed else count
        if type_.is_number and self.chance(0.3):
            literal = self.literal(type_)
            literal.is_bare = type_.kind is Kind.INTEGER
            if literal.value or symbol not in "/%":
                return literal
        operand = self.expression(type_, size - 1)
        return self.unfolded(operand) if symbol in "/%" and type_.kind is Kind.INTEGER else operand

    def operation(self, type_: Type, symbol: str, size: int) -> Node:
        is_section = self.chance(0.1)
        if not type_.is_number or symbol in ("<<", ">>") or self.chance(0.8):
            left = self.expression(type_, size - 1)
            return Binary(symbol, left, self.right_operand(type_, symbol, size), is_section)
        types = [type_, self.dice.choice([t for t in self.universe.numbers if widens(t, type_)])]
        self.dice.shuffle(types)
        left, right = (
            self.expression(types[0], size - 1),
            self.right_operand(types[1], symbol, size),
        )
        if isinstance(right, Literal):
            right.is_bare = False
        return Binary(symbol, settled(left), settled(right), is_section)

    def binary(self, type_: Type, size: int) -> Node | None:
        if type_ == BOOL and self.chance(0.7):
            return self.operation(BOOL, self.dice.choice(["&&", "||"]), size)
        symbols = SYMBOLS.get(type_.kind)
        return self.operation(type_, self.dice.choice(symbols), size) if symbols else None

    def comparison(self, type_: Type, size: int) -> Node | None:
        compared = self.topic()
        symbols = ["==", "!="] if type_ == BOOL and compared.is_made_of(COMPARABLE) else []
        if compared.is_number or compared.is_ordered:
            symbols += {BOOL: ["<", ">", "<=", ">="], INT: ["<=>"]}.get(type_, [])
        return self.operation(compared, self.dice.choice(symbols), size) if symbols else None

    def unary(self, type_: Type, size: int) -> Node | None:
        symbols = {Kind.INTEGER: "-~+", Kind.REAL: "-+", Kind.BOOL: "!"}.get(type_.kind)
        return (
            Unary(self.dice.choice(symbols), self.expression(type_, size - 1)) if symbols else None
        )

    def conversion(self, type_: Type, size: int) -> Node | None:
        if type_ == STRING:
            types = [self.topic() for _ in range(self.dice.randint(1, 3))]
            return Interpolation(*self.several(types, size, False))
        if type_ == BYTE and self.chance(0.3):
            return Index(self.expression(STRING, size - 1), self.unfolded(self.position(size)))
        if not type_.is_number:
            return None
        source = self.universe.of_kind(Kind.INTEGER, Kind.REAL) if self.chance(0.6) else None
        return Convert(
            type_, self.expression(source or self.dice.choice(self.universe.numbers), size - 1)
        )

    def slice(self, type_: Type, size: int) -> Node | None:
        if type_.kind not in (Kind.STRING, Kind.ARRAY):
            return None
        fixed = self.universe.of_kind(Kind.FIXED)
        whole = self.expression(fixed if fixed and fixed.parts == type_.parts else type_, size - 1)
        start = self.position(size) if self.chance(0.4) else Literal(INT, 0)
        end = self.unfolded(self.position(size))
        if self.chance(0.4):
            return Slice(self.dice.choice(["{}..", "{}..", "..{}", "...{}"]), whole, end)
        return Slice(self.dice.choice(["{}..{}", "{}...{}"]), whole, start, end)

    def part_of_value(self, type_: Type, size: int) -> Node | None:
        whole = self.topic()
        routes = self.universe.routes(whole).get(type_)
        if whole == type_ or not routes:
            return None
        return self.follow(self.expression(whole, size - 1), self.dice.choice(routes), size)

    def assignment(self, type_: Type, size: int) -> Node | None:
        place = self.place(type_, size, to_change=True)
        return place and self.assignment_to(place, size)

    def assignment_to(self, place: Node, size: int) -> Node:
        type_ = place.type
        if type_.kind is Kind.INTEGER and self.chance(0.25):
            return Step(place, self.dice.choice("+-"), self.chance(0.5))
        if type_.kind in SYMBOLS and self.chance(0.45):
            symbol = self.dice.choice(SYMBOLS[type_.kind])
            return Assign(place, self.right_operand(type_, symbol, size), symbol)
        for function in self.scope.functions:
            if function.spelling == "(+)" and function.type.last == type_ and self.chance(0.4):
                value = self.expression(type_, size - 1)
                return OverloadedAssign(place, value, FunctionName(function))
        return Assign(place, self.expression(type_, size - 1, True))

    def arithmetic(self, type_: Type, size: int) -> Node:
        """Made of constants alone, so that the translator works it out."""
        if size <= 0:
            return self.literal(type_)
        if self.chance(0.25):
            return Convert(
                type_, self.arithmetic(self.dice.choice(self.universe.numbers), size - 1)
            )
        if self.chance(0.1):
            return Unary(
                self.dice.choice("-~" if type_.kind is Kind.INTEGER else "-"), self.literal(type_)
            )
        symbol = self.dice.choice(SYMBOLS[type_.kind])
        right = self.arithmetic(type_, size - 1)
        if symbol in ("<<", ">>"):
            right = self.shift_count()
        elif symbol in "/%" and type_.kind is Kind.INTEGER:
            right = Literal(type_, self.literal(type_).value or 1)
        return Binary(symbol, self.arithmetic(type_, size - 1), right)

    def shift_count(self) -> Node:
        count = self.dice.choice([0, 1, 7, 8, 15, 16, 31, 32, 63, 64, 65])
        return Literal(self.dice.choice(self.universe.integers), count)

    def argument(self, type_: Type, size: int, is_wanted: bool, may_enter: bool) -> Node | None:
        if type_.kind is Kind.POINTER:
            return self.pointer(type_.last, size - 1, may_enter)
        return self.expression(type_, size - 1, is_wanted)

    def form_for(self, arguments: list[Node]) -> Form:
        """A receiver has no context, and a pointer variable would be looked through."""
        is_plain = arguments and isinstance(arguments[0], Address | Name)
        return Form.METHOD if is_plain and self.chance(0.5) else Form.PLAIN

    def call_of(self, function: Definition, size: int) -> Node | None:
        is_typed = function.has_typed_parameters and not function.is_operator
        is_typed &= not function.argument
        if function.defaults() and self.chance(0.85):
            return self.named_call(function, size, is_typed)
        arguments = []
        for parameter in function.parameters:
            is_wanted = is_typed and parameter.name != "self"
            argument = self.argument(parameter.type, size, is_wanted, self.chance(0.3))
            if argument is None:
                return None
            arguments.append(Literal(INT, 2) if parameter.name == "fuel" else argument)
        if function.is_method and isinstance(arguments[0], If):
            return None
        if function.is_method:
            form = Form.METHOD
        elif function.is_operator:
            form = Form.INFIX if self.chance(0.8) else Form.PLAIN
        else:
            form = self.form_for(arguments) if is_typed else Form.PLAIN
        return Call(form, FunctionName(function), *arguments)

    def named_call(self, function: Definition, size: int, is_typed: bool) -> Node | None:
        filled = [
            p for p in function.parameters if p not in function.defaults() or self.chance(0.5)
        ]
        if self.chance(0.8):
            first = int(function.is_method)
            filled[first:] = self.dice.sample(filled[first:], len(filled) - first)
        arguments = [
            self.argument(p.type, size, is_typed and p.name != "self", self.chance(0.3))
            for p in filled
        ]
        if not all(arguments) or (function.is_method and isinstance(arguments[0], If)):
            return None
        return NamedCall(FunctionName(function), filled, *filter(None, arguments))

    def call(self, type_: Type, size: int) -> Node | None:
        functions = [function for function in self.scope.functions if function.type.last == type_]
        return self.call_of(self.dice.choice(functions), size) if functions else None

    def call_of_value(self, type_: Type, size: int) -> Node | None:
        function = self.universe.of_kind(Kind.FUNCTION)
        if not function or function.last != type_:
            return None
        callee = self.expression(function, size - 1)
        arguments = [
            self.argument(part, size, True, self.chance(0.2)) for part in function.parts[:-1]
        ]
        return Call(Form.PLAIN, callee, *filter(None, arguments)) if all(arguments) else None

    def callback(self, type_: Type, size: int) -> Node:
        *parameters, result = type_.parts
        if result.kind not in SIMPLE or set(parameters) != {result} or self.chance(0.5):
            return self.lambda_(type_, size)
        section = Section([Variable("_", result) for _ in parameters], result)
        left, right, *_ = [*map(Name, section.parameters), self.literal(result)]
        symbol = self.dice.choice([s for s in SYMBOLS[result.kind] if s in "+-*&|^"])
        section.parts = [Binary(symbol, left, right)]
        return section

    def library_call(self, type_: Type, size: int) -> Node | None:
        if not self.universe.builtins[type_]:
            return None
        builtin = self.dice.choice(self.universe.builtins[type_])
        arguments: list[Node] = []
        for parameter in builtin.parameters:
            if builtin.name in CALLERS and len(arguments) + 1 == len(builtin.parameters):
                argument: Node | None = self.callback(parameter, size - 1)
            elif builtin.name in KEYED and len(arguments) == (builtin.name != "array"):
                argument = (
                    self.key(parameter, size)
                    if parameter in (INT, STRING)
                    else self.expression(parameter, size - 1)
                )
            else:
                may_enter = builtin.name != "swap" or self.chance(0.5)
                argument = self.argument(parameter, size, builtin.name == "push", may_enter)
            if argument is None:
                return None
            arguments.append(argument)
        return LibraryCall(self.form_for(arguments), builtin, *arguments)
