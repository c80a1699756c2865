"""Run time and memory of each program, against its C twin.

A program is NAME.tg and NAME.c in programs/, and perhaps NAME.nim and NAME.lua. If there is a
NAME.py, what that prints is their standard input.
"""

import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from measure import Command, prepare, print_head, print_row, race

PROGRAMS = Path(__file__).resolve().parent / "programs"
# Each column is a time, divided by that of the C twin from the same compiler.
COLUMNS = {"Tangor": "C", "unchecked": "C", "clang": "clang C", "Nim": "C", "LuaJIT": "C"}
TOOLS = {"clang": "clang", "Nim": "nim", "LuaJIT": "luajit"}


def build(tangor: Path, name: str, folder: Path, columns: list[str]) -> dict[str, Command]:
    source = PROGRAMS / name
    flags = ["-O2", "-ffp-contract=off"]
    nim = ["nim", "c", "-d:release", "--mm:orc", "--hints:off", "--nimcache:nim"]
    recipes: dict[str, Command] = {
        "C": ["gcc", *flags, f"{source}.c", "-lm", "-o", "C"],
        "Tangor": [tangor, "build", "--cc=gcc", f"{source}.tg", "-o", "Tangor"],
        "unchecked": [tangor, "build", "--cc=gcc", "--unchecked", f"{source}.tg", "-ounchecked"],
        "clang C": ["clang", *flags, f"{source}.c", "-lm", "-o", "clang C"],
        "clang": [tangor, "build", "--cc=clang", f"{source}.tg", "-o", "clang"],
    }
    if source.with_suffix(".nim").exists():
        recipes["Nim"] = [*nim, f"--out:{folder}/Nim", f"{source}.nim"]
    commands: dict[str, Command] = {}
    for column, recipe in recipes.items():
        if column in columns or column in (COLUMNS[wanted] for wanted in columns):
            prepare(recipe, folder)
            commands[column] = [folder / column]
    if "LuaJIT" in columns and source.with_suffix(".lua").exists():
        commands["LuaJIT"] = ["luajit", f"{source}.lua"]
    return commands


def make_input(name: str, folder: Path) -> Path | None:
    script = PROGRAMS / f"{name}.py"
    if not script.exists():
        return None
    with (folder / "input").open("wb") as file:
        subprocess.run([sys.executable, script], stdout=file, check=True)
    return folder / "input"


def available(wanted: list[str]) -> list[str]:
    missing = [column for column in wanted if not shutil.which(TOOLS.get(column, "gcc"))]
    for column in missing:
        print(f"skipped: {column}, since {TOOLS.get(column, 'gcc')} is not installed")
    return [column for column in wanted if column not in missing]


def print_mean(title: str, rows: list[dict[str, float]], columns: list[str]) -> None:
    means = [
        f"**{statistics.geometric_mean(row[column] for row in rows):.2f}**"
        if all(column in row for row in rows)
        else ""
        for column in columns
    ]
    print_row(title, "", *means)


def report(tangor: Path, folder: Path, rounds: int, only: str, wanted: list[str]) -> None:
    columns = available(wanted)
    shown = [*columns, "memory"]
    rows: list[dict[str, float]] = []
    paths = sorted(path for path in PROGRAMS.glob("*.tg") if only in path.stem)
    if not paths:
        print(f"skipped: the run times, since no program's name holds '{only}'")
        return
    print_head("Program", "C (s)", *shown)
    for path in paths:
        commands = build(tangor, path.stem, folder, columns)
        results = race(commands, folder, rounds, make_input(path.stem, folder))
        for column, result in results.items():
            if result.output != results["C"].output:
                raise SystemExit(f"{path.stem}: {column} printed {result.output!r}, unlike C")
        row = {
            column: results[column].seconds / results[COLUMNS[column]].seconds
            for column in columns
            if column in results
        }
        row["memory"] = results["Tangor"].peak_kb / results["C"].peak_kb
        rows.append(row)
        cells = [f"{row[column]:.2f}" if column in row else "" for column in shown]
        print_row(path.stem, f"{results['C'].seconds:.2f}", *cells)
    print_mean("Geometric mean", rows, shown)
    with_peers = [row for row in rows if "Nim" in row or "LuaJIT" in row]
    if with_peers:
        print_mean(f"Of the {len(with_peers)} with peers", with_peers, shown)
