"""Chooses the patterns of a `match`: every value fits one."""

from differential.choose_places import PlaceChooser
from differential.control import Alternatives, Elements, Holding, Pattern
from differential.kinds import INT, STRING, Kind, Type, array_of
from differential.tree import Variable

CONSTANTS = {
    INT: Pattern("ONE", [1], form="constant"),
    STRING: Pattern("WORD", ["ab"], form="constant"),
}
DEFINITIONS = ("const ONE = 1", 'const WORD = "ab"')


def tuple_pattern(inner: list[Pattern]) -> Pattern:
    return Pattern(f"({', '.join(p.text for p in inner)})", inner=tuple(inner), form="tuple")


class PatternChooser:
    def __init__(self, chooser: PlaceChooser, binds: bool = True) -> None:
        self.chooser, self.binds = chooser, binds

    def binding(self, type_: Type) -> Pattern:
        if not self.binds or self.chooser.chance(0.2):
            return Pattern("_")
        variable = Variable(self.chooser.fresh_name("part"), type_)
        variable.depth = self.chooser.scope.depth + 1
        return Pattern(variable.name, variable=variable)

    def number(self, type_: Type) -> Pattern:
        low, high = sorted(self.chooser.literal(type_).value for _ in range(2))
        if 0 < high - low < type_.high - type_.low and self.chooser.chance(0.7):
            if self.chooser.chance(0.5):
                return Pattern(f"{low}..{high}", range(low, high), form="half-open range")
            return Pattern(f"{low}...{high}", range(low, high + 1), form="closed range")
        if self.chooser.chance(0.3):
            letter = self.chooser.dice.choice("01a")
            return Pattern(f"'{letter}'", [ord(letter)], form="character")
        return Pattern(str(low), [low], form="number")

    def case(self, type_: Type, case: int, inner: list[Pattern]) -> Pattern:
        payload = tuple_pattern(inner)
        prefix = f"{type_.stem}." if self.chooser.chance(0.2) else ""
        text = prefix + type_.labels[case] + (payload.text if inner else "")
        payload.form = ""
        return Pattern(text, inner=(Pattern("", among=[case]), payload), form="case")

    def narrow(self, type_: Type) -> Pattern | None:
        """One that some values may not fit."""
        if type_ in CONSTANTS and self.chooser.chance(0.2):
            return CONSTANTS[type_]
        match type_.kind:
            case Kind.INTEGER:
                return self.number(type_)
            case Kind.STRING | Kind.BOOL:
                literal = self.chooser.literal(type_)
                return Pattern(literal.text(False), [literal.value], form=type_.name)
            case Kind.ENUM:
                case = self.chooser.dice.randrange(len(type_.parts))
                return self.case(type_, case, self.rows(type_.parts[case].parts)[0])
            case Kind.TUPLE:
                return tuple_pattern(self.rows(type_.parts)[0])
            case Kind.INTERFACE:
                member = self.chooser.dice.randrange(len(type_.parts))
                held = self.binding(type_.parts[member])
                inner = (Pattern("", [member]), held)
                return Holding(f"{held.text}: {type_.parts[member]}", inner=inner, form="class")
            case Kind.ARRAY:
                has_rest = self.chooser.chance(0.6)
                return self.elements(type_, self.chooser.dice.randint(has_rest, 2), has_rest)
        return Pattern("null", [None], form="null") if type_.kind is Kind.OPTIONAL else None

    def alternatives(self, type_: Type) -> Pattern | None:
        nameless = PatternChooser(self.chooser, binds=False)
        inner = tuple(filter(None, (nameless.narrow(type_) for _ in range(2))))
        text = ", ".join(pattern.text for pattern in inner)
        return Alternatives(text, inner=inner, form="alternatives") if inner else None

    def elements(self, type_: Type, count: int, has_rest: bool) -> Pattern:
        inner = self.rows([type_.last] * count)[0] if type_.kind is Kind.ARRAY else []
        inner = inner or [self.binding(type_.last) for _ in range(count)]
        texts = [pattern.text for pattern in inner]
        rest = self.chooser.dice.randint(0, count) if has_rest else None
        if rest is not None:
            inner.insert(rest, self.binding(array_of(type_.last)))
            texts.insert(rest, ".." + inner[rest].text.removeprefix("_"))
        form = "array with a rest" if has_rest else "array"
        return Elements(f"[{', '.join(texts)}]", inner=tuple(inner), form=form, rest=rest)

    def rows(self, types: list[Type]) -> list[list[Pattern]]:
        """Patterns for the parts of a tuple or a payload. The last row fits anything."""
        rows = [list(map(self.binding, types))]
        if types and self.chooser.chance(0.4):
            at = self.chooser.dice.randrange(len(types))
            rows.insert(0, list(map(self.binding, types)))
            rows[0][at] = self.narrow(types[at]) or rows[0][at]
        return rows

    def covering(self, type_: Type) -> list[Pattern]:
        if type_.kind is Kind.TUPLE:
            return list(map(tuple_pattern, self.rows(type_.parts)))
        if type_.kind is Kind.FIXED:
            return [self.elements(type_, self.chooser.dice.randint(1, 2), True)]
        if type_.kind is Kind.ENUM and self.chooser.chance(0.7):
            cases = self.chooser.dice.sample(list(enumerate(type_.parts)), len(type_.parts))
            return [
                self.case(type_, case, row)
                for case, payload in cases
                for row in self.rows(payload.parts)
            ]
        first = self.alternatives(type_) if self.chooser.chance(0.25) else self.narrow(type_)
        rest = Pattern("_") if type_.kind is Kind.ENUM else self.binding(type_)
        return [first, rest] if first else [rest]
