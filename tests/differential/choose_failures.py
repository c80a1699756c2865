"""The generator's layer for failures: raising one halfway, and looking at what is left."""

import random
from collections.abc import Callable

from differential.calls import Print
from differential.choose_forms import FormChooser
from differential.control import Block, If
from differential.dialect import Dialect
from differential.failures import Clause, Fail, RiskySort, Try
from differential.kinds import BOOL, INT, ORDERED, STRING, UNIT, Kind, Type
from differential.operations import Binary, Literal
from differential.places import Assign, Index, Name, chain_of
from differential.tree import Node


class FailureChooser(FormChooser):
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        super().__init__(dice, dialect)
        self.raised: list[Type] = []  # the types that this program fails with
        if "failures" in self.universe.features:
            self.raised = list(dict.fromkeys(self.universe.pick_any() for _ in range(3)))
            self.rules |= self.skewed({self.risky: 4, self.attempt: 3})
            self.statements |= self.skewed(
                {self.attempt_statement: 4, self.interrupted: 4, self.risky_sort: 1}
            )
            self.statements[self.hazard] = 1.5

    def fail(self, type_: Type, size: int) -> Node:
        return Fail(type_, self.expression(self.dice.choice(self.raised), min(size, 1)))

    def jump(self, type_: Type, size: int) -> Node | None:
        if self.raised and self.chance(0.3):
            return self.fail(type_, size - 1)
        return super().jump(type_, size)

    def toss(self) -> Node:
        """A condition that is as likely to hold as not."""
        if self.chance(0.3):
            return self.expression(BOOL, 1)
        return Binary("==", Name(self.cursor()), Literal(INT, self.dice.randrange(2)))

    def hazard(self, size: int) -> Node:
        return If(UNIT, self.toss(), Block(UNIT, self.fail(UNIT, size - 1)))

    def risk(self) -> Node:
        return self.hazard(0) if self.raised and self.chance(0.7) else super().risk()

    def risky(self, type_: Type, size: int) -> Node:
        if self.chance(0.5):
            return Block(type_, self.hazard(size - 1), self.expression(type_, size - 1))
        branches = [self.fail(type_, size - 1), self.expression(type_, size - 1)]
        self.dice.shuffle(branches)
        return If(type_, self.toss(), *(Block(type_, branch) for branch in branches))

    def catching(self, body: Node, handler: Callable[[], Node], takes_all: bool) -> Node:
        types: list[Type | None] = [type_ for type_ in self.raised if self.chance(0.4)]
        types.sort(key=lambda type_: bool(type_ and type_.kind is Kind.INTERFACE))
        clauses: list[tuple[Clause, Node]] = []
        for type_ in types + [None] * (takes_all or not types):
            with self.nested():
                is_named = type_ or self.chance(0.7)
                variable = self.declare([type_ or STRING])[0] if is_named else None
                seen = [Print(Name(variable))] if variable and self.chance(0.7) else []
                clauses.append((Clause(type_, variable), Block(body.type, *seen, handler())))
        return Try(body, clauses)

    def attempt(self, type_: Type, size: int) -> Node:
        body = self.risky(type_, size) if self.chance(0.4) else self.block(type_, size - 1)
        return self.catching(body, lambda: self.expression(type_, size - 2), self.chance(0.6))

    def attempt_statement(self, size: int) -> Node | None:
        if size <= 0:
            return None
        body = Block(UNIT, self.block(UNIT, size - 1), self.hazard(0))
        return self.catching(body, lambda: self.block(UNIT, size - 2, count=1), self.chance(0.6))

    def shielded(self, statement: Node) -> Node:
        """Most failures that come out of the statement are caught."""
        if not self.raised or statement.declares or self.chance(0.1):
            return statement
        return self.catching(Block(UNIT, statement), lambda: Block(UNIT), True)

    def interrupted(self, size: int) -> Node | None:
        """A failure comes while a place is moved from or stored into. It is then read."""
        place = self.subject(0.7) if size > 0 else None
        if place is None or place.type.kind is Kind.POINTER:
            return None
        with self.nested():
            if self.can_change(place) and self.chance(0.5):
                self.recent = [node.variable for node in place.walk() if isinstance(node, Name)]
                value = self.construct(place.type, 2, True) if self.chance(0.5) else place.copy()
                parts: list[Node] = [Assign(place, Block(place.type, self.hazard(0), value))]
                parts += self.store(place.copy())
            else:
                parts = [*self.dice.choice([self.move, self.borrow])(place), self.hazard(0)]
        return Block(UNIT, self.shielded(Block(UNIT, *parts)), *self.sighting(place, 0.9))

    def risky_sort(self, size: int) -> Node | None:
        array = self.universe.of_kind(Kind.ARRAY)
        if array is None or not array.is_made_of(ORDERED):
            return None
        place = self.place(array, -1, to_change=True)
        if place is None or not all(isinstance(n.parts[1], Name | Literal) for n in indexes(place)):
            return None
        return RiskySort(place, Index(place.copy(), self.position(-1)))


def indexes(place: Node) -> list[Node]:
    return [node for node in chain_of(place) if isinstance(node, Index)]
