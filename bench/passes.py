"""What each optimising pass is worth: each program's time without the pass, over that with it."""

import os
import statistics
import subprocess
from pathlib import Path

from measure import Command, prepare, print_head, print_row, race
from running import PROGRAMS, make_input

PASSES = ["fusion", "entries", "bounds", "hoist", "depth", "lookups", "boxes", "handles", "hints"]
ALL = "all"


def emit(tangor: Path, script: Path, without: str) -> bytes:
    environment = {**os.environ, "TANGOR_WITHOUT": without}
    command: Command = [tangor, "emit", script]
    return subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout


def build(tangor: Path, script: Path, folder: Path) -> dict[str, Command]:
    """Leaves out each pass that makes no difference to the C."""
    texts = {name: emit(tangor, script, name) for name in [ALL, *PASSES]}
    commands: dict[str, Command] = {}
    for name, text in texts.items():
        if name == ALL or text != texts[ALL]:
            (folder / f"{name}.c").write_bytes(text)
            prepare(["gcc", "-O2", "-ffp-contract=off", f"{name}.c", "-lm", "-o", name], folder)
            commands[name] = [folder / name]
    return commands


def report(tangor: Path, folder: Path, rounds: int, only: str) -> None:
    ratios: dict[str, list[float]] = {name: [] for name in PASSES}
    print_head("Without", *PASSES)
    for script in sorted(path for path in PROGRAMS.glob("*.tg") if only in path.stem):
        commands = build(tangor, script, folder)
        results = race(commands, folder, rounds, make_input(script.stem, folder))
        whole = results.pop(ALL)
        for name, result in results.items():
            if result.output != whole.output:
                raise SystemExit(f"{script.stem} prints something else without {name}")
            ratios[name].append(result.seconds / whole.seconds)
        print_row(
            script.stem, *(f"{ratios[name][-1]:.2f}" if name in results else "" for name in PASSES)
        )
    means = (
        f"**{statistics.geometric_mean(all_):.2f}**" if all_ else "" for all_ in ratios.values()
    )
    print_row("Geometric mean", *means)
