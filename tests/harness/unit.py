"""Runs the Check program of each source in tests/unit, so that none can be forgotten."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path

from harness.cases import ROOT, Build, Case, Failure, name_of
from harness.process import excerpt, execute


def run_program(build: Build, name: str, scratch: Path) -> None:
    if not (build.folder / name).exists():
        raise Failure("it is not built: is it among the unit_tests of Makefile.am?")
    patience = {"CK_TIMEOUT_MULTIPLIER": "40"}
    outcome = execute(build.watched(build.folder / name), scratch, environment=patience)
    if outcome.status != 0:
        raise Failure(excerpt(outcome.stdout + outcome.stderr))
    if not re.search(r"100%: Checks: [1-9]", outcome.stdout):
        raise Failure("it ran no check")


def cases(build: Build) -> Iterator[Case]:
    for source in sorted(ROOT.glob("tests/unit/*.c")):
        name = name_of(source.with_suffix(""))
        yield Case(name, functools.partial(run_program, build, name))
