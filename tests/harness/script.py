"""A test program, and what its comments expect of it. docs/testing.md lists the comments."""

import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

from harness.cases import Failure
from harness.process import Outcome, difference, excerpt

SOURCE_ERROR = 1
RUNTIME_ERROR = 70
NARROW_WIDTHS = (16, 32)

# By the name that tags a code block.
EXTENSIONS = {"tangor": ".tg", "brane": ".bs", "shark": ".s64", "kalmar": ".scr"}

COMMENT = re.compile(r"// (expect(?: [a-z]+)*|input|args|options|needs)(?:: ?|\s*$| (?=//))(.*)")
ERROR = re.compile(r"^(.*?):(\d+):\d+: ((?:runtime )?error): (.*)$")
WARNING = re.compile(r"^(.*?):(\d+):\d+: (warning): (.*)$")
CODED = re.compile(r"(.*?)(?:(?:^| )\[([a-z]+(?:-[a-z]+)*)\])?")


@dataclass(frozen=True)
class ExpectedError:
    line: int
    kind: str  # "error", "runtime error" or "warning"
    words: str
    code: str | None


def words_and_code(text: str) -> tuple[str, str | None]:
    """Splits "too large [limit-exceeded]". Either part may be missing."""
    found = CODED.fullmatch(text)
    assert found
    return found[1], found[2]


@dataclass
class Script:
    path: Path
    text: str
    options: list[str] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)
    stdin: str = ""
    needs_host: bool = False
    needs_system: bool = False
    least_int_bits: int = 16
    has_expectation: bool = False
    is_example: bool = False
    status: int = 0
    stdout: list[str] = field(default_factory=list)
    stderr: list[str] = field(default_factory=list)
    errors: list[ExpectedError] = field(default_factory=list)
    warnings: list[ExpectedError] = field(default_factory=list)

    @property
    def is_refused(self) -> bool:
        return any(error.kind == "error" for error in self.errors)

    @property
    def names_width(self) -> bool:
        return any(option.startswith("--int-bits") for option in self.options)

    @property
    def narrow_widths(self) -> list[int]:
        """The values of --int-bits that are said to change nothing."""
        widths = [bits for bits in NARROW_WIDTHS if bits >= self.least_int_bits]
        return [] if self.names_width else widths

    def expect_error(self, number: int, kind: str, value: str) -> None:
        """Another comment may follow, for a line with several errors."""
        words, marker, rest = value.partition("// expect")
        if not words.strip():
            raise Failure(f"line {number} expects any {kind}: give its words or its code")
        expected = ExpectedError(number, kind, *words_and_code(words.strip()))
        if kind == "warning":
            self.warnings.append(expected)
        else:
            self.errors.append(expected)
            self.status = SOURCE_ERROR if kind == "error" else RUNTIME_ERROR
        self.read_line(number, marker + rest)

    def read_line(self, number: int, line: str) -> None:
        found = COMMENT.search(line)
        if not found:
            return
        key, value = found.groups()
        self.has_expectation |= key.startswith("expect")
        match key:
            case "expect":
                self.stdout.append(value)
            case "expect error" | "expect runtime error" | "expect warning":
                self.expect_error(number, key.removeprefix("expect "), value)
            case "expect stderr":
                self.stderr.append(value)
            case "expect status" if value.isdigit():
                self.status = int(value)
            case "input":
                self.stdin += value + "\n"
            case "args":
                self.arguments += shlex.split(value)
            case "options":
                self.options += shlex.split(value)
            case "needs" if value in ("hosted", "system"):
                self.needs_host = True
                self.needs_system |= value == "system"
            case "needs" if value in ("32-bit int", "64-bit int"):
                self.least_int_bits = int(value[:2])
            case _:
                raise Failure(f"line {number} has a comment that means nothing: {found[0]}")


def lines_of(text: str) -> list[str]:
    """Splits at line feeds alone, so that a stray carriage return shows."""
    return text.removesuffix("\n").split("\n") if text else []


def sources_under(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix in EXTENSIONS.values())


def read_script(path: Path) -> Script:
    script = Script(path, path.read_text("utf-8", "replace"))
    for number, line in enumerate(lines_of(script.text), 1):
        script.read_line(number, line)
    return script


def fits(script: Script, error: ExpectedError, line: str) -> bool:
    found = ERROR.match(line) or WARNING.match(line)
    if not found:
        return False
    words, code = words_and_code(found[4])
    return (
        (Path(found[1]).name, int(found[2]), found[3]) == (script.path.name, error.line, error.kind)
        and error.words in words
        and error.code in (None, code)
    )


def claim(
    script: Script, expected: list[ExpectedError], lines: list[str]
) -> tuple[list[str], set[int]]:
    """Each expectation takes one line. Gives the faults, and the lines that are left."""
    unclaimed = set(range(len(lines)))
    faults = []
    for error in sorted(expected, key=lambda error: (-len(error.words), not error.code)):
        fitting = [at for at in unclaimed if fits(script, error, lines[at])]
        if fitting:
            unclaimed.remove(min(fitting))
        else:
            code = f" [{error.code}]" if error.code else ""
            faults.append(f"no {error.kind} on line {error.line} says {error.words!r}{code}")
    return faults, unclaimed


def judge_warnings(script: Script, stderr: str) -> None:
    """The translation must give just the warnings that the script expects."""
    lines = [line for line in lines_of(stderr) if WARNING.match(line)]
    faults, unclaimed = claim(script, script.warnings, lines)
    faults += [f"nothing expects {lines[at]!r}" for at in sorted(unclaimed)]
    if faults:
        raise Failure("\n".join(faults))


def stderr_faults(script: Script, stderr: str) -> list[str]:
    """No error may be left over."""
    lines = lines_of(stderr)
    faults, unclaimed = claim(script, script.errors, lines)

    start = 0
    for text in script.stderr:
        holding = [at for at in range(start, len(lines)) if text in lines[at]]
        if holding:
            start = holding[0]
            unclaimed.discard(start)
            start += 1
        else:
            faults.append(f"standard error lacks {text!r}")

    # A translation error comes with source lines, carets, hints and notes.
    translation_failed = any((found := ERROR.match(line)) and found[3] == "error" for line in lines)
    surplus = [at for at in unclaimed if not translation_failed or ERROR.match(lines[at])]
    if surplus:
        faults.append(f"nothing expects {lines[min(surplus)]!r}")
    return faults


def fault_of(script: Script, outcome: Outcome) -> str:
    """Empty if the outcome is just what the comments expect."""
    faults = stderr_faults(script, outcome.stderr)
    if outcome.status != script.status:
        faults.insert(0, f"status {outcome.status}, wanted {script.status}")
    if faults and outcome.stderr:
        faults.append(excerpt(outcome.stderr))
    printed = lines_of(outcome.stdout)
    if printed != script.stdout and (printed or not faults):
        faults.append(difference(script.stdout, printed))
    return "\n".join(faults)


def judge(script: Script, outcome: Outcome) -> None:
    if fault := fault_of(script, outcome):
        raise Failure(fault)
