"""Runs a command to its end."""

import difflib
import os
import shlex
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.cases import Failure

# Only a guard against a hang: no test depends on how long something takes.
PATIENCE_SECONDS = 120

# A test's program does odd things on purpose. These warnings are still looked for, but not shown.
ODDITIES = (
    "byte-as-character,dropped-value,eager-argument,ignored-export,latent-error,missing-result,"
    "narrow-arithmetic,uncalled-main,unit-value,unreachable-arm,unreachable-catch,unreachable-code,"
    "unread-variable,unused-function,unused-import,unused-parameter,unused-type,unused-variable"
)

# The sanitizers would end a process with 1, which is also the status of an error in the source.
CAUGHT = 99
SELF_CHECKS = {
    "TANGOR_VERIFY": "1",
    "TANGOR_ALLOW": ODDITIES,
    "ASAN_OPTIONS": f"allocator_may_return_null=1:detect_leaks=1:exitcode={CAUGHT}",
    "UBSAN_OPTIONS": f"exitcode={CAUGHT}",
}

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Outcome:
    status: int  # minus the signal's number, if one ended the process
    stdout: str
    stderr: str


def excerpt(text: str, most_lines: int = 25) -> str:
    lines = [line[:300] for line in text.splitlines()]
    if len(lines) > most_lines:
        lines[most_lines:] = [f"({len(lines) - most_lines} more lines)"]
    return "\n".join(lines)


def difference(wanted: list[str], got: list[str]) -> str:
    return excerpt("\n".join(difflib.unified_diff(wanted, got, "wanted", "got", lineterm="")))


def decode(data: bytes) -> str:
    return data.decode("utf-8", "replace")


def spell(command: Command) -> str:
    return shlex.join(map(str, command))


def execute(
    command: Command, folder: Path, stdin: str = "", environment: Mapping[str, str] | None = None
) -> Outcome:
    """`environment` adds to our own."""
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            input=stdin.encode(),
            env={**os.environ, **SELF_CHECKS, **(environment or {})},
            capture_output=True,
            timeout=PATIENCE_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise Failure(f"it hangs: {spell(command)}") from None
    except OSError as error:
        raise Failure(f"cannot run {command[0]}: {error.strerror}") from None
    return Outcome(done.returncode, decode(done.stdout), decode(done.stderr))


def succeed(command: Command, folder: Path, stdin: str = "") -> str:
    """Returns the standard output of a command that must end with status 0."""
    outcome = execute(command, folder, stdin)
    if outcome.status != 0:
        said = excerpt(outcome.stderr + outcome.stdout)
        raise Failure(f"status {outcome.status} from {spell(command)}\n{said}")
    return outcome.stdout
