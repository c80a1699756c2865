"""Warnings, their options and their fixes; diagnostics as JSON; and `tangor explain`."""

import json
import os
import re
import shlex
import shutil
from collections import defaultdict
from pathlib import Path
from typing import Any

from cli.sandbox import HELLO, SILENCE, Sandbox, is_trouble
from harness.cases import ROOT
from harness.process import Outcome
from harness.script import EXTENSIONS, judge_warnings, read_script, sources_under

Diagnostic = dict[str, Any]

IDLE = 'var idle = 1\nprintln("hello")\n'
EXAMPLE = re.compile(r"^```(\w+) (wrong|mended)(.*)\n((?:.*\n)*?)```$", re.MULTILINE)
# No text draws these.
WITHOUT_EXAMPLE = {"broken-installation", "formatter-fault", "invalid-encoding"}


def diagnose(box: Sandbox, *arguments: str) -> list[Diagnostic]:
    box.environment.pop("TANGOR_ALLOW", None)
    checked = box.tangor("check", "--diagnostics=json", *arguments)
    assert checked.status in (0, 1)
    assert not checked.stdout
    return [json.loads(line) for line in checked.stderr.splitlines()]


def with_idle_variable(box: Sandbox) -> None:
    del box.environment["TANGOR_ALLOW"]
    box.write("idle.tg", IDLE)


def test_each_kind_is_drawn_just_where_it_should_be(box: Sandbox) -> None:
    del box.environment["TANGOR_ALLOW"]
    shutil.copytree(Path(__file__).parent / "warned", box.work, dirs_exist_ok=True)
    scripts = [script for path in sources_under(box.work) if (script := read_script(path)).warnings]
    assert scripts
    for script in scripts:
        checked = box.tangor("check", script.path.name)
        assert checked.status == 0
        judge_warnings(script, checked.stderr)


def test_constants_are_compared_in_a_match_of_any_length(box: Sandbox) -> None:
    count = 2000
    for form in ("{}", '"{}"'):
        arms = "".join(f"{form.format(n)} => 1\n" for n in (*range(count), count - 1))
        box.write("long.tg", f"println(match {form.format(0)} {{\n{arms}_ => 0 }})")
        found = [(one["code"], one["range"]["start"]["line"]) for one in diagnose(box, "long.tg")]
        assert found == [("unreachable-arm", count + 2)]


def test_good_code_draws_none(box: Sandbox) -> None:
    """The examples and the manual's blocks are held to this by their own suites."""
    assert diagnose(box, *map(str, sources_under(ROOT / "bench" / "programs"))) == []


def test_commands_that_write_warn_and_succeed(box: Sandbox) -> None:
    with_idle_variable(box)
    checked = box.tangor("check", "idle.tg")
    assert checked.status == 0
    assert checked.stderr.startswith("idle.tg:1:5: warning: 'idle' is never used [unused-variable]")
    assert box.tangor("emit", "idle.tg", "-o", "idle.c") == checked
    assert box.tangor("build", "--cc=tcc", "idle.tg") == checked
    assert box.run("./idle") == HELLO


def on_terminal(box: Sandbox, *arguments: str) -> str:
    screen, terminal = os.openpty()
    try:
        with box.start("tangor", *arguments, stderr=terminal) as process:
            assert box.finish(process) == HELLO
        os.write(terminal, b"end")
        shown = b""
        while not shown.endswith(b"end"):
            shown += os.read(screen, 4096)
        return shown.decode()
    finally:
        os.close(terminal)
        os.close(screen)


def test_a_run_warns_only_on_a_terminal_and_then_every_time(box: Sandbox) -> None:
    with_idle_variable(box)
    box.install_spy()
    for _ in range(2):
        assert box.tangor("--cc=spy", "idle.tg") == HELLO
        assert "[unused-variable]" in on_terminal(box, "--cc=spy", "idle.tg")
    assert len(box.calls()) == 1
    assert "[unused-variable]" in on_terminal(box, "eval", "--cc=tcc", IDLE)


def test_denied_warnings_stop_every_command(box: Sandbox) -> None:
    with_idle_variable(box)
    assert box.tangor("--cc=tcc", "idle.tg") == HELLO
    for command in ("check", "emit", "build", "run"):
        denied = box.tangor(command, "--cc=tcc", "--deny-warnings", "idle.tg")
        assert (denied.status, denied.stdout) == (1, "")
        assert "[unused-variable]" in denied.stderr
    assert box.files() == ["hello.tg", "idle.tg"]
    assert box.tangor("check", "--deny-warnings", "hello.tg") == SILENCE


