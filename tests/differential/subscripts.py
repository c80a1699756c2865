"""Nodes that index by the program's own `[]` and `[]=`."""

from differential.calls import Call, Form, FunctionName, as_receiver, invoke
from differential.kinds import UNIT
from differential.places import Place, looked_through
from differential.tree import ASSIGNMENT, LOOSEST, Frame, Location, Node, Variable
from differential.values import Value

# Under this, a frame keeps the PutBacks that are running in it, each with what it has read.
OPENED = Variable("opened", UNIT)


def indexed(whole: Node, key: Node, hidden: bool) -> str:
    return f"{looked_through(as_receiver(whole), hidden)}[{key.text(hidden)}]"


class Subscript(Call):
    """`g[at]`, or with a value `g[at] = value`."""

    def __init__(self, operator: FunctionName, whole: Node, key: Node, *value: Node) -> None:
        super().__init__(Form.PLAIN, operator, whole, key, *value)
        if value:
            self.precedence = ASSIGNMENT

    def text(self, hidden: bool) -> str:
        _, whole, key, *value = self.parts
        return " = ".join([indexed(whole, key, hidden), *(part.text(hidden) for part in value)])


class Element(Place):
    """`g[at]` as the root of the place that the nearest PutBack changes."""

    def __init__(self, whole: Node, key: Node, read: FunctionName, store: FunctionName) -> None:
        super().__init__(read.type.last, whole, key, read, store)

    def text(self, hidden: bool) -> str:
        return indexed(self.parts[0], self.parts[1], hidden)

    def locate(self, frame: Frame) -> Location:
        opened = frame.cells[OPENED][-1]
        whole = self.parts[0].locate(frame)
        key, read, store = (part.run(frame) for part in self.parts[1:])
        element = [invoke(opened[0], frame, read, whole.read(opened[0]), key)]
        opened += [store, whole, key, element]
        return Location(element)


class PutBack(Node):
    """A change to an Element, which `[]=` then stores."""

    precedence = LOOSEST

    def text(self, hidden: bool) -> str:
        return self.parts[0].text(hidden)

    def run(self, frame: Frame) -> Value:
        running = frame.cells.setdefault(OPENED, [])
        running.append([self])
        try:
            self.parts[0].run(frame)
        finally:
            _, *opened = running.pop()
        if opened:
            store, whole, key, element = opened
            whole.read(self)
            invoke(self, frame, store, whole, key, element[0])
        return ()
