#!/usr/bin/env python3
"""Runs the programs, examples and C hosts of the last release against this build.

They come from git's history with their own harness, so nothing of today's tests can excuse them.
"""

import argparse
import functools
import importlib
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "6d7e766"
TAKEN = ["tests", "examples", "docs", "README.md", "build-aux/sizes"]

# NEWS.md names each test that is known to differ, in a row of a table.
EXCEPTION = re.compile(r"^\| `((?:tests/|examples/|docs/|README\.md)\S*)` \|", re.MULTILINE)
LAYOUT = re.compile(rb"// needs:.*|[\s;,]")


def unpack(folder: Path) -> None:
    archive = subprocess.run(
        ["git", "archive", RELEASE, *TAKEN], cwd=ROOT, capture_output=True, check=False
    )
    if archive.returncode != 0:
        sys.exit(
            f"{archive.stderr.decode()}This needs a clone whose history has commit {RELEASE}. "
            "In a shallow one, run `git fetch --unshallow`."
        )
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)


def old(name: str) -> ModuleType:
    return importlib.import_module(name)


def run_program_quickly(build: Any, script: Any, scratch: Path) -> None:  # noqa: ANN401
    process = old("harness.process")
    outcome = old("harness.programs").emit(build, script, scratch / "program.c")
    if outcome.status == 0 and not script.is_refused:
        process.succeed(["tcc", f"-I{script.path.parent}", "program.c", "-lm"], scratch)
        outcome = process.execute(["./a.out", *script.arguments], scratch, script.stdin)
    old("harness.script").judge(script, outcome)


def run_host_quickly(build: Any, host: Any, scratch: Path) -> None:  # noqa: ANN401
    hosts, process = old("embed.hosts"), old("harness.process")
    modules, source = hosts.emit_modules(build, host, scratch), hosts.HERE / f"{host.name}.c"
    process.succeed(["gcc", "-std=c99", *hosts.FLAGS, "-fsyntax-only", source], scratch)
    process.succeed(["tcc", "-I.", f"-I{hosts.HERE}", source, *modules, "-lm"], scratch)
    hosts.require_equal(process.execute(["./a.out"], scratch), process.Outcome(0, host.output, ""))


def is_still_tested(name: str, release: Path) -> bool:
    """Whether today's suite has the same program, whatever its layout."""
    then, today = release / name, ROOT / name
    return today.exists() and len({LAYOUT.sub(b"", p.read_bytes()) for p in (then, today)}) == 1


def quick_cases(build: object, release: Path) -> Iterator[Any]:
    programs = old("harness.programs")
    vars(programs)["run_script"] = run_program_quickly
    yield from (case for case in programs.cases(build) if not is_still_tested(case.name, release))
    for host in old("embed.hosts").HOSTS:
        run = functools.partial(run_host_quickly, build, host)
        yield old("harness.cases").Case(f"tests/embed/{host.name}.c", run)


def all_cases(build: object) -> Iterator[Any]:
    for suite in ("programs", "embed", "docs"):
        yield from old("run").SUITES[suite](build)


def judge(cases: list[Any], jobs: int) -> bool:
    """An exception that passes is a fault too, so that the list stays true."""
    harness = old("harness.cases")
    exceptions = set(EXCEPTION.findall((ROOT / "NEWS.md").read_text("utf-8")))
    passed = excepted = 0
    for case, fault in zip(
        cases, harness.in_parallel(jobs, harness.find_fault, cases), strict=True
    ):
        if case.name.removeprefix("refusing ") not in exceptions:
            passed += fault is None
            if fault is not None:
                harness.print_failure(case.name, fault)
        elif fault is None:
            harness.print_failure(case.name, "it passes, but NEWS.md lists it as an exception")
        else:
            excepted += 1
    print(f"of {len(cases)} tests from {RELEASE}, {passed} pass and {excepted} are in NEWS.md")
    return passed + excepted == len(cases) > 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    add("--only", default="", metavar="TEXT", help="the tests whose names hold TEXT")
    add("--jobs", type=int, default=os.cpu_count() or 1)
    add("--quick", action="store_true", help="the hosts and the programs since changed, with tcc")
    given = parser.parse_args()
    # The release had no warnings, and its harness wants silence.
    os.environ["TANGOR_ALLOW"] = "all"
    with tempfile.TemporaryDirectory(prefix="tangor-release-") as name:
        release = Path(name).resolve()
        unpack(release)
        sys.path[0] = str(release / "tests")
        old("run").prepare_inheritance(256)
        build = old("harness.cases").Build(given.build.resolve(), "", given.jobs, False, False)
        cases = quick_cases(build, release) if given.quick else all_cases(build)
        sys.exit(not judge([case for case in cases if given.only in case.name], given.jobs))


if __name__ == "__main__":
    main()
