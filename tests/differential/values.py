"""Values in the evaluator. None is ever changed in place, so none can be shared by mistake.

Arrays, tuples and classes are tuples. Maps and sets are dicts. An optional is None or a tuple of
one, an enum is its case's number and payload, and a function is None or a Closure. A type with
its own `==` has its own kind of tuple, which Python's dicts then compare as the program does.
"""

import functools
import math
from collections.abc import Callable
from typing import Any

from differential.arithmetic import show_real
from differential.kinds import Kind, Type
from differential.text import encoded, quoted

Value = Any

ZEROS: dict[Kind, Value] = {
    Kind.INTEGER: 0,
    Kind.REAL: 0.0,
    Kind.BOOL: False,
    Kind.STRING: "",
    Kind.ARRAY: (),
    Kind.MAP: {},
    Kind.SET: {},
}


def zero(type_: Type) -> Value:
    match type_.kind:
        case Kind.FIXED:
            return (zero(type_.last),) * type_.size
        case Kind.TUPLE | Kind.CLASS:
            return type_.make(map(zero, type_.parts))
        case Kind.ENUM:
            return type_.make((0, zero(type_.parts[0])))
    return ZEROS.get(type_.kind)


def weight(value: Value) -> int:
    """Roughly how much there is to copy."""
    total, pending = 0, [value]
    for part in pending:
        if type(part) is int:
            continue
        if type(part) is str:
            total += len(part) // 4
        elif isinstance(part, tuple):
            pending += part
        elif type(part) is dict:
            pending += part.items()
        else:
            total += getattr(part, "weight", 1) - 1
    return total + len(pending)


def equal(a: Value, b: Value) -> bool:
    """Python's own `==` would take a NaN in a tuple to equal itself."""
    if type(a) is tuple and type(b) is tuple:
        return len(a) == len(b) and all(map(equal, a, b))
    if isinstance(a, dict):
        return a.keys() == b.keys() and all(equal(a[key], b[key]) for key in a)
    return bool(a == b)


def order(type_: Type, a: Value, b: Value) -> int:
    if type_.compare:
        return type_.compare(a, b)
    if type_.kind in (Kind.ARRAY, Kind.TUPLE):
        parts = type_.parts * len(a) if type_.kind is Kind.ARRAY else type_.parts
        a, b = next(filter(None, map(order, parts, a, b)), len(a) - len(b)), 0
    elif type_.kind is Kind.REAL and (math.isnan(a) or math.isnan(b)):
        return math.isnan(a) - math.isnan(b)
    return int(a > b) - int(a < b)


def rank(type_: Type) -> Callable[[Value], Any]:
    """A key for Python's `sorted`, `min` and `max`."""
    return functools.cmp_to_key(functools.partial(order, type_))


def show(type_: Type, value: Value) -> str:
    if type_.kind is Kind.OPTIONAL and value:
        return show(type_.last, value[0])
    return str(value) if type_.kind is Kind.STRING else show_part(type_, value)


def show_part(type_: Type, value: Value) -> str:
    return type_.describe(value) if type_.describe else show_plainly(type_, value)


def show_plainly(type_: Type, value: Value) -> str:
    match type_.kind:
        case Kind.INTEGER:
            return str(value)
        case Kind.REAL:
            return show_real(type_, value)
        case Kind.STRING:
            return quoted(value)
        case Kind.ARRAY | Kind.FIXED | Kind.SET:
            listed = f"[{', '.join(show_part(type_.last, element) for element in value)}]"
            return f"set({listed})" if type_.kind is Kind.SET else listed
        case Kind.TUPLE:
            return f"({', '.join(map(show_part, type_.parts, value))})"
        case Kind.MAP:
            pairs = (": ".join(map(show_part, type_.parts, pair)) for pair in value.items())
            return f"[{', '.join(pairs) or ':'}]"
        case Kind.OPTIONAL:
            return show_part(type_.last, value[0]) if value else "null"
        case Kind.CLASS:
            fields = zip(
                map(encoded, type_.labels), map(show_part, type_.parts, value), strict=True
            )
            inside = f" {', '.join(map(': '.join, fields))} " if value else ""
            return f"{encoded(type_.stem)} {{{inside}}}"
        case Kind.INTERFACE:
            return show_part(type_.parts[value[0]], value[1]) if value else "<unset>"
        case Kind.ENUM:
            case, payload = value
            inside = show_part(type_.parts[case], payload) if payload else ""
            return f"{type_.labels[case]}{inside}"
        case Kind.FUNCTION:
            return "<function>"
        case Kind.GENERATOR:
            return "<generator>"
    return str(value).lower()
