"""`tangor check` says all that `tangor emit` would, and writes nothing."""

from cli.sandbox import SILENCE, Sandbox

PROGRAM = ["--freestanding"]
LIBRARY = ["--freestanding", "--header", "out.h"]


def assert_both_refuse(box: Sandbox, script: str, options: list[str], line: int) -> None:
    box.write("part.tg", script)
    checked = box.tangor("check", *options, "part.tg")
    assert checked == box.tangor("emit", *options, "part.tg", "-o", "out.c")
    assert checked.status == 1
    assert checked.stderr.startswith(f"part.tg:{line}:")
    assert "a freestanding module lacks" in checked.stderr
    assert box.tangor("check", *options[1:], "part.tg") == SILENCE


def test_check_knows_what_a_freestanding_program_lacks(box: Sandbox) -> None:
    show = "extern fun show(x: double)\nvar x = 2.0\n"
    assert_both_refuse(box, "\nprintln(1)", PROGRAM, 2)
    assert_both_refuse(box, show + "show(sin(x))", PROGRAM, 3)
    assert_both_refuse(box, show + "var xs = [x]\nxs.push(x)", PROGRAM, 4)
    assert_both_refuse(box, 'extern "stdlib.h" fun abort()\nabort()', PROGRAM, 2)


def test_check_knows_what_a_freestanding_library_lacks(box: Sandbox) -> None:
    assert_both_refuse(box, "export fun wave(x: double) -> double {\nsin(x) }", LIBRARY, 2)
    assert_both_refuse(box, "\nvar line = read_line()", LIBRARY, 2)


def test_check_accepts_a_library_that_prints_through_its_host(box: Sandbox) -> None:
    box.write("part.tg", "export fun greet(n: int) { println([n]) }")
    assert box.tangor("check", *LIBRARY, "part.tg") == SILENCE
    assert box.files() == ["hello.tg", "part.tg"]
