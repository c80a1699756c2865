"""Shows each pass at work: tests/passes/NAME.dump is a script's tree before and after the pass."""

import functools
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

from harness.cases import ROOT, Build, Case, Failure
from harness.process import difference, excerpt, execute
from harness.script import read_script

FOLDER = ROOT / "tests" / "passes"


def dump(build: Build, script: Path, name: str, scratch: Path) -> str:
    options = [f"--dump={name}", *read_script(script).options]
    outcome = execute([build.folder / "tangor", "emit", *options, script], scratch)
    if outcome.status != 0:
        raise Failure(excerpt(outcome.stderr))
    return outcome.stdout


def compare(build: Build, earlier: str, name: str, scratch: Path) -> None:
    kept = FOLDER / f"{name}.dump"
    scripts = [path for path in FOLDER.glob(f"{name}.*") if path != kept]
    if len(scripts) != 1:
        raise Failure(f"the pass needs one script, {FOLDER.name}/{name}.tg")
    before, after = (dump(build, scripts[0], stage, scratch) for stage in (earlier, name))
    if before == after:
        raise Failure("the pass changes nothing in its script")
    made = f"; before\n{before}; after\n{after}".rstrip() + "\n"
    if build.update:
        kept.write_text(made, "utf-8")
    wanted = kept.read_text("utf-8") if kept.exists() else ""
    if changes := difference(wanted.split("\n"), made.split("\n")):
        raise Failure(f"{kept.name} differs; `make update-expected` accepts this:\n{changes}")


def cases(build: Build) -> Iterator[Case]:
    names = re.findall(r'X\(\w+, "(\w+)"\)', (ROOT / "src/lower/pipeline.h").read_text("utf-8"))
    for earlier, name in itertools.pairwise(names):
        yield Case(f"passes/{name}", functools.partial(compare, build, earlier, name))
