#!/usr/bin/env python3
"""Runs the command's tests against tangor.exe, under Wine."""

import argparse
import functools
import os
import re
import sys
import tempfile
import textwrap
from collections.abc import Callable
from pathlib import Path

import cli
from harness.cases import Build, Case, run_cases
from hosts import windows_only
from hosts.left_out import LEFT_OUT
from hosts.wine import Wine, WineSandbox


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("program", type=Path, help="tangor.exe")
    add("gcc", type=Path, help="the folder that holds gcc.exe")
    add("tcc", type=Path, help="the folder that holds tcc.exe, which is built there if need be")
    add("--only", default="", metavar="PATTERN", help="run the tests whose names match")
    add("--jobs", type=int, default=os.cpu_count() or 1, help="how many to run at once")
    return parser.parse_args()


def leave_out(tests: dict[str, Callable[..., None]]) -> int:
    """A name that is no test's is an error, so that the list cannot go stale."""
    before = len(tests)
    for reason, listed in LEFT_OUT.items():
        names = listed.split()
        print(f"Left out, {len(names)} that {reason}:")
        print(textwrap.indent("\n".join(names), "    "))
        for name in names:
            module, _, test = name.partition(".")
            del tests[f"cli.{module}.test_{test}"]
    return before - len(tests)


def main() -> int:
    arguments = parse_arguments()
    tcc = arguments.tcc.resolve()
    tests: dict[str, Callable[..., None]] = {**cli.tests_in(windows_only), **cli.all_tests()}
    left_out = leave_out(tests)
    with tempfile.TemporaryDirectory(prefix="tangor-wine-") as home:
        wine = Wine(Path(home), arguments.program.resolve(), [arguments.gcc.resolve(), tcc])
        make_box = functools.partial(WineSandbox, wine)
        cases = [
            Case(name, functools.partial(cli.run_test, make_box, test))
            for name, test in tests.items()
            if re.search(arguments.only, name)
        ]
        with wine.running():
            if not (tcc / "tcc.exe").exists():
                wine.manage(Path(__file__).parent / "hosts" / "build-tcc", tcc)
            if not (tcc / "tcc.exe").exists():
                sys.exit("tests/hosts/build-tcc has failed")
            build = Build(Path(), "", arguments.jobs, valgrind=False, update=False, quick=False)
            tally = run_cases(build, cases)
    print(f"{tally}, {left_out} left out")
    return 0 if tally.passed and not tally.failed else 1


if __name__ == "__main__":
    sys.exit(main())
