"""Each kind of input: how its cost grows below its limit, and what a refusal costs beyond it."""

import json
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import Sample, print_head, print_row, sample

EMIT = ("emit", "-o", "out.c")
NUMBER = "var x = len(args())\n"
FAILS = 'fun f(n: int) -> int { if n > 3 { fail("no") }; n }\n' + NUMBER
PACKAGE = "name: kit\nversion: 1.0.0\nkind: ecu\nentrypoint: {kind: task, exec: run}\n"


@dataclass(frozen=True)
class Input:
    """The first file is the command's argument, and its input."""

    files: dict[str, str]
    command: tuple[str, ...] = EMIT


def each(count: int, pattern: str, separator: str = "\n") -> str:
    """Repeats a pattern, with its number for `@` and the next number for `^`."""
    copies = (pattern.replace("@", str(at)).replace("^", str(at + 1)) for at in range(count))
    return separator.join(copies) + "\n"


def script(*parts: str, command: tuple[str, ...] = EMIT) -> Input:
    return Input({"main.tg": "".join(parts)}, command)


def formatted(text: str) -> Input:
    return script(text, command=("fmt",))


def header(text: str, use: str = "") -> Input:
    return Input({"main.tg": f'import "h.h"\n{use}', "h.h": text})


def package(text: str, use: str = "") -> Input:
    return Input({"main.bs": f"import kit;\n{use}", "kit/container.yml": PACKAGE + text})


def session(*messages: str) -> Input:
    """One that lacks a `shutdown` ends with status 1, as a refused translation does."""
    start = '{"id": 1, "method": "initialize", "params": {}}'
    frames = (f"Content-Length: {len(body)}\r\n\r\n{body}" for body in (start, *messages))
    return Input({"session": "".join(frames)}, ("lsp",))


def edits(lines: int, changes: int) -> list[str]:
    document = {"uri": "untitled:main.tg"}
    end = {"line": lines, "character": 0}
    opened = {"textDocument": {**document, "text": "// a line of comment\n" * lines}}
    change = {"range": {"start": end, "end": end}, "text": "\n"}
    changed = {"textDocument": document, "contentChanges": [change] * changes}
    return [
        json.dumps({"method": "textDocument/didOpen", "params": opened}),
        json.dumps({"method": "textDocument/didChange", "params": changed}),
    ]


def fields(n: int) -> Input:
    made = each(n, 'f@: "${x}"', ",")
    return script(NUMBER, "class C {", each(n, "f@: string"), "}\nprint(new C {", made, "})")


def cases(n: int) -> Input:
    arms = each(n, "C@(s) => len(s)")
    return script("enum E {", each(n, "C@(s: string)"), '}\nprint(match E.C1("") {', arms, "})")


def nested_loops(n: int) -> Input:
    loops = each(n, 'for i@ in xs { var s@ = "${xs[i@]}"; print(len(s@))')
    return script("fun g(xs: int[]) {", loops, "}" * n, "}\ng([len(args())])")


def nested_tries(n: int) -> Input:
    nest = each(n, 'try { var s@ = "${f(x)}"; x += len(s@)') + "} catch e { f(len(e)) }" * n
    return script(FAILS, each(20, f"fun g@() {{ {nest} }}\ng@()"))


def failure_types(n: int) -> Input:
    chain = each(n, "class E@ {}\nfun g^(x: int) { g@(x); if x == @ { fail(new E@ {}) } }")
    return script(NUMBER, "fun g0(x: int) {}\n", chain, f"try {{ g{n}(x) }} catch e {{ print(e) }}")


def generic_types(n: int) -> Input:
    uses = each(n, "class C@ { n: int }\nprint(new B { v: new C@ { n: 1 } }.get().n)")
    return script("class B<T> { v: T; fun get(self) = self.v }\n", uses)


def implementations(n: int) -> Input:
    classes = each(n, "class C@ { n: int; fun a(self) = self.n }\nxs.push(new C@ { n: 1 })")
    return script("interface I { fun a(self) -> int }\nvar xs: I[]\n", classes, "print(xs)")


def pauses(n: int) -> Input:
    loops = each(n, "for i@ in 0..x { yield(i@)")
    return script("fun g(x: int) {", loops, "}" * n, "}\nvar a = g(1)\nprint(a.next())")


