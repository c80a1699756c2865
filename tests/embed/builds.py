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
            "PKG_CONFIG_PATH": str(self.prefix / "share" / "pkgconfig"),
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


def manual_with_meson(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    output = project.add_manual()
    project.run("meson", "setup", "build")
    follow_manual(project, output, "build/host", "ninja", "-C", "build")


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


def put(project: Project, files: dict[str, str]) -> None:
    for name, text in files.items():
        (project.folder / name).parent.mkdir(exist_ok=True)
        (project.folder / name).write_text(text, "utf-8")


def examples_spare_written_c(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    for example, script in ((TILL, "main.tg"), (QUEST, "main.scr")):
        shutil.copytree(example, project.folder / example.name)
        os.utime(project.folder / example.name / "main.c", (1, 1))
        put(project, {f"{example.name}/{script}": ""})
        project.run("make", "-C", example.name, "main.o")
        kept = project.folder / example.name / "main.c"
        require_equal(kept.read_bytes(), (example / "main.c").read_bytes())


NESTED_PROJECT = {
    "configure.ac": "AC_INIT([host], [1])\nAM_INIT_AUTOMAKE([foreign subdir-objects])\n"
    "TANGOR_PROG\nAC_CONFIG_FILES([Makefile])\nAC_OUTPUT\n",
    "Makefile.am": "bin_PROGRAMS = host\nhost_SOURCES = host.c\n"
    "nodist_host_SOURCES = one.c sub/two.c\nLDADD = $(TANGOR_LIBS)\n"
    "TANGOR_MODULES = one.tg sub/two.tg\nBUILT_SOURCES = one.h sub/two.h\n"
    "EXTRA_DIST = $(TANGOR_MODULES) host.tg\n@TANGOR_RULES@\n",
    "host.c": '#include "one.h"\n#include "sub/two.h"\nint main(void) { return 0; }\n',
    "host.tg": "fun base() = 1\n",
    "one.tg": 'import "host.tg"\nexport fun one() = host.base()\n',
    "sub/two.tg": "export fun two() = 2\n",
}


def automake_generates_only_its_modules(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    put(project, NESTED_PROJECT)
    os.utime(project.folder / "host.c", (1, 1))
    project.run("autoreconf", "--install", "-Wall,error")
    project.run("./configure", "CFLAGS=-O0")
    project.run("make", "-j2")
    require_equal((project.folder / "host.c").read_text("utf-8"), NESTED_PROJECT["host.c"])
    project.edit("sub/two.tg", "= 2", "= 22")
    project.require_idle("one.c", "make")
    require_within((project.folder / "sub" / "two.c").read_text("utf-8"), "22")
    project.run("make", "-j2", "distcheck", "DISTCHECK_CONFIGURE_FLAGS=CFLAGS=-O0")


AWKWARD_MODULES = {
    "math.tg": 'import "base.tg"\nexport fun root(x: double) = sqrt(x) + base.none()\n',
    "string.tg": "export fun size(text: string) = len(text)\n",
    "lib/base.tg": 'extern "zero.h" fun zero() -> int32\nfun none() = zero()\n',
    "lib/zero.h": "static int zero(void) { return 0; }\n",
}
AWKWARD_HOST = """\
#include <math.h>
#include <string.h>
#include "math.h"
#include "string.h"
#include <m.h>
int main(int count, char **words)
{
    (void)math_root, (void)string_size, (void)m_size;
    return (int)sqrt(count - 1) + (strlen(words[0]) == 0) + (HUGE_VAL < 0);
}
"""
AWKWARD_LISTS = """\
cmake_minimum_required(VERSION 3.20)
project(host {language})
find_package(Tangor REQUIRED)
tangor_add_module(math math.tg OPTIONS -I lib)
tangor_add_module(string string.tg)
tangor_add_module(m string.tg OPTIONS -Ilib)
add_executable(host {host})
target_link_libraries(host PRIVATE math string m)
"""


def cmake_with_awkward_names(build: Build, scratch: Path) -> None:
    project = Project(build, scratch, "Jo's 100% R&D")
    put(project, AWKWARD_MODULES)
    for language, host, compiler in (
        ("C", "a.c", "gcc"),
        ("CXX", "a.cc", "g++"),
        ("C", "a.c", "tcc"),
    ):
        lists = AWKWARD_LISTS.format(language=language, host=host)
        put(project, {"CMakeLists.txt": lists, host: AWKWARD_HOST})
        project.run(
            "cmake", "-G", "Ninja", "-B", compiler, f"-DCMAKE_{language}_COMPILER={compiler}"
        )
        project.run("ninja", "-C", compiler)
        project.run(f"{compiler}/host")


AWKWARD_MAKEFILE = """\
bin_PROGRAMS = host
host_SOURCES = host.c
nodist_host_SOURCES = math.c string.c m.c
AM_CPPFLAGS = -I$(srcdir)/lib
AM_TANGORFLAGS = -I $(srcdir)/lib
LDADD = $(TANGOR_LIBS)
TANGOR_MODULES = math.tg string.tg m.tg
BUILT_SOURCES = math.h string.h m.h
@TANGOR_RULES@
"""


def automake_with_awkward_names(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    put(project, {**AWKWARD_MODULES, "m.tg": AWKWARD_MODULES["string.tg"], "host.c": AWKWARD_HOST})
    put(project, {"configure.ac": NESTED_PROJECT["configure.ac"], "Makefile.am": AWKWARD_MAKEFILE})
    project.run("autoreconf", "--install", "-Wall,error")
    for compiler, folder in (("clang", "apart"), ("tcc", "aside"), ("gcc", ".")):
        configure = f"{os.path.relpath('.', folder)}/configure CC={compiler}"
        project.run("sh", "-c", f"mkdir -p {folder} && cd {folder} && {configure}")
        project.run("make", "-C", folder, f"CFLAGS={' '.join(STRICT)}")
        project.run(f"{folder}/host")


def cmake_heeds_a_range_of_versions(build: Build, scratch: Path) -> None:
    project = Project(build, scratch)
    ours = project.run("tangor", "--version").split()[1]
    for wanted, is_found in {
        f"0...{ours}": True,
        f"{ours}...<99": True,
        f"{ours} EXACT": True,
        f"0...<{ours}": False,
        "0...0.0.1": False,
        "98...99": False,
    }.items():
        lists = "cmake_minimum_required(VERSION 3.20)\nproject(x NONE)\n"
        put(project, {"CMakeLists.txt": f"{lists}find_package(Tangor {wanted} REQUIRED)\n"})
        require_equal((wanted, project.attempt("cmake", "-B", "b").status == 0), (wanted, is_found))


def cases(build: Build) -> Iterator[Case]:
    yield from cases_of(
        build,
        automake_generates_only_its_modules,
        automake_with_awkward_names,
        cmake_heeds_a_range_of_versions,
        cmake_with_awkward_names,
        examples_spare_written_c,
        manual_with_autotools,
        manual_with_cmake,
        manual_with_make,
        manual_with_ninja,
        manual_with_meson,
        till_with_cmake_and_make,
        till_with_cmake_and_ninja,
        till_with_make,
        quest_with_make,
    )
