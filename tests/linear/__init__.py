"""Ordinary loops must not copy a whole value on each turn. Work is counted in bytes, not timed."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path

from harness.cases import Build, Case, Failure
from harness.process import succeed

HERE = Path(__file__).resolve().parent
SOURCE = (HERE / "loops.tg").read_text("utf-8")
LOOPS = re.findall(r"^fun (\w+)\(n: int\) -> int", SOURCE, re.MULTILINE)

# Four times the turns are four times the work, or sixteen if it is quadratic.
TURNS, GROWTH, MOST_GROWTH = 256, 4, 6


def driver(is_library: bool) -> str:
    lines = ["export fun run(which: int, n: int) {"]
    lines += [f"    if which == {at} {{ assert({name}(n) == n) }}" for at, name in enumerate(LOOPS)]
    lines += ["}"]
    if not is_library:
        lines += ["run(args()[0].parse_int().value, args()[1].parse_int().value)"]
    return "\n".join(lines) + "\n"


def count_work(build: Build, is_library: bool, scratch: Path) -> None:
    (scratch / "batch.tg").write_text(SOURCE + driver(is_library), "utf-8")
    options = ["--header", "batch.h"] * is_library
    succeed([*build.watched(build.tangor), "emit", *options, "batch.tg", "-o", "batch.c"], scratch)
    sources = [HERE / "host.c", HERE.parent / "differential" / "heap.c"]
    succeed(["tcc", *["-DLIBRARY"] * is_library, "-I.", *sources, "-lm", "-o", "batch"], scratch)
    faults = []
    for at, name in enumerate(LOOPS):
        few, many = (
            int(succeed([scratch / "batch", str(at), str(turns)], scratch))
            for turns in (TURNS, TURNS * GROWTH)
        )
        if not 0 < many <= few * MOST_GROWTH:
            faults.append(f"{name}: {few} bytes, and {many} for {GROWTH} times the turns")
    if faults:
        raise Failure("\n".join(faults))


def cases(build: Build) -> Iterator[Case]:
    for name, is_library in (("program", False), ("library", True)):
        yield Case(name, functools.partial(count_work, build, is_library))
