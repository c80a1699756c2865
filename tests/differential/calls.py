"""Nodes that define functions and call them."""

import enum
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from differential.control import spend_step
from differential.kinds import UNIT, Kind, Type, abstracted, function_of
from differential.operations import PRECEDENCE, Binary, bounded
from differential.places import Address, Assign, Field, Name, Step, Target
from differential.tree import (
    LOOSEST,
    POSTFIX,
    USER_OPERATOR,
    Excess,
    Fault,
    Frame,
    Leaving,
    Location,
    Node,
    Variable,
    braced,
    listed,
)
from differential.values import Value, show, weight

DEEPEST_CALL = 8
CALLERS = {"map", "filter", "fold", "any", "all"}  # these call their last argument

Form = enum.Enum("Form", "PLAIN METHOD INFIX")


class Lambda(Node):
    """Its parts are its body, and then the defaults of its last parameters."""

    precedence = LOOSEST
    is_generator = False
    argument: Type | None = None  # what its type parameter stands for

    def __init__(self, parameters: list[Variable], result: Type) -> None:
        super().__init__(function_of([parameter.type for parameter in parameters], result))
        self.parameters = parameters
        self.declares = tuple(parameters)
        self.has_typed_parameters = self.has_typed_result = True

    def written(self, type_: Type) -> str:
        return abstracted(type_, self.argument) if self.argument else str(type_)

    def defaults(self) -> dict[Variable, Node]:
        return dict(zip(reversed(self.parameters), reversed(self.parts[1:]), strict=False))

    def rest(self, hidden: bool) -> str:
        """All that follows `fun` and the name."""
        defaults = {p: f" = {value.text(hidden)}" for p, value in self.defaults().items()}
        parameters = ", ".join(
            p.name
            + f": {self.written(p.type)}" * (self.has_typed_parameters and p.name != "self")
            + defaults.get(p, "")
            for p in self.parameters
        )
        result = f" -> {self.written(self.type.last)}" if self.has_typed_result else ""
        if self.is_generator:
            return f"({parameters}){result} {self.parts[0].text(hidden)}"
        if self.type.last == UNIT:
            return f"({parameters}) {self.parts[0].block(hidden)}"
        return f"({parameters}){result} = {self.parts[0].text(hidden)}"

    def text(self, hidden: bool) -> str:
        return "fun" + self.rest(hidden)

    def apply(self, blamed: Node, caller: Frame, given: dict[Variable, Value]) -> Value:
        if self.is_generator:
            return self.parts[0].run(
                Frame(caller.world, {v: [value] for v, value in given.items()})
            )
        return enter(blamed, caller, self.parts[0], given)

    def run(self, frame: Frame) -> Value:
        nodes = list(self.walk())
        used = {node.variable for node in nodes if isinstance(node, Name)}
        used -= {variable for node in nodes for variable in node.declares}
        copies = {variable: cell[0] for variable, cell in frame.cells.items() if variable in used}
        return Closure(self, copies, weight(tuple(copies.values())))


@dataclass
class Closure:
    code: Lambda
    copies: dict[Variable, Value]
    weight: int = 1


def invoke(blamed: Node, caller: Frame, closure: Closure | None, *arguments: Value) -> Value:
    if closure is None:
        raise Fault(blamed)
    given = dict(zip(closure.code.parameters, arguments, strict=True))
    return closure.code.apply(blamed, caller, closure.copies | given)


def enter(blamed: Node, caller: Frame, body: Node, given: dict[Variable, Value]) -> Value:
    if caller.depth == DEEPEST_CALL:
        raise Excess(blamed)
    spend_step(blamed, caller)
    cells = {variable: [value] for variable, value in given.items()}
    try:
        return body.run(Frame(caller.world, cells, caller.depth + 1, caller.give))
    except Leaving as leaving:
        return leaving.value


