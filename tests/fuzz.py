#!/usr/bin/env python3
"""Fuzzes each target in turn, and has GCC judge the C of the inputs that joined its corpus.

A run goes on from the corpus of the last, and adds a line to the ledger beside it."""

import argparse
import os
import re
import resource
import shutil
import subprocess
import sys
from pathlib import Path

from fuzzing import judging, seeds
from harness.cases import print_failure
from harness.programs import SANITIZERS
from harness.script import EXTENSIONS

# A regex takes the time of its pattern's size times its text's length.
LONGEST_INPUTS = {"regex": 160, "time": 160, "json": 1200, "csv": 600}
LONGEST_INPUT = 4096
FILES_AT_ONCE = 2000
FOR_MODULES = ["-entropic_scale_per_exec_time=1"]
# The translator has so many edges that weighing the rare ones takes a third of the time, and that
# every other input would join the corpus for how often it takes one.
FOR_TRANSLATOR = ["-entropic=0", "-use_counters=0", "-purge_allocator_interval=-1"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("targets", nargs="*", metavar="TARGET", help=f"{', '.join(seeds.TARGETS)} (default: all)")
    add("--build", type=Path, default=Path(), help="a folder configured with --enable-fuzzer")
    add("--folder", type=Path, default=Path("fuzzing"), help="for the corpora and the findings")
    add(
        "--seconds",
        type=int,
        default=1800,
        help="of processor time, for each target; 0 replays and judges the whole corpus",
    )
    arguments = parser.parse_args()
    if not set(arguments.targets) <= set(seeds.TARGETS):
        parser.error(f"the targets are {', '.join(seeds.TARGETS)}")
    return arguments


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def build_module(tangor: Path, module: str, folder: Path) -> Path:
    """Compiling takes a quarter of a minute, so it is done only when some C has changed."""
    folder.mkdir(exist_ok=True)
    c = judging.translate_module(tangor, module, folder)
    sources, built = b"".join(path.read_bytes() for path in [c, *judging.HOST]), folder / "built"
    if not built.exists() or built.read_bytes() != sources:
        judging.link_module(c, "-O1", "-gline-tables-only", *SANITIZERS)
        built.write_bytes(sources)
    return c.with_suffix("")


class Campaign:
    def __init__(self, build: Path, folder: Path, target: str) -> None:
        self.target, self.folder = target, folder
        self.corpus, self.log = folder / target, folder / f"{target}.log"
        self.fuzzer = build / "tests" / "fuzz" / "fuzzer"
        if target in seeds.MODULES:
            self.fuzzer = build_module(build / "tangor", target, folder / f"{target}-build")
        self.log.write_text("")

    def run(self, *arguments: str | Path, **variables: str) -> bool:
        flags = [*judging.NO_ELAPSED_TIME, f"-artifact_prefix={self.corpus}-"]
        variables |= {"FUZZ_TARGET": self.target, "FUZZ_PATIENCE": str(judging.PATIENCE_SECONDS)}
        variables |= {"UBSAN_OPTIONS": "print_stacktrace=1"}
        with self.log.open("a") as log:
            status = subprocess.call(
                [self.fuzzer, *flags, *arguments],
                cwd=self.folder / "imports",
                env=os.environ | variables,
                stderr=log,
            )
        if status != 0:
            report = re.split(r"(?m)^(?:#\d+\t|Running: ).*\n", self.log.read_text("latin-1"))[-1]
            print_failure(f"{self.target}, as {self.log} tells", report[:3000])
        return status == 0

    def search(self, seconds: int) -> bool:
        """The time includes that of trying the corpus so far."""
        dictionary = self.folder / f"{self.target}.dict"
        seeds.write_dictionary(self.target, dictionary)
        flags = [
            f"-dict={dictionary}",
            f"-max_len={LONGEST_INPUTS.get(self.target, LONGEST_INPUT)}",
        ]
        flags += ["-mutate_depth=3", "-print_final_stats=1"]
        flags += FOR_MODULES if self.target in seeds.MODULES else FOR_TRANSLATOR
        before = children_seconds()
        is_clean = self.run(*flags, self.corpus, FUZZ_SECONDS=str(seconds))
        minutes = (children_seconds() - before) / 60
        runs = re.findall(r"executed_units: (\d+)", self.log.read_text("latin-1")) or ["?"]
        outcome = "clean" if is_clean else "finding"
        line = f"{self.target} {minutes:.2f} minutes {runs[-1]} runs {outcome}"
        with (self.folder / "ledger.txt").open("a") as ledger:
            print(line, file=ledger)
        print(line, flush=True)
        return is_clean

    def judge(self, inputs: list[Path]) -> bool:
        kept = self.folder / f"{self.target}-kept"
        shutil.rmtree(kept, ignore_errors=True)
        kept.mkdir()
        for at in range(0, len(inputs), FILES_AT_ONCE):
            if not self.run(*inputs[at : at + FILES_AT_ONCE], FUZZ_KEEP=str(kept)):
                return False
        faults = judging.judge_kept(self.target, kept)
        for path, fault in faults.items():
            finding = shutil.copyfile(path, f"{self.corpus}-gcc-{path.stem}")
            print_failure(finding, fault)
        print(f"{self.target}: {len(list(kept.glob('*.c')))} inputs for GCC, {len(faults)} faults")
        return not faults

    def go_on(self, seconds: int) -> bool:
        known = set(self.corpus.glob("*")) if seconds else set()
        seeds.write_seeds(seeds.seeds(self.target), self.corpus)
        is_clean = not seconds or self.search(seconds)
        if seconds and self.target not in [*EXTENSIONS, "header"]:
            return is_clean
        return self.judge(sorted(set(self.corpus.glob("*")) - known)) and is_clean


def main() -> int:
    arguments = parse_arguments()
    build, folder = arguments.build.resolve(), arguments.folder.resolve()
    # The fuzzer translates on its main thread, which needs the stack that the command makes.
    _, hard = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (512 << 20, hard))
    seeds.write_imports(folder / "imports")
    verdicts = [
        Campaign(build, folder, target).go_on(arguments.seconds)
        for target in arguments.targets or seeds.TARGETS
    ]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
