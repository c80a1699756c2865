"""The generator's layer for the short forms: `??`, `?.`, tested optionals, `in`, and more."""

import random

from differential.calls import Print
from differential.choose_loops import LoopChooser
from differential.control import Block
from differential.dialect import Dialect
from differential.kinds import BOOL, COMPARABLE, STRING, UNIT, Kind, Type
from differential.operations import Annotated, Formatted, Make, Membership
from differential.optionals import Coalesce, MaybeField, MaybeStore, Narrowed, chained
from differential.places import Assign, Declare, Index, Name, Target, chain_of, enters_container
from differential.tree import Node


class FormChooser(LoopChooser):
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        super().__init__(dice, dialect)
        self.rules |= self.skewed(
            {self.coalesce: 3, self.maybe_field: 3, self.narrowed: 2, self.membership: 2}
        )
        self.rules[self.formatted] = 0.7
        self.statements |= self.skewed({self.maybe_store: 1.5, self.narrowing: 1, self.learning: 1})

    def coalesce(self, type_: Type, size: int) -> Node | None:
        optional = chained(type_)
        if optional not in self.universe.all and self.chance(0.85):
            return None
        value = self.expression(optional, size - 1)
        if type_ == optional:
            fallback = Annotated(self.expression(type_, size - 1, True))
            return Annotated(Coalesce(type_, value, fallback))  # even if the fallback leaves
        jump = self.jump(type_, size - 1) if self.chance(0.2) else None
        return Coalesce(type_, value, jump or self.expression(type_, size - 1))

    def optional_classes(self) -> list[Type]:
        optionals = (type_ for type_ in self.universe.all if type_.kind is Kind.OPTIONAL)
        return [type_ for type_ in optionals if type_.last.kind is Kind.CLASS and type_.last.parts]

    def maybe_field(self, type_: Type, size: int) -> Node | None:
        found = [
            (whole, position)
            for whole in self.optional_classes()
            for position, part in enumerate(whole.last.parts)
            if type_ in (part, chained(part))
        ]
        if not found:
            return None
        whole, position = self.dice.choice(found)
        field = MaybeField(self.expression(whole, size - 1), position)
        if field.type == type_:
            return field
        return Coalesce(type_, field, self.expression(type_, size - 1))

    def maybe_store(self, size: int) -> Node | None:
        wholes = self.optional_classes()
        place = self.place(self.dice.choice(wholes), size, to_change=True) if wholes else None
        if place is None:
            return None
        store = MaybeStore(place, self.dice.randrange(len(place.type.last.parts)))
        store.type = UNIT
        store.parts.append(self.expression(place.type.last.parts[store.position], size - 1, True))
        return store

    def narrowed(self, type_: Type, size: int) -> Node | None:
        optional = self.universe.of_kind(Kind.OPTIONAL)
        place = self.place(optional, -1) if optional else None
        if (
            place is None
            or enters_container(place)
            or any(isinstance(node, Index | Target) for node in chain_of(place))
        ):
            return None
        otherwise = self.block(type_, size - 2)
        with self.nested():
            opened = self.unnamed(place.type.last)
            self.scope.names[opened.name] = opened
            self.mention(opened)
            then = Block(type_, self.disturbance(place), self.block(type_, size - 1))
        node = Narrowed(place, then, otherwise)
        node.declares = (opened,)
        return node

    def narrowing(self, size: int) -> Node | None:
        return self.narrowed(UNIT, size) if size > 0 else None

    def membership(self, type_: Type, size: int) -> Node | None:
        whole = self.universe.of_kind(Kind.ARRAY, Kind.MAP, Kind.SET) if type_ == BOOL else None
        if whole is None or not whole.parts[0].is_made_of(COMPARABLE):
            return None
        return Membership(BOOL, *self.several([whole.parts[0], whole], size, False))

    def formatted(self, type_: Type, size: int) -> Node | None:
        if type_ != STRING:
            return None
        value = self.expression(self.topic(), size - 1)
        forms = ["*<9", "_^12", ">7", "·>5"] + ["+", "08", ",", "+012x", "b"] * (
            value.type.kind is Kind.INTEGER
        )
        return Formatted(value, self.dice.choice(forms))

    def learning(self, size: int) -> Node | None:
        """A variable starts as `[]`, `[:]` or `null`, and a later use tells its type."""
        type_ = self.universe.of_kind(Kind.ARRAY, Kind.MAP, Kind.OPTIONAL)
        if type_ is None or size <= 0:
            return None
        variable = self.unnamed(type_)
        early = [Print(Name(variable))] if self.chance(0.5) else []
        store = Assign(Name(variable), self.expression(type_, size - 1))
        start = Declare([variable], False, Make(type_))
        return Block(UNIT, start, *early, self.sometimes(store), Print(Annotated(Name(variable))))
