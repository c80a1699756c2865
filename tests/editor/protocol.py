"""The session, the framing of messages, and what a faulty editor may send."""

import os
import subprocess
from collections.abc import Iterator

from editor.client import Editor, Json, frame, refusal, same
from harness.process import execute

PARSE, INVALID, UNKNOWN, PARAMS, TOO_EARLY, CANCELLED = (
    -32700,
    -32600,
    -32601,
    -32602,
    -32002,
    -32800,
)
START = {"line": 0, "character": 0}
WHOLE = {"start": START, "end": {"line": 9, "character": 0}}


def test_a_session_has_a_start_and_an_end(editor: Editor) -> None:
    editor.launch()
    same(refusal(editor.ask, "textDocument/hover").code, TOO_EARLY)
    editor.put("early.tg", "nonsense")
    same(editor.ask("initialize")["serverInfo"]["name"], "tangor")
    same(refusal(editor.ask, "initialize").code, INVALID)
    same(refusal(editor.ask, "textDocument/unheardOf").code, UNKNOWN)
    same(refusal(editor.ask, "textDocument/didSave").code, UNKNOWN)
    editor.tell("$/unheardOf")
    same(editor.ask("shutdown"), None)
    same(refusal(editor.ask, "textDocument/hover").code, INVALID)
    same(editor.heard, [])
    editor.tell("exit")
    same(editor.status(), 0)


def test_leaving_without_a_shutdown_gives_status_1(editor: Editor) -> None:
    for last in (frame({"method": "exit"}), b"", b"Content-Length: 50\r\n\r\n{"):
        editor.start()
        editor.send(last)
        same(editor.status(), 1)


def test_it_goes_on_after_broken_messages(editor: Editor) -> None:
    editor.start()
    too_long = b" " * ((64 << 20) + 1)
    for data, code in [
        *(
            (frame(body), PARSE)
            for body in (b"", b"{", b"\0\xff", b"[" * 9999, b'"\\ud8', too_long)
        ),
        *((frame(body), INVALID) for body in (b"null", b"[]", b"7", b"{}", b'{"method": 1}')),
        (frame({"id": [], "method": "shutdown"}), INVALID),
        (frame(b"[%s0]" % (b"0," * 1_000_000)), PARSE),
        (frame(b'["%s"]' % (b'\\",' * 1_000_000)), INVALID),
        (b"Content-Type: text\r\n\r\n", PARSE),
        (b"Content-Length: -1\r\n\r\n", PARSE),
        (b"Content-Length: 99999999999999999999999\r\n\r\n", PARSE),
        (b"junk" * 9999 + frame({"id": "a", "method": "none"}), UNKNOWN),
        (b'content-length:24\r\nContent-Type: x\r\n\r\n{"id":1,"method":"none"}', UNKNOWN),
    ]:
        editor.send(data)
        same((data[:40], editor.receive()["error"]["code"]), (data[:40], code))
    for byte in frame({"id": "slow", "method": "none"}):
        editor.send(bytes([byte]))
    same(editor.receive()["id"], "slow")


def test_too_many_changes_close_the_file(editor: Editor) -> None:
    editor.start()
    document = {"uri": (editor.folder / "large.tg").as_uri()}
    editor.tell("textDocument/didOpen", textDocument={**document, "text": "//" + "-" * (8 << 20)})
    start = {"line": 0, "character": 0}
    changes = [{"range": {"start": start, "end": start}, "text": ""}] * 150
    editor.tell("textDocument/didChange", textDocument=document, contentChanges=changes)
    editor.tell("textDocument/didChange", textDocument=document, contentChanges=[])
    editor.ask("workspace/symbol", query="")
    said = [each["params"].get("message", "") for each in editor.heard]
    same([words for words in ("over 1 GB", "not open") if words not in "".join(said)], [])


def spoilt(value: Json) -> Iterator[Json]:
    """The value with each of its parts in turn missing, or of another type."""
    yield from (None, -1, 1e300, "", "a\0b", [None], {})
    if isinstance(value, dict):
        for key, part in value.items():
            yield {other: value[other] for other in value if other != key}
            yield from ({**value, key: wrong} for wrong in spoilt(part))
    elif isinstance(value, list):
        yield from ([wrong] for wrong in spoilt(value[0]))


