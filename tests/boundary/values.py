"""Values as both languages write and test them, and the numbers at the ends of each width."""

import random
import struct
from dataclasses import dataclass, field


@dataclass
class Value:
    """In the tests and the stores, `@` stands for the place that holds the value."""

    script: str  # an expression; empty if only stores can make the value
    c: str  # an initialiser
    script_tests: list[str] = field(default_factory=list)
    c_tests: list[str] = field(default_factory=list)
    stores: list[str] = field(default_factory=list)
    loose: str = ""  # `script` in another type, which is checked at run time

    def include(self, part: "Value", script_place: str, c_place: str = "") -> None:
        self.script_tests += at(script_place, part.script_tests)
        self.c_tests += at(c_place or script_place, part.c_tests)
        self.stores += at(script_place, part.stores)


def at(place: str, lines: list[str]) -> list[str]:
    return [line.replace("@", place) for line in lines]


def leaf(script: str, c: str, loose: str = "") -> Value:
    return Value(script, c, [f"@ == {script}"], [f"@ == {c}"], [f"@ = {loose or script}"], loose)


def bounds(bits: int, is_signed: bool) -> tuple[int, int]:
    return (-(1 << bits - 1), (1 << bits - 1) - 1) if is_signed else (0, (1 << bits) - 1)


def hidden(number: int) -> str:
    return f"unsigned({number})" if number >= 1 << 63 else f"signed({number})"


def integer_in_c(number: int) -> str:
    if number < 0:
        return f"({number + 1}LL - 1)"
    return f"{number}ULL" if number >= 1 << 63 else f"{number}LL"


def integer(chance: random.Random, least: int, most: int) -> int:
    """Mostly an extreme, or next to where a narrower type ends."""
    edge = chance.choice([1, -1]) * (1 << chance.choice([0, 7, 8, 15, 16, 31, 32, 63]))
    choices = [least, least, most, most, most - 1, edge, edge - 1, chance.randint(least, most)]
    return chance.choice([number for number in choices if least <= number <= most])


def real(chance: random.Random, bits: int) -> Value:
    """The least and the greatest of either sign are among them."""
    most = {32: 0x7F7FFFFF, 64: 0x7FEFFFFFFFFFFFFF}[bits]
    pattern = chance.choice([1, most, chance.randint(0, most)]) | chance.getrandbits(1) << bits - 1
    (number,) = struct.unpack("<f" if bits == 32 else "<d", pattern.to_bytes(bits // 8, "little"))
    suffix = "f" if bits == 32 else ""
    return leaf(f"{number!r}{suffix}", f"{number.hex()}{suffix}")


def truth(chance: random.Random) -> Value:
    word = chance.choice(["true", "false"])
    return leaf(word, word)


def text(chance: random.Random, longest: int = 40) -> str:
    """A literal that both languages read alike."""
    pieces = ["a", "%s", " ", "\\\\", '\\"', "\\n", *(["é", "€"] if longest > 8 else [])]
    return '"' + "".join(chance.choices(pieces, k=chance.randint(0, longest // 3))) + '"'
