"""More steps for an episode: a resource changes hands in a pattern, a failure or a closure."""

import random

from differential.calls import Print
from differential.choose_patterns import PatternChooser
from differential.choose_resources import Holder, ResourceChooser
from differential.control import Block, For, Guarded, If, Match
from differential.dialect import Dialect
from differential.failures import Clause, Fail, Try
from differential.kinds import STRING, UNIT, Kind, Type, optional_of
from differential.optionals import Coalesce
from differential.places import Declare, Name, chain_of
from differential.resources import Enclose, MoveBound, Owning, Recite
from differential.tree import Node, Variable


class HandoverChooser(ResourceChooser):
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        super().__init__(dice, dialect)
        self.steps |= self.skewed(
            {self.use_up: 3, self.throw: 2, self.enclose: 1, self.name_part: 2, self.or_else: 1}
        )

    def taking(self, whole: Variable, bound: list[Variable], size: int) -> Node:
        """A body that starts by moving what was bound."""
        with self.holding(self.holders):
            held = [variable for variable in bound if variable.type.is_holder]
            moves = [self.declared(MoveBound(Name(v), Name(whole)), False) for v in held]
            return Block(UNIT, *moves, self.steps_to(UNIT, size))

    def use_up(self, size: int) -> Node | None:
        """A `for`, `if var` or `match` moves the parts out of a variable that then ends."""
        kinds = (Kind.ARRAY, Kind.FIXED, Kind.OPTIONAL, Kind.ENUM, Kind.TUPLE, Kind.INTERFACE)
        types = [type_ for type_ in self.universe.holders if type_.kind in kinds]
        if size <= 0 or not types:
            return None
        whole = self.unnamed(self.dice.choice(types))
        start = Declare([whole], True, self.owned(whole.type, size - 1, True))
        if whole.type.kind not in kinds[:3]:
            patterns = PatternChooser(self).covering(whole.type)
            arms = []
            for at, pattern in enumerate(patterns[:1] + patterns):
                test = [] if at else [self.toss()]
                # A named rest only borrows, and keeps the other elements where they are. So does
                # an array inside another pattern.
                borrows = "..part" in pattern.text or "[" in pattern.text[1:]
                bound = [] if borrows else list(pattern.variables())
                body = self.taking(whole, bound, size - 1)
                arms.append((pattern, Guarded(test[0], body) if test else body))
            return Block(UNIT, start, Match(UNIT, Name(whole), arms))
        bound = [self.unnamed(whole.type.last, False)]
        node = (If if whole.type.kind is Kind.OPTIONAL else For)(UNIT, Name(whole))
        node.declares = tuple(bound)
        with self.turning(node) if isinstance(node, For) else self.nested():
            node.parts.append(self.taking(whole, bound, size - 1))
        return Block(UNIT, start, node)

    def throw(self, size: int) -> Node | None:
        """The failure is itself a resource, or holds one."""
        types = [type_ for type_ in self.universe.holders if type_.kind is not Kind.INTERFACE]
        if size <= 0 or not self.raised:
            return None
        type_ = self.dice.choice(types)
        with self.holding(self.holders):
            body = [self.step(size - 1), self.step(0)]
            body += [If(UNIT, self.toss(), Block(UNIT, Fail(UNIT, self.owned(type_, size - 1))))]
        caught = self.unnamed(self.dice.choice([type_, type_, STRING]), False)
        if caught.type == STRING:
            clause = Clause(None, self.dice.choice([None, caught]))
            return Try(Block(UNIT, *body), [(clause, self.steps_to(UNIT, 0))])
        with self.holding([*self.holders, Holder(Name(caught), False, self.level)]):
            handler = Owning([caught], Block(UNIT, Print(Name(caught)), self.steps_to(UNIT, 0)))
        return Try(Block(UNIT, *body), [(Clause(type_, caught), handler)])

    def enclose(self, size: int) -> Node:
        held = self.owned(self.dice.choice(self.universe.holders), size - 1)
        closure = self.unnamed(Type(Kind.FUNCTION, self.fresh_name("Closure"), [held.type]))
        closure.type.is_holder = True
        start = Declare([closure], False, Enclose(closure.type, held))
        return Block(UNIT, start, self.steps_to(UNIT, 0), Print(Recite(STRING, Name(closure))))

    def name_part(self, size: int) -> Node | None:
        """A variable borrows an element."""
        place = self.held(False)
        if (
            place is None
            or size <= 0
            or not any(whole.type.kind in (Kind.ARRAY, Kind.MAP) for whole in chain_of(place)[1:])
        ):
            return None
        loan = self.unnamed(place.type, False)
        with self.without(place):
            rest = self.lending([loan], size - 1)
        return Block(UNIT, Declare([loan], False, place), rest, Print(Name(loan)))

    def or_else(self, size: int) -> Node | None:
        type_ = self.dice.choice(self.universe.holders)
        if type_.kind is Kind.OPTIONAL:
            return None
        optional = self.built(optional_of(type_), size - 1)
        return self.declared(Coalesce(type_, optional, self.built(type_, size - 1)), False)
