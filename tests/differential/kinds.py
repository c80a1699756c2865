"""Tangor's types, as the generator knows them."""

import enum
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

Kind = enum.Enum(
    "Kind",
    "INTEGER REAL BOOL STRING ARRAY FIXED TUPLE MAP SET OPTIONAL FUNCTION POINTER CLASS ENUM"
    " INTERFACE GENERATOR",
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
    is_resource: bool = False
    is_holder: bool = False  # it is a resource, or has one in it
    methods: dict[str, Any] = field(default_factory=dict)  # those that are called implicitly
    template: "Type | None" = None  # the same class or enum with `T` for its argument

    def __post_init__(self) -> None:
        if self.kind not in (Kind.FUNCTION, Kind.POINTER):
            self.is_holder |= self.is_resource or any(part.is_holder for part in self.parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Type) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.name

    @property
    def stem(self) -> str:
        """The name of a class or an enum, without its type argument."""
        return self.name.partition("<")[0]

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
PARAMETER = Type(Kind.CLASS, "T")

ORDERED = {Kind.INTEGER, Kind.STRING, Kind.ARRAY, Kind.TUPLE}
KEYS = ORDERED | {Kind.BOOL, Kind.FIXED, Kind.OPTIONAL, Kind.CLASS, Kind.ENUM, Kind.INTERFACE}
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


def generator_of(item: Type) -> Type:
    return Type(Kind.GENERATOR, f"Generator<{item}>", [item])


def function_of(parameters: list[Type], result: Type) -> Type:
    return Type(Kind.FUNCTION, f"{tuple_of(*parameters)} -> {result}", [*parameters, result])


def abstracted(type_: Type, argument: Type) -> str:
    """How a generic function writes a type, if its `T` stands for `argument`."""
    if type_ == argument:
        return PARAMETER.name
    if type_.template and type_.name == f"{type_.stem}<{argument}>":
        return type_.template.name
    if type_.kind in (Kind.ARRAY, Kind.OPTIONAL, Kind.POINTER) and type_.last == argument:
        return PARAMETER.name + type_.name.removeprefix(suffixed(type_.kind, argument, "").name)
    return type_.name


def widens(narrow: Type, wide: Type) -> bool:
    """Whether an operand of one number type converts by itself beside one of the other."""
    if wide.kind is Kind.REAL:
        return narrow.kind is Kind.INTEGER or narrow.size <= wide.size
    return narrow.kind is Kind.INTEGER and wide.low <= narrow.low and narrow.high <= wide.high
