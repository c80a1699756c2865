"""The generator's first layer: scopes, constants and places."""

import contextlib
import random
from collections.abc import Iterator
from dataclasses import dataclass, field

from differential import arithmetic, text
from differential.calls import Call, Definition, Form, FunctionName, Lambda
from differential.control import Block, Control, If
from differential.dialect import Dialect
from differential.kinds import BOOL, INT, STRING, Kind, Type
from differential.operations import Binary, Hide, Interpolation, Literal
from differential.places import Address, Field, Index, Name, Target, enters_container
from differential.tree import Node, Variable
from differential.universe import Route, Universe

# Some of these mean something in C, or in the library.
NAMES = [*"abcdeghknstx", "result", "errno", "more", "t1", "tg_x", "state", "cx", "index"]
CURSORS = ["i", "j"]
STRINGS = ["", "0", "1", "ab", "a b", " x", "longer than the smallest block of memory"]
FOREIGN_NAMES = ["größe", "π", "名"]
# None has a byte with which heap.c spoils memory.
ODD_STRINGS = [
    *map(text.encoded, ["é", "naïve", "ß\u00a0", "5 €", "日本語", "a😀", "한\u0085", "é€😀 " * 8]),
    *["\xc3", "\xa9", "a\xe2\x82", "\xff\xed\xa0\x80"],
    *['"\\', "\t\n", "a\0b\x7f", "??/%d", "${x}*/"],
]
REALS = [0.0, 1.0, 0.5, 0.1, 2.5, 3.0, 127.5, 255.9, 65536.0, 1e-5, 1e16, 1e30, 1e-30, 3e38]
REALS += [2.0**power for power in (24, 31, 32, 53, 63, 64)]


@dataclass
class Scope:
    names: dict[str, Variable] = field(default_factory=dict)
    functions: list[Definition] = field(default_factory=list)
    generators: list[Definition] = field(default_factory=list)
    depth: int = 0
    result: Type | None = None  # of the function around it
    result_is_written: bool = False
    item: Type | None = None  # what any statement may yield
    pauses: bool = False  # so no pointer may be kept
    loops: tuple[str, ...] = ()  # the labels of those that a jump may leave
    captured: int = 0  # locals of this depth or less belong to an outer function


