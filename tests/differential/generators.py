"""Generators, and the library's lazy functions.

A paused generator is a value that never changes, so that copies are independent. To go on, it runs
again from its start in silence, each stretch with the globals as they were at that time.
"""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from differential.calls import Builtin, FunctionName, LibraryCall, enter, invoke
from differential.control import For, Jump, Scope, spend_step
from differential.failures import Fail
from differential.kinds import (
    BOOL,
    INT,
    STRING,
    UNIT,
    Kind,
    Type,
    array_of,
    function_of,
    generator_of,
    optional_of,
    tuple_of,
)
from differential.operations import Zero, bounded
from differential.tree import (
    Abandoned,
    Cell,
    Excess,
    Fault,
    Frame,
    Location,
    Node,
    Raised,
    Variable,
    braced,
    listed,
)
from differential.values import Value, show, weight, zero

MOST_ITEMS = 12

Globals = dict[Variable, Value]


class Pause(Exception):
    def __init__(self, item: Value) -> None:
        self.item = item


@dataclass(frozen=True)
class Paused:
    """An ended generator is None instead."""

    body: Callable[[Node, Frame], Value]
    weight: int
    arguments: tuple[tuple[Type, Value], ...] = ()
    resumptions: tuple[Globals, ...] = ()

    def abandon(self, frame: Frame) -> None:
        if self.resumptions:
            frame.world.effort = 0
            self.resume(Zero(UNIT), replace(frame, depth=0), is_abandoned=True)
        for type_, value in () if self.resumptions else reversed(self.arguments):
            frame.drop(type_, value)

    def resume(
        self, blamed: Node, caller: Frame, is_abandoned: bool = False
    ) -> tuple[Value, Value]:
        """Gives an optional item, and the generator as it is afterwards."""
        world = caller.world
        past = (*self.resumptions, {variable: cell[0] for variable, cell in world.cells.items()})
        waiting, printed, steps = list(past), len(world.output), world.steps

        def go_on(item: Value) -> None:
            if not waiting:
                raise Pause(item)
            values = waiting.pop(0)
            for variable, cell in world.cells.items():
                cell[0] = values[variable] if variable in values else zero(variable.type)
            del world.output[printed:]
            world.steps = steps if not waiting else 0
            if is_abandoned and not waiting:
                raise Abandoned

        try:
            go_on(None)
            self.body(blamed, Frame(world, depth=caller.depth, give=go_on))
        except Pause as pause:
            return (pause.item,), Paused(self.body, self.weight, self.arguments, past)
        except Abandoned:
            pass
        return None, None


RUNNING = Paused(lambda *_: None, 1, (), ({},) * (MOST_ITEMS + 1))  # too far gone to be resumed


def advance(blamed: Node, frame: Frame, location: Location) -> Value:
    """What `next` does."""
    generator, item, after = location.read(blamed), None, None
    if generator:
        if len(generator.resumptions) > MOST_ITEMS:
            raise Excess(blamed)
        spend_step(blamed, frame)
        location.write(blamed, RUNNING)
        try:
            item, after = generator.resume(blamed, frame)
        except Raised:
            location.write(blamed, None)
            raise
        except Fault as fault:
            location.write(blamed, None)
            is_seen = any(location.cell is cell for cell in frame.world.cells.values())
            raise (Excess(fault.node) if is_seen else fault) from None
        location.write(blamed, after)
    return item


def items_at(blamed: Node, frame: Frame, location: Location) -> Iterator[Value]:
    while item := advance(blamed, frame, location):
        yield item[0]


def items_of(blamed: Node, frame: Frame, type_: Type, generator: Value) -> Iterator[Value]:
    cell: Cell = [generator]
    frame.own(type_, cell, is_temporary=True)
    return items_at(blamed, frame, Location(cell))


class Yield(Node):
    def __init__(self, item: Node) -> None:
        super().__init__(UNIT, item)

    def text(self, hidden: bool) -> str:
        return f"yield({self.parts[0].text(hidden)})"

    def run(self, frame: Frame) -> Value:
        frame.give(self.parts[0].run(frame))
        return ()


def never_completes(node: Node) -> bool:
    is_panic = isinstance(node, LibraryCall) and node.builtin.name == "panic"
    return is_panic or isinstance(node, Jump | Fail)


class Pausing(Node):
    """The body of a generator, whatever becomes of its yields."""

    def text(self, hidden: bool) -> str:
        body = self.parts[0]
        leaves = any(never_completes(node) and node.type != UNIT for node in body.walk())
        has_yield = any(isinstance(part, Yield) for part in body.parts) and not leaves
        if has_yield or self.type.last.is_holder:
            return body.block(hidden)
        spare = Yield(Zero(self.type.last)).text(hidden)
        return braced([f"if false {{ {spare} }}", self.parts[0].text(hidden)])

    def run(self, frame: Frame) -> Value:
        given = {variable: cell[0] for variable, cell in frame.cells.items()}
        body = functools.partial(self.perform, given)
        arguments = tuple((variable.type, value) for variable, value in given.items())
        return Paused(body, weight(tuple(given.values())), arguments)

    def perform(self, given: dict[Variable, Value], blamed: Node, frame: Frame) -> Value:
        return enter(blamed, frame, self.parts[0], given)


