"""Nodes that make a value from other values."""

import operator

from differential import arithmetic, text
from differential.kinds import BOOL, DOUBLE, FLOAT, INT, STRING, Kind, Type, widens
from differential.tree import (
    HEAVIEST_VALUE,
    LOOSEST,
    PREFIX,
    Excess,
    Fault,
    Frame,
    Node,
    listed,
    on_one_line,
)
from differential.values import Value, equal, order, show, weight, zero

LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< > <= >= <=>", "<< >>", "+ -", "* / %"]
PRECEDENCE = {symbol: 2 + at for at, level in enumerate(LEVELS) for symbol in level.split()}
RELATIONS = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}
COMPARISONS = ["==", "!=", *RELATIONS, "<=>"]


def compare(type_: Type, symbol: str, a: Value, b: Value) -> Value:
    if symbol in ("==", "!="):
        return equal(a, b) == (symbol == "==")
    if symbol == "<=>":
        return order(type_, a, b)
    return RELATIONS[symbol](*((a, b) if type_.is_number else (order(type_, a, b), 0)))


def apply_operator(blamed: Node, type_: Type, symbol: str, a: Value, b: Value) -> Value:
    """`type_` is that of the operands, once they agree."""
    if type_.kind is Kind.REAL:
        a, b = arithmetic.to_real(type_, a), arithmetic.to_real(type_, b)
    if symbol in COMPARISONS:
        return compare(type_, symbol, a, b)
    match type_.kind:
        case Kind.INTEGER:
            try:
                return arithmetic.on_integers(type_, symbol, a, b)
            except (ZeroDivisionError, ValueError):
                raise Fault(blamed) from None
        case Kind.REAL:
            return arithmetic.on_reals(type_, symbol, a, b)
        case Kind.BOOL:
            return arithmetic.EXACT[symbol](a, b)
    return bounded(blamed, a | b if isinstance(a, dict) else a + b)


def bounded(blamed: Node, value: Value) -> Value:
    if weight(value) > HEAVIEST_VALUE:
        raise Excess(blamed)
    return value


class Literal(Node):
    """A number, a bool or a string. A bare number takes its type from the operand beside it."""

    def __init__(self, type_: Type, value: Value, is_bare: bool = False) -> None:
        super().__init__(type_)
        self.value, self.is_bare = value, is_bare
        if type_.is_number and str(value).startswith("-"):
            self.precedence = PREFIX

    def suffix(self) -> str:
        if self.type.kind is Kind.INTEGER and self.type != INT:
            return f"{'i' if self.type.is_signed else 'u'}{self.type.size}"
        return "f" if self.type == FLOAT else ""

    def text(self, hidden: bool) -> str:
        plain = text.literal(self.value) if self.type == STRING else str(self.value).lower()
        if hidden:
            return f"hide({plain}{self.suffix()})"
        return plain if self.is_bare else plain + self.suffix()

    def run(self, frame: Frame) -> Value:
        return self.value


class Zero(Node):
    precedence = LOOSEST

    def text(self, hidden: bool) -> str:
        return f"{{ var zero: {self.type}; zero }}" if self.type.name != "()" else "()"

    def run(self, frame: Frame) -> Value:
        return zero(self.type)


class Unary(Node):
    precedence = PREFIX

    def __init__(self, symbol: str, operand: Node) -> None:
        super().__init__(operand.type, operand)
        self.symbol = symbol

    def text(self, hidden: bool) -> str:
        is_literal = isinstance(self.parts[0], Literal)
        is_refused = self.symbol == "-" and is_literal and self.type.kind is Kind.INTEGER  # `-1u8`
        return self.symbol + self.parts[0].operand(hidden or is_refused)

    def run(self, frame: Frame) -> Value:
        value = self.parts[0].run(frame)
        if self.type == BOOL:
            return not value
        result = ~value if self.symbol == "~" else -value if self.symbol == "-" else value
        return arithmetic.convert(self.type, result)


class Binary(Node):
    def __init__(self, symbol: str, left: Node, right: Node, is_section: bool = False) -> None:
        is_mixed = left.type.is_number and symbol not in ("<<", ">>")
        self.common = right.type if is_mixed and widens(left.type, right.type) else left.type
        result = INT if symbol == "<=>" else BOOL if symbol in COMPARISONS else self.common
        super().__init__(result, left, right)
        self.symbol, self.is_section = symbol, is_section
        if not is_section:
            self.precedence = PRECEDENCE[symbol]

    def text(self, hidden: bool) -> str:
        if self.is_section:
            return f"({self.symbol})({listed(self.parts, hidden)})"
        left = self.parts[0].operand(hidden, self.precedence + (self.symbol in COMPARISONS))
        return f"{left} {self.symbol} {self.parts[1].operand(hidden, self.precedence + 1)}"

    def run(self, frame: Frame) -> Value:
        if self.symbol in ("&&", "||"):
            left = self.parts[0].run(frame)
            return left if left == (self.symbol == "||") else self.parts[1].run(frame)
        return apply_operator(self, self.common, self.symbol, *frame.operands(self))


class Convert(Node):
    def text(self, hidden: bool) -> str:
        return f"{self.type}({self.parts[0].text(hidden)})"

    def run(self, frame: Frame) -> Value:
        return arithmetic.convert(self.type, self.parts[0].run(frame))


