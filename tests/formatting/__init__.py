"""The formatter: its layout, and its promises on all the Tangor at hand."""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from differential.generate import generate
from harness.cases import ROOT, Build, Case, Failure, name_of
from harness.process import difference, excerpt, execute, succeed

LAYOUT = re.compile(r"^=== (.*?)\n(.*?)^---\n(.*?)(?=^=== |\Z)", re.MULTILINE | re.DOTALL)
FOLDERS = ("bench", "examples", "runtime", "tests")
GENERATED_PROGRAMS = 4
SCRAMBLINGS = 7  # as many as prove.c has styles


@dataclass(frozen=True)
class Layout:
    title: str
    before: str
    after: str


def layouts() -> list[Layout]:
    pages = sorted(Path(__file__).parent.glob("*.txt"))
    found = [part for page in pages for part in LAYOUT.findall(page.read_text("utf-8"))]
    return [Layout(title, before, after.rstrip("\n") + "\n") for title, before, after in found]


def write_all(folder: Path, texts: list[str]) -> list[Path]:
    paths = [folder / f"{at}.tg" for at in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, "utf-8")
    return paths


def check_layouts(build: Build, scratch: Path) -> None:
    wanted = layouts()
    paths = write_all(scratch, [layout.before for layout in wanted])
    succeed([*build.watched(build.tangor), "fmt", *paths], scratch)
    faults = [
        f"{layout.title}\n{changes}"
        for layout, path in zip(wanted, paths, strict=True)
        if (changes := difference(layout.after.split("\n"), path.read_text("utf-8").split("\n")))
    ]
    if faults:
        raise Failure("\n".join(faults))


def prover(folder: Path) -> Path:
    return folder / "tests" / "formatting" / "prove"


def prove(build: Build, paths: list[Path], scramblings: int, scratch: Path) -> None:
    outcome = execute(
        [*build.watched(prover(build.folder)), "0", str(scramblings), *paths], scratch
    )
    if outcome.status != 0:
        said = [excerpt(outcome.stdout + outcome.stderr)]
        said += [excerpt(path.read_text("utf-8"), 60) for path in scratch.glob("fault-1.tg")]
        raise Failure("\n".join(said))


def prove_layouts(build: Build, scratch: Path) -> None:
    prove(build, write_all(scratch, [layout.before for layout in layouts()]), SCRAMBLINGS, scratch)


def prove_generated(build: Build, scratch: Path) -> None:
    texts = [generate(seed).text(hidden=False) for seed in range(GENERATED_PROGRAMS)]
    prove(build, write_all(scratch, texts), 2, scratch)


def scripts_in(folder: str) -> list[Path]:
    return sorted((ROOT / folder).rglob("*.tg"))


def cases(build: Build) -> Iterator[Case]:
    yield Case("layouts", functools.partial(check_layouts, build))
    yield Case("layouts, scrambled", functools.partial(prove_layouts, build))
    yield Case("generated programs", functools.partial(prove_generated, build))
    for folder in FOLDERS:
        scramblings = int(folder != "runtime")
        run = functools.partial(prove, build, scripts_in(folder), scramblings)
        yield Case(name_of(ROOT / folder), run)
