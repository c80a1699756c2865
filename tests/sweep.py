#!/usr/bin/env python3
"""Binds each header of a folder that the compiler accepts alone, and holds the result to account.

What `tangor bind` prints must pass `tangor check` in silence, and must have each function that
Clang sees, with the same types."""

import argparse
import math
import os
import random
import shlex
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness.bindings import Binding, clang_functions, disagreements
from harness.process import execute


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="such as /usr/include")
    add("--cc", default="gcc", help="the compiler, with any flags (default: gcc)")
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    add("--sample", type=int, help="how many headers to draw (default: all)")
    add("--seconds", type=float, default=math.inf, help="start no header after this long")
    add("--clang", action="store_true", help="also compare with Clang's dump")
    add("--jobs", type=int, default=os.cpu_count())
    return parser.parse_args()


class Sweep:
    """A function counts once, however many headers bring it in."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.tangor = arguments.build.resolve() / "tangor"
        self.compiler: str = arguments.cc
        self.uses_clang: bool = arguments.clang
        self.deadline: float = time.monotonic() + arguments.seconds
        self.functions: dict[str, str] = {}
        self.agreeing: dict[str, bool] = {}

    def is_accepted(self, scratch: Path) -> bool:
        stop = "-S" if "cl65" in self.compiler or "sdcc" in self.compiler else "-fsyntax-only"
        return execute([*shlex.split(self.compiler), stop, "alone.c"], scratch).status == 0

    def compare(self, name: str, scratch: Path) -> None:
        bound = execute([self.tangor, "bind", "--cc=clang -O0", name], scratch)
        if theirs := clang_functions(scratch / "alone.c"):
            wrong = disagreements(Binding(bound.stdout), theirs)
            for function in theirs:
                if function in wrong and self.agreeing.get(function, True):
                    print(f"{name}: {wrong[function]}", flush=True)
                self.agreeing[function] = (
                    self.agreeing.get(function, True) and function not in wrong
                )

    def visit(self, name: str) -> str:
        if time.monotonic() > self.deadline:
            return "left"
        with tempfile.TemporaryDirectory() as folder:
            scratch = Path(folder)
            (scratch / "alone.c").write_text(f"#include <{name}>\n", "utf-8")
            if not self.is_accepted(scratch):
                return "refused"
            for command in (["bind", name, "-o", "bound.tg"], ["check", "bound.tg"]):
                outcome = execute([self.tangor, *command, "--cc", self.compiler], scratch)
                if outcome.status != 0 or outcome.stderr:
                    print(f"{name}: {command[0]}: {outcome.stderr.splitlines()[:2]}", flush=True)
                    return "failed"
            self.functions.update(Binding((scratch / "bound.tg").read_text("utf-8")).reasons())
            if self.uses_clang:
                self.compare(name, scratch)
            return "passed"


def share(part: int, whole: int) -> str:
    return f"{part} of {whole} ({100 * part / max(whole, 1):.1f}%)"


def main() -> int:
    arguments = parse_arguments()
    names = sorted(
        str(path.relative_to(arguments.folder)) for path in arguments.folder.rglob("*.h")
    )
    random.Random(0).shuffle(names)
    sweep = Sweep(arguments)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        tally = Counter(pool.map(sweep.visit, names[: arguments.sample]))
    reasons = Counter(sweep.functions.values())
    tried = tally.total() - tally["left"]
    print(f"headers tried: {tried} of {len(names)}; the compiler refuses {tally['refused']}")
    print(f"bound and checked: {share(tally['passed'], tally['passed'] + tally['failed'])}")
    print(f"callable functions and macros: {share(reasons.pop('', 0), len(sweep.functions))}")
    for reason, count in reasons.most_common(8):
        print(f"  {count}: {reason}")
    if arguments.clang:
        print(f"as Clang has them: {share(sum(sweep.agreeing.values()), len(sweep.agreeing))}")
    return int(tally["failed"] > 0 or not all(sweep.agreeing.values()))


if __name__ == "__main__":
    sys.exit(main())
