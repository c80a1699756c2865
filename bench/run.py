#!/usr/bin/env python3
"""Runs Tangor's benchmarks, and prints the tables of docs/performance.md."""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

import building
import editing
import formats
import limits
import passes
import running
import translating

PARTS = [
    "run",
    "passes",
    "formats",
    "translate",
    "growth",
    "start",
    "first",
    "large",
    "editor",
    "limits",
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: all)")
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    add("--rounds", type=int, default=7, help="how many times each command runs")
    add("--only", default="", metavar="TEXT", help="the programs or shapes whose names hold TEXT")
    add("--quick", action="store_true", help="time only Tangor against C, under gcc")
    arguments = parser.parse_args()
    parts = arguments.parts or PARTS
    if not set(parts) <= set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    if not shutil.which("time"):
        parser.error("GNU time is needed, to measure memory")
    tangor, rounds = arguments.build.resolve() / "tangor", arguments.rounds
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["XDG_CACHE_HOME"] = name
        if "run" in parts:
            columns = ["Tangor"] if arguments.quick else list(running.COLUMNS)
            running.report(tangor, folder, rounds, arguments.only, columns)
        if "passes" in parts:
            passes.report(tangor, folder, rounds, arguments.only)
        if "formats" in parts:
            formats.report(tangor, folder, rounds)
        if "translate" in parts:
            translating.report_units(tangor, folder, rounds)
        if "growth" in parts:
            translating.report_growth(tangor, folder, rounds, arguments.only)
        if "limits" in parts:
            limits.report_growth(tangor, folder, rounds, arguments.only)
            limits.report_refusals(tangor, folder, arguments.only)
        if "start" in parts:
            translating.report_start(tangor, folder, rounds, sys.executable)
        if "first" in parts:
            building.report_first_run(tangor, folder, rounds, sys.executable)
        if "large" in parts:
            building.report_large(tangor, folder)
        if "editor" in parts:
            editing.report_speed(tangor, folder, rounds)
            editing.report_memory(tangor, folder)


if __name__ == "__main__":
    main()
