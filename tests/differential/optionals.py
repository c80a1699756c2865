"""Nodes that open an optional without declaring a variable."""

from differential.kinds import Kind, Type, optional_of
from differential.tree import LOOSEST, Frame, Node
from differential.values import Value


class Coalesce(Node):
    """`a ?? b`, where `b` may be optional too."""

    precedence = LOOSEST

    def text(self, hidden: bool) -> str:
        return " ?? ".join(part.operand(hidden) for part in self.parts)

    def run(self, frame: Frame) -> Value:
        value = self.parts[0].run(frame)
        if value is None:
            return self.parts[1].run(frame)
        return value if self.type == self.parts[0].type else value[0]


def chained(part: Type) -> Type:
    return part if part.kind is Kind.OPTIONAL else optional_of(part)


class MaybeField(Node):
    """`a?.field`."""

    precedence = LOOSEST  # or else the chain would go on

    def __init__(self, whole: Node, position: int) -> None:
        super().__init__(chained(whole.type.last.parts[position]), whole)
        self.position = position

    def text(self, hidden: bool) -> str:
        return f"{self.parts[0].operand(hidden)}?.{self.parts[0].type.last.labels[self.position]}"

    def run(self, frame: Frame) -> Value:
        whole = self.parts[0].run(frame)
        if whole is None:
            return None
        part = whole[0][self.position]
        return part if self.parts[0].type.last.parts[self.position] == self.type else (part,)


class MaybeStore(MaybeField):
    """`a?.field = value`, which evaluates nothing more if `a` is null."""

    def text(self, hidden: bool) -> str:
        return f"{super().text(hidden)} = {self.parts[1].text(hidden)}"

    def run(self, frame: Frame) -> Value:
        whole = self.parts[0].locate(frame)
        if whole.read(self):
            whole.part(0).part(self.position).write(self, self.parts[1].run(frame))
        return ()


class Narrowed(Node):
    """`if x == null { … } else { var opened: T = x; … }`."""

    precedence = LOOSEST

    def __init__(self, optional: Node, then: Node, otherwise: Node) -> None:
        super().__init__(then.type, optional, then, otherwise)

    def text(self, hidden: bool) -> str:
        optional, opened = self.parts[0].text(hidden), self.declares[0]
        then = f"{{ var {opened.name}: {opened.type} = {optional}; {self.parts[1].text(hidden)} }}"
        return f"if {optional} == null {self.parts[2].block(hidden)} else {then}"

    def run(self, frame: Frame) -> Value:
        value = self.parts[0].run(frame)
        if value is None:
            return self.parts[2].run(frame)
        frame.declare(self.declares[0], value[0])
        return self.parts[1].run(frame)