class Definition(Lambda):
    """A named function, method or operator. A nested one is the value of `variable`."""

    def __init__(self, name: str, parameters: list[Variable], result: Type, depth: int) -> None:
        super().__init__(parameters, result)
        self.variable = Variable(name, self.type, depth=depth)
        self.declares += (self.variable,)

    @property
    def is_operator(self) -> bool:
        return not self.variable.name.isidentifier()

    @property
    def is_method(self) -> bool:
        return any(parameter.name == "self" for parameter in self.parameters)

    @property
    def fuel(self) -> Variable | None:
        """The parameter that bounds a recursion."""
        return next((parameter for parameter in self.parameters if parameter.name == "fuel"), None)

    @property
    def spelling(self) -> str:
        return f"({self.variable.name})" if self.is_operator else self.variable.name

    def text(self, hidden: bool) -> str:
        return f"fun {self.spelling}{'<T>' if self.argument else ''}{self.rest(hidden)}"

    def run(self, frame: Frame) -> Value:
        if self.variable.depth:
            frame.declare(self.variable, super().run(frame))
        return ()


class FunctionName(Name):
    def __init__(self, definition: Definition) -> None:
        super().__init__(definition.variable)
        self.definition = definition

    def text(self, hidden: bool) -> str:
        return self.definition.spelling

    def locate(self, frame: Frame) -> Location:
        if self.variable.depth:
            return super().locate(frame)
        return Location([Closure(self.definition, {})])


def as_receiver(argument: Node) -> Node:
    return argument.parts[0] if isinstance(argument, Address) else argument


class Application(Node):
    form = Form.PLAIN

    def spell(self, name: str, arguments: list[Node], hidden: bool) -> str:
        if self.form is Form.PLAIN:
            return f"{name}({listed(arguments, hidden)})"
        first, *rest = arguments
        return f"{as_receiver(first).operand(hidden)}.{name}({listed(rest, hidden)})"


class Call(Application):
    def __init__(self, form: Form, callee: Node, *arguments: Node) -> None:
        super().__init__(callee.type.last, callee, *arguments)
        self.form = form
        if form is Form.INFIX:
            self.precedence = PRECEDENCE.get(callee.text(False)[1:-1], USER_OPERATOR)

    def text(self, hidden: bool) -> str:
        callee, *arguments = self.parts
        if self.form is not Form.INFIX:
            return self.spell(callee.operand(hidden), arguments, hidden)
        left = arguments[0].operand(hidden, self.precedence)
        right = arguments[1].operand(hidden, self.precedence + 1)
        return f"{left} {callee.text(hidden)[1:-1]} {right}"

    def run(self, frame: Frame) -> Value:
        return invoke(self, frame, *frame.operands(self))


class NamedCall(Application):
    """`filled` are the parameters that its arguments are for. Those out of order have names."""

    def __init__(self, callee: FunctionName, filled: list[Variable], *arguments: Node) -> None:
        super().__init__(callee.type.last, callee, *arguments)
        self.function, self.filled = callee.definition, filled

    def text(self, hidden: bool) -> str:
        texts, is_named = [], False
        for at, (parameter, argument) in enumerate(zip(self.filled, self.parts[1:], strict=True)):
            is_named |= parameter is not self.function.parameters[at]
            texts.append(f"{parameter.name}: " * is_named + argument.text(hidden))
        receiver = ""
        if self.function.is_method:
            receiver, texts = f"{as_receiver(self.parts[1]).operand(hidden)}.", texts[1:]
        return f"{receiver}{self.function.spelling}({', '.join(texts)})"

    def run(self, frame: Frame) -> Value:
        given = dict(zip(self.filled, frame.operands(self)[1:], strict=True))
        for parameter, default in reversed(self.function.defaults().items()):
            if parameter not in given:
                given[parameter] = enter(self, frame, default, given)
        return self.function.apply(self, frame, given)


