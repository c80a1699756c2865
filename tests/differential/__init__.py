"""Generated programs must print what the generator's own evaluator says."""

import functools
import random
from collections.abc import Iterator
from pathlib import Path

from differential.census import census
from differential.generate import generate
from differential.settings import BUILDERS, LAYOUTS, MODES, SETTINGS, Setting
from differential.trial import COMPARED, Mismatch, Trial
from harness.cases import Build, Case, Failure
from toolchains.targets import Toolchain

# How many programs each setting gets.
SHARES = {"tcc": 16, "gcc": 1, "asan": 2}
SEEDS_APART = 100
CENSUS_SEEDS = range(200)


def run_batch(
    build: Build, setting: Setting, toolchain: Toolchain, seeds: range, scratch: Path
) -> None:
    """Goes on to the next seeds if all of a batch's programs are left out."""
    trial, size = Trial(build.watched(build.tangor), setting, toolchain, scratch), len(seeds)
    for start in range(seeds.start, seeds.start + SEEDS_APART, size):
        try:
            programs = [generate(seed, setting.dialect) for seed in range(start, start + size)]
            if trial.run(programs)[COMPARED]:
                return
        except Mismatch as mismatch:
            again = f"tests/hunt.py --shrink --only {setting} {start} {size}"
            raise Failure(f"{mismatch}\nto cut it down: {again}") from None
    raise Failure("none of the programs ran")


def sample_on(build: Build, toolchain: Toolchain, scratch: Path) -> None:
    """Gives a toolchain of the matrix one program, under a setting that its name picks."""
    dice = random.Random(toolchain.name)
    setting = dice.choice([s for s in SETTINGS.values() if s.builder == toolchain.name])
    first = dice.randrange(10_000)
    scratch.mkdir()
    run_batch(build, setting, toolchain, range(first, first + 1), scratch)


def every_feature_is_used(scratch: Path) -> None:
    if unused := [name for name, count in census(map(generate, CENSUS_SEEDS)).items() if not count]:
        raise Failure(f"no program has: {', '.join(unused)}")


def cases(build: Build) -> Iterator[Case]:
    """Each compiler meets each mode, with constants folded and hidden. The rest take turns."""
    yield Case("census", every_feature_is_used)
    choices = [(b, hidden, mode) for b in SHARES for hidden in (False, True) for mode in MODES]
    for at, words in enumerate(choices):
        setting = Setting(*words, (64, 32, 64, 16, 64)[at % 5], LAYOUTS[at % len(LAYOUTS)])
        seeds = range(at * SEEDS_APART, at * SEEDS_APART + SHARES[setting.builder])
        toolchain = BUILDERS[setting.builder]
        yield Case(str(setting), functools.partial(run_batch, build, setting, toolchain, seeds))
