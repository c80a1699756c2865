"""The first run of an edited script, and what an edit costs in a program that is split."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from measure import Command, Sample, prepare, print_head, print_row, race, sample
from translating import functions

ROOT = Path(__file__).resolve().parent.parent
UNITS = 16
LEVEL = "-O0"
JOBS = str(os.cpu_count() or 1)


def after_edit(*command: str | Path) -> Command:
    """Each shell has a new process number, so no run finds its program in the cache."""
    edit = '{ cat wordfreq.tg; echo "println($$)"; } >edited.tg && exec "$@"'
    return ["sh", "-c", edit, "sh", *command]


def report_first_run(tangor: Path, folder: Path, rounds: int, python: str) -> None:
    shutil.copy(ROOT / "examples" / "wordfreq.tg", folder)
    fresh = ["sh", "-c", 'XDG_CACHE_HOME="$PWD/cache-$$" exec "$@"', "sh"]
    commands = {
        "`tangor build`": after_edit(tangor, "build", "edited.tg"),
        "`tangor run`, with an empty cache": after_edit(*fresh, tangor, "edited.tg"),
        "`tangor run`": after_edit(tangor, "edited.tg"),
        "`tangor run --quick`, without tcc": after_edit(tangor, "--quick", "--cc=gcc", "edited.tg"),
        "`tangor run --quick`": after_edit(tangor, "--quick", "edited.tg"),
        "`python3 -c pass`": after_edit(python, "-c", "pass"),
    }
    if not shutil.which("tcc"):
        raise SystemExit("tcc is needed, for the quick build")
    sample(commands["`tangor run`"], folder)
    results = race(commands, folder, rounds)
    full = results["`tangor run`"].elapsed
    print_head("After an edit", "Milliseconds", "Of processor time", "Ratio")
    for name, result in results.items():
        times = (f"{1000 * seconds:.0f}" for seconds in (result.elapsed, result.seconds))
        print_row(name, *times, f"{result.elapsed / full:.2f}")


@contextlib.contextmanager
def distcc_server(folder: Path) -> Iterator[Path]:
    """Serves only this machine, on its loopback address. Gives the log of its jobs."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    log = folder / "distccd.log"
    options = f"--listen 127.0.0.1 --allow 127.0.0.1/32 --port {port} --jobs {JOBS}".split()
    command = ["distccd", "--daemon", "--no-detach", "--log-stderr", "--log-level=info", *options]
    with log.open("w") as errors, subprocess.Popen(command, stderr=errors) as server:
        try:
            while "listening on" not in log.read_text():
                if server.poll() is not None:
                    raise SystemExit(f"distccd did not start:\n{log.read_text()}")
                time.sleep(0.05)
            os.environ.update(
                DISTCC_HOSTS=f"127.0.0.1:{port}/{JOBS}", DISTCC_FALLBACK="0", DISTCC_DIR=str(folder)
            )
            yield log
        finally:
            server.terminate()


class Project:
    """100,000 lines, with the manual's Makefile."""

    def __init__(self, tangor: Path, folder: Path) -> None:
        self.folder = folder
        self.text = functions(10_000)
        manual = (ROOT / "docs" / "units.md").read_text("utf-8")
        recipe = manual.split("```make\n")[1].split("```")[0]
        (folder / "Makefile").write_text(recipe.replace("\ttangor ", f"\t'{tangor}' "))
        (folder / "game.tg").write_text(self.text)
        self.whole = sample([tangor, "build", "game.tg", "--", LEVEL], folder)
        self.output = sample(["./game"], folder).output

    def edit(self, old: str, new: str) -> None:
        assert old in self.text
        self.text = self.text.replace(old, new, 1)
        (self.folder / "game.tg").write_text(self.text)

    def make(self, compiler: str, from_scratch: bool = False) -> tuple[Sample, int]:
        for path in self.folder.glob("*.o") if from_scratch else []:
            path.unlink()
        variables = [f"UNITS={UNITS}", f"CFLAGS={LEVEL}", f"CC={compiler}"]
        result = sample(["make", f"-j{JOBS}", *variables], self.folder)
        return result, result.output.count(b" -c ")

    def row(self, name: str, result: Sample, compiled: object) -> None:
        if sample(["./game"], self.folder).output != self.output:
            raise SystemExit(f"the program prints something else after {name}")
        ratio = result.elapsed / self.whole.elapsed
        times = (f"{seconds:.2f}" for seconds in (result.elapsed, result.seconds))
        print_row(name, str(compiled), *times, f"{ratio:.2f}")


def ccache_misses(folder: Path) -> int:
    counts = sample(["ccache", "--print-stats"], folder).output.decode()
    prepare(["ccache", "--zero-stats"], folder)
    return int(re.findall(r"^cache_miss\t(\d+)", counts, re.MULTILINE)[0])


def report_large(tangor: Path, folder: Path) -> None:
    for tool in ("make", "ccache", "distcc", "distccd"):
        if not shutil.which(tool):
            raise SystemExit(f"{tool} is needed, for the large program")
    folder = folder / "large"
    folder.mkdir()
    os.environ["CCACHE_DIR"] = str(folder / "ccache")
    project = Project(tangor, folder)
    print_head(f"100,000 lines, at `{LEVEL}`", "Files compiled", "Seconds", "Processor", "Ratio")
    project.row("`tangor build`, as one file", project.whole, 1)
    project.row(f"`make -j{JOBS}`", *project.make("gcc"))
    project.edit("total = total / 2", "total = total >> 1")
    project.row("after a line is changed", *project.make("gcc"))
    project.edit("    return total - b", "    total += 0\n    return total - b")
    project.row("after a line is inserted", *project.make("gcc"))
    project.row("with ccache, empty", project.make("ccache gcc", True)[0], ccache_misses(folder))
    project.edit("total = total * 3 + 1", "total = 1 + total * 3")
    result = project.make("ccache gcc", True)[0]
    project.row("with ccache, after an edit and with no objects", result, ccache_misses(folder))
    with distcc_server(folder) as log:
        result = project.make("distcc gcc", True)[0]
    project.row("with distcc, on the server", result, log.read_text().count("COMPILE_OK"))
    build: Command = [tangor, "build", f"-j{JOBS}", "game.tg", f"--units={UNITS}", "--", LEVEL]
    project.row(f"`tangor build -j{JOBS}`", sample(build, folder), "")
    project.edit("total += 0", "total -= 0 * a")
    project.row("after a line is changed", sample(build, folder), "")
