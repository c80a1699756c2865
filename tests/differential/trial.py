"""Translates a batch of programs as the modules of one, builds that, and judges what it prints."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from differential.program import Program
from harness.cases import Failure
from harness.process import Command, Outcome, difference, excerpt, execute
from harness.programs import SANITIZERS, STRICT, sanitizer_link_flags

HERE = Path(__file__).resolve().parent

COMPILERS = {
    "tcc": ["tcc"],
    "gcc": ["gcc", "-std=c99", "-O2", "-ffp-contract=off", *STRICT],
    "clang": ["clang", "-std=c99", "-ffp-contract=off", *STRICT, *SANITIZERS],
}
MODES = {"program": [], "library": ["--header", "batch.h"], "unchecked": ["--unchecked"]}

# The generator does not work out what a call can change, so it sometimes breaks these rules.
POINTER_RULE = re.compile(
    r"this points into .* could also|.* could replace .* while|.* may be null here"
)


class Mismatch(Failure):
    """`symptom` stays the same while a program is shrunk."""

    def __init__(self, symptom: str, details: str) -> None:
        super().__init__(f"{symptom}\n{excerpt(details)}")
        self.symptom = symptom


@dataclass(frozen=True)
class Setting:
    compiler: str
    hidden: bool
    mode: str

    @property
    def library(self) -> bool:
        return self.mode == "library"

    @property
    def options(self) -> list[str]:
        return MODES[self.mode] + ["--count-steps"] * (self.library and self.hidden)

    def __str__(self) -> str:
        return f"{self.compiler}-{'hidden' if self.hidden else 'folded'}-{self.mode}"


SETTINGS = {
    str(setting): setting
    for compiler in COMPILERS
    for mode in MODES
    for hidden in (False, True)
    for setting in [Setting(compiler, hidden, mode)]
}


def driver(programs: Sequence[Program], setting: Setting) -> str:
    lines = [f'import "{program.name}.tg"' for program in programs]
    for entry in ("run", "report"):
        lines += [f"export fun {entry}(seed: int) {{"]
        lines += [f"    if seed == {p.seed} {{ {p.name}.{entry}() }}" for p in programs]
        if entry == "report":
            lines += [f"    assert({program.name}.undropped == 0)" for program in programs]
        lines += ["}"]
    tests = [f"seed == {p.seed}" for p in programs if any(t.is_resource for t in p.declared)]
    lines += [f"export fun has_drops(seed: int) -> bool = {' || '.join(tests) or 'false'}"]
    if not setting.library:
        lines += [
            "for word in args() { run(word.parse_int().value); report(word.parse_int().value) }"
        ]
    return "\n".join(lines) + "\n"


def complaint(stage: str, outcome: Outcome) -> Mismatch:
    """The symptom is the first error, less the names and numbers in it."""
    said = re.search(r"(?:error|heap|host|ERROR): (.*)", outcome.stderr)
    gist = re.sub(r"['‘].*?['’]|0x\w+|\d+", "_", said[1]) if said else f"status {outcome.status}"  # noqa: RUF001
    return Mismatch(f"{stage}: {gist}", outcome.stderr)


@dataclass
class Trial:
    tangor: Command
    setting: Setting
    folder: Path

    def translate(self, programs: Sequence[Program]) -> Sequence[Program]:
        """Gives the programs that are left, without those that break the pointer rule."""
        (self.folder / "batch.tg").write_text(driver(programs, self.setting))
        outcome = execute(
            [*self.tangor, "emit", "batch.tg", "-o", "batch.c", *self.setting.options], self.folder
        )
        if outcome == Outcome(0, "", ""):
            return programs
        errors = re.findall(r"(?m)^(\w+)\.tg:\d+:\d+: error: (.*)", outcome.stderr)
        refused = {name for name, message in errors if POINTER_RULE.match(message)}
        kept = [program for program in programs if program.name not in refused]
        if len(kept) == len(programs):
            raise complaint("tangor", outcome)
        return self.translate(kept) if kept else []

    def compile(self) -> None:
        compiler = self.setting.compiler
        sources: list[str | Path] = ["batch.c"]
        if self.setting.library:
            sources += [HERE / "as_library.c", HERE / "heap.c"]
        elif compiler == "tcc":
            sources = [HERE / "as_program.c", HERE / "heap.c"]
        link = ["-o", "batch", "-lm", *sanitizer_link_flags(compiler)]
        outcome = execute([*COMPILERS[compiler], "-I.", *sources, *link], self.folder)
        if outcome.status != 0:
            raise complaint(compiler, outcome)

    def expect(self, programs: Sequence[Program], lines: list[str], fails: bool) -> None:
        seeds = [str(program.seed) for program in programs]
        outcome = execute(["./batch", *seeds], self.folder)
        if (
            outcome.status != (70 if fails else 0)
            or (": runtime error: " in outcome.stderr) != fails
        ):
            raise complaint("running", outcome)
        if outcome.stdout.split("\n") != [*lines, ""]:
            raise Mismatch("wrong output", difference([*lines, ""], outcome.stdout.split("\n")))

    def judge(self, programs: Sequence[Program]) -> None:
        """A failure ends a program, so each one that fails gets a process to itself."""
        stories = [(program, program.story) for program in programs]
        start = [line for _, story in stories for line in story.top_level]
        together, lines = [], list(start)
        for program, story in stories:
            if story.failure and not self.setting.library:
                self.expect([program], start + story.run + story.farewell, fails=True)
            else:
                together.append(program)
                lines += story.run + story.unwinding + ["failed"] * bool(story.failure)
                lines += story.report
        self.expect(together, lines, fails=False)

    def run(self, programs: Sequence[Program]) -> int:
        """Raises Mismatch, or tells how many of the programs ran."""
        if self.setting.mode == "unchecked":
            programs = [program for program in programs if not program.story.failure]
        for program in programs:
            (self.folder / f"{program.name}.tg").write_text(program.text(self.setting.hidden))
        accepted = self.translate(programs)
        if accepted:
            self.compile()
            self.judge(accepted)
        return len(accepted)

    def mismatch(self, programs: Sequence[Program]) -> Mismatch | None:
        try:
            self.run(programs)
        except Mismatch as mismatch:
            return mismatch
        return None
