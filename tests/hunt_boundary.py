#!/usr/bin/env python3
"""Sends random values between scripts and C at length, and names the cases that go wrong."""

import argparse
import fnmatch
import itertools
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

from boundary import trial
from harness.cases import Failure, print_failure


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("first", type=int, help="the first seed")
    add("count", type=int, nargs="?", default=1, help="how many cases (default: 1)")
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    words = f"{', '.join(trial.platforms())}; and {', '.join(trial.FORMS)}"
    add("--only", action="append", metavar="GLOB", help=f"such as 'gcc*-library', from: {words}")
    add("--batch", type=int, default=25, help="how many cases share a translation")
    add("--keep", type=Path, metavar="FOLDER", help="for the files of each case that goes wrong")
    return parser.parse_args()


def hunt(
    arguments: argparse.Namespace, platform: trial.Platform, form: str, seeds: range
) -> Counter[str]:
    """Halves a batch that goes wrong, until one case is left or neither half does."""
    setting = f"{platform.toolchain.name}-{form}"
    with tempfile.TemporaryDirectory(prefix="tangor-hunt-") as folder:
        try:
            tangor = arguments.build.resolve() / "tangor"
            checks = trial.run(tangor, platform, form, seeds, Path(folder))
            return Counter(cases=len(seeds), checks=checks)
        except Failure as failure:
            middle = len(seeds) // 2
            for half in (seeds[:middle], seeds[middle:]) if middle else ():
                if (tally := hunt(arguments, platform, form, half))["wrong"]:
                    return tally
            print_failure(f"{setting} {seeds[0]} {len(seeds)}", str(failure))
            if arguments.keep:
                kept = arguments.keep / f"{setting}-{seeds[0]}"
                shutil.copytree(folder, kept, dirs_exist_ok=True)
            return Counter(wrong=1)


def hunt_on(arguments: argparse.Namespace, platform: trial.Platform, form: str) -> Counter[str]:
    seeds, tally = range(arguments.first, arguments.first + arguments.count), Counter[str]()
    size = min(arguments.batch, 2) if platform.toolchain.is_small else arguments.batch
    with tempfile.TemporaryDirectory(prefix="tangor-home-") as home:
        try:
            platform.toolchain.start(Path(home))
            for start in range(0, len(seeds), size):
                tally += hunt(arguments, platform, form, seeds[start : start + size])
        finally:
            platform.toolchain.stop()
    return tally


def main() -> int:
    arguments, total = parse_arguments(), Counter[str]()
    for (name, platform), form in itertools.product(trial.platforms().items(), trial.FORMS):
        setting = f"{name}-{form}"
        if any(fnmatch.fnmatch(setting, glob) for glob in arguments.only or ["*"]):
            tally = hunt_on(arguments, platform, form)
            print(f"{setting}:", ", ".join(f"{n} {word}" for word, n in tally.items()), flush=True)
            total += tally
    return 1 if total["wrong"] or not total else 0


if __name__ == "__main__":
    sys.exit(main())