class Hide(Node):
    """Keeps a value from being a constant, and a bare number from adapting to its context."""

    def __init__(self, value: Node) -> None:
        super().__init__(value.type, value)

    def text(self, hidden: bool) -> str:
        return f"hide({self.parts[0].text(hidden)})"

    def run(self, frame: Frame) -> Value:
        return self.parts[0].run(frame)


def settled(number: Node) -> Node:
    """An `int` or a `double` that stays one beside a number of another type."""
    return Convert(number.type, number) if number.type in (INT, DOUBLE) else number


class Annotated(Hide):
    """Gives a context to a value that does not show its type, such as `null`."""

    precedence = LOOSEST

    def text(self, hidden: bool) -> str:
        return f"{{ var typed: {self.type} = {self.parts[0].text(hidden)}; typed }}"


class Interpolation(Node):
    def __init__(self, *parts: Node) -> None:
        super().__init__(STRING, *parts)

    def text(self, hidden: bool) -> str:
        inserted = (f"${{{on_one_line(part.text(hidden))}}}" for part in self.parts)
        return f'"{":".join(inserted)}"'

    def run(self, frame: Frame) -> Value:
        return bounded(self, ":".join([show(part.type, part.run(frame)) for part in self.parts]))


class Formatted(Node):
    """`"${x:>8}"`, with one of the formats that mean the same in Python."""

    def __init__(self, value: Node, form: str) -> None:
        super().__init__(STRING, value)
        self.form = form

    def text(self, hidden: bool) -> str:
        return f'"${{{on_one_line(self.parts[0].operand(hidden))}:{self.form}}}"'

    def run(self, frame: Frame) -> Value:
        type_, value = self.parts[0].type, self.parts[0].run(frame)
        shown = value if type_.kind is Kind.INTEGER else text.decoded(show(type_, value))
        return text.encoded(format(shown, self.form))


class Membership(Node):
    precedence = LOOSEST

    def text(self, hidden: bool) -> str:
        return " in ".join(part.operand(hidden) for part in self.parts)

    def run(self, frame: Frame) -> Value:
        sought, whole = frame.operands(self)
        return any(equal(sought, element) for element in whole)


class Make(Node):
    """A collection, tuple or optional, from its parts. A map's keys and values alternate."""

    def __init__(self, type_: Type, *parts: Node) -> None:
        super().__init__(type_, *parts)
        if type_.kind is Kind.OPTIONAL and parts:
            self.precedence = LOOSEST

    def text(self, hidden: bool) -> str:
        inside = listed(self.parts, hidden)
        match self.type.kind:
            case Kind.TUPLE:
                return f"({inside})"
            case Kind.OPTIONAL:
                return inside or "null"
            case Kind.SET:
                return f"set([{inside}])"
            case Kind.MAP:
                texts = iter(part.text(hidden) for part in self.parts)
                return f"[{', '.join(map(': '.join, zip(texts, texts, strict=True))) or ':'}]"
        return f"[{inside}]"

    def run(self, frame: Frame) -> Value:
        values = bounded(self, tuple(frame.operands(self)))
        match self.type.kind:
            case Kind.OPTIONAL:
                return values or None
            case Kind.SET:
                return dict.fromkeys(values)
            case Kind.MAP:
                return dict(zip(values[::2], values[1::2], strict=True))
        return values


def labelled(label: str, value: str) -> str:
    return label if label == value else f"{label}: {value}"


class New(Node):
    """`fields` tells which field each part fills. The first may be left to its default."""

    precedence = LOOSEST
    is_inferred = False  # Its type arguments are left out.

    def __init__(self, type_: Type, fields: list[int], *parts: Node) -> None:
        super().__init__(type_, *parts)
        self.fields = fields

    def text(self, hidden: bool) -> str:
        pairs = zip(self.fields, self.parts, strict=True)
        given = (labelled(self.type.labels[at], part.text(hidden)) for at, part in pairs)
        return f"new {self.type.stem if self.is_inferred else self.type} {{ {', '.join(given)} }}"

    def run(self, frame: Frame) -> Value:
        given = dict(zip(self.fields, frame.operands(self), strict=True))
        values = [given.get(at, self.type.default) for at in range(len(self.type.parts))]
        return bounded(self, self.type.make(values))


class Case(Node):
    is_bare = False
    fields: list[int] | None = None  # which one each part fills, if they have names

    def __init__(self, type_: Type, case: int, *payload: Node) -> None:
        super().__init__(type_, *payload)
        self.case = case

    def text(self, hidden: bool) -> str:
        texts = [part.text(hidden) for part in self.parts]
        if self.fields:
            texts = [f"v{at}: {value}" for at, value in zip(self.fields, texts, strict=True)]
        name = ("" if self.is_bare else f"{self.type.stem}.") + self.type.labels[self.case]
        return f"{name}({', '.join(texts)})" if texts else name

    def run(self, frame: Frame) -> Value:
        values = frame.operands(self)
        if self.fields:
            values = [values[self.fields.index(at)] for at in range(len(values))]
        return bounded(self, self.type.make((self.case, tuple(values))))
