"""Diagnostics and their fixes, and keeping the text in step with the editor's."""

import re

from editor.client import Editor, frame, point_after, same
from harness.process import execute


def faults(editor: Editor, name: str) -> list[str]:
    uri = editor.uri(name)
    return [f"{one['code']}: {editor.quote(uri, one['range'])}" for one in editor.diagnostics(name)]


def test_positions_are_in_utf16_whatever_the_line_ends(editor: Editor) -> None:
    name = "a b#%é/😀.tg"
    for text in ('\ufeffprintln("é😀" + nope)', '// 😀\r\n\rprintln("é😀" + nope)\r\n'):
        editor.put(name, text)
        (found,) = faults(editor, name)
        assert found.endswith('println("é😀" + «nope»)'), found
    point = editor.at("hover", "\ufeffvar n = 1; var m = @n", name)["range"]["start"]
    same(point, {"line": 0, "character": 20})


def test_edits_are_applied_in_turn(editor: Editor) -> None:
    editor.put("main.tg", 'var s = "😀"; println(t)\r\nprintln(1)\r\n')

    def change(before: str, through: str, text: str) -> dict[str, object]:
        return {"range": {"start": point_after(before), "end": point_after(through)}, "text": text}

    start = 'var s = "😀"; println('
    editor.change(
        "main.tg",
        change(start, start + "t", "s"),
        change("\n" + "x" * 99, "\n" * 99, "\nprintln(end)"),
        change("\n", "\nprintln(1)", "println(2)\nprintln(middle)"),
    )
    found = [(one["range"]["start"], one["message"]) for one in editor.diagnostics("main.tg")]
    same([point for point, _ in found], [{"line": line, "character": 8} for line in (2, 3)])
    same([re.findall("'(.*?)'", message)[0] for _, message in found], ["middle", "end"])


def test_text_that_is_not_unicode_keeps_its_columns(editor: Editor) -> None:
    editor.start()
    document = b'{"uri": "untitled:a", "text": "/* \\ud83d \xff \\\\udc00 */ nope"}'
    editor.send(
        frame(b'{"method": "textDocument/didOpen", "params": {"textDocument": %s}}' % document)
    )
    same(editor.diagnostics("untitled:a")[0]["range"]["start"]["character"], 17)


def test_a_library_draws_no_warning(editor: Editor) -> None:
    editor.put("rules.tg", "export fun twice(n: int) -> int = n * 2\n")
    same(faults(editor, "rules.tg"), [])


def test_it_shows_what_check_shows(editor: Editor) -> None:
    """These come from lowering, from the target, and from the three other readers."""
    editor.start("--freestanding")
    for name, text in {
        "null.tg": "fun f(n: int?) = { if n != null { println(1) }; n + 1 }\nprintln(f(1))",
        "moved.tg": "resource R { n: int }\nvar a = new R { n: 1 }\nvar b = a\nprintln(a.n + b.n)",
        "hosted.tg": "println(args())",
        "test.tg": 'test "one" { assert(nope) }',
        "a.bs": "let x := 1;\nprintln(y);",
        "b.s64": "module b\nvar x: byte\ninit x := y\nend",
        "c.scr": "scr main {\n  goto nowhere\n}",
    }.items():
        editor.save(name, text)
        said = execute([editor.tangor, "check", "--freestanding", name], editor.folder).stderr
        wanted = re.findall(
            r"^\S+:(\d+):(\d+): (?:error|warning)\S* (.*?)(?: \[\S+\])?$", said, re.M
        )
        editor.put(name, text)
        got = [
            (str(start["line"] + 1), str(start["character"] + 1), one["message"].split("\n")[0])
            for one in editor.diagnostics(name)
            for start in [one["range"]["start"]]
        ]
        assert wanted, said
        same(got, wanted)


def test_a_module_updates_its_importers(editor: Editor) -> None:
    editor.put("main.tg", 'import "lib.tg"\nprintln(lib.half(4))')
    same(faults(editor, "main.tg"), ['import-not-found: import «"lib.tg"»'])
    editor.put("lib.tg", "fun half(n) = n / 2")
    same(faults(editor, "main.tg"), [])
    editor.put("lib.tg", "fun third(n) = n / 3")
    same(faults(editor, "main.tg"), ["unknown-member: println(lib.«half»(4))"])
    editor.put("lib.tg", "fun half(n) = n.size")
    same(faults(editor, "lib.tg"), ["unknown-field: fun half(n) = n.«size»"])
    same(faults(editor, "main.tg"), ["unknown-field: println(«lib.half(4)»)"])
    (note,) = editor.diagnostics("lib.tg")[0]["relatedInformation"]
    same(editor.places([note["location"]]), ["main.tg: println(«lib.half(4)»)"])
    editor.save("lib.tg", "fun half(n) = n / / 2")
    editor.close("lib.tg")
    same(faults(editor, "main.tg"), ['unexpected-token: import «"lib.tg"»'])
    same(len(faults(editor, "lib.tg")), 1)
    editor.save("lib.tg", "fun half(n) = n / 2")
    editor.tell("workspace/didChangeWatchedFiles", changes=[])
    same(faults(editor, "main.tg") + faults(editor, "lib.tg"), [])
    editor.put("main.tg", "nope")
    assert faults(editor, "main.tg")
    editor.close("main.tg")
    same(faults(editor, "main.tg"), [])


def test_quick_fixes(editor: Editor) -> None:
    editor.put("main.tg", 'var count = 1\nprintln("😀${cuont + count}")\n')
    same(editor.actions("main.tg", 0, only=["quickfix"]), [])
    (fix,) = editor.actions("main.tg", 1, only=["quickfix"])
    same(fix["title"], "Replace 'cuont' with 'count'")
    same(editor.after(fix["edit"]), {"main.tg": 'var count = 1\nprintln("😀${count + count}")\n'})


def test_a_text_in_no_file_has_the_language_that_the_editor_names(editor: Editor) -> None:
    editor.put("untitled:Untitled-1", "let x := 1;\nprintln(x);", "brane")
    same(editor.diagnostics("untitled:Untitled-1"), [])


def test_only_the_preprocessor_runs_and_only_once(editor: Editor) -> None:
    log = editor.scratch / "log"
    editor.save("cc", f'#!/bin/sh\ncat >/dev/null\necho "$@" >>{log}\nexec gcc "$@"\n')
    (editor.folder / "cc").chmod(0o755)
    editor.start("--cc", str(editor.folder / "cc"))
    for number in range(3):
        editor.put("main.tg", f'import "ctype.h" link "m"\nprintln(ctype.toupper({number}))')
        same(faults(editor, "main.tg"), [])
    (command,) = log.read_text().splitlines()
    assert "-E" in command.split()


def test_code_that_is_not_needed_is_tagged(editor: Editor) -> None:
    editor.environment.pop("TANGOR_ALLOW", None)
    editor.put("main.tg", "fun f() {\n    var idle = 1\n    return\n    println(1)\n}\nf()\n- 2\n")
    same(
        [(one["code"], one["severity"], one.get("tags")) for one in editor.diagnostics("main.tg")],
        [("unused-variable", 2, [1]), ("unreachable-code", 2, [1]), ("dropped-value", 2, None)],
    )
