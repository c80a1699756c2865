#!/usr/bin/env python3
"""Runs generated programs at length, and shrinks those that go wrong."""

import argparse
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from differential.generate import generate
from differential.program import Program
from differential.shrink import shrink
from differential.trial import SETTINGS, Mismatch, Trial


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("first", type=int, help="the first seed")
    add("count", type=int, nargs="?", default=1, help="how many programs (default: 1)")
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    add("--only", default="", metavar="PATTERN", help=f"picks from: {', '.join(SETTINGS)}")
    add("--batch", type=int, default=20, help="how many programs share a translation")
    add("--shrink", action="store_true", help="cut down each program that goes wrong, and print it")
    return parser.parse_args()


def culprits(
    trial: Trial, programs: Sequence[Program], tally: Counter[str]
) -> Iterator[tuple[Sequence[Program], Mismatch]]:
    """Halves a batch that goes wrong, for as long as a half does too."""
    try:
        tally[str(trial.setting)] += trial.run(programs)
    except Mismatch as mismatch:
        middle = len(programs) // 2
        halves = [programs[:middle], programs[middle:]] if middle else []
        found = [culprit for half in halves for culprit in culprits(trial, half, tally)]
        yield from found or [(programs, mismatch)]


def print_shrunk(trial: Trial, seed: int, symptom: str) -> None:
    program = generate(seed)
    shrink(program, lambda: getattr(trial.mismatch([program]), "symptom", None) == symptom)
    program.evaluate()
    print(program.text(trial.setting.hidden), trial.mismatch([program]), "", sep="\n", flush=True)


def hunt(arguments: argparse.Namespace, folder: Path, tally: Counter[str]) -> None:
    tangor = [arguments.build.resolve() / "tangor"]
    trials = [
        Trial(tangor, SETTINGS[name], folder)
        for name in SETTINGS
        if re.search(arguments.only, name)
    ]
    seeds = range(arguments.first, arguments.first + arguments.count)
    for start in range(0, len(seeds), arguments.batch):
        programs = list(map(generate, seeds[start : start + arguments.batch]))
        for trial in trials:
            for wrong, mismatch in list(culprits(trial, programs, tally)):
                tally["wrong"] += 1
                print(
                    *(program.seed for program in wrong),
                    trial.setting,
                    mismatch.symptom,
                    flush=True,
                )
                programs = [program for program in programs if program not in wrong]
                if arguments.shrink and len(wrong) == 1:
                    print_shrunk(trial, wrong[0].seed, mismatch.symptom)
            if not programs:
                break


def main() -> int:
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory(prefix="tangor-hunt-") as folder:
        hunt(parse_arguments(), Path(folder), tally)
    print(", ".join(f"{count} {name}" for name, count in tally.items()))
    return 1 if tally["wrong"] or not tally.total() else 0


if __name__ == "__main__":
    sys.exit(main())
