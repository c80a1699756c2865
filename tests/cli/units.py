"""Programs in several C files: `emit --units` and `build -j`."""

import os
import re
import signal
import time
from pathlib import Path

from cli.sandbox import SILENCE, STRICT_GCC, Sandbox, is_trouble
from harness.cases import ROOT
from harness.process import PATIENCE_SECONDS, Outcome
from harness.programs import STRICT

FUNCTION = """
// Step {n}.
fun step{n}(x: int) -> int {{
    const sizes = [3, 1, {n}].map(fun(size) = size + x)
    names.push("the name of a step that is number {n}")
    total += sizes[x % 4] // {n}
    x
}}
"""
STEPS = 12
GAME = (
    "var total = 0\nvar names: string[]\n"
    + "".join(FUNCTION.format(n=n) for n in range(STEPS))
    + "".join(f"step{n}({n % 3})\n" for n in range(STEPS))
    + 'println("${total} ${len(names)}")\nstep9(3)\n'
)
SAMPLE = ["examples/lisp.tg", "examples/wordfreq.tg", "examples/tour.tg"]


def emit(box: Sandbox, text: str, *options: str) -> list[str]:
    """Gives the names of the files that were written."""
    box.write("game.tg", text)
    files = box.work / "c"
    files.mkdir(exist_ok=True)
    for path in files.iterdir():
        os.utime(path, (1, 1))
    assert box.tangor("emit", "game.tg", "-o", "c/game.c", *options).status == 0
    return sorted(path.name for path in files.iterdir() if path.stat().st_mtime > 1)


def behaves_as_whole(box: Sandbox, compiler: str = "tcc") -> bool:
    whole = box.tangor("--cc=tcc", "game.tg")
    return box.shell(f"{compiler} c/*.c -o game -lm && ./game") == whole


def test_an_edit_rewrites_one_unit(box: Sandbox) -> None:
    assert len(emit(box, GAME, "--units=5")) == 7
    assert emit(box, GAME, "--units=5") == []
    text = GAME
    for old, new in (
        ("] // 2\n", "] * 2\n"),
        ("] // 0\n", "]\n\n    total += 1\n"),
        ("// Step 4.\n", "// Step 4,\n// at some length.\n"),
        ("[3, 1, 1].map", "[9, 9, 9].map(fun(size) = size + 1).map"),
        ("] // 3\n", ']\n    names.push("the name of a step that is new")\n'),
        ("var total = 0\n", "var total = 0\ntotal += 5\n"),
    ):
        assert old in text
        text = text.replace(old, new)
        assert len(emit(box, text, "--units=5")) == 1, new
    assert behaves_as_whole(box)
    assert box.last and re.match(r"game.tg:\d+:\d+: runtime error: index 3", box.last.stderr)


def test_units_that_are_left_over_do_no_harm(box: Sandbox) -> None:
    emit(box, GAME, "--units=4")
    assert "game_4.c" not in emit(box, GAME, "--units=2")
    assert behaves_as_whole(box, STRICT_GCC)


def test_split_programs_behave_as_whole_ones(box: Sandbox) -> None:
    for name in SAMPLE:
        emit(box, (ROOT / name).read_text("utf-8"), "--units=2")
        assert behaves_as_whole(box), name
    assert box.shell(f"clang -xc++ {' '.join(STRICT)} -fsyntax-only c/*.c") == SILENCE


def test_a_function_that_always_fails_draws_no_warning(box: Sandbox) -> None:
    never = 'fun never(n: int) -> (string, int) { println(n); fail("no") }\n'
    emit(box, never + 'try { var p = never(1); println("${p}") } catch { }\n', "--units=1")
    assert box.shell(f"{STRICT_GCC} -O2 -c c/game_1.c") == SILENCE


def test_two_split_libraries_share_a_host(box: Sandbox) -> None:
    library = (
        "var xs = [4, 5]\nfun pick(i: int) = xs[i]\n\nexport fun get(i: int) -> int = pick(i)\n"
    )
    host = '#include "one.h"\n#include "two.h"\n#include <stdio.h>\nint main(void) {\n'
    for name in ("one", "two"):
        box.write(f"{name}.tg", library)
        options = f"-o {name}.c --header {name}.h --units 2 --runtime {name}_rt.h --target unix"
        assert box.shell(f"tangor emit {name}.tg {options}") == SILENCE
        host += (
            f"{{ {name}_state s; int64_t x; {name}_init(&s, NULL); {name}_get(&s, 1, &x);\n"
            f'{name}_get(&s, x, &x); printf("%s\\n", {name}_error(&s)); {name}_deinit(&s); }}\n'
        )
    box.write("host.c", host + "return 0; }\n")
    said = "{}.tg:2:20: index 5 is out of range for length 2\n"
    wanted = Outcome(0, said.format("one") + said.format("two"), "")
    assert box.shell(f"{STRICT_GCC} -c one*.c && tcc *.o two*.c host.c -o host && ./host") == wanted
    names = box.shell("nm -gj --defined-only one*.o").stdout.split()
    assert names and all(name.startswith(("one_", "tg_one_")) for name in names)