class OverloadedAssign(Assign):
    """`a += b`, by the program's own `+`."""

    def __init__(self, place: Node, value: Node, operator: FunctionName) -> None:
        super().__init__(place, value, operator.variable.name)
        self.parts.append(operator)

    def combine(self, frame: Frame, old: Value, operand: Value) -> Value:
        return invoke(self, frame, self.parts[2].run(frame), old, operand)


@dataclass
class Builtin:
    """A library function. `work` sees a pointer as a Reference, and a function as Python's."""

    name: str
    parameters: list[Type]
    result: Type
    work: Callable[..., Value]


class Reference:
    def __init__(self, blamed: Node, location: Location) -> None:
        self.blamed, self.location = blamed, location

    def get(self) -> Value:
        return self.location.read(self.blamed)

    def put(self, value: Value, result: Value = ()) -> Value:
        self.location.write(self.blamed, value)
        return result


class Refusal(Exception):
    """A library function was given an impossible argument."""


class LibraryCall(Application):
    def __init__(self, form: Form, builtin: Builtin, *arguments: Node) -> None:
        super().__init__(builtin.result, *arguments)
        self.form, self.builtin = form, builtin

    def text(self, hidden: bool) -> str:
        return self.spell(self.builtin.name, self.parts, hidden)

    def run(self, frame: Frame) -> Value:
        given = zip(self.builtin.parameters, frame.operands(self), strict=True)
        values: list[Value] = [
            Reference(self, value) if type_.kind is Kind.POINTER else value
            for type_, value in given
        ]
        if self.builtin.name in CALLERS:
            values.append(partial(invoke, self, frame, values.pop()))
        try:
            return bounded(self, self.builtin.work(*values))
        except Refusal:
            raise Fault(self) from None


class Section(Lambda):
    """`(+)`, or `(_ + 1)` if it has one parameter. Its body is that operator."""

    precedence = POSTFIX

    def text(self, hidden: bool) -> str:
        body = self.parts[0]
        if isinstance(body, Binary) and self.parameters[1:]:
            return f"({body.symbol})"
        return f"({body.text(hidden)})"


class Print(Node):
    def __init__(self, value: Node) -> None:
        super().__init__(UNIT, value)

    def text(self, hidden: bool) -> str:
        return f"println({self.parts[0].text(hidden)})"

    def run(self, frame: Frame) -> Value:
        type_, value = self.parts[0].type, self.parts[0].run(frame)
        if isinstance(value, Location):
            type_, value = type_.last, value.read(self)
        frame.world.output.append(show(type_, value))
        return ()


class Say(Node):
    """Prints a value and gives it back, which shows when it was evaluated."""

    def __init__(self, value: Node) -> None:
        super().__init__(value.type, value)

    def text(self, hidden: bool) -> str:
        return f"say({self.parts[0].text(hidden)})"

    def run(self, frame: Frame) -> Value:
        value = self.parts[0].run(frame)
        frame.world.output.append(show(self.type, value))
        return value


class Entrust(Node):
    """Hands a value to a function that stores it, and gives it back unless a condition fails."""

    def __init__(self, value: Node, condition: Node) -> None:
        super().__init__(value.type, value, condition)

    def text(self, hidden: bool) -> str:
        return f"entrust({listed(self.parts, hidden)})"

    def run(self, frame: Frame) -> Value:
        value, holds = (part.run(frame) for part in self.parts)
        if not holds:
            raise Fault(self)
        return value


class Touching(Node):
    """The body of a method that changes `self`, whatever becomes of the rest of that body."""

    def __init__(self, receiver: Variable, body: Node) -> None:
        super().__init__(body.type, body)
        self.change = Step(Field(Target(Name(receiver)), 0), "+", is_postfix=True)

    def text(self, hidden: bool) -> str:
        return braced([self.change.text(hidden), self.parts[0].text(hidden)])

    def run(self, frame: Frame) -> Value:
        self.change.run(frame)
        return self.parts[0].run(frame)
