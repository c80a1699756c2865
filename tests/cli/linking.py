"""Scripts that are installed as commands: under any name, or through symbolic links."""

from cli.sandbox import HELLO, SILENCE, Sandbox


def link(box: Sandbox, name: str, target: str) -> None:
    path = box.work / name
    path.parent.mkdir(exist_ok=True)
    path.symlink_to(target)


def printed(box: Sandbox, *arguments: str) -> str:
    return box.tangor("--cc=tcc", *arguments).stdout


def test_a_command_may_have_dots_in_its_name(box: Sandbox) -> None:
    box.environment["CC"] = "tcc"
    box.write("text", f"#!/usr/bin/env tangor\n{box.read('hello.tg')}")
    for name in ("backup.daily", "tool.v2", "tool-1.2.3", "tool.", ".tool.sh"):
        assert box.shell(f"cp text {name} && chmod +x {name} && ./{name}") == HELLO


def test_a_link_finds_what_is_beside_its_target(box: Sandbox) -> None:
    box.write("app/main.tg", 'import "part.tg"\nextern "n.h" fun n() -> int32\nprint(n())\n')
    box.write("app/part.tg", 'print("part")\n')
    box.write("app/n.h", "static int n(void) { return 1; }\n")
    link(box, "bin/tool", "../app/main.tg")
    link(box, "bin/part.tg", str(box.work / "app/main.tg"))
    link(box, "again.v2", "bin/tool")
    assert printed(box, "bin/part.tg") == "part1"
    (box.work / "bin/part.tg").unlink()
    assert [printed(box, name) for name in ("bin/tool", "again.v2")] == ["part1"] * 2
    assert box.shell("tangor emit bin/tool -o out.c --depfile out.d") == SILENCE
    assert "bin/../app/part.tg" in box.read("out.d")


def test_the_target_is_the_last_place_to_look(box: Sandbox) -> None:
    box.write("app/main.tg", 'import "part.tg"\n')
    link(box, "bin/tool", "../app/main.tg")
    for folder in ("app", "lib", "bin"):
        box.write(f"{folder}/part.tg", f'print("{folder}")\n')
        assert printed(box, "-Ilib", "bin/tool") == folder


def test_an_import_may_be_a_link(box: Sandbox) -> None:
    box.write("main.tg", 'import "tools.tg"\n')
    box.write("vendor/tools-2.tg", 'import "inner.tg"\n')
    box.write("vendor/inner.tg", 'print("inner")\n')
    link(box, "tools.tg", "vendor/tools-2.tg")
    assert printed(box, "main.tg") == "inner"


def test_a_target_tells_the_language(box: Sandbox) -> None:
    box.write("flow.bs", "let a := 1; print(a);")
    link(box, "flow", "flow.bs")
    assert printed(box, "flow") == "1"
