"""`csv` must read what Python's writes, however it is saved, and write what Python's reads."""

import csv
import io
from collections.abc import Callable, Iterator
from random import Random

from harness.cases import Failure

Rows = list[list[str]]
# A task, its option, the file, and the rows that must come of it.
Trial = tuple[str, str, bytes, Rows]

REFUSED = [["!"]]
ENCODINGS = ["utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]


def read(text: str, separator: str = ",") -> Rows:
    try:
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
        return [row for row in rows if row]
    except csv.Error:
        return REFUSED


def written(random: Random, rows: Rows, separator: str) -> str:
    quotes_all = random.random() < 0.5
    lines = []
    for row in rows:
        out = io.StringIO()
        csv.writer(
            out, delimiter=separator, quoting=csv.QUOTE_ALL if quotes_all else csv.QUOTE_MINIMAL
        ).writerow(row)
        lines += [out.getvalue().removesuffix("\r\n"), *[""] * (random.random() < 0.1)]
    ending = random.choice(["\n", "\r\n", "\r"])
    return ending.join(lines) + random.choice(["", ending])


def tables(random: Random) -> Iterator[Trial]:
    for _ in range(400):
        separator = random.choice(",;\t")
        header = [f"h{i}" for i in range(random.randint(2, 4))]
        body = [
            ["".join(random.choices('a1 ,;\t"\n\ré😀', k=random.randrange(5))) for _ in header]
            for _ in range(random.randrange(4))
        ]
        text = written(random, [header, *body], separator)
        data = text.encode(random.choice(ENCODINGS))
        given = random.choice(["", separator])
        yield "whole", given, data, [header, *body]
        yield "chunks", given, data, [header, *body]
        filled = [row for row in body if "".join(row).strip(" \t")]
        yield "maps", given, data, [header, *filled] if filled else []
        by_lines = text.replace("\r\n", "\n")
        yield "lines", given, text.encode(), read(by_lines, separator)


def noise(random: Random) -> Iterator[Trial]:
    for _ in range(1000):
        text = "".join(random.choices('ab,,""\n\r', k=random.randrange(12)))
        yield random.choice(["whole", "chunks"]), ",", text.encode(), read(text)


def numbers(random: Random) -> Iterator[Trial]:
    for _ in range(200):
        values = [round(random.uniform(-1, 1) * 10 ** random.randrange(8), 2), 1.234, 1234.0]
        group, mark = random.choice([",.", ".,", " ,", "'.", "\u00a0,", ("", "."), ("", ",")])
        marks = {ord(","): group, ord("."): mark}
        cells = [f"{values[0]:,.2f}", "1.234", "1,234"]
        rows = [["Name", "Value"], *(["x", cell.translate(marks)] for cell in cells)]
        text = written(random, rows, random.choice(",;\t"))
        wanted = [["value"], *([repr(value)] for value in values)]
        yield "numbers", random.choice(["", mark]), text.encode(), wanted
    for unclear in "a;value\nx;1.234", 'value\n"1,234"', "a;value\nx;1,2,3", "value\n1e999":
        yield "numbers", "", unclear.encode(), REFUSED


def guesses() -> Iterator[Trial]:
    yield "whole", "", b"1,5;2,5\n3,5;4", [["1,5", "2,5"], ["3,5", "4"]]
    yield "whole", "", b"Sales, May\na;b\n1,5;2", [["Sales, May"], ["a", "b"], ["1,5", "2"]]
    yield "whole", "", b"name\na;b\nc\nd", [["name"], ["a;b"], ["c"], ["d"]]
    yield "whole", "", b"Smith, J;42", REFUSED
    yield "maps", "", b"Title\na,b\n1,2", [["a", "b"], ["1", "2"]]
    yield "maps", "", b"a,a\n1,2", REFUSED


def check(ask: Callable[[list[str]], list[str]]) -> None:
    random = Random(4180)
    trials = [*tables(random), *noise(random), *numbers(random), *guesses()]
    answers = ask(
        [f"{task} {given.encode().hex()} {data.hex()}" for task, given, data, _ in trials]
    )
    for (task, given, data, wanted), answer in zip(trials, answers, strict=True):
        got = read(bytes.fromhex(answer).decode())
        if got != wanted:
            raise Failure(f"{task} {given!r} {data!r}\nwanted {wanted}\ngot    {got}")
