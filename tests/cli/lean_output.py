"""--target and --runtime. The cross compilers have their turn in tests/toolchains/families.py."""

import re

from cli.sandbox import BROKEN, HELLO, SILENCE, STRICT_GCC, Sandbox, is_trouble
from harness.cases import ROOT
from harness.process import Outcome

WORDFREQ = ROOT / "examples" / "wordfreq.tg"
COUNTER = """\
var seen: Map<string, int32>
export fun count(word: string) -> int32 {
    seen[word] = seen.get(word).or(0) + STEP
    seen[word]
}
"""
HOST = """\
#include "ones.h"
#include "tens.h"
#include <stdio.h>
int main(void)
{
    ones_state ones;
    tens_state tens;
    int32_t a = 0, b = 0;
    ones_init(&ones, NULL);
    tens_init(&tens, NULL);
    ones_count(&ones, "fig", &a);
    ones_count(&ones, "fig", &a);
    tens_count(&tens, "fig", &b);
    printf("%d %d\\n", (int)a, (int)b);
    ones_deinit(&ones);
    tens_deinit(&tens);
    return 0;
}
"""


def test_a_target_has_nothing_for_the_others(box: Sandbox) -> None:
    for target, kept, dropped in [
        ("desktop", "_WIN32", "cc65|sdcc|avr"),
        ("unix", "__GLIBC__", "cc65|sdcc|avr|console"),
        ("windows", "WriteConsoleW", "cc65|sdcc|avr|glibc"),
        ("z80", "TG_HEAP_BYTES", "cc65|avr|gnuc|_WIN32"),
    ]:
        text = box.tangor("emit", "--target", target, str(WORDFREQ)).stdout
        assert kept in text
        assert re.findall(dropped, text, re.IGNORECASE) == []


def test_a_target_sets_the_width_of_int_unless_it_is_given(box: Sandbox) -> None:
    box.write("sizes.tg", "println(len([1]))\nvar xs = [2]\nxs.push(3)\n")
    for options, width in [("6502", 16), ("avr --int-bits 32", 32), ("wasm", 64)]:
        text = box.shell(f"tangor emit sizes.tg --target {options}").stdout
        assert f"typedef int{width}_t tg_int;" in text


def test_a_target_has_its_own_compiler_unless_one_is_given(box: Sandbox) -> None:
    box.install_spy("sdcc", then="exit 1")
    assert is_trouble(box.tangor("build", "--target=z80", "hello.tg"), "'sdcc' failed")
    assert box.calls()[0][0] == "-mz80"
    refused = box.shell("CC=cc tangor build --target=z80 hello.tg")
    assert is_trouble(refused, "emitted with --target z80, but this compiler is for another")


def test_only_a_native_target_runs(box: Sandbox) -> None:
    assert box.tangor("--target=desktop", "hello.tg") == HELLO
    assert box.shell("tangor build --target=unix hello.tg && ./hello") == HELLO
    assert is_trouble(box.tangor("--target=wasm", "hello.tg"), "cannot run here")
    assert is_trouble(box.tangor("emit", "--target=vax", "hello.tg"), "desktop, unix", "'vax'")


def test_without_its_runtime_the_c_reads_as_the_script_does(box: Sandbox) -> None:
    assert box.tangor("emit", str(WORDFREQ), "-o", "words.c", "--runtime", "rt.h") == SILENCE
    text = box.read("words.c")
    assert text.count("\n") <= 3 * WORDFREQ.read_text("utf-8").count("\n")
    assert re.findall(r"^static .* (tg_\w+)\(", text, re.MULTILINE) == []
    counted = box.shell(f"{STRICT_GCC} words.c && echo b a b | ./a.out 1")
    assert counted == Outcome(0, "     2 b\n3 words, 2 different\n", "")


def test_the_c_names_things_for_what_they_are(box: Sandbox) -> None:
    text = box.tangor("emit", str(WORDFREQ)).stdout
    assert "= position >= 0 ? wordfreq_counts.entries.items[position].value : 0;" in text
    assert 'tg_print_literal(" words, ");' in text
    assert re.findall(r'\btg_t\d|\btg_\w+_\d\(|\]\.f\d|", \d+[,)]', text) == []


