"""Each mistake in a use of C says what to write in its place."""

from cli.sandbox import Sandbox

HEADER = """
struct rec {
    const int id; long *kept; char tag[4]; unsigned bit : 1; struct { int n; } part;
};
struct hidden;
void fill(char *text);
void point(int *n);
void plain(int (*f)(int));
void later(int (*f)(void *, int));
void any(int n, ...);
#define BUMP(n) (++(n))
#define BLANK {0}
#define WIDE(n) n##UL
"""

# A statement, the code of its error, and words of the error or its hint.
MISTAKES = [
    ("r.id = 1", "immutable", "give it a value with 'new'"),
    ("r.kept = &small", "type-mismatch", "declare it with int;"),
    ("r.tag = 1", "invalid-assignment", "assign to its elements one by one"),
    ("var p = &r.bit", "immutable", "copy it to a variable"),
    ("var p = r.part", "c-opaque", "use its fields one by one"),
    ("var h: c.hidden", "c-opaque", "point at it: 'CPtr<hidden>'"),
    ("println(*c_cast(&r))", "c-opaque", "such as CPtr<c_int>"),
    ('c.fill("text")', "type-mismatch", "strings never change"),
    ("c.point(n)", "type-mismatch", "take a variable's address with '&'"),
    ("c.point(small)", "type-mismatch", "take its address with '&'"),
    ("c.point(r.kept)", "type-mismatch", "'c_cast(pointer)' converts to any pointer"),
    ("c.plain(fun(i) = n)", "c-callback", "use top-level variables"),
    ("c.later(fun(i) = n)", "c-callback", "register 'c_share(state).pointer'"),
    ("c.plain(fun(i: int*) = 0)", "c-callback", "write C's own pointers as 'CPtr<T>'"),
    ("c.later(fun(s: int*, i) = n)", "c-callback", "move what it captures"),
    ("c.later(fun(s: int*, i) = 0)", "c-callback", "give C 'c_share(value).pointer'"),
    ("c.any(1, fun(i) = 0)", "c-type", "write C's types for its parameters"),
    ("var b = c.BLANK", "missing-type", "a variable with a written type"),
    ("c.BUMP(n)", "invalid-argument", "pass a variable with '&'"),
    ("c.WIDE(n)", "not-constant", "an integer that is written out"),
]


def test_each_mistake_has_its_code_and_hint(box: Sandbox) -> None:
    box.write("c.h", HEADER)
    start = "var r: c.rec; var small = [1i32]"
    lines = [f"fun f{i}(n: int) {{ {start}; {line} }}" for i, (line, _, _) in enumerate(MISTAKES)]
    box.write("main.tg", 'import "c.h"\n' + "\n".join(lines) + "\n")
    reports = box.tangor("check", "main.tg").stderr.split("main.tg:")
    errors = [report for report in reports if ": error: " in report]
    assert len(errors) == len(MISTAKES)
    for error, (_, code, words) in zip(errors, MISTAKES, strict=True):
        assert f"[{code}]" in error
        assert words in error
