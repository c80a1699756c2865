"""What the long runs and the suite share: building a module's target, and GCC's verdict."""

import re
import shutil
from pathlib import Path

from harness.cases import ROOT
from harness.process import execute, succeed
from harness.programs import STRICT

SOURCES = ROOT / "tests" / "fuzz"
HOST = [SOURCES / "module.c", SOURCES / "clock.c"]
PATIENCE_SECONDS = 10  # of processor time, for one input
# tests/fuzz/clock.c takes the place of libFuzzer's limits.
NO_ELAPSED_TIME = ["-timeout=0", "-report_slow_units=1000000", "-reload=0"]


def translate_module(tangor: Path, module: str, folder: Path) -> Path:
    options = ["--header", "module.h", "--prefix", "module", "--count-steps"]
    succeed([tangor, "emit", SOURCES / f"{module}.tg", "-o", "module.c", *options], folder)
    return folder / "module.c"


def link_module(c: Path, *flags: str) -> Path:
    linker = ["-fuse-ld=gold"] if shutil.which("ld.gold") else []
    command = ["clang", "-fsanitize=fuzzer", *flags, *linker, "-ffp-contract=off", "-I."]
    succeed([*command, c, *HOST, "-lm", "-o", c.stem], c.parent)
    return c.with_suffix("")


def fault_in_c(path: Path) -> str | None:
    """What an `extern` header declares is the script's own affair, as is another target's C."""
    texts = path.with_suffix(".input").read_bytes() + path.read_bytes()
    if re.search(rb'\bextern\s*"|--target=|#include "', texts):
        return None
    outcome = execute(["gcc", "-std=c99", *STRICT, "-fsyntax-only", path.name], path.parent)
    return f"GCC refuses its C:\n{outcome.stderr[:600]}" if outcome.status != 0 else None


def fault_in_refusal(path: Path) -> str | None:
    """Preprocessed text includes no file."""
    command = ["gcc", "-fpreprocessed", "-fno-diagnostics-show-caret", "-Werror", "-fsyntax-only"]
    is_sound = execute([*command, path.name], path.parent).status == 0
    return "GCC accepts this header, but its externs are refused" if is_sound else None


def judge_kept(target: str, folder: Path) -> dict[Path, str]:
    """The faults among what the target has saved, by their inputs."""
    judge = fault_in_refusal if target == "header" else fault_in_c
    verdicts = {path.with_suffix(".input"): judge(path) for path in sorted(folder.glob("*.c"))}
    return {path: fault for path, fault in verdicts.items() if fault}
