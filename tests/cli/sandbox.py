"""A working folder with its own home, cache and temporary folder."""

import contextlib
import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from harness.process import PATIENCE_SECONDS, SELF_CHECKS, Outcome, decode
from harness.programs import STRICT

HELLO = Outcome(0, "hello\n", "")
SILENCE = Outcome(0, "", "")
BROKEN = "println(missing)\n"
STRICT_GCC = " ".join(["gcc", "-std=c99", *STRICT])


class Sandbox:
    """Starts with one script, hello.tg."""

    exe = ""  # how the name of a program ends

    def __init__(self, command: Path, root: Path) -> None:
        self.root = root
        self.work = root / "work"
        self.cache = root / "cache" / "tangor"
        self.last: Outcome | None = None
        for name in ("work", "home", "tmp", "bin"):
            (root / name).mkdir()
        (root / "bin" / "tangor").symlink_to(command)
        self.environment = {
            "PATH": f"{root / 'bin'}:{os.environ['PATH']}",
            "HOME": str(root / "home"),
            "TMPDIR": str(root / "tmp"),
            "XDG_CACHE_HOME": str(root / "cache"),
            "LC_ALL": "C",
            **SELF_CHECKS,
        }
        self.write("hello.tg", 'println("hello")\n')

    def write(self, name: str, text: str | bytes) -> Path:
        path = self.work / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return path

    def read(self, name: str) -> str:
        return (self.work / name).read_text("utf-8")

    def files(self) -> list[str]:
        return sorted(path.name for path in self.work.iterdir())

    def strays(self) -> list[Path]:
        return [*(self.root / "tmp").iterdir(), *self.root.rglob(".tangor-*")]

    @contextlib.contextmanager
    def start(
        self, *command: str, stderr: int = subprocess.PIPE
    ) -> Iterator[subprocess.Popen[bytes]]:
        pipe = subprocess.PIPE
        with subprocess.Popen(
            command, cwd=self.work, env=self.environment, stdin=pipe, stdout=pipe, stderr=stderr
        ) as process:
            try:
                yield process
            finally:
                process.kill()

    def finish(self, process: subprocess.Popen[bytes], stdin: str = "") -> Outcome:
        stdout, stderr = process.communicate(stdin.encode(), PATIENCE_SECONDS)
        self.last = Outcome(process.returncode, decode(stdout), decode(stderr or b""))
        return self.last

    def run(self, *command: str, stdin: str = "") -> Outcome:
        with self.start(*command) as process:
            return self.finish(process, stdin)

    def tangor(self, *arguments: str, stdin: str = "") -> Outcome:
        return self.run("tangor", *arguments, stdin=stdin)

    def shell(self, line: str) -> Outcome:
        return self.run("sh", "-c", line)

    def install(self, name: str, body: str) -> None:
        """Puts a shell script on the PATH. A child writes it, because a file that one of our
        threads holds open while another forks cannot be run."""
        path = self.root / "bin" / name
        writer = 'cat >"$0" && chmod +x "$0"'
        assert self.run("sh", "-c", writer, str(path), stdin=f"#!/bin/sh\n{body}\n") == SILENCE

    def real_compiler(self, name: str) -> str | None:
        """For a script that takes its name."""
        return shutil.which(name)

    def install_spy(self, name: str = "spy", then: str = 'exec cc "$@"') -> None:
        """A C compiler that records how it was called."""
        self.install(name, f"printf '%s\\n' \"$@\" '' >>'{self.root}/calls'\n{then}")

    def calls(self) -> list[list[str]]:
        log = self.root / "calls"
        text = log.read_text("utf-8") if log.exists() else ""
        return [call.split("\n") for call in text.split("\n\n")[:-1]]


def is_trouble(outcome: Outcome, *words: str) -> bool:
    """Whether the command gave up with status 2, and a message that holds all of `words`."""
    said = all(word in outcome.stderr for word in ("tangor: error: ", *words))
    return outcome.status == 2 and said and not outcome.stdout
