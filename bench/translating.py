"""Translation time, its growth with the input, and start-up."""

from collections.abc import Callable
from pathlib import Path

from measure import Command, prepare, print_head, print_row, race

FUNCTION = """fun step{n}(a: int, b: int) -> int {{
    var total = a * {k} + b
    if total % 2 == 0 {{
        total = total / 2
    }} else {{
        total = total * 3 + 1
    }}
    return total - b
}}
"""
C_FUNCTION = """static long step{n}(long a, long b) {{
    long total = a * {k} + b;
    if (total % 2 == 0) {{
        total = total / 2;
    }} else {{
        total = total * 3 + 1;
    }}
    return total - b;
}}
"""


def functions(count: int) -> str:
    text = "".join(FUNCTION.format(n=n, k=n % 7 + 2) for n in range(count))
    calls = "".join(f"x = step{n}(x, {n}) % 1000\n" for n in range(count))
    return f"{text}var x = 1\n{calls}println(x)\n"


def functions_in_c(count: int) -> str:
    text = "".join(C_FUNCTION.format(n=n, k=n % 7 + 2) for n in range(count))
    calls = "".join(f"x = step{n}(x, {n}) % 1000;\n" for n in range(count))
    return f'#include <stdio.h>\n{text}int main(void) {{ long x = 1;\n{calls}printf("%ld", x); }}\n'


def one_function(count: int) -> str:
    body = "".join(
        f'    var s{n} = "${{total}}"\n    if len(s{n}) > xs[{n % 3}] {{ kept.push(s{n}) }}\n'
        f"    total += {n}\n"
        for n in range(count)
    )
    head = "fun long(xs: int[]) -> int {\n    var total = 0\n    var kept: string[]\n"
    return f"{head}{body}    len(kept)\n}}\nprintln(long([1, 2, 3]))\n"


def nesting(count: int) -> str:
    depth = count // 10
    opening = "".join(
        f'var s{n} = "${{x}}"\nif len(s{n}) < {n + 9} {{\nx += 1\n' for n in range(depth)
    )
    one = opening + "}\n" * depth
    return "".join(
        f"fun deep{n}() {{\nvar x = {n}\n{one}println(x)\n}}\ndeep{n}()\n" for n in range(10)
    )


def specialisations(count: int) -> str:
    uses = "".join(
        f"class C{n} {{ v: int }}\nx += first(twice(new C{n} {{ v: {n} }})).v\n"
        for n in range(count)
    )
    return f"fun twice(a) = [a, a]\nfun first(xs) = xs[0]\nvar x = 0\n{uses}println(x)\n"


SHAPES: dict[str, Callable[[int], str]] = {
    "functions": functions,
    "one function's length": one_function,
    "nesting": nesting,
    "specialisations": specialisations,
}


def report_units(tangor: Path, folder: Path, rounds: int) -> None:
    (folder / "large.tg").write_text(functions(10_000))
    (folder / "twin.c").write_text(functions_in_c(10_000))
    commands: dict[str, Command] = {
        "`gcc -fsyntax-only`": ["gcc", "-fsyntax-only", "twin.c"],
        "tree-sitter's parse and one walk": [tangor.parent / "bench" / "floor", "large.tg"],
        "`tangor emit`": [tangor, "emit", "large.tg", "-o", "large.c"],
    }
    results = race(commands, folder, rounds)
    unit = next(iter(results.values())).elapsed
    print_head("100,000 lines", "Seconds", "Of processor time", "Units", "Peak (MB)")
    for name, result in results.items():
        times = (f"{value:.2f}" for value in (result.elapsed, result.seconds))
        print_row(name, *times, f"{result.elapsed / unit:.2f}", f"{result.peak_kb / 1024:.0f}")


def compiler_growth(folder: Path, level: str) -> float:
    """It takes long enough for one round to do."""
    compiles = {size: ["gcc", level, "-S", f"{size}.c"] for size in ("small", "large")}
    results = race(compiles, folder, 1)
    return results["large"].seconds / results["small"].seconds


def report_growth(tangor: Path, folder: Path, rounds: int, only: str) -> None:
    print_head("Ten times the", "Time", "Memory", "Size of the C", "`gcc -O0` on it", "`gcc -O2`")
    for name, make in SHAPES.items():
        if only not in name:
            continue
        emits: dict[str, Command] = {}
        for size, count in (("small", 500), ("large", 5000)):
            (folder / f"{size}.tg").write_text(make(count))
            emits[size] = [tangor, "emit", f"{size}.tg", "-o", f"{size}.c"]
        ours = race(emits, folder, rounds)
        print_row(
            name,
            f"{ours['large'].seconds / ours['small'].seconds:.1f}",
            f"{ours['large'].peak_kb / ours['small'].peak_kb:.1f}",
            f"{(folder / 'large.c').stat().st_size / (folder / 'small.c').stat().st_size:.1f}",
            *(f"{compiler_growth(folder, level):.1f}" for level in ("-O0", "-O2")),
        )


def report_start(tangor: Path, folder: Path, rounds: int, python: str) -> None:
    (folder / "hello.tg").write_text('println("hello")\n')
    cached: Command = [tangor, "run", "hello.tg"]
    prepare(cached, folder)
    commands = {
        "`python3 -c pass`": [python, "-c", "pass"],
        "`tangor run hello.tg`, cached": cached,
    }
    results = race(commands, folder, 10 * rounds)
    unit = next(iter(results.values())).elapsed
    print_head("Start-up", "Milliseconds", "Ratio")
    for name, result in results.items():
        print_row(name, f"{1000 * result.elapsed:.1f}", f"{result.elapsed / unit:.2f}")
