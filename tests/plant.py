#!/usr/bin/env python3
"""Plants small faults in a copy of the compiler, and says which of them no test catches.

Each fault first meets the quick tests whose translation it changes. The faults that are left then
meet the slow suites together, and a test that fails is tried with each of them alone.
"""

import argparse
import functools
import itertools
import json
import random
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import run
from harness import expected, programs
from harness.cases import ROOT, Build, Case, Failure
from harness.script import read_script
from planting.faults import Fault, draw
from planting.plot import Plot, fails

QUICK_SECONDS, SLOW_SECONDS = 6, 90
# The others do not reach the checker. The cheapest come first.
SLOW_SUITES = ("unit", "linear", "oracles", "docs", "differential", "cli", "editor", "embed")
STILLBORN = "does not compile"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="for the copy and the results; a second run goes on from them")
    add("count", type=int, help="how many faults")
    add("--seed", type=int, default=1, help="chooses the faults (default: 1)")
    add("--only", default="", metavar="TEXT", help="try the tests whose names hold TEXT")
    add("--quick", action="store_true", help="leave out the slow suites")
    return parser.parse_args()


def quick_cases(build: Build) -> dict[str, Case]:
    return {case.name: case for case in (*programs.cases(build), *expected.cases(build))}


class Sweep:
    def __init__(self, folder: Path, only: str) -> None:
        self.plot, self.only, self.record = Plot(folder), only, folder / "results.json"
        kept = json.loads(self.record.read_text("utf-8")) if self.record.exists() else {}
        # By fault, the test that caught it, and the programs whose translation it changes.
        self.catchers: dict[str, str] = kept.get("catchers", {})
        self.changed: dict[str, list[str]] = kept.get("changed", {})
        # By slow test, the faults that it has let through.
        self.passed: dict[str, list[str]] = kept.get("passed", {})
        self.translations = folder / "translations"

    def save(self) -> None:
        kept = {"catchers": self.catchers, "changed": self.changed, "passed": self.passed}
        self.record.write_text(json.dumps(kept, indent=1), "utf-8")

    def note(self, fault: Fault, catcher: str) -> None:
        self.catchers[str(fault)] = catcher
        self.save()
        print(f"{fault}\n    {catcher}", flush=True)

    def translation(self, build: Build, name: str, scratch: Path) -> str:
        output = scratch / f"{build.folder.name}.c"
        outcome = programs.emit(build, read_script(ROOT / name), output)
        return f"{outcome}\n{output.read_text('utf-8', 'replace') if output.exists() else ''}"

    def compare_translations(self, name: str, scratch: Path) -> None:
        kept = self.translations / name
        if not kept.exists() or kept.stat().st_mtime < (ROOT / name).stat().st_mtime:
            kept.parent.mkdir(parents=True, exist_ok=True)
            kept.write_text(self.translation(self.plot.sound, name, scratch), "utf-8")
        if self.translation(self.plot.planted, name, scratch) != kept.read_text("utf-8"):
            raise Failure("it differs")

    def quick_catcher(self, fault: Fault) -> str | None:
        """A program that runs comes before an expected text, which any change would fail."""
        quickly = functools.partial(fails, seconds=QUICK_SECONDS, limits_memory=True)
        planted, sound = quick_cases(self.plot.planted), quick_cases(self.plot.sound)
        names = [name for name in planted if self.only in name]
        is_text = {name: name.startswith(("tests/expected", "passes")) for name in names}
        random.Random(0).shuffle(names)
        changed = set(self.changed.get(str(fault), []))
        for name in sorted(names, key=is_text.__getitem__):
            if not is_text[name]:
                if not quickly(Case(name, functools.partial(self.compare_translations, name))):
                    continue
                changed.add(name)
            if quickly(planted[name]) and not quickly(sound[name]):
                return name
        self.changed[str(fault)] = sorted(changed)
        return None

    def try_alone(self, fault: Fault) -> None:
        if str(fault) in self.catchers or (str(fault) in self.changed and not self.only):
            return
        catcher = self.quick_catcher(fault) if self.plot.plant([fault]) else STILLBORN
        if catcher:
            self.note(fault, catcher)
        self.save()

    def slow_cases(self, faults: list[Fault]) -> Iterator[Case]:
        build = replace(self.plot.planted, quick=False)
        changed = {name for fault in faults for name in self.changed[str(fault)]}
        for suite in SLOW_SUITES:
            yield from run.SUITES[suite](build)
        yield from (case for case in programs.cases(build) if case.name in changed)

    def fails_with(self, faults: list[Fault], case: Case) -> bool:
        self.plot.plant(faults)
        if (self.plot.tree / f"{case.name}.c").exists():
            self.plot.make(case.name)
        return fails(case, SLOW_SECONDS)

    def culprits(self, faults: list[Fault], case: Case) -> list[Fault]:
        """Halves the faults, for as long as the test fails."""
        if not faults or not self.fails_with(faults, case):
            return []
        if len(faults) == 1:
            return faults
        middle = len(faults) // 2
        return self.culprits(faults[:middle], case) + self.culprits(faults[middle:], case)

    def try_together(self, faults: list[Fault]) -> None:
        self.plot.plant(faults)
        for case in self.slow_cases(faults):
            is_done = {*map(str, faults)} <= {*self.passed.get(case.name, [])}
            if not faults or self.only not in case.name or (is_done and not self.only):
                continue
            if (self.plot.tree / f"{case.name}.c").exists():
                self.plot.make(case.name)
            if not fails(case, SLOW_SECONDS):
                self.passed[case.name] = [*map(str, faults)]
                self.save()
                continue
            if self.fails_with([], case):
                print(f"{case.name} fails with no fault", flush=True)
            else:
                for fault in self.culprits(faults, case):
                    self.note(fault, case.name)
                    faults = [other for other in faults if other != fault]
            self.plot.plant(faults)

    def compiling(self, seed: int) -> Iterator[Fault]:
        for fault in draw(self.plot.source, seed):
            self.try_alone(fault)
            if self.catchers.get(str(fault)) != STILLBORN:
                yield fault

    def uncaught(self, faults: list[Fault]) -> list[Fault]:
        return [fault for fault in faults if str(fault) not in self.catchers]


def main() -> int:
    arguments = parse_arguments()
    run.prepare_inheritance(256)
    sweep = Sweep(arguments.folder.resolve(), arguments.only)
    faults = list(itertools.islice(sweep.compiling(arguments.seed), arguments.count))
    if not arguments.quick:
        sweep.try_together(sweep.uncaught(faults))
    uncaught = sweep.uncaught(faults)
    for fault in uncaught:
        print(f"NOT CAUGHT {fault}")
    missed = Counter(fault.area for fault in uncaught)
    for area, count in Counter(fault.area for fault in faults).items():
        print(f"{area:<10} {count - missed[area]} of {count} caught")
    return 1 if uncaught else 0


if __name__ == "__main__":
    sys.exit(main())
