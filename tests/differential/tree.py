"""What all nodes of a generated program share. Each node can spell itself and evaluate itself."""

import copy
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from differential.kinds import Kind, Type
from differential.values import Value, weight, zero

LOOSEST, ASSIGNMENT, USER_OPERATOR, PREFIX, POSTFIX = 0, 1, 20, 21, 22

HEAVIEST_VALUE = 150


@dataclass(eq=False)
class Variable:
    name: str
    type: Type
    is_mutable: bool = False
    depth: int = 1  # of its block; 0 is the top level


class Fault(Exception):
    """A run-time error."""

    printed: int | None = None  # how many lines came before any resource was dropped for it

    def __init__(self, node: "Node") -> None:
        self.node = node


class Excess(Fault):
    """The program is right, but takes too long or grows too large."""


class Raised(Exception):
    """A failure on its way to a `try`."""

    def __init__(self, node: "Node", type_: Type, value: Value) -> None:
        self.node, self.type, self.value = node, type_, value


class Leaving(Exception):
    """A jump."""

    def __init__(self, keyword: str, value: Value, label: str) -> None:
        self.keyword, self.value, self.label = keyword, value, label


class Abandoned(Exception):
    """Unwinds a generator that is dropped during a pause."""


Cell = list[Value]  # of one value


@dataclass
class Owner:
    type: Type
    cell: Cell
    is_temporary: bool


@dataclass
class World:
    cells: dict[Variable, Cell] = field(default_factory=dict)
    output: list[str] = field(default_factory=list)
    steps: int = 0
    effort: int = 0  # steps, with those that generators repeat

    def take_output(self) -> list[str]:
        taken, self.output = self.output, []
        return taken


@dataclass
class Frame:
    world: World
    cells: dict[Variable, Cell] = field(default_factory=dict)
    depth: int = 0
    give: Callable[[Value], None] = print  # what `yield` does
    owned: list[Owner] = field(default_factory=list)

    def own(self, type_: Type, cell: Cell, is_temporary: bool = False) -> None:
        if type_.is_holder:
            self.owned.append(Owner(type_, cell, is_temporary))

    def end_owners(self, height: int, only_temporaries: bool = False) -> None:
        if len(self.owned) == height:
            return
        for at in reversed(range(height, len(self.owned))):
            if self.owned[at].is_temporary or not only_temporaries:
                owner = self.owned.pop(at)
                self.drop(owner.type, owner.cell[0])

    def drop(self, type_: Type, value: Value) -> None:
        """None is what a move leaves."""
        if value is None or not type_.is_holder:
            return
        if type_.is_resource:
            method = type_.methods["drop"]
            method.parts[0].run(Frame(self.world, {method.parameters[0]: [value]}))
        match type_.kind:
            case Kind.GENERATOR:
                value.abandon(self)
            case Kind.ENUM | Kind.INTERFACE:
                self.drop(type_.parts[value[0]], value[1])
            case Kind.CLASS | Kind.TUPLE:
                for part, held in reversed(list(zip(type_.parts, value, strict=True))):
                    self.drop(part, held)
            case _:
                for held in value.values() if type_.kind is Kind.MAP else value:
                    self.drop(type_.last, held)

    def operands(self, whole: "Node") -> list[Value]:
        """Each is a temporary until the last has its value, and each pointer's target is found."""
        cells: list[Cell] = []
        try:
            for part in whole.parts:
                cells.append([part.as_operand(self)])
                if part.type.is_holder and part.gives_ownership:
                    self.own(part.type, cells[-1], is_temporary=True)
        except (Leaving, Raised):
            # Before an argument that is certain to leave, a receiver is read as if it were a value.
            if any(is_lost(cell[0], whole) for cell in cells[:2]):
                raise Excess(whole) from None
            raise
        values = [cell[0] for cell in cells]
        for value in values:
            if isinstance(value, Location):
                value.read(whole)
        for cell in cells:
            cell[0] = None
        return values

    def cell(self, variable: Variable) -> Cell:
        if variable.depth:
            return self.cells[variable]
        if variable not in self.world.cells:
            self.world.cells[variable] = [zero(variable.type)]
        return self.world.cells[variable]

    def declare(self, variable: Variable, value: Value) -> None:
        if variable.depth:
            self.cells[variable] = [value]
        else:
            self.cell(variable)[0] = value

    def declare_each(self, variables: tuple[Variable, ...], value: Value) -> None:
        """Several variables share out a tuple."""
        for variable, part in zip(variables, value if variables[1:] else [value], strict=True):
            self.declare(variable, part)