class Next(Node):
    def __init__(self, place: Node) -> None:
        super().__init__(optional_of(place.type.last), place)

    def text(self, hidden: bool) -> str:
        return f"{self.parts[0].operand(hidden)}.next()"

    def run(self, frame: Frame) -> Value:
        return advance(self, frame, self.parts[0].locate(frame))


class ForEach(For):
    """Walks a copy of a generator, or through a pointer the generator itself."""

    def elements(self, frame: Frame) -> Iterator[Value]:
        walked = self.parts[0].run(frame)
        if isinstance(walked, Location):
            return items_at(self, frame, walked)
        return items_of(self, frame, self.parts[0].type, walked)


Items = Iterator[Value]


def items_by(blamed: Node, frame: Frame, method: Value, iterator: Location) -> Items:
    while item := invoke(blamed, frame, method, iterator):
        yield item[0]


class Iterated(Node):
    """A value with a method `next`, where a generator could stand."""

    def __init__(self, value: Node, method: FunctionName) -> None:
        super().__init__(generator_of(method.type.last.last), value, method)
        self.precedence = value.precedence

    def text(self, hidden: bool) -> str:
        return self.parts[0].text(hidden)

    def run(self, frame: Frame) -> Value:
        value, method = (part.run(frame) for part in self.parts)

        def body(blamed: Node, frame: Frame) -> None:
            for item in items_by(blamed, frame, method, Location([value])):
                frame.give(item)

        return Paused(body, weight(value))


class ForNext(For):
    """Walks a value with a method `next`, through a pointer."""

    def __init__(self, pointer: Node, method: FunctionName) -> None:
        super().__init__(UNIT, pointer)
        self.method = method

    def elements(self, frame: Frame) -> Items:
        return items_by(self, frame, self.method.run(frame), self.parts[0].run(frame))


def take(items: Items, count: int) -> Items:
    return (item for _, item in zip(range(count), items, strict=False))


def skip(items: Items, count: int) -> Items:
    return (item for at, item in enumerate(items) if at >= count)


class Stage(Node):
    """A library function on a generator. `work` sees each generator and function as Python's."""

    def __init__(self, builtin: Builtin, *arguments: Node) -> None:
        super().__init__(builtin.result, *arguments)
        self.builtin = builtin

    def text(self, hidden: bool) -> str:
        first, *rest = self.parts
        return f"{first.operand(hidden)}.{self.builtin.name}({listed(rest, hidden)})"

    def work(self, values: list[Value], blamed: Node, frame: Frame) -> Value:
        def seen(type_: Type, value: Value) -> Value:
            if type_.kind is Kind.GENERATOR:
                return items_of(blamed, frame, type_, value)
            is_called = type_.kind is Kind.FUNCTION
            return functools.partial(invoke, blamed, frame, value) if is_called else value

        return self.builtin.work(*map(seen, self.builtin.parameters, values))

    def pass_on(self, values: list[Value], blamed: Node, frame: Frame) -> None:
        with Scope(frame):
            for item in self.work(values, blamed, frame):
                frame.give(item)

    def run(self, frame: Frame) -> Value:
        values = frame.operands(self)
        if self.type.kind is Kind.GENERATOR:
            arguments = tuple(zip(self.builtin.parameters, values, strict=True))
            return Paused(functools.partial(self.pass_on, values), weight(tuple(values)), arguments)
        return bounded(self, self.work(values, self, frame))


def lazy_functions(source: Type, other: Type) -> Iterator[Builtin]:
    item = source.last
    mapping, test = function_of([item], other), function_of([item], BOOL)
    yield Builtin("map", [source, mapping], generator_of(other), lambda xs, f: map(f, xs))
    yield Builtin("filter", [source, test], source, lambda xs, f: filter(f, xs))
    yield Builtin("take", [source, INT], source, take)
    yield Builtin("skip", [source, INT], source, skip)
    yield Builtin("enumerate", [source], generator_of(tuple_of(INT, item)), enumerate)
    yield Builtin("zip", [source, source], generator_of(tuple_of(item, item)), zip)


def consumers(source: Type) -> Iterator[Builtin]:
    item = source.last
    test, folding = function_of([item], BOOL), function_of([STRING, item], STRING)
    yield Builtin("array", [source], array_of(item), tuple)
    yield Builtin("any", [source, test], BOOL, lambda xs, f: any(map(f, xs)))
    yield Builtin("all", [source, test], BOOL, lambda xs, f: all(map(f, xs)))
    yield Builtin(
        "fold", [source, STRING, folding], STRING, lambda xs, x, f: functools.reduce(f, xs, x)
    )
    yield Builtin(
        "join", [source, STRING], STRING, lambda xs, glue: glue.join(show(item, x) for x in xs)
    )
