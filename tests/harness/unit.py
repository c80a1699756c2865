"""Runs the Check programs that the Makefile names."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path

from harness.cases import Build, Case, Failure
from harness.process import excerpt, execute


def run_program(build: Build, name: str, scratch: Path) -> None:
    patience = {"CK_TIMEOUT_MULTIPLIER": "40"}
    outcome = execute(build.watched(build.folder / name), scratch, environment=patience)
    if outcome.status != 0:
        raise Failure(excerpt(outcome.stdout + outcome.stderr))
    if not re.search(r"100%: Checks: [1-9]", outcome.stdout):
        raise Failure("it ran no check")


def cases(build: Build) -> Iterator[Case]:
    for name in build.unit_programs:
        yield Case(name, functools.partial(run_program, build, name))
