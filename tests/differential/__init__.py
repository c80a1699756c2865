"""Generated programs must print what the generator's own evaluator says."""

import functools
from collections.abc import Iterator
from pathlib import Path

from differential.generate import generate
from differential.trial import SETTINGS, Mismatch, Setting, Trial
from harness.cases import Build, Case, Failure

# How many batches each setting gets, and how many programs are in one.
SHARES = {"tcc": (3, 20), "gcc": (1, 3), "clang": (1, 6)}


def run_batch(build: Build, setting: Setting, seeds: range, scratch: Path) -> None:
    trial = Trial(build.watched(build.tangor), setting, scratch)
    try:
        count = trial.run(list(map(generate, seeds)))
    except Mismatch as mismatch:
        again = f"tests/hunt.py --shrink --only {setting} {seeds.start} {len(seeds)}"
        raise Failure(f"{mismatch}\nto cut it down: {again}") from None
    if count == 0:
        raise Failure("none of the programs ran")


def cases(build: Build) -> Iterator[Case]:
    first = 0
    for name, setting in SETTINGS.items():
        batches, size = SHARES[setting.compiler]
        for _ in range(batches):
            seeds = range(first, first + size)
            yield Case(f"{name} {first}", functools.partial(run_batch, build, setting, seeds))
            first = seeds.stop
