"""Nodes that raise a failure, and those that catch one."""

from dataclasses import dataclass

from differential.control import Control
from differential.kinds import STRING, UNIT, Kind, Type
from differential.tree import Excess, Frame, Node, Raised, Variable
from differential.values import Value, show


class Fail(Node):
    """Has whatever type is wanted where it stands."""

    def text(self, hidden: bool) -> str:
        return f"fail({self.parts[0].text(hidden)})"

    def run(self, frame: Frame) -> Value:
        type_, value = self.parts[0].type, self.parts[0].run(frame)
        if type_.kind is Kind.INTERFACE:
            if value is None:
                raise Excess(self)
            type_, value = type_.parts[value[0]], value[1]
        raise Raised(self, type_, value)


@dataclass
class Clause:
    """With no type it takes any failure, and its variable is that failure's text."""

    type: Type | None
    variable: Variable | None

    def text(self) -> str:
        name = f" {self.variable.name}" if self.variable else ""
        return f"catch{name}: {self.type}" if self.type else f"catch{name}"

    def takes(self, frame: Frame, raised: Raised) -> bool:
        value = raised.value
        if self.type is None:
            value = show(raised.type, value)
            frame.drop(raised.type, raised.value)
        elif self.type.kind is Kind.INTERFACE and raised.type in self.type.parts:
            value = self.type.parts.index(raised.type), value
        elif self.type != raised.type:
            return False
        if self.variable:
            assert self.variable.type == (self.type or STRING)
            frame.declare(self.variable, value)
        return True


class Try(Control):
    def __init__(self, body: Node, clauses: list[tuple[Clause, Node]]) -> None:
        super().__init__(body.type, body, *(handler for _, handler in clauses))
        self.clauses = [clause for clause, _ in clauses]
        self.declares = tuple(clause.variable for clause in self.clauses if clause.variable)

    def text(self, hidden: bool) -> str:
        heads = ["try", *(clause.text() for clause in self.clauses)]
        return " ".join(
            f"{head} {part.block(hidden)}" for head, part in zip(heads, self.parts, strict=True)
        )

    def run(self, frame: Frame) -> Value:
        try:
            return self.parts[0].run(frame)
        except Raised as raised:
            for clause, handler in zip(self.clauses, self.parts[1:], strict=True):
                if clause.takes(frame, raised):
                    return handler.run(frame)
            raise


class RiskySort(Node):
    """Sorts an array backwards, by a comparison that fails on meeting one value. A failure may
    leave any order, so the clause sorts it again."""

    def __init__(self, array: Node, poison: Node) -> None:
        super().__init__(UNIT, array, poison)

    def text(self, hidden: bool) -> str:
        array, poison = (part.operand(hidden) for part in self.parts)
        compare = "fun(p, q) = if p == poison || q == poison { fail([p, q]) } else { q <=> p }"
        attempt = f"try {{ {array}.sort({compare}) }} catch {{ {array}.sort() }}"
        return f"{{ var poison: {self.parts[1].type} = {poison}; {attempt} }}"

    def run(self, frame: Frame) -> Value:
        poison, location = self.parts[1].run(frame), self.parts[0].locate(frame)
        items = location.read(self)
        location.write(self, tuple(sorted(items, reverse=poison not in items)))
        return ()
