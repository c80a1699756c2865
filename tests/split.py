#!/usr/bin/env python3
"""Runs every test program split into units. `make check` runs only a few that way."""

import argparse
import os
import shlex
import sys
from pathlib import Path

from harness import split
from harness.cases import Build, run_cases


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    add("--cc", default="tcc", help="the C compiler, with its flags")
    add("--only", default="", metavar="TEXT", help="the programs whose names hold TEXT")
    add("--one-in", type=int, default=1, metavar="N", help="only each Nth program")
    add("--jobs", type=int, default=os.cpu_count() or 1)
    given = parser.parse_args()
    build = Build(given.build.resolve(), given.only, given.jobs, False, False, False)
    tally = run_cases(build, list(split.cases(build, shlex.split(given.cc)))[:: given.one_in])
    print(tally)
    sys.exit(tally.failed > 0 or tally.passed == 0)


if __name__ == "__main__":
    main()
