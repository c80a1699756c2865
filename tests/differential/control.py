"""Nodes that choose, repeat and leave."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from differential.kinds import UNIT, Kind, Type
from differential.tree import ASSIGNMENT, LOOSEST, Excess, Frame, Node, Variable, braced
from differential.values import Value

MOST_STEPS = 400


class Leaving(Exception):
    def __init__(self, keyword: str, value: Value) -> None:
        self.keyword, self.value = keyword, value


def spend_step(blamed: Node, frame: Frame) -> None:
    frame.world.steps += 1
    if frame.world.steps > MOST_STEPS:
        raise Excess(blamed)


class Control(Node):
    precedence = LOOSEST

    def head(self, hidden: bool) -> str:
        return self.parts[0].operand(hidden, ASSIGNMENT)


class Block(Control):
    """One of type `()` may end in a statement of any type, so nothing may use its value."""

    def text(self, hidden: bool) -> str:
        return braced(part.text(hidden) for part in self.parts)

    def run(self, frame: Frame) -> Value:
        value = ()
        for part in self.parts:
            value = part.run(frame)
        return () if self.type == UNIT else value


class Jump(Control):
    """Has whatever type is wanted where it stands."""

    def __init__(self, type_: Type, keyword: str, *value: Node) -> None:
        super().__init__(type_, *value)
        self.keyword = keyword

    def text(self, hidden: bool) -> str:
        return " ".join([self.keyword, *(part.text(hidden) for part in self.parts)])

    def run(self, frame: Frame) -> Value:
        raise Leaving(self.keyword, self.parts[0].run(frame) if self.parts else ())


class Conditional(Control):
    """Its first part is a bool, or an optional to open into the variable that it declares."""

    def head(self, hidden: bool) -> str:
        opened = f"var {self.declares[0].name} = " if self.declares else ""
        return opened + super().head(hidden)

    def holds(self, frame: Frame) -> bool:
        value = self.parts[0].run(frame)
        if value and self.declares:
            frame.declare(self.declares[0], value[0])
        return bool(value)


class If(Conditional):
    def text(self, hidden: bool) -> str:
        branches = " else ".join(part.text(hidden) for part in self.parts[1:])
        return f"if {self.head(hidden)} {branches}"

    def run(self, frame: Frame) -> Value:
        if self.holds(frame):
            return self.parts[1].run(frame)
        return self.parts[2].run(frame) if self.parts[2:] else ()


def repeat(loop: Node, frame: Frame, turns: Iterable[object]) -> Value:
    for _ in turns:
        spend_step(loop, frame)
        try:
            loop.parts[-1].run(frame)
        except Leaving as leaving:
            if leaving.keyword == "return":
                raise
            if leaving.keyword == "break":
                break
    return ()


class While(Conditional):
    def text(self, hidden: bool) -> str:
        return f"while {self.head(hidden)} {self.parts[1].text(hidden)}"

    def run(self, frame: Frame) -> Value:
        return repeat(self, frame, iter(lambda: self.holds(frame), False))


class Range(Node):
    def __init__(self, start: Node, end: Node, is_inclusive: bool) -> None:
        super().__init__(Type(Kind.ARRAY, "range", [start.type]), start, end)
        self.is_inclusive = is_inclusive

    def text(self, hidden: bool) -> str:
        return ("..." if self.is_inclusive else "..").join(p.operand(hidden) for p in self.parts)

    def run(self, frame: Frame) -> Value:
        return range(self.parts[0].run(frame), self.parts[1].run(frame) + self.is_inclusive)


class For(Control):
    def text(self, hidden: bool) -> str:
        names = ", ".join(variable.name for variable in self.declares)
        pattern = f"({names})" if self.declares[1:] else names
        return f"for {pattern} in {self.head(hidden)} {self.parts[1].text(hidden)}"

    def turns(self, frame: Frame) -> Iterator[None]:
        walked = self.parts[0].run(frame)
        for element in walked.items() if self.parts[0].type.kind is Kind.MAP else walked:
            frame.declare_each(self.declares, element)
            yield

    def run(self, frame: Frame) -> Value:
        return repeat(self, frame, self.turns(frame))


@dataclass
class Pattern:
    """Fits the values in `among`, or any if that is None, whose parts fit the `inner` patterns."""

    text: str
    among: Iterable[Value] | None = None
    inner: tuple["Pattern", ...] = ()
    variable: Variable | None = None

    def fits(self, frame: Frame, value: Value) -> bool:
        if self.variable:
            frame.declare(self.variable, value)
        if self.among is not None and value not in self.among:
            return False
        return (
            all(inner.fits(frame, part) for inner, part in zip(self.inner, value, strict=True))
            if self.inner
            else True
        )

    def variables(self) -> Iterator[Variable]:
        if self.variable:
            yield self.variable
        for inner in self.inner:
            yield from inner.variables()


class Match(Control):
    def __init__(self, type_: Type, subject: Node, arms: list[tuple[Pattern, Node]]) -> None:
        super().__init__(type_, subject, *(body for _, body in arms))
        self.patterns = [pattern for pattern, _ in arms]
        self.declares = tuple(bound for pattern in self.patterns for bound in pattern.variables())

    def arms(self) -> Iterator[tuple[Pattern, Node]]:
        return zip(self.patterns, self.parts[1:], strict=True)

    def text(self, hidden: bool) -> str:
        arms = (f"{pattern.text} => {body.text(hidden)}" for pattern, body in self.arms())
        return f"match {self.head(hidden)} {braced(arms)}"

    def run(self, frame: Frame) -> Value:
        subject = self.parts[0].run(frame)
        return next(body for pattern, body in self.arms() if pattern.fits(frame, subject)).run(
            frame
        )
