"""References, and renaming. In a text that is renamed, `$` stands for the name that changes."""

from editor.client import Editor, refusal, same


def check_rename(editor: Editor, files: dict[str, str], old: str = "old") -> None:
    """The first file is open, and the others are only on the disk."""

    def spelt(text: str, name: str) -> str:
        return text.replace("${", "\0").replace("$", name).replace("\0", "${")

    (first, text), *others = files.items()
    for name, other in others:
        editor.save(name, spelt(other, old))
    edit = editor.at("rename", spelt(text, old), first, newName="fresh")
    wanted = {
        name: spelt(one.replace("@", ""), "fresh") for name, one in files.items() if "$" in one
    }
    same(editor.after(edit), wanted)


def test_references_reach_files_that_are_not_open(editor: Editor) -> None:
    editor.save("a.tg", 'import "lib.tg" as l\nprintln(l.size())\nfun size() = 2')
    editor.save("unrelated.tg", "fun size() = 3")
    text = "fun @size() = 1\nvar f = size"
    found = editor.at("references", text, "lib.tg", context={"includeDeclaration": False})
    same(editor.places(found), ["a.tg: println(l.«size»())", "lib.tg: var f = «size»"])
    found = editor.at("references", text, "lib.tg", context={"includeDeclaration": True})
    same(len(found), 3)
    same(len(editor.at("documentHighlight", text, "lib.tg")), 2)


def test_renaming_in_one_file(editor: Editor) -> None:
    for text in [
        'var @$ = 1 // old\r\nprintln("😀 old ${$:>4}")\r\nfun f(old: int) = old',
        "fun f(@$: int, b: int = $ + 1) = fun() = $\nf($: 1)\nvar old = f(1)",
        "class P { @$: int }\nclass Q { old: int }\nvar p = new P { $: 1 }\np.$ += 1\n"
        'fun f(q: Q, o: P?) = q.old + (o?.$ ?? 0)\ntest "t" { assert(p.$ == 2) }',
        "enum E { @$(n: int), B }\nenum F { old }\nvar e: E = $(n: 1)\nvar f: F = old\n"
        "match e { $(n) => println(E.$(n)); B => {} }",
        "class @$<T> { t: T }\ntype A = $<int>\nfun f(x: $<int>[]) = new $ { t: 1 }",
        "fun f<@$>(x: $) -> $[] = [x]\nfun g<old>(x: old) {}",
        "interface I { fun $(self) -> int }\nclass A { fun @$(self) = 1 }\n"
        "class B { fun $(self) = 2 }\nclass C { fun old(self) = 3 }\n"
        "var all: I[] = [new A {}, new B {}]\nprintln(all[0].$())",
        "class A { @$: int }\nclass B { $: int }\nfun f(x) = x.$\n"
        "f(new A { $: 1 }); f(new B { $: 1 })",
        'fun @$(n: int) = n\nfun old(s: string) = s\nprintln(1.$() + len(old("")))',
        'import json as $\nvar v: @$.Value = $.parse("1")',
        'class P { @$: int }\nfun f() = new P { $: panic("") }',
        "$: for i in 0..2 { continue @$ }",
    ]:
        check_rename(editor, {"main.tg": text})


def test_renaming_spells_out_a_shorthand(editor: Editor) -> None:
    text = "class P { x: int }\nvar x = 1\nvar p = new P { x }"
    for marked, wanted in {"{ @x:": "new P { y: x }", "var @x": "new P { x: y }"}.items():
        edit = editor.at("rename", text.replace(marked.replace("@", ""), marked), newName="y")
        assert editor.after(edit)["main.tg"].endswith(wanted)


def test_renaming_across_files(editor: Editor) -> None:
    check_rename(
        editor,
        {
            "shape.tg": "class Box { @$: int }\nfun make() = new Box { $: 1 }",
            "sums.tg": "fun total(a) = a.$ + 1",
            "glue.tg": 'import "shape.tg"\nfun get() = shape.make()',
            "app.tg": 'import "glue.tg"\nimport "sums.tg"\nprintln(sums.total(glue.get()))',
            "flow.bs": "import shape;\nlet b := make();\nprintln(b.$);",
        },
    )
    check_rename(
        editor,
        {
            "m.s64": "module m\nuse lib\ninit lib.@$ := 1\nend",
            "lib.s64": "module lib\nvar $: byte\nfun f(old: byte) is old := 1\nend",
        },
    )


def test_renaming_is_refused(editor: Editor) -> None:
    editor.save("c.h", "int norm(int);")
    for text, name, words in [
        *(("var @a = 1", name, "cannot be a name") for name in ("", "_", "1a", "a b", "while")),
        ("var @a = 1\nvar b = 2", "b", "already defined"),
        ("class P { @a: int; fun b(self) {} }", "b", "already defined"),
        ("var b = 1\nfun f(@a: int) = a + b", "b", "would hide"),
        ('fun @f(s: string) = s\nprintln(trim(""))', "trim", "would hide"),
        ("class C { fun @next(self) -> int? = null }\nfor n in new C {} {}", "b", "give an error"),
        ("class P { @a: int }\nfun f(p) = p.a", "b", "is not known"),
        ("var @a = 1\nvar = a", "b", "has errors"),
        ('"".@trim()', "b", "belongs to the library"),
        ("@println(1)", "b", "not defined by the script"),
        ('import "c.h"\nc.@norm(1)', "b", "belongs to a C header"),
        ("extern fun @norm(n: int)", "b", "C knows it"),
        ("import json\n@json.parse", "b", "named for its file"),
        ("resource R { fun @drop(self) {} }", "b", "the language"),
        ("var a = @1", "b", "no name here"),
    ]:
        error = refusal(editor.at, "rename", text, newName=name)
        assert words in str(error), (text, error)
    assert "library" in str(refusal(editor.at, "prepareRename", '"".@trim()'))
    same(editor.at("prepareRename", "var a@b = 1")["placeholder"], "ab")
