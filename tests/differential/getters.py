"""Calls of functions that only select their results, which the translator then lends."""

from collections.abc import Callable

from differential.kinds import STRING, Type
from differential.tree import Frame, Node, listed
from differential.values import Value, zero

DEFINITIONS = (
    "fun same(x) = x",
    "fun either(a, b, is_first) = if is_first { a } else { same(b) }",
    "fun both(a, b) = (same(a), b)",
    "fun through(p) = *p",
    "fun rest(xs) = xs[min(1, len(xs))..]",
    "fun inner(xs) = { const after = rest(xs); after[..max(len(after) - 1, 0)] }",
    "fun halves(xs) = (xs[..len(xs) / 2], xs[len(xs) / 2..])",
    "fun parted(xs) = (xs[..min(1, len(xs))] + xs[..0], xs[min(1, len(xs))..])",
    "fun twice_parted(xs) = { const (a, b) = parted(xs); (a, parted(b[min(1, len(b))..]).1) }",
    "fun last_of(xs) = if len(xs) < 2 { xs } else { last_of(rest(xs)) }",
)

MEANINGS: dict[str, Callable[..., Value]] = {
    "same": lambda x: x,
    "either": lambda a, b, is_first: a if is_first else b,
    "both": lambda a, b: (a, b),
    "through": lambda location: location.read(None),
    "rest": lambda xs: xs[1:],
    "inner": lambda xs: xs[1:-1],
    "halves": lambda xs: (xs[: len(xs) // 2], xs[len(xs) // 2 :]),
    "parted": lambda xs: (xs[:1], xs[1:]),
    "twice_parted": lambda xs: (xs[:1], xs[3:]),
    "last_of": lambda xs: xs[-1:],
}


class Getter(Node):
    def __init__(self, name: str, type_: Type, *arguments: Node) -> None:
        super().__init__(type_, *arguments)
        self.name = name

    def text(self, hidden: bool) -> str:
        return f"{self.name}({listed(self.parts, hidden)})"

    def run(self, frame: Frame) -> Value:
        return MEANINGS[self.name](*[part.run(frame) for part in self.parts])


class EntryOrEmpty(Node):
    """A key's string or array, or an empty one."""

    def __init__(self, table: Node, key: Node) -> None:
        super().__init__(table.type.last, table, key)

    def text(self, hidden: bool) -> str:
        table, key = self.parts
        empty = '""' if self.type == STRING else "[]"
        return f"{table.operand(hidden)}.get({key.text(hidden)}).or({empty})"

    def run(self, frame: Frame) -> Value:
        table, key = (part.run(frame) for part in self.parts)
        return table.get(key, zero(self.type))