def test_wrong_parameters_get_an_answer(editor: Editor) -> None:
    place = editor.put("main.tg", "@\n")
    document = place["textDocument"]
    requests = {
        **{f"textDocument/{name}": place for name in ("hover", "definition", "prepareRename")},
        "textDocument/rename": {**place, "newName": "x"},
        "textDocument/references": {**place, "context": {"includeDeclaration": True}},
        "textDocument/inlayHint": {"textDocument": document, "range": WHOLE},
        "textDocument/codeAction": {**place, "range": WHOLE, "context": {"only": ["source"]}},
        "textDocument/documentSymbol": {"textDocument": document},
        "textDocument/formatting": {"textDocument": document},
        "textDocument/completion": {"position": START},
        "textDocument/signatureHelp": {"position": START},
        "workspace/symbol": {"query": "x"},
        "workspace/executeCommand": {"command": "tangor.showC", "arguments": [{"position": START}]},
    }
    for method, params in requests.items():
        for wrong in spoilt(params):
            editor.send(frame({"id": "wrong", "method": method, "params": wrong}))
            editor.wait_for(lambda message: message.get("id") == "wrong")
    folder = {"uri": editor.folder.as_uri()}
    notifications = {
        "textDocument/didOpen": {"textDocument": {**document, "text": "a", "languageId": "brane"}},
        "textDocument/didChange": {**place, "contentChanges": [{"range": WHOLE, "text": "a"}]},
        "textDocument/didClose": place,
        "workspace/didChangeWorkspaceFolders": {"event": {"added": [folder], "removed": [folder]}},
        "$/cancelRequest": {"id": 1},
    }
    for method, params in notifications.items():
        editor.send(b"".join(frame({"method": method, "params": one}) for one in spoilt(params)))
    same(refusal(editor.ask, "textDocument/hover", position=START).code, PARAMS)
    os.mkfifo(editor.folder / "pipe.tg")
    for name in ("pipe.tg", "missing.tg", "."):
        unread = {"uri": editor.uri(name)}
        same(editor.ask("textDocument/hover", textDocument=unread, position=START), None)


def test_a_burst_of_edits_is_checked_once(editor: Editor) -> None:
    """The whole burst fits in one write to a pipe, so the server finds all of it waiting."""
    editor.put("untitled:a", "")
    editor.diagnostics("untitled:a")
    document = {"uri": "untitled:a"}
    burst = [
        {
            "method": "textDocument/didChange",
            "params": {
                "textDocument": {**document, "version": version},
                "contentChanges": [{"text": f"x{version}"}],
            },
        }
        for version in range(2, 20)
    ]
    stale = {"id": "stale", "method": "textDocument/hover", "params": {"textDocument": document}}
    cancel = {"method": "$/cancelRequest", "params": {"id": "stale"}}
    editor.send(b"".join(map(frame, [stale, *burst, cancel])))
    same(editor.receive()["error"]["code"], CANCELLED)
    published = editor.receive()["params"]
    same(published["version"], 19)
    assert "'x19'" in published["diagnostics"][0]["message"]


def test_memory_does_not_grow_with_edits(editor: Editor) -> None:
    """One translation takes over a megabyte. The benchmark makes 10,000 edits."""
    editor.environment["ASAN_OPTIONS"] += ":quarantine_size_mb=0"

    def kilobytes_after(edits: int) -> int:
        for number in range(edits):
            assert editor.at("hover", f"var @n{number} = [1]\nprintln(wrong)")
            assert editor.diagnostics("main.tg")
        assert editor.server
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(editor.server.pid)]))

    before = kilobytes_after(8)
    growth = kilobytes_after(20) - before
    assert growth < 4096, growth


def test_an_editor_never_runs_a_script_that_is_named_lsp(editor: Editor) -> None:
    editor.save("lsp", 'println("the script")')
    editor.start()
    outcome = execute(
        ["sh", "-c", '"$0" --quick lsp </dev/null', editor.tangor],
        editor.folder,
        environment=editor.environment,
    )
    assert "the script" in outcome.stdout
