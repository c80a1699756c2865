"""Tangor's types, as the generator knows them."""

import enum
from collections.abc import Iterator
from dataclasses import dataclass, field

Kind = enum.Enum(
    "Kind",
    "INTEGER REAL BOOL STRING ARRAY FIXED TUPLE MAP SET OPTIONAL FUNCTION POINTER CLASS ENUM",
)


@dataclass(eq=False, repr=False)
class Type:
    """Two types are the same if they are written the same.

    `parts` are the element, the key and value, the fields, or the parameters and then the result.
    An enum has a tuple for each case.
    """

    kind: Kind
    name: str
    parts: list["Type"] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)  # of fields or cases
    size: int = 0  # a number's bits, or a fixed array's length
    is_signed: bool = False

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Type) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.name

    @property
    def last(self) -> "Type":
        """The element, a map's value, or a function's result."""
        return self.parts[-1]

    @property
    def low(self) -> int:
        return -(1 << self.size - 1) if self.is_signed else 0

    @property
    def high(self) -> int:
        return self.low + (1 << self.size) - 1

    def within(self, seen: set["Type"]) -> Iterator["Type"]:
        """This type and every type inside it, once each."""
        if self not in seen:
            seen.add(self)
            yield self
            for part in self.parts:
                yield from part.within(seen)

    def is_made_of(self, kinds: set[Kind]) -> bool:
        return all(inner.kind in kinds for inner in self.within(set()))


INT = Type(Kind.INTEGER, "int", size=64, is_signed=True)
BYTE = Type(Kind.INTEGER, "uint8", size=8)
INTEGERS = [
    INT,
    BYTE,
    *(Type(Kind.INTEGER, f"int{bits}", size=bits, is_signed=True) for bits in (8, 16, 32)),
    *(Type(Kind.INTEGER, f"uint{bits}", size=bits) for bits in (16, 32, 64)),
]
FLOAT = Type(Kind.REAL, "float", size=32)
DOUBLE = Type(Kind.REAL, "double", size=64)
NUMBERS = [*INTEGERS, FLOAT, DOUBLE]
BOOL = Type(Kind.BOOL, "bool")
STRING = Type(Kind.STRING, "string")
UNIT = Type(Kind.TUPLE, "()")

ORDERED = {Kind.INTEGER, Kind.STRING, Kind.ARRAY, Kind.TUPLE}
KEYS = ORDERED | {Kind.BOOL, Kind.FIXED, Kind.OPTIONAL, Kind.CLASS, Kind.ENUM}
COMPARABLE = KEYS | {Kind.REAL, Kind.MAP, Kind.SET}


def suffixed(kind: Kind, inner: Type, suffix: str, size: int = 0) -> Type:
    name = f"({inner})" if inner.kind is Kind.FUNCTION else inner.name
    return Type(kind, name + suffix, [inner], size=size)


def array_of(element: Type) -> Type:
    return suffixed(Kind.ARRAY, element, "[]")


def fixed_of(element: Type, length: int) -> Type:
    return suffixed(Kind.FIXED, element, f"[{length}]", length)


def optional_of(value: Type) -> Type:
    return suffixed(Kind.OPTIONAL, value, "?")


def pointer_to(target: Type) -> Type:
    return suffixed(Kind.POINTER, target, "*")


def tuple_of(*parts: Type) -> Type:
    return Type(Kind.TUPLE, f"({', '.join(map(str, parts))})", list(parts))


def map_of(key: Type, value: Type) -> Type:
    return Type(Kind.MAP, f"Map<{key}, {value}>", [key, value])


def set_of(key: Type) -> Type:
    return Type(Kind.SET, f"Set<{key}>", [key])


def function_of(parameters: list[Type], result: Type) -> Type:
    return Type(Kind.FUNCTION, f"{tuple_of(*parameters)} -> {result}", [*parameters, result])


def widens(narrow: Type, wide: Type) -> bool:
    """Whether an operand of one number type converts by itself beside one of the other."""
    if wide.kind is Kind.REAL:
        return narrow.kind is Kind.INTEGER or narrow.size <= wide.size
    return narrow.kind is Kind.INTEGER and wide.low <= narrow.low and narrow.high <= wide.high