def test_options_and_the_environment_choose_warnings(box: Sandbox) -> None:
    with_idle_variable(box)
    for codes in ("all", "dropped-value,unused-variable"):
        assert box.tangor("check", "--deny-warnings", "--allow", codes, "idle.tg") == SILENCE
    assert box.tangor("check", "--allow=all", "--warn=unused-variable", "idle.tg").stderr
    assert is_trouble(box.tangor("check", "--allow=type-mismatch", "idle.tg"), "is an error")
    assert is_trouble(box.tangor("check", "--warn=unused-varible", "idle.tg"), "unused-variable")
    assert is_trouble(box.tangor("check", "--diagnostics=xml", "idle.tg"), "text or json")
    box.environment["TANGOR_ALLOW"] = "unused-variable"
    assert box.tangor("check", "idle.tg") == SILENCE
    assert box.tangor("check", "--warn=unused-variable", "idle.tg").stderr


def test_a_comment_that_allows_stays_out_of_the_c(box: Sandbox) -> None:
    box.write(
        "one.tg", "// Gives 1.\n// allow: unused-parameter\nfun one(n: int) = 1\nprint(one(2))"
    )
    text = box.tangor("emit", "one.tg").stdout
    assert "Gives 1." in text
    assert "allow" not in text


def place(line: int, start: int, end: int) -> Diagnostic:
    ends = {"start": {"line": line, "column": start}, "end": {"line": line, "column": end}}
    return {"file": "a.tg", "range": ends}


def test_json_has_the_documented_shape(box: Sandbox) -> None:
    box.write("a.tg", "var é = 1; é == 2\nexit(é); print(1)\n")
    dropped, dead = diagnose(box, "a.tg")
    assert dropped == place(1, 12, 18) | {
        "severity": "warning",
        "code": "dropped-value",
        "message": "this value is never used",
        "hints": ["'==' compares; to assign, write '='"],
        "notes": [],
        "fixes": [{"edits": [place(1, 14, 16) | {"text": "="}]}],
    }
    assert dead["notes"] == [place(2, 1, 8) | {"message": "nothing gets past this"}]


def test_json_holds_any_bytes_and_any_number(box: Sandbox) -> None:
    name = os.fsdecode(b'a"\\\n\x1b\xff\xe2\x80\xa8.tg')
    box.write(name, 'import "\\u{1F600}\\t\\".tg"\n')
    box.write("many.tg", "missing\n" * 30)
    first, *others = diagnose(box, name, "many.tg")
    assert (first["file"], first["severity"]) == ('a"\\\n\x1b\ufffd\u2028.tg', "error")
    assert len(others) == 30
    assert box.last is not None
    assert box.last.status == 1


def fixed(text: str, diagnostic: Diagnostic) -> str:
    lines = text.split("\n")
    for edit in reversed(diagnostic["fixes"][0]["edits"]):
        start, end = (
            sum(len(line) + 1 for line in lines[: at["line"] - 1]) + at["column"] - 1
            for at in edit["range"].values()
        )
        text = text[:start] + edit["text"] + text[end:]
    return text


FIXES = {
    "var n = 10\n    - 2\nprint(n)": "var n = 10 -\n    2\nprint(n)",
    "var n = 1; n == 2; print(n)": "var n = 1; n = 2; print(n)",
    "var n = 1; n << 2; print(n)": "var n = 1; n <<= 2; print(n)",
    "fun go() { print(1) }; go": "fun go() { print(1) }; go()",
    "fun add(a, b) { a + b }": "fun add(a, b) = { a + b }",
    "fun main() { print(1) }\n": "fun main() { print(1) }\nmain()\n",
    'print(1 + "2".parse_int().or(fail(0)))': 'print(1 + ("2".parse_int() ?? fail(0)))',
    "fun f(b: byte) -> int = 100 * b": "fun f(b: byte) -> int = 100 * int(b)",
    "fun f(b: byte) -> int = (b - '0') * 100": "fun f(b: byte) -> int = (int(b - '0')) * 100",
    "print([9u8].fold(0, (+)))": "print([9u8].fold(int(0), (+)))",
    "print([9u8].map(_ * 99).sum())": "print([9u8].map(int(_) * 99).sum())",
    "var (a, b) = (1, 2); print(a)": "var (a, _b) = (1, 2); print(a)",
    "fun f(a, b) = a": "fun f(a, _b) = a",
    "import math\nprint(1)": "print(1)",
    "print(1) // allow: unused_type": "print(1) // allow: unused-type",
}


