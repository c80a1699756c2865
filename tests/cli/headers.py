"""C headers, libraries and packages: `import`, `bind`, the cache, and what a build is told."""

import os

from cli.sandbox import SILENCE, Sandbox
from harness.bindings import Binding, clang_functions, disagreements
from harness.process import Outcome


def errors_of(outcome: Outcome) -> list[str]:
    assert outcome.status == 1
    return [line for line in outcome.stderr.splitlines() if ": error: " in line]


def test_bind_keeps_comments_and_takes_flags(box: Sandbox) -> None:
    box.write(
        "a b.h",
        b"/** Above\n * it. \xff\x1b */\nint one(void);\n\nint two(void);\n/* Below. */\n\n"
        b"struct s {\n    int n; // Beside.\n};\n#ifdef MORE\nint three(void);\n#endif\n",
    )
    text = box.tangor("bind", "a b.h", "--", "-D", "MORE", "-lz", "host.c", "-o", "x").stdout
    assert '// Above\n// it.   \nextern "a b.h" fun one() -> c_int\n' in text
    assert '// Below.\nextern "a b.h" fun two()' in text
    assert "    // Beside.\n    n: c_int\n" in text
    assert "fun three()" in text
    assert box.tangor("bind", "a b.h", "-o", "a b.h").status == 2
    assert box.files() == ["a b.h", "hello.tg"]


def test_bind_agrees_with_clang(box: Sandbox) -> None:
    box.write("all.h", "".join(f"#include <{name}.h>\n" for name in ("signal", "stdlib", "zlib")))
    theirs = clang_functions(box.write("all.c", '#include "all.h"\n'))
    text = box.tangor("bind", "--cc=clang -O0", "all.h").stdout
    assert len(theirs) > 200
    assert disagreements(Binding(text), theirs) == {}
    spoilt = Binding(text.replace("fun labs(x: c_long)", "fun labs(x: c_int)"))
    assert list(disagreements(spoilt, theirs)) == ["labs"]


def test_cc65_tells_its_macros(box: Sandbox) -> None:
    text = box.tangor("bind", "--target=6502", "cbm.h").stdout
    assert "const COLOR_RED: c_int = 2\n" in text
    assert "var VIC: __vic2\n" in text
    assert "fun JOY_UP" not in text
    assert "fun POKE(" in box.tangor("bind", "--target=6502", "peekpoke.h").stdout


def test_what_is_missing_is_one_error_at_the_import(box: Sandbox) -> None:
    box.write("inner.h", "#include <nowhere.h>\n")
    os.mkfifo(box.work / "pipe.h")
    for line, error in {
        '"none.h"': '1:8: error: cannot find the C header "none.h"',
        '"inner.h"': '1:8: error: cannot read the C header "inner.h": ./inner.h:1:10: fatal',
        '"pipe.h"': '1:8: error: cannot import "pipe.h": it is not a file',
        '"a\\"b.h"': "1:8: error: this is not the name of a C header",
        '"none.h" package "none"': '1:25: error: cannot find the package "none"',
        '"none.h" package "a; touch x"': "1:25: error: this is not the name of a package",
        '"hello.tg" link "none"': '1:24: error: cannot find the library "none"',
        '"hello.tg" link "-o"': "1:24: error: this is not the name of a library",
    }.items():
        use = "none.f(inner.g, pipe.h)" if '.h"' in line else ""
        box.write("main.tg", f"import {line}\n{use}\n")
        (only,) = errors_of(box.tangor("main.tg"))
        assert only.startswith(f"main.tg:{error}")
    box.write("main.tg", 'import "stdio.h"\n')
    (only,) = errors_of(box.tangor("check", "--cc=none", "main.tg"))
    assert "cannot find the C compiler 'none'" in only


def test_a_header_without_end_is_given_up(box: Sandbox) -> None:
    os.mkfifo(box.work / "pipe.h")
    box.write("waits.h", '#include "pipe.h"\n')
    box.write("main.tg", 'import "waits.h"\n')
    box.install("floods", "exec yes")
    for compiler, words in {"gcc": "took more than 8 seconds", "floods": "wrote more"}.items():
        (only,) = errors_of(box.tangor("check", "--cc", compiler, "main.tg"))
        assert only.startswith("main.tg:1:8: ") and words in only


def test_a_tag_is_not_the_typedef_of_its_name(box: Sandbox) -> None:
    types = "typedef struct { int a; } id;\nstruct id { char b; };\n"
    box.write("ids.h", f"{types}#define NOTHING()\n#define EMPTY NOTHING()\n")
    box.write(
        "main.tg", 'import "ids.h"\nprint(new ids.id { a: 1 }.a + new ids.struct_id { b: 2 }.b)'
    )
    assert box.tangor("main.tg") == Outcome(0, "3", "")


