"""Text from a script or a file's name never becomes C code, a directive or a shell word."""

import os

from cli.sandbox import SILENCE, Sandbox, is_trouble
from harness.process import Outcome
from harness.programs import STRICT

# As a folder and as a file in it, this opens and ends comments, and holds a trigraph.
NAME = "*\"'\\\n#error x\n%s $(touch made) `touch made`; \udce9\u202e*??"
COMMENT = "// */ #error x /* ??/\n// \\\n"
EXPORTS = {
    "tg": f"{COMMENT}export class P {{\n{COMMENT}x: int }}\n{COMMENT}export fun f(p: P) = 1 / p.x",
    "bs": f"{COMMENT}func f(x) {{ return 1 / x; }}\nf(1);",
    "s64": f"module m var x : byte[2]\n{COMMENT}fun f(i : byte) is x[i] := 1\nend",
    "scr": f"{COMMENT}scr main {{\n{COMMENT}Say(Array[0])\n}}",
}


def test_comments_and_names_stay_inert_in_a_library(box: Sandbox) -> None:
    for extension, text in EXPORTS.items():
        path = box.write(f"{NAME}*/{'m' if extension == 's64' else NAME}.{extension}", text)
        outputs = ["-o", "out.c", "--header", "out.h"]
        assert box.tangor("emit", "--line-directives", str(path), *outputs) == SILENCE
        assert box.run("gcc", "-std=c99", *STRICT, "-fsyntax-only", "out.c", "out.h") == SILENCE


def test_a_name_and_a_string_come_back_as_they_were(box: Sandbox) -> None:
    path = f"{NAME}/{NAME}*/part.tg"
    box.write(path, 'print("*/ ??/ %n \\\\")\nprint([1][len(args()) + 1])\n')
    escaped = "".join(f"\\x{byte:02x}" for byte in os.fsencode(path))
    box.write("main.tg", f'import "{escaped}"\n')
    box.environment["CFLAGS"] = " ".join(["-std=c99", *STRICT])
    for script in ("main.tg", path):
        outcome = box.tangor("--line-directives", script)
        assert (outcome.status, outcome.stdout) == (70, "*/ ??/ %n \\")
        assert "part.tg:2:" in outcome.stderr
    assert "made" not in box.files()


def test_a_name_is_no_option_to_the_c_compiler(box: Sandbox) -> None:
    for name in ("-bad", "@bad"):
        box.write(f"{name}s/{name}.tg", "print(1)")
        assert box.tangor("build", "--cc=tcc", "--", f"{name}s/{name}.tg") == SILENCE
        assert box.run(f"./{name}") == Outcome(0, "1", "")


def test_a_header_cannot_leave_its_directive(box: Sandbox) -> None:
    for header in ('a.h\\"\\n#error x', "a.h>", "a/*b.h", "a\\\\", "a??/"):
        outcome = box.tangor("check", "-", stdin=f'extern "{header}" fun f()')
        assert "not the name of a C header" in outcome.stderr


def test_a_dependency_file_gives_make_no_command(box: Sandbox) -> None:
    for name in ("a;touch made #.tg", "a\n\ttouch made #.tg", "a/b!=touch made.tg", "CC=x.tg"):
        box.write(name, "")
        emitted = box.tangor("emit", name, "-o", "out.c", "--depfile", "out.d")
        assert is_trouble(emitted, "dependency file")
