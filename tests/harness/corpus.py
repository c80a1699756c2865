"""Runs the grammars' corpus files through the committed parsers, without the generator."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path

from harness.cases import ROOT, Build, Case, Failure, name_of
from harness.process import difference, succeed

TITLE = re.compile(r"^={3,}\n(.*?)\n={3,}\n", re.MULTILINE | re.DOTALL)
SOURCE_AND_TREE = re.compile(r"(.*)\n-{3,}(?:\n|\Z)(.*)", re.DOTALL)
FIELD = re.compile(r"\w+: ")


def nodes_of(tree: str) -> list[str]:
    """One node to a line, however the tree was laid out."""
    words = " ".join(re.sub(r"(?m)^\s*;.*", "", tree).split()).replace(" )", ")")
    return re.split(r"(?<!:) ", words)


def compare(build: Build, language: str, attributes: list[str], body: str, scratch: Path) -> None:
    parts = SOURCE_AND_TREE.fullmatch(body)
    if not parts or attributes not in ([], [":error"]):
        raise Failure("a case needs a line of dashes, and takes no attribute but :error")
    source, wanted = parts.groups()
    got = succeed([build.folder / "tests/grammar/print_tree", language], scratch, source)
    if attributes:
        if got.strip() != "error":
            raise Failure(f"wanted a syntax error, got {got}")
        return
    if not FIELD.search(wanted):
        got = FIELD.sub("", got)
    if changes := difference(nodes_of(wanted), nodes_of(got)):
        raise Failure(changes)


def cases(build: Build) -> Iterator[Case]:
    for path in sorted(ROOT.glob("grammar/*/test/corpus/*.txt")):
        language = path.parents[2].name
        _, *pieces = TITLE.split(path.read_text("utf-8"))
        if not pieces:
            raise Failure(f"{name_of(path)} has no case")
        for heading, body in zip(pieces[::2], pieces[1::2], strict=True):
            title, *attributes = heading.splitlines()
            run = functools.partial(compare, build, language, attributes, body)
            yield Case(f"{name_of(path)}: {title}", run)
