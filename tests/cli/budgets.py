"""The limits on generics, failures, resources, headers, packages and the formatter."""

from cli.limits import each, holds, refusal
from cli.sandbox import SILENCE, Sandbox

TOO_LARGE = "more than 100000 parts"
ENDLESS = "without end"
RESOURCE = "resource R { n: int }\n"
PACKAGE = "name: kit\nversion: 1.0.0\nkind: ecu\nentrypoint: {kind: task, exec: run}\n"


def test_types_that_grow_without_end(box: Sandbox) -> None:
    shape = "interface I { fun up(self) -> I }\nvar i: I = new B { v: 1 }\ni.up()\n"
    for grown, words in {"(x, x)": TOO_LARGE, "[x]": ENDLESS}.items():
        written = grown.replace("[x]", "x[]").replace("x", "T")
        for script in (
            f"class G<T> {{ next: G<{written}>? }}\nvar g: G<int>",
            f"fun f<T>(x: T) {{ f({grown}) }}\nf(1)",
            f"fun g(x) {{ yield(1); for v in g({grown}) {{ yield(v) }} }}\narray(g(1))",
            f"{shape}class B<T> {{ v: T\n"
            f"fun up(self) -> I {{ var x = self.v; new B {{ v: {grown} }} }} }}",
        ):
            said = refusal(box, "big.tg", script)
            assert words in said and said.count("error: ") == 1


def test_size_of_a_type(box: Sandbox) -> None:
    def aliases(count: int) -> str:
        return "type A0<T> = T\n" + each(count, "type A#<T> = (A@<T>, A@<T>)")

    def values(count: int) -> str:
        return "var v0 = []\n" + each(count, "var v# = [(v@, v@)]") + "\nv0.push(1)"

    def generators(count: int) -> str:
        return "fun g() { yield(1) }\nvar z0 = g()\n" + each(count, "var z# = z@.zip(z@)")

    holds(box, aliases, 15, TOO_LARGE)
    for script in (values, generators):
        assert refusal(box, "big.tg", script(60)).startswith("big.tg:")


def test_depth_of_a_type(box: Sandbox) -> None:
    def script(count: int) -> str:
        return "type A0<T> = T[]\n" + each(count, "type A#<T> = A@<A@<T>>")

    holds(box, script, 13, "more than 10000 deep")


def test_classes_that_double(box: Sandbox) -> None:
    doubling = each(60, "class A# { a: A@; b: A@ }") + "\nvar whole: A60\nprint(whole == whole)"
    box.write("big.tg", "class A0 { }\n" + doubling)
    assert box.tangor("check", "big.tg").status == 0
    assert "too large" in refusal(box, "big.tg", "class A0 { s: string }\n" + doubling)


def test_frames_that_double(box: Sandbox) -> None:
    twice = "fun g#() { var a = g@(); var b = g@(); yield(1); a.next(); b.next() }"
    script = f"fun g0() {{ yield(1) }}\n{each(300, twice)}\nvar g = g300()\ng.next()"
    assert "over 1 GB" in refusal(box, "big.tg", script)


def test_copied_code(box: Sandbox) -> None:
    remark = f"/* {'-' * 100_000} */"

    def unrolled(count: int) -> str:
        return f"for (_, v) in fields(({'1, ' * count})) {{ {remark} print(v) }}"

    def specialised(count: int) -> str:
        return f"fun f(x) {{ {remark} }}\n" + each(count + 1, "class C@ {}\nf(new C@ {})")

    for script in (unrolled, specialised):
        box.write("big.tg", script(160))
        assert box.tangor("check", "big.tg") == SILENCE
        assert "over 16 MB" in refusal(box, "big.tg", script(170))
    nested = each(30, "for (_, v@) in fields((1, 2)) {") + "}" * 30
    assert "over 16 MB" in refusal(box, "big.tg", nested)


def test_nested_try(box: Sandbox) -> None:
    def script(depth: int) -> str:
        return "try { " * depth + 'fail("no")' + " } catch e { fail(e) }" * depth

    holds(box, script, 100, "at most 100 deep")


