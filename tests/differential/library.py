"""The library functions that apply to a type, and what each does."""

import functools
import re
import string
from collections.abc import Iterator

from differential import arithmetic, text
from differential.calls import Builtin, Reference, Refusal
from differential.kinds import (
    BOOL,
    COMPARABLE,
    INT,
    STRING,
    UNIT,
    Kind,
    Type,
    array_of,
    function_of,
    optional_of,
    pointer_to,
    set_of,
)
from differential.values import Value, equal, rank, show


def require(condition: bool) -> Value:
    if not condition:
        raise Refusal
    return ()


def panic_as(type_: Type) -> Builtin:
    return Builtin("panic", [STRING], type_, lambda _: require(False))


def insert(array: Reference, position: int, element: Value) -> Value:
    old = array.get()
    require(0 <= position <= len(old))
    return array.put((*old[:position], element, *old[position:]))


def remove_at(array: Reference, position: int) -> Value:
    old = array.get()
    require(0 <= position < len(old))
    return array.put(old[:position] + old[position + 1 :], old[position])


def remove_key(table: Reference, key: Value) -> Value:
    rest = dict(table.get())
    was_there = key in rest
    rest.pop(key, None)
    return table.put(rest, was_there)


def swap(a: Reference, b: Reference) -> Value:
    first, second = a.get(), b.get()
    a.put(second)
    return b.put(first)


def split(whole: str, separator: str) -> Value:
    return tuple(whole.split(separator)) if separator else text.characters(whole)


def codes(whole: str) -> Value:
    points = map(ord, text.decoded(whole))
    known = (0xFFFD if code in text.STRAY_BYTES or code >> INT.bits else code for code in points)
    return tuple(arithmetic.wrap(INT, code) for code in known)


def pad_left(whole: str, width: int) -> Value:
    return text.encoded(text.decoded(whole).rjust(min(max(width, 0), 999)))


def for_strings() -> Iterator[Builtin]:
    two = [STRING, STRING]
    yield Builtin("upper", [STRING], STRING, text.upper)
    yield Builtin("trim", [STRING], STRING, lambda s: s.strip(string.whitespace))
    yield Builtin("chars", [STRING], array_of(STRING), text.characters)
    yield Builtin("codes", [STRING], array_of(INT), codes)
    yield Builtin("reversed", [STRING], STRING, lambda s: "".join(reversed(text.characters(s))))
    yield Builtin("pad_left", [STRING, INT], STRING, pad_left)
    yield Builtin("words", [STRING], array_of(STRING), lambda s: tuple(re.findall(r"(?a)\S+", s)))
    yield Builtin("contains", two, BOOL, lambda s, part: part in s)
    yield Builtin("starts_with", two, BOOL, str.startswith)
    yield Builtin("find", two, optional_of(INT), lambda s, p: (s.find(p),) if p in s else None)
    yield Builtin("split", two, array_of(STRING), split)
    yield Builtin(
        "replace", [*two, STRING], STRING, lambda s, old, new: s.replace(old, new) if old else s
    )


def for_arrays(array: Type, other: Type) -> Iterator[Builtin]:
    element, place = array.last, pointer_to(array)
    test = function_of([element], BOOL)
    for _ in range(3):
        yield Builtin("push", [place, element], UNIT, lambda xs, x: xs.put((*xs.get(), x)))
    yield Builtin("pop", [place], element, lambda xs: remove_at(xs, len(xs.get()) - 1))
    yield Builtin("insert", [place, INT, element], UNIT, insert)
    yield Builtin("remove", [place, INT], element, remove_at)
    yield Builtin("clear", [place], UNIT, lambda xs: xs.put(()))
    yield Builtin("reverse", [place], UNIT, lambda xs: xs.put(xs.get()[::-1]))
    yield Builtin(
        "array", [INT, element], array, lambda n, x: require(n >= 0) or (x,) * min(n, 999)
    )
    yield Builtin("filter", [array, test], array, lambda xs, f: tuple(filter(f, xs)))
    yield Builtin("any", [array, test], BOOL, lambda xs, f: any(map(f, xs)))
    yield Builtin("all", [array, test], BOOL, lambda xs, f: all(map(f, xs)))
    mapping, folding = function_of([element], other), function_of([other, element], other)
    yield Builtin("map", [array, mapping], array_of(other), lambda xs, f: tuple(map(f, xs)))
    yield Builtin(
        "fold", [array, other, folding], other, lambda xs, x, f: functools.reduce(f, xs, x)
    )
    yield Builtin(
        "join", [array, STRING], STRING, lambda xs, glue: glue.join(show(element, x) for x in xs)
    )
    if element.is_made_of(COMPARABLE):
        yield Builtin(
            "contains", [array, element], BOOL, lambda xs, x: any(equal(x, y) for y in xs)
        )
    if element.is_ordered:
        in_order = functools.partial(sorted, key=rank(element))
        yield Builtin("sort", [place], UNIT, lambda xs: xs.put(tuple(in_order(xs.get()))))
        yield Builtin("sorted", [array], array, lambda xs: tuple(in_order(xs)))


def for_tables(table: Type) -> Iterator[Builtin]:
    key, place = table.parts[0], pointer_to(table)
    yield Builtin("contains", [table, key], BOOL, lambda keys, key: key in keys)
    yield Builtin("remove", [place, key], BOOL, remove_key)
    if table.kind is Kind.SET:
        yield Builtin("set", [array_of(key)], set_of(key), dict.fromkeys)
        yield Builtin(
            "add", [place, key], BOOL, lambda s, x: s.put(s.get() | {x: None}, x not in s.get())
        )
        return
    yield Builtin("keys", [table], array_of(key), tuple)
    yield Builtin("values", [table], array_of(table.last), lambda m: tuple(m.values()))
    if table.last.kind is not Kind.OPTIONAL:
        found = optional_of(table.last)
        yield Builtin("get", [table, key], found, lambda m, k: (m[k],) if k in m else None)


def builtins_for(type_: Type, other: Type) -> Iterator[Builtin]:
    """`other` is the type that `map` and `fold` give."""
    yield Builtin("string", [type_], STRING, functools.partial(show, type_))
    yield Builtin("swap", [pointer_to(type_)] * 2, UNIT, swap)
    if type_.is_ordered:
        yield Builtin("min", [type_] * 2, type_, functools.partial(min, key=rank(type_)))
        yield Builtin("max", [type_] * 2, type_, functools.partial(max, key=rank(type_)))
    if type_.kind in (Kind.STRING, Kind.ARRAY, Kind.FIXED, Kind.MAP, Kind.SET):
        yield Builtin("len", [type_], INT, len)
    match type_.kind:
        case Kind.INTEGER | Kind.REAL:
            yield Builtin("abs", [type_], type_, lambda x: arithmetic.convert(type_, abs(x)))
        case Kind.BOOL:
            yield Builtin("assert", [BOOL], UNIT, require)
        case Kind.STRING:
            yield from for_strings()
        case Kind.ARRAY:
            yield from for_arrays(type_, other)
        case Kind.MAP | Kind.SET:
            yield from for_tables(type_)
        case Kind.OPTIONAL:
            yield Builtin("or", [type_, type_.last], type_.last, lambda a, b: a[0] if a else b)
