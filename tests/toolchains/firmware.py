"""The firmware example, an interrupt on the AVR, and the room that a CRC-32 takes beside C's."""

import re
import shutil
import zlib
from pathlib import Path

from embed.common import emit_library, require_equal
from harness.cases import Build, Failure
from harness.process import Outcome, execute, succeed
from harness.programs import PROGRAMS
from harness.script import judge, read_script
from toolchains import families
from toolchains.attempts import folder_in, translation_of
from toolchains.targets import BOARDS, GLUE, BareMetal, Toolchain

MOST_FLASH = 1.1

CRC_SCRIPT = """const TABLE: uint32[] = [{table}]

export "crc32_update" fun update(start: uint32, data: uint8[]) -> uint32 {{
    var crc = ~start
    for byte in data {{ crc = TABLE[(crc ^ byte) & 0xFF] ^ (crc >> 8) }}
    return ~crc
}}
"""

CRC_TWIN = """#include <stddef.h>
#include <stdint.h>
#ifndef __AVR__
#define __flash
#endif

static const __flash uint32_t table[256] = {{{table}}};

uint32_t crc32_update(uint32_t start, const uint8_t *data, size_t len)
{{
    uint32_t crc = ~start;
    for (size_t i = 0; i < len; i++)
        crc = table[(crc ^ data[i]) & 0xFF] ^ (crc >> 8);
    return ~crc;
}}
"""

TABLES = """class Note { pitch: int16; beats: uint8 }
const TUNE = [new Note { pitch: 440, beats: 2 }, new Note { pitch: 494, beats: 1 }]
const STEPS = [1, 2, 4, 8]

fun total(xs: int[], n: int) -> int { var sum = 0; for i in 0..n { sum += xs[i] }; return sum }
fun length(note: Note) = note.pitch * note.beats

export "play" fun play(n: int) = length(TUNE[n]) / total(STEPS, n) + STEPS.fold(0, (+))
export "days" fun days(month: uint32) -> int { const days = [31, 28, 31]; return days[month] }
// C's own `double` takes a literal, though it is narrower than a script's.
extern fun settle(ms: double, pin: c_int)
export "rest" fun rest() { settle(2.5, 1) }
"""


def room_of(compiler: list[str], source: Path) -> tuple[int, int]:
    """The bytes of flash and of RAM, by the sections of the object file."""
    succeed([*compiler, "-Os", "-c", source.name, "-o", "room.o"], source.parent)
    listing = succeed(["size", "-A", "room.o"], source.parent)
    # The AVR's start-up code copies ordinary constants to RAM.
    in_ram = "s?data|s?bss" + ("|rodata" if compiler[0] == "avr-gcc" else "")
    flash, ram = (
        sum(map(int, re.findall(rf"^\.(?:{names})\S*\s+(\d+)", listing, re.MULTILINE)))
        for names in ("text|s?rodata|progmem|s?data", in_ram)
    )
    return flash, ram


def compare_crc(build: Build, compiler: list[str], int_bits: int, folder: Path) -> str:
    remainders = (zlib.crc32(bytes([byte]), 0xFFFFFFFF) ^ 0xFFFFFFFF for byte in range(256))
    table = ", ".join(f"0x{remainder:08X}" for remainder in remainders)
    (folder / "crc.tg").write_text(CRC_SCRIPT.format(table=table))
    (folder / "twin.c").write_text(CRC_TWIN.format(table=table))
    options = ["--freestanding", f"--int-bits={int_bits}"]
    flash, ram = room_of(compiler, emit_library(build, folder / "crc.tg", folder / "crc", *options))
    twin_flash, twin_ram = room_of(compiler, folder / "twin.c")
    figures = (
        f"a CRC-32 takes {flash} bytes of flash and {ram} of RAM; C, {twin_flash} and {twin_ram}"
    )
    if ram > twin_ram or not len(table.split()) * 4 < flash <= MOST_FLASH * twin_flash:
        raise Failure(figures)
    return figures


def require_tables_in_flash(build: Build, avr: Toolchain, folder: Path) -> None:
    """Neither a check nor a call may bring a table or a message into RAM."""
    (folder / "tables.tg").write_text(TABLES)
    options = ["--freestanding", "--target", "avr"]
    source = emit_library(build, folder / "tables.tg", folder / "tables", *options)
    require_equal(room_of(avr.compiler.split(), source)[1], 0)
    script = read_script(PROGRAMS / "firmware" / "constants_in_rom.tg")
    families.runs(build, avr, script, "avr", folder / "constants")


def run_example(build: Build, board: BareMetal, folder: Path) -> None:
    shutil.copytree(BOARDS, folder / "example")
    make = ["make", "-s", f"TANGOR={build.tangor}", f"run-{board.name}"]
    lines = "".join(
        f"{line} {zlib.crc32(line.encode()):08x}\n" for line in ("ready", "steady", "go")
    )
    require_equal(execute(["env", "MAKEFLAGS=", *make], folder / "example"), Outcome(0, lines, ""))


def check(build: Build, toolchain: Toolchain, folder: Path) -> str:
    """Gives the figures for the CRC-32."""
    if isinstance(toolchain, BareMetal):
        run_example(build, toolchain, folder)
        return compare_crc(build, toolchain.compiler.split(), 32, folder)
    script = read_script(GLUE / "avr_interrupt.tg")
    source = translation_of(build, script, folder)(16, False)
    judge(script, toolchain.build_and_run(script, source, folder_in(folder)))
    require_tables_in_flash(build, toolchain, folder)
    return compare_crc(build, ["avr-gcc", "-mmcu=atmega328p"], 16, folder)
