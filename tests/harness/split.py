"""Runs the test programs in several units, where they must do all that they do in one file."""

import functools
from collections.abc import Iterator
from pathlib import Path

from harness.cases import Build, Case, Failure, name_of
from harness.process import excerpt, execute, succeed
from harness.programs import EXAMPLES, PROGRAMS, emit, header_option, scripts_under
from harness.script import Script, fault_of, read_script


def run_split(build: Build, script: Script, compiler: list[str], scratch: Path) -> None:
    emitted = emit(build, script, scratch / "program.c", "--units=3")
    if emitted.status != 0:
        raise Failure(f"status {emitted.status}:\n{excerpt(emitted.stderr)}")
    sources = sorted(path.name for path in scratch.glob("*.c"))
    headers = header_option(compiler[:1], script)
    (scratch / "run").mkdir()
    succeed([*compiler, headers, *sources, "-o", "run/program", "-lm"], scratch)
    outcome = execute(["./program", *script.arguments], scratch / "run", script.stdin)
    if fault := fault_of(script, outcome):
        raise Failure(f"built by {compiler[0]}: {fault}")


def runnable_scripts() -> list[Script]:
    scripts = [read_script(path) for path in scripts_under(PROGRAMS) + scripts_under(EXAMPLES)]
    return [script for script in scripts if script.has_expectation and not script.is_refused]


def cases(build: Build, compiler: list[str]) -> Iterator[Case]:
    for script in runnable_scripts():
        yield Case(name_of(script.path), functools.partial(run_split, build, script, compiler))
