"""Runs the test programs as libraries, refusing each allocation in turn."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path

from embed.common import HERE, emit_library
from harness.cases import Build, Case, name_of
from harness.process import execute, succeed
from harness.programs import PROGRAMS, SANITIZERS, STRICT, sanitizer_link_flags, scripts_under
from harness.script import Script, judge, read_script


def is_about_memory(script: Script) -> bool:
    return script.path.parent.name == "memory"


def can_be_library(script: Script) -> bool:
    """Most that need a host are too long to repeat, or want what only a program has."""
    # A library's plain exports see no variables, and end the process if they fail.
    exits = re.search(r'\bexit\(|\bexport "', script.text)
    is_plain = not (script.is_refused or script.stderr or script.stdin)
    # A Kalmar library starts nothing and calls its game, so events.c refuses its allocations.
    runs_at_init = script.path.suffix != ".scr"
    return (
        script.has_expectation
        and runs_at_init
        and is_plain
        and not exits
        and (is_about_memory(script) or not script.needs_host)
    )


def run_refusing(build: Build, script: Script, scratch: Path) -> None:
    """The host finds leaks and wrong sizes by itself, so most programs take the quick compiler."""
    module = emit_library(build, script.path, scratch / "script", "--prefix", "script")
    compiler = ["tcc"]
    if script.needs_host:
        compiler.append("-DEFFORT=10")
    elif is_about_memory(script):
        compiler = ["clang", "-std=c99", *STRICT, *SANITIZERS, *sanitizer_link_flags("clang")]
    if re.search(r"^resource \w", script.path.read_text("utf-8", "replace"), re.MULTILINE):
        compiler.append("-DHAS_RESOURCES=1")
    folders = ["-I.", f"-I{script.path.parent}"]
    succeed([*compiler, *folders, module, HERE / "refusing.c", "-o", "host", "-lm"], scratch)
    judge(script, execute(["./host"], scratch))


def cases(build: Build) -> Iterator[Case]:
    for script in filter(can_be_library, map(read_script, scripts_under(PROGRAMS))):
        if build.samples(script.path):
            run = functools.partial(run_refusing, build, script)
            yield Case(f"refusing {name_of(script.path)}", run)