def test_a_fix_mends_what_its_warning_is_about(box: Sandbox) -> None:
    wrong = [box.write(f"wrong{at}.tg", text).name for at, text in enumerate(FIXES)]
    for one, wanted in zip(diagnose(box, *wrong), FIXES.values(), strict=True):
        assert (text := fixed(box.read(one["file"]), one)) == wanted, text
    mended = [box.write(f"mended{at}.tg", text).name for at, text in enumerate(FIXES.values())]
    assert diagnose(box, *mended) == []


def save_example(box: Sandbox, folder: str, language: str, text: str) -> str:
    """A line `// name.tg` starts a file, and the last is the main one."""
    parts = re.split(r"^// (\w+\.\w+)\n", text, flags=re.MULTILINE)[1:]
    parts = parts or ["main" + EXTENSIONS[language], text]
    for name, content in zip(parts[::2], parts[1::2], strict=True):
        box.write(f"{folder}/{name}", content)
    return f"{folder}/{parts[-2]}"


def test_each_code_has_an_entry_whose_examples_are_true(box: Sandbox) -> None:
    codes = re.findall(r"^  ([a-z-]+) ", box.tangor("explain").stdout, re.MULTILINE)
    assert len(codes) == (ROOT / "src/base/codes.def").read_text("utf-8").count("\nCODE(")
    manual = "".join(
        (ROOT / "docs" / page).read_text("utf-8") for page in ("errors.md", "warnings.md")
    )
    entries = dict(re.findall(r"^### (.*)\n((?:(?!#+ ).*\n)*)", manual, re.MULTILINE))
    assert sorted(entries) == sorted(codes), "each code needs an entry in errors.md or warnings.md"
    mains = defaultdict(list)
    for code, entry in entries.items():
        examples = EXAMPLE.findall(entry)
        roles = [] if code in WITHOUT_EXAMPLE else ["wrong", "mended"]
        assert [example[1] for example in examples] == roles, code
        for language, role, options, text in examples:
            mains[options].append(save_example(box, f"{role}/{code}", language, text))
    drawn = defaultdict(set)
    for options, files in mains.items():
        for one in diagnose(box, *shlex.split(options), *files):
            role, code, _ = one["file"].split("/")
            drawn[role, code].add(one["code"])
    wanted = {("wrong", code): {code} for code in entries.keys() - WITHOUT_EXAMPLE}
    faults = {key: drawn[key] for key in {*drawn, *wanted} if drawn[key] != wanted.get(key)}
    assert not faults, faults


def test_explain_prints_an_entry(box: Sandbox) -> None:
    text = """\
uncalled-main (warning): Nothing calls the function 'main'.

A program is its top-level statements. `main` is a name like any other.

Wrong:
    fun main() { println("hi") }

Mended:
    fun main() { println("hi") }
    main()
"""
    assert box.tangor("explain", "uncalled-main") == Outcome(0, text, "")
    assert box.tangor("explain", "[uncalled-main]") == Outcome(0, text, "")
    assert is_trouble(box.tangor("explain", "type-mismach"), "did you mean 'type-mismatch'?")
    assert is_trouble(box.tangor("explain", "E0308"), "'tangor explain' lists")


def test_a_script_called_explain_still_runs(box: Sandbox) -> None:
    box.write("explain", 'println("hello")')
    assert box.tangor("--cc=tcc", "explain") == HELLO


def test_a_long_list_of_notes_or_hints_is_cut_short(box: Sandbox) -> None:
    chain = "".join(f"fun f{n}() = f{n + 1}()\n" for n in range(9))
    ends = 'fun f9() { fail("no") }\nresource R { n: int; fun drop(self) { f0() } }\nnew R { n: 1 }'
    said = box.tangor("check", "-", stdin=chain + ends).stderr
    assert (said.count("note: this can fail"), said.count("note: it fails")) == (4, 1)
    overloads = "".join(f"fun f(x: int[{n}]) = 1\n" for n in range(1, 10))
    assert box.tangor("check", "-", stdin=overloads + "f(true)").stderr.count("there is") == 6
