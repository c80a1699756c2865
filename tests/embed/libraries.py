"""Scripts that use real C libraries with no C of their own: the examples, and others' builds."""

import functools
import gzip
import shutil
from collections.abc import Iterator
from pathlib import Path

from embed.builds import NESTED_PROJECT, Project, put
from embed.common import cases_of, require_equal, require_within
from harness.cases import ROOT, Build, Case, name_of
from harness.process import Outcome, execute
from harness.programs import STRICT
from harness.script import judge, read_script

EXAMPLES = ROOT / "examples" / "c"


def run(build: Build, scratch: Path, script: str, *arguments: str) -> Outcome:
    """Only the first run of a script builds it."""
    environment = {
        "CC": " ".join(["gcc", "-O0", "-fsanitize=address,undefined", *STRICT]),
        "CFLAGS": "",
        "XDG_CACHE_HOME": str(scratch / "cache"),
        "SDL_VIDEODRIVER": "dummy",
    }
    return execute([build.tangor, EXAMPLES / script, *arguments], scratch, "", environment)


def printing(*lines: str) -> Outcome:
    return Outcome(0, "".join(f"{line}\n" for line in lines), "")


def zlib_streams(build: Build, scratch: Path) -> None:
    text = " ".join(str(n * n) for n in range(9000)).encode()
    (scratch / "plain").write_bytes(text)
    packed = run(build, scratch, "squeeze.tg", "plain", "packed")
    size = (scratch / "packed").stat().st_size
    require_equal(packed, printing(f"{len(text)} bytes in, {size} out"))
    require_equal(gzip.decompress((scratch / "packed").read_bytes()), text)
    run(build, scratch, "squeeze.tg", "-d", "packed", "again")
    require_equal((scratch / "again").read_bytes(), text)
    require_within(run(build, scratch, "squeeze.tg", "-d", "plain", "again").stderr, "damaged")


def sqlite_with_callbacks(build: Build, scratch: Path) -> None:
    table = "create table t(s); insert into t values ('read only memory'), (null)"
    outcome = run(build, scratch, "query.tg", "db", table, "select rowid, initials(s) from t")
    require_equal(outcome, printing(f"{'1':14}|rom", f"{'2':14}|-"))
    refused = Outcome(1, "", "query: no such table: u\n")
    require_equal(run(build, scratch, "query.tg", "db", "select * from u"), refused)


def the_readmes_script(build: Build, scratch: Path) -> None:
    readme = (ROOT / "README.md").read_text("utf-8")
    script = scratch / "squares.tg"
    script.write_text(readme.split("```tangor\n")[1].split("```")[0], "utf-8")
    lines = (f"{n} squared is {n * n}" for n in (1, 2, 3))
    require_equal(run(build, scratch, str(script)), printing(*lines))


def folders_options_and_sorting(build: Build, scratch: Path) -> None:
    (scratch / "in" / "folder").mkdir(parents=True)
    for name, size in {"small": 1, "large": 300, "middle": 20, ".hidden": 4000}.items():
        (scratch / "in" / name).write_bytes(bytes(size))
    listed = printing("     300 large", "      20 middle", "       1 small")
    require_equal(run(build, scratch, "largest.tg", "in"), listed)
    require_equal(run(build, scratch, "largest.tg", "-an1", "in"), printing("    4000 .hidden"))


def sdl_window_and_events(build: Build, scratch: Path) -> None:
    require_equal(run(build, scratch, "window.tg", "demo"), printing("the square ends at 32, 16"))


def own_structs(build: Build, scratch: Path) -> None:
    lines = [f"v2: (3, -4) {body}" for body in ("is there", "reads 21.5", "says help!")]
    require_equal(run(build, scratch, "packets.tg"), printing(*lines))


