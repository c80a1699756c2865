"""Follows the tutorial: saves each file that it shows, and runs each command."""

import re
from collections.abc import Iterator
from pathlib import Path

from embed.common import cases_of, require_equal
from harness.cases import ROOT, Build, Case, Failure
from harness.process import execute

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.M | re.S)
FILE_NAME = re.compile(r"(?://|/\*) ([\w.]+)(?: \*/)?\n")
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.M)


def the_tutorial_holds(build: Build, scratch: Path) -> None:
    folder = scratch / "tutorial"
    folder.mkdir()
    settings = f"PATH='{build.tangor.parent}':$PATH XDG_CACHE_HOME='{scratch}'"
    files: dict[str, str] = {}
    commands = 0
    for kind, text in BLOCK.findall((ROOT / "docs" / "tutorial.md").read_text("utf-8")):
        if named := FILE_NAME.match(text):
            files[named[1]] = text
            (folder / named[1]).write_text(text, "utf-8")
        elif kind != "console":
            raise Failure(f"this block is neither a file nor commands:\n{text}")
        for command, shown in COMMAND.findall(text):
            outcome = execute(["sh", "-c", f"export {settings}; exec 2>&1; {command}"], folder)
            require_equal((command, outcome.status, outcome.stdout), (command, 0, shown))
            commands += 1
    require_equal({name: (folder / name).read_text("utf-8") for name in files}, files)
    require_equal(commands > 10, True)


def cases(build: Build) -> Iterator[Case]:
    yield from cases_of(build, the_tutorial_holds)
