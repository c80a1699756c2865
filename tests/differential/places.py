"""Nodes that name storage, and those that store."""

from differential.kinds import BYTE, STRING, UNIT, Kind, Type, array_of, pointer_to
from differential.operations import apply_operator
from differential.tree import (
    ASSIGNMENT,
    LOOSEST,
    POSTFIX,
    PREFIX,
    Fault,
    Frame,
    Location,
    Node,
    Variable,
    listed,
)
from differential.values import Value, zero


class Place(Node):
    """Its indexes and keys are evaluated first, and only then is the container looked at."""

    gives_ownership = False

    def run(self, frame: Frame) -> Value:
        return self.locate(frame).read(self)


class Name(Place):
    def __init__(self, variable: Variable) -> None:
        super().__init__(variable.type)
        self.variable = variable

    def text(self, hidden: bool) -> str:
        return self.variable.name

    def locate(self, frame: Frame) -> Location:
        return Location(frame.cell(self.variable))


class Target(Place):
    """What a pointer points at. A `self` that is changed is a pointer written as a value."""

    precedence = PREFIX

    def __init__(self, pointer: Node) -> None:
        super().__init__(pointer.type.last, pointer)

    def text(self, hidden: bool) -> str:
        pointer = self.parts[0].operand(hidden)
        return pointer if pointer == "self" else f"*{pointer}"

    def locate(self, frame: Frame) -> Location:
        location: Location = self.parts[0].run(frame)
        return location


def looked_through(whole: Node, hidden: bool) -> str:
    return (whole.parts[0] if isinstance(whole, Target) else whole).operand(hidden)


class Field(Place):
    """A part of a class or a tuple, or the value of an optional."""

    def __init__(self, whole: Node, position: int) -> None:
        super().__init__(whole.type.parts[position], whole)
        self.position = position

    def text(self, hidden: bool) -> str:
        whole = self.parts[0]
        labels = ["value"] if whole.type.kind is Kind.OPTIONAL else whole.type.labels
        label = labels[self.position] if labels else self.position
        return f"{looked_through(whole, hidden)}.{label}"

    def locate(self, frame: Frame) -> Location:
        return self.parts[0].locate(frame).part(self.position)


class Index(Place):
    def __init__(self, whole: Node, key: Node) -> None:
        super().__init__(BYTE if whole.type == STRING else whole.type.last, whole, key)

    def text(self, hidden: bool) -> str:
        return f"{looked_through(self.parts[0], hidden)}[{self.parts[1].text(hidden)}]"

    def locate(self, frame: Frame) -> Location:
        return self.parts[0].locate(frame).part(self.parts[1].run(frame))

    def run(self, frame: Frame) -> Value:
        value = super().run(frame)
        return ord(value) if self.parts[0].type == STRING else value


class Slice(Node):
    """Its parts after the first are the bounds that `form` has, such as `{}..{}` or `...{}`."""

    def __init__(self, form: str, whole: Node, *bounds: Node) -> None:
        type_ = STRING if whole.type == STRING else array_of(whole.type.last)
        super().__init__(type_, whole, *bounds)
        self.form = form

    def text(self, hidden: bool) -> str:
        whole, *bounds = (part.operand(hidden) for part in self.parts)
        return f"{whole}[{self.form.format(*bounds)}]"

    def run(self, frame: Frame) -> Value:
        location = self.parts[0].locate(frame)
        bounds = [part.run(frame) for part in self.parts[1:]]
        whole = location.read(self)
        start = bounds[0] if self.form.startswith("{}") else 0
        end = bounds[-1] + ("..." in self.form) if self.form.endswith("{}") else len(whole)
        if not 0 <= start <= end <= len(whole):
            raise Fault(self)
        return whole[start:end]


