"""The few types that one program is about. With few, its variables often meet."""

import random
from collections import defaultdict
from collections.abc import Iterator

from differential import kinds
from differential.calls import Builtin
from differential.kinds import BOOL, INT, KEYS, NUMBERS, STRING, Kind, Type
from differential.library import builtins_for

Route = tuple[int, ...]  # from a value to one of its parts: the position in `parts` at each step

LONGEST_ROUTE = 3


class Universe:
    def __init__(self, dice: random.Random) -> None:
        self.dice = dice
        self.declared: list[Type] = []
        self.types = [INT, STRING]
        self.is_numeric = dice.random() < 0.15
        if self.is_numeric:
            self.types = [INT, BOOL, *dice.sample(NUMBERS, 4)]
            self.types.append(kinds.fixed_of(dice.choice(self.types), 3))
        else:
            self.types += dice.choices([STRING, BOOL, dice.choice(NUMBERS)], [4, 1, 1])
            for _ in range(dice.choice([1, 1, 2, 2, 3, 4])):
                self.types.append(self.compound())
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
        self.known_routes: dict[Type, dict[Type, list[Route]]] = {}
        self.builtins: dict[Type, list[Builtin]] = defaultdict(list)
        self.changers: dict[Type, list[Builtin]] = defaultdict(list)  # by their first parameter
        for type_ in self.all:
            for builtin in builtins_for(type_, self.pick()):
                self.builtins[builtin.result].append(builtin)
                if builtin.parameters[0].kind is Kind.POINTER and builtin.name != "swap":
                    self.changers[builtin.parameters[0]].append(builtin)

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
        match self.dice.randrange(17):
            case 0:
                return kinds.fixed_of(
                    inner, self.dice.choice([2, 2, 3, 9 if inner in NUMBERS else 3])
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
        made = Type(Kind.CLASS, f"C{len(self.declared)}", [INT, self.pick()])
        for _ in range(self.dice.randint(0, 2)):
            made.parts.append(self.holding(made) if self.dice.random() < 0.6 else self.pick())
        made.labels = list("nxyz"[: len(made.parts)])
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

    def routes(self, whole: Type) -> dict[Type, list[Route]]:
        """The ways to each type of part."""
        if whole not in self.known_routes:
            found = self.known_routes[whole] = {}
            for reached, route in routes_from(whole, ()):
                found.setdefault(reached, []).append(route)
        return self.known_routes[whole]


def routes_from(type_: Type, route: Route) -> Iterator[tuple[Type, Route]]:
    yield type_, route
    if len(route) < LONGEST_ROUTE and type_.kind not in (Kind.ENUM, Kind.FUNCTION, Kind.SET):
        for position in range(type_.kind is Kind.MAP, len(type_.parts)):
            yield from routes_from(type_.parts[position], (*route, position))
