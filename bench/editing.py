"""The language server: how soon it answers an edit, and its memory over many."""

import json
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measure import prepare, print_head, print_row
from translating import functions

Json = Any
EDITS = 10_000


class Session:
    """A server with one open file."""

    def __init__(self, tangor: Path, path: Path) -> None:
        pipe = subprocess.PIPE
        self.server = subprocess.Popen([tangor, "lsp"], stdin=pipe, stdout=pipe)
        self.document = {"uri": path.as_uri()}
        self.ask("initialize")
        opened = {**self.document, "text": path.read_text()}
        self.send(method="textDocument/didOpen", params={"textDocument": opened})
        self.receive()

    def send(self, **message: Json) -> None:
        assert self.server.stdin
        body = json.dumps(message).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> Json:
        assert self.server.stdout
        length = int(self.server.stdout.readline().split()[1])
        return json.loads(self.server.stdout.read(len(b"\r\n") + length))

    def ask(self, method: str, **params: Json) -> Json:
        self.send(id=1, method=method, params={"textDocument": self.document, **params})
        return self.receive()["result"]

    def replace_line(self, line: int, text: str) -> Json:
        """Gives the diagnostics that follow."""
        extent = {"start": {"line": line, "character": 0}, "end": {"line": line, "character": 999}}
        changes = [{"range": extent, "text": text}]
        params = {"textDocument": self.document, "contentChanges": changes}
        self.send(method="textDocument/didChange", params=params)
        return self.receive()["params"]["diagnostics"]

    def megabytes(self) -> float:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.server.pid)])) / 1024

    def end(self) -> None:
        self.ask("shutdown")
        self.server.communicate()


def report_speed(tangor: Path, folder: Path, rounds: int) -> None:
    script = folder / "edited.tg"
    script.write_text(functions(200))
    prepare([tangor, "emit", script, "-o", "edited.c"], folder)
    session = Session(tangor, script)

    def edit(line: str, has_error: bool) -> None:
        if bool(session.replace_line(901, line)) != has_error:
            raise SystemExit(f"the wrong diagnostics for {line}")

    def complete() -> None:
        if not session.ask("textDocument/completion", position={"line": 901, "character": 18}):
            raise SystemExit("no completion")

    works: dict[str, Callable[[], None]] = {
        "`gcc -fsyntax-only` on its C": lambda: prepare(
            ["gcc", "-fsyntax-only", "edited.c"], folder
        ),
        "Diagnostics after a sound edit": lambda: edit("    var total = a * 9 + b", False),
        "Diagnostics after an unfinished one": lambda: edit("    var total = a.", True),
        "Completion there": complete,
    }
    samples: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(10 * rounds):
        for name, work in works.items():
            start = time.perf_counter()
            work()
            samples[name].append(time.perf_counter() - start)
    session.end()
    unit = statistics.median(next(iter(samples.values())))
    print_head("2,000 lines in an editor", "Milliseconds", "Ratio")
    for name, taken in samples.items():
        seconds = statistics.median(taken)
        print_row(name, f"{1000 * seconds:.1f}", f"{seconds / unit:.2f}")


def report_memory(tangor: Path, folder: Path) -> None:
    script = folder / "long.tg"
    script.write_text(functions(10))
    session = Session(tangor, script)
    print_head("Edits", "The server's memory (MB)")
    for count in range(1, EDITS + 1):
        session.replace_line(1, f"    var total = a * {count} + b" + "." * (count % 2))
        session.ask("textDocument/hover", position={"line": 1, "character": 9})
        if count in (100, 1000, EDITS):
            print_row(f"{count:,}", f"{session.megabytes():.1f}")
    session.end()
