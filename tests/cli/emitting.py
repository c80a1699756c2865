"""`tangor emit`, and where its outputs go."""

import os

from cli.sandbox import BROKEN, HELLO, SILENCE, Sandbox, is_trouble


def test_the_c_compiles_by_itself(box: Sandbox) -> None:
    assert box.tangor("emit", "hello.tg", "-o", "hello.c") == SILENCE
    assert box.read("hello.c") == box.tangor("emit", "hello.tg").stdout
    assert box.shell("cc hello.c -o hello && ./hello") == HELLO


def test_the_c_is_the_same_from_any_folder(box: Sandbox) -> None:
    box.write("part.tg", "println(10 / len(args()))\n")
    box.write("main.tg", 'import "part.tg"\n')
    here = box.tangor("emit", "--line-directives", "main.tg")
    assert here.status == 0
    assert box.shell('file=$PWD/main.tg; cd / && tangor emit --line-directives "$file"') == here


def test_a_header_makes_a_library(box: Sandbox) -> None:
    box.write("rules.tg", "export fun twice(x: int32) -> int32 = x * 2\n")
    assert box.shell("tangor emit rules.tg -o rules.c --header rules.h") == SILENCE
    assert "rules_twice(" in box.read("rules.h")
    assert "main(" not in box.read("rules.c")
    assert box.shell("tangor emit rules.tg -o rules.c --header rules.h --prefix game") == SILENCE
    assert "game_twice(" in box.read("rules.h")


def test_a_workflow_exports_the_functions_of_known_types(box: Sandbox) -> None:
    box.write(
        "flow.bs",
        """class Size { w: int; h: int; }
        func area(size) { return size.w * size.h; }
        func title() { return "flow"; }
        func either(x) { return x; }
        func uncalled(x) { return x; }
        func names() { return ["a"]; }
        func init() {}
        func count(words) { return len(words); }
        count(names());
        area(new Size { w := either(1), h := either(true) });""",
    )
    box.write(
        "host.c",
        """#include "flow.h"
        #include <stdio.h>
        int main(void) {
            flow_state state; flow_Size size = {6, 7}; int64_t area; const char *title;
            if (flow_init(&state, NULL) || flow_area(&state, &size, &area)) return 1;
            if (flow_title(&state, &title)) return 1;
            printf("%s %d\\n", title, (int)area);
            flow_deinit(&state);
        }""",
    )
    line = "tangor emit flow.bs -o flow.c --header flow.h && cc host.c flow.c -o host && ./host"
    assert box.shell(line).stdout == "flow 42\n"
    header = box.read("flow.h")
    for name, why in {
        "either": "the file calls it with more than one set of types",
        "uncalled": "no call in the file shows the types of its parameters",
        "names": "its result is string[], which cannot cross to C",
        "count": "its parameter words is string[], which cannot cross to C",
        "init": "every library has a use for that name",
    }.items():
        assert f"/* {name} is not exported: {why}. */" in header
        assert name == "init" or f"flow_{name}" not in header


def test_the_c_calls_kalmar_scripts_by_name(box: Sandbox) -> None:
    box.write("door.scr", "scr creak { Say(1) }\nscr main { exec(creak) }")
    text = box.tangor("emit", "door.scr").stdout
    assert "tg_exec(door_SCRIPT_creak, " in text
    assert "case door_SCRIPT_creak:" in text


def test_text_from_outside_can_reach_a_windows_console(box: Sandbox) -> None:
    assert "WriteConsoleW" not in box.tangor("emit", "hello.tg").stdout
    for source in ("args()", 'env("NAME")', 'read_file("notes")'):
        box.write("echo.tg", f"println({source})")
        assert "WriteConsoleW" in box.tangor("emit", "echo.tg").stdout


def test_options_reach_the_translator(box: Sandbox) -> None:
    box.write(
        "sum.tg", "export fun sum(n: int) -> int { if n > 0 { 9 / n + sum(n - 1) } else { 0 } }\n"
    )
    options = [
        "--int-bits=16",
        "--unchecked",
        "--count-steps",
        "--freestanding",
        "--line-directives",
    ]
    texts = set()
    for option in ["--lang=tangor", *options]:
        emitted = box.tangor("emit", option, "sum.tg", "--header", "-")
        assert emitted.status == 0
        texts.add(emitted.stdout)
    assert len(texts) == len(options) + 1


