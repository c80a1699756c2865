"""Gives types their own `==`, `hash`, `<=>` and `$`.

How often the library calls these is not fixed, so they have no effects. Many allocate, and so can
fail in the middle of a look-up or a sort.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass

from differential import text
from differential.kinds import INT, KEYS, STRING, Kind, Type, tuple_of
from differential.values import Value, order, show, show_plainly


@dataclass
class Aspect:
    """All that an operator sees of a value. In `text`, that value is `@`."""

    type: Type
    text: str
    of: Callable[[Value], Value]

    def written(self, name: str) -> str:
        return self.text.replace("@", name)


def aspects(type_: Type) -> list[Aspect]:
    found = [
        Aspect(INT, '(len("${@}") & 3)', lambda value: len(show(type_, value)) & 3),
        Aspect(STRING, '"${@}".upper()', lambda value: text.upper(show(type_, value))),
    ]
    if type_.kind is not Kind.CLASS:
        return found
    field, label = type_.parts[1], type_.labels[1]
    return [
        *found,
        *[Aspect(INT, "(@.n & 3)", lambda value: value[0] & 3)] * 2,
        Aspect(field, f"@.{label}", lambda value: value[1]),
        Aspect(
            tuple_of(INT, STRING),
            f'(@.n & 1, "${{@.{label}}}")',
            lambda value: (value[0] & 1, show(field, value[1])),
        ),
    ]


class Overloads:
    def __init__(self, dice: random.Random) -> None:
        self.dice = dice
        self.definitions: list[str] = []
        self.reached: set[str] = set()  # the operators that an evaluation came to

    def give_some(self, type_: Type) -> None:
        givers = [self.give_text, self.give_order]
        givers += [self.give_equality] * (type_.kind is not Kind.INTERFACE)
        for give in givers:
            if type_.parts and self.dice.random() < 0.6:
                give(type_)

    def define(self, type_: Type, name: str, body: Callable[[str], str]) -> None:
        """A function of one parameter, which may be a method."""
        if type_.kind is Kind.CLASS and not type_.template and self.dice.random() < 0.5:
            type_.members.append(f"fun {name}(self) = {body('self')}")
        else:
            self.definitions.append(f"fun {name}(a: {type_}) = {body('a')}")

    def define_binary(self, type_: Type, name: str, aspect: Aspect, symbol: str) -> None:
        body = f"{aspect.written('a')} {symbol} {aspect.written('b')}"
        self.definitions.append(f"fun ({name})(a: {type_}, b: {type_}) = {body}")

    def give_equality(self, type_: Type) -> None:
        aspect = self.dice.choice([a for a in aspects(type_) if a.type.is_made_of(KEYS)])
        has_hash, reached = self.dice.random() < 0.7, self.reached

        class Equated(tuple[Value, ...]):
            def __eq__(self, other: object) -> bool:
                reached.add("==")
                return bool(aspect.of(self) == aspect.of(other))

            def __hash__(self) -> int:
                reached.add("hash" if has_hash else "== without hash")
                return hash(aspect.of(self))

        type_.make = Equated
        self.define_binary(type_, "==", aspect, "==")
        if has_hash:
            self.define(type_, "hash", aspect.written)

    def give_order(self, type_: Type) -> None:
        aspect = self.dice.choice([a for a in aspects(type_) if a.type.is_ordered])
        subtracts = aspect.text.endswith("& 3)") and self.dice.random() < 0.5

        def compare(a: Value, b: Value) -> int:
            self.reached.add("<=>")
            a, b = aspect.of(a), aspect.of(b)
            return int(a - b) if subtracts else order(aspect.type, a, b)

        type_.compare = compare
        self.define_binary(type_, "<=>", aspect, "-" if subtracts else "<=>")

    def give_text(self, type_: Type) -> None:
        is_brief = type_.kind is Kind.CLASS and self.dice.random() < 0.5
        inside = f"${{@.n}}|${{@.{type_.labels[1]}}}" if is_brief else "${@}"

        def describe(value: Value) -> str:
            self.reached.add("$")
            if is_brief:
                return f"<{value[0]}|{show(type_.parts[1], value[1])}>"
            return f"<{show_plainly(type_, value)}>"

        type_.describe = describe
        self.define(type_, "($)", lambda name: f'"<{inside.replace("@", name)}>"')
