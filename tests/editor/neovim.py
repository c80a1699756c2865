"""The server under a real editor, with the lines that editors/neovim gives its users."""

import os
import shutil
from pathlib import Path

from editor.client import Editor
from harness.cases import ROOT, Skip
from harness.process import execute


def test_neovim(editor: Editor) -> None:
    if not shutil.which("nvim"):
        raise Skip("nvim is not installed")
    (editor.folder / ".git").mkdir()
    editor.save("shapes.tg", "// A square.\r\nclass Box { width: int }\r\n")
    editor.save("main.tg", "")
    homes = {f"XDG_{kind}_HOME": str(editor.scratch) for kind in ("CONFIG", "DATA", "STATE")}
    path = f"{editor.tangor.parent}{os.pathsep}{os.environ['PATH']}"
    outcome = execute(
        [
            *("nvim", "--headless", "-n", "-i", "NONE"),
            *("-u", ROOT / "editors/neovim/tangor.lua"),
            *("-l", Path(__file__).with_suffix(".lua")),
        ],
        editor.folder,
        environment={**editor.environment, **homes, "PATH": path},
    )
    assert (outcome.status, outcome.stdout) == (0, "passed\n"), outcome