def test_types_of_failure(box: Sandbox) -> None:
    def script(count: int) -> str:
        return each(count, "class E@ {}\nfun f@() { fail(new E@ {}) }")

    holds(box, script, 1000, "at most 1000 types of failure")


def test_optional_chain(box: Sandbox) -> None:
    def script(count: int) -> str:
        return f"class L {{ next: L? }}\nvar l: L?\nprint(l{'?.next' * count})"

    holds(box, script, 64, "at most 64")


def test_places_with_resources(box: Sandbox) -> None:
    def script(count: int) -> str:
        return f"{RESOURCE}fun f() {{\n{each(count, 'var r@ = new R { n: 1 }')}\n}}"

    holds(box, script, 2000, "more than 2000 places")


def test_callbacks(box: Sandbox) -> None:
    box.write("h.h", "void visit(void (*visitor)(void));\n")
    holds(
        box,
        lambda count: 'import "h.h"\nfun f() {}\n' + "h.visit(f)\n" * count,
        1000,
        "at most 1000 callbacks",
    )


def test_headers(box: Sandbox) -> None:
    box.install("floods", "yes ';;;;;;;;;;;;;;;;;;;;' | head -n 150001")
    box.write("big.tg", 'import "h.h"')
    box.write("h.h", "#define M0 1\n" + each(60, "%define M# (M@ + M@)").replace("%", "#"))
    assert "more than 3000000 tokens" in box.tangor("check", "--cc=floods", "big.tg").stderr
    assert "too much text" in refusal(box, "big.tg", 'import "h.h"\nprint(h.M60)')


def test_container_yml(box: Sandbox) -> None:
    for text, words in {
        f"x: [{'1, ' * 100_000}]": "100000 parts",
        "x0: &a0 [1]\n" + each(30, "x#: &a# [*a@, *a@]"): "100000 parts",
        f"x: &a {'a' * 100_000}\ny: [{'*a, ' * 50}]": "4 MB",
        f"x: {'[' * 65}": "64 deep",
    }.items():
        box.write("kit/container.yml", PACKAGE + text)
        assert words in refusal(box, "big.bs", "import kit;")
    box.write("kit/container.yml", f"{PACKAGE}x: [{'1, ' * 99_900}]")
    assert box.tangor("check", "big.bs").status == 0


def test_formatting(box: Sandbox) -> None:
    for more, status in enumerate((0, 1)):
        box.write("big.tg", f"//{'-' * ((4 << 20) - 3 + more)}\n")
        outcome = box.tangor("fmt", "big.tg")
        assert (outcome.status, "over 4 MB" in outcome.stderr) == (status, bool(more))


def test_what_lies_beyond_the_quick_ways(box: Sandbox) -> None:
    """Deep loops, long lists of members and values of many parts each take another path."""
    loops = each(30, "for i@ in 0..len(xs) {")
    box.write(
        "big.tg",
        f"""
        enum E {{ {each(40, "C@", ", ")} }}
        class Wide {{ {each(40, "f@: int = @", "; ")} }}
        var wide = new Wide {{ f39: 1 }}
        fun bump() = ++wide.f30
        const parts = [{each(100, "wide.f30, wide.f31, bump()", ", ")}]
        println((parts[0], parts[297], parts[298], parts[299], wide.f39))
        println(match E.C39 {{ {each(40, "C@ => @", ", ")} }})
        fun shrink(xs: int[]) {{
            var xs = xs
            {loops}
            for k in 0..len(xs) + 1 {{ print(xs[0]); for once in 0..1 {{ xs.pop() }} }}
            {"}" * 30}
        }}
        shrink([7])
        """,
    )
    outcome = box.tangor("--cc=tcc", "big.tg")
    assert outcome.stdout == "(30, 129, 31, 130, 1)\n39\n7"
    assert "index 0 is out of range" in outcome.stderr