def generators(n: int) -> Input:
    chain = each(n, "fun g^() { for v in g@() { yield(v + 1) } }")
    return script("fun g0() { yield(1) }\n", chain, f"print(array(g{n}()))")


def resources(n: int) -> Input:
    moves = each(n, "var r@ = new R { n: @ }\nif x == @ { all.push(r@) }")
    return script("resource R { n: int }\nfun g(x: int) { var all: R[]\n", moves, "}\ng(1)")


def optionals(n: int) -> Input:
    tests = each(n, "var a@ = x\nif a@ == null { return }\nprint(a@ + 1)")
    return script("fun g(x: int?) {", tests, "}\ng(1)")


def functions(n: int) -> str:
    return each(n, 'fun s@(a: int) -> string { if a > @ { return "${a}" }; "b" }\nprint(s@(1))')


def callbacks(n: int) -> Input:
    declarations = each(n, "int f@(int (*g)(int, void *), void *user);")
    return header(declarations, each(n, "h.f@(fun(a, _) = a, null)"))


def actions(n: int) -> Input:
    action = "  a@: {input: [{name: x, type: integer}], output: [{name: y, type: integer}]}"
    return package("actions:\n" + each(n, action), each(n, "println(a@(1));"))


# The usual size, and the input for a size. Ten times the usual size is within each limit.
GROWTH: dict[str, tuple[int, Callable[[int], Input]]] = {
    "nested loops": (240, nested_loops),
    "fields in a value": (2000, fields),
    "computed strings in an array": (
        2000,
        lambda n: script(NUMBER, "print([", each(n, '"${x}@"', ","), "])"),
    ),
    "cases and arms": (2000, cases),
    "nested `try`, in 20 functions": (10, nested_tries),
    "types of failure": (99, failure_types),
    "generic types": (500, generic_types),
    "generic aliases in a chain": (
        2000,
        lambda n: script(each(n, "type A@<T> = A^<T>"), f"type A{n}<T> = T[]\nvar a: A0<int>"),
    ),
    "classes of an interface": (500, implementations),
    "nested loops that yield": (200, pauses),
    "generators in a chain": (100, generators),
    "resources in a function": (190, resources),
    "tested optionals in a function": (1000, optionals),
    "functions, in 256 units": (
        1000,
        lambda n: script(functions(n), command=(*EMIT, "--units", "256")),
    ),
    "functions, for `fmt`": (2000, lambda n: formatted(functions(n))),
    "nested calls, for `fmt`": (400, lambda n: formatted("f(1, " * n + "1" + ")" * n)),
    "functions in a header": (5000, lambda n: header(each(n, "int f@(int a, char *b);"))),
    "macros in a header": (5000, lambda n: header(each(n, "#define M@ (@ + 1)"))),
    "callbacks": (100, callbacks),
    "actions in a `container.yml`": (300, actions),
    "changes in a message": (
        1000,
        lambda n: session(*edits(2000, n), '{"id": 2, "method": "shutdown"}'),
    ),
}

GROWS = """interface I { fun up(self) -> I; fun down(self) -> I }
class B<T> { v: T; fun up(self) -> I = new B { v: (self.v, 1) }
    fun down(self) -> I = new B { v: [self.v] } }
var i: I = new B { v: 1 }
print(i.up().down())"""
DOUBLING = "#define M0 1\n" + each(60, "#define M^ (M@ + M@)")

