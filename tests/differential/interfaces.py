"""Nodes for interfaces. A value is its class's position among the members, and what it holds."""

from differential.calls import Definition, invoke
from differential.kinds import UNIT, Kind, Type
from differential.tree import Fault, Frame, Location, Node, Variable
from differential.values import Value


class Box(Node):
    """Converts to the interface that its context wants."""

    def __init__(self, interface: Type, value: Node) -> None:
        super().__init__(interface, value)
        self.precedence = value.precedence

    def text(self, hidden: bool) -> str:
        return self.parts[0].text(hidden)

    def run(self, frame: Frame) -> Value:
        return self.type.parts.index(self.parts[0].type), self.parts[0].run(frame)


class Signature(Definition):
    """A method of an interface. Its parts name each member's own."""

    def __init__(self, name: str, parameters: list[Variable], result: Type) -> None:
        super().__init__(name, parameters, result, 0)
        receiver = parameters[0].type
        self.argument = (receiver.last if receiver.kind is Kind.POINTER else receiver).argument

    def defaults(self) -> dict[Variable, Node]:
        return {}

    def text(self, hidden: bool) -> str:
        rest = "".join(f", {p.name}: {self.written(p.type)}" for p in self.parameters[1:])
        result = f" -> {self.written(self.type.last)}" if self.type.last != UNIT else ""
        return f"fun {self.spelling}(self{rest}){result}"

    def apply(self, blamed: Node, caller: Frame, given: dict[Variable, Value]) -> Value:
        receiver, *rest = (given[parameter] for parameter in self.parameters)
        is_changed = isinstance(receiver, Location)
        value = receiver.read(blamed) if is_changed else receiver
        if value is None:
            raise Fault(blamed)
        held = value[1]
        if is_changed:
            held = Location(receiver.cell, (*receiver.keys, 1), (receiver, value[0]))
        return invoke(blamed, caller, self.parts[value[0]].run(caller), held, *rest)
