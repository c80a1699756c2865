"""Quick builds: which compiler makes them, and that they do what full ones do."""

from cli.sandbox import HELLO, Sandbox
from harness.cases import ROOT
from harness.process import Outcome


def spy_on(box: Sandbox, *names: str) -> None:
    for name in names:
        real = box.real_compiler(name)
        box.install(name, f'echo "{name} $*" >>"{box.root}/builds"\nexec {real} "$@"')


def builds(box: Sandbox) -> list[str]:
    """Each since the last look, as the compiler's name and the optimisation that counts."""
    log = box.root / "builds"
    calls = [line.split() for line in log.read_text("utf-8").splitlines()] if log.exists() else []
    log.unlink(missing_ok=True)
    return [
        " ".join([words[0], *[word for word in words if word.startswith("-O")][-1:]])
        for words in calls
        if "-o" in words
    ]


def test_quick_and_full_builds_are_kept_apart(box: Sandbox) -> None:
    spy_on(box, "tcc", "cc")
    for line, wanted in (
        ("--quick hello.tg", ["tcc"]),
        ("hello.tg", ["cc -O2"]),
        ("run --quick hello.tg", []),
        ("--quick --full hello.tg", []),
        ("eval 'println(\"hello\")'", ["tcc"]),
        ("eval --full 'println(\"hello\")'", ["cc -O2"]),
    ):
        assert box.shell(f"tangor {line}") == HELLO
        assert builds(box) == wanted, line


def test_a_chosen_compiler_and_flags_are_honoured(box: Sandbox) -> None:
    spy_on(box, "tcc", "cc", "gcc")
    for line, wanted in (
        ("tangor --cc gcc", "gcc -O0"),
        ("CC=cc tangor", "cc -O0"),
        ("CFLAGS=-O1 tangor", "cc -O1"),
    ):
        assert box.shell(f"{line} --quick hello.tg") == HELLO
        assert builds(box) == [wanted], line


def test_a_failing_tcc_is_passed_over_in_silence(box: Sandbox) -> None:
    spy_on(box, "cc")
    box.install("tcc", "echo 'tcc: error: not today' >&2; exit 1")
    for wanted in (["cc -O0"], []):
        assert box.tangor("--quick", "hello.tg") == HELLO
        assert builds(box) == wanted


def test_a_header_may_need_the_optimiser(box: Sandbox) -> None:
    spy_on(box, "tcc", "cc")
    box.write("sums.h", "inline int twice(int n) { return 2 * n; }\n")
    box.write("twice.tg", 'import "sums.h"\nprintln(sums.twice(21))\n')
    assert box.tangor("--quick", "twice.tg") == Outcome(0, "42\n", "")
    assert builds(box) == ["cc -O0", "cc -O2"]


def test_reals_and_recursion_come_out_the_same(box: Sandbox) -> None:
    box.write(
        "same.tg",
        "import math\n"
        "fun down(n: int) -> int = if n == 0 { 0 } else { (down(n - 1) * 3 + n) % 1000 }\n"
        "var x = 0.1\n"
        "for i in 1..50 { x = x * 1.1 + math.sqrt(double(i)) / 3.0 }\n"
        'println("${x} ${float(x) / float(7)} ${down(1000000)}")\n',
    )
    full = box.tangor("same.tg")
    assert full.status == 0
    assert box.tangor("--quick", "same.tg") == full
    assert box.tangor("eval", "import math; math.cbrt(27.0)") == Outcome(0, "3.0\n", "")


def test_an_edit_leaves_the_library_compiled(box: Sandbox) -> None:
    spy_on(box, "cc", "gcc")
    script = (ROOT / "examples" / "wordfreq.tg").read_text("utf-8")
    for options in ([], ["--quick", "--cc=gcc"]):
        for number, objects in ((1, 2), (2, 1)):
            box.write("words.tg", f"// Edit {number}.\n{script}println({number})\n")
            said = f"     2 a\n     1 b\n3 words, 2 different\n{number}\n"
            assert box.tangor(*options, "words.tg", stdin="a b a\n") == Outcome(0, said, "")
            assert (box.root / "builds").read_text("utf-8").count(" -c ") == objects
            assert len(builds(box)) == objects + 1
