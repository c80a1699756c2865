"""Tests of the command. Each `test_` function gets a sandbox of its own."""

import functools
import importlib
import pkgutil
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType

from cli.sandbox import Sandbox
from harness.cases import Build, Case, Failure

Test = Callable[[Sandbox], None]


def run_test(make_box: Callable[[Path], Sandbox], test: Test, scratch: Path) -> None:
    box = make_box(scratch)
    try:
        test(box)
        assert box.strays() == [], box.strays()
    except AssertionError as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(place.filename).name}:{place.lineno}"
        raise Failure(f"{where}: {place.line} {error}\nlast outcome: {box.last}") from None


def tests_in(module: ModuleType) -> dict[str, Test]:
    members = vars(module).items()
    return {f"{module.__name__}.{name}": test for name, test in members if name.startswith("test_")}


def all_tests() -> dict[str, Test]:
    tests: dict[str, Test] = {}
    for found in pkgutil.iter_modules(__path__):
        tests |= tests_in(importlib.import_module(f"{__name__}.{found.name}"))
    return tests


def cases(build: Build) -> Iterator[Case]:
    make_box = functools.partial(Sandbox, build.tangor)
    for name, test in all_tests().items():
        yield Case(name, functools.partial(run_test, make_box, test))
