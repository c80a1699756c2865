"""The generator's fourth layer: statements aimed at what borrowing and moving assume.

Each takes a place, and disturbs it at the moment when a translator would like it to stay put.
"""

import random
from collections.abc import Callable

from differential.calls import Call, Entrust, Form, FunctionName, LibraryCall, Print
from differential.choose_control import ControlChooser
from differential.choose_places import CURSORS
from differential.choose_values import SYMBOLS
from differential.control import Block, For, If, Range
from differential.dialect import Dialect
from differential.getters import EntryOrEmpty, Getter
from differential.kinds import BOOL, INT, UNIT, Kind, Type, optional_of, pointer_to, tuple_of
from differential.operations import Binary, Literal, Make
from differential.places import (
    Address,
    Assign,
    Declare,
    Field,
    Index,
    Name,
    Place,
    Slice,
    Target,
    chain_of,
    enters_container,
)
from differential.tree import Node

SLICED = (Kind.STRING, Kind.ARRAY)


class TrapChooser(ControlChooser):
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        super().__init__(dice, dialect)
        self.statements[self.trap] = self.dice.choice([3, 10, 20])

    def trap(self, size: int) -> Node | None:
        if size <= 0:
            return None
        traps = [self.store, self.operands, self.borrow, self.borrow, self.move, self.move]
        traps += [self.point, self.hand_over, self.walk, self.round_trip]
        traps += [self.trim, self.trim, self.regroup, self.regroup, self.exchange]
        with self.nested():
            before = [self.variable()] if self.chance(0.4) else []
            self.recent = self.recent[:1] if before else self.recent
            place = self.subject(0.9 if before else 0.5)
            if place is None:
                return None
            parts = self.dice.choice(traps)(place)
            return Block(UNIT, *before, *parts, *self.sighting(place, 0.4 if before else 0.8))

    def subject(self, recency: float) -> Node | None:
        variable = self.recent_variable() if self.chance(recency) else None
        variable = variable or self.dice.choice(list(self.scope.names.values()))
        if variable.type == INT:
            return None
        routes = self.universe.routes(variable.type)[self.part_type(variable)]
        return self.follow(self.mention(variable), self.dice.choice(routes), -1)

    def can_change(self, place: Node) -> bool:
        root = chain_of(place)[-1]
        return isinstance(root, Name) and self.is_assignable(root.variable)

    def sighting(self, place: Node, probability: float) -> list[Node]:
        return [Print(chain_of(place)[-1].copy())] if self.chance(probability) else []

    def sometimes(self, statement: Node) -> Node:
        if self.chance(0.75):
            return statement
        test = Binary("==", Name(self.cursor()), Literal(INT, self.dice.randrange(2)))
        return If(UNIT, test, Block(UNIT, statement))

    def twice(self, statements: list[Node]) -> Node:
        loop = For(UNIT, Range(Literal(INT, 0), Literal(INT, 2), False), Block(UNIT, *statements))
        loop.declares = (self.unnamed(INT),)
        return loop

    def disturbance(self, place: Node) -> Node:
        """Changes the place, something that holds it, or something that it is found by."""
        names = [node.variable for node in place.walk() if isinstance(node, Name)]
        self.recent = names
        holders = [node for node in chain_of(place) if node.type.kind is not Kind.POINTER]
        if self.chance(0.5) and self.can_change(place):
            return self.change_of(self.dice.choice(holders).copy(), 0)
        if self.chance(0.3) and names[0].depth == 0 and self.meddlers:
            return self.meddler_call()
        return self.change(0) or Print(place.copy())

    def disturbing(self, place: Node, value: Node) -> Node:
        return Block(value.type, self.disturbance(place), value)

    def guard(self, subject: Node) -> Node:
        """The arms after it must see the subject as it was."""
        test = super().guard(subject)
        is_simple = all(isinstance(node, Place | Literal) for node in subject.walk())
        if not is_simple or not isinstance(chain_of(subject)[-1], Name) or self.chance(0.4):
            return test
        return self.disturbing(subject, test)

    def store(self, place: Node) -> list[Node]:
        """The place changes between being found and being stored into."""
        if not self.can_change(place):
            return self.operands(place)
        value = self.disturbing(place, self.expression(place.type, 0))
        if place.type.kind is Kind.ARRAY and place.type in self.universe.all and self.chance(0.4):
            push = self.universe.changers[pointer_to(place.type)][0]
            element = self.disturbing(place, self.expression(place.type.last, 0))
            return [LibraryCall(Form.METHOD, push, Address(place), element)]
        symbol = SYMBOLS[place.type.kind][0] if place.type.kind in SYMBOLS else ""
        if symbol == "+" and self.chance(0.4):
            value = Binary(
                "+", self.expression(place.type, 0), self.dice.choice([value, place.copy()])
            )
        return [Assign(place, value, symbol if self.chance(0.7) else "")]

    def operands(self, place: Node) -> list[Node]:
        """The place changes after it was read, or checked, and is then read again."""
        if self.chance(0.5):
            return [Print(place), self.disturbance(place), Print(place.copy())]
        parts = [place, self.disturbing(place, place.copy())]
        return [Print(Make(tuple_of(place.type, place.type), *parts))]

    def sliced(self, value: Node) -> Node:
        """A slice that cannot fail, or else one that may."""
        if self.chance(0.25):
            return Slice(self.dice.choice(["{}..", "..{}"]), value, Name(self.cursor()))
        if self.chance(0.4):
            name = self.dice.choice(["halves", "parted", "twice_parted"])
            parts = Getter(name, tuple_of(value.type, value.type), value)
            return Field(parts, self.dice.randrange(2))
        return Getter(self.dice.choice(["rest", "rest", "inner", "last_of"]), value.type, value)

    def lent(self, place: Node) -> Node:
        """The place, a slice of it or another value, by way of a function."""
        type_ = place.type
        if type_.kind in SLICED and self.chance(0.4):
            return self.sliced(place)
        if self.can_change(place) and not enters_container(place) and self.chance(0.2):
            return Getter("through", type_, Address(place))
        other = self.disturbing(place, place.copy()) if self.chance(0.3) else place.copy()
        if self.chance(0.4):
            return Getter("either", type_, place, other, self.expression(BOOL, 0))
        if self.chance(0.3):
            return Field(Getter("both", tuple_of(type_, type_), place, other), 0)
        return Getter("same", type_, place)

    def wrapped(self, value: Node) -> Node:
        if value.type.kind is not Kind.POINTER and self.chance(0.35):
            return self.lent(value)
        if self.chance(0.7):
            return value
        if value.type.kind is Kind.OPTIONAL or self.chance(0.5):
            return Make(tuple_of(value.type, value.type), value, value.copy())
        return Make(optional_of(value.type), value)

    def naming(self, value: Node) -> tuple[Node, Name]:
        variable = self.unnamed(value.type)
        self.scope.names[variable.name] = variable
        return Declare([variable], True, value), self.mention(variable)

    def borrow(self, place: Node) -> list[Node]:
        """A variable names the place, perhaps through a chain of others, and is read later."""
        declaration, name = self.naming(self.wrapped(place))
        made, last = [declaration], name
        if self.chance(0.4):
            routes = self.universe.routes(name.type)[self.part_type(name.variable)]
            part = self.follow(name.copy(), self.dice.choice(routes), -1)
            declaration, last = self.naming(self.wrapped(part))
            made.append(declaration)
        rest = [self.sometimes(self.disturbance(place)), Print(last)]
        for variable in (name, last):
            if self.chance(0.3):
                value = self.expression(variable.type, 0, True)
                rest.insert(self.dice.randrange(3), self.sometimes(Assign(variable.copy(), value)))
        return made + ([self.twice(rest)] if self.chance(0.3) else rest)

    def move(self, place: Node) -> list[Node]:
        """The value is kept elsewhere, and its place may then be filled again."""
        with self.nested():
            declaration, name = self.naming(place)
            made = [declaration, self.change_of(name, 0), Print(name.copy())]
            between = [
                self.disturbance(place),
                self.flip(),
                self.risk(),
                self.block(UNIT, 0, count=1),
            ]
            made += self.dice.sample(between, self.dice.randrange(2))
            if self.can_change(place) and self.chance(0.6):
                value = name.copy() if self.chance(0.5) else self.construct(place.type, -1, True)
                made.append(self.sometimes(Assign(place.copy(), value)))
        return [self.twice(made) if self.chance(0.25) else self.sometimes(Block(UNIT, *made))]

    def round_trip(self, place: Node) -> list[Node]:
        """The value goes back to its place, unless the function that has it fails."""
        if not self.can_change(place) or place.type.kind is Kind.POINTER:
            return self.move(place)
        if self.chance(0.3):
            return [Assign(place, self.lent(place.copy()))]
        return [Assign(place, Entrust(place.copy(), self.expression(BOOL, 0)))]

    def place_for(self, suits: Callable[[Type], bool]) -> Node | None:
        """An assignable place of a type that suits."""
        ways = [
            (variable, route)
            for variable in filter(self.is_assignable, self.scope.names.values())
            for type_, routes in self.universe.routes(variable.type).items()
            for route in routes[:1]
            if suits(type_)
        ]
        if not ways:
            return None
        variable, route = self.dice.choice(ways)
        return self.follow(self.mention(variable), route, -1)

    def put_back(self, place: Node, value: Node) -> list[Node]:
        """The value is stored in the place, perhaps by way of a variable that is changed."""
        if self.chance(0.5):
            return [Assign(place.copy(), value)]
        declaration, name = self.naming(value)
        between = [self.disturbance(place), self.flip(), self.risk(), self.change_of(name, 0)]
        made = [declaration, *self.dice.sample(between, self.dice.randrange(3))]
        made.append(self.sometimes(Assign(place.copy(), name.copy())))
        return [Block(UNIT, *made, *[Print(name.copy())] * self.chance(0.2))]

    def extended(self, place: Node, value: Node) -> Node:
        more = self.dice.choice([self.expression(value.type, 0), self.sliced(place.copy())])
        return Binary("+", value, self.disturbing(place, more) if self.chance(0.2) else more)

    def trim(self, place: Node) -> list[Node]:
        """A string or an array keeps a slice of itself, and grows again."""
        part = self.place_for(lambda type_: type_.kind in SLICED)
        if part is None:
            return self.borrow(place)
        with self.nested():
            value = self.sliced(part.copy())
            made = self.put_back(part, self.extended(part, value) if self.chance(0.3) else value)
        if self.chance(0.5):
            made.append(Assign(part.copy(), self.expression(part.type, 0), "+"))
        return [Assign(part, part.copy(), "+"), self.twice(made), Print(part.copy())]

    def regroup(self, place: Node) -> list[Node]:
        """A map's value is replaced by one that is made from it."""
        table = self.place_for(lambda type_: type_.kind is Kind.MAP and type_.last.kind in SLICED)
        if table is None:
            return self.move(place)
        key = self.expression(table.type.parts[0], 0)
        entry = Index(table, key)
        with self.nested():
            old = EntryOrEmpty(table.copy(), key.copy()) if self.chance(0.7) else entry.copy()
            made = self.put_back(entry, self.extended(entry, old))
        return [self.twice(made), Print(table.copy())]

    def exchange(self, place: Node) -> list[Node]:
        """Two elements, which may be one, change places by way of a variable."""
        array = self.place_for(lambda type_: type_.kind is Kind.ARRAY)
        if array is None:
            return self.move(place)
        a, b = (Index(array.copy(), Name(self.cursor())) for _ in range(2))
        with self.nested():
            declaration, name = self.naming(a)
            made = [declaration, Assign(a.copy(), b), self.sometimes(Assign(b.copy(), name))]
            if self.chance(0.3):
                made.insert(self.dice.randint(1, 2), self.disturbance(a))
        return [self.twice([*made, self.flip()]), Print(array)]

    def flip(self) -> Node:
        cursors = filter(self.is_assignable, (self.scope.names[name] for name in CURSORS))
        return Block(UNIT, *(Assign(Name(cursor), Literal(INT, 1), "^") for cursor in cursors))

    def risk(self) -> Node:
        check = next(
            builtin for builtin in self.universe.builtins[UNIT] if builtin.name == "assert"
        )
        return LibraryCall(Form.PLAIN, check, self.expression(BOOL, 1))

    def point(self, place: Node) -> list[Node]:
        """Only a pointer still uses the place."""
        is_barred = self.scope.item or enters_container(place) or isinstance(place, Target)
        if is_barred or not self.can_change(place):
            return self.move(place)
        declaration, pointer = self.naming(Address(place))
        through = place.copy() if self.chance(0.7) else Target(pointer)
        other = self.dice.choice([self.move, self.move, self.borrow, self.store])(through)
        return [declaration, *other, Print(pointer.copy())]

    def hand_over(self, place: Node) -> list[Node]:
        """A function gets the same storage through several of its parameters."""
        root = chain_of(place)[-1]
        routes = self.universe.routes(root.type)
        fitting = [
            function
            for function in self.scope.functions
            if any(parameter.type in routes for parameter in function.parameters)
        ]
        assert isinstance(root, Name)
        self.recent = [root.variable] * 4
        call = self.call_of(self.dice.choice(fitting), 0) if fitting else None
        if not isinstance(call, Call):
            return self.move(place)
        for at, argument in enumerate(call.parts):
            is_free = not isinstance(argument, FunctionName | Literal) and argument.type != INT
            if is_free and argument.type in routes and argument.type.kind is not Kind.POINTER:
                call.parts[at] = self.follow(
                    root.copy(), self.dice.choice(routes[argument.type]), -1
                )
        return [self.keeping(call)]

    def walk(self, place: Node) -> list[Node]:
        """A `for`, `if var` or `match` binds a part of the place, which then changes."""
        self.recent = []
        is_sequence = place.type.kind in (Kind.ARRAY, Kind.FIXED)
        if place.type.kind in (Kind.ENUM, Kind.INTERFACE) or (is_sequence and self.chance(0.4)):
            return [self.match_on(place, UNIT, lambda: self.bound_body(place))]
        is_optional = place.type.kind is Kind.OPTIONAL
        if not is_optional and place.type.kind not in (Kind.ARRAY, Kind.FIXED, Kind.MAP, Kind.SET):
            return self.borrow(place)
        node = (If if is_optional else For)(UNIT, place)
        with self.nested() if is_optional else self.looping(node) as scope:
            node.declares = tuple(self.unnamed(type_, is_optional) for type_ in place.type.parts)
            scope.names |= {variable.name: variable for variable in node.declares}
            node.parts.append(self.bound_body(place))
        return [node]

    def bound_body(self, place: Node) -> Node:
        bound = [v for v in self.scope.names.values() if v.depth == self.scope.depth]
        with self.nested():
            made = [self.sometimes(self.disturbance(place))] if self.chance(0.7) else []
            if bound:
                self.recent = list(bound)
                made += self.dice.choice([self.move, self.borrow, self.hand_over])(Name(bound[-1]))
        return Block(UNIT, *made, *self.printing(bound, 0.5))
