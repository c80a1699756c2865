"""Runs the Check program of each source in tests/unit, so that none can be forgotten.

It also looks through the objects of the library for state that two translations would share.
"""

import functools
import re
from collections.abc import Iterator
from pathlib import Path

from harness import layers, runtime_names, sequencing
from harness.cases import ROOT, Build, Case, Failure, name_of
from harness.process import excerpt, execute, succeed

# The command, and what it alone calls of the system. This build has no objects for Windows.
STATEFUL = ("src/cli/", "src/system/windows/", "src/system/posix/interrupt")
WRITABLE = re.compile(r"\.t?(data|bss)(?!\.rel\.ro)|\*COM\*")
STATEFUL_CALLS = {"getenv", "rand", "setlocale", "strerror", "strtok", "ts_set_allocator"}
STATEFUL_CALLS |= {"system_variable", "system_variables", "system_pass_variable"}


def run_program(build: Build, name: str, scratch: Path) -> None:
    if not (build.folder / name).exists():
        raise Failure("it is not built: is it among the unit_tests of Makefile.am?")
    patience = {"CK_TIMEOUT_MULTIPLIER": "40"}
    outcome = execute(build.watched(build.folder / name), scratch, environment=patience)
    if outcome.status != 0:
        raise Failure(excerpt(outcome.stdout + outcome.stderr))
    if not re.search(r"100%: Checks: [1-9]", outcome.stdout):
        raise Failure("it ran no check")


def shared_state(objects: list[Path], scratch: Path) -> list[str]:
    """Names that start with `__` or `.` are those of the sanitizers and of gcov."""
    found = []
    for line in succeed(["nm", "--format=sysv", "--print-file-name", *objects], scratch).split(
        "\n"
    ):
        place, *columns = (column.strip() for column in line.split("|"))
        name = place.rpartition(":")[2]
        is_variable = columns and WRITABLE.match(columns[-1]) and not name.startswith(("__", "."))
        if is_variable or (name in STATEFUL_CALLS and "system/posix/process" not in place):
            found.append(place)
    return found


def require_no_shared_state(build: Build, scratch: Path) -> None:
    if not shared_state([build.folder / "src/system/posix/interrupt.o"], scratch):
        raise Failure("the variables of the command's signal handler were not found")
    sources = [*ROOT.glob("src/**/*.c"), *ROOT.glob("emit/**/*.c"), ROOT / "runtime_files.c"]
    names = [name_of(source.with_suffix(".o")) for source in sources]
    objects = [build.folder / name for name in names if not name.startswith(STATEFUL)]
    if found := shared_state([*objects, build.folder / "libgrammars.a"], scratch):
        raise Failure("only the command may have process-wide state:\n" + "\n".join(found))


def cases(build: Build) -> Iterator[Case]:
    yield from layers.cases()
    yield from runtime_names.cases()
    yield from sequencing.cases()
    yield Case("tests/unit: no shared state", functools.partial(require_no_shared_state, build))
    for source in sorted(ROOT.glob("tests/unit/*.c")):
        name = name_of(source.with_suffix(""))
        yield Case(name, functools.partial(run_program, build, name))
