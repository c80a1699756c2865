"""What the operators and conversions do to numbers, in Python's unbounded integers."""

import ctypes
import decimal
import math
import operator
from fractions import Fraction

from differential.kinds import FLOAT, Kind, Type

EXACT = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
}


def wrap(type_: Type, number: int) -> int:
    low = type_.low
    return (number - low) % (1 << type_.bits) + low


def to_real(type_: Type, number: float) -> float:
    if type_ != FLOAT:
        return float(number)
    if isinstance(number, int):  # Going through a double would round twice.
        unit = 1 << max(0, abs(number).bit_length() - 24)
        number = round(Fraction(number, unit)) * unit
    return ctypes.c_float(number).value


def convert(type_: Type, number: float) -> float:
    if type_.kind is Kind.REAL:
        return to_real(type_, number)
    if isinstance(number, int):
        return wrap(type_, number)
    return 0 if math.isnan(number) else int(max(type_.low, min(number, type_.high)))


def on_integers(type_: Type, symbol: str, a: int, b: int) -> int:
    """Raises ZeroDivisionError for a zero divisor, and ValueError for a negative count."""
    if symbol in EXACT:
        return wrap(type_, EXACT[symbol](a, b))
    if symbol in ("<<", ">>"):
        count = min(b, type_.bits)
        return wrap(type_, a << count if symbol == "<<" else a >> count)
    quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
    return wrap(type_, quotient if symbol == "/" else a - quotient * b)


def on_reals(type_: Type, symbol: str, a: float, b: float) -> float:
    if symbol in EXACT:
        return to_real(type_, EXACT[symbol](a, b))
    return to_real(type_, a / b if b else a * math.copysign(math.inf, b))


def show_real(type_: Type, number: float) -> str:
    if type_ == FLOAT and math.isfinite(number):
        # At a power of two, the nearest decimal may not read back when the next one up does.
        shortened = (
            float(decimal.Context(digits, rounding).create_decimal_from_float(number))
            for digits in range(1, 10)
            for rounding in (decimal.ROUND_HALF_EVEN, decimal.ROUND_UP)
        )
        number = next(short for short in shortened if to_real(FLOAT, short) == number)
    return repr(number)
