"""An editor's side of the protocol. In a text, `@` marks the position that is asked about."""

import json
import os
import re
import select
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from harness.cases import Failure
from harness.process import PATIENCE_SECONDS, SELF_CHECKS, decode

Json = Any

CAPABLE = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown"]},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
    },
    "window": {"showDocument": {"support": True}},
}
LINE_END = re.compile(r"\r\n|\r|\n")


class RefusedError(Exception):
    def __init__(self, error: Json) -> None:
        super().__init__(error["message"])
        self.code: int = error["code"]


def frame(message: Json) -> bytes:
    body = message if isinstance(message, bytes) else json.dumps(message).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def point_after(text: str) -> Json:
    lines = LINE_END.split(text)
    units = len(lines[-1].encode("utf-16-le", "surrogatepass")) // 2
    return {"line": len(lines) - 1, "character": units}


def offset_of(text: str, point: Json) -> int:
    start: int = [0, *(end.end() for end in LINE_END.finditer(text))][point["line"]]
    return start + len(
        text[start:].encode("utf-16-le")[: 2 * point["character"]].decode("utf-16-le")
    )


def edited(text: str, edits: list[Json]) -> str:
    spans = [
        (offset_of(text, edit["range"]["start"]), offset_of(text, edit["range"]["end"]), edit)
        for edit in edits
    ]
    for start, end, edit in sorted(spans, key=lambda span: -span[0]):
        text = text[:start] + edit["newText"] + text[end:]
    return text


def path_of(uri: str) -> Path:
    return Path(unquote(uri.removeprefix("file://")))


