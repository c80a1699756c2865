"""`tangor run`, `eval` and `laws`."""

import signal

from cli.sandbox import HELLO, SILENCE, Sandbox
from harness.process import Outcome
from harness.programs import SANITIZERS, STRICT

VECTOR = "class V { x: int }\nfun (+)(a: V, b: V) = new V { x: a.x %s b.x }\n"


def test_a_file_alone_is_run(box: Sandbox) -> None:
    assert box.tangor("run", "hello.tg") == HELLO
    assert box.tangor("hello.tg") == HELLO
    assert box.tangor("-", stdin=box.read("hello.tg")) == HELLO
    assert box.files() == ["hello.tg"]


def test_a_script_can_be_a_command(box: Sandbox) -> None:
    box.write("text", f"#!/usr/bin/env tangor\n{box.read('hello.tg')}")
    assert box.shell("cp text tool && chmod +x tool && ./tool") == HELLO


def test_all_after_the_file_is_the_programs(box: Sandbox) -> None:
    box.write("args.tg", "for word in args() { println(word) }\n")
    words = ["--help", "two words", "", "--", "-o"]
    assert box.tangor("args.tg", *words).stdout.splitlines() == words


def test_the_compiler_leaves_input_and_output_alone(box: Sandbox) -> None:
    box.install("chatty", 'cat; echo compiling; exec cc "$@"')
    box.write("echo.tg", "println(read_line().value)\n")
    ran = box.tangor("--cc=chatty", "echo.tg", stdin="typed\n")
    assert ran == Outcome(0, "typed\n", "compiling\n")


def test_eval_of_kalmar_shows_a_value_or_the_variables(box: Sandbox) -> None:
    assert box.tangor("eval", "--lang=kalmar", "7 / 2.0") == Outcome(0, "3.5\n", "")
    counting = ["eval", "--cc=tcc", "--lang=kalmar", "loop { Var[1] += 1; wait(1) }"]
    assert box.tangor(*counting, "--frames=2") == Outcome(0, "Var[1] = 2\n", "")
    assert box.tangor(*counting, "--frames=3") == Outcome(0, "Var[1] = 3\n", "")


def test_the_status_is_the_programs(box: Sandbox) -> None:
    assert box.tangor("eval", "exit(9)") == Outcome(9, "", "")
    failed = box.tangor("eval", 'panic("no luck")')
    assert failed == Outcome(70, "", "<eval>:1:1: runtime error: no luck\n")


def test_a_signal_reaches_the_program(box: Sandbox) -> None:
    box.write("wait.tg", 'eprintln("ready")\nprintln(read_line().value)\n')
    with box.start("tangor", "wait.tg") as process:
        assert process.stderr
        assert process.stderr.readline() == b"ready\n"
        process.terminate()
        assert box.finish(process).status == -signal.SIGTERM


def test_the_stack_limit_is_raised(box: Sandbox) -> None:
    box.write(
        "limit.h", '#include <stdlib.h>\nstatic int limit(void) { return system("ulimit -s"); }\n'
    )
    box.write("limit.tg", 'extern "limit.h" fun limit() -> int32\nlimit()\n')
    assert box.shell("ulimit -Ss 8192; tangor limit.tg").stdout == "262144\n"
    assert box.shell("ulimit -Ss 8192; ulimit -Hs 20000; tangor limit.tg").stdout == "20000\n"


def test_eval_prints_the_last_value(box: Sandbox) -> None:
    assert box.tangor("eval", "(+)(40, 2)") == Outcome(0, "42\n", "")
    assert box.tangor("eval", "-1 + 2", "--unchecked") == Outcome(0, "1\n", "")
    assert box.tangor("eval", 'println("hello")') == HELLO
    assert box.tangor("eval", "") == SILENCE


def test_eval_names_its_source(box: Sandbox) -> None:
    failed = box.tangor("eval", "println(missing)")
    assert failed.status == 1
    assert failed.stderr.startswith("<eval>:1:9: error: ")


def test_show_vars(box: Sandbox) -> None:
    box.write("vars.tg", "var a = 1\n")
    assert box.tangor("--show-vars", "vars.tg") == Outcome(0, "a = 1\n", "")


def test_laws_gives_status_one_for_a_counter_example(box: Sandbox) -> None:
    assert box.tangor("laws", "-", stdin=VECTOR % "+").status == 0
    broken = box.tangor("laws", "-", stdin=VECTOR % "-")
    assert broken.status == 1
    assert "commutative" in broken.stdout + broken.stderr


def test_laws_passes_over_values_that_the_operator_fails_on(box: Sandbox) -> None:
    partial = VECTOR % "+ 0 * (1 / a.x) %s"
    strict = ["--cc", " ".join(["gcc", *STRICT, *SANITIZERS])]
    held = box.tangor("laws", *strict, "-", stdin=partial % "+")
    assert held.status == 0
    assert held.stdout.count("tries ended in an error") == 2
    assert box.tangor("laws", "-", stdin=partial % "-").status == 1
    hopeless = box.tangor("laws", "-", stdin=VECTOR % "/ (a.x - a.x) +")
    assert hopeless.status == 70
    assert "division by zero" in hopeless.stderr


def test_laws_passes_over_a_failure_that_the_script_catches_elsewhere(box: Sandbox) -> None:
    source = VECTOR % "+ nonzero(a.x) * 0 +"
    source += '\nfun nonzero(n) = if n == 0 { fail("zero") } else { n }'
    source += "\nvar caught = try { nonzero(0) } catch { 0 }"
    assert box.tangor("laws", "-", stdin=source).stdout.count("tries ended in an error") == 2


def test_laws_passes_over_an_overload_without_types(box: Sandbox) -> None:
    outcome = box.tangor("laws", "-", stdin="fun (*)(a, b) = 0")
    assert outcome == Outcome(0, "no overloaded operator has a law to test\n", "")


def test_laws_shows_variables_without_any_law(box: Sandbox) -> None:
    outcome = box.tangor("laws", "--cc=tcc", "--show-vars", "-", stdin="var n = 5\nvar p = &n")
    assert outcome.stdout.endswith("n = 5\np = 5\n")


def test_eval_takes_branescript(box: Sandbox) -> None:
    for code, printed in [
        ("42 + 42.0", "84.0\n"),
        ('["a"];', "[a]\n"),
        ("return 7; 8", "7\n"),
        ('let n := 1; if (n) { n := 2; } else { "other"; }', ""),
    ]:
        assert box.tangor("eval", "--cc=tcc", "--lang=brane", code) == Outcome(0, printed, "")


def test_nothing_runs_where_there_are_no_laws(box: Sandbox) -> None:
    box.write("flow.bs", "let a := null; a := 1; let b := a; println(b);")
    said = "no overloaded operator has a law to test\n"
    assert box.tangor("laws", "--cc=tcc", "flow.bs") == Outcome(0, said, "")
