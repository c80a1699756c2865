"""A script's names and calls beside those of C's headers."""

import re
from collections.abc import Iterator
from pathlib import Path

from embed.common import cases_of, emit_library, require_equal, require_within
from harness.cases import Build, Case, Failure
from harness.process import Outcome, execute, succeed
from harness.programs import STRICT

COMPILERS = [["gcc", "-std=gnu11"], ["clang++", "-x", "c++"], ["tcc"]]


def write(scratch: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        (scratch / name).write_text(text, "utf-8")


def require_output(scratch: Path, sources: list[str], output: str) -> None:
    for compiler in COMPILERS:
        succeed([*compiler, *STRICT, *sources, "-o", "program", "-lm"], scratch)
        require_equal(execute(["./program"], scratch), Outcome(0, output, ""))


def emitted(build: Build, scratch: Path, files: dict[str, str]) -> str:
    """Translates the first of the files into program.c."""
    write(scratch, files)
    succeed([build.tangor, "emit", next(iter(files)), "-o", "program.c"], scratch)
    return (scratch / "program.c").read_text("utf-8")


def macros_act_as_functions(build: Build, scratch: Path) -> None:
    header = """
#include <stdio.h>
#define TWICE(x) x + x
#define SQUARE(x) x * x
#define NEGATED(x) -x
#define SECOND(a, b) b
#define BACKWARD(a, b) b * 10 + a
#define HALF(x) x / 2.0
#define SHIFTED(a, b) a << b
#define ADD_TO(p, n) do { *p += n; *p += n; } while (0)
#define LAST(xs, count) xs[count - 1]
#define GREET(name) printf("hello " name "\\n")
"""
    script = """
extern "m.h" fun TWICE(x: int32) -> int32
extern "m.h" fun SQUARE(x: int32) -> int32
extern "m.h" fun NEGATED(x: int32) -> int32
extern "m.h" fun SECOND(a: int32, b: int32) -> int32
extern "m.h" fun BACKWARD(a: int32, b: int32) -> int32
extern "m.h" fun HALF(x: double) -> double
extern "m.h" fun SHIFTED(a: int64, b: int32) -> int64
extern "m.h" fun ADD_TO(p: int32*, n: int32)
extern "m.h" fun LAST(xs: int32[]) -> int32
extern "m.h" fun GREET(name: string)
var calls: int32 = 0
fun next() -> int32 { calls += 1; calls }
println((TWICE(next()), calls))
println((SECOND(next(), 7), calls))
println((BACKWARD(next(), next()), calls))
println((SQUARE(calls | 1), NEGATED(-3), 8 / HALF(double(calls) + 4), SHIFTED(1, 40)))
var total: int32 = 0
if calls > 0 { ADD_TO(&total, next()) } else { total = -1 }
println((total, LAST([1, 2, next()]), [total].map(TWICE)))
GREET("you")
GREET("all")
"""
    emitted(build, scratch, {"main.tg": script, "m.h": header})
    lines = ["(2, 1)", "(7, 2)", "(43, 4)", "(25, 3, 2.0, 1099511627776)", "(10, 6, [20])"]
    require_output(scratch, ["program.c"], "\n".join([*lines, "hello you", "hello all", ""]))


SHAPES = """
extern "own.h" fun answer(x: int32) -> int32
class Box { width: int; name: string }
enum Shape { Round(radius: int), Flat }
var boxes: Box[]
fun area(shape: Shape) = match shape { Round(radius) => radius * radius, Flat => 0 }
for i in 0..3 { boxes.push(new Box { width: i, name: "b${i}" }) }
const sizes = ["one": area(Shape.Round(boxes[2].width))]
println("${boxes[1]} ${sizes} ${answer(int32(len(boxes)))}")
"""


def a_header_may_take_every_name(build: Build, scratch: Path) -> None:
    """Every word of the C becomes a macro, and each of the script's functions, types and globals
    is declared as something else. Only C's own words and the runtime's prefix are spared."""
    text = emitted(build, scratch, {"shapes.tg": SHAPES})
    words = set(re.findall(r"\b[A-Za-z]\w*", re.sub(r"(?s)/\*.*?\*/|#.*?\n", " ", text)))
    spared = r"tg_.*|TG_.*|static|return|void|int32_t|answer|defined"
    taken = sorted(word for word in words if not re.fullmatch(spared, word))
    require_within(" ".join(taken), "width", "radius", "len", "data")
    declared = ["shapes_area", "shapes_boxes", "shapes_Box", "shapes_Shape_Round"]
    header = "".join(f"extern char {name}[3];\n" for name in declared)
    header += "#define answer(x) (x + 39)\n#ifdef __clang__\n"
    header += '#pragma clang diagnostic ignored "-Wkeyword-macro"\n#endif\n'
    header += "".join(f"#undef {word}\n#define {word} )(\n" for word in taken)
    write(scratch, {"own.h": header})
    require_output(scratch, ["program.c"], 'Box { width: 1, name: "b1" } ["one": 4] 42\n')


def system_headers_may_take_names(build: Build, scratch: Path) -> None:
    script = """
extern "sys/stat.h" fun umask(mask: uint32) -> uint32
extern "sys/sysmacros.h" fun major(device: uint64) -> uint32
extern "pthread.h" fun sched_yield() -> int32
extern "signal.h" fun raise(signal: int32) -> int32
enum Field { st_atime(si_pid: int), sa_handler }
class Entry { st_mtime: int; minor: int; unix: int; I: int }
fun create(st_ctime: int) = new Entry { st_mtime: st_ctime, minor: 2, unix: 3, I: 4 }
umask(18)
println((create(1).st_mtime, Field.st_atime(5), major(256), sched_yield(), raise(0)))
"""
    emitted(build, scratch, {"pthread.tg": script})
    require_output(scratch, ["program.c"], "(1, st_atime(5), 1, 0, 0)\n")


def plain_externs_may_differ_from_c(build: Build, scratch: Path) -> None:
    """time.h has `time`, the compilers know `toupper` and `ffs`, and unistd.h has `getppid`."""
    script = """
import "other.tg"
extern fun time(nowhere: uint64) -> uint64
extern fun toupper(c: uint32) -> uint32
extern fun ffs(bits: uint32) -> uint32
extern fun getppid() -> uint32
println((time(0) > 0, clock() >= 0, toupper(97), ffs(8), getppid() == other.parent()))
"""
    other = 'extern "unistd.h" fun getppid() -> uint32\nfun parent() = getppid()\n'
    emitted(build, scratch, {"main.tg": script, "other.tg": other})
    require_output(scratch, ["program.c"], "(true, true, 65, 4, true)\n")


def modules_may_declare_one_name(build: Build, scratch: Path) -> None:
    module = """
extern "{0}.h" fun scaled(n: int32) -> int32
extern "math.h" fun cbrt(x: {1}) -> {1}
extern fun toupper(c: int32) -> int32
fun all() = (scaled(1), cbrt(8), toupper(97))
"""
    files = {
        "main.tg": 'import "a.tg"\nimport "b.tg"\nprintln((a.all(), b.all(), a.scaled(2)))\n',
        "a.tg": module.format("a", "double"),
        "b.tg": module.format("b", "float"),
        "a.h": "#define scaled(n) n * 10\n",
        "b.h": "#undef scaled\n#define scaled(n) n * 100\n",
    }
    emitted(build, scratch, files)
    require_output(scratch, ["program.c"], "((10, 2.0, 65), (100, 2.0, 65), 20)\n")


def an_extern_may_have_a_name_of_mains(build: Build, scratch: Path) -> None:
    script = "extern fun argc() -> int32\nprintln((argc(), len(args())))\n"
    emitted(build, scratch, {"main.tg": script, "own.c": "int argc(void) { return 9; }\n"})
    succeed(["gcc", *STRICT, "program.c", "own.c", "-o", "program"], scratch)
    require_equal(execute(["./program", "one"], scratch), Outcome(0, "(9, 1)\n", ""))


def a_host_may_define_what_the_runtime_sees(build: Build, scratch: Path) -> None:
    script = """
extern fun difftime(n: int32) -> int32
export class Choice { CLOCK_REALTIME: int32 }
const choice = new Choice { CLOCK_REALTIME: if clock() >= 0 { 1 } else { 0 } }
export fun later() = difftime(choice.CLOCK_REALTIME)
"""
    host = """#include "rules.h"
int32_t difftime(int32_t n) { return n + 41; }
int main(void)
{
    rules_state state;
    int32_t n = 0;
    return rules_init(&state, NULL) != TG_OK || rules_later(&state, &n) != TG_OK || n != 42;
}
"""
    write(scratch, {"rules.tg": script, "host.c": host})
    emit_library(build, scratch / "rules.tg", scratch / "rules")
    require_output(scratch, ["rules.c", "host.c"], "")


def a_header_may_follow_the_systems(build: Build, scratch: Path) -> None:
    script = """
extern fun major(st_ctime: int32) -> int32
export class File { st_mtime: int32; I: int32; size: int32 }
class Action { sa_handler: int32 }
var si_pid = new Action { sa_handler: 2 }
export fun age(file: File, st_atime: int32) = major(st_atime - file.st_mtime) + si_pid.sa_handler
"""
    host = """#include <signal.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#define I (0, 1)

#include "files.h"

int32_t(major)(int32_t n) { return n * 10; }
int main(void)
{
    static struct stat facts;
    files_state state;
    files_File file = {3, 0, 0};
    int32_t age = 0;
    return files_init(&state, NULL) != TG_OK || files_age(&state, &file, 7, &age) != TG_OK ||
           age != 42 || facts.st_mtime != 0 || major(256) != 1;
}
"""
    write(scratch, {"files.tg": script, "host.c": host})
    emit_library(build, scratch / "files.tg", scratch / "files")
    require_output(scratch, ["files.c", "host.c"], "")


def the_screens_headers_take_no_names(build: Build, scratch: Path) -> None:
    script = "module si\n var pid : byte\n fun up() is pid := pid + 1\ninit\n up()\nend\n"
    write(scratch, {"si.s64": script})
    succeed([build.tangor, "emit", "--screen", "si.s64", "-o", "program.c"], scratch)
    succeed(["g++", *STRICT, "-fsyntax-only", "program.c"], scratch)


def the_newest_keywords_are_avoided(build: Build, scratch: Path) -> None:
    """The compilers at hand may not know them, so the C must not hold them at all."""
    words = ["contract_assert", "defer", "module", "typeof_unqual", "constexpr", "co_await"]
    fields = "; ".join(f"{word}: int" for word in words)
    script = f"class All {{ {fields} }}\nvar all: All\nfun assert() = len(args())\n"
    script += "".join(f"{{ var {word} = assert(); all.{word} += {word} }}\n" for word in words)
    text = emitted(build, scratch, {"contract.tg": script + "println(all)\n"})
    code = re.sub(r'(?s)/\*.*?\*/|"(?:\\.|[^"\\])*"|\'.\'', " ", text)
    require_equal(sorted(set(words) & set(re.findall(r"\w+", code))), [])


def the_newest_warnings_are_avoided(build: Build, scratch: Path) -> None:
    """Clang 23 warns of a global that is only written, and of `a || !a`."""
    script = """
class Pair { a: int; b: int }
var written = 0
var summed = 0.0
var pair: Pair
var shown = len(args()) > 0
fun note(n: int) { written = n; summed += 1; pair.a = n }
note(1)
println((shown || !shown, !shown && shown))
"""
    text = emitted(build, scratch, {"m.tg": script})
    require_equal(re.findall(r"\(void\)sizeof m_(\w+);", text), ["written", "summed", "pair"])
    if re.search(r"m_shown \|\| !m_shown|!m_shown && m_shown", text):
        raise Failure("a value stands beside its negation")
    require_output(scratch, ["program.c"], "(true, false)\n")


def cases(build: Build) -> Iterator[Case]:
    return cases_of(
        build,
        macros_act_as_functions,
        a_header_may_take_every_name,
        system_headers_may_take_names,
        plain_externs_may_differ_from_c,
        modules_may_declare_one_name,
        an_extern_may_have_a_name_of_mains,
        a_host_may_define_what_the_runtime_sees,
        a_header_may_follow_the_systems,
        the_screens_headers_take_no_names,
        the_newest_keywords_are_avoided,
        the_newest_warnings_are_avoided,
    )