def test_check_wants_a_library_and_emit_does_not(box: Sandbox) -> None:
    box.write("main.tg", 'import "hello.tg" link "none"\n')
    for command in ("build", "check"):
        (only,) = errors_of(box.tangor(command, "--cc=tcc", "main.tg"))
        assert 'cannot find the library "none"' in only
    assert box.tangor("emit", "main.tg").status == 0


def test_a_forgotten_library_is_an_error_at_the_import(box: Sandbox) -> None:
    box.write(
        "main.tg", 'import "zlib.h"\nprint(zlib.crc32(0, "a", 1) + zlib.adler32(0, "a", 1))\n'
    )
    for compiler in ("gcc -O0", "tcc"):
        outcome = box.tangor(f"--cc={compiler}", "main.tg")
        (only,) = errors_of(outcome)
        assert only.startswith("main.tg:1:8: error: nothing that is linked defines '")
        assert outcome.stderr.endswith("is missing too\nhint: add 'link \"z\"' to this import\n")


def test_an_extern_that_nothing_defines_is_an_error_there(box: Sandbox) -> None:
    box.write("own.tg", "extern fun one() -> int32\n")
    box.write(
        "main.tg",
        'import "own.tg"\nextern "zlib.h" fun zlibVersion() -> string\nextern fun two() -> int32\n'
        "print((own.one(), zlibVersion(), two()))\n",
    )
    for _ in range(2):  # The second run might come from the cache.
        outcome = box.tangor("--cc=tcc", "main.tg")
        places = [error.split(": error: nothing that")[0] for error in errors_of(outcome)]
        assert places == ["main.tg:1:8", "main.tg:2:21", "main.tg:3:12"]
        assert 'import "zlib.h" link "z"' in outcome.stderr


def test_curl_gets_its_numbers_as_longs(box: Sandbox) -> None:
    box.write("curl.h", "int curl_easy_setopt(void *handle, int option, ...);\n")
    calls = [f"curl.curl_easy_setopt(null, 1, {n})" for n in ("-1", "true", "7u8", "5000000000")]
    text = box.tangor("emit", "-", stdin="\n".join(['import "curl.h"', *calls])).stdout
    lines = [line for line in text.splitlines() if "(curl_easy_setopt(" in line]
    assert ["(long)" in line for line in lines] == [True, True, True, False]


def test_a_definition_reaches_the_cache_and_the_host(box: Sandbox) -> None:
    choice = "#if WIDTH > 8\n#define N 2.5\n#else\n#define N 1\n#endif\n"
    box.write("n.h", "typedef struct { int n; } box;\n" + choice)
    for width, result in ((8, "1"), (16, "2.5")):
        box.write("main.tg", f'import "n.h" define "WIDTH={width}"\nprint(n.N)\n')
        assert box.tangor("--cc=tcc", "main.tg").stdout == result
    box.write("main.tg", 'import "n.h" define "WIDTH=8", "N_IMPL"\nexport fun f(b: n.box) = b.n\n')
    assert box.tangor("emit", "main.tg", "-o", "main.c", "--header", "main.h") == SILENCE
    assert "#define WIDTH 8\n" in box.read("main.h")
    assert ("N_IMPL" in box.read("main.c"), "N_IMPL" in box.read("main.h")) == (True, False)
    assert 'define "WIDTH=16"' in box.tangor("bind", "n.h", "--", "-DWIDTH=16").stdout


def test_an_extern_is_held_against_its_header(box: Sandbox) -> None:
    box.write("h.h", "int f(double x, const short *p);\n#define M(x) (x)\n")
    right = 'extern "h.h" fun f(x: double, p: int16*) -> int32\nextern "h.h" fun M(x: int) -> int\n'
    assert box.tangor("check", "-", stdin=right) == SILENCE
    for declaration, warning in {
        "f(x: int32, p: int16*)": "in C, parameter 1 of 'f' is 'double'",
        "f(x: double, p: int32*)": "in C, parameter 2 of 'f' is 'const short *'",
        "f(x: double, p: int16*) -> string": "in C, the result of 'f' is 'int'",
        "f(x: double, p: int16[])": "in C, 'f' takes 2 arguments, not 3",
        "g()": "\"h.h\" does not declare 'g'",
    }.items():
        script = f'extern "h.h" fun {declaration}\n'
        outcome = box.tangor("check", "-", stdin=script)
        assert outcome.status == 0
        assert f"warning: {warning} [extern-mismatch]" in outcome.stderr
    assert box.tangor("check", "--cc=none", "-", stdin=script) == SILENCE
    box.write("m.tg", script)
    assert box.tangor("check", "-", stdin='import "m.tg"\n') == SILENCE
    assert "does not declare" in box.tangor("check", "-", stdin='import "m.tg"\nm.g()\n').stderr


