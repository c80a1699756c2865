#!/usr/bin/env python3
"""Writes runtime/std/unicode/tables.tg from Python's Unicode data, to standard output."""

import textwrap
import unicodedata
from collections.abc import Callable, Iterable

CHARACTERS = [chr(code) for code in range(0x110000)]
CATEGORIES = sorted({unicodedata.category(c) for c in CHARACTERS})
# What follows a code point in an entry has this many bits. unicode/search.tg agrees.
SHIFT = 11


def table(name: str, values: Iterable[int]) -> str:
    items = [str(value % 2**32) for value in values]
    indent = " " * 8
    rows = textwrap.fill(
        ", ".join(items) + ",", 100, initial_indent=indent, subsequent_indent=indent
    )
    # Details are reached only through their runs.
    length = "" if name.endswith("_details") else f"const _{name.upper()} = {len(items)}\n"
    return (
        f"{length}fun _{name}(i: int) -> uint32 {{\n"
        f"    const table: uint32[{len(items)}] = [\n{rows}\n    ]\n"
        "    table[i]\n}\n"
    )


def runs(name: str, value_of: Callable[[str], int]) -> str:
    """An entry for each code point whose value is not that of the one before."""
    values = [value_of(c) for c in CHARACTERS]
    starts = (code for code, value in enumerate(values) if code == 0 or value != values[code - 1])
    return table(name, (code << SHIFT | values[code] for code in starts))


def mapping(name: str, change: Callable[[str], str]) -> str:
    """Runs of characters that move alike, each next to the last or one further on.

    An entry is the first of a run, with twice its span and 1 if it takes every second one. Three
    details go with it: how far the character moves, and any second and third that are added.
    """
    groups: list[tuple[list[int], list[int]]] = [([0], [0, 0, 0])]
    for c in CHARACTERS:
        if (result := change(c)) == c:
            continue
        detail = [ord(result[0]) - ord(c), *map(ord, result[1:].ljust(2, "\0"))]
        codes, last_detail = groups[-1]
        strides = [codes[1] - codes[0]] if len(codes) > 1 else [1, 2]
        if detail == last_detail and ord(c) - codes[-1] in strides:
            codes.append(ord(c))
        else:
            groups.append(([ord(c)], detail))
    entries = [
        codes[0] << SHIFT | (codes[-1] - codes[0]) << 1 | (codes[1:2] == [codes[0] + 2])
        for codes, _ in groups
    ]
    details = [number for _, detail in groups for number in detail]
    return table(f"{name}_runs", entries) + "\n" + table(f"{name}_details", details)


def sigma_context(c: str) -> int:
    """1 for a cased letter, 2 for what is skipped in looking for one, else 0."""
    if f"{c}Σ".lower().endswith("ς"):
        return 1
    return 2 if f"A{c}Σ".lower().endswith("ς") else 0


def columns(c: str) -> int:
    category = unicodedata.category(c)
    if category in ("Mn", "Me", "Cf", "Cc"):
        return 0
    return 2 if category != "Cn" and unicodedata.east_asian_width(c) in "WF" else 1


def main() -> None:
    print(
        "// The data, which build-aux/unicode.py writes.\n",
        "// The version of Unicode that the tables are from.",
        f'const version = "{unicodedata.unidata_version}"\n',
        f'const _CATEGORY_NAMES = "{"".join(CATEGORIES)}"\n',
        runs("category_runs", lambda c: CATEGORIES.index(unicodedata.category(c))),
        runs("column_runs", columns),
        runs("sigma_runs", sigma_context),
        mapping("upper", str.upper),
        mapping("lower", str.lower),
        mapping("fold", str.casefold).rstrip(),
        sep="\n",
    )


if __name__ == "__main__":
    main()
