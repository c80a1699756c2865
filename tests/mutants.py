#!/usr/bin/env python3
"""Puts syntax errors into the test programs, and counts the errors that are reported.

One mistake should give one error, and two far apart two. A repair is a guess, so the suite asks
that of nearly all mutants; but none may crash. Run by itself, this prints each one that misses.
"""

import argparse
import functools
import random
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness.cases import ROOT, Build, Case, Failure, name_of
from harness.process import excerpt, execute
from harness.script import ERROR, EXTENSIONS, SOURCE_ERROR, Script, read_script, sources_under

TOKEN = re.compile(r"//.*|/\*(?s:.*?)\*/|\w+|[-+*/<>=!&|:.]+|\S")
STRAYS = ["(", ")", "[", "]", "{", "}", ",", ".", "=", "*", '"', "#", "x", "1", "if", "else", "end"]
PARSE_ONLY = ("emit", "--dump=cst", "-o", "-")
LINES_APART = 10
SUITE_MUTANTS = 25
SUITE_MISSES = {1: 2, 2: 6}  # by the count of mistakes


@dataclass(frozen=True, order=True)
class Edit:
    start: int
    end: int
    text: str


def random_edit(chance: random.Random, text: str) -> Edit:
    """Drops, doubles or replaces a token, puts one before it, or stops typing there."""
    tokens = [token for token in TOKEN.finditer(text) if not token[0].startswith(("//", "/*"))]
    start, end = chance.choice(tokens).span() if tokens else (0, 0)
    stray = f" {chance.choice(STRAYS)} "
    return chance.choice(
        [
            Edit(start, end, ""),
            Edit(end, end, " " + text[start:end]),
            Edit(start, end, stray),
            Edit(start, start, stray.lstrip()),
            Edit(end, (text + "\n").index("\n", end), ""),
        ]
    )


@dataclass
class Subject:
    tangor: Path
    language: str
    script: Script

    @functools.cached_property
    def text(self) -> str:
        return self.script.path.read_text("utf-8", "replace")

    def mutated(self, edits: list[Edit]) -> str:
        text = self.text
        for edit in sorted(edits, reverse=True):
            text = text[: edit.start] + edit.text + text[edit.end :]
        return text

    def errors(self, edits: list[Edit], *command: str) -> list[str]:
        arguments: list[str | Path] = [self.tangor, *command, "--lang", self.language, "-"]
        outcome = execute(arguments, self.script.path.parent, self.mutated(edits))
        if outcome.status not in (0, SOURCE_ERROR):
            raise Failure(f"status {outcome.status}: {self.describe(edits)}\n{outcome.stderr}")
        return [line for line in outcome.stderr.split("\n") if ERROR.match(line)]

    def line_of(self, edit: Edit) -> int:
        return self.text.count("\n", 0, edit.start) + 1

    def describe(self, edits: list[Edit]) -> str:
        lines = self.mutated(edits).split("\n")
        changed = (f"\n  {self.line_of(edit)}: {lines[self.line_of(edit) - 1]}" for edit in edits)
        return f"{name_of(self.script.path)} {edits}{''.join(changed)}"

    def mistake(self, chance: random.Random) -> Edit | None:
        """An edit that the parser refuses, if this try finds one. No other may crash either."""
        edit = random_edit(chance, self.text)
        is_refused = self.errors([edit], "check") and self.errors([edit], *PARSE_ONLY)
        return edit if is_refused else None


def mutants(
    tangor: Path, language: str, size: int, seed: int
) -> Iterator[tuple[Subject, list[Edit]]]:
    """Programs that pass `check`, each with that many mistakes."""
    paths = [*sources_under(ROOT / "tests/programs"), *sources_under(ROOT / "examples")]
    scripts = [read_script(path) for path in paths if path.suffix == EXTENSIONS[language]]
    sound = [script for script in scripts if not script.is_refused and not script.options]
    chance = random.Random(seed)
    while True:
        subject = Subject(tangor, language, chance.choice(sound))
        if subject.text.count("\n") < LINES_APART * size:
            continue
        edits = [edit for _ in range(size) if (edit := subject.mistake(chance))]
        lines = sorted(map(subject.line_of, edits))
        is_spread = len(edits) == size and lines[-1] - lines[0] >= LINES_APART * (size - 1)
        if is_spread and not subject.errors([], "check"):
            yield subject, edits


def misses(tangor: Path, language: str, size: int, count: int, seed: int) -> Iterator[str]:
    for _, (subject, edits) in zip(
        range(count), mutants(tangor, language, size, seed), strict=False
    ):
        errors = subject.errors(edits, "check")
        if len(errors) != size:
            yield "\n    ".join([subject.describe(edits), *errors])


def require_few_misses(build: Build, language: str, size: int, _scratch: Path) -> None:
    found = list(misses(build.tangor, language, size, SUITE_MUTANTS, seed=0))
    if len(found) > SUITE_MISSES[size]:
        raise Failure(excerpt("\n".join(found), 60))


def cases(build: Build) -> Iterator[Case]:
    for language in EXTENSIONS:
        for size in (1, 2):
            run = functools.partial(require_few_misses, build, language, size)
            yield Case(f"tests/mutants.py: {language}, {size} at a time", run)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("count", type=int, help="how many mutants of each language and size")
    add("--seed", type=int, default=1)
    add("--build", type=Path, default=Path(), help="the folder that holds tangor")
    add("--lang", choices=EXTENSIONS, help="only this language")
    arguments = parser.parse_args()
    tangor = arguments.build.resolve() / "tangor"
    tally: Counter[str] = Counter()
    for language in [arguments.lang] if arguments.lang else EXTENSIONS:
        for size in (1, 2):
            found = list(misses(tangor, language, size, arguments.count, arguments.seed))
            print(*found, sep="\n", flush=True)
            tally[f"{language}, {size} at a time"] = arguments.count - len(found)
    for name, right in tally.items():
        print(f"{name}: {right} of {arguments.count} right")


if __name__ == "__main__":
    main()
