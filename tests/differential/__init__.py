"""Generated programs must print what the generator's own evaluator says."""

import functools
from collections.abc import Iterator
from pathlib import Path

from differential.generate import generate
from differential.trial import SETTINGS, Mismatch, Setting, Trial
from harness.cases import Build, Case, Failure

# How many programs each setting gets.
SHARES = {"tcc": 16, "gcc": 1, "clang": 2}
SEEDS_APART = 100


def run_batch(build: Build, setting: Setting, first: int, scratch: Path) -> None:
    """Goes on to the next seeds if all of a batch's programs are left out."""
    trial, size = Trial(build.watched(build.tangor), setting, scratch), SHARES[setting.compiler]
    for start in range(first, first + SEEDS_APART, size):
        try:
            if trial.run(list(map(generate, range(start, start + size)))):
                return
        except Mismatch as mismatch:
            again = f"tests/hunt.py --shrink --only {setting} {start} {size}"
            raise Failure(f"{mismatch}\nto cut it down: {again}") from None
    raise Failure("none of the programs ran")


def cases(build: Build) -> Iterator[Case]:
    for at, (name, setting) in enumerate(SETTINGS.items()):
        yield Case(name, functools.partial(run_batch, build, setting, at * SEEDS_APART))
