"""A signal ends all that the C compiler started.

Each of those processes holds standard error open, so `finish` returns only once all have ended.
"""

import os
import pty
import signal
import subprocess

from cli.sandbox import Sandbox
from harness.process import PATIENCE_SECONDS, Outcome

STAGE = "sh -c 'echo ready; exec sleep 1000'"


def interrupt(box: Sandbox, command: str, number: int, compiler: str = "driver") -> Outcome:
    with box.start("tangor", command, "--cc", compiler, "hello.tg") as process:
        assert process.stderr
        assert process.stderr.readline() == b"ready\n"
        process.send_signal(number)
        return box.finish(process)


def test_the_compilers_children_end_too(box: Sandbox) -> None:
    box.install("driver", f"{STAGE}; exit 1")
    for command in ("run", "build"):
        for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
            assert interrupt(box, command, number).status == -number


def test_a_launcher_with_a_group_of_its_own_ends_too(box: Sandbox) -> None:
    box.install("driver", f"{STAGE}; exit 1")
    for command in ("timeout 1000 driver", "setsid driver"):
        assert interrupt(box, "run", signal.SIGINT, command).status == -signal.SIGINT


def test_a_compiler_that_ignores_the_signal_is_killed(box: Sandbox) -> None:
    box.install("driver", f"trap '' TERM; {STAGE}; exit 1")
    assert interrupt(box, "build", signal.SIGTERM).status == -signal.SIGTERM


def test_the_compiler_does_not_outlive_a_killed_command(box: Sandbox) -> None:
    box.install("driver", f"{STAGE}; exit 1")
    box.environment["TMPDIR"] = str(box.work)
    assert interrupt(box, "build", signal.SIGKILL).status == -signal.SIGKILL


def test_a_launcher_may_ask_at_the_terminal(box: Sandbox) -> None:
    box.install("asking", 'read -r word </dev/tty && test "$word" = please && exec cc "$@"')
    box.write("echo.tg", "println(read_line().value)\n")
    keyboard, terminal = pty.openpty()
    try:
        os.write(keyboard, b"please\nthanks\n")
        ran = subprocess.run(
            ["setsid", "--ctty", "--wait", "tangor", "--cc=asking", "echo.tg"],
            cwd=box.work,
            env=box.environment,
            stdin=terminal,
            capture_output=True,
            timeout=PATIENCE_SECONDS,
            check=False,
        )
    finally:
        os.close(keyboard)
        os.close(terminal)
    assert (ran.stdout, ran.stderr) == (b"thanks\n", b"")
