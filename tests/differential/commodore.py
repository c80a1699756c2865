"""Holds what a sharkC64 program does as a .prg against what its plain C does on this machine."""

import re
from pathlib import Path

from differential.shark import program
from harness.cases import ROOT, Failure
from harness.process import execute, succeed

HOST = Path(__file__).with_name("as_machine.c")


def build_machine(folder: Path) -> None:
    succeed(["tcc", ROOT / "bench" / "c64" / "machine.c", "-o", "machine"], folder)


def digest_in(output: str) -> str:
    found = re.search(r"digest (\d+)", output)
    if not found:
        raise Failure(f"no digest in {output!r}")
    return found[1]


def digest_here(tangor: Path, folder: Path, *options: str) -> str:
    """An index out of range ends the program, with a status of its own."""
    succeed([tangor, "emit", *options, "game.s64", "-o", "program.c"], folder)
    succeed(["tcc", "-include", HOST.with_suffix(".h"), "-c", "program.c"], folder)
    succeed(["tcc", HOST, "program.o", "-o", "host"], folder)
    return digest_in(execute([folder / "host"], folder).stdout)


def try_seed(tangor: Path, folder: Path, seed: int) -> None:
    """The folder has the machine in it, and keeps the program as game.s64."""
    (folder / "game.s64").write_text(program(seed, "game"), "utf-8")
    wanted = digest_here(tangor, folder)
    if digest_here(tangor, folder, "--cc", "cl65") != wanted:
        raise Failure(f"seed {seed}: the C that is shaped for cc65 does something else under tcc")
    succeed([tangor, "build", "--cc", "cl65 -t c64", "game.s64"], folder)
    if digest_in(execute([folder / "machine", "game.prg", "1"], folder).stdout) != wanted:
        raise Failure(f"seed {seed}: the .prg does something else")