def test_a_dump_replaces_the_work(box: Sandbox) -> None:
    box.environment["CC"] = "no-such-compiler"
    dumps = [box.tangor(f"--dump={stage}", "hello.tg") for stage in ("cst", "ast", "ir")]
    assert [dump.status for dump in dumps] == [0, 0, 0]
    assert len({"", *(dump.stdout for dump in dumps)}) == 4
    assert box.tangor("check", "--dump", "ast", "hello.tg") == dumps[1]


def test_an_error_leaves_earlier_output(box: Sandbox) -> None:
    box.write("bad.tg", BROKEN)
    box.write("out.c", "earlier")
    assert box.shell("tangor emit bad.tg -o out.c --header out.h --depfile out.d").status == 1
    assert box.read("out.c") == "earlier"
    assert box.files() == ["bad.tg", "hello.tg", "out.c"]


def test_outputs_appear_together_or_not_at_all(box: Sandbox) -> None:
    box.write("out.c", "earlier")
    assert is_trouble(box.shell("tangor emit hello.tg -o out.c --header no/out.h"), "'no/out.h'")
    assert box.read("out.c") == "earlier"


def test_an_input_is_never_overwritten(box: Sandbox) -> None:
    box.write("main.tg", 'import "hello.tg"\n')
    (box.work / "link.c").symlink_to("main.tg")
    for line in ("-o ./main.tg", "-o hello.tg", "-o link.c", "-o x.c --depfile main.tg"):
        assert is_trouble(box.shell(f"tangor emit main.tg {line}"), "would destroy")
    assert is_trouble(box.shell("tangor emit - -o hello.tg <hello.tg"), "would destroy")
    assert box.tangor("main.tg") == HELLO


def test_a_c_header_is_never_overwritten(box: Sandbox) -> None:
    box.write("src/ask.tg", 'extern "answer.h" fun answer() -> int32\n')
    for folder, line in {
        "src": "emit -o src/answer.h",
        "lib": "build -I lib -o lib/answer.h",
        "out": "emit -o out/ask.c --header out/answer.h",
    }.items():
        box.write(f"{folder}/answer.h", "earlier")
        assert is_trouble(box.shell(f"tangor {line} src/ask.tg"), "would destroy")
        assert box.read(f"{folder}/answer.h") == "earlier"


def test_two_outputs_cannot_share_a_file(box: Sandbox) -> None:
    assert is_trouble(box.shell("tangor emit hello.tg -o x --header ./x"), "two outputs")


def test_streams_are_written_in_place(box: Sandbox) -> None:
    text = box.tangor("emit", "hello.tg").stdout
    assert box.tangor("emit", "hello.tg", "-o", "/dev/stdout").stdout == text
    assert box.shell("{ echo top; tangor emit hello.tg -o /dev/stdout; echo end; } >log") == SILENCE
    assert box.read("log") == f"top\n{text}end\n"
    os.mkfifo(box.work / "pipe")
    assert box.shell("cat pipe & tangor emit hello.tg -o pipe; wait").stdout == text
    assert (box.work / "pipe").is_fifo()


def test_links_and_permissions_survive(box: Sandbox) -> None:
    (box.work / "link.c").symlink_to("real.c")
    real = box.work / "real.c"
    assert box.shell("umask 027; tangor emit hello.tg -o link.c") == SILENCE
    assert real.stat().st_mode & 0o777 == 0o640
    real.chmod(0o604)
    assert box.shell("tangor emit hello.tg -o link.c") == SILENCE
    assert real.stat().st_mode & 0o777 == 0o604
    assert (box.work / "link.c").is_symlink()


def test_make_follows_a_depfile(box: Sandbox) -> None:
    part = box.write("my #1 $lib/part.tg", 'println("part")\n')
    box.write("main.tg", 'import "part.tg"\n')
    box.write("Makefile", "out.c:\n\t@echo stale\ninclude out.d\n")
    emitted = box.tangor("emit", "main.tg", "-I", "my #1 $lib", "-o", "out.c", "--depfile", "out.d")
    assert emitted == SILENCE
    assert box.read("out.d").startswith("out.c: \\\n  main.tg \\\n  my\\ \\#1\\ $$lib/part.tg\n")
    for path in (part, box.work / "main.tg"):
        os.utime(path, (1, 1))
    os.utime(box.work / "out.c", (2, 2))
    assert box.run("make", "-s") == SILENCE
    os.utime(part, (3, 3))
    assert box.run("make", "-s").stdout == "stale\n"
    part.unlink()
    assert box.run("make", "-s").stdout == "stale\n"
