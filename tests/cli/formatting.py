"""`tangor fmt` and the files that it is given."""

import codecs
import json
import os

from cli.sandbox import HELLO, SILENCE, Sandbox, is_trouble
from harness.process import Outcome

MESSY = 'if true{\n\tprintln( "é😀" )  \n}// end'
TIDY = 'if true {\n    println("é😀")\n} // end\n'


def test_standard_input_goes_to_standard_output(box: Sandbox) -> None:
    assert box.tangor("fmt", stdin=MESSY) == Outcome(0, TIDY, "")
    assert box.tangor("fmt", "-", stdin=TIDY) == Outcome(0, TIDY, "")
    assert box.tangor("fmt", stdin=" \n\n") == SILENCE
    assert box.tangor("fmt", "--check", stdin=MESSY) == Outcome(1, "<stdin>\n", "")
    refusal = box.tangor("fmt", stdin="var = 1")
    assert (refusal.status, refusal.stdout) == (1, "")
    assert refusal.stderr.startswith("<stdin>:1:5: error: ")


def test_a_folder_means_its_tangor_files(box: Sandbox) -> None:
    chosen = ["src/a b.TG", "src/lib/z.tg", "src/m.tg"]
    others = ["src/.hidden/x.tg", "src/x.bs", "src/notes", "outside/x.tg"]
    for name in chosen + others:
        box.write(name, MESSY)
    (box.work / "src" / "out").symlink_to("../outside")
    (box.work / "src" / "dangling.tg").symlink_to("nowhere")
    os.mkfifo(box.work / "src" / "pipe.tg")
    listing = "".join(f"{name}\n" for name in chosen)
    assert box.tangor("fmt", "--check", "src/", "hello.tg") == Outcome(1, listing, "")
    assert all(box.read(name) == MESSY for name in chosen)
    assert box.tangor("fmt", "src") == SILENCE
    assert [box.read(name) for name in chosen + others] == [TIDY] * 3 + [MESSY] * 4
    assert box.tangor("fmt", "--check", "src") == SILENCE


def test_a_file_keeps_its_mode_and_links_and_is_written_only_to_change(box: Sandbox) -> None:
    script = box.write("real/tool", f"#!/usr/bin/env  tangor \n{MESSY}")
    script.chmod(0o750)
    (box.work / "link").symlink_to("real/tool")
    os.utime(box.work / "hello.tg", (1, 1))
    assert box.tangor("fmt", "link", "hello.tg") == SILENCE
    assert box.read("real/tool") == f"#!/usr/bin/env  tangor \n{TIDY}"
    assert script.stat().st_mode & 0o777 == 0o750
    assert (box.work / "link").is_symlink()
    assert (box.work / "hello.tg").stat().st_mtime == 1


def test_a_bad_file_is_left_and_the_rest_are_formatted(box: Sandbox) -> None:
    bad = {"a.tg": "f( 1\n", "b.tg": "f( 0b12 )\n"}
    for name, text in {**bad, "c.tg": MESSY}.items():
        box.write(name, text)
    outcome = box.tangor("fmt", "a.tg", "b.tg", "c.tg")
    assert outcome.status == 1
    assert all(f"{name}:" in outcome.stderr and box.read(name) == bad[name] for name in bad)
    assert box.read("c.tg") == TIDY


def test_a_syntax_error_is_reported_for_tools(box: Sandbox) -> None:
    box.write("bad.tg", "var = 1\n")
    outcome = box.tangor("fmt", "--diagnostics=json", "bad.tg")
    assert outcome.status == 1 and json.loads(outcome.stderr)["file"] == "bad.tg"


def test_what_is_not_tangor_is_refused(box: Sandbox) -> None:
    others = [box.write(f"x.{extension}", "x=1").name for extension in ("bs", "s64", "scr", "txt")]
    box.write("last.tg", MESSY)
    outcome = box.tangor("fmt", *others, "gone.tg", "last.tg")
    assert is_trouble(outcome, "'x.bs' is not in Tangor", "'x.s64' is", "'x.scr' is", "'x.txt'")
    assert is_trouble(outcome, "cannot read 'gone.tg'")
    assert [box.read(name) for name in [*others, "last.tg"]] == ["x=1"] * 4 + [TIDY]
    assert box.tangor("fmt", "--lang=tangor", "x.txt") == SILENCE
    assert box.read("x.txt") == "x = 1\n"
    assert is_trouble(box.tangor("fmt", "--unchecked", "hello.tg"), "does not apply to 'fmt'")
    os.mkfifo(box.work / "pipe.tg")
    assert is_trouble(box.tangor("fmt", "pipe.tg"), "not a file")


def test_a_file_is_saved_as_it_was(box: Sandbox) -> None:
    forms = [
        (codecs.BOM_UTF8, "utf-8", "\n"),
        (b"", "utf-8", "\r\n"),
        (b"", "utf-8", "\r"),
        (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n"),
        (codecs.BOM_UTF16_BE, "utf-16-be", "\n"),
        (b"", "utf-16-le", "\n"),
    ]
    wanted = {}
    for at, (mark, encoding, end) in enumerate(forms):
        path = box.write(f"{at}.tg", mark + MESSY.replace("\n", end).encode(encoding))
        wanted[path] = mark + TIDY.replace("\n", end).encode(encoding)
    wanted[box.write("latin.tg", b"x=1 // caf\xe9")] = b"x = 1 // caf\xe9\n"
    wanted[box.write("mixed.tg", b"a\nb\r\nc\r\n")] = b"a\r\nb\r\nc\r\n"
    assert box.tangor("fmt", ".") == SILENCE
    assert {path: path.read_bytes() for path in wanted} == wanted

    broken = "x=1 // \ud800".encode("utf-16", "surrogatepass")
    path = box.write("broken.tg", broken)
    assert is_trouble(box.tangor("fmt", "broken.tg"), "not well-formed UTF-16")
    assert path.read_bytes() == broken


def test_deep_nesting_needs_no_stack_from_the_user(box: Sandbox) -> None:
    deep = "(" * 4000 + "1" + ")" * 4000 + "\n"
    box.write("deep.tg", f" {deep}")
    assert box.shell("ulimit -s 512; tangor fmt deep.tg") == SILENCE
    assert box.read("deep.tg") == deep


def test_a_script_named_fmt_still_runs(box: Sandbox) -> None:
    box.write("fmt", box.read("hello.tg"))
    assert box.tangor("--cc=tcc", "fmt") == HELLO
    box.write("fmt", b"\x7fELF\0")
    assert box.tangor("fmt", stdin=MESSY) == Outcome(0, TIDY, "")