THREAD_SCRIPT = """import "pthread.h" link "pthread"
fun depth(n: int) -> int = if n == 0 { 0 } else { 1 + depth(n - 1) }
var found = 0
var thread: pthread.pthread_t
pthread.pthread_create(&thread, null, fun(data) { found = depth(50); return data }, null)
pthread.pthread_join(thread, null)
println(found)
"""


def callback_on_another_stack(build: Build, scratch: Path) -> None:
    (scratch / "thread.tg").write_text(THREAD_SCRIPT)
    require_equal(run(build, scratch, str(scratch / "thread.tg")), printing("50"))


LINKING_PROJECT = {
    "sum.tg": 'import "seed.h"\nimport "zlib.h" link "z"\nimport "sqlite3.h" package "sqlite3"\n'
    'export fun sum() -> uint32 = uint32(zlib.adler32(seed.SEED, "a", 1))\n'
    'export fun ends() -> int32 = sqlite3.sqlite3_complete("select 1;")\n',
    "include/seed.h": "#ifdef SEEDED\n#define SEED 1\n#endif\n",
    "host.c": '#include "sum.h"\n#include <stdio.h>\nint main(void) { sum_state s; uint32_t n;\n'
    'sum_init(&s, NULL); sum_sum(&s, &n); printf("%x", (unsigned)n); return 0; }\n',
    "CMakeLists.txt": "cmake_minimum_required(VERSION 3.20)\nproject(host C)\n"
    "find_package(Tangor REQUIRED)\ntangor_add_module(sum sum.tg)\n"
    "target_include_directories(sum PRIVATE include)\n"
    "target_compile_definitions(sum PRIVATE SEEDED)\n"
    "add_executable(host host.c)\ntarget_link_libraries(host PRIVATE sum)\n",
    "configure.ac": NESTED_PROJECT["configure.ac"],
    "Makefile.am": "bin_PROGRAMS = host\nhost_SOURCES = host.c\nnodist_host_SOURCES = sum.c\n"
    "AM_CPPFLAGS = -I$(srcdir)/include -DSEEDED\nAM_CFLAGS = $(TANGOR_CFLAGS)\n"
    "LDADD = $(TANGOR_LIBS)\nTANGOR_MODULES = sum.tg\nBUILT_SOURCES = sum.h\n@TANGOR_RULES@\n",
}


def follow_header(project: Project, folder: str, *command: str) -> None:
    """The script is translated again when its header changes, as the new type shows."""
    project.run(*command)
    require_equal(project.run(f"{folder}/host"), "620062")
    project.require_idle(f"{folder}/host", *command)
    project.edit("include/seed.h", "SEED 1", "SEED 1.5")
    outcome = project.attempt(*command)
    require_within(outcome.stdout + outcome.stderr, "sum.tg:4:")
    project.edit("include/seed.h", "SEED 1.5", "SEED 1")


def builds_carry_headers_and_libraries(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    put(project, LINKING_PROJECT)
    project.run("cmake", "-G", "Ninja", "-B", "by cmake")
    follow_header(project, "by cmake", "ninja", "-C", "by cmake")
    shutil.rmtree(project.folder / "by cmake")
    project.run("autoreconf", "--install", "-Wall,error")
    project.run("./configure", "CFLAGS=-O0")
    follow_header(project, ".", "make")


def run_importer(build: Build, path: Path, scratch: Path) -> None:
    environment = {"XDG_CACHE_HOME": str(scratch)}
    outcome = execute([build.tangor, "--cc=tcc", path.name], path.parent, "", environment)
    judge(read_script(path), outcome)


def cases(build: Build) -> Iterator[Case]:
    for path in sorted((ROOT / "tests" / "embed" / "imports").glob("*.tg")):
        yield Case(name_of(path), functools.partial(run_importer, build, path))
    yield from cases_of(
        build,
        builds_carry_headers_and_libraries,
        callback_on_another_stack,
        folders_options_and_sorting,
        own_structs,
        sdl_window_and_events,
        sqlite_with_callbacks,
        the_readmes_script,
        zlib_streams,
    )
