"""The few types that one program is about. With few, its variables often meet."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from differential import kinds
from differential.calls import Builtin
from differential.dialect import Dialect
from differential.kinds import BOOL, INT, KEYS, PARAMETER, STRING, Kind, Type
from differential.library import builtins_for
from differential.overloads import Overloads

Route = tuple[int, ...]  # from a value to one of its parts: the position in `parts` at each step

LONGEST_ROUTE = 3
OPAQUE = {Kind.ENUM, Kind.FUNCTION, Kind.SET, Kind.GENERATOR, Kind.INTERFACE}

# Each program has about half of these.
FEATURES = ["failures", "generators", "resources", "interfaces", "generics"]
FEATURES += ["overloads", "subscripts", "aliases", "unicode"]


class Universe:
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        self.dice = dice
        self.features = [feature for feature in FEATURES if dice.random() < 0.5]
        self.integers = dialect.integers()
        self.numbers = self.integers + dialect.reals()
        self.overloads = Overloads(dice)
        self.aliases: list[str] = []  # their declarations
        self.declared: list[Type] = []
        self.interfaces: list[Type] = []
        self.shapes: list[Callable[[Type], Type]] = []  # each gives a generic type's instances
        self.types = [INT, STRING]
        self.is_numeric = dice.random() < 0.15
        if self.is_numeric:
            self.types = [INT, BOOL, *dice.sample(self.numbers, 4)]
            self.types.append(kinds.fixed_of(dice.choice(self.types), 3))
        else:
            self.types += dice.choices([STRING, BOOL, dice.choice(self.numbers)], [4, 1, 1])
            for _ in range(dice.choice([1, 1, 2, 2, 3, 4])):
                self.types.append(self.compound())
            if dice.random() < 0.3:
                group = dice.choice([STRING, kinds.array_of(dice.choice([INT, STRING]))])
                self.types.append(kinds.map_of(dice.choice([INT, STRING]), group))
        if "overloads" in self.features and not self.is_numeric:
            self.overload()
        if "aliases" in self.features:
            for at in dice.sample(range(len(self.types)), 2):
                self.types[at] = self.aliased(self.types[at])
        seen: set[Type] = set()
        self.all = [inner for type_ in [*self.types, BOOL] for inner in type_.within(seen)]
        payloads = [
            case for type_ in self.declared if type_.kind is Kind.ENUM for case in type_.parts
        ]
        self.all = [
            type_
            for type_ in self.all
            if type_.kind is not Kind.POINTER and not any(type_ is case for case in payloads)
        ]
        self.holders: list[Type] = []  # Only the layer for resources uses these.
        if "resources" in self.features:
            self.holders.append(self.new_holder(True))
            for _ in range(dice.randint(1, 3)):
                self.holders.append(self.holder())
        self.known_routes: dict[str, dict[Type, list[Route]]] = {}
        self.builtins: dict[Type, list[Builtin]] = defaultdict(list)
        self.changers: dict[Type, list[Builtin]] = defaultdict(list)  # by their first parameter
        for type_ in self.all:
            for builtin in builtins_for(type_, self.pick()):
                self.builtins[builtin.result].append(builtin)
                if builtin.parameters[0].kind is Kind.POINTER and builtin.name != "swap":
                    self.changers[builtin.parameters[0]].append(builtin)

    def overload(self) -> None:
        """One of the types that get operators is also kept in a collection."""
        held = self.new_class() if not self.declared else self.dice.choice(self.declared)
        for type_ in self.declared:
            self.overloads.give_some(type_)
        collections = [kinds.array_of(held)]
        if held.is_made_of(KEYS):
            collections += [kinds.set_of(held), kinds.map_of(held, self.pick())]
        self.types.append(self.dice.choice(collections))

    def aliased(self, type_: Type) -> Type:
        """A copy, so that the type goes by both of its names."""
        name = f"A{len(self.aliases)}"
        if type_.kind in (Kind.ARRAY, Kind.OPTIONAL, Kind.MAP) and self.dice.random() < 0.6:
            self.aliases.append(f"type {name}<T> = {kinds.abstracted(type_, type_.last)}")
            return replace(type_, alias=f"{name}<{type_.last}>")
        self.aliases.append(f"type {name} = {type_}")
        return replace(type_, alias=name)

    def pick(self) -> Type:
        """Favours the later types, which are the larger."""
        return self.types[max(self.dice.choices(range(len(self.types)), k=2))]

    def pick_any(self) -> Type:
        return self.pick() if self.dice.random() < 0.6 else self.dice.choice(self.all)

    def of_kind(self, *wanted: Kind) -> Type | None:
        found = [type_ for type_ in self.all if type_.kind in wanted]
        return self.dice.choice(found) if found else None

    def key(self) -> Type:
        return self.dice.choice([STRING, INT, *(t for t in self.types if t.is_made_of(KEYS))])

    def compound(self) -> Type:
        inner = self.pick()
        if "generators" in self.features and self.dice.random() < 0.25:
            return kinds.generator_of(INT if inner.kind is Kind.OPTIONAL else inner)
        if "interfaces" in self.features and not self.interfaces and self.dice.random() < 0.6:
            return self.new_interface()
        if "generics" in self.features and self.dice.random() < 0.4:
            if not self.shapes or self.dice.random() < 0.3:
                self.shapes.append(self.new_shape())
            return self.instance(self.dice.choice(self.shapes), inner)
        match self.dice.randrange(17):
            case 0:
                return kinds.fixed_of(
                    inner, self.dice.choice([2, 2, 3, 9 if inner.is_number else 3])
                )
            case 1:
                return kinds.tuple_of(inner, self.pick())
            case 2 | 3:
                return kinds.map_of(self.key(), inner)
            case 4:
                return kinds.set_of(self.key())
            case 5 if inner.kind is not Kind.OPTIONAL:
                return kinds.optional_of(inner)
            case 6:
                taken = self.pick()
                parameters = self.dice.choice(
                    [[], [taken], [taken], [kinds.pointer_to(taken), inner]]
                )
                return kinds.function_of(parameters, inner)
            case 13:
                self.declared.append(Type(Kind.CLASS, f"Empty{len(self.declared)}"))
                return self.declared[-1]
            case 12:
                return kinds.tuple_of(*[inner] * 3, self.pick(), self.pick())
            case 7 | 8 | 9:
                return self.new_class()
            case 10 | 11:
                return self.new_enum()
        return kinds.array_of(inner)

    def holding(self, itself: Type) -> Type:
        held = [kinds.optional_of(itself), kinds.array_of(itself), kinds.map_of(INT, itself)]
        return self.dice.choices(held, [4, 2, 1])[0]

    def new_class(self) -> Type:
        stem, labels = ("Ç", "nξyž") if "unicode" in self.features else ("C", "nxyz")
        made = Type(Kind.CLASS, f"{stem}{len(self.declared)}", [INT, self.pick()])
        made.default = self.dice.choice([None, 2])
        for _ in range(self.dice.randint(0, 2)):
            made.parts.append(self.holding(made) if self.dice.random() < 0.6 else self.pick())
        made.labels = list(labels[: len(made.parts)])
        self.declared.append(made)
        return made

    def new_enum(self) -> Type:
        made = Type(Kind.ENUM, f"E{len(self.declared)}")
        made.parts = [kinds.tuple_of(*[self.pick()][: self.dice.randint(0, 1)])]
        for _ in range(self.dice.randint(1, 2)):
            choices = [self.pick(), self.pick(), made, made, self.holding(made)]
            made.parts.append(kinds.tuple_of(*self.dice.sample(choices, self.dice.randint(1, 2))))
        made.labels = [f"{made}{letter}" for letter in "abc"[: len(made.parts)]]
        self.declared.append(made)
        return made

    def new_interface(self) -> Type:
        """Its members may hold it in turn."""
        made = Type(Kind.INTERFACE, f"I{len(self.declared)}")
        if "generics" in self.features and self.dice.random() < 0.6:
            made.argument, made.template = self.pick(), Type(Kind.INTERFACE, f"{made}<T>")
            made.name += f"<{made.argument.name}>"
        self.declared.append(made)
        self.interfaces.append(made)
        self.types.append(made)
        members = [self.new_class() for _ in range(self.dice.randint(1, 2))]
        if "generics" in self.features:
            members.append(self.instance(self.new_shape(), self.pick()))
        made.parts = [member for member in members if member.kind is Kind.CLASS]
        return self.types.pop()

    def instance(self, shape: Callable[[Type], Type], argument: Type) -> Type:
        made = shape(argument)
        if made in self.declared:
            return self.declared[self.declared.index(made)]
        made.template = shape(PARAMETER)
        self.declared.append(made)
        return made

    def new_shape(self) -> Callable[[Type], Type]:
        stem = f"G{len(self.declared)}"
        is_class, other = self.dice.random() < 0.6, self.pick()
        holding = self.dice.choice([kinds.optional_of, kinds.array_of])
        is_paired = self.dice.random() < 0.5
        count = self.dice.randint(2, 4)

        def shape(argument: Type) -> Type:
            made = Type(Kind.CLASS if is_class else Kind.ENUM, f"{stem}<{argument.name}>")
            wrapped = kinds.tuple_of(argument, other) if is_paired else kinds.array_of(argument)
            if is_class:
                made.parts = [INT, argument, holding(made), wrapped][:count]
                made.labels = list("nxyz"[:count])
            else:
                cases = [[], [made, argument, made], [wrapped], [holding(made)]][:count]
                made.parts = [kinds.tuple_of(*case) for case in cases]
                made.labels = [stem + letter for letter in "abcd"[:count]]
            return made

        return shape

    def holder(self) -> Type:
        inner, other = self.dice.choices(self.holders, k=2)
        match self.dice.randrange(10):
            case 0 if inner.kind is not Kind.OPTIONAL:
                return kinds.optional_of(inner)
            case 1:
                return kinds.tuple_of(inner, self.dice.choice([other, self.pick()]))
            case 2:
                return kinds.map_of(INT, inner)
            case 3:
                return kinds.fixed_of(inner, 2)
            case 4 | 5:
                return self.new_holder(self.dice.random() < 0.5, inner, other)
            case 7 if "interfaces" in self.features:
                members = [type_ for type_ in self.holders if type_.kind in (Kind.CLASS, Kind.ENUM)]
                self.declared.append(Type(Kind.INTERFACE, f"I{len(self.declared)}", members))
                return self.declared[-1]
            case 6:
                name, cases = f"E{len(self.declared)}", [[], [inner], [other, self.pick(), inner]]
                payloads = [kinds.tuple_of(*case) for case in cases]
                self.declared.append(Type(Kind.ENUM, name, payloads, [name + c for c in "abc"]))
                return self.declared[-1]
        return kinds.array_of(inner)

    def new_holder(self, is_resource: bool, *held: Type) -> Type:
        parts = [INT, self.pick(), *held]
        name, labels = f"R{len(self.declared)}", list("nxyz"[: len(parts)])
        self.declared.append(Type(Kind.CLASS, name, parts, labels, is_resource=is_resource))
        return self.declared[-1]

    def routes(self, whole: Type) -> dict[Type, list[Route]]:
        """The ways to each type of part."""
        found = self.known_routes.get(whole.name)
        if found is None:
            found = self.known_routes[whole.name] = {}
            for reached, route in routes_from(whole, ()):
                found.setdefault(reached, []).append(route)
        return found


def routes_from(type_: Type, route: Route) -> Iterator[tuple[Type, Route]]:
    yield type_, route
    if len(route) < LONGEST_ROUTE and type_.kind not in OPAQUE:
        for position in range(type_.kind is Kind.MAP, len(type_.parts)):
            yield from routes_from(type_.parts[position], (*route, position))
