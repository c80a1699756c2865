"""Random values must survive the trip between a script and C, both ways."""

import functools
from collections.abc import Iterator
from pathlib import Path

from boundary import trial
from boundary.batch import Machine
from harness.cases import Build, Case, Failure
from toolchains.targets import Toolchain

# How many cases each setting gets. The toolchain matrix has those for other widths.
SHARES = {"clang-program": 20, "clang-library": 20, "gcc-narrow": 10, "g++-unchecked": 15}
SHARES |= {"clang++-library": 20}
QUICK_SHARES = {"tcc-program": 40, "tcc-library": 40}


def run_share(
    build: Build, platform: trial.Platform, form: str, seeds: range, scratch: Path
) -> None:
    try:
        trial.run(build.tangor, platform, form, seeds, scratch)
    except Failure as failure:
        setting = f"{platform.toolchain.name}-{form}"
        again = f"tests/hunt_boundary.py --only {setting} --keep FOLDER {seeds[0]} {len(seeds)}"
        raise Failure(f"{failure}\nto find the case: {again}") from None


def cases(build: Build) -> Iterator[Case]:
    shares = QUICK_SHARES if build.quick else QUICK_SHARES | SHARES
    for index, (setting, count) in enumerate(shares.items()):
        name, form = setting.split("-")
        seeds = range(100 * index, 100 * index + count)
        yield Case(
            setting, functools.partial(run_share, build, trial.platforms()[name], form, seeds)
        )


def check(build: Build, toolchain: Toolchain, folder: Path) -> None:
    """A sample for a toolchain of the matrix, if its C has other widths than the host's."""
    machine = trial.MACHINES.get(toolchain.name, Machine())
    if machine.long_bits < 64:
        for form in ("program", "narrow"):
            (folder / form).mkdir()
            seeds = range(2 if toolchain.is_small else 10)
            run_share(build, trial.Platform(toolchain, machine), form, seeds, folder / form)
