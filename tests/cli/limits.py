"""Each limit of the manual from both sides, big honest programs, and junk."""

import itertools
import os
import random
from collections.abc import Callable

from cli.sandbox import SILENCE, STRICT_GCC, Sandbox, is_trouble
from harness.process import PATIENCE_SECONDS, Outcome, decode, excerpt

LONGEST_REFUSAL = 16_000
MOST_KILOBYTES = 512 << 10


def each(count: int, pattern: str, separator: str = "\n") -> str:
    """Repeats a pattern, with its number for `@` and the next number for `#`."""
    copies = (pattern.replace("@", str(at)).replace("#", str(at + 1)) for at in range(count))
    return separator.join(copies)


def refusal(box: Sandbox, name: str, contents: str | bytes) -> str:
    """Only waiting for the process here shows its memory, so the shell guards against a hang."""
    box.write(name, contents)
    with box.start(
        "sh", "-c", f"ulimit -t {PATIENCE_SECONDS}; exec tangor check {name}"
    ) as process:
        assert process.stderr
        said = decode(process.stderr.read())
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    box.last = Outcome(process.returncode, "", excerpt(said))
    assert process.returncode == 1
    assert len(said) < LONGEST_REFUSAL
    assert usage.ru_maxrss < MOST_KILOBYTES
    return said


def holds(
    box: Sandbox, script: Callable[[int], str], limit: int, words: str, name: str = "big.tg"
) -> None:
    box.write(name, script(limit))
    assert box.tangor("check", name) == SILENCE
    assert words in refusal(box, name, script(limit + 1))


def test_file_size(box: Sandbox) -> None:
    path = box.write("big.tg", "``")
    os.truncate(path, 64 << 20)
    assert box.tangor("check", "big.tg").stderr.startswith("big.tg:1:1: error")
    os.truncate(path, (64 << 20) + 1)
    assert is_trouble(box.tangor("check", "big.tg"), "limit of 64 MB")
    assert is_trouble(box.shell("yes | tangor check -"), "limit of 64 MB")


def test_nesting(box: Sandbox) -> None:
    for name, (before, after) in {
        "big.tg": ("var x = ", ""),
        "big.bs": ("let x := ", ";"),
        "big.s64": ("module big var x : byte init x := ", " end"),
        "big.scr": ("Var[0] = ", ""),
    }.items():
        box.write(name, f"{before}{'(' * 4990}1{')' * 4990}{after}")
        assert box.tangor("check", name) == SILENCE
        assert "5000 levels" in refusal(box, name, f"{before}{'(' * 5001}1{')' * 5001}{after}")


def test_imports(box: Sandbox) -> None:
    for number in range(201):
        box.write(f"m{number}.tg", f'import "m{number - 1}.tg"' if number else "")
    holds(box, lambda depth: f'import "m{depth - 1}.tg"', 200, "more than 200 deep")


def test_comments(box: Sandbox) -> None:
    box.write("big.tg", "//\n" * 30_000)
    assert box.tangor("emit", "--dump=cst", "big.tg", "-o", "tree").status == 0
    box.write("big.tg", "//\n" * 30_001)
    assert "30000 comments" in box.tangor("emit", "--dump=cst", "big.tg", "-o", "tree").stderr
    box.write("big.tg", "//\n" * 100_000)
    assert box.tangor("check", "big.tg") == SILENCE


def test_parameters(box: Sandbox) -> None:
    def script(count: int) -> str:
        return f"fun f({each(count, 'p@', ',')}) = {each(count, 'p@', '+')}\nf({'1,' * count})"

    holds(box, script, 120, "at most 120 parameters")
    holds(box, lambda count: f"Say({each(count, '@', ', ')})", 32, "at most 32", "big.scr")


def classes_in_a_row(count: int, suffix: str = "") -> str:
    """`next` leads from each class to the one after it, and from the last to itself."""
    return "\n".join(
        f"class C{at} {{}}\nfun next(c: C{at}{suffix}) = new C{min(at + 1, count - 1)} {{}}"
        for at in range(count)
    )


def test_specialisation_depth(box: Sandbox) -> None:
    def script(depth: int) -> str:
        return f"{classes_in_a_row(depth)}\nfun f(c) {{ f(next(c)) }}\nf(new C0 {{}})"

    holds(box, script, 64, "without end")


def test_specialisations(box: Sandbox) -> None:
    def script(levels: int) -> str:
        doubling = each(levels, "fun f#(x) { f@((x, 1)); f@((x, true)) }")
        return f"fun f0(x) {{}}\n{doubling}\nfun unused() {{ f{levels}(1) }}"

    holds(box, script, 14, "more than 50000 times")


def test_inference_rounds(box: Sandbox) -> None:
    """Each round finds the next class as the result, until the last one stays."""

    def script(count: int) -> str:
        return f"""{classes_in_a_row(count, "?")}
            fun next(c) = new C0 {{}}
            fun f(n: int) = if n == 0 {{ null }} else {{ next(f(n - 1)) }}"""

    holds(box, script, 39, "cannot be inferred")


def test_results_inside_results(box: Sandbox) -> None:
    def script(count: int) -> str:
        return each(count, f"fun f@() = {'- ' * 4900}f#()") + f"\nfun f{count}() = 1"

    holds(box, script, 24, "one inside another")


