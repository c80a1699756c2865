#!/usr/bin/env python3
"""Holds the formatter to its promises on many more texts than the suite `formatting` does.

They are the project's scripts and generated programs, each also with its white space and comments
scrambled. A text that breaks a promise is saved in the current folder.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from differential.generate import generate
from formatting import FOLDERS, SCRAMBLINGS, prover, scripts_in, write_all


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("first", type=int, help="the first seed")
    add("count", type=int, help="how many programs to generate")
    add("--copies", type=int, default=SCRAMBLINGS, help="how many scrambled copies of each text")
    add("--build", type=Path, default=Path(), help="a folder in which `make check` has run")
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.count)
    with tempfile.TemporaryDirectory(prefix="tangor-scramble-") as scratch:
        paths = write_all(Path(scratch), [generate(seed).text(hidden=False) for seed in seeds])
        paths += [path for folder in FOLDERS for path in scripts_in(folder)]
        numbers = [str(arguments.first), str(arguments.copies)]
        return subprocess.call([prover(arguments.build.resolve()), *numbers, *paths])


if __name__ == "__main__":
    sys.exit(main())
