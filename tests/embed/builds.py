"""Other projects' builds, against an installed tangor: the examples and the manual's project."""

import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

from embed.common import cases_of, require_equal, require_within
from harness.cases import ROOT, Build, Case, Failure
from harness.process import Outcome, excerpt, execute, spell
from harness.programs import STRICT

QUEST = ROOT / "examples" / "quest"
TILL = ROOT / "examples" / "till"
ORDER = "4 tea\n2 scone\n1 cake\n1 jam\n-1 jam\n"
RECEIPT = """\
4 tea                   9.60
  offer                -2.40
2 scone                 3.90
  offer                -0.59
total                  10.51
"""

# A block of the manual whose first line is a comment that names a file.
FILE_BLOCK = re.compile(r"^```\w*\n((?://|/\*|#) ([\w.]+)(?: \*/)?\n.*?)^```$", re.M | re.S)
OUTPUT_BLOCK = re.compile(r"^```text\n(.*?)^```$", re.M | re.S)


class Project:
    """A folder of sources, with tangor installed beside it and first on the PATH."""

    def __init__(self, build: Build, scratch: Path, folder: str = "project") -> None:
        self.folder = scratch / folder
        self.folder.mkdir()
        self.prefix = scratch / "installed"
        self.environment = {
            "PATH": f"{self.prefix / 'bin'}:{os.environ['PATH']}",
            "ACLOCAL_PATH": str(self.prefix / "share" / "aclocal"),
            "MAKEFLAGS": "",
        }
        self.run("make", "-C", build.folder, "install", f"prefix={self.prefix}", "DESTDIR=")

    def attempt(self, *command: str | Path, stdin: str = "") -> Outcome:
        return execute(command, self.folder, stdin, self.environment)

    def run(self, *command: str | Path) -> str:
        outcome = self.attempt(*command)
        if outcome.status != 0:
            raise Failure(f"{spell(command)} failed:\n{excerpt(outcome.stderr + outcome.stdout)}")
        return outcome.stdout

    def add_till(self) -> None:
        for name in ("CMakeLists.txt", "Makefile", "main.c", "money.tg", "pricing.tg"):
            shutil.copyfile(TILL / name, self.folder / name)

    def add_manual(self) -> str:
        """Returns what the manual says that its host prints."""
        page = (ROOT / "docs" / "embedding.md").read_text("utf-8")
        for text, name in FILE_BLOCK.findall(page):
            (self.folder / name).write_text(text, "utf-8")
        return str(OUTPUT_BLOCK.findall(page)[0])

    def edit(self, name: str, old: str, new: str) -> None:
        """Leaves the file newer than all others, however coarse the clock."""
        path = self.folder / name
        text = path.read_text("utf-8")
        require_within(text, old)
        newest = max(other.stat().st_mtime_ns for other in self.folder.rglob("*"))
        while path.stat().st_mtime_ns <= newest:
            path.write_text(text.replace(old, new), "utf-8")

    def require_idle(self, program: str, *command: str) -> None:
        built = (self.folder / program).stat().st_mtime_ns
        self.run(*command)
        require_equal((self.folder / program).stat().st_mtime_ns, built)


def follow_till(project: Project, program: str, *command: str) -> None:
    """It builds, then has nothing to do, then follows an import, and then its removal."""
    project.run(*command)
    complaint = "till: pricing.tg:21:32: we do not sell cake\n"
    require_equal(project.attempt(program, stdin=ORDER), Outcome(1, RECEIPT, complaint))
    project.require_idle(program, *command)

    project.edit("money.tg", "100}.$", "100},$")
    project.run(*command)
    require_equal(project.attempt(program, stdin=ORDER).stdout, RECEIPT.replace(".", ","))

    (project.folder / "coins").mkdir()
    (project.folder / "money.tg").rename(project.folder / "coins" / "money.tg")
    project.edit("pricing.tg", '"money.tg"', '"coins/money.tg"')
    project.run(*command)


def till_with_make(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    project.add_till()
    follow_till(project, "./till", "make", "-j2", f"CFLAGS={' '.join(STRICT)}")


def quest_with_make(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    for name in ("Makefile", "main.c", "village.scr"):
        shutil.copyfile(QUEST / name, project.folder / name)
    project.run("make", f"CFLAGS={' '.join(STRICT)}")
    require_equal(
        project.run("./quest").splitlines(),
        [
            "frame 1: the guard is at 1",
            "frame 2: the guard is at 2",
            "frame 3: the guard is at 3",
            "frame 4: sound 3",
            "frame 5: the guard is at 2",
            "frame 6: the guard is at 1",
            "the chest is open, and the hero has 35 coins",
        ],
    )


def till_with_cmake(build: Build, scratch: Path, generator: str) -> None:
    project = Project(build, scratch, "my project")
    project.add_till()
    project.run("cmake", "-G", generator, "-B", "build")
    follow_till(project, "build/till", "cmake", "--build", "build")


def till_with_cmake_and_make(build: Build, scratch: Path) -> None:
    till_with_cmake(build, scratch, "Unix Makefiles")


def till_with_cmake_and_ninja(build: Build, scratch: Path) -> None:
    till_with_cmake(build, scratch, "Ninja")


def follow_manual(project: Project, output: str, program: str, *command: str) -> None:
    project.run(*command)
    require_equal(project.run(program), output)
    project.require_idle(program, *command)
    project.edit("words.tg", '" at "', '" near "')
    project.run(*command)
    require_equal(project.run(program), output.replace(" at ", " near "))


def manual_with_make(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    follow_manual(project, project.add_manual(), "./host", "make", f"CFLAGS={' '.join(STRICT)}")


def manual_with_ninja(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    follow_manual(project, project.add_manual(), "./host", "ninja")


def manual_with_cmake(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    output = project.add_manual()
    project.run("cmake", "-G", "Ninja", "-B", "build")
    follow_manual(project, output, "build/host", "ninja", "-C", "build")
    project.edit("CMakeLists.txt", "Tangor 0.1", "Tangor 99")
    require_within(project.attempt("cmake", "build").stderr, 'requested version "99"')


def manual_with_autotools(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    output = project.add_manual()
    project.run("autoreconf", "--install", "-Wall,error")
    configure = "mkdir -p build && cd build && ../configure CFLAGS=-O0"
    missing = project.attempt("sh", "-c", f"{configure} TANGOR=/bin/false")
    require_within(missing.stderr, "tangor 0.1 or later is missing")
    (project.folder / "Makefile").unlink()
    project.run("sh", "-c", configure)
    follow_manual(project, output, "build/host", "make", "-j2", "-C", "build")
    (project.folder / "build" / "rules.h").unlink()
    project.run("make", "-C", "build")
    project.run("make", "-C", "build", "clean")
    require_equal(list(project.folder.glob("build/rules*")), [])


def cases(build: Build) -> Iterator[Case]:
    yield from cases_of(
        build,
        manual_with_autotools,
        manual_with_cmake,
        manual_with_make,
        manual_with_ninja,
        till_with_cmake_and_make,
        till_with_cmake_and_ninja,
        till_with_make,
        quest_with_make,
    )
