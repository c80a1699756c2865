"""Plain exports, which have a C name of their own and no state, and the manual's host."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from embed.builds import FILE_BLOCK, OUTPUT_BLOCK
from embed.common import HERE, cases_of, emit_library, require_equal, require_within
from harness.cases import ROOT, Build, Case
from harness.process import Command, Outcome, execute, succeed
from harness.programs import EXAMPLES, SANITIZERS, STRICT

FAILURES = {
    "plain": "plain.tg:11:50: runtime error: index 2 is out of range for length 2\n",
    "recursive": "recursive.tg:2:52: runtime error: empty\n",
    "mixed": "mixed.tg:5:48: runtime error: index 2 is out of range for length 2\n",
}


def three_libraries_serve_one_host(build: Build, scratch: Path) -> None:
    modules = [emit_library(build, HERE / f"{name}.tg", scratch / name) for name in FAILURES]
    flags: Command = [*STRICT, "-iquote.", HERE / "plain.c", *modules]
    succeed(["g++", "-std=c++11", "-fsyntax-only", "-x", "c++", *flags], scratch)
    succeed(["gcc", "-std=c99", *SANITIZERS, *flags, "-o", "host"], scratch)
    require_equal(execute(["./host"], scratch), Outcome(0, "ok\n", ""))
    for name, message in FAILURES.items():
        require_equal(execute(["./host", name], scratch), Outcome(70, "", message))
    require_within((scratch / "plain.h").read_text(), "/* This comment goes into the header. */")


def only_the_exports_are_defined(build: Build, scratch: Path) -> None:
    module = emit_library(build, HERE / "recursive.tg", scratch / "recursive", "--int-bits=32")
    succeed(["gcc", *STRICT, "-c", module], scratch)
    names = succeed(["nm", "--defined-only", "-gj", "recursive.o"], scratch).split()
    require_equal(names, ["length_of", "length_or", "triangle"])


def a_failure_goes_to_tg_exit(build: Build, scratch: Path) -> None:
    (scratch / "pick.tg").write_text('export "pick" fun pick(xs: int32[]) = xs[1]\n')
    (scratch / "host.c").write_text(
        "#include <stdlib.h>\n#define TG_EXIT(status) exit(status + 1)\n"
        '#include "pick.c"\nint main(void) { return pick(NULL, 0); }\n'
    )
    emit_library(build, scratch / "pick.tg", scratch / "pick", "--freestanding")
    succeed(["tcc", "host.c", "-o", "host"], scratch)
    require_equal(execute(["./host"], scratch), Outcome(71, "", ""))


def a_variable_is_refused(build: Build, scratch: Path) -> None:
    (scratch / "count.tg").write_text(
        'var total = 0\nconst ages = ["ann": 3]\nfun add() { total += 1 }\n'
        'export "bump" fun bump() { add() }\nexport "age" fun age() = ages["ann"]\n'
    )
    refusal = execute([build.tangor, "emit", "count.tg", "--header", "count.h"], scratch)
    require_equal(refusal.status, 1)
    require_within(
        refusal.stderr,
        "count.tg:3:13: error: the plain export 'bump' has no state, so it cannot use 'total'",
        "count.tg:5:26: error: the plain export 'age' has no state, so it cannot use 'ages'",
    )


def the_example_replaces_a_c_file(build: Build, scratch: Path) -> None:
    folder = shutil.copytree(EXAMPLES / "rewrite", scratch / "rewrite")
    succeed(["make", f"TANGOR={build.tangor}", "CC=tcc"], folder)
    require_equal(
        succeed(["./isbn", "978-0-306-40615-7", "9780306406150", "97"], folder).splitlines(),
        [
            "978-0-306-40615-7 is valid",
            "9780306406150 should have 7 as its 13th and last digit",
            "97 is too short",
        ],
    )


def the_manuals_host_runs(build: Build, scratch: Path) -> None:
    page = (ROOT / "docs" / "exports.md").read_text("utf-8")
    for text, name in FILE_BLOCK.findall(page):
        (scratch / name).write_text(text, "utf-8")
    module = emit_library(build, scratch / "shop.tg", scratch / "shop")
    succeed(["tcc", "host.c", module, "-o", "host"], scratch)
    require_equal(succeed(["./host"], scratch), OUTPUT_BLOCK.findall(page)[0])


def cases(build: Build) -> Iterator[Case]:
    yield from cases_of(
        build,
        three_libraries_serve_one_host,
        only_the_exports_are_defined,
        a_failure_goes_to_tg_exit,
        a_variable_is_refused,
        the_example_replaces_a_c_file,
        the_manuals_host_runs,
    )
