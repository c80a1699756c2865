"""The generator's layer for the program's own indexing, and for tables that keep changing."""

import random

from differential.calls import Definition, FunctionName, Print
from differential.choose_generators import GeneratorChooser
from differential.choose_loops import library
from differential.choose_places import CURSORS
from differential.control import Block, For, If, Range
from differential.dialect import Dialect
from differential.kinds import (
    BOOL,
    INT,
    KEYS,
    STRING,
    UNIT,
    Kind,
    Type,
    array_of,
    map_of,
    pointer_to,
    set_of,
)
from differential.operations import (
    COMPARISONS,
    Binary,
    Convert,
    Interpolation,
    Literal,
    Make,
    Membership,
    New,
)
from differential.places import Address, Assign, Declare, Index, Name, Target, enters_container
from differential.subscripts import Element, PutBack, Subscript
from differential.tree import Node


class CollectionChooser(GeneratorChooser):
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        super().__init__(dice, dialect)
        self.indexers: tuple[Definition, Definition] | None = None  # `[]` and `[]=`
        self.rules[self.subscript] = 8
        self.statements[self.subscript_store] = 14
        self.statements[self.ranking] = 2
        self.statements[self.churn] = self.dice.choice([0, 0, 1.5])

    def define_indexers(self, owner: Type) -> list[Node]:
        """They do anything, and may then read or store a part of their receiver."""
        routes = self.universe.routes(owner)
        element, key = self.dice.choice(list(routes)), self.dice.choice([INT, STRING, self.topic()])
        read = self.define("[]", self.parameters([owner, key]), element, 1)
        store = self.define("[]=", self.parameters([pointer_to(owner), key, element]), UNIT, 1)
        route = min(routes[element], key=len)
        if self.chance(0.6):
            with self.inside(read):
                read.parts = [self.follow(Name(read.parameters[0]), route, -1)]
        if self.chance(0.8):
            with self.inside(store):
                whole, _, value = map(Name, store.parameters)
                last = Assign(self.follow(Target(whole), route, -1), value)
            store.parts = [Block(UNIT, *store.parts * self.chance(0.5), last)]
        self.indexers = read, store
        return [read, store]

    def subscript(self, type_: Type, size: int) -> Node | None:
        if not self.indexers or self.indexers[0].type.last != type_:
            return None
        read = FunctionName(self.indexers[0])
        return Subscript(read, *self.several(read.type.parts[:2], size, False))

    def subscript_store(self, size: int) -> Node | None:
        if not self.indexers:
            return None
        read, store = map(FunctionName, self.indexers)
        owner, key_type, type_ = read.type.parts
        whole = self.place(owner, size, to_change=True)
        if whole is None or (enters_container(whole) and self.chance(0.7)):
            return None
        key = self.expression(key_type, size - 1)
        if self.chance(0.3):
            return Subscript(store, Address(whole), key, self.expression(type_, size - 1))
        element = Element(whole, key, read, store)
        routes = self.dice.choice(list(self.universe.routes(type_).values()))
        change = self.change_of(self.follow(element, self.dice.choice(routes), size - 1), size)
        is_plain = isinstance(change, Assign) and not change.symbol and change.parts[0] is element
        return None if is_plain else PutBack(UNIT, change)

    def ranking(self, size: int) -> Node | None:
        """Values with their own `<=>` are compared, directly and by the library."""
        types = [type_ for type_ in self.universe.declared if type_.compare]
        if size <= 0 or not types:
            return None
        array = array_of(self.dice.choice(types))
        if self.chance(0.5):
            symbol = self.dice.choice(COMPARISONS[2:])
            return Print(self.operation(self.dice.choice([array, array.last]), symbol, size))
        items = Make(array, *self.several([array.last] * self.dice.randint(2, 5), 0, False))
        return Print(library("sorted", array, INT, items))

    def key_from(self, type_: Type, number: Node) -> Node:
        if type_ == STRING:
            padding = [self.literal(STRING)] * self.chance(0.5)
            return Interpolation(*padding, number)
        if type_.kind is Kind.INTEGER:
            return Binary("<<", Convert(type_, number), Literal(INT, self.dice.choice([0, 0, 8])))
        if type_.kind is Kind.CLASS and type_.parts:
            rest = [self.construct(part, -2, True) for part in type_.parts[1:]]
            return New(type_, list(range(len(type_.parts))), number, *rest)
        if type_.kind is Kind.ARRAY:
            return Make(type_, self.key_from(type_.last, number))
        return self.expression(type_, 0)

    def churn(self, size: int) -> Node | None:
        """Keys come and go often enough for a table to grow, shrink and reuse its places."""
        if size <= 0:
            return None
        keys = [STRING, INT, *(type_ for type_ in self.universe.all if type_.is_made_of(KEYS))]
        key_type = self.dice.choice(keys)
        type_ = (
            set_of(key_type) if self.chance(0.4) else map_of(key_type, self.dice.choice(keys[:2]))
        )
        table, turn = self.unnamed(type_), self.unnamed(INT, is_mutable=False)
        modulus = Literal(INT, self.dice.choice([3, 7, 11, 19, 37]))
        with self.nested() as scope:
            scope.names = {name: scope.names[name] for name in CURSORS}
            scope.result, scope.loops = None, ()
            number = self.unnamed(INT, is_mutable=False)
            key = self.key_from(key_type, Name(number))

        def numbered(step: Node) -> Node:
            product = Binary("*", Name(turn), Literal(INT, self.dice.randint(1, 9)))
            return Block(UNIT, Declare([number], False, Binary("%", product, modulus.copy())), step)

        if type_.kind is Kind.SET:
            add = library("add", type_, INT, Address(Name(table)), key.copy())
        else:
            add = Assign(Index(Name(table), key.copy()), self.key_from(type_.last, Name(turn)))
        remove = library("remove", type_, INT, Address(Name(table)), key.copy())
        is_due = Binary(
            "==", Binary("%", Name(turn), Literal(INT, self.dice.randint(2, 5))), Literal(INT, 1)
        )
        look = Print(Membership(BOOL, key.copy(), Name(table)))
        body = Block(UNIT, numbered(add), If(UNIT, is_due, numbered(remove), numbered(look)))
        loop = For(
            UNIT, Range(Literal(INT, 0), Literal(INT, self.dice.randint(4, 40)), False), body
        )
        loop.declares = (turn,)
        return Block(UNIT, Declare([table], True), loop, Print(Name(table)))
