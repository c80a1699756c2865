"""Chooses the patterns of a `match`: every value fits one, and each fits something new."""

from differential.choose_places import PlaceChooser
from differential.control import Elements, Holding, Pattern
from differential.kinds import BOOL, INTEGERS, STRING, Kind, Type, array_of
from differential.tree import Variable


def tuple_pattern(inner: list[Pattern]) -> Pattern:
    return Pattern(f"({', '.join(pattern.text for pattern in inner)})", inner=tuple(inner))


def case_pattern(type_: Type, case: int, inner: list[Pattern]) -> Pattern:
    payload = tuple_pattern(inner)
    text = type_.labels[case] + (payload.text if inner else "")
    return Pattern(text, inner=(Pattern("", among=[case]), payload))


class PatternChooser:
    def __init__(self, chooser: PlaceChooser) -> None:
        self.chooser = chooser

    def binding(self, type_: Type) -> Pattern:
        if self.chooser.chance(0.2):
            return Pattern("_")
        variable = Variable(self.chooser.fresh_name("part"), type_)
        variable.depth = self.chooser.scope.depth + 1
        return Pattern(variable.name, variable=variable)

    def narrow(self, type_: Type) -> Pattern | None:
        """One that some values do not fit."""
        if type_ in INTEGERS:
            low, high = sorted(self.chooser.literal(type_).value for _ in range(2))
            if 0 < high - low < type_.high - type_.low:
                return Pattern(f"{low}...{high}", range(low, high + 1))
            return Pattern(str(low), [low])
        if type_ in (STRING, BOOL):
            literal = self.chooser.literal(type_)
            return Pattern(literal.text(False), [literal.value])
        if type_.kind is Kind.ENUM:
            case = self.chooser.dice.randrange(len(type_.parts))
            return case_pattern(type_, case, list(map(self.binding, type_.parts[case].parts)))
        if type_.kind is Kind.INTERFACE:
            member = self.chooser.dice.randrange(len(type_.parts))
            held = self.binding(type_.parts[member])
            return Holding(
                f"{held.text}: {type_.parts[member]}", inner=(Pattern("", [member]), held)
            )
        if type_.kind is Kind.ARRAY:
            has_rest = self.chooser.chance(0.6)
            return self.elements(type_, self.chooser.dice.randint(has_rest, 2), has_rest)
        return Pattern("null", [None]) if type_.kind is Kind.OPTIONAL else None

    def elements(self, type_: Type, count: int, has_rest: bool) -> Pattern:
        inner = self.rows([type_.last] * count)[0] if type_.kind is Kind.ARRAY else []
        inner = inner or [self.binding(type_.last) for _ in range(count)]
        texts = [pattern.text for pattern in inner]
        rest = self.chooser.dice.randint(0, count) if has_rest else None
        if rest is not None:
            inner.insert(rest, self.binding(array_of(type_.last)))
            texts.insert(rest, ".." + inner[rest].text.removeprefix("_"))
        return Elements(f"[{', '.join(texts)}]", inner=tuple(inner), rest=rest)

    def rows(self, types: list[Type]) -> list[list[Pattern]]:
        """Patterns for the parts of a tuple or a payload."""
        first = self.narrow(types[0]) if types and self.chooser.chance(0.4) else None
        if first and "<" in first.text:  # Inside a pattern, a type cannot have arguments.
            first = None
        narrower = [[first, *map(self.binding, types[1:])]] if first else []
        return [*narrower, list(map(self.binding, types))]

    def covering(self, type_: Type) -> list[Pattern]:
        if type_.kind is Kind.TUPLE:
            return list(map(tuple_pattern, self.rows(type_.parts)))
        if type_.kind is Kind.FIXED:
            return [self.elements(type_, self.chooser.dice.randint(1, 2), True)]
        if type_.kind is Kind.ENUM and self.chooser.chance(0.7):
            cases = self.chooser.dice.sample(list(enumerate(type_.parts)), len(type_.parts))
            return [
                case_pattern(type_, case, row)
                for case, payload in cases
                for row in self.rows(payload.parts)
            ]
        first = self.narrow(type_)
        rest = Pattern("_") if type_.kind is Kind.ENUM else self.binding(type_)
        return [first, rest] if first else [rest]
