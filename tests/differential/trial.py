"""Translates a batch of programs as the modules of one, builds that, and judges what it prints."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from differential.program import Program
from differential.settings import UNITS, Setting
from harness.cases import Failure
from harness.process import Command, Outcome, decode, difference, excerpt, execute
from harness.programs import sanitizer_link_flags
from harness.script import Script
from toolchains.targets import NO_ROOM, LeftOut, Toolchain

HERE = Path(__file__).resolve().parent

# What becomes of a program.
COMPARED, REFUSED, TOO_LARGE, WRONG = "compared", "refused", "too large", "wrong"

# The generator does not work out what a call can change, so it sometimes breaks these rules.
POINTER_RULE = re.compile(
    r"this points into .* could also|.* could replace .* while|.* may be null here"
    r"|.* could be changed by a function that 'next' calls"
)
EXHAUSTED = re.compile(r"runtime error: (out of memory|.*too deep)")


class Mismatch(Failure):
    """`symptom` stays the same while a program is shrunk."""

    def __init__(self, symptom: str, details: str) -> None:
        super().__init__(f"{symptom}\n{excerpt(details)}")
        self.symptom = symptom


def complaint(stage: str, said: str, otherwise: str) -> Mismatch:
    """The symptom is the first error, less the names and numbers in it."""
    error = re.search(r"(?i)(?:error(?: \d+)?|heap|host): (.*)", said)
    gist = re.sub(r"['‘].*?['’]|0x\w+|\d+", "_", error[1]) if error else otherwise  # noqa: RUF001
    return Mismatch(f"{stage}: {gist}", said)


def exports(programs: Sequence[Program]) -> list[str]:
    """The host names a program by its position."""
    lines = [f'import "{program.name}.tg"' for program in programs]
    for entry in ("run", "report"):
        lines += [f"export fun {entry}(at: uint8) {{"]
        lines += [f"    if at == {at} {{ {p.name}.{entry}() }}" for at, p in enumerate(programs)]
        if entry == "report":
            lines += [f"    assert({program.name}.undropped == 0)" for program in programs]
        lines += ["}"]
    tests = [f"at == {at}" for at, program in enumerate(programs) if program.universe.holders]
    return [*lines, f"export fun has_drops(at: uint8) -> bool = {' || '.join(tests) or 'false'}"]


@dataclass
class Trial:
    """The toolchain has been started. A small one takes one program at a time."""

    tangor: Command
    setting: Setting
    toolchain: Toolchain
    folder: Path

    def driver(self, programs: Sequence[Program]) -> str:
        lines = exports(programs)
        if self.toolchain.is_small:
            lines += ["run(0)", "report(0)"]
        elif not self.setting.library:
            lines += ["for word in args() { const at = uint8(word.parse_int().value)"]
            lines += ["    run(at); report(at) }"]
        return "\n".join(lines) + "\n"

    def translate(self, programs: Sequence[Program]) -> Sequence[Program]:
        """Gives the programs that are left, without those that break the pointer rule."""
        (self.folder / "batch.tg").write_text(self.driver(programs))
        outcome = execute(
            [*self.tangor, "emit", "batch.tg", "-o", "batch.c", *self.setting.options], self.folder
        )
        if outcome == Outcome(0, "", ""):
            return programs
        errors = re.findall(r"(?m)^(\w+)\.tg:\d+:\d+: error: (.*)", outcome.stderr)
        refused = {name for name, message in errors if POINTER_RULE.match(message)}
        kept = [program for program in programs if program.name not in refused]
        if len(kept) == len(programs):
            raise complaint("tangor", outcome.stderr, f"status {outcome.status}")
        return self.translate(kept) if kept else []

    def script(self, program: Program, *positions: int) -> Script:
        """What a toolchain needs to know for a run, which an error in `program` may end."""
        has_arguments = not (self.toolchain.is_small or self.setting.library)
        arguments = list(map(str, positions)) if has_arguments else []
        return Script(self.folder / f"{program.name}.tg", "", arguments=arguments)

    def compile(self, programs: Sequence[Program]) -> None:
        """Where it can be, the program is put on the checked heap."""
        setting, source = self.setting, self.folder / "batch.c"
        more: list[str | Path] = [f"-DPROGRAM_COUNT={len(programs)}"] * setting.library
        if setting.layout == "units":
            more += [f"batch_{unit + 1}.c" for unit in range(UNITS)]
        if setting.library and not self.toolchain.is_bare:
            more += [HERE / "as_library.c", HERE / "heap.c"]
        elif setting.builder == "tcc" and setting.layout != "units":
            source, more = HERE / "as_program.c", [f"-I{HERE}", HERE / "heap.c"]
        if setting.builder == "asan":
            more += sanitizer_link_flags("clang")
        if setting.builder == "gcc" and setting.mode == "unchecked":
            more += ["-Wno-array-bounds"]  # Code that never runs does have such indexes.
        try:
            self.toolchain.build(self.script(programs[0]), source, self.folder, *more)
        except Failure as failure:
            raise complaint("compiling", str(failure), "no error is named") from None
        except LeftOut as reason:
            if str(reason) != NO_ROOM:
                raise Mismatch("compiling: it needs what the target lacks", str(reason)) from None
            raise

    def expect(self, script: Script, lines: list[str], fails: bool) -> None:
        try:
            outcome = self.toolchain.run(script, self.folder)
        except Failure as failure:
            raise Mismatch("running: it does not end", str(failure)) from None
        if self.toolchain.is_small and EXHAUSTED.search(outcome.stderr + outcome.stdout):
            raise LeftOut(NO_ROOM)
        if (
            outcome.status != (70 if fails else 0)
            or (": runtime error: " in outcome.stderr) != fails
        ):
            raise complaint("running", outcome.stderr, f"status {outcome.status}")
        wanted = decode("\n".join([*lines, ""]).encode("latin-1"))
        if outcome.stdout != wanted:
            details = difference(wanted.split("\n"), outcome.stdout.split("\n"))
            raise Mismatch("wrong output", details)

    def judge(self, programs: Sequence[Program]) -> None:
        """A failure ends a program, so each one that fails gets a process to itself."""
        start = [line for program in programs for line in program.story.top_level]
        together, lines = [], list(start)
        for at, program in enumerate(programs):
            story = program.story
            if story.failure and not self.setting.library:
                self.expect(self.script(program, at), start + story.run + story.farewell, True)
            else:
                together.append(at)
                lines += story.run + story.unwinding + ["failed"] * bool(story.failure)
                lines += story.report
        if together:
            self.expect(self.script(programs[0], *together), lines, False)

    def run(self, programs: Sequence[Program]) -> Counter[str]:
        """Raises Mismatch, or counts what became of the programs."""
        for program in programs:
            text = program.text(self.setting.hidden)
            (self.folder / f"{program.name}.tg").write_text(text, "utf-8")
        accepted = self.translate(programs)
        tally = Counter({REFUSED: len(programs) - len(accepted)})
        try:
            if accepted:
                self.compile(accepted)
                self.judge(accepted)
            tally[COMPARED] = len(accepted)
        except LeftOut:
            tally[TOO_LARGE] = len(accepted)
        return tally

    def mismatch(self, programs: Sequence[Program]) -> Mismatch | None:
        try:
            self.run(programs)
        except Mismatch as mismatch:
            return mismatch
        return None