def test_a_constant_string_is_named_after_its_text(box: Sandbox) -> None:
    names = {
        "": "empty",
        ", ": "comma_space",
        "\\r\\n": "return_newline",
        "a name that is much too long to keep": "a_name_that_is_much_too",
    }
    box.write("texts.tg", "".join(f'println(args().join("{text}"))\n' for text in names))
    made = re.findall(r"const tg_string tg_text_(\w+) =", box.tangor("emit", "texts.tg").stdout)
    assert made == list(names.values())


def test_two_libraries_each_have_a_runtime(box: Sandbox) -> None:
    box.write("host.c", HOST)
    for name, step, more in [("ones", "1", ""), ("tens", "10", "--line-directives --target unix")]:
        box.write(f"{name}.tg", COUNTER.replace("STEP", step))
        outputs = f"-o {name}.c --header {name}.h --runtime {name}_rt.h"
        assert box.shell(f"tangor emit {name}.tg {outputs} {more}") == SILENCE
    linked = box.shell(f"{STRICT_GCC} host.c ones.c tens.c && ./a.out")
    assert linked == Outcome(0, "2 10\n", "")


def test_a_runtime_refuses_another_script(box: Sandbox) -> None:
    box.write("other.tg", 'println("other")\n')
    for name in ("hello", "other"):
        assert box.shell(f"tangor emit {name}.tg -o {name}.c --runtime rt.h") == SILENCE
    assert "give each script a --runtime file of its own" in box.shell("cc hello.c").stderr


def test_the_c_finds_its_runtime_from_any_folder(box: Sandbox) -> None:
    assert box.shell("mkdir -p gen/src gen/source && ln -s gen/src link") == SILENCE
    for output, runtime, included in [
        ("gen/src/p.c", "gen/src/rt.h", "rt.h"),
        ("gen/src/p.c", "gen/source/a b#$é.h", "../source/a b#$é.h"),
        ("link/p.c", "rt.h", "../../rt.h"),
        ("p.c", str(box.work / "gen" / "rt.h"), "gen/rt.h"),
    ]:
        assert box.tangor("emit", "hello.tg", "-o", output, "--runtime", runtime) == SILENCE
        assert f'#include "{included}"\n' in box.read(output)
        assert box.shell(f"cc {output} && ./a.out") == HELLO
    assert '#include "gen/rt.h"\n' in box.shell("tangor emit hello.tg --runtime gen/rt.h").stdout


def test_a_runtime_that_cannot_be_included_is_refused(box: Sandbox) -> None:
    for name in ['a".h', "a'.h", "a\\b.h", "a??).h", "a\nint x;.h"]:
        assert is_trouble(box.tangor("emit", "hello.tg", "--runtime", name), "an #include cannot")
    assert is_trouble(box.tangor("emit", "hello.tg", "--runtime", "-"), "needs a file")
    assert is_trouble(box.tangor("build", "hello.tg", "--runtime", "rt.h"), "does not apply")
    assert box.files() == ["hello.tg"]


def test_a_runtime_is_as_safe_as_any_output(box: Sandbox) -> None:
    assert is_trouble(box.shell("tangor emit hello.tg --runtime hello.tg"), "destroy the input")
    assert is_trouble(box.shell("tangor emit hello.tg -o p.c --runtime ./p.c"), "two outputs")
    assert is_trouble(box.shell("tangor emit hello.tg -o p.c --runtime no/rt.h"), "'no/rt.h'")
    assert box.files() == ["hello.tg"]
    assert box.shell("tangor emit hello.tg -o p.c --runtime rt.h --depfile p.d") == SILENCE
    assert box.read("p.d") == "p.c: \\\n  hello.tg\n"
    before = box.read("rt.h")
    box.write("hello.tg", BROKEN)
    assert box.shell("tangor emit hello.tg -o p.c --runtime rt.h").status == 1
    assert box.read("rt.h") == before


def test_a_standard_table_is_read_where_it_lies(box: Sandbox) -> None:
    box.write("kind.tg", "import unicode\nprintln(unicode.category(len(args())))\n")
    emitted = box.tangor("emit", "kind.tg").stdout
    assert "category_runs" in emitted
    assert "memcpy(table" not in emitted
