"""A built copy of the project, in which faults are planted and taken out again."""

import multiprocessing
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from harness import process
from harness.cases import ROOT, Build, Case, find_fault
from planting.faults import Fault

MOST_BYTES = 2 << 30


class Plot:
    """`planted` is the build that has the faults, and `sound` holds a command that has none."""

    def __init__(self, folder: Path) -> None:
        self.source = folder / "source"
        self.planted, self.sound = (
            Build(folder / name, "", 1, valgrind=False, update=False, quick=True, one_in=3)
            for name in ("planted", "sound")
        )
        self.tree = self.planted.folder
        if not self.sound.tangor.exists():
            self.copy_and_build()
        shutil.copytree(ROOT / "tests" / "unit", self.tree / "tests" / "unit", dirs_exist_ok=True)

    def copy_and_build(self) -> None:
        for name in process.succeed(["git", "ls-files"], ROOT).splitlines():
            (self.source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, self.source / name)
        shutil.copytree(self.source, self.tree, dirs_exist_ok=True)
        flags = f"CFLAGS={os.environ.get('CFLAGS', '-O2')}"
        for command in (["autoreconf", "--install"], ["./configure", flags], ["make", "tangor"]):
            subprocess.run(command, cwd=self.tree, stdout=subprocess.DEVNULL, check=True)
        self.sound.folder.mkdir(exist_ok=True)
        shutil.copy2(self.planted.tangor, self.sound.tangor)

    def make(self, target: str) -> bool:
        command = ["make", "CPPFLAGS=-Werror=incompatible-pointer-types", target]
        return not subprocess.run(
            command, cwd=self.tree, capture_output=True, check=False
        ).returncode

    def plant(self, faults: Sequence[Fault]) -> bool:
        """Takes out all others, even those of an interrupted run. Says whether it compiles."""
        for folder in ("src", "runtime"):
            for path in (self.source / folder).rglob("*.*"):
                name = str(path.relative_to(self.source))
                lines = path.read_text("utf-8").split("\n")
                for fault in faults:
                    if fault.path == name:
                        lines[fault.line - 1] = fault.new
                if (text := "\n".join(lines)) != (self.tree / name).read_text("utf-8"):
                    (self.tree / name).write_text(text, "utf-8")
        return self.make("tangor")


def run_limited(case: Case, seconds: int, limits_memory: bool) -> None:
    process.PATIENCE_SECONDS = 100 * seconds
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if limits_memory:
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    with tempfile.TemporaryDirectory(prefix="tangor-test-") as scratch:
        fault = find_fault(case, Path(scratch).resolve())
    sys.exit(isinstance(fault, str))


def fails(case: Case, seconds: int, *, limits_memory: bool = False) -> bool:
    """Each process of the test gets that much processor time, since a fault may make it loop."""
    arguments = (case, seconds, limits_memory)
    child = multiprocessing.get_context("fork").Process(target=run_limited, args=arguments)
    child.start()
    child.join()
    return child.exitcode != 0