def test_the_manuals_makefile_compiles_one_unit(box: Sandbox) -> None:
    manual = (ROOT / "docs" / "units.md").read_text("utf-8")
    box.write("Makefile", manual.split("```make\n")[1].split("```")[0])
    box.write("game.tg", f'import "rules.tg"\n{GAME}println(rules.most())\n')

    def compiled(rule: str) -> int:
        for path in box.work.iterdir():
            os.utime(path, (1, 1))
        if rule:
            box.write("rules.tg", f"export fun most() -> int {{{rule}}}\n")
        made = box.shell("make -j2 CC=tcc")
        assert made.status == 0
        return made.stdout.count(" -c ")

    assert [compiled(rule) for rule in ("1", "", "\n2")] == [9, 0, 1]
    assert "tangor emit" not in box.shell("make CC=tcc").stdout


def test_a_build_keeps_its_objects(box: Sandbox) -> None:
    box.install("tcc-spy", f'echo "$*" >>\'{box.root}/log\'\nexec tcc "$@"')
    for text, objects in ((GAME, 4), (GAME, 0), (GAME.replace("] // 2\n", "] * 2\n\n"), 1)):
        box.write("game.tg", text)
        (box.root / "log").write_text("")
        assert box.tangor("build", "-j", "game.tg", "--units=3", "--cc=tcc-spy") == SILENCE
        assert (box.root / "log").read_text("utf-8").count(" -c ") == objects
        assert box.shell("./game") == box.tangor("--cc=tcc", "game.tg")


def test_a_build_links_the_users_files(box: Sandbox) -> None:
    box.write("host.c", "int answer(void) { return ANSWER; }\n")
    box.write("lib.h", "static int count;\nstatic int next(void) { return ++count; }\n")
    lines = 'import "lib.h"\nextern fun answer() -> int32\nfun a() = lib.next()\n'
    box.write("ask.tg", lines + 'println("${a()} ${lib.next()} ${answer()}")\n')
    line = "tangor build -j 2 ask.tg -- host.c -DANSWER=42 -O0 && ./ask"
    assert box.shell(line) == Outcome(0, "1 2 42\n", "")


def install_sleepers(box: Sandbox, last: str) -> Path:
    """Two compilers leave a child that sleeps. The third waits for them, and then does `last`."""
    log = box.root / "sleepers"
    box.install(
        "slow",
        f'case "$*" in *program_2.c*) until [ "$(cat \'{log}\' | wc -l)" = 2 ]; do sleep 0.02; '
        f"done; {last};; *) sleep 600 & echo $! >>'{log}'; wait;; esac",
    )
    log.write_text("")
    return log


def have_all_ended(box: Sandbox, log: Path) -> bool:
    sleepers = ",".join(log.read_text("utf-8").split())
    deadline = time.monotonic() + PATIENCE_SECONDS
    while box.shell(f"ps -o stat= -p {sleepers} | grep -v Z").stdout:
        if time.monotonic() > deadline:
            return False
    return True


def test_a_failure_or_a_signal_ends_every_compiler(box: Sandbox) -> None:
    log = install_sleepers(box, "exit 3")
    assert is_trouble(box.tangor("build", "-j3", "hello.tg", "--cc=slow"), "status 3")
    assert have_all_ended(box, log)
    log = install_sleepers(box, "kill -TERM $PPID; sleep 600")
    assert box.tangor("build", "-j3", "hello.tg", "--cc=slow").status == -signal.SIGTERM
    assert have_all_ended(box, log)
    assert box.files() == ["hello.tg"]


def test_what_cannot_be_split_is_refused(box: Sandbox) -> None:
    for line, words in (
        ("emit --units 2", "needs -o"),
        ("emit --units 0 -o a.c", "from 1 to 256"),
        ("emit --units 2 -o a.c --target 6502", "cannot be split"),
        ("emit --units 2 -o a.c --runtime a_1.c", "two outputs"),
        ("build -j0", "from 1 to 256"),
        ("build -j --cc=cl65", "cannot build"),
        ("run -j", "does not apply"),
    ):
        assert is_trouble(box.tangor(*line.split(), "hello.tg"), words), line
    assert is_trouble(box.tangor("build", "-j", "hello.tg", "--", "--coverage"), "side files")
    assert box.files() == ["hello.tg"]
