"""A function of the prelude is `tg_NAME` in C, unless a piece is listed under that name.

So no piece may use such a name without listing it.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from harness.cases import ROOT, Case, Failure

RUNTIME = ROOT / "runtime"


def clashes(pieces: str, prelude: str) -> set[str]:
    listed = " ".join(re.findall(r"/\* piece: (.*) \*/", pieces)).split()
    defined = re.findall(r"^(?:fun|var|const|class|enum) _?(\w+)", prelude, re.MULTILINE)
    return {f"tg_{name}" for name in defined} & set(re.findall(r"\btg_\w+", pieces)) - set(listed)


def require_no_clash(_: Path) -> None:
    if not clashes("/* piece: tg_alloc */\nstatic int tg_chunks;", "fun chunks(items) {}"):
        raise Failure("a known clash was not found")
    pieces = "".join(path.read_text("utf-8") for path in RUNTIME.rglob("*.c"))
    scripts = [path for path in RUNTIME.rglob("*.tg") if RUNTIME / "std" not in path.parents]
    if found := clashes(pieces, "".join(path.read_text("utf-8") for path in scripts)):
        raise Failure(f"both a piece and the prelude use {', '.join(sorted(found))}")


def cases() -> Iterator[Case]:
    yield Case("runtime: no clash of names", require_no_clash)