class PlaceChooser:
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        self.dice = dice
        self.universe = Universe(dice, dialect)
        self.scope = Scope()
        self.names = self.dice.sample(NAMES, self.dice.randint(6, 12))
        self.strings = STRINGS
        if "unicode" in self.universe.features:
            self.names += FOREIGN_NAMES
            self.strings = STRINGS[:4] + dice.sample(ODD_STRINGS, 5)
        self.recent: list[Variable] = []
        self.meddlers: list[Definition] = []  # each changes a global, and gives 0 or 1
        self.count = 0

    def expression(self, type_: Type, size: int, is_wanted: bool = False) -> Node:
        """`is_wanted` tells that the context supplies the type, as `null` and `[]` need."""
        raise NotImplementedError

    def chance(self, probability: float) -> bool:
        return self.dice.random() < probability

    def fresh_name(self, stem: str) -> str:
        self.count += 1
        return f"{stem}{self.count}"

    @contextlib.contextmanager
    def nested(self) -> Iterator[Scope]:
        outer = self.scope
        self.scope = Scope(**vars(outer))
        self.scope.names, self.scope.functions = dict(outer.names), list(outer.functions)
        self.scope.depth += 1
        yield self.scope
        self.scope = outer

    @contextlib.contextmanager
    def looping(self, loop: Control) -> Iterator[Scope]:
        with self.nested() as scope:
            loop.label = self.fresh_name("loop")
            scope.loops += (loop.label,)
            yield scope

    @contextlib.contextmanager
    def inside(self, function: Lambda) -> Iterator[Scope]:
        with self.nested() as scope:
            scope.captured = scope.depth - 1
            scope.names = {n: v for n, v in scope.names.items() if v.type.kind is not Kind.POINTER}
            scope.names |= {parameter.name: parameter for parameter in function.parameters}
            scope.result, scope.item, scope.loops = function.type.last, None, ()
            scope.result_is_written, scope.pauses = function.has_typed_result, function.is_generator
            self.recent = [*function.parameters, *self.recent[:2]]
            yield scope

    def mention(self, variable: Variable) -> Name:
        self.recent = [variable, *self.recent[:3]]
        return Name(variable)

    def recent_variable(self, to_change: bool = False) -> Variable | None:
        found = [
            variable
            for variable in self.recent
            if self.scope.names.get(variable.name) is variable
            and (not to_change or self.is_assignable(variable))
        ]
        return self.dice.choice(found) if found else None

    def part_type(self, variable: Variable) -> Type:
        types = self.universe.routes(variable.type)
        return self.dice.choice([type_ for type_ in types if type_.kind is not Kind.POINTER])

    def topic(self) -> Type:
        """A type for the next thing to do, which is often that of something just used."""
        variable = self.recent_variable() if self.chance(0.6) else None
        return self.part_type(variable) if variable else self.universe.pick_any()

    def declare(self, types: list[Type], is_mutable: bool = False) -> list[Variable]:
        names = self.dice.sample(self.names, len(types))
        if not self.scope.depth and self.chance(0.8):
            names = [self.fresh_name("top") for _ in names]
        for name, type_ in zip(names, types, strict=True):
            self.scope.names[name] = Variable(name, type_, is_mutable, self.scope.depth)
            self.mention(self.scope.names[name])
        return [self.scope.names[name] for name in names]

    def unnamed(self, type_: Type, is_mutable: bool = True) -> Variable:
        """A local that hides no other."""
        return Variable(self.fresh_name("v"), type_, is_mutable, max(1, self.scope.depth))

    def literal(self, type_: Type) -> Literal:
        if type_ in (BOOL, STRING):
            return Literal(
                type_, self.chance(0.5) if type_ == BOOL else self.dice.choice(self.strings)
            )
        if type_.kind is Kind.REAL:
            real = self.dice.choice(REALS) * self.dice.choice([1, 1, -1])
            return Literal(type_, arithmetic.to_real(type_, real))
        if self.chance(0.2 if self.universe.is_numeric else 0.8):
            return Literal(type_, self.dice.randrange(self.dice.choice([3, 100])))
        power = 1 << self.dice.randrange(type_.bits)
        edge = self.dice.choice([type_.low, type_.high, 0, type_.bits, power, -power])
        near = self.dice.choice([0, 0, 0, 1, -1, self.dice.getrandbits(64)])
        return Literal(type_, arithmetic.wrap(type_, edge + near))

    def unfolded(self, node: Node) -> Node:
        """The translator refuses a constant that is certain to fail."""
        return node if isinstance(node, Name) and node.variable.is_mutable else Hide(node)

    def cursor(self) -> Variable:
        """A variable that is only ever 0 or 1, and so is nearly always a good index."""
        return self.dice.choice([self.scope.names[name] for name in CURSORS])

    def meddler_call(self) -> Node:
        return Call(Form.PLAIN, FunctionName(self.dice.choice(self.meddlers)))

    def key(self, type_: Type, size: int) -> Node:
        if type_ == INT:
            return self.position(size)
        if type_ == STRING and self.chance(0.7):
            return (
                Literal(STRING, self.dice.choice("01"))
                if self.chance(0.5)
                else Interpolation(self.position(size))
            )
        return self.expression(type_, size - 2, True)

    def position(self, size: int, type_: Type = INT) -> Node:
        if self.chance(0.35):
            return Literal(INT, self.dice.choice([0, 0, 1]))
        if self.meddlers and size >= 0 and self.chance(0.2):
            return self.meddler_call()
        if size < 0 or self.chance(0.7):
            return self.mention(self.cursor())
        value = self.expression(type_, size - 1)
        return self.unfolded(value) if self.chance(0.4) else Binary("&", value, Literal(type_, 1))

    def follow(self, whole: Node, route: Route, size: int) -> Node:
        for position in route:
            match whole.type.kind:
                case Kind.POINTER:
                    whole = Target(whole)
                case Kind.MAP:
                    whole = Index(whole, self.key(whole.type.parts[0], size))
                case Kind.ARRAY | Kind.FIXED:
                    width = INT if self.chance(0.8) else self.dice.choice(self.universe.integers)
                    whole = Index(whole, self.position(size, width))
                case _:
                    whole = Field(whole, position)
        return whole

    def is_assignable(self, variable: Variable) -> bool:
        is_own = not 0 < variable.depth <= self.scope.captured
        return variable.type.kind is Kind.POINTER or (variable.is_mutable and is_own)

    def place(self, type_: Type, size: int, to_change: bool = False) -> Node | None:
        """Favours the variables that were used last, so that one statement often has two names
        for the same storage."""
        found = [
            (variable, routes)
            for variable in self.scope.names.values()
            if (routes := self.universe.routes(variable.type).get(type_))
            and (not to_change or (self.is_assignable(variable) and variable.name not in CURSORS))
        ]
        if not found:
            return None
        weights = [1 + 4 * self.recent.count(variable) for variable, _ in found]
        variable, routes = self.dice.choices(found, weights)[0]
        self.mention(variable)
        route = self.dice.choice(routes)
        return self.follow(Name(variable), route, size)

    def pointer(self, target: Type, size: int, may_enter: bool) -> Node | None:
        """`may_enter` allows one into an array, map or optional."""
        if size > 0 and self.chance(0.1) and not self.scope.item:
            test = self.expression(BOOL, size - 1)
            first, second = (self.pointer(target, size - 1, False) for _ in range(2))
            if first and second:
                return If(first.type, test, Block(first.type, first), Block(first.type, second))
        place = self.place(target, size, to_change=True)
        if place is None or (enters_container(place) and not may_enter):
            return None
        if isinstance(place, Target) and place.text(False) != "self":
            return place.parts[0]
        return Address(place)
