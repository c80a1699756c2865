"""Tests of `tangor lsp`. Each `test_` function gets an editor of its own."""

import functools
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path

from editor import checking, neovim, protocol, queries, renaming, sweep
from editor.client import Editor
from harness.cases import Build, Case, Failure


def run_test(build: Build, test: Callable[[Editor], None], scratch: Path) -> None:
    editor = Editor(build.tangor, scratch)
    try:
        test(editor)
        editor.stop()
    except AssertionError as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        raise Failure(f"{Path(place.filename).name}:{place.lineno}: {place.line} {error}") from None
    finally:
        editor.kill()


def cases(build: Build) -> Iterator[Case]:
    for module in (protocol, checking, queries, renaming, sweep, neovim):
        for name, test in vars(module).items():
            if name.startswith("test_"):
                yield Case(f"{module.__name__}.{name}", functools.partial(run_test, build, test))
