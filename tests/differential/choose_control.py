"""The generator's third layer: statements, control flow and functions."""

import random
from collections.abc import Callable, Iterable
from typing import TypeVar

from differential.calls import Definition, Form, FunctionName, Lambda, LibraryCall, Print, Say
from differential.choose_patterns import PatternChooser
from differential.choose_places import CURSORS
from differential.choose_values import Rule, ValueChooser
from differential.control import Block, For, Guarded, If, Jump, Match, Pattern, Range, While
from differential.dialect import Dialect
from differential.generators import never_completes
from differential.kinds import (
    BOOL,
    INT,
    STRING,
    UNIT,
    Kind,
    Type,
    pointer_to,
    tuple_of,
)
from differential.library import panic_as
from differential.operations import COMPARISONS, Binary, Interpolation, Literal
from differential.places import Address, Assign, AssignEach, Declare, Name, Step, Target
from differential.tree import Node, Variable

Choice = TypeVar("Choice")


class ControlChooser(ValueChooser):
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        super().__init__(dice, dialect)
        self.rules: dict[Rule, float] = self.skewed(
            {
                self.binary: 5,
                self.comparison: 4,
                self.unary: 1,
                self.conversion: 2,
                self.slice: 1.5,
                self.part_of_value: 1.5,
                self.assignment: 3,
                self.call: 8,
                self.call_of_value: 4,
                self.library_call: 3,
                self.meddling: 7,
                self.noisy: 2,
            }
        )
        self.statements: dict[Callable[[int], Node | None], float] = self.skewed(
            {
                self.declaration: 10,
                self.pointer_statement: 1.5,
                self.effect: 12,
                self.change: 7,
                self.print_recent: 4,
                self.print_arithmetic: 12 if self.universe.is_numeric else 0,
                self.print_logic: 1.5,
                self.assign_each: 1,
                self.print: 3,
                self.choice_statement: 4,
                self.guarded_jump: 1,
                self.for_loop: 1.5,
                self.while_loop: 1,
                self.nested_function: 0.4,
            }
        )

    def skewed(self, weights: dict[Choice, float]) -> dict[Choice, float]:
        """Each program leans on different features."""
        return {key: weight * self.dice.choice([0.2, 1, 1, 2]) for key, weight in weights.items()}

    def draw(self, weights: dict[Choice, float]) -> Choice:
        return self.dice.choices(list(weights), list(weights.values()))[0]

    def expression(self, type_: Type, size: int, is_wanted: bool = False) -> Node:
        if self.chance(0.004) and (jump := self.jump(type_, size - 1)):
            return jump
        if size > 0 and self.chance(0.1):
            chooser = self.dice.choice(
                [self.block, self.block, self.branches, self.branches, self.match]
            )
            return chooser(type_, size - 1, is_wanted)
        if size > 0 and self.chance(0.7):
            for _ in range(3):
                if node := self.draw(self.rules)(type_, size):
                    return node
        place = (
            self.place(type_, size)
            if size > -3 and self.chance(0.75 if size >= 0 else 0.5)
            else None
        )
        return place or self.construct(type_, size, is_wanted)

    def change(self, size: int) -> Node | None:
        """Changes a variable that was just used, or a part of it."""
        variable = self.recent_variable(to_change=True)
        if variable is None:
            return None
        if variable.name in CURSORS:
            return Assign(Name(variable), Literal(INT, 1), "^")
        routes = self.universe.routes(variable.type)
        route = min(
            *(self.dice.choice(routes[self.part_type(variable)]) for _ in range(2)), key=len
        )
        return self.change_of(self.follow(Name(variable), route, size - 1), size)

    def change_of(self, place: Node, size: int) -> Node:
        if self.chance(0.4):
            return Assign(place, self.construct(place.type, -1, True))
        changers = self.universe.changers.get(pointer_to(place.type))
        if changers and self.chance(0.5) and not isinstance(place, Target):
            builtin = self.dice.choice(changers)
            rest = [
                self.key(p, 0) if p in (INT, STRING) else self.expression(p, 0)
                for p in builtin.parameters[1:]
            ]
            return LibraryCall(Form.METHOD, builtin, Address(place), *rest)
        return self.assignment_to(place, size)

    def meddling(self, type_: Type, size: int) -> Node | None:
        """An operand that changes what the operands before it were about."""
        change = self.change(size - 1)
        return change and Block(type_, change, self.expression(type_, size - 1))

    def noisy(self, type_: Type, size: int) -> Node:
        return Say(self.expression(type_, size - 1))

    def printing(self, variables: Iterable[Variable], share: float) -> list[Node]:
        """Leaves some variables out, since a value that is not read again may be moved."""
        return [Print(Name(variable)) for variable in variables if self.chance(share)]

    def print_recent(self, size: int) -> Node | None:
        variable = self.recent_variable()
        return Print(Name(variable)) if variable else None

    def print_arithmetic(self, size: int) -> Node:
        type_ = self.dice.choice(self.universe.numbers)
        parts = [self.arithmetic(type_, self.dice.randint(1, 2)) for _ in range(3)]
        parts = [Say(part) if self.chance(0.1) else part for part in parts]
        symbol = self.dice.choice(COMPARISONS)
        return Print(
            Interpolation(*parts, Binary(symbol, self.literal(type_), self.literal(type_)))
        )

    def print_logic(self, size: int) -> Node:
        return Print(self.operation(BOOL, self.dice.choice(["&&", "||", "&", "|"]), size + 1))

    def statement(self, size: int) -> Node:
        while not (node := self.draw(self.statements)(size)):
            pass
        return node

    def block(self, type_: Type, size: int, is_wanted: bool = False, count: int = 0) -> Node:
        with self.nested():
            count = count or self.dice.choice([1, 2, 3] if type_ == UNIT else [0, 1, 1, 2])
            parts = [self.statement(size) for _ in range(count)]
            own = (v for v in self.scope.names.values() if v.depth >= max(1, self.scope.depth - 1))
            parts += self.printing(own, 0.45)
            if type_ != UNIT:
                parts.append(self.expression(type_, size, is_wanted))
        return Block(type_, *parts)

    def jump(self, type_: Type, size: int) -> Node | None:
        if self.chance(0.05):
            return LibraryCall(Form.PLAIN, panic_as(type_), self.expression(STRING, size))
        if self.scope.loops and self.chance(0.7):
            jump = Jump(type_, self.dice.choice(["break", "continue"]))
            jump.label = self.dice.choice(["", *self.scope.loops[:-1] * 2, self.scope.loops[-1]])
            return jump
        if self.scope.result in (None, UNIT):
            return Jump(type_, "return") if self.scope.result else None
        assert self.scope.result
        value = self.expression(self.scope.result, size, self.scope.result_is_written)
        return Jump(type_, "return", value)

    def condition(self, node: If | While, size: int) -> None:
        """Declares the variable, if it opens an optional."""
        optional = self.universe.of_kind(Kind.OPTIONAL) if self.chance(0.5) else None
        node.parts.append(self.expression(optional or BOOL, size if optional else max(size, 1)))
        if optional:
            node.declares = tuple(self.declare([optional.last], is_mutable=True))

    def branches(self, type_: Type, size: int, is_wanted: bool) -> Node:
        node = If(type_)
        with self.nested():
            self.condition(node, size)
            jump = self.jump(type_, size) if self.chance(0.25) else None
            node.parts.append(Block(type_, jump) if jump else self.block(type_, size, is_wanted))
        if type_ != UNIT or self.chance(0.5):
            node.parts.append(self.block(type_, size, is_wanted))
        return node

    def match(self, type_: Type, size: int, is_wanted: bool) -> Node:
        matched = (
            self.universe.of_kind(Kind.ENUM, Kind.INTERFACE, Kind.ARRAY)
            if self.chance(0.6)
            else None
        )
        matched = matched or self.dice.choice([self.topic(), INT, tuple_of(BOOL, self.topic())])
        subject = self.expression(matched, size)
        return self.match_on(subject, type_, lambda: self.block(type_, size, is_wanted))

    def guard(self, subject: Node) -> Node:
        return self.expression(BOOL, 1)

    def match_on(self, subject: Node, type_: Type, body: Callable[[], Node]) -> Node:
        def arm(pattern: Pattern, is_guarded: bool) -> tuple[Pattern, Node]:
            with self.nested() as scope:
                for variable in pattern.variables():
                    scope.names[variable.name] = variable
                    self.mention(variable)
                return pattern, Guarded(self.guard(subject), body()) if is_guarded else body()

        patterns = PatternChooser(self)
        tried = patterns.covering(subject.type)[:2] if self.chance(0.4) else []
        arms = [arm(pattern, True) for pattern in tried]
        arms += [arm(pattern, False) for pattern in patterns.covering(subject.type)]
        return Match(type_, subject, arms)

    def variable(self) -> Node:
        type_ = self.universe.pick()
        if self.chance(0.1):
            return Declare(self.declare([type_], is_mutable=True), True)
        value = self.construct(type_, 0, is_wanted=True)
        return Declare(self.declare([type_], is_mutable=True), True, value)

    def keeping(self, call: Node) -> Node:
        if call.type == UNIT:
            return call
        place = self.place(call.type, 1, to_change=True) if self.chance(0.5) else None
        return Assign(place, call) if place else Print(call)

    def declaration(self, size: int) -> Node:
        type_, is_typed = self.topic(), self.chance(0.4)
        if self.chance(0.05):
            return Declare(self.declare([type_], True), True)
        value = self.place(type_, size) if self.chance(0.45) else None
        value = value or self.expression(type_, size, is_typed)
        types = type_.parts if type_.kind is Kind.TUPLE and self.chance(0.4) else [type_]
        variables = self.declare(types, is_mutable=self.chance(0.85))
        return Declare(variables, is_typed, value)

    def pointer_statement(self, size: int) -> Node | None:
        if self.scope.pauses:
            return None
        pointers = [
            variable
            for variable in self.scope.names.values()
            if variable.type.kind is Kind.POINTER and variable.is_mutable
        ]
        if not pointers or self.chance(0.4):
            value = self.pointer(self.topic(), size, may_enter=False)
            return value and Declare(self.declare([value.type], True), False, value)
        pointer = self.dice.choice(pointers)
        targets = [
            variable
            for variable in self.scope.names.values()
            if variable.name not in CURSORS
            if variable.type == pointer.type.last and variable.depth <= pointer.depth
            if self.is_assignable(variable)
        ]
        return Assign(Name(pointer), Address(Name(self.dice.choice(targets)))) if targets else None

    def effect(self, size: int) -> Node | None:
        if self.scope.functions and self.chance(0.25):
            return self.call_of(self.dice.choice(self.scope.functions), size + 1)
        if self.chance(0.25):
            return self.library_call(self.dice.choice([UNIT, UNIT, BOOL]), size + 1)
        return self.assignment(self.topic(), size + 1)

    def assign_each(self, size: int) -> Node | None:
        types = [self.topic()] * 2
        first, second = (self.place(type_, size, to_change=True) for type_ in types)
        if first is None or second is None:
            return None
        return AssignEach([first, second], self.expression(tuple_of(*types), size))

    def print(self, size: int) -> Node:
        return Print(self.expression(self.topic(), size))

    def choice_statement(self, size: int) -> Node | None:
        chooser = self.dice.choice([self.branches, self.branches, self.match, self.block])
        return chooser(UNIT, size - 1, False) if size > 0 else None

    def guarded_jump(self, size: int) -> Node | None:
        jump = self.jump(UNIT, size - 1)
        return jump and If(UNIT, self.expression(BOOL, 1), Block(UNIT, jump))

    def walked(self, size: int) -> Node:
        type_ = self.universe.of_kind(Kind.ARRAY, Kind.FIXED, Kind.MAP, Kind.SET)
        if type_ and self.chance(0.6):
            return self.expression(type_, size)
        if self.chance(0.2):
            type_ = self.dice.choice(self.universe.integers)
            start = self.dice.choice([type_.low, type_.high - 2])
            return Range(Literal(type_, start), Literal(type_, start + 2), self.chance(0.7))
        limit = self.length(size) if self.chance(0.6) else None
        limit = limit or Binary("&", self.expression(INT, size), Literal(INT, 3))
        return Range(Literal(INT, 0), limit, self.chance(0.2))

    def length(self, size: int) -> Node | None:
        measures = [builtin for builtin in self.universe.builtins[INT] if builtin.name == "len"]
        if not measures:
            return None
        builtin = self.dice.choice(measures)
        return LibraryCall(Form.PLAIN, builtin, self.expression(builtin.parameters[0], size - 1))

    def for_loop(self, size: int) -> Node | None:
        if size <= 0:
            return None
        loop = For(UNIT, self.walked(size - 1))
        with self.looping(loop):
            loop.declares = tuple(self.declare(loop.parts[0].type.parts))
            loop.parts.append(self.block(UNIT, size - 1))
        return loop

    def while_loop(self, size: int) -> Node | None:
        """A counter that nothing else can see ends it."""
        if size <= 0:
            return None
        turns, loop = self.unnamed(INT), While(UNIT)
        with self.looping(loop) as scope:
            loops, scope.loops = scope.loops, ()
            self.condition(loop, size - 1)
            scope.loops = loops
            loop.parts.append(self.block(UNIT, size - 1))
        count = Step(Name(turns), "+", is_postfix=True)
        if loop.declares:
            is_over = Binary(">", count, Literal(INT, 2))
            loop.parts[1].parts.insert(0, If(UNIT, is_over, Block(UNIT, Jump(UNIT, "break"))))
        else:
            loop.parts[0] = Binary("&&", Binary("<", count, Literal(INT, 3)), loop.parts[0])
        return Block(UNIT, Declare([turns], True), loop)

    def fill(self, function: Lambda, size: int, count: int = 0) -> None:
        """Gives a function its body."""
        result = function.type.last
        with self.inside(function):
            if count or result == UNIT:
                function.parts = [self.block(result, size, function.has_typed_result, count)]
            else:
                function.parts = [self.expression(result, size, function.has_typed_result)]
            if isinstance(function, Definition) and function.fuel:
                self.add_recursion(function)

    def add_recursion(self, function: Definition) -> None:
        """The function calls itself first, with less fuel, and keeps or prints what that gives."""
        call = self.call_of(function, 2)
        if call is None:
            return
        fuel = function.parameters[-1]
        call.parts[-1] = Binary("-", Name(fuel), Literal(INT, 1))
        if call.type != UNIT:
            call = Jump(UNIT, "return", call) if self.chance(0.5) else Print(call)
        has_fuel = Binary(">", Name(fuel), Literal(INT, 0))
        body = function.parts[0]
        function.parts = [Block(body.type, If(UNIT, has_fuel, Block(UNIT, call)), body)]

    def parameters(self, types: list[Type]) -> list[Variable]:
        names = self.dice.sample(self.names, len(types))
        depth = self.scope.depth + 1
        return [Variable(name, t, depth=depth) for name, t in zip(names, types, strict=True)]

    def lambda_(self, type_: Type, size: int) -> Node:
        named = [f for f in self.scope.functions if f.type == type_ and f.variable.name[0] == "f"]
        if named and self.chance(0.5):
            return FunctionName(self.dice.choice(named))
        function = Lambda(self.parameters(type_.parts[:-1]), type_.last)
        function.has_typed_parameters = self.chance(0.5)
        function.has_typed_result = self.chance(0.3)
        self.fill(function, size)
        # One that never returns would count as giving `()`.
        function.has_typed_result |= never_completes(function.parts[0])
        return function

    def define(self, name: str, parameters: list[Variable], result: Type, size: int) -> Definition:
        function = Definition(name, parameters, result, self.scope.depth)
        function.has_typed_parameters = name in ("+", "[]", "[]=") or self.chance(0.7)
        function.has_typed_result = self.chance(0.6)
        if name[0] == "f" and "generics" in self.universe.features and self.chance(0.6):
            self.generalise(function)
        self.fill(function, size, self.dice.randint(0, 3))
        if name[0] in "fm" and not function.fuel and not function.argument and self.chance(0.6):
            self.add_defaults(function)
        if not name.startswith("[]"):
            self.scope.functions.append(function)
        return function

    def generalise(self, function: Definition) -> None:
        """The type of a parameter, or of its element, becomes `T`."""
        types = [parameter.type for parameter in function.parameters]
        types += [type_.last for type_ in types if type_.kind in (Kind.ARRAY, Kind.POINTER)]
        types = [type_ for type_ in types if type_.kind is not Kind.POINTER]
        if types and not function.variable.depth:
            function.argument, function.has_typed_parameters = self.dice.choice(types), True

    def add_defaults(self, function: Definition) -> None:
        """Each may use the parameters before it."""
        if function.variable.depth:
            return
        for at in list(reversed(range(len(function.parameters))))[: self.dice.randint(1, 2)]:
            parameter = function.parameters[at]
            if parameter.type.kind is Kind.POINTER or parameter.name == "self":
                return
            with self.inside(function) as scope:
                scope.result = None
                for later in function.parameters[at:]:
                    del scope.names[later.name]
                if function.parameters[0].type.kind is Kind.POINTER:  # It may not change `self`.
                    scope.names.pop("self", None)
                value = self.expression(parameter.type, 1, function.has_typed_parameters)
            function.parts.insert(1, value)
            # A value that leaves would give its parameter no type.
            function.has_typed_parameters |= any(map(never_completes, value.walk()))

    def signature(self) -> tuple[list[Variable], Type]:
        types = [self.topic() for _ in range(self.dice.randint(0, 3))]
        result = UNIT if self.chance(0.2) else self.dice.choice([*types, self.topic()])
        return self.parameters([pointer_to(t) if self.chance(0.3) else t for t in types]), result

    def nested_function(self, size: int) -> Node | None:
        if size <= 0 or not self.scope.depth:
            return None
        return self.define(self.fresh_name("f"), *self.signature(), size - 1)
