"""Runs the code blocks of the README and the manual that are tagged with a language."""

import functools
import itertools
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

from harness.cases import ROOT, Build, Case, Failure, name_of
from harness.process import difference, succeed
from harness.programs import run_or_check
from harness.script import EXTENSIONS

BLOCK = re.compile(rf"^ *```({'|'.join(EXTENSIONS)})\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
# What a page says its latest script becomes.
ENDING = re.compile(r"the file ends with:\n\n```c\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(rf"// ([\w/-]+(?:{'|'.join(map(re.escape, EXTENSIONS.values()))}))\n")


def run_block(build: Build, files: dict[str, str], name: str, ending: str, scratch: Path) -> None:
    for file, text in files.items():
        path = scratch / "source" / file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    run_or_check(build, scratch / "source" / name, scratch)
    if ending:
        wanted = ending.split("\n")
        made = succeed([build.tangor, "emit", name], scratch / "source").split("\n")
        if changes := difference(wanted, made[-len(wanted) :]):
            raise Failure(f"the C ends otherwise:\n{changes}")


def check_reference(scratch: Path) -> None:
    made = succeed([sys.executable, ROOT / "build-aux" / "reference.py"], scratch)
    kept = (ROOT / "docs" / "reference.md").read_text("utf-8")
    if changes := difference(made.split("\n"), kept.split("\n")):
        raise Failure(f"run build-aux/reference.py >docs/reference.md\n{changes}")


def cases(build: Build) -> Iterator[Case]:
    yield Case("docs/reference.md", check_reference)
    for page in sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")]):
        text = page.read_text("utf-8")
        files: dict[str, str] = {}
        blocks = list(BLOCK.finditer(text))
        for block, following in itertools.zip_longest(blocks, blocks[1:]):
            shown = ENDING.search(text, block.end(), following.start() if following else len(text))
            code = textwrap.dedent(block[2])
            named = FILE_NAME.match(code)
            name = named[1] if named else "example" + EXTENSIONS[block[1]]
            files = {**files, name: code}
            line = text.count("\n", 0, block.start()) + 1
            run = functools.partial(run_block, build, files, name, shown[1] if shown else "")
            yield Case(f"{name_of(page)}:{line}", run)
