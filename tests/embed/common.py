"""What the embedding tests share."""

import functools
import inspect
from collections.abc import Callable, Iterator
from pathlib import Path

from harness.cases import ROOT, Build, Case, Failure
from harness.process import excerpt
from harness.programs import emit
from harness.script import read_script

HERE = ROOT / "tests" / "embed"


def emit_library(build: Build, script: Path, stem: Path, *options: str) -> Path:
    """Writes STEM.c and STEM.h, and returns the first."""
    source, header = stem.with_suffix(".c"), stem.with_suffix(".h")
    outcome = emit(build, read_script(script), source, "--header", str(header), *options)
    if outcome.status != 0:
        raise Failure(excerpt(outcome.stderr))
    return source


def require_equal(got: object, wanted: object) -> None:
    if got != wanted:
        raise Failure(f"got    {got!r}\nwanted {wanted!r}")


def require_within(text: str, *parts: str) -> None:
    for part in parts:
        if part not in text:
            raise Failure(f"{part!r} is not in:\n{excerpt(text, 60)}")


def cases_of(build: Build, *tests: Callable[[Build, Path], None]) -> Iterator[Case]:
    """Refuses a list that forgets a function of its module that looks like a test."""
    module = tests[0].__module__
    for name, function in inspect.getmembers(inspect.getmodule(tests[0]), inspect.isfunction):
        is_test = list(inspect.signature(function).parameters) == ["build", "scratch"]
        if is_test and function.__module__ == module and function not in tests:
            raise Failure(f"{module}.{name} is not among the cases")
    for test in tests:
        yield Case(f"{test.__module__}.{test.__name__}", functools.partial(test, build))
