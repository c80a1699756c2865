"""Libraries and programs use the stack that they have, and no more."""

from collections.abc import Iterator
from pathlib import Path

from embed.common import HERE, cases_of, emit_library, require_equal, require_within
from harness.cases import Build, Case
from harness.process import Outcome, execute, succeed
from harness.programs import SANITIZERS, STRICT

FLAGS = [*STRICT, "-iquote.", f"-iquote{HERE}"]

# The shared part of a header that Tangor 0.1.0 wrote.
OLDER_HEADER = """#include <stddef.h>
#define TG_CONTEXT_DEFINED
typedef enum { TG_OK = 0, TG_ERROR, TG_NO_MEMORY, TG_OUT_OF_STEPS } tg_status;
typedef struct {
    void *user;
    void *(*resize)(void *user, void *block, size_t old_size, size_t new_size);
    void (*write)(void *user, const char *bytes, size_t count);
    unsigned long max_steps;
} tg_host;
typedef struct tg_context {
    tg_host host;
    tg_status status;
    unsigned long steps, depth;
    unsigned entries;
    char message[64 * sizeof(int)];
} tg_context;
"""

OLDER_HOST = """#include "stack.h"
int32_t call_back(int32_t n) { return n; }
int main(void)
{
    stack_state state;
    tg_host host = {NULL, NULL, NULL, 0};
    return stack_init(&state, &host) != TG_OK || stack_down(&state, 30000, NULL) != TG_OK;
}
"""

RECURSIONS = """class Row { a: string; b: string; c: string; d: string; e: string; f: string }
fun row(n: int) = { var made: Row; made.a = string(n); made }
fun plain(n: int) -> int = if n == 0 { 0 } else { plain(n - 1) % 1000 + 1 }
fun rows(n: int) -> int {
    if n == 0 { return 0 }
    var (x, y, z) = (row(n), row(n + 1), row(n + 2))
    rows(n - 1) + len(x.a) + len(y.a) + len(z.a)
}
const n = args()[1].parse_int().or(0)
println((if args()[0] == "plain" { plain(n) } else { rows(n) }) > 0)
"""


def threads_of_any_size_get_a_status(build: Build, scratch: Path) -> None:
    module = emit_library(build, HERE / "stack.tg", scratch / "stack")
    for compiler in (
        ["gcc", "-std=c99", "-O2", *FLAGS],
        ["clang++", "-x", "c++", *FLAGS],
    ):
        succeed([*compiler, "-pthread", HERE / "stack.c", module], scratch)
        require_equal(execute(["./a.out"], scratch), Outcome(0, "ok\n", ""))


def an_older_header_may_come_first(build: Build, scratch: Path) -> None:
    module = emit_library(build, HERE / "stack.tg", scratch / "stack")
    (scratch / "host.c").write_text(OLDER_HEADER + OLDER_HOST)
    succeed(["gcc", "-std=c99", *FLAGS, *SANITIZERS, "host.c", module], scratch)
    require_equal(execute(["./a.out"], scratch), Outcome(0, "", ""))


def recurse(scratch: Path, kilobytes: int, function: str, calls: int) -> Outcome:
    return execute(["sh", "-c", f"ulimit -s {kilobytes}; exec ./a.out {function} {calls}"], scratch)


def a_program_uses_the_stack_that_it_has(build: Build, scratch: Path) -> None:
    (scratch / "deep.tg").write_text(RECURSIONS)
    succeed([build.tangor, "emit", "deep.tg", "-o", "deep.c"], scratch)
    for flags in (SANITIZERS, ["-O2"]):
        succeed(["gcc", "-std=c99", *STRICT, *flags, "deep.c"], scratch)
        for kilobytes in (128, 8192):
            for function in ("plain", "rows"):
                require_equal(recurse(scratch, kilobytes, function, 20).stdout, "true\n")
                runaway = recurse(scratch, kilobytes, function, -1)
                require_equal(runaway.status, 70)
                require_within(runaway.stderr, "recursion too deep")
    require_equal(recurse(scratch, 8192, "rows", 10_000).stdout, "true\n")
    ran = succeed([build.tangor, "run", "deep.tg", "rows", "100000"], scratch)
    require_equal(ran, "true\n")


def cases(build: Build) -> Iterator[Case]:
    yield from cases_of(
        build,
        threads_of_any_size_get_a_status,
        an_older_header_may_come_first,
        a_program_uses_the_stack_that_it_has,
    )
