"""Numbers must be read and written as Python does it. NUMBER_ROUNDS=N tries N times as many."""

import math
import os
import re
import struct
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

from harness.cases import Failure

DIGITS = Path(__file__).resolve().parents[2] / "runtime" / "digits.c"


def leading_bits(power: int) -> int:
    whole = int(Fraction(5) ** power * 2**1000)
    return whole >> (whole.bit_length() - 128)


def check_tables() -> None:
    """A wrong bit far down in a table would spoil too few numbers for a sample to find."""
    steps = (divmod(leading_bits(power), 2**64) for power in range(-364, 364, 28))
    for table in (
        ",".join(f"{{0x{high:016X},0x{low:016X}}}" for high, low in steps),
        ",".join(str(5**power) for power in range(28)),
    ):
        if f"{{{table}}}" not in re.sub(r"\s", "", DIGITS.read_text()):
            raise Failure(f"{DIGITS.name} should have this table:\n{table}")


def real_of(bits: int, form: str) -> float:
    return float(struct.unpack(f"<{form}", bits.to_bytes(struct.calcsize(form), "little"))[0])


def shortest_float(bits: int) -> str:
    """Of the numerals with the fewest digits that read back as this float, the nearest."""
    below, x, above = (Fraction(real_of(bits + step, "f")) for step in (-1, 0, 1))
    least, most = (below + x) / 2, (x + above) / 2
    for tens in range(Decimal(float(x)).adjusted() + 1, -60, -1):
        unit = Fraction(10) ** tens
        nearest = round(x / unit) * unit
        for numeral in nearest, nearest + unit:
            if least < numeral < most or (bits % 2 == 0 and numeral in (least, most)):
                return repr(float(numeral))
    raise AssertionError(bits)


def edges() -> Iterator[str]:
    yield from (
        "0",
        "-0.0",
        "1e400",
        "1e-400",
        "1.7976931348623158e308",
        "0." + "0" * 400 + "1e401",
    )
    for power in range(-1074, 1024):
        yield repr(2.0**power)
    for power in range(-323, 309):
        yield f"1e{power}"
        yield repr(math.nextafter(float(f"1e{power}"), 0))


def numerals(random: Random) -> Iterator[str]:
    any_double = real_of(random.randrange(0x7FE << 52), "d")
    everyday = random.random() * 10.0 ** random.randint(-8, 22)
    yield from (repr(any_double), repr(-everyday), repr(real_of(random.getrandbits(20), "d")))
    yield f"{random.randrange(10 ** random.randint(1, 25))}e{random.randint(-345, 300)}"
    yield f"{random.randrange(10 ** random.randint(1, 9))}.{random.randrange(1000):03}"
    yield repr(random.getrandbits(random.randint(1, 53)) * 2.0 ** random.randint(-20, 20))
    for x in any_double, everyday:
        halfway = (Decimal(x) + Decimal(math.nextafter(x, math.inf))) / 2
        yield f"{halfway:.{random.randint(15, 27)}e}"


def real_trial(kind: str, numeral: str, shortest: str, places: int) -> tuple[str, str]:
    x = float(numeral)
    return (
        f"{kind} {numeral} {places}",
        f"{shortest} {x:.{places}f} {x:.0e} {x:.3e} {x:.16e} {x:.18e}",
    )


def trials(random: Random, extra: list[str]) -> Iterator[tuple[str, str]]:
    for numeral in extra + [numeral for _ in range(300) for numeral in numerals(random)]:
        yield real_trial("double", numeral, repr(float(numeral)), random.randrange(21))
    floats = [random.randrange(1, 0xFE << 23) for _ in range(200)]
    for bits in floats + [random.randrange(1, 255) << 23 for _ in range(50)]:
        numeral = repr(real_of(bits, "f"))
        yield real_trial("float", numeral, shortest_float(bits), random.randrange(21))
    for power in range(19):
        for n in (
            10**power,
            10**power - 1,
            -(10**power),
            random.randrange(-(2**63), 2**63) >> power * 3,
        ):
            unsigned, narrow = n % 2**64, (n + 2**31) % 2**32 - 2**31
            yield f"int {n}", f"{n} {unsigned} {narrow} {n} {unsigned}"


def check(ask: Callable[[list[str]], list[str]]) -> None:
    check_tables()
    for seed in range(int(os.environ.get("NUMBER_ROUNDS", "1"))):
        chosen = list(trials(Random(seed), list(edges()) if seed == 0 else []))
        answers = ask([question for question, _ in chosen])
        for (question, wanted), answer in zip(chosen, answers, strict=True):
            if answer != wanted:
                raise Failure(f"{question}\nwanted {wanted}\ngot    {answer}")
