"""Hover, hints, definitions, completion, signatures, symbols, formatting and the C."""

from editor.client import Editor, Json, edited, path_of, refusal, same

SHAPES = """// A *box*, or `<T>`.
class Box {
    width: int
    fun area(self) = self.width * self.width
    fun unit() = new Box { width: 1 }
}
enum Side { Left, Right(by: int) }
fun grow(box: Box, by: int, times: int = 1) -> Box {
    if by < 0 { fail("shrinking") }
    new Box { width: box.width + by * times }
}
fun _secret() = 1
"""
MAIN = 'import "shapes.tg"\nvar box = shapes.Box.unit()\n'
HEADER = """#define LIMIT 4
struct point {
    int x, y; /* In pixels. */
};
/* Gives the norm. */
int point_norm(const struct point *p);
"""
SHARK = "module m\nuse lib\nvar\n  // Left to live.\n  lives: byte at $C000\ninit\n  "
KALMAR = "// Opens the door.\nscr door {\n  again:\n  wait(1)\n  goto again\n}\nscr main {\n  "


def hover(editor: Editor, text: str, name: str = "main.tg") -> Json:
    return editor.at("hover", text, name)["contents"]["value"]


def definition(editor: Editor, text: str, name: str = "main.tg") -> list[str]:
    return editor.places(editor.at("definition", text, name))


def test_hover(editor: Editor) -> None:
    editor.save("shapes.tg", SHAPES)
    same(
        hover(editor, MAIN + "var other: shapes.@Box"),
        "```tangor\nclass Box {\n    width: int\n}\n```\n\nA \\*box\\*, or `<T>`.",
    )
    same(
        hover(editor, MAIN + "box.@grow(1)"),
        "```tangor\nfun grow(box: Box, by: int, times: int = 1) -> Box\n```\n\n"
        "Can fail with `string`.",
    )
    same(
        hover(editor, 'fun @twice(x) = x + x\ntwice(1); twice("a")'),
        "```tangor\nfun twice(x)\n```\n\nUsed as:\n\n"
        "```tangor\nfun twice(x: int) -> int\nfun twice(x: string) -> string\n```",
    )
    assert "ASCII white space" in hover(editor, '"a b".@words()')
    same(editor.at("hover", "var n = 1 // @a comment"), None)


def test_a_module_has_the_types_that_its_importer_gives_it(editor: Editor) -> None:
    editor.save("main.tg", 'import "lib.tg"\nclass P { x: int }\nlib.show(new P { x: 1 })')
    assert "fun show(p: P)" in hover(editor, "fun @show(p) { println(p.x) }", "lib.tg")
    same(
        definition(editor, "fun show(p) { println(p.@x) }", "lib.tg"),
        ["main.tg: class P { «x»: int }"],
    )
    same(editor.at("completion", "fun show(p) { println(p.@", "lib.tg")[0]["label"], "x")


def test_an_editor_that_declares_no_ability_gets_plain_answers(editor: Editor) -> None:
    editor.start(capabilities={})
    same(hover(editor, "// The <n>.\nvar @n = 1"), "var n: int\n\nThe <n>.")
    symbols = editor.at("documentSymbol", "class P { x: int }")
    same([(one["name"], one.get("containerName")) for one in symbols], [("P", None), ("x", "P")])
    same(editor.actions("main.tg", only=["source"]), [])


