#!/usr/bin/env python3
"""Runs generated programs at length, and shrinks those that go wrong."""

import argparse
import contextlib
import gc
import itertools
import multiprocessing
import random
import re
import resource
import signal
import sys
import tempfile
import traceback
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import NoReturn

from differential.census import census
from differential.generate import generate
from differential.program import Program
from differential.settings import BUILDERS, SETTINGS, Setting
from differential.shrink import shrink
from differential.trial import COMPARED, REFUSED, TOO_LARGE, WRONG, Mismatch, Trial
from harness import process
from toolchains.targets import Toolchain

MOST_IN_BATCH = 255


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("first", type=int, help="the first seed")
    add("count", type=int, nargs="?", default=1, help="how many for each toolchain (default: 1)")
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    add(
        "--only",
        default="tcc",
        metavar="PATTERN",
        help="picks the settings whose names start so, as in 'asan|avr-.*-16' (default: tcc)",
    )
    add("--batch", type=int, default=12, help="how many programs share a translation")
    add("--jobs", type=int, default=1, help="how many batches run at once")
    add("--quick", action="store_true", help="do not verify the IR, and optimise the C less")
    add("--shrink", action="store_true", help="cut down each program that goes wrong, and print it")
    add("--census", action="store_true", help="only count the programs that use each feature")
    arguments = parser.parse_args()
    if arguments.jobs < 1 or not 1 <= arguments.batch <= MOST_IN_BATCH:
        parser.error(f"--jobs takes at least 1, and --batch from 1 to {MOST_IN_BATCH}")
    if not any(re.match(arguments.only, name) for name in SETTINGS):
        parser.error(f"no setting is like that: there are those like {next(iter(SETTINGS))}")
    return arguments


def culprits(
    trial: Trial, programs: Sequence[Program], tally: Counter[str]
) -> Iterator[tuple[Sequence[Program], Mismatch]]:
    """Halves a batch that goes wrong, for as long as a half does too."""
    try:
        tally += trial.run(programs)
    except Mismatch as mismatch:
        middle, of_halves = len(programs) // 2, Counter[str]()
        halves = [programs[:middle], programs[middle:]] if middle else []
        found = [culprit for half in halves for culprit in culprits(trial, half, of_halves)]
        tally += of_halves if found else Counter({WRONG: len(programs)})
        yield from found or [(programs, mismatch)]


def print_shrunk(trial: Trial, program: Program, symptom: str) -> None:
    def goes_wrong() -> bool:
        is_defined = trial.setting.dialect.may_fail or not program.story.failure
        return is_defined and getattr(trial.mismatch([program]), "symptom", None) == symptom

    shrink(program, goes_wrong)
    program.evaluate()
    print(program.text(trial.setting.hidden), trial.mismatch([program]), "", sep="\n", flush=True)


def run_out_of_time(*_: object) -> NoReturn:
    raise TimeoutError("the generator takes too long")


def limit_processor_time() -> None:
    """A hunt may run at a low priority, where the clock tells nothing. Commands inherit this."""
    hard = resource.getrlimit(resource.RLIMIT_CPU)[1]
    resource.setrlimit(resource.RLIMIT_CPU, (process.PATIENCE_SECONDS, hard))
    signal.signal(signal.SIGXCPU, run_out_of_time)
    process.PATIENCE_SECONDS *= 30


@dataclass
class Hunt:
    """Each batch gets a process, which is cheaper to end than its garbage is to collect."""

    tangor: Path
    toolchain: Toolchain
    settings: list[Setting]
    shrinks: bool

    def batch(self, seeds: range) -> Counter[str]:
        setting, tally = random.Random(seeds.start).choice(self.settings), Counter[str]()
        if not self.shrinks:
            gc.disable()
            limit_processor_time()
        programs = []
        for seed in seeds:
            try:
                programs.append(generate(seed, setting.dialect))
            except Exception:  # noqa: BLE001 - a fault of the generator must not end a long hunt
                print(seed, setting, traceback.format_exc(limit=-3), flush=True)
                tally[WRONG] += 1
        with tempfile.TemporaryDirectory(prefix="batch-", dir=self.toolchain.home) as folder:
            trial = Trial([self.tangor], setting, self.toolchain, Path(folder))
            for wrong, mismatch in list(culprits(trial, programs, tally)) if programs else []:
                print(*(program.seed for program in wrong), setting, mismatch.symptom, flush=True)
                if self.shrinks and len(wrong) == 1:
                    print_shrunk(trial, wrong[0], mismatch.symptom)
        return tally


def in_processes(
    jobs: int, work: Callable[[range], Counter[str]], batches: Iterable[range]
) -> Iterator[Counter[str]]:
    """Forks for each batch. After an interrupt, those that have begun still run to their ends."""
    context = multiprocessing.get_context("fork")
    running: deque[tuple[BaseProcess, Connection]] = deque()

    def serve(seeds: range, pipe: Connection) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        pipe.send(work(seeds))

    try:
        for seeds in itertools.chain(batches, [None] * jobs):
            if seeds:
                reader, writer = context.Pipe(duplex=False)
                running.append((context.Process(target=serve, args=(seeds, writer)), reader))
                running[-1][0].start()
                writer.close()
            if running and (not seeds or len(running) == jobs):
                running[0][0].join()
                yield running.popleft()[1].recv()
    finally:
        for child, _ in running:
            child.join()


def tallies(arguments: argparse.Namespace, settings: list[Setting]) -> Iterator[Counter[str]]:
    """One for each batch, in order. The settings are those of one toolchain."""
    toolchain = BUILDERS[settings[0].builder]
    toolchain = toolchain.hurried() if arguments.quick else toolchain
    if missing := toolchain.missing():
        sys.exit(f"{missing} is not installed")
    seeds = range(arguments.first, arguments.first + arguments.count)
    size = 1 if toolchain.is_small else arguments.batch
    with contextlib.ExitStack() as stack:
        home = stack.enter_context(tempfile.TemporaryDirectory(prefix="tangor-hunt-"))
        stack.callback(toolchain.stop)
        toolchain.start(Path(home))
        hunt = Hunt(arguments.build.resolve() / "tangor", toolchain, settings, arguments.shrink)
        batches = (seeds[start : start + size] for start in range(0, len(seeds), size))
        yield from in_processes(arguments.jobs, hunt.batch, batches)


def hunt_on(arguments: argparse.Namespace, settings: list[Setting]) -> bool:
    """Tells whether all was well. An interrupt still gives the counts, and where to go on."""
    total = Counter[str]()
    try:
        for tally in tallies(arguments, settings):
            total += tally
    finally:
        counts = ", ".join(f"{total[end]} {end}" for end in (COMPARED, WRONG, REFUSED, TOO_LARGE))
        following = arguments.first + total.total()
        print(f"{settings[0].builder}: {counts}; the next seed is {following}", flush=True)
    return total[COMPARED] > 0 and not total[WRONG]


def main() -> int:
    arguments = parse_arguments()
    if arguments.census:
        seeds = range(arguments.first, arguments.first + arguments.count)
        for name, count in sorted(census(map(generate, seeds)).items()):
            print(f"{count:7} {name}")
        return 0
    if arguments.quick:
        del process.SELF_CHECKS["TANGOR_VERIFY"]
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts without.
    chosen = [setting for name, setting in SETTINGS.items() if re.match(arguments.only, name)]
    groups = [[setting for setting in chosen if setting.builder == name] for name in BUILDERS]
    try:
        results = [hunt_on(arguments, settings) for settings in groups if settings]
    except KeyboardInterrupt:
        return 130
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
