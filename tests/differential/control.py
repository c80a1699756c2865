"""Nodes that choose, repeat and leave."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from differential.kinds import UNIT, Kind, Type
from differential.tree import (
    ASSIGNMENT,
    LOOSEST,
    Abandoned,
    Excess,
    Fault,
    Frame,
    Leaving,
    Node,
    Raised,
    Variable,
    braced,
)
from differential.values import Value

MOST_STEPS = 400


def spend_step(blamed: Node, frame: Frame) -> None:
    frame.world.steps += 1
    frame.world.effort += 1
    if frame.world.steps > MOST_STEPS or frame.world.effort > 4 * MOST_STEPS:
        raise Excess(blamed)


class Scope:
    """Drops what comes to be owned in it, on any way out."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.height = frame, len(frame.owned)

    def __enter__(self) -> int:
        return self.height

    def __exit__(self, kind: object, way_out: BaseException | None, trace: object) -> None:
        if way_out is None or isinstance(way_out, (Leaving, Raised, Abandoned)):
            self.frame.end_owners(self.height)
        elif isinstance(way_out, Fault) and not isinstance(way_out, Excess):
            if way_out.printed is None:
                way_out.printed = len(self.frame.world.output)
            self.frame.end_owners(self.height)


class Control(Node):
    precedence = LOOSEST
    label = ""  # of a loop, or of the loop that a jump leaves

    def labelled(self, text: str) -> str:
        is_used = any(isinstance(node, Jump) and node.label == self.label for node in self.walk())
        return f"{self.label}: {text}" if self.label and is_used else text

    def head(self, hidden: bool) -> str:
        return self.parts[0].operand(hidden, ASSIGNMENT)


class Block(Control):
    """One of type `()` may end in a statement of any type, so nothing may use its value."""

    def text(self, hidden: bool) -> str:
        return braced(part.text(hidden) for part in self.parts)

    def block(self, hidden: bool) -> str:
        return self.text(hidden)

    def run(self, frame: Frame) -> Value:
        value = ()
        with Scope(frame) as height:
            for part in self.parts:
                value = part.run(frame)
                frame.end_owners(height, only_temporaries=True)
        return () if self.type == UNIT else value


class Jump(Control):
    """Has whatever type is wanted where it stands."""

    def __init__(self, type_: Type, keyword: str, *value: Node) -> None:
        super().__init__(type_, *value)
        self.keyword = keyword

    def text(self, hidden: bool) -> str:
        words = [self.keyword, self.label, *(part.text(hidden) for part in self.parts)]
        return " ".join(filter(None, words))

    def run(self, frame: Frame) -> Value:
        raise Leaving(self.keyword, self.parts[0].run(frame) if self.parts else (), self.label)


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
        branches = " else ".join(part.block(hidden) for part in self.parts[1:])
        return f"if {self.head(hidden)} {branches}"

    def run(self, frame: Frame) -> Value:
        if self.holds(frame):
            return self.parts[1].run(frame)
        return self.parts[2].run(frame) if self.parts[2:] else ()


def repeat(loop: Control, frame: Frame, turns: Iterable[object]) -> Value:
    for _ in turns:
        spend_step(loop, frame)
        try:
            loop.parts[-1].run(frame)
        except Leaving as leaving:
            if leaving.keyword == "return" or leaving.label not in ("", loop.label):
                raise
            if leaving.keyword == "break":
                break
    return ()


class While(Conditional):
    def text(self, hidden: bool) -> str:
        return self.labelled(f"while {self.head(hidden)} {self.parts[1].text(hidden)}")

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
        return self.labelled(f"for {pattern} in {self.head(hidden)} {self.parts[1].text(hidden)}")

    def elements(self, frame: Frame) -> Iterator[Value]:
        walked = self.parts[0].run(frame)
        yield from walked.items() if self.parts[0].type.kind is Kind.MAP else walked

    def turns(self, frame: Frame) -> Iterator[None]:
        for element in self.elements(frame):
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
    form: str = ""  # for the census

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

    def walk(self) -> Iterator["Pattern"]:
        yield self
        for inner in self.inner:
            yield from inner.walk()

    def variables(self) -> Iterator[Variable]:
        return (pattern.variable for pattern in self.walk() if pattern.variable)


@dataclass
class Alternatives(Pattern):
    def fits(self, frame: Frame, value: Value) -> bool:
        return any(inner.fits(frame, value) for inner in self.inner)


@dataclass
class Elements(Pattern):
    """An array pattern. The inner pattern at `rest` takes all that the others leave."""

    rest: int | None = None

    def fits(self, frame: Frame, value: Value) -> bool:
        spare = len(value) - len(self.inner) + 1
        if self.rest is not None and spare >= 0:
            end = self.rest + spare
            value = (*value[: self.rest], value[self.rest : end], *value[end:])
        return len(value) == len(self.inner) and super().fits(frame, value)


@dataclass
class Holding(Pattern):
    """`c: Circle`."""

    def fits(self, frame: Frame, value: Value) -> bool:
        return value is not None and super().fits(frame, value)


class Guarded(Node):
    """The guard and the body of an arm."""

    def __init__(self, guard: Node, body: Node) -> None:
        super().__init__(body.type, guard, body)


class Match(Control):
    def __init__(self, type_: Type, subject: Node, arms: list[tuple[Pattern, Node]]) -> None:
        super().__init__(type_, subject, *(body for _, body in arms))
        self.patterns = [pattern for pattern, _ in arms]
        self.declares = tuple(bound for pattern in self.patterns for bound in pattern.variables())

    def arms(self) -> Iterator[tuple[Pattern, Node]]:
        return zip(self.patterns, self.parts[1:], strict=True)

    def text(self, hidden: bool) -> str:
        def spell(pattern: Pattern, body: Node) -> str:
            if not isinstance(body, Guarded):
                return f"{pattern.text} => {body.text(hidden)}"
            guard = body.parts[0].operand(hidden, ASSIGNMENT + 1)
            return f"{pattern.text} if {guard} => {body.parts[1].text(hidden)}"

        return f"match {self.head(hidden)} {braced(spell(*arm) for arm in self.arms())}"

    def run(self, frame: Frame) -> Value:
        subject = self.parts[0].run(frame)
        for pattern, arm in self.arms():
            *guards, body = arm.parts if isinstance(arm, Guarded) else [arm]
            if pattern.fits(frame, subject) and all(guard.run(frame) for guard in guards):
                return body.run(frame)
        raise AssertionError("the arms cover every value")
