"""Files as people save them, in all four languages."""

import codecs
from collections.abc import Callable

from cli.sandbox import SILENCE, Sandbox
from harness.process import Outcome

# Each works out 42. A test puts its own text in place of "40 +".
BODIES = {
    "tg": "var x = 0\nif x == 0 {\n    x = 40 +\n        2\n}\n// end\n",
    "bs": "let x := 0;\nif (x == 0) {\n    x := 40 +\n        2;\n}\n// end\n",
    "s64": "module sum var x : byte\ninit\n    x := 40 + 2\nend\n// end\n",
    "scr": "scr main {\n    wait(1)\n    Var[0] = 40 + 2\n}\n// end\n",
}
SCRIPTS = {extension: f"// café\n\n// A sum.\n{body}" for extension, body in BODIES.items()}

FORMS: dict[str, Callable[[str], bytes]] = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 as Windows saves it": lambda text: (
        codecs.BOM_UTF16_LE + text.replace("\n", "\r\n").encode("utf-16-le")
    ),
    "big-endian UTF-16": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "a comment at the very end": lambda text: text.rstrip().encode(),
    "code at the very end": lambda text: text.removesuffix("\n// end\n").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blanks at the ends of lines": lambda text: text.replace("\n", " \t\n").encode(),
    "Windows-1252": lambda text: text.encode("cp1252"),
    # The second byte of this character is a backslash.
    "Shift JIS": lambda text: text.replace("café", "表").encode("shift_jis"),
}


def test_every_form_gives_the_same_c(box: Sandbox) -> None:
    for extension, text in SCRIPTS.items():
        name = box.write(f"sum.{extension}", text).name
        clean = box.tangor("emit", "--show-vars", "--line-directives", name)
        assert clean.status == 0
        for form, save in FORMS.items():
            box.write(name, save(text))
            assert box.tangor("emit", "--show-vars", "--line-directives", name) == clean, form


def test_paths_as_people_name_them(box: Sandbox) -> None:
    for extension, text in SCRIPTS.items():
        # A sharkC64 file has its module's name.
        stem = "sum" if extension == "s64" else "résumé 2 (日本)"
        path = box.write(f"Mes fichiers à moi/{stem}.{extension.upper()}", text)
        shown = "Var[0] = 42\n" if extension == "scr" else "x = 42\n"
        assert box.tangor("--cc=tcc", "--show-vars", str(path)) == Outcome(0, shown, "")


def test_an_import_may_have_any_form(box: Sandbox) -> None:
    box.write("à moi/Part.TG", 'fun word() = "é😀"\r\n'.encode("utf-16"))
    box.write("main.tg", 'import "à moi/Part.TG"\nprintln(Part.word())\n')
    assert box.tangor("--cc=tcc", "main.tg") == Outcome(0, "é😀\n", "")


def test_a_line_break_in_a_string_is_a_line_feed(box: Sandbox) -> None:
    box.write("lines.bs", 'print("a\r\nb\rc");')
    assert box.tangor("--cc=tcc", "lines.bs") == Outcome(0, "a\nb\nc", "")


def test_an_empty_file(box: Sandbox) -> None:
    for contents in (b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE):
        for extension in ("tg", "bs", "scr"):
            assert box.tangor("--cc=tcc", str(box.write(f"e.{extension}", contents))) == SILENCE
        assert "expected 'module'" in box.tangor(str(box.write("e.s64", contents))).stderr


def refusal(box: Sandbox, extension: str, contents: bytes) -> list[str]:
    outcome = box.tangor("check", box.write(f"sum.{extension}", contents).name)
    assert outcome.status == 1
    return outcome.stderr.splitlines()


def test_an_ambiguous_character_is_named(box: Sandbox) -> None:
    for extension, text in SCRIPTS.items():
        for typed, cause in {
            "40\N{NO-BREAK SPACE}+".encode(): "a no-break space",
            "\N{LEFT DOUBLE QUOTATION MARK}40 +".encode(): "a curly quote",
            "40 \N{EN DASH}".encode(): "a dash",
            "40 + é".encode("cp1252"): "the byte 0xE9 is not valid UTF-8",
        }.items():
            said = refusal(box, extension, text.encode().replace(b"40 +", typed))[0]
            assert said.startswith(f"sum.{extension}:6:")
            assert cause in said
        box.write(f"sum.{extension}", text.encode("utf-32"))
        assert "UTF-32" in box.tangor("check", f"sum.{extension}").stderr


def test_a_spoilt_string_names_the_cause(box: Sandbox) -> None:
    curly = 'print("a\N{RIGHT DOUBLE QUOTATION MARK});\n'.encode()
    for extension in ("tg", "bs"):
        assert "not valid UTF-8" in refusal(box, extension, b'print("caf\xe9");')[0]
        for contents in (curly, curly + b'print("");', curly + b'print("b");'):
            assert any("curly quote" in line for line in refusal(box, extension, contents))
    assert "NUL byte" in refusal(box, "bs", b'print("a\0b");')[0]
    assert "NUL byte" in refusal(box, "scr", b"/* a\0b */ wait(1)")[0]


def test_the_caret_lines_up(box: Sandbox) -> None:
    for extension, text, shown, caret in [
        ("tg", '\tprint("日本",\t`)', '        print("日本",   `)', 24),
        ("bs", '\tprint("e\u0301😀", `);', '        print("e\u0301😀", `);', 21),
        ("scr", "\t/* 日本 */\t`", "        /* 日本 */      `", 24),
        ("s64", "module sum\tvar 日本\t`", "module sum      var 日本        `", 32),
    ]:
        lines = refusal(box, extension, text.encode())
        assert lines[1:3] == [f"    1 | {shown}", f"      | {' ' * caret}^"]
