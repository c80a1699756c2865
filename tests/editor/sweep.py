"""Every kind of request, at random places in the test programs, whole and half typed."""

import contextlib
import random
import re
from pathlib import Path

from editor.client import Editor, Json, RefusedError, point_after
from harness.cases import ROOT, Failure

EXTENSIONS = {".tg", ".bs", ".s64", ".scr"}
AT_POINTS = ["hover", "definition", "documentHighlight", "signatureHelp", "completion"]


def programs() -> list[Path]:
    found = [*ROOT.glob("tests/programs/**/*"), *ROOT.glob("examples/**/*")]
    return sorted(path for path in found if path.suffix in EXTENSIONS and path.is_file())


def ask_everything(editor: Editor, place: Json) -> None:
    whole = {"start": point_after(""), "end": {"line": 1 << 30, "character": 0}}
    editor.ask("textDocument/inlayHint", **place, range=whole)
    for method in [*AT_POINTS, "documentSymbol", "formatting"]:
        editor.ask(f"textDocument/{method}", **place)
    with contextlib.suppress(RefusedError):
        editor.ask("textDocument/rename", **place, newName="swept")
    editor.ask("textDocument/codeAction", **place, range=whole)


def sweep(editor: Editor, path: Path, chance: random.Random) -> None:
    text = path.read_bytes().decode("utf-8", "replace").replace("@", "?")
    ends = [found.end() for found in re.finditer(r"//.*|\w+|[.(,]", text) if found[0][:2] != "//"]
    at = chance.choice(ends or [0])
    rest = text[at:]
    rest = chance.choice([rest, rest, "", "." + rest, "\n" + rest.partition("\n")[2]])
    try:
        ask_everything(editor, editor.put(str(path), f"{text[:at]}@{rest}"))
    except Failure as failure:
        raise Failure(f"{path}, at {at}, before {rest[:20]!r}: {failure}") from None
    editor.close(str(path))
    editor.heard.clear()


def test_a_sample(editor: Editor) -> None:
    chance = random.Random(1)
    small = [path for path in programs() if path.stat().st_size < 2000]
    for path in chance.sample(small, 6):
        sweep(editor, path, chance)
