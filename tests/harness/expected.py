"""Compares emitted C with the files in tests/expected, so that review sees how it reads."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path

from harness import passes
from harness.cases import ROOT, Build, Case, Failure, name_of
from harness.process import difference, excerpt
from harness.programs import emit
from harness.script import read_script, sources_under


def compare(build: Build, path: Path, scratch: Path) -> None:
    is_library = re.search(r"^export ", path.read_text("utf-8"), re.MULTILINE)
    header = ["--header", str(scratch / f"{path.stem}.h")] if is_library else []
    emitted = emit(build, read_script(path), scratch / f"{path.stem}.c", *header)
    if emitted.status != 0:
        raise Failure(excerpt(emitted.stderr))
    for made in sorted(scratch.iterdir()):
        kept = path.with_name(made.name)
        if build.update:
            kept.write_bytes(made.read_bytes())
        wanted = kept.read_text("utf-8") if kept.exists() else ""
        if changes := difference(wanted.split("\n"), made.read_text("utf-8").split("\n")):
            raise Failure(f"{kept.name} differs; `make update-expected` accepts this:\n{changes}")


def cases(build: Build) -> Iterator[Case]:
    for path in sources_under(ROOT / "tests" / "expected"):
        yield Case(name_of(path), functools.partial(compare, build, path))
    yield from passes.cases(build)
