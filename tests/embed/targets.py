"""What emitted C asks of its surroundings, and how it looks in a debugger."""

import re
from collections.abc import Iterator
from pathlib import Path

from embed.common import HERE, cases_of, emit_library, require_equal, require_within
from harness.cases import ROOT, Build, Case, Failure
from harness.process import execute, succeed
from harness.programs import STRICT

HELLO = ROOT / "tests" / "expected" / "hello.tg"
HEAP = {"malloc", "calloc", "realloc", "free"}
FREESTANDING_HEADERS = {"<limits.h>", "<stdbool.h>", "<stddef.h>", "<stdint.h>"}
COMPILER_SUPPORT = {"memcpy", "memmove", "memset", "memcmp"}


def needed_symbols(source: Path, *compiler: str) -> set[str]:
    """Leaves the object beside the source."""
    succeed([*(compiler or ["gcc"]), *STRICT, "-c", source], source.parent)
    listing = succeed(["nm", "--undefined-only", source.with_suffix(".o")], source.parent)
    return {line.split()[-1] for line in listing.splitlines()}


def emit_program(build: Build, script: Path, scratch: Path, *options: str) -> Path:
    succeed([build.tangor, "emit", script, "-o", "program.c", *options], scratch)
    return scratch / "program.c"


def hello_is_short_and_has_no_heap(build: Build, scratch: Path) -> None:
    source = emit_program(build, HELLO, scratch)
    if (lines := source.read_text().count("\n")) > 30:
        raise Failure(f"it has {lines} lines")
    require_equal(needed_symbols(source) & HEAP, set())


def only_strings_and_growable_values_need_a_heap(build: Build, scratch: Path) -> None:
    script = HERE / "heapless.tg"
    require_equal(needed_symbols(emit_program(build, script, scratch)) & HEAP, set())
    require_equal(needed_symbols(emit_library(build, script, scratch / "library")) & HEAP, set())
    busy = emit_library(build, HERE / "busy.tg", scratch / "busy")
    require_equal(needed_symbols(busy) & HEAP, {"malloc", "realloc", "free"})


def sizes_are_measured(build: Build, scratch: Path) -> None:
    row = succeed([ROOT / "build-aux" / "sizes", build.tangor, HELLO], scratch).splitlines()[-1]
    lines = emit_program(build, HELLO, scratch).read_text().count("\n")
    require_within(row, f"| `hello.tg` | 1 | {lines} | ")


def freestanding_links_without_a_library(build: Build, scratch: Path) -> None:
    """Ending a process takes a system call, so the program that runs has the C library's start."""
    source = emit_library(build, HERE / "busy.tg", scratch / "busy", "--freestanding")
    included = set(re.findall(r"#\s*include\s*(\S+)", source.read_text()))
    require_equal(included - FREESTANDING_HEADERS, set())
    for name in ("gcc", "clang"):
        compiler = [name, "-std=c99", "-ffreestanding", "-fno-stack-protector", "-fno-pic"]
        for level in ("-O0", "-Os"):
            require_equal(needed_symbols(source, *compiler, level) - COMPILER_SUPPORT, set())
        succeed([*compiler, *STRICT, "-I.", "-c", HERE / "bare.c"], scratch)
        objects = ["bare.o", "busy.o"]
        succeed([name, "-nostdlib", "-static", "-Wl,-e,main", *objects, "-lgcc"], scratch)
        succeed([name, "-no-pie", *objects, "-o", "bare"], scratch)
        succeed(["./bare"], scratch)


def exports_stay_clear_of_the_c_library(build: Build, scratch: Path) -> None:
    (scratch / "timer.tg").write_text("export fun create() { }\n")
    command: list[str | Path] = [build.tangor, "emit", "timer.tg", "-o", "t.c", "--header", "t.h"]
    require_within(execute(command, scratch).stderr, "'timer_create' belongs to the C library")
    succeed([*command, "--prefix", "egg"], scratch)
    require_within((scratch / "t.h").read_text(), "tg_status egg_create(egg_state *state);")


def freestanding_program_ends_as_told(build: Build, scratch: Path) -> None:
    script = scratch / "firmware.tg"
    script.write_text("extern fun getpid() -> int32\nvar pins: bool[1]\npins[getpid()] = true\n")
    source = emit_program(build, script, scratch, "--freestanding")
    require_equal(needed_symbols(source, "clang") - COMPILER_SUPPORT, {"getpid"})
    succeed(["gcc", *STRICT, "-DTG_EXIT=_Exit", "-include", "stdlib.h", source], scratch)
    require_equal(execute(["./a.out"], scratch).status, 70)


def debugger_shows_the_script(build: Build, scratch: Path) -> None:
    (scratch / "debugged.tg").write_bytes((HERE / "debugged.tg").read_bytes())
    succeed([build.tangor, "build", "--line-directives", "debugged.tg", "--", "-O0", "-g"], scratch)
    commands = ["break debugged.tg:6 if item == 2", "run", "info locals", "print *order"]
    commands += ["print label->data", "backtrace", "delete", "tbreak 8", "continue", "print total"]
    commands += ["tbreak 14", "continue", "print sum"]
    arguments = [word for command in commands for word in ("-ex", command)]
    offline = ["-iex", "set debuginfod enabled off"]
    outcome = execute(["gdb", "-batch", "-nx", *offline, *arguments, "./debugged"], scratch)
    require_within(
        outcome.stdout + outcome.stderr,
        "6\t        total += order.price + double(item)",
        "item = 2",
        "total = 6\n",
        "{count = 3, price = 2.5}",
        '"tea"',
        "debugged.tg:13\n",
        "$3 = 10.5",
        "14\tprintln(sum)",
        "$4 = 10.5",
    )


def cases(build: Build) -> Iterator[Case]:
    yield from cases_of(
        build,
        hello_is_short_and_has_no_heap,
        only_strings_and_growable_values_need_a_heap,
        sizes_are_measured,
        freestanding_links_without_a_library,
        exports_stay_clear_of_the_c_library,
        freestanding_program_ends_as_told,
        debugger_shows_the_script,
    )