@dataclass
class Location:
    """A variable and the keys that lead into it. Only reading or writing follows them."""

    cell: Cell
    keys: tuple[Value, ...] = ()
    member: tuple["Location", int] | None = None  # an interface's value around it, and its class

    def part(self, key: Value) -> "Location":
        return Location(self.cell, (*self.keys, key), self.member)

    def read(self, blamed: "Node") -> Value:
        if self.member and (self.member[0].read(blamed) or [None])[0] != self.member[1]:
            raise Fault(blamed)
        value = self.cell[0]
        for key in self.keys:
            if key not in (value if isinstance(value, dict) else range(len(value or ()))):
                raise Fault(blamed)
            value = value[key]
        return value

    def write(self, blamed: "Node", value: Value) -> None:
        """Adds the last key, if it is a map's and is not there."""
        if weight(value) > HEAVIEST_VALUE:
            raise Excess(blamed)
        if not self.keys:
            self.cell[0] = value
            return
        outer, key = Location(self.cell, self.keys[:-1]), self.keys[-1]
        whole = outer.read(blamed)
        if isinstance(whole, dict):
            outer.write(blamed, {**whole, key: value})
        else:
            self.read(blamed)
            outer.write(blamed, type(whole)((*whole[:key], value, *whole[key + 1 :])))


def is_lost(value: Value, blamed: "Node") -> bool:
    """Whether it is a pointer whose target is not there."""
    try:
        if isinstance(value, Location):
            value.read(blamed)
    except Fault:
        return True
    return False


class Node:
    precedence = POSTFIX
    declares: tuple[Variable, ...] = ()
    gives_ownership = True

    def __init__(self, type_: Type, *parts: "Node") -> None:
        self.type = type_
        self.parts = list(parts)

    def text(self, hidden: bool) -> str:
        """With `hidden`, every constant goes through a function, so that nothing is folded."""
        raise NotImplementedError

    def run(self, frame: Frame) -> Value:
        raise NotImplementedError

    def as_operand(self, frame: Frame) -> Value:
        return self.run(frame)

    def locate(self, frame: Frame) -> Location:
        return Location([self.run(frame)])

    def operand(self, hidden: bool, precedence: int = POSTFIX) -> str:
        text = self.text(hidden)
        return text if self.precedence >= precedence else f"({text})"

    def block(self, hidden: bool) -> str:
        return braced([self.text(hidden)])

    def walk(self) -> Iterator["Node"]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += node.parts[::-1]

    def copy(self) -> "Node":
        twin = copy.copy(self)
        twin.parts = [part.copy() for part in self.parts]
        return twin

    def replace(self, old: "Node", new: "Node") -> None:
        parent = next(node for node in self.walk() if old in node.parts)
        parent.parts[parent.parts.index(old)] = new


def listed(nodes: Iterable[Node], hidden: bool) -> str:
    return ", ".join(node.text(hidden) for node in nodes)


def braced(lines: Iterable[str]) -> str:
    return "\n".join(["{", *lines]).replace("\n", "\n    ") + "\n}"


def on_one_line(text: str) -> str:
    return re.sub(r"\n *", "; ", re.sub(r"(?<=\{)\n *|\n *(?=\})", " ", text))
