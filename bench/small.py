#!/usr/bin/env python3
"""Counts the cycles and the bytes of the programs in c64, against their twins in C for cc65."""

import argparse
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import Command, prepare, print_head, print_row

PROGRAMS = Path(__file__).resolve().parent / "c64"
FRAMES = 20
KEYS = ["10", "10", "64", "42", "42", "42", "42", "64"]


@dataclass(frozen=True)
class Count:
    cycles: int
    size: int
    result: str  # what it printed, or the digest of its stores


def output_of(command: Command, folder: Path) -> list[str]:
    return subprocess.check_output(command, cwd=folder, text=True).split()


def count(program: str, is_game: bool, folder: Path) -> Count:
    size = (folder / program).stat().st_size
    if not is_game:
        *printed, cycles, _ = output_of(["sim65", "-c", program], folder)
        return Count(int(cycles), size, " ".join(printed))
    words = output_of([folder / "machine", program, str(FRAMES), *KEYS], folder)
    figures = dict(zip(words[::2], words[1::2], strict=True))
    return Count(int(figures["cycles"]) // int(figures["frames"]), size, figures["digest"])


def counts_of(tangor: Path, script: Path, folder: Path) -> list[Count]:
    """The C that suits every toolchain, the C that is shaped for cc65, and the twin."""
    is_game = script.suffix == ".s64"
    compiler = ["cl65", "-t", "c64" if is_game else "sim6502"]
    prepare([tangor, "emit", "--int-bits=16", script, "-o", "plain.c"], folder)
    prepare([*compiler, "-O", "plain.c", "-o", "plain"], folder)
    shaping = ["--target", "6502", "--cc", " ".join(compiler)]
    prepare([tangor, "build", *shaping, script, "-o", "shaped"], folder)
    shutil.copy(script.with_suffix(".c"), folder / "twin.c")
    prepare([*compiler, "-Oir", "twin.c", "-o", "twin"], folder)
    return [count(program, is_game, folder) for program in ("plain", "shaped", "twin")]


def report(tangor: Path, folder: Path, only: str) -> None:
    prepare(["cc", "-O2", PROGRAMS / "machine.c", "-o", "machine"], folder)
    print_head("Program", "Cycles: plain", "shaped", "twin", "Bytes: plain", "shaped", "twin")
    for script in [*sorted(PROGRAMS.glob("*.s64")), *sorted(PROGRAMS.glob("*.tg"))]:
        if only not in script.name:
            continue
        counts = counts_of(tangor, script, folder)
        if len({each.result for each in counts}) > 1:
            raise SystemExit(f"{script.name} and its twin disagree: {counts}")
        cycles, sizes = (f"{c.cycles:,}" for c in counts), (f"{c.size:,}" for c in counts)
        print_row(f"`{script.name}`", *cycles, *sizes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    add("--only", default="", metavar="TEXT", help="the programs whose names hold TEXT")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        report(arguments.build.resolve() / "tangor", Path(name), arguments.only)


if __name__ == "__main__":
    main()
