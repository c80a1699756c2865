"""What only Windows could get wrong: its code pages, its text mode and its console."""

import os
import pty
import re
import select
import subprocess
import tty
from pathlib import Path

from embed.common import emit_library, require_equal
from harness.cases import Build, Failure
from harness.process import PATIENCE_SECONDS, decode, execute, succeed
from harness.programs import STRICT
from toolchains.targets import Windows

NAME = "é日😀"
PROGRAM = """\
println("${args()} ${env("FRUIT")} ${read_file(args()[0])} ${write_file(args()[0] + "2", "")}")
print("ready?")
println([read_line().value])
"""
HOST = """\
#include <windows.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include "reader.h"
int main(void)
{
    char next[8];
    reader_state state;
    reader_init(&state, NULL);
    return !(fgets(next, 8, stdin) && strcmp(next, "c\\n") == 0 && _setmode(0, O_TEXT) == O_TEXT);
}
"""


def wait_for(terminal: int, text: str) -> None:
    shown = b""
    while text not in re.sub(r"\x1b\[[\d;?]*[A-Za-z]", "", decode(shown)):
        if not select.select([terminal], [], [], PATIENCE_SECONDS)[0]:
            raise Failure(f"the console lacks {text!r}: {decode(shown)!r}")
        shown += os.read(terminal, 4096)


def check_console(windows: Windows, scratch: Path) -> None:
    ours, theirs = pty.openpty()
    tty.setraw(theirs)  # Wine does so only when it starts to read, which may be after the typing.
    command = ["setsid", "--ctty", *windows.wine("wine", "a.exe", "ж")]
    with subprocess.Popen(command, cwd=scratch, stdin=theirs, stdout=theirs) as process:
        try:
            wait_for(ours, "ready?")
            os.write(ours, "éж\r".encode())
            wait_for(ours, '["éж"]')
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


def check_program(build: Build, windows: Windows, scratch: Path) -> None:
    (scratch / "program.tg").write_text(PROGRAM)
    (scratch / NAME).write_text("held")
    succeed([build.tangor, "emit", "program.tg", "-o", "program.c"], scratch)
    succeed([*windows.compiler.split(), "-std=c99", *STRICT, "program.c"], scratch)
    command = windows.wine(f"FRUIT={NAME}", "wine", "a.exe", NAME, 'a "b')
    wanted = f'["{NAME}", "a \\"b"] {NAME} held true\r\nready?["a\\x1Ab"]\r\n'
    require_equal(succeed(command, scratch, "a\x1ab\r\n"), wanted)
    require_equal((scratch / f"{NAME}2").exists(), True)
    check_console(windows, scratch)


def check_library(build: Build, windows: Windows, scratch: Path) -> None:
    """The host reads on in text mode."""
    (scratch / "reader.tg").write_text("print([read_line().value])\n")
    (scratch / "host.c").write_text(HOST)
    source = emit_library(build, scratch / "reader.tg", scratch / "reader")
    succeed([*windows.compiler.split(), *STRICT, source, "host.c", "-o", "host.exe"], scratch)
    outcome = execute(windows.wine("wine", "host.exe"), scratch, "a\x1ab\r\nc\r\n")
    require_equal((outcome.status, outcome.stdout), (0, '["a\\x1Ab"]'))


def check(build: Build, windows: Windows, scratch: Path) -> None:
    check_program(build, windows, scratch)
    check_library(build, windows, scratch)
