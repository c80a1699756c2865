"""Terminals for the command and its programs to run in."""

import contextlib
import os
import shutil
import time
from collections.abc import Iterator

from cli.sandbox import Sandbox
from harness.process import PATIENCE_SECONDS


class Terminal:
    """A shell in tmux."""

    def __init__(self, box: Sandbox) -> None:
        self.box = box
        self.command = ["tmux", "-u", "-S", str(box.root / "tmux")]

    def ask(self, *words: str) -> str:
        outcome = self.box.run(*self.command, *words)
        assert outcome.status == 0
        return outcome.stdout

    def press(self, *keys: str) -> None:
        self.ask("send-keys", *keys)

    def wait_for(self, text: str, *options: str) -> str:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while text not in (shown := self.ask("capture-pane", "-p", *options)):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        return shown

    def start(self, program: str) -> None:
        """The shell then says how it ended, and whether the terminal's modes are as they were."""
        report = 's=$?; [ "$(stty -g)" = "$modes" ] && echo "restored, status $s."'
        self.box.write("watch", f"trap : INT; modes=$(stty -g); {program}; {report}\n")
        self.press("clear; sh watch", "Enter")

    def is_in_full_screen(self) -> bool:
        state = self.ask("display-message", "-p", "#{alternate_on} #{cursor_flag}")
        assert state in ("1 0\n", "0 1\n")
        return state == "1 0\n"


@contextlib.contextmanager
def open_terminal(box: Sandbox, rows: int) -> Iterator[Terminal]:
    """The server stays in the foreground, so that it ends with the test."""
    assert shutil.which("tmux"), "these tests need tmux"
    terminal = Terminal(box)
    box.environment["LC_ALL"] = "C.UTF-8"
    with box.start(*terminal.command, "-D", "-f", str(box.write("tmux.conf", ""))) as server:
        while not (box.root / "tmux").exists():
            assert server.poll() is None
            time.sleep(0.01)
        terminal.ask("new-session", "-d", "-x", "80", "-y", str(rows), "sh")
        yield terminal


def shown_on_a_terminal(box: Sandbox, *arguments: str) -> bytes:
    """What the command writes to standard error. It may arrive in parts, so a NUL marks its end."""
    screen, terminal = os.openpty()
    with open(screen, "rb", buffering=0) as reader, open(terminal, "wb"):
        with box.start("tangor", *arguments, stderr=terminal) as process:
            box.finish(process)
        os.write(terminal, b"\0")
        return b"".join(iter(lambda: reader.read(1), b"\0"))
