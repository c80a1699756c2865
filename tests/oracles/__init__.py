"""Holds standard modules against Python's, on seeded input.

Each `NAME_cases.py` here has a function `check(ask)`. `ask` gives its questions, one to a line, to
the driver `NAME.tg`, and returns the lines of the answers. It may also have
`check_translation(ask, errors_in)`, where `errors_in` gives what the translator says of a script.
"""

import functools
import importlib
from collections.abc import Iterator
from pathlib import Path

from harness.cases import Build, Case, Failure, name_of
from harness.process import execute, succeed

FOLDER = Path(__file__).resolve().parent


def run_driver(build: Build, driver: Path, scratch: Path) -> None:
    succeed([build.tangor, "emit", driver, "-o", "driver.c"], scratch)
    careful = ["clang", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    succeed([*(["tcc"] if build.quick else careful), "driver.c", "-lm", "-o", "driver"], scratch)

    def ask(questions: list[str]) -> list[str]:
        given = "".join(f"{question}\n" for question in questions)
        answers = succeed([scratch / "driver"], scratch, given).split("\n")[:-1]
        if len(answers) != len(questions):
            raise Failure(f"{len(answers)} answers to {len(questions)} questions")
        return answers

    def errors_in(script: str) -> str:
        return execute([build.tangor, "check", "-"], scratch, script).stderr

    module = importlib.import_module(f"oracles.{driver.stem}_cases")
    module.check(ask)
    if hasattr(module, "check_translation"):
        module.check_translation(ask, errors_in)


def cases(build: Build) -> Iterator[Case]:
    for path in sorted(FOLDER.glob("*_cases.py")):
        driver = path.with_name(path.stem.removesuffix("_cases") + ".tg")
        yield Case(name_of(driver), functools.partial(run_driver, build, driver))
