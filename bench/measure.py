"""Times commands against each other."""

import hashlib
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]
LONGEST_KEPT = 10_000  # bytes of output


@dataclass(frozen=True)
class Sample:
    seconds: float  # of processor time, children included
    elapsed: float
    peak_kb: float
    output: bytes


def prepare(command: Command, folder: Path) -> None:
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)


def sample(command: Command, folder: Path, given: Path | None = None, status: int = 0) -> Sample:
    """A child of this process would inherit its peak memory, so GNU time stands between them."""
    with (
        tempfile.NamedTemporaryFile("r") as peak,
        tempfile.TemporaryFile() as output,
        open(given or os.devnull, "rb") as source,
    ):
        start = time.perf_counter()
        with subprocess.Popen(
            ["time", "-q", "-f", "%M", "-o", peak.name, *command],
            cwd=folder,
            stdin=source,
            stdout=output,
            stderr=output if status else None,
        ) as child:
            _, ending, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(ending)
        elapsed = time.perf_counter() - start
        if child.returncode != status:
            raise SystemExit(f"status {child.returncode} from {' '.join(map(str, command))}")
        output.seek(0)
        printed = output.read()
        if len(printed) > LONGEST_KEPT:
            printed = f"text with the digest {hashlib.sha256(printed).hexdigest()}".encode()
        return Sample(usage.ru_utime + usage.ru_stime, elapsed, int(peak.read()), printed)


def race(
    commands: Mapping[str, Command], folder: Path, rounds: int, given: Path | None = None
) -> dict[str, Sample]:
    """Runs each command once a round, with the given file as its input, and gives its medians."""
    samples: dict[str, list[Sample]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            samples[name].append(sample(command, folder, given))
    return {
        name: Sample(
            statistics.median(one.seconds for one in taken),
            statistics.median(one.elapsed for one in taken),
            statistics.median(one.peak_kb for one in taken),
            taken[0].output,
        )
        for name, taken in samples.items()
    }


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_head(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")
