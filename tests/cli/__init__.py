"""Tests of the command. Each `test_` function gets a sandbox of its own."""

import functools
import importlib
import pkgutil
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path

from cli.sandbox import Sandbox
from harness.cases import Build, Case, Failure


def run_test(build: Build, test: Callable[[Sandbox], None], scratch: Path) -> None:
    box = Sandbox(build.tangor, scratch)
    try:
        test(box)
        assert box.strays() == []
    except AssertionError as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(place.filename).name}:{place.lineno}"
        raise Failure(f"{where}: {place.line} {error}\nlast outcome: {box.last}") from None


def cases(build: Build) -> Iterator[Case]:
    for found in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{found.name}")
        for name, test in vars(module).items():
            if name.startswith("test_"):
                yield Case(f"{module.__name__}.{name}", functools.partial(run_test, build, test))