def test_match_coverage(box: Sandbox) -> None:
    """Either two neighbours in a ring differ, or the first and the last are the same."""

    def script(half: int) -> str:
        ring = [column for at in range(half) for column in (at, half + at)]
        arms = [{a: v, b: not v} for a, b in itertools.pairwise(ring) for v in (True, False)]
        arms += [{ring[0]: v, ring[-1]: v} for v in (True, False)]
        rows = [", ".join(str(arm.get(at, "_")).lower() for at in range(2 * half)) for arm in arms]
        cases = "".join(f"({row}) => 1\n" for row in rows)
        return f"fun f(t: ({each(2 * half, 'bool', ', ')})) = match t {{\n{cases}}}"

    box.write("big.tg", script(5))
    assert box.tangor("check", "big.tg") == SILENCE
    assert "'_" in refusal(box, "big.tg", script(30))


def test_large_values(box: Sandbox) -> None:
    def top_level(kind: str) -> Callable[[int], str]:
        return lambda length: f"var x: {kind}[{length}]\nprint(x[len(args())])"

    def local(length: int) -> str:
        return f"fun f(n: int) -> byte {{ var x: byte[{length}]; x[n] = f(n); x[0] }}\nf(1)"

    holds(box, top_level("byte"), 1 << 27, "from 0 to 134217728")
    holds(box, top_level("(int, int)"), 1 << 26, "too large")
    holds(box, lambda kilobytes: local(kilobytes << 10), 1023, "too large for the stack")


def test_places_that_free(box: Sandbox) -> None:
    def script(exits: int) -> str:
        variables = each(500, "var a@ = [n, n]; a@.push(n)")
        return f"fun f(n: int) {{\n{variables}\n{each(exits, 'if n == @ { return }')}\n}}\nf(1)"

    holds(box, script, 999, "more than 500000 places")


def test_constant_strings(box: Sandbox) -> None:
    doubled = 'const s0 = "a"\n' + each(19, "const s# = s@ + s@") + "\n"
    holds(box, lambda more: f'{doubled}const t = s19 + s19 + "{"b" * more}"', 0, "over 1 MB")
    holds(box, lambda count: doubled + each(count, 'const t@ = "@" + s19'), 126, "64 MB in all")


def test_types_learnt_in_a_chain(box: Sandbox) -> None:
    def script(count: int) -> str:
        return each(count + 1, "let a@ := null;") + each(count, "a@ := a#;") + f"a{count} := 1;"

    holds(box, script, 31, "cannot assign", "big.bs")


def test_errors_shown(box: Sandbox) -> None:
    for count, last in {20: "^", 21: "1 more error not shown", 1000: "errors to count"}.items():
        said = refusal(box, "big.tg", "x\n" * count)
        assert said.count("error: ") == 20
        assert said.endswith(f"{last}\n")


def test_big_honest_programs(box: Sandbox) -> None:
    text, numbers = "0123456789" * 7000, each(20_000, "@", ", ")
    total = each(2000, "x", " + ")
    tangor_arms = each(200, "if x == 199 - @ { print(@) }", " else ")
    brane_arms = each(200, "if (x == 199 - @) { print(@); }", " else ")
    kalmar_arms = each(200, "if Var[0] == 199 - @ { Var[1] = @ }", " else ")
    shark_arms = each(200, "if x = 199 - @ then arm := @", " else ") + " end" * 200
    for name, script, printed in [
        (
            "big.tg",
            f'var x = len(args()) + 1\nprint("{text}")\n{tangor_arms}\nprint({total})\n'
            f"var table = [{numbers}]\nprint(table[19998 + x])",
            f"{text}198200019999",
        ),
        (
            "big.bs",
            f'let x := len([0]);\nprint("{text}");\n{brane_arms}\nprint({total});\n'
            f"let table := [{numbers}];\nprint(table[19998 + x]);",
            f"{text}198200019999",
        ),
        (
            "big.scr",
            f"Var[0] = 1\n{kalmar_arms}\nSay(Var[1], {each(2000, '1', ' + ')})",
            "Say(198, 2000)\n",
        ),
        (
            "big.s64",
            f"module big dat table at $2000 := {{{'7, ' * 19_999}9}}\n"
            f"var last : byte at {0x2000 + 19_999}\nx, arm, sum : word\n"
            f"init x := 1\n{shark_arms}\nsum := {total}\nend",
            "last = 9\nx = 1\narm = 198\nsum = 2000\n",
        ),
    ]:
        box.write(name, script)
        options = ["--show-vars"] if name == "big.s64" else []
        assert box.tangor("--cc", f"{STRICT_GCC} -O0", *options, name) == Outcome(0, printed, "")


def test_a_megabyte_of_junk(box: Sandbox) -> None:
    noise = random.Random(1).randbytes(1 << 20)
    for extension in ("tg", "bs", "s64", "scr"):
        start = b"module big init x := " if extension == "s64" else b"x("
        for junk in (noise, start + b"(" * len(noise), start + b"a" * len(noise) + b" `"):
            assert refusal(box, f"big.{extension}", junk).count("error: ") == 1


def test_junk_that_parses(box: Sandbox) -> None:
    for name, junk in [
        ("big.tg", "_;" * 5000),
        ("big.tg", "class A {}\n" * 5000),
        ("big.tg", "fun f() {}\nf()\n" * 5000),
        ("big.tg", '1 + ""\n' * 5000),
        ("big.s64", f"module big use {'x, ' * 5000}x end"),
    ]:
        assert refusal(box, name, junk).endswith("too many more errors to count\n")
    assert "cannot be called" in refusal(box, "big.bs", f"println({'1, ' * 5000}1);")
