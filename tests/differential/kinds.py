"""Tangor's types, as the generator knows them."""

import enum
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

INT_BITS = ContextVar("INT_BITS", default=64)  # of the program that is being made or evaluated

Kind = enum.IntEnum(
    "Kind",
    "INTEGER REAL BOOL STRING ARRAY FIXED TUPLE MAP SET OPTIONAL FUNCTION POINTER CLASS ENUM"
    " INTERFACE GENERATOR",
)


@dataclass(eq=False, repr=False)
class Type:
    """Two types are the same if they have the same name.

    `parts` are the element, the key and value, the fields, or the parameters and then the result.
    An enum has a tuple for each case.
    """

    kind: Kind
    name: str
    parts: list["Type"] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)  # of fields or cases
    size: int = 0  # a fixed array's length, or the bits of any number but `int`
    is_signed: bool = False
    is_resource: bool = False
    is_holder: bool = False  # it is a resource, or has one in it
    methods: dict[str, Any] = field(default_factory=dict)  # those that are called implicitly
    template: "Type | None" = None  # the same type with `T` for its argument
    argument: "Type | None" = None  # of a generic interface
    alias: str = ""  # is written in place of the name
    members: list[str] = field(default_factory=list)  # more text for a class's body
    default: int | None = None  # of a class's first field
    # These stand for the program's own `==`, `<=>` and `$`.
    make: Callable[[Any], Any] = tuple
    compare: Callable[[Any, Any], int] | None = None
    describe: Callable[[Any], str] | None = None

    def __post_init__(self) -> None:
        if self.kind not in (Kind.FUNCTION, Kind.POINTER):
            self.is_holder |= self.is_resource or any(part.is_holder for part in self.parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Type) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.alias or self.name

    @property
    def stem(self) -> str:
        """The name of a class or an enum, without its type argument."""
        return self.name.partition("<")[0]

    @property
    def last(self) -> "Type":
        """The element, a map's value, or a function's result."""
        return self.parts[-1]

    @property
    def is_number(self) -> bool:
        return self.kind in (Kind.INTEGER, Kind.REAL)

    @property
    def is_ordered(self) -> bool:
        if self.kind in (Kind.ARRAY, Kind.TUPLE):
            return all(part.is_ordered for part in self.parts)
        return self.kind in ORDERED or bool(self.compare)

    @property
    def bits(self) -> int:
        return self.size or INT_BITS.get()

    @property
    def low(self) -> int:
        return -(1 << self.bits - 1) if self.is_signed else 0

    @property
    def high(self) -> int:
        return self.low + (1 << self.bits) - 1

    def within(self, seen: set["Type"]) -> Iterator["Type"]:
        """This type and every type inside it, once each."""
        if self not in seen:
            seen.add(self)
            yield self
            for part in self.parts:
                yield from part.within(seen)

    def is_made_of(self, kinds: set[Kind]) -> bool:
        return all(inner.kind in kinds for inner in self.within(set()))


INT = Type(Kind.INTEGER, "int", is_signed=True)
BYTE = Type(Kind.INTEGER, "uint8", size=8)
SIZED_INTEGERS = [
    BYTE,
    *(Type(Kind.INTEGER, f"int{bits}", size=bits, is_signed=True) for bits in (8, 16, 32, 64)),
    *(Type(Kind.INTEGER, f"uint{bits}", size=bits) for bits in (16, 32, 64)),
]
FLOAT = Type(Kind.REAL, "float", size=32)
DOUBLE = Type(Kind.REAL, "double", size=64)
BOOL = Type(Kind.BOOL, "bool")
STRING = Type(Kind.STRING, "string")
UNIT = Type(Kind.TUPLE, "()")
PARAMETER = Type(Kind.CLASS, "T")

ORDERED = {Kind.INTEGER, Kind.STRING, Kind.ARRAY, Kind.TUPLE}
KEYS = ORDERED | {Kind.BOOL, Kind.FIXED, Kind.OPTIONAL, Kind.CLASS, Kind.ENUM, Kind.INTERFACE}
COMPARABLE = KEYS | {Kind.REAL, Kind.MAP, Kind.SET}


def suffixed(kind: Kind, inner: Type, suffix: str, size: int = 0) -> Type:
    name = f"({inner.name})" if inner.kind is Kind.FUNCTION else inner.name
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
    return Type(Kind.TUPLE, f"({', '.join(part.name for part in parts)})", list(parts))


def map_of(key: Type, value: Type) -> Type:
    return Type(Kind.MAP, f"Map<{key.name}, {value.name}>", [key, value])


def set_of(key: Type) -> Type:
    return Type(Kind.SET, f"Set<{key.name}>", [key])


def generator_of(item: Type) -> Type:
    return Type(Kind.GENERATOR, f"Generator<{item.name}>", [item])


def function_of(parameters: list[Type], result: Type) -> Type:
    return Type(Kind.FUNCTION, f"{tuple_of(*parameters)} -> {result.name}", [*parameters, result])


def abstracted(type_: Type, argument: Type) -> str:
    """How a generic function writes a type, if its `T` stands for `argument`."""
    if type_ == argument:
        return PARAMETER.name
    if type_.template and type_.name == f"{type_.stem}<{argument.name}>":
        return type_.template.name
    if type_.kind in (Kind.ARRAY, Kind.OPTIONAL, Kind.POINTER) and type_.last == argument:
        return PARAMETER.name + type_.name.removeprefix(suffixed(type_.kind, argument, "").name)
    if type_.kind is Kind.MAP and type_.last == argument:
        return map_of(type_.parts[0], PARAMETER).name
    return str(type_)


def widens(narrow: Type, wide: Type) -> bool:
    """Whether an operand of one number type converts by itself beside one of the other."""
    if wide.kind is Kind.REAL:
        return narrow.kind is Kind.INTEGER or narrow.size <= wide.size
    return narrow.kind is Kind.INTEGER and wide.low <= narrow.low and narrow.high <= wide.high
