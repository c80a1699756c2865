"""Every awkward name in a dependency file is either refused, or read rightly by the real tools."""

import os
import string

from cli.sandbox import SILENCE, Sandbox, is_trouble

MARKS = [mark for mark in string.punctuation + " \té" if mark != "/"]
NAMES = [f"a{mark}b/p.tg" for mark in MARKS] + ["~/p.tg", "[old]/p.tg", "a(b)/p.tg", "a\\ b/p.tg"]
RULES = {
    "make": ("Makefile", "out.c:\n\t@echo stale\ninclude out.d\n"),
    "ninja": ("build.ninja", "rule r\n  command = true\n  depfile = out.d\nbuild out.c: r\n"),
}


def is_stale(box: Sandbox, tool: str) -> bool:
    asked = box.run(tool, "-n")
    assert asked.status == 0
    return "stale" in asked.stdout or "[1/1]" in asked.stdout


def refused_names(box: Sandbox, tools: list[str], *options: str) -> set[str]:
    for tool in tools:
        box.write(*RULES[tool])
    if "ninja" in tools:
        box.write("out.c", "")
        assert box.run("ninja").status == 0
    os.utime(box.write("main.tg", 'import "p.tg"\n'), (1, 1))
    refused = set()
    for name in NAMES:
        part = box.write(name, "")
        outputs = ["-o", "out.c", "--depfile", "out.d", *options]
        emitted = box.tangor("emit", "main.tg", "-I", os.path.dirname(name), *outputs)
        if emitted == SILENCE:
            os.utime(part, (1, 1))
            assert not any(is_stale(box, tool) for tool in tools), name
            os.utime(part, (2**32, 2**32))
            assert all(is_stale(box, tool) for tool in tools), name
        else:
            assert is_trouble(emitted, "dependency file"), name
            refused.add(name)
        part.unlink()
        assert name in refused or all(is_stale(box, tool) for tool in tools), name
    return refused


def names_with(marks: str) -> set[str]:
    return {f"a{mark}b/p.tg" for mark in marks}


def test_names_for_both_tools(box: Sandbox) -> None:
    assert refused_names(box, ["make", "ninja"]) == names_with("\t\"%&'*;<=>?^`|") | {"~/p.tg"}


def test_names_for_make(box: Sandbox) -> None:
    assert refused_names(box, ["make"], "--depfile-for=make") == names_with("\t;=|") | {"~/p.tg"}


def test_names_for_ninja(box: Sandbox) -> None:
    assert refused_names(box, ["ninja"], "--depfile-for=ninja") == names_with("\t\"&'*;<>?^`|")


def test_a_wildcard_that_matches_another_file_is_refused(box: Sandbox) -> None:
    for name in ("a[1].tg", "a1.tg"):
        box.write(name, "")
    emitted = box.tangor("emit", "a[1].tg", "-o", "out.c", "--depfile", "out.d")
    assert is_trouble(emitted, "'['", "--depfile-for ninja")


def test_the_target_is_checked_too(box: Sandbox) -> None:
    for name in ("a%.c", "lib(a.c)", "a:", "a\\", "a "):
        emitted = box.tangor("emit", "hello.tg", "-o", name, "--depfile", "out.d")
        assert is_trouble(emitted, "dependency file")
    assert box.files() == ["hello.tg"]
