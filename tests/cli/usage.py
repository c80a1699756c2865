"""The command line, and what is said when it is wrong."""

import re

from cli.sandbox import BROKEN, HELLO, SILENCE, Sandbox, is_trouble
from cli.terminal import shown_on_a_terminal
from harness.cases import ROOT


def test_version(box: Sandbox) -> None:
    assert re.fullmatch(r"tangor \d+\.\d+\.\d+\n", box.tangor("--version").stdout)


def test_help_is_the_same_everywhere(box: Sandbox) -> None:
    asked = box.tangor("--help")
    assert (asked.status, asked.stderr) == (0, "")
    assert box.tangor("emit", "-h") == asked
    bare = box.tangor()
    assert (bare.status, bare.stdout, bare.stderr) == (2, "", asked.stdout)


def test_the_manuals_cover_every_command_and_option(box: Sandbox) -> None:
    names = re.findall(r"^  (-*[\w-]+)", box.tangor("--help").stdout, re.MULTILINE)
    assert {"emit", "-o", "--show-vars"} < set(names)
    for page in ("command.md", "tangor.1"):
        text = (ROOT / "docs" / page).read_text("utf-8").replace("\\-", "-")
        assert [name for name in names if name not in text] == []


def test_misspellings_get_a_suggestion(box: Sandbox) -> None:
    assert is_trouble(box.tangor("biuld", "hello.tg"), "'biuld'", "did you mean 'build'?")
    assert is_trouble(box.tangor("emit", "--heder=x.h", "hello.tg"), "did you mean '--header'?")
    assert is_trouble(
        box.tangor("--lang=branescript", "hello.tg"), "tangor, brane, shark or kalmar"
    )
    assert is_trouble(box.tangor("emit", "--zzzzzzzz", "hello.tg"), "tangor --help")


def test_wrong_usage(box: Sandbox) -> None:
    for line, words in {
        "emit": "needs a file",
        "eval": "needs a piece of code",
        "eval 1 + 2": "'+' is a second",
        "emit hello.tg other.tg": "'other.tg' is a second",
        "emit hello.tg -o": "-o needs a value",
        "emit hello.tg --prefix=": "--prefix needs a value",
        "emit hello.tg --prefix 9lives": "'9lives'",
        "emit hello.tg --prefix a-b": "'a-b'",
        "emit hello.tg --unchecked=yes": "takes no value",
        "emit hello.tg --int-bits=8": "16, 32 or 64",
        "emit hello.tg --dump=tokens": "cst, ast, typed, ",
        "emit hello.tg --lang cobol": "unknown language 'cobol'",
        "emit hello.tg --frames 0": "--frames takes a number from 1",
        "emit hello.tg --frames 1x": "'1x'",
        "emit hello.tg --frames 5": "only to Kalmar",
        "emit hello.tg --frames 5 --header x.h": "does not apply to a library",
        "emit hello.tg --depfile x.d": "needs -o",
        "check hello.tg -o x": "-o does not apply to 'check'",
        "build hello.tg --header x.h": "--header does not apply to 'build'",
    }.items():
        assert is_trouble(box.tangor(*line.split()), words)
    assert box.files() == ["hello.tg"]


def test_a_value_is_joined_or_separate(box: Sandbox) -> None:
    joined = box.tangor("emit", "--int-bits=16", "--lang=tangor", "-Ilib", "hello.tg")
    assert joined.status == 0
    assert (
        box.tangor("--int-bits", "16", "emit", "hello.tg", "--lang", "tangor", "-I", "lib")
        == joined
    )


def test_two_dashes_end_the_options(box: Sandbox) -> None:
    box.write("-odd.tg", box.read("hello.tg"))
    assert box.tangor("check", "--", "-odd.tg") == SILENCE


def test_unreadable_files(box: Sandbox) -> None:
    assert is_trouble(box.tangor("absent.tg"), "'absent.tg'", "No such file")
    assert is_trouble(box.tangor("check", "."), "cannot read '.'")


def test_an_unknown_extension_needs_a_language(box: Sandbox) -> None:
    box.write("notes.txt", box.read("hello.tg"))
    assert is_trouble(box.tangor("notes.txt"), "--lang")
    assert box.tangor("--lang", "tangor", "notes.txt") == HELLO


def test_check_goes_through_every_file(box: Sandbox) -> None:
    box.write("a.tg", BROKEN)
    box.write("b.tg", BROKEN)
    assert box.tangor("check", "hello.tg") == SILENCE
    checked = box.tangor("check", "a.tg", "b.tg", "hello.tg")
    assert checked.status == 1
    assert re.findall(r"(?m)^(.*): error: ", checked.stderr) == ["a.tg:1:9", "b.tg:1:9"]
    assert is_trouble(box.tangor("check", "absent.tg", "a.tg"), "absent.tg", "a.tg:1:9")


def test_colour_is_only_for_a_terminal(box: Sandbox) -> None:
    box.write("bad.tg", BROKEN)
    for file in ("bad.tg", "absent.tg"):
        assert "\033" not in box.tangor("check", file).stderr
        box.environment["NO_COLOR"] = ""
        assert b"\033[" in shown_on_a_terminal(box, "check", file)
        box.environment["NO_COLOR"] = "1"
        plain = shown_on_a_terminal(box, "check", file)
        assert b"error" in plain
        assert b"\033" not in plain
