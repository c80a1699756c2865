"""Nodes that move resources, and those that end them. The frame does the dropping."""

import operator

from differential.control import Scope
from differential.kinds import UNIT
from differential.tree import (
    LOOSEST,
    Excess,
    Fault,
    Frame,
    Location,
    Node,
    Raised,
    Variable,
    braced,
)
from differential.values import Value, show


class Move(Node):
    """A place, where its value is kept. It leaves None behind."""

    def __init__(self, place: Node) -> None:
        super().__init__(place.type, place)

    def text(self, hidden: bool) -> str:
        return self.parts[0].text(hidden)

    def run(self, frame: Frame) -> Value:
        location = self.parts[0].locate(frame)
        value = location.read(self)
        location.write(self, None)
        return value


def emptied(whole: Value, part: Value) -> Value:
    if whole is part:
        return None
    if not isinstance(whole, tuple):
        return whole
    parts = tuple(emptied(inner, part) for inner in whole)
    return whole if all(map(operator.is_, parts, whole)) else parts


class MoveBound(Move):
    """A pattern's variable, which is moved out of the variable that the pattern matched."""

    def __init__(self, bound: Node, whole: Node) -> None:
        super().__init__(bound)
        self.parts.append(whole)

    def text(self, hidden: bool) -> str:
        """Another name for it would only borrow."""
        return f"hide({self.parts[0].text(hidden)})"

    def run(self, frame: Frame) -> Value:
        value, whole = self.parts[0].run(frame), self.parts[1].locate(frame)
        if value:
            whole.write(self, emptied(whole.read(self), value))
        return value


class Lend(Node):
    """A value that nothing keeps, and so lasts to the end of its statement."""

    gives_ownership = False

    def __init__(self, value: Node) -> None:
        super().__init__(value.type, value)
        self.precedence = value.precedence

    def text(self, hidden: bool) -> str:
        return self.parts[0].text(hidden)

    def run(self, frame: Frame) -> Value:
        value = self.parts[0].run(frame)
        frame.own(self.type, [value], is_temporary=True)
        return value


class Discard(Node):
    """`r.drop()`, on a value that is handed over."""

    def __init__(self, value: Node) -> None:
        super().__init__(UNIT, value)

    def text(self, hidden: bool) -> str:
        return f"{self.parts[0].operand(hidden)}.drop()"

    def run(self, frame: Frame) -> Value:
        frame.drop(self.parts[0].type, self.parts[0].run(frame))
        return ()


class Replace(Node):
    """An assignment, which drops what was there."""

    precedence = LOOSEST

    def __init__(self, place: Node, value: Node) -> None:
        super().__init__(UNIT, place, value)

    def text(self, hidden: bool) -> str:
        return f"{self.parts[0].text(hidden)} = {self.parts[1].text(hidden)}"

    def run(self, frame: Frame) -> Value:
        place = self.parts[0]
        location, value = place.locate(frame), self.parts[1].run(frame)
        try:
            whole = Location(location.cell, location.keys[:-1]).read(self)
            is_new = isinstance(whole, dict) and location.keys and location.keys[-1] not in whole
            old = None if is_new else location.read(self)
        except Fault:  # The order in which the new value's parts are then dropped is not fixed.
            raise Excess(self) from None
        frame.drop(place.type, old)
        location.write(self, value)
        return ()


class Clear(Node):
    """`xs.clear()`, or `m.remove(key)`."""

    def text(self, hidden: bool) -> str:
        whole, *key = (part.operand(hidden) for part in self.parts)
        return f"{whole}.remove({key[0]})" if key else f"{whole}.clear()"

    def run(self, frame: Frame) -> Value:
        type_, location = self.parts[0].type, self.parts[0].locate(frame)
        key = [part.run(frame) for part in self.parts[1:]]
        old = location.read(self)
        if key:
            location.write(self, {kept: value for kept, value in old.items() if kept not in key})
            frame.drop(type_.last, old.get(key[0]))
        else:
            location.write(self, type(old)())
            frame.drop(type_, old)
        return ()


class Owning(Node):
    """A body that owns the variables which were bound for it."""

    def __init__(self, kept: list[Variable], body: Node) -> None:
        super().__init__(body.type, body)
        self.kept = kept

    def text(self, hidden: bool) -> str:
        return self.block(hidden)

    def block(self, hidden: bool) -> str:
        return self.parts[0].block(hidden)

    def run(self, frame: Frame) -> Value:
        with Scope(frame):
            for variable in self.kept:
                frame.own(variable.type, frame.cells[variable])
            return self.parts[0].run(frame)


class Keeping(Owning):
    """The body of a function that keeps its parameters, whatever becomes of its moves."""

    def block(self, hidden: bool) -> str:
        stores = "".join(f"var gone = [{variable.name}]; " for variable in self.kept)
        return braced([f'if hide(false) {{ {stores}panic("") }}', self.parts[0].text(hidden)])


class Enclose(Node):
    """A closure that keeps a value, and gives its text."""

    precedence = LOOSEST

    def text(self, hidden: bool) -> str:
        return f"{{ var enclosed = {self.parts[0].text(hidden)}; fun() = string(enclosed) }}"

    def run(self, frame: Frame) -> Value:
        return (self.parts[0].run(frame),)


class Recite(Node):
    """A call of such a closure."""

    def text(self, hidden: bool) -> str:
        return f"{self.parts[0].operand(hidden)}()"

    def run(self, frame: Frame) -> Value:
        return show(self.parts[0].type.last, self.parts[0].run(frame)[0])


class Counted(Node):
    """A new resource. The program counts those that are not yet dropped, and its report requires
    there to be none, even after an allocation was refused."""

    def __init__(self, resource: Node) -> None:
        super().__init__(resource.type, resource)

    def text(self, hidden: bool) -> str:
        return f"counted({self.parts[0].text(hidden)})"

    def run(self, frame: Frame) -> Value:
        return self.parts[0].run(frame)


class Dropping(Node):
    """The body of a `drop`."""

    def block(self, hidden: bool) -> str:
        return braced(["undropped -= 1", self.parts[0].text(hidden)])

    def run(self, frame: Frame) -> Value:
        try:
            return self.parts[0].run(frame)
        except (Fault, Raised) as error:
            raise Excess(error.node) from None
