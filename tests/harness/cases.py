"""Test cases, and running many at once."""

import os
import tempfile
import textwrap
import traceback
import zlib
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parents[2]

Item = TypeVar("Item")
Result = TypeVar("Result")


class Failure(Exception):
    """A test found a fault. The message says all that is needed, without a traceback."""


class Skip(Exception):
    """A test lacks a tool, which the message names."""


@dataclass(frozen=True)
class Build:
    """What is being tested, and how."""

    folder: Path
    only: str
    jobs: int
    valgrind: bool
    update: bool
    quick: bool
    one_in: int = 1
    no_skips: bool = False

    @property
    def tangor(self) -> Path:
        return self.folder / "tangor"

    def samples(self, path: Path) -> bool:
        """Whether the program is among the share that `--one-in` takes."""
        return zlib.crc32(path.name.encode()) % self.one_in == 0

    def watched(self, program: Path) -> list[str | Path]:
        """The command for one of the build's programs, under Valgrind if that is on."""
        valgrind = ["valgrind", "--quiet", "--leak-check=full", "--error-exitcode=99"]
        return [*valgrind, program] if self.valgrind else [program]


@dataclass(frozen=True)
class Case:
    name: str
    run: Callable[[Path], None]  # given an empty folder; fails by raising


@dataclass
class Tally:
    passed: int = 0
    failed: int = 0
    skipped: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.passed + other.passed, self.failed + other.failed, self.skipped + other.skipped
        )

    def __str__(self) -> str:
        skipped = f", {self.skipped} skipped" if self.skipped else ""
        return f"{self.passed} passed, {self.failed} failed{skipped}"


def name_of(path: Path) -> str:
    return os.path.relpath(path, ROOT)


def in_parallel(
    jobs: int, work: Callable[[Item, Path], Result], items: Iterable[Item]
) -> Iterator[Result]:
    """Gives each item a folder of its own, and yields the results in order."""

    def work_in_scratch(item: Item) -> Result:
        with tempfile.TemporaryDirectory(prefix="tangor-test-") as scratch:
            return work(item, Path(scratch).resolve())

    pool = ThreadPoolExecutor(jobs)
    try:
        yield from pool.map(work_in_scratch, items)
    finally:
        pool.shutdown(cancel_futures=True)


def print_failure(name: str, fault: str) -> None:
    print(f"FAIL {name}\n{textwrap.indent(fault.rstrip(), '    ')}", flush=True)


def find_fault(case: Case, scratch: Path) -> str | Skip | None:
    try:
        case.run(scratch)
    except Skip as skip:
        return skip
    except Failure as failure:
        return str(failure)
    except Exception:  # noqa: BLE001 - one broken test must not hide the others' results
        return traceback.format_exc()
    return None


def run_cases(build: Build, cases: Iterable[Case]) -> Tally:
    chosen = [case for case in cases if build.only in case.name]
    tally = Tally()
    for case, fault in zip(chosen, in_parallel(build.jobs, find_fault, chosen), strict=True):
        if fault is None:
            tally.passed += 1
        elif isinstance(fault, Skip) and not build.no_skips:
            tally.skipped += 1
            print(f"SKIP {case.name}: {fault}", flush=True)
        else:
            tally.failed += 1
            print_failure(case.name, str(fault))
    return tally
