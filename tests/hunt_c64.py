#!/usr/bin/env python3
"""Runs generated sharkC64 programs as .prg files, and prints those that go wrong."""

import argparse
import sys
import tempfile
from pathlib import Path

from differential.commodore import build_machine, try_seed
from harness.cases import Failure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("first", type=int, help="the first seed")
    add("count", type=int, nargs="?", default=1, help="how many programs (default: 1)")
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    arguments = parser.parse_args()
    faults = 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        build_machine(folder)
        for seed in range(arguments.first, arguments.first + arguments.count):
            try:
                try_seed(arguments.build.resolve() / "tangor", folder, seed)
            except Failure as failure:
                faults += 1
                print(f"{failure}\n{(folder / 'game.s64').read_text('utf-8')}", flush=True)
    print(f"{faults} of {arguments.count} went wrong")
    sys.exit(faults > 0)


if __name__ == "__main__":
    main()