def test_inlay_hints(editor: Editor) -> None:
    text = (
        "fun scale(x, by: int) = x * by\nvar n = 1\nvar xs = [scale(1.5, n)]\n"
        'for (key, _) in ["é": 1] { var m: int = n }\n'
    )
    whole = {"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}}
    edits = [
        {
            "range": {"start": one["position"], "end": one["position"]},
            "newText": f"«{one['label']}»",
        }
        for one in editor.at("inlayHint", text, range=whole)
    ]
    same(
        edited(text, edits),
        "fun scale(x«: double», by: int)« -> double» = x * by\nvar n = 1\n"
        "var xs«: double[]» = [scale(«x:»1.5, n)]\n"
        'for (key«: string», _) in ["é": 1] { var m: int = n }\n',
    )


def test_definitions_in_modules_and_the_library(editor: Editor) -> None:
    editor.save("shapes.tg", SHAPES)
    same(definition(editor, MAIN + 'println("${box.@width}")'), ["shapes.tg: «width»: int"])
    same(definition(editor, 'import "@shapes.tg"'), ["shapes.tg: «»// A *box*, or `<T>`."])
    (location,) = editor.at("definition", '"a b".@words()')
    same(editor.places([location]), ["text.tg: fun «words»(text: string) -> string[] {"])
    copy = path_of(location["uri"])
    same(copy.stat().st_mode & 0o222, 0)
    editor.put(str(copy), copy.read_text().replace("@", "\\"))
    same(editor.diagnostics(str(copy)), [])
    (place,) = definition(editor, "import json\njson.@parse")[:1]
    assert "fun «parse»" in place, place


def test_definitions_in_c_headers(editor: Editor) -> None:
    editor.save("geo.h", HEADER)
    start = 'import "geo.h"\nvar p: geo.point\n'
    for use, wanted in {
        "geo.@point_norm(&p)": "int «point_norm»(const struct point *p);",
        "println(p.@y)": "int x, «y»; /* In pixels. */",
        "println(geo.@LIMIT)": "#define «LIMIT» 4",
        "var q: geo.@point": "struct «point» {",
        "@geo.LIMIT": "«»#define LIMIT 4",
    }.items():
        same(definition(editor, start + use), [f"geo.h: {wanted}"])
    assert hover(editor, start + "geo.@point_norm(&p)").endswith("Gives the norm.")


def test_the_other_languages(editor: Editor) -> None:
    brane = "// Doubles.\nfunc twice(n) { return n * 2; }\nlet x := @twice(2);"
    same(definition(editor, brane, "a.bs"), ["a.bs: func «twice»(n) { return n * 2; }"])
    assert "Doubles.\n\nUsed as:\n\n```brane\nfunc twice(n: int" in hover(editor, brane, "a.bs")
    editor.save("lib.s64", "module lib\nfun add(a: byte): word\nis add := a\nfun nop()\nis\nend")
    same(
        hover(editor, SHARK + "@lives := 1\nend", "m.s64"),
        "```shark\nvar lives: byte at $C000\n```\n\nLeft to live.",
    )
    chain = SHARK + "lib.nop().@add(1)\nend"
    same(definition(editor, chain, "m.s64"), ["lib.s64: fun «add»(a: byte): word"])
    same(hover(editor, chain, "m.s64"), "```shark\nfun add(a: byte): word\n```")
    call = KALMAR + "exec(@door)\n}"
    same(hover(editor, call, "q.scr"), "```kalmar\nscr door\n```\n\nOpens the door.")
    same(definition(editor, call, "q.scr"), ["q.scr: scr «door» {"])
    jump = KALMAR.replace("goto ", "goto @") + "}"
    same(definition(editor, jump, "q.scr"), ["q.scr: «again»:"])
    assert "Var[0..15]" in hover(editor, KALMAR + "@Var[0] = 1\n}", "q.scr")


def test_completion(editor: Editor) -> None:
    editor.save("shapes.tg", SHAPES)

    def offered(text: str) -> list[str]:
        items = editor.at("completion", MAIN + text)
        return [item["label"] for item in sorted(items, key=lambda item: item["sortText"])]

    same(offered("box.@\nprintln(1)"), ["area", "width", "grow"])
    same(offered("fun f(b: shapes.Box?) {\n    if len([b?.@\n}"), ["area", "width", "grow"])
    same(offered('println("${box.wi@}")'), ["area", "width", "grow"])
    same(offered("shapes.@"), ["Box", "Side", "grow"])
    same(offered("var s: shapes.@"), ["Box", "Side"])
    same(offered("shapes.Side.@"), ["Left", "Right"])
    same(offered("match shapes.Side.Left { @ }")[:2], ["Left", "Right"])
    same(offered("new shapes.Box { @"), ["width"])
    same(offered("class B<T> { items: T[]\nfun add(self, x) { self.@ } }"), ["add", "items"])
    for text, some, none in [
        ('"a".@', {"len", "split", "words"}, {"push", "sqrt", "_is_space"}),
        ("[box].map(fun(b) = b.@", {"width"}, {"len"}),
        ("[1].@", {"len", "push", "map"}, {"split"}),
        (
            "fun f(n: int) { { var gone = 1 }; @\nvar later = 1 }",
            {"n", "box", "f", "while"},
            {"gone", "later"},
        ),
        ("var n: @", {"int", "Map", "shapes"}, {"box", "println"}),
        ("import @", {"json", "regex"}, {"box"}),
    ]:
        names = set(offered(text))
        same((text, some - names, none & names), (text, set(), set()))
    for text in ("// box.@", 'println("box.@")', "var @"):
        same(offered(text), [])
    item = editor.at("completion", MAIN + '"😀"; box.wi@')[0]
    assert editor.quote(editor.uri("main.tg"), item["textEdit"]["range"]).endswith("box.«wi»")


def test_signature_help(editor: Editor) -> None:
    editor.save("shapes.tg", SHAPES)
    for text, wanted in {
        "shapes.grow(@": "box: Box",
        "println(shapes.grow(box, @\nprintln(1)": "by: int",
        "box.grow(len([1, 2]) @)": "by: int",
        "box.grow(max(1, 2), 3@": "times: int = 1",
        "box.grow(times: @)": "times: int = 1",
        "shapes.Side.Right(@)": "by: int",
        "fun f(a: int) {}\nfun f(b: int, c: int) {}\nf(1, @)": "c: int",
    }.items():
        found = editor.at("signatureHelp", MAIN + text)
        signature = found["signatures"][found["activeSignature"]]
        same((text, signature["parameters"][found["activeParameter"]]["label"]), (text, wanted))
    same(editor.at("signatureHelp", MAIN + "box.grow(1)@"), None)


def test_symbols(editor: Editor) -> None:
    def names(symbols: Json) -> Json:
        return [(one["name"], *names(one["children"])) for one in symbols]

    text = 'const A = 1\nenum E { B(c: int) }\nfun f() { fun g() {}; var = }\ntest "t" {}'
    same(
        names(editor.at("documentSymbol", text)),
        [("A",), ("E", ("B", ("c",))), ("f", ("g",)), ('test "t"',)],
    )
    editor.save("deep/shapes.tg", SHAPES)
    editor.save(".hidden/shapes.tg", SHAPES)
    editor.save("q.scr", KALMAR + "}")
    for query, wanted in {"wDh": "shapes.tg: «width»: int", "door": "q.scr: scr «door» {"}.items():
        found = editor.ask("workspace/symbol", query=query)
        same(editor.places([one["location"] for one in found]), [wanted])


def test_formatting(editor: Editor) -> None:
    text = 'var a=1\r\nvar kept = "😀"\r\n\r\n\r\nprintln( a )'
    edits = editor.at("formatting", text)
    same(edited(text, edits), 'var a = 1\r\nvar kept = "😀"\r\n\r\nprintln(a)\r\n')
    assert not any("kept" in edit["newText"] for edit in edits)
    same(editor.at("formatting", "var a = 1\n"), [])
    same(editor.at("formatting", "var a=(1"), None)
    same(editor.at("formatting", "x=1", "a.scr"), None)


def test_showing_the_c(editor: Editor) -> None:
    def show(name: str, text: str) -> Json:
        place = editor.put(name, text)
        return editor.ask("workspace/executeCommand", command="tangor.showC", arguments=[place])

    module = "fun twice(x) = @x + x\nfun idle() {}\n"
    editor.save("main.tg", 'import "lib.tg"\nprintln(lib.twice(len(args())) + lib.twice(1.5))')
    shown = show("lib.tg", module)
    same(shown["text"].count("lib_twice"), 2)
    assert "double x" in shown["text"]
    assert "main" not in shown["text"]
    same(path_of(shown["uri"]).read_text(), shown["text"])
    (request,) = [one for one in editor.heard if one.get("method") == "window/showDocument"]
    same(request["params"]["uri"], shown["uri"])
    (action,) = editor.actions("lib.tg", only=["source"])
    same(editor.ask("workspace/executeCommand", **action["command"]), shown)
    assert "int main(" in show("top.tg", "fun f() {}\n@println(1)")["text"]
    assert "script_door" in show("q.scr", KALMAR.replace("wait", "@wait") + "exec(door)\n}")["text"]
    assert "rules_score_body(" in show("rules.tg", "export fun @score(n: int) = n + 1")["text"]
    assert "no program calls it" in str(refusal(show, "top.tg", "fun @idle() {}"))
    assert "has errors" in str(refusal(show, "top.tg", "fun @f() { nope }"))