# Words of the refusal, and the input.
REFUSALS: dict[str, tuple[str, Callable[[], Input]]] = {
    "A generic type that deepens": (
        "without end",
        lambda: script("class G<T> { next: G<T[]>? }\nvar g: G<int>"),
    ),
    "A generic type that doubles": (
        "100000 parts",
        lambda: script("class G<T> { next: G<(T, T)>? }\nvar g: G<int>"),
    ),
    "An interface whose classes branch": ("50000 times", lambda: script(GROWS)),
    "Aliases that double in depth": (
        "10000 deep",
        lambda: script("type A0<T> = T[]\n", each(40, "type A^<T> = A@<A@<T>>")),
    ),
    "A generator that zips itself": (
        "100000 parts",
        lambda: script(
            "fun h() { yield(1) }\nfun g(x) { yield(1); for v in g(x.zip(x)) { yield(v) } }\n",
            "print(array(g(h())))",
        ),
    ),
    "Generators whose frames double, 1,000 times": (
        "too large",
        lambda: script(
            "fun g0() { yield(1) }\n",
            each(1000, "fun g^() { for v in g@() { yield(v) }; for v in g@() { yield(v) } }"),
            "for v in g1000() { print(v) }",
        ),
    ),
    "30 nested loops over `fields`": (
        "16 MB",
        lambda: script(each(30, "for (_, v@) in fields((1, 2)) {"), "}" * 30),
    ),
    "1,000 nested `try`": ("100 deep", lambda: nested_tries(1000)),
    "10,000 types of failure": ("types of failure", lambda: failure_types(10_000)),
    "20,000 resources in a function": ("2000 places", lambda: resources(20_000)),
    "2,000 of `?.`": (
        "at most 64",
        lambda: script("class L { next: L? }\nvar l: L?\nprint(l", "?.next" * 2000, ")"),
    ),
    "10,000 callbacks": ("1000 callbacks", lambda: callbacks(10_000)),
    "A header of 2 million constants": (
        "3000000 tokens",
        lambda: header("enum {" + each(2_000_000, "a@,") + "};"),
    ),
    "A header that includes itself twice": (
        "8 seconds",
        lambda: header('#include "h.h"\n' * 2),
    ),
    "A macro that doubles": ("too much text", lambda: header(DOUBLING, "print(h.M60)")),
    "The same, used by its header": ("cannot read", lambda: header(DOUBLING + "int a[M60];")),
    "A `container.yml` of 50 MB": (
        "100000 parts",
        lambda: package("x: [" + "1," * 25_000_000 + "]"),
    ),
    "One whose aliases double": (
        "100000 parts",
        lambda: package("x0: &a0 [1]\n" + each(60, "x^: &a^ [*a@, *a@]")),
    ),
    "`fmt` on 60 MB": ("4 MB", lambda: formatted("[" + "1," * 30_000_000 + "]")),
    "A message of 200 MB": ("64 MB", lambda: session(" " * (200 << 20))),
    "A message of 20 million values": (
        "1000000 values",
        lambda: session("[" + "{}," * 20_000_000 + "1]"),
    ),
    "100,000 changes to 2 MB": ("1 GB", lambda: session(*edits(100_000, 100_000))),
}


def measure(tangor: Path, folder: Path, given: Input, status: int = 0) -> Sample:
    """Each run has its files afresh, since `fmt` rewrites them and a header's text is cached."""
    folder = folder / "limits"
    shutil.rmtree(folder, ignore_errors=True)
    for name, text in given.files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    first = next(iter(given.files))
    arguments = [] if given.command == ("lsp",) else [first]
    quiet = ["env", "TANGOR_ALLOW=all", f"XDG_CACHE_HOME={folder}"]
    return sample([*quiet, tangor, *given.command, *arguments], folder, folder / first, status)


def report_growth(tangor: Path, folder: Path, rounds: int, only: str) -> None:
    print_head("Ten times the", "From", "Time", "Memory", "Seconds", "Peak (MB)")
    for name, (usual, make) in GROWTH.items():
        if only not in name:
            continue
        small, large = (
            min((measure(tangor, folder, given) for _ in range(rounds)), key=lambda s: s.seconds)
            for given in (make(usual), make(10 * usual))
        )
        ratios = f"{large.seconds / small.seconds:.1f}", f"{large.peak_kb / small.peak_kb:.1f}"
        print_row(
            name, f"{usual:,}", *ratios, f"{large.seconds:.2f}", f"{large.peak_kb / 1024:.0f}"
        )


def report_refusals(tangor: Path, folder: Path, only: str) -> None:
    print_head("Refused", "Seconds", "Elapsed", "Peak (MB)")
    for name, (words, make) in REFUSALS.items():
        if only not in name:
            continue
        result = measure(tangor, folder, make(), status=1)
        if words.encode() not in result.output:
            raise SystemExit(f"{name}: nothing says {words!r} in {result.output!r}")
        print_row(
            name, f"{result.seconds:.2f}", f"{result.elapsed:.2f}", f"{result.peak_kb / 1024:.0f}"
        )
