"""Runs the test programs as libraries, refusing each allocation in turn.

With REFUSALS=N, the longer programs join in, and one of up to N allocations has them all refused.
"""

import functools
import os
import re
from collections.abc import Iterator
from pathlib import Path

from embed.common import HERE, emit_library
from harness.cases import Build, Case, Failure, name_of
from harness.process import excerpt, execute, succeed
from harness.programs import PROGRAMS, SANITIZERS, STRICT, sanitizer_link_flags, scripts_under
from harness.script import Script, judge, read_script

REFUSALS = int(os.environ.get("REFUSALS", "0"))

# How many allocations may be repeated, before the rest are only sampled.
EFFORT = 200_000
HOSTED_EFFORT = 10
OWN_EFFORT = 2_000_000

# The programs of other folders need a host only because they are long.
QUICKLY_HOSTED = ("c", "library", "memory", "std")
# These need what only a program has: its arguments, `exit`, or a callback with no `void *`.
ONLY_PROGRAMS = ("arguments", "callbacks_are_kept", "callbacks_without_context", "imported")
ENDS_THE_PROCESS = re.compile(r'\bexit\(|\bexport "|\bflags\.parse\(')
LOOKS_OUTSIDE = re.compile(
    r"^import (fs|process|csv)\b|\b(read_file|write_file|read_line|read_all|clock|now|seeded)\b",
    re.MULTILINE,
)


def is_own(script: Script) -> bool:
    return script.path.is_relative_to(HERE)


def can_be_library(script: Script) -> bool:
    if ENDS_THE_PROCESS.search(script.text) or (
        script.needs_host and script.path.stem in ONLY_PROGRAMS
    ):
        return False
    # A Kalmar library starts nothing and calls its game, so events.c refuses its allocations.
    runs_at_init = script.path.suffix != ".scr"
    return script.has_expectation and runs_at_init and not script.is_refused


def compiler_for(script: Script) -> list[str]:
    """The host finds leaks and wrong sizes by itself, so most programs take the quick compiler."""
    is_about_memory = script.path.parent.name == "memory" and not script.needs_host
    compiler = ["tcc"]
    if is_about_memory or (REFUSALS and is_own(script)):
        compiler = ["clang", "-std=gnu99", *STRICT, *SANITIZERS, *sanitizer_link_flags("clang")]
    if is_own(script) or re.search(
        r"^resource \w|^import (fs|process|csv)|c_share", script.text, re.MULTILINE
    ):
        compiler.append("-DHAS_RESOURCES=1")
    if varies(script):
        compiler.append("-DVARIES=1")
    return compiler


def varies(script: Script) -> bool:
    return script.needs_system or bool(script.stdin or LOOKS_OUTSIDE.search(script.text))


def efforts(script: Script) -> list[int]:
    if is_own(script):
        return [OWN_EFFORT, 0]
    if REFUSALS:
        return [REFUSALS**2, 0] if varies(script) else [HOSTED_EFFORT, REFUSALS]
    return [HOSTED_EFFORT if script.needs_host else EFFORT, 0]


def run_refusing(build: Build, script: Script, scratch: Path) -> None:
    module = emit_library(build, script.path, scratch / "script", "--prefix", "script")
    sources = ["-I.", f"-I{script.path.parent}", str(module), str(HERE / "refusing.c")]
    succeed([*compiler_for(script), *sources, "-o", "host", "-lm"], scratch)
    (scratch / "input").write_text(script.stdin)
    environment = {"TMPDIR": str(scratch)}
    judge(script, execute(["./host"], scratch, script.stdin, environment))
    effort, copies = efforts(script)
    outcome = execute(
        ["sh", "-c", f"exec ./host {effort} {copies} <input"], scratch, "", environment
    )
    last = outcome.stdout.rstrip().rpartition("\n")[2]
    if outcome.status != 0:
        said = excerpt("\n".join(outcome.stderr.splitlines()[-25:]))
        raise Failure(f"status {outcome.status}, {last}\n{said}")
    if REFUSALS:
        print(f"{name_of(script.path)}: {last}", flush=True)


def cases(build: Build) -> Iterator[Case]:
    for script in map(read_script, [*scripts_under(HERE / "refused"), *scripts_under(PROGRAMS)]):
        is_quick = not script.needs_host or script.path.parent.name in QUICKLY_HOSTED
        is_taken = is_own(script) or REFUSALS or (is_quick and build.samples(script.path))
        if is_taken and can_be_library(script):
            run = functools.partial(run_refusing, build, script)
            yield Case(f"refusing {name_of(script.path)}", run)