class Editor:
    """Its project is the folder `work`; the server's cache and scratch files are beside that."""

    def __init__(self, tangor: Path, scratch: Path) -> None:
        self.tangor, self.scratch = tangor, scratch
        self.folder = scratch / "work"
        for folder in (self.folder, scratch / "tmp"):
            folder.mkdir()
        self.environment = {
            **os.environ,
            **SELF_CHECKS,
            "XDG_CACHE_HOME": str(scratch / "cache"),
            "TMPDIR": str(scratch / "tmp"),
        }
        self.server: subprocess.Popen[bytes] | None = None
        self.input = b""
        self.count = 0
        self.heard: list[Json] = []  # all that is no answer
        self.texts: dict[str, str] = {}  # of the open files, by URI
        self.versions: dict[str, int] = {}

    def launch(self, *options: str) -> None:
        with (self.scratch / "stderr").open("wb") as errors:
            self.server = subprocess.Popen(
                [self.tangor, "lsp", *options],
                cwd=self.folder,
                env=self.environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
            )

    def start(self, *options: str, capabilities: Json = CAPABLE) -> Json:
        self.launch(*options)
        result = self.ask("initialize", rootUri=self.folder.as_uri(), capabilities=capabilities)
        self.tell("initialized")
        return result

    def stop(self) -> None:
        """The sanitizers' verdict on the whole session is in the status."""
        if self.server and self.server.returncode is None:
            assert self.ask("shutdown") is None
            self.tell("exit")
            assert self.status() == 0
        assert not list((self.scratch / "tmp").glob("tangor-*"))

    def status(self) -> int:
        assert self.server
        self.server.communicate(timeout=PATIENCE_SECONDS)
        assert self.errors() == "", self.errors()
        return self.server.returncode

    def errors(self) -> str:
        return decode((self.scratch / "stderr").read_bytes())

    def kill(self) -> None:
        if self.server and self.server.returncode is None:
            self.server.kill()
            self.server.communicate()

    # Messages

    def send(self, data: bytes) -> None:
        assert self.server
        assert self.server.stdin
        self.server.stdin.write(data)
        self.server.stdin.flush()

    def receive(self) -> Json:
        assert self.server
        assert self.server.stdout
        while True:
            head = re.match(rb"Content-Length: (\d+)\r\n\r\n", self.input)
            if head and len(self.input) >= (end := head.end() + int(head[1])):
                body, self.input = self.input[head.end() : end], self.input[end:]
                return json.loads(body.decode())
            if not select.select([self.server.stdout], [], [], PATIENCE_SECONDS)[0]:
                raise Failure("the server hangs")
            block = os.read(self.server.stdout.fileno(), 1 << 20)
            if not block:
                raise Failure(f"the server ended with {self.server.wait()}\n{self.errors()}")
            self.input += block

    def wait_for(self, test: Callable[[Json], bool]) -> Json:
        while not test(message := self.receive()):
            self.heard.append(message)
        return message

    def tell(self, method: str, **params: Json) -> None:
        self.send(frame({"jsonrpc": "2.0", "method": method, "params": params}))

    def ask(self, method: str, **params: Json) -> Json:
        self.count += 1
        self.send(frame({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params}))
        answer = self.wait_for(lambda one: one.get("id") == self.count and "method" not in one)
        if "error" in answer:
            raise RefusedError(answer["error"])
        return answer["result"]

    # Files

    def uri(self, name: str) -> str:
        return name if name.startswith("untitled:") else (self.folder / name).as_uri()

    def save(self, name: str, text: str) -> None:
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode())

    def put(self, name: str, text: str, language: str = "tangor") -> Json:
        """Opens the file or replaces its text, without saving it. Gives the marked place."""
        if not self.server:
            self.start()
        uri, whole = self.uri(name), text.replace("@", "", 1)
        if uri in self.texts:
            self.change(name, {"text": whole})
        else:
            self.versions[uri] = 1
            document = {"uri": uri, "languageId": language, "version": 1, "text": whole}
            self.tell("textDocument/didOpen", textDocument=document)
        self.texts[uri] = whole
        return {"textDocument": {"uri": uri}, "position": point_after(text.partition("@")[0])}

    def change(self, name: str, *changes: Json) -> None:
        uri = self.uri(name)
        self.versions[uri] += 1
        document = {"uri": uri, "version": self.versions[uri]}
        self.tell("textDocument/didChange", textDocument=document, contentChanges=changes)

    def close(self, name: str) -> None:
        del self.texts[self.uri(name)]
        self.tell("textDocument/didClose", textDocument={"uri": self.uri(name)})

    def at(self, method: str, text: str, name: str = "main.tg", **more: Json) -> Json:
        return self.ask(f"textDocument/{method}", **self.put(name, text), **more)

    def actions(self, name: str, line: int = 0, **context: Json) -> Json:
        point = {"line": line, "character": 0}
        return self.ask(
            "textDocument/codeAction",
            textDocument={"uri": self.uri(name)},
            range={"start": point, "end": point},
            context=context,
        )

    def published(self, name: str) -> list[Json]:
        return [
            message["params"]
            for message in self.heard
            if message.get("method") == "textDocument/publishDiagnostics"
            and message["params"]["uri"] == self.uri(name)
        ]

    def diagnostics(self, name: str) -> list[Json]:
        """The server publishes all that is due before it lists fixes."""
        self.actions(name)
        return list(self.published(name)[-1]["diagnostics"])

    def text_of(self, uri: str) -> str:
        return self.texts[uri] if uri in self.texts else path_of(uri).read_bytes().decode()

    def quote(self, uri: str, extent: Json) -> str:
        """The range's first line, with the range in brackets."""
        text = self.text_of(uri)
        start, end = offset_of(text, extent["start"]), offset_of(text, extent["end"])
        before, after = LINE_END.split(text[:start])[-1], LINE_END.split(text[end:])[0]
        return f"{before}«{text[start:end]}»{after}".strip()

    def places(self, locations: list[Json]) -> list[str]:
        return [
            f"{path_of(one['uri']).name}: {self.quote(one['uri'], one['range'])}"
            for one in locations
        ]

    def after(self, edit: Json) -> dict[str, str]:
        return {
            path_of(uri).name: edited(self.text_of(uri), edits)
            for uri, edits in edit["changes"].items()
        }


def same(got: object, wanted: object) -> None:
    if got != wanted:
        raise Failure(f"wanted {wanted!r}\n   got {got!r}")


def refusal(request: Callable[..., Json], *arguments: Json, **more: Json) -> RefusedError:
    try:
        result = request(*arguments, **more)
    except RefusedError as error:
        return error
    raise Failure(f"{arguments} {more} is not refused, and gives {result}")
