"""Values in the evaluator. None is ever changed in place, so none can be shared by mistake.

Arrays, tuples and classes are tuples. Maps and sets are dicts. An optional is None or a tuple of
one, an enum is its case's number and payload, and a function is None or a Closure.
"""

import json
import math
from typing import Any

from differential.arithmetic import show_real
from differential.kinds import Kind, Type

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
            return tuple(map(zero, type_.parts))
        case Kind.ENUM:
            return 0, zero(type_.parts[0])
    return ZEROS.get(type_.kind)


def weight(value: Value) -> int:
    """Roughly how much there is to copy."""
    if isinstance(value, tuple):
        return 1 + sum(map(weight, value))
    if isinstance(value, dict):
        return weight(tuple(value.items()))
    return 1 + len(value) // 4 if isinstance(value, str) else getattr(value, "weight", 1)


def equal(a: Value, b: Value) -> bool:
    """Python's own `==` would take a NaN in a tuple to equal itself."""
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(equal, a, b))
    if isinstance(a, dict):
        return a.keys() == b.keys() and all(equal(a[key], b[key]) for key in a)
    return bool(a == b)


def order(a: Value, b: Value) -> int:
    if isinstance(a, float) and (math.isnan(a) or math.isnan(b)):
        return math.isnan(a) - math.isnan(b)
    return int(a > b) - int(a < b)


def show(type_: Type, value: Value) -> str:
    if type_.kind is Kind.OPTIONAL and value:
        return show(type_.last, value[0])
    return str(value) if type_.kind is Kind.STRING else show_part(type_, value)


def show_part(type_: Type, value: Value) -> str:
    match type_.kind:
        case Kind.REAL:
            return show_real(type_, value)
        case Kind.STRING:
            return json.dumps(value)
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
            fields = zip(type_.labels, map(show_part, type_.parts, value), strict=True)
            inside = f" {', '.join(map(': '.join, fields))} " if value else ""
            return f"{type_.stem} {{{inside}}}"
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
