"""The generator's fifth layer: statements aimed at proving, hoisting and fusing.

They put indexes and sums near their limits, behind tests that nearly make them safe.
"""

import random

from differential.calls import Form, Lambda, LibraryCall, Print
from differential.choose_traps import TrapChooser
from differential.control import Block, For, If, Range
from differential.dialect import Dialect
from differential.kinds import BYTE, INT, UNIT, Kind, Type, array_of
from differential.library import builtins_for
from differential.operations import Binary, Convert, Hide, Literal, Make, Unary
from differential.places import Assign, Index, Name
from differential.tree import Node

TESTS = ["<", "<", "<=", ">", ">=", ">=", "==", "!="]


def library(name: str, array: Type, other: Type, *arguments: Node) -> Node:
    builtin = next(builtin for builtin in builtins_for(array, other) if builtin.name == name)
    return LibraryCall(Form.METHOD, builtin, *arguments)


class LoopChooser(TrapChooser):
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        super().__init__(dice, dialect)
        self.arrays: list[Name] = []
        self.numbers: list[Name] = []
        self.statements[self.counting] = self.dice.choice([0, 0, 0, 3])
        self.statements[self.chain] = self.dice.choice([0, 0, 3])

    def length_of_array(self) -> Node:
        array = self.dice.choice(self.arrays)
        return library("len", array.type, INT, array.copy())

    def small(self, type_: Type = INT) -> Node:
        return Literal(type_, self.dice.randint(-2 * type_.is_signed, 5))

    def term(self, size: int) -> Node:
        """An `int` that is often within the arrays."""
        if size <= 0 or self.chance(0.4):
            if self.chance(0.25):
                return self.length_of_array()
            return self.dice.choice(self.numbers[-2:] + self.numbers[-1:]).copy()
        left, symbol = self.term(size - 1), self.dice.choice([*"++--*/%&", ">>"])
        if self.chance(0.1):
            return Convert(INT, Convert(self.dice.choice(self.universe.integers), left))
        if symbol != ">>" and self.chance(0.3):
            return Binary(symbol, left, self.term(0))
        return Binary(symbol, left, Literal(INT, self.dice.choice([1, 1, 2, 3])))

    def element(self) -> Node:
        return Index(self.dice.choice(self.arrays).copy(), self.term(self.dice.randrange(3)))

    def test(self) -> Node:
        right = self.term(1) if self.chance(0.6) else self.small()
        test = Binary(self.dice.choice(TESTS), self.term(1), right)
        if self.chance(0.3):
            return Binary(self.dice.choice(["&&", "&&", "||"]), test, self.test())
        return Unary("!", test) if self.chance(0.1) else test

    def near_the_edge(self) -> Node:
        """A sum that overflows, or only just does not."""
        type_ = self.dice.choice(self.universe.integers)
        edge = self.dice.choice(
            [type_.high - self.dice.randrange(5), type_.low + self.dice.randrange(5)]
        )
        symbol = self.dice.choice("+-*")
        total = Binary(symbol, Literal(type_, edge), Convert(type_, self.term(1)))
        return Print(
            Binary(self.dice.choice(TESTS), total, self.small(type_)) if self.chance(0.3) else total
        )

    def turn(self, size: int) -> Node:
        match self.dice.randrange(11 if size > 0 else 8):
            case 0 | 1 | 2:
                place = self.element()
                return Assign(
                    place, Convert(place.type, self.element()), self.dice.choice(["", "+"])
                )
            case 3:
                return Print(self.element())
            case 4:
                return Assign(
                    self.numbers[0].copy(), self.term(1), self.dice.choice(["", "+", "-"])
                )
            case 5:
                return self.disturbance(self.dice.choice(self.arrays))
            case 6:
                return self.near_the_edge()
            case 7:
                jump = self.jump(UNIT, 0) or self.turn(0)
                return If(UNIT, self.test(), Block(UNIT, jump))
            case 8:
                return If(UNIT, self.test(), self.turns(size - 1), self.turns(size - 1))
        return self.counted_loop(size - 1)

    def turns(self, size: int) -> Node:
        return Block(UNIT, *(self.turn(size) for _ in range(self.dice.randint(1, 3))))

    def counted_loop(self, size: int) -> Node:
        start = self.term(1) if self.chance(0.2) else Literal(INT, self.dice.choice([0, 0, 1]))
        limit = self.length_of_array() if self.chance(0.5) else self.term(1)
        loop = For(UNIT, Range(start, limit, self.chance(0.2)))
        with self.looping(loop):
            loop.declares = (self.unnamed(INT, is_mutable=False),)
            self.numbers = [*self.numbers, Name(loop.declares[0])]
            loop.parts.append(self.turns(size))
            self.numbers = self.numbers[:-1]
        return loop

    def offset(self, counter: Node) -> Node:
        """The counter, moved by what a loop may or may not change."""
        if self.chance(0.2):
            return counter.copy()
        shift = self.dice.choice([Literal(INT, 1), self.dice.choice(self.numbers).copy()])
        return Binary(self.dice.choice("++-"), counter.copy(), shift)

    def tap(self, outer: Node) -> Node:
        """Adds one element to another, and so prints nothing."""
        counters = [outer, outer, self.numbers[-1]]
        place, value = (
            Index(self.dice.choice(self.arrays).copy(), self.offset(self.dice.choice(counters)))
            for _ in range(2)
        )
        tap = Assign(place, Convert(place.type, value), "+")
        if self.chance(0.7):
            return tap
        test = Binary(self.dice.choice(TESTS), self.numbers[-1].copy(), self.small())
        other = self.dice.choice([self.jump(UNIT, 0), self.tap(outer)]) or self.turn(0)
        return If(UNIT, test, Block(UNIT, other), Block(UNIT, tap))

    def stencil(self, outer: Node | None, depth: int) -> Node:
        """Short loops inside a long one, whose checks can all be made before it."""
        low, high = self.small(), self.small()
        if outer is None:
            low = Literal(INT, self.dice.randrange(3))
            high = Binary("-", self.length_of_array(), Literal(INT, self.dice.randrange(4)))
        elif self.chance(0.4):
            low, high = self.offset(outer), self.offset(outer)
        elif self.chance(0.7):
            low, high = Literal(INT, self.dice.choice([-1, 0, 0])), Literal(INT, 1)
        loop = For(UNIT, Range(low, high, self.chance(0.5)))
        with self.looping(loop):
            loop.declares = (self.unnamed(INT, is_mutable=False),)
            self.numbers = [*self.numbers, Name(loop.declares[0])]
            outer = outer or self.numbers[-1]
            body = [self.tap(outer) for _ in range(self.dice.randint(depth == 0, 2))]
            if depth > 0:
                body.insert(self.dice.randint(0, len(body)), self.stencil(outer, depth - 1))
            loop.parts.append(Block(UNIT, *body, *[self.turn(0)] * self.chance(0.15)))
            self.numbers = self.numbers[:-1]
        return loop

    def counting(self, size: int) -> Node | None:
        if size <= 0 or self.arrays:
            return None
        with self.nested():
            declarations = []
            for element in self.dice.choices([INT, BYTE], k=2):
                items = (Literal(element, 10 + n) for n in range(self.dice.randint(3, 9)))
                value: Node = Make(array_of(element), *items)
                declaration, name = self.naming(Hide(value) if self.chance(0.6) else value)
                declarations.append(declaration)
                self.arrays.append(name)
            declaration, name = self.naming(
                Hide(self.small()) if self.chance(0.7) else self.small()
            )
            self.numbers = [name]
            work = [
                self.stencil(None, self.dice.randrange(3))
                if self.chance(0.5)
                else self.counted_loop(1),
                self.turn(1),
                *(Print(array.copy()) for array in self.arrays),
            ]
        self.arrays = []
        return Block(UNIT, *declarations, declaration, *work)

    def chain(self, size: int) -> Node | None:
        """`xs.map(f).filter(g).fold(x, h)`, whose stages may see each other's effects."""
        array = self.universe.of_kind(Kind.ARRAY)
        if size <= 0 or array is None:
            return None
        value = self.expression(array, 0)
        names = self.dice.choices(["map", "filter"], k=self.dice.randint(1, 2))
        for name in [*names, self.dice.choice(["map", "filter", "fold", "any", "all"])]:
            call = library(name, value.type, self.topic(), value)
            assert isinstance(call, LibraryCall)
            *starts, function = call.builtin.parameters[1:]
            stage = self.callback(function, self.dice.randrange(3))
            if type(stage) is Lambda and self.chance(0.5):
                stage.parts[0] = Block(function.last, Print(self.literal(INT)), stage.parts[0])
            call.parts += [*self.several(starts, 0, False), stage]
            value = call
        return Print(value)