def make_library(box: Sandbox, value: int) -> None:
    box.write("lib/n.c", f"int n(void) {{ return {value}; }}\n")
    assert box.shell("cd lib && tcc -c n.c && rm -f libn.a && ar rc libn.a n.o") == SILENCE


def make_package(box: Sandbox, flags: str) -> None:
    folder = box.work / "lib"
    box.environment["PKG_CONFIG_PATH"] = str(folder)
    fields = f"Cflags: -I{folder} {flags}\nLibs: -L{folder} -ln\n"
    box.write("lib/n.pc", f"Name: n\nDescription: n\nVersion: 1\n{fields}")


def test_the_cache_follows_headers_libraries_and_packages(box: Sandbox) -> None:
    box.install_spy("tcc-spy", 'exec tcc "$@"')
    box.environment["CC"] = "tcc-spy"
    box.write("lib/n.h", "#include <deep.h>\nint n(void);\n#define ALL (DEEP + GIVEN)\n")
    box.write("lib/deep.h", "#define DEEP 10\n")
    box.write("main.tg", 'import "n.h" package "n"\nprint(n.n() + n.ALL)\n')
    make_library(box, 1)
    make_package(box, "-DGIVEN=100")

    def require_built_once(result: str) -> None:
        assert box.tangor("main.tg") == Outcome(0, result, "")
        calls = box.calls()
        assert box.tangor("main.tg").stdout == result
        assert box.calls() == calls

    require_built_once("111")
    os.utime(box.write("lib/deep.h", "#define DEEP 20\n"), (1, 1))
    require_built_once("121")
    make_library(box, 2)
    require_built_once("122")
    make_package(box, "-DGIVEN=200")
    require_built_once("222")
    box.write("n.h", "int n(void);\n#define ALL 0\n")
    require_built_once("2")
    box.write("main.tg", 'import "n.h" link "n"\nprint(n.n())\n')
    box.environment["CFLAGS"] = "-L lib"
    require_built_once("2")
    make_library(box, 3)
    require_built_once("3")


def test_a_module_finds_its_header_and_tells_the_build(box: Sandbox) -> None:
    make_library(box, 1)
    make_package(box, "'-DTEXT=a b'")
    box.write("lib/own.h", '#include "deep.h"\nint n(void);\nint late(FILE *);\n')
    box.write("lib/deep.h", "#include <stdio.h>\n")
    box.write("lib/part.tg", 'import "own.h" package "n" link "z"\nprint(own.n())\n')
    box.write("main.tg", 'import "lib/part.tg"\n')
    emit = "tangor emit main.tg -o main.c --depfile main.d --cflags cflags --libs libs"
    assert box.shell(f"{emit} && tcc @cflags main.c @libs -o main && ./main").stdout == "1"
    assert '"-DTEXT=a b"\n' in box.read("cflags")
    assert box.read("libs").endswith("-ln\n-lz\n")
    assert "lib/deep.h \\\n" in box.read("main.d")
    assert box.tangor("build", "--cc=tcc", "main.tg", "--depfile", "main.d") == SILENCE
    assert "/lib/libn.a" in box.read("main.d")


def test_the_flags_find_a_header_beside_the_script(box: Sandbox) -> None:
    box.write("src/k.h", "#define K 4\n")
    box.write("src/main.tg", 'import "k.h"\nprint(k.K)\n')
    emit = "tangor emit src/main.tg -o main.c --cflags cflags"
    assert box.shell(f"{emit} && gcc @cflags main.c -o main && ./main").stdout == "4"


def test_bound_text_translates_without_a_compiler(box: Sandbox) -> None:
    box.write("needy.h", "static inline size_t size(FILE *f) { return f ? 1 : 7; }\n")
    assert box.tangor("bind", "needy.h", "-o", "needy.tg") == SILENCE
    assert box.tangor("check", "needy.tg") == SILENCE
    texts = []
    for name, compiler in (("needy.h", "cc"), ("needy.tg", "none")):
        box.write("main.tg", f'import "{name}"\nprintln(needy.size(null))\n')
        texts.append(box.tangor("emit", f"--cc={compiler}", "main.tg").stdout)
    assert texts[0] == texts[1]
    assert box.tangor("--cc=tcc", "main.tg").stdout == "7\n"


def test_a_header_that_changes_while_it_is_read_is_read_again(box: Sandbox) -> None:
    edit = 'if [ ! -f edited ]; then sleep 0.05; echo "#define N 2.5" >n.h; : >edited; fi'
    box.install("tcc-slow", f'tcc "$@" || exit\n{edit}')
    box.write("n.h", "#define N 1\n")
    box.write("main.tg", 'import "n.h"\nprint(n.N)\n')
    box.tangor("--cc=tcc-slow", "main.tg")
    assert box.tangor("--cc=tcc-slow", "main.tg").stdout == "2.5"
