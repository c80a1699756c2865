#!/usr/bin/env python3
"""Runs Tangor's tests against a build."""

import argparse
import contextlib
import os
import resource
import signal
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import boundary
import cli
import differential
import editor
import embed
import formatting
import fuzzing
import linear
import mutants
import oracles
from harness import corpus, docs, expected, programs, selftest, unit
from harness.cases import Build, Case, Tally, run_cases
from toolchains import matrix
from toolchains import selftest as matrix_selftest

SUITES: dict[str, Callable[[Build], Iterable[Case]]] = {
    "harness": lambda build: [*selftest.cases(build), *matrix_selftest.cases(build)],
    "unit": unit.cases,
    "grammar": corpus.cases,
    "cli": cli.cases,
    "editor": editor.cases,
    "expected": expected.cases,
    "programs": programs.cases,
    "mutants": mutants.cases,
    "formatting": formatting.cases,
    "differential": differential.cases,
    "linear": linear.cases,
    "oracles": oracles.cases,
    "fuzzing": fuzzing.cases,
    "embed": embed.cases,
    "boundary": boundary.cases,
    "docs": docs.cases,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"{', '.join(SUITES)} (default: all)")
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    add("--only", default="", metavar="TEXT", help="run the tests whose names hold TEXT")
    add("--jobs", type=int, default=os.cpu_count() or 1, help="how many to run at once")
    add("--valgrind", action="store_true", help="run unit tests and translations under Valgrind")
    add("--update", action="store_true", help="rewrite the expected C files")
    add("--toolchains", nargs="*", metavar="NAME", help="run the toolchain matrix instead")
    add("--no-skips", action="store_true", help="fail if a toolchain or Neovim is missing")
    add("--quick", action="store_true", help="build programs in the fastest way")
    add(
        "--one-in",
        type=int,
        default=1,
        metavar="N",
        help="sample the costliest checks",
    )
    add("--verbose", action="store_true", help="name the programs that a toolchain leaves out")
    arguments = parser.parse_args()
    for name in arguments.suites:
        if name not in SUITES:
            parser.error(f"there is no suite '{name}'")
    if not __debug__:
        parser.error("the tests use assertions, which -O and PYTHONOPTIMIZE turn off")
    return arguments


def choose_suites(names: list[str], quick: bool) -> list[str]:
    if names or not quick:
        return names or list(SUITES)
    print("A quick run leaves out the suite embed, and builds the programs with tcc alone.")
    return [name for name in SUITES if name != "embed"]


def prepare_inheritance(stack_megabytes: int) -> None:
    """Gives the programs a known stack, and signals that `&` or nohup would have them ignore."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for number in (signal.SIGHUP, signal.SIGQUIT):
        signal.signal(number, signal.SIG_DFL)
    _, hard = resource.getrlimit(resource.RLIMIT_STACK)
    with contextlib.suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_STACK, (stack_megabytes << 20, hard))


def run_suite(name: str, build: Build) -> Tally:
    cases = list(SUITES[name](build))
    if not cases:
        print(f"FAIL {name}: the suite has no tests")
        return Tally(failed=1)
    tally = run_cases(build, cases)
    print(f"{name:<10} {tally.passed} of {tally.passed + tally.failed}", flush=True)
    return tally


def main() -> int:
    arguments = parse_arguments()
    # As much as `tangor run` gives, but for a plain C compiler what a desktop does.
    prepare_inheritance(256 if arguments.toolchains is None else 8)
    build = Build(
        folder=arguments.build.resolve(),
        only=arguments.only,
        jobs=arguments.jobs,
        valgrind=arguments.valgrind,
        update=arguments.update,
        quick=arguments.quick,
        one_in=arguments.one_in,
        no_skips=arguments.no_skips,
    )
    if arguments.toolchains is None:
        names = choose_suites(arguments.suites, build.quick)
        tally = sum((run_suite(name, build) for name in names), Tally())
    else:
        tally = matrix.run_all(
            build, arguments.toolchains, no_skips=arguments.no_skips, verbose=arguments.verbose
        )
    print(tally)
    return 0 if tally.passed and not tally.failed else 1


if __name__ == "__main__":
    sys.exit(main())
