"""The sandbox of the command's tests, with tangor.exe under Wine as the command.

Its C compilers are GCC and tcc for Windows. The tests' shell scripts and Debian's other tools reach
it through relay.c. The shell around it stays Linux's, and runs NAME.exe for `./NAME`.
"""

import contextlib
import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from cli.sandbox import Sandbox
from harness.process import Outcome, succeed

HERE = Path(__file__).resolve().parent
MINGW = "x86_64-w64-mingw32-gcc"
RELAYED = (
    "cl65",
    "sim65",
    "nice",
    "env",
    "timeout",
    "sh",
    "setsid",
    "clang",
    "pkg-config",
    "echo",
    "cat",
)
# Debian's Wine looks for its server in TMPDIR. Windows takes the variable's name in any case.
WINE = 'exec env -u TMPDIR ${TMPDIR:+"TmpDir=$TMPDIR"} wine'
SHIMS = {
    "shell/built": 'program=$1; shift; [ -f "$program.exe" ] || exec "$program" "$@"\n'
    f'{WINE} "$program.exe" "$@"',
    "shell/cmd": f'{WINE} cmd "$@"',
    "relayed/cc": f'exec {MINGW} "$@"',
    "relayed/gcc": f'exec {MINGW} "$@"',
    "relayed/tcc": f'exec {MINGW} "$@"',
    "relayed/clang": 'exec /usr/bin/clang --target=x86_64-w64-mingw32 "$@"',
    # Some stand-ins for a compiler copy a program that does nothing.
    "relayed/cp": '[ "$1" != /bin/true ] || set -- "${0%/*}/true.exe" "$2"\nexec /bin/cp "$@"',
}


@dataclass(frozen=True)
class Wine:
    home: Path
    program: Path
    compilers: list[Path]

    @property
    def environment(self) -> dict[str, str]:
        return {
            "WINEPREFIX": str(self.home / "prefix"),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
            "LC_ALL": "C.UTF-8",
        }

    def manage(self, *command: str | Path) -> None:
        """What these leave running would keep a pipe open, so they get none."""
        nowhere = subprocess.DEVNULL
        environment = {**os.environ, **self.environment, "DISPLAY": ""}
        environment.pop("TMPDIR", None)
        subprocess.run(
            command, env=environment, stdin=nowhere, stdout=nowhere, stderr=nowhere, check=False
        )

    def install_tools(self) -> None:
        shims = {**SHIMS, "shell/tangor": f"{WINE} '{self.program}' \"$@\""}
        for name, body in shims.items():
            path = self.home / name
            path.parent.mkdir(exist_ok=True)
            path.write_text(f"#!/bin/sh\n{body}\n")
            path.chmod(0o755)
        succeed([MINGW, "-s", HERE / "relay.c", "-o", "relay.exe"], self.home)
        succeed([MINGW, "-s", "-xc", "-", "-o", "relayed/true.exe"], self.home, "int main(void) {}")
        for name in RELAYED:
            shutil.copy(self.home / "relay.exe", self.home / "relayed" / f"{name}.exe")

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        (self.home / "prefix").mkdir(parents=True, exist_ok=True)
        self.install_tools()
        self.manage("wineserver", "--persistent=600")
        try:
            self.manage("wine", "wineboot", "--init")
            yield
        finally:
            self.manage("wineserver", "--kill")
            self.manage("wineserver", "--wait")


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


class WineSandbox(Sandbox):
    exe = ".exe"

    def __init__(self, wine: Wine, root: Path) -> None:
        super().__init__(wine.home / "shell" / "tangor", root)
        self.wine = wine
        (root / "bin" / "built").symlink_to(wine.home / "shell" / "built")
        (root / "relay").mkdir()
        folders = [root / "bin", *wine.compilers, wine.home / "relayed"]
        self.environment |= wine.environment | {
            "WINEPATH": ";".join(map(windows_path, folders)),
            "RELAY_FOLDER": str(root / "relay"),
            "RELAY_SCRIPT": str(HERE / "relay.sh"),
            "RELAY_PATH": f"{root / 'bin'}:{wine.home / 'relayed'}:{os.environ['PATH']}",
        }

    def finish(self, process: subprocess.Popen[bytes], stdin: str = "") -> Outcome:
        """A script ends its lines as Windows does. What `fmt` prints is left as it is."""
        raw = super().finish(process, stdin)
        if re.search("'fmt', |tangor fmt ", str(process.args)):
            return raw
        stdout, stderr = (text.replace("\r\n", "\n") for text in (raw.stdout, raw.stderr))
        self.last = replace(raw, stdout=stdout, stderr=stderr)
        return self.last

    def run(self, *command: str, stdin: str = "") -> Outcome:
        for relay in (self.root / "bin").glob("*.exe"):
            changed = relay.with_suffix("").stat().st_mtime_ns
            if relay.stat().st_mtime_ns != changed:
                os.utime(relay, ns=(changed, changed))
        starter = ["built"] if "/" in command[0] else []
        return super().run(*starter, *command, stdin=stdin)

    def shell(self, line: str) -> Outcome:
        return super().shell(re.sub(r"(^|[&;|] )\./", r"\1built ./", line))

    def real_compiler(self, name: str) -> str:
        return str(self.wine.home / "relayed" / name)

    def install(self, name: str, body: str) -> None:
        super().install(name, body)
        shutil.copy(self.wine.home / "relay.exe", self.root / "bin" / f"{name}.exe")
