"""Shows that the judge of programs refuses what it should: all other results rest on that."""

import functools
from collections.abc import Iterator
from pathlib import Path

from harness.cases import Build, Case, Failure
from harness.process import CAUGHT, Outcome, execute, succeed
from harness.programs import SANITIZERS
from harness.script import judge, judge_warnings, read_script

ERROR = "t.tg:1:1: error: bad name [bad-word]\n  source\n  ^\n"
PANIC = "t.tg:1:1: runtime error: oh\n"

# Each row: the comments, an outcome that fits them, and outcomes that do not.
TRIALS = {
    "output": (
        "// expect: a\n// expect:",
        Outcome(0, "a\n\n", ""),
        [Outcome(0, text, "") for text in ("", "a\n", "a \n\n", "a\r\n\n", "a\n\nb\n")],
    ),
    "status": (
        "// expect status: 3",
        Outcome(3, "", ""),
        [Outcome(0, "", ""), Outcome(3, "", "?")],
    ),
    "error": (
        "// expect error: name",
        Outcome(1, "", ERROR),
        [Outcome(1, "", text) for text in (ERROR * 2, ERROR.replace(":1:", ":2:", 1), "u" + ERROR)],
    ),
    "code": (
        "// expect error: [bad-word]",
        Outcome(1, "", ERROR),
        [Outcome(1, "", ERROR.replace("[bad-word]", code)) for code in ("[bad-words]", "bad-word")],
    ),
    "words are not sought in the code": (
        "// expect error: word",
        Outcome(1, "", ERROR.replace("name", "word")),
        [Outcome(1, "", ERROR)],
    ),
    "two errors": (
        "// expect error: bad // expect error: name",
        Outcome(1, "", ERROR + ERROR.replace("name", "type")),
        [Outcome(1, "", ERROR), Outcome(1, "", ERROR.replace("name", "type") * 2)],
    ),
    "runtime error": (
        "// expect runtime error: oh",
        Outcome(70, "", PANIC),
        [Outcome(1, "", PANIC), Outcome(70, "", PANIC + "a leak\n"), Outcome(70, "", ERROR)],
    ),
    "stderr": (
        "// expect stderr: a\n// expect stderr: b",
        Outcome(0, "", "a\nb\n"),
        [Outcome(0, "", text) for text in ("a\n", "b\na\n", "a\nb\nc\n")],
    ),
}

# It overflows if it has an argument, and otherwise leaks.
FAULTY = """#include <stdlib.h>
void *volatile kept;
int main(int count, char **words) {
    volatile int sum = 2147483646 + count;
    for (int i = 0; i < 9; i++) kept = malloc(1);
    return 1;
}"""


def run_trial(name: str, scratch: Path) -> None:
    comments, right, wrongs = TRIALS[name]
    (scratch / "t.tg").write_text(comments)
    script = read_script(scratch / "t.tg")
    judge(script, right)
    for wrong in wrongs:
        try:
            judge(script, wrong)
        except Failure:
            continue
        raise Failure(f"the judge accepts {wrong}")


def any_error_is_no_expectation(scratch: Path) -> None:
    for comment in ("error", "error: ", "runtime error", "error // expect error: name"):
        (scratch / "t.tg").write_text(f"// expect {comment}")
        try:
            read_script(scratch / "t.tg")
        except Failure:
            continue
        raise Failure(f"the judge accepts '// expect {comment}'")


def a_sanitizer_has_its_own_status(scratch: Path) -> None:
    """Any text may follow a translation error, so only the status shows a report after one."""
    succeed(["gcc", *SANITIZERS, "-x", "c", "-", "-o", "faulty"], scratch, FAULTY)
    for command in (["./faulty"], ["./faulty", "overflow"]):
        if (outcome := execute(command, scratch)).status != CAUGHT:
            raise Failure(f"a sanitizer's report passes for a refusal: {outcome}")


def warnings_must_match(scratch: Path) -> None:
    (scratch / "t.tg").write_text("// expect warning: name [bad-word]")
    script, warning = read_script(scratch / "t.tg"), ERROR.replace("error", "warning")
    judge(script, Outcome(0, "", ""))
    judge_warnings(script, warning)
    for wrong in ("", ERROR, warning * 2, warning.replace(":1:", ":2:", 1)):
        try:
            judge_warnings(script, wrong)
        except Failure:
            continue
        raise Failure(f"the judge accepts {wrong!r}")


def cases(_: Build) -> Iterator[Case]:
    for name in TRIALS:
        yield Case(f"judge: {name}", functools.partial(run_trial, name))
    yield Case("judge: any error", any_error_is_no_expectation)
    yield Case("judge: sanitizers", a_sanitizer_has_its_own_status)
    yield Case("the judge of warnings", warnings_must_match)