class Address(Node):
    precedence = PREFIX

    def __init__(self, place: Node) -> None:
        super().__init__(pointer_to(place.type), place)

    def text(self, hidden: bool) -> str:
        return "&" + self.parts[0].operand(hidden)

    def run(self, frame: Frame) -> Value:
        location = self.parts[0].locate(frame)
        location.read(self)
        return location

    def as_operand(self, frame: Frame) -> Value:
        return self.parts[0].locate(frame)


class Assign(Node):
    precedence = ASSIGNMENT

    def __init__(self, place: Node, value: Node, symbol: str = "") -> None:
        super().__init__(place.type, place, value)
        self.symbol = symbol

    def text(self, hidden: bool) -> str:
        return f"{self.parts[0].text(hidden)} {self.symbol}= {self.parts[1].text(hidden)}"

    def combine(self, frame: Frame, old: Value, operand: Value) -> Value:
        return apply_operator(self, self.type, self.symbol, old, operand)

    def run(self, frame: Frame) -> Value:
        location = self.parts[0].locate(frame)
        if self.symbol:
            value = self.combine(frame, location.read(self), self.parts[1].run(frame))
            location.read(self)  # A key must still be there.
        else:
            value = self.parts[1].run(frame)
        location.write(self, value)
        return value


class AssignEach(Node):
    """`(a, b) = pair`."""

    precedence = ASSIGNMENT

    def __init__(self, places: list[Node], value: Node) -> None:
        super().__init__(UNIT, *places, value)

    def text(self, hidden: bool) -> str:
        return f"({listed(self.parts[:-1], hidden)}) = {self.parts[-1].text(hidden)}"

    def run(self, frame: Frame) -> Value:
        locations = [place.locate(frame) for place in self.parts[:-1]]
        for location, value in zip(locations, self.parts[-1].run(frame), strict=True):
            location.write(self, value)
        return ()


class Step(Node):
    """`++` or `--`."""

    def __init__(self, place: Node, symbol: str, is_postfix: bool) -> None:
        super().__init__(place.type, place)
        self.symbol = symbol
        self.precedence = POSTFIX if is_postfix else PREFIX

    def text(self, hidden: bool) -> str:
        place, symbol = self.parts[0].operand(hidden), self.symbol * 2
        return place + symbol if self.precedence == POSTFIX else symbol + place

    def run(self, frame: Frame) -> Value:
        location = self.parts[0].locate(frame)
        old = location.read(self)
        new = apply_operator(self, self.type, self.symbol, old, 1)
        location.write(self, new)
        return old if self.precedence == POSTFIX else new


class Declare(Node):
    """One variable, or one for each part of a tuple. With no value, it starts at zero."""

    precedence = LOOSEST

    def __init__(self, variables: list[Variable], is_typed: bool, *value: Node) -> None:
        super().__init__(UNIT, *value)
        self.declares = tuple(variables)
        self.is_typed = is_typed

    def text(self, hidden: bool) -> str:
        names = ", ".join(variable.name for variable in self.declares)
        types: list[Type] = [variable.type for variable in self.declares]
        written = ": " + ", ".join(map(str, types)) if self.is_typed else ""
        value = f" = {self.parts[0].text(hidden)}" if self.parts else ""
        return f"{'var' if self.declares[0].is_mutable else 'const'} {names}{written}{value}"

    def run(self, frame: Frame) -> Value:
        value = self.parts[0].run(frame) if self.parts else zero(self.declares[0].type)
        frame.declare_each(self.declares, value)
        if self.parts and self.parts[0].gives_ownership:
            frame.own(self.declares[0].type, frame.cell(self.declares[0]))
        return ()


def chain_of(place: Node) -> list[Node]:
    """The place, and then each that it is a part of."""
    return (
        [place, *chain_of(place.parts[0])] if isinstance(place, Place) and place.parts else [place]
    )


def enters_container(place: Node) -> bool:
    kinds = (Kind.ARRAY, Kind.MAP, Kind.OPTIONAL)
    return any(whole.type.kind in kinds for whole in chain_of(place)[1:])
