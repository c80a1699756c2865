"""The toolchains: how each builds a C file, and runs the result."""

import re
import shlex
import shutil
import subprocess
import tempfile
import zlib
from dataclasses import dataclass, replace
from pathlib import Path

from harness.cases import Failure
from harness.process import Command, Outcome, decode, excerpt, execute, succeed
from harness.programs import EXAMPLES, SANITIZERS
from harness.script import Script

GLUE = Path(__file__).parent
BOARDS = EXAMPLES / "firmware"

LACKS_TYPE = re.compile(r"error.*this program needs", re.IGNORECASE)
HEADER_NEEDS_LIBRARY = re.compile(r"/programs/\S+\.h:\d+:\d+: fatal error: stdlib\.h: No such")
TOO_LARGE = re.compile(r"region .* overflowed|not within region|overflows memory area|for cc65")

# Emitted beside a library's C, for HOST_PROGRAM.
HEADER = "library.h"
HOST_PROGRAM = GLUE / "host.c"

# The toolchains that are not named here are of the family `unix`.
OWN_FAMILIES = ["windows", "wasm", "avr", "z80", "6502"]


class LeftOut(Exception):
    """A small target cannot hold the program. The argument is NO_TYPE or NO_ROOM."""


REASONS = NO_TYPE, NO_HOST, NO_TIME = ("type", "hosted", "sample")
NO_ROOM = "size"


@dataclass
class Toolchain:
    name: str
    compiler: str
    runner: str = ""
    program: str = "program"
    libraries: str = "-lm"
    is_small: bool = False
    is_bare: bool = False  # it has no C library, so a program runs as a freestanding library
    int_bits: tuple[int, ...] = (64,)  # the widths to try, in turn
    object_file: str = "library.o"
    glue_source: str = ""  # is compiled once, and linked with every program
    has_own_headers: bool = False  # unlike glibc's; WASI has those of musl
    # These make a run faster, at some cost in likeness to a user's build.
    quick_flags: str = ""
    quick_lines: int = 30_000  # how much C, counting each program's own, makes one bundle
    long_run_flags: str = ""  # for the programs that need a host, some of which run long
    is_hurried: bool = False

    @property
    def bundle_lines(self) -> int:
        """0 if each program is built alone."""
        return self.quick_lines if self.is_hurried else 0

    @property
    def family(self) -> str:
        """Its value for `--target`."""
        return self.name if self.name in OWN_FAMILIES else "unix"

    def widths_for(self, script: Script) -> list[int]:
        """64 stands for no option, which leaves a script the width that it names."""
        return [bits for bits in self.int_bits if bits == 64 or bits in script.narrow_widths]

    def missing(self) -> str | None:
        """Names a command that is not installed."""
        commands = [line.split()[0] for line in (self.compiler, self.runner) if line]
        return next((command for command in commands if not shutil.which(command)), None)

    def start(self, home: Path) -> None:
        """Prepares, in `home`, what all programs share."""
        self.home = home
        if self.glue_source:
            succeed([*self.compiler.split(), "-c", GLUE / self.glue_source], home)

    def stop(self) -> None:
        """Ends what `start` began."""

    def glue(self) -> Command:
        suffix = Path(self.object_file).suffix
        return [(self.home / self.glue_source).with_suffix(suffix)] if self.glue_source else []

    def hurried(self) -> "Toolchain":
        return replace(self, compiler=f"{self.compiler} {self.quick_flags}", is_hurried=True)

    def flags(self, script: Script) -> Command:
        runs_long = self.is_hurried and script.needs_host
        return [f"-I{script.path.parent}", *(self.long_run_flags.split() if runs_long else [])]

    def check_declarations(self, script: Script, source: Path, folder: Path) -> None:
        """In a bundle, another program could bring the header that this one forgot."""
        self.compile(script, folder, "-fsyntax-only", "-Werror=implicit", source)

    def build(self, script: Script, source: Path, folder: Path, *more: str | Path) -> None:
        """`more` are further sources and options."""
        shutil.copy(source, folder / "program.c")
        inputs = ["program.c", *more]
        if source.with_name(HEADER).exists():
            self.compile(script, folder, "-c", "-o", self.object_file, "program.c")
            shutil.copy(source.with_name(HEADER), folder)
            shutil.copy(HOST_PROGRAM, folder / "program.c")
            inputs.append(self.object_file)
        libraries = self.libraries.split()
        self.compile(script, folder, "-o", self.program, *inputs, *self.glue(), *libraries)

    def compile(self, script: Script, folder: Path, *arguments: str | Path) -> None:
        outcome = execute([*self.compiler.split(), *self.flags(script), *arguments], folder)
        if outcome.status == 0:
            return
        said = outcome.stderr + outcome.stdout
        if self.is_small and LACKS_TYPE.search(said):
            raise LeftOut(NO_TYPE)
        if self.is_bare and HEADER_NEEDS_LIBRARY.search(said):
            raise LeftOut(NO_HOST)
        if self.is_small and TOO_LARGE.search(said):
            raise LeftOut(NO_ROOM)
        raise Failure(f"it does not compile:\n{excerpt(said)}")

    def command(self, script: Script) -> Command:
        return [*shlex.split(self.runner), f"./{self.program}", *script.arguments]

    def run(self, script: Script, folder: Path) -> Outcome:
        return execute(self.command(script), folder, script.stdin)

    def build_and_run(self, script: Script, source: Path, folder: Path) -> Outcome:
        self.build(script, source, folder)
        return self.run(script, folder)


class Windows(Toolchain):
    """Wine gets a prefix of its own, whose server stays up between the programs."""

    def wine(self, *command: str | Path) -> Command:
        quiet = ["WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe="]
        return ["env", "DISPLAY=", "LC_ALL=C.UTF-8", *quiet, f"WINEPREFIX={self.home}", *command]

    def manage(self, *command: str) -> None:
        """What these leave running would keep a pipe open, so they get none."""
        nowhere = subprocess.DEVNULL
        subprocess.run(
            self.wine(*command), stdin=nowhere, stdout=nowhere, stderr=nowhere, check=False
        )

    def start(self, home: Path) -> None:
        super().start(home)
        self.manage("wineserver", "--persistent=600")
        self.manage("wine", "wineboot", "--init")

    def stop(self) -> None:
        self.manage("wineserver", "--kill")
        self.manage("wineserver", "--wait")

    def run(self, script: Script, folder: Path) -> Outcome:
        raw = execute(self.wine(*self.command(script)), folder, script.stdin)
        return Outcome(
            raw.status, *(text.replace("\r\n", "\n") for text in (raw.stdout, raw.stderr))
        )


def is_deep(script: Script) -> bool:
    """Runaway recursion is left to the default stack, where it must still be our error."""
    return script.needs_host and not script.errors


class WebAssembly(Toolchain):
    """Node's own stack holds a few thousand calls, so a program that may need more gets more."""

    def missing(self) -> str | None:
        if command := super().missing():
            return command
        probe = [*self.compiler.split(), "-x", "c", "-"]
        with tempfile.TemporaryDirectory(prefix="tangor-probe-") as folder:
            linked = execute(probe, Path(folder), "int main(void) { return 0; }").status == 0
        return None if linked else "wasi-libc, lld or Clang's wasm32 runtime"

    def flags(self, script: Script) -> Command:
        return [*super().flags(script), *(["-DTG_STACK_BYTES=6400000"] if is_deep(script) else [])]

    def command(self, script: Script) -> Command:
        node = [*self.runner.split(), *(["--stack-size=7000"] if is_deep(script) else [])]
        return [*node, GLUE / "wasi.mjs", self.program, *script.arguments]


class Avr(Toolchain):
    def run(self, script: Script, folder: Path) -> Outcome:
        uart = execute(self.command(script), folder).stderr
        output, errors, status = (
            bytes.fromhex("".join(re.findall(tag + r"([0-9a-f]{2})\.", uart))) for tag in "OEX"
        )
        if len(status) != 1:
            raise Failure(f"it never reached exit:\n{excerpt(decode(output + errors))}")
        return Outcome(status[0], decode(output), decode(errors))


class Z80(Toolchain):
    STACK_END = 0xF000

    def glue(self) -> Command:
        return ["--include", GLUE / "z80.h", *super().glue()]

    def build(self, script: Script, source: Path, folder: Path, *more: str | Path) -> None:
        """sdcc compiles on after an #error, for seconds, so its preprocessor goes first.
        The linker does not know where memory ends, so its map is read."""
        self.compile(script, folder, "-E", source)
        super().build(script, source, folder, *more)
        layout = (folder / "program.map").read_text()
        areas = re.findall(r"^_\w+ +([0-9A-F]+) +([0-9A-F]+) =.*REL", layout, re.MULTILINE)
        if max(int(start, 16) + int(size, 16) for start, size in areas) > self.STACK_END:
            raise LeftOut(NO_ROOM)

    def run(self, script: Script, folder: Path) -> Outcome:
        execute(self.command(script), folder)
        written = (folder / "out.txt").read_bytes()
        if written[-2:-1] != b"\0":
            raise Failure(f"it never reached its end:\n{excerpt(decode(written))}")
        return Outcome(written[-1], *split_streams(script, decode(written[:-2])))


class BareMetal(Toolchain):
    """A board of the firmware example, with bare.c for a host."""

    ONE_IN = 8  # of the programs, in a quick run
    NEEDS_SYSTEM = re.compile(r'^extern\b|^import "(math|std\w+|string)\.h"|\bexit\(', re.MULTILINE)
    HAS_RESOURCE = re.compile(r"^resource \w", re.MULTILINE)

    def reason_to_skip(self, script: Script) -> str | None:
        """A library drops its resources after a run-time error, which a program does not."""
        is_sampled = zlib.crc32(script.path.name.encode()) % self.ONE_IN == 0
        if self.is_hurried and not is_sampled and script.path.parent.name != "firmware":
            return NO_TIME
        talks = script.stdin or script.stderr or script.arguments or script.options
        differs = script.path.suffix == ".scr" or (
            script.errors and self.HAS_RESOURCE.search(script.text)
        )
        is_hosted = script.needs_host or self.NEEDS_SYSTEM.search(script.text)
        return NO_HOST if talks or differs or is_hosted or script.path.parent == GLUE else None

    def start(self, home: Path) -> None:
        super().start(home)
        succeed([*self.compiler.split(), "-c", BOARDS / "start.c", BOARDS / f"{self.name}.c"], home)

    def build(self, script: Script, source: Path, folder: Path, *more: str | Path) -> None:
        board = [self.home / "start.o", self.home / f"{self.name}.o"]
        host: Command = [f"-I{BOARDS}", f"-I{source.parent}", GLUE / "bare.c"]
        link = ["-nostdlib", f"-L{BOARDS}", f"-T{BOARDS / self.name}.ld", "-lgcc"]
        self.compile(script, folder, "-o", self.program, source, *more, *host, *board, *link)

    def run(self, script: Script, folder: Path) -> Outcome:
        outcome = execute(self.command(script), folder)
        return Outcome(outcome.status, *split_streams(script, outcome.stdout + outcome.stderr))


def split_streams(script: Script, text: str) -> tuple[str, str]:
    """Takes the lines meant for standard error out of a target's only stream."""
    errors = ""
    patterns = [rf"(?m)^.*{re.escape(words)}.*\n" for words in script.stderr]
    for pattern in [*patterns, rf"{re.escape(script.path.name)}:\d+:\d+: runtime error: .*\n"]:
        if found := re.search(pattern, text):
            errors += found[0]
            text = text[: found.start()] + text[found.end() :]
    return text, errors


# GCC fuses real operations only when it optimises, and only where the processor can.
EXACT = "-ffp-contract=off"
GOLD = "-fuse-ld=gold"
BARE = "-Os -ffreestanding"
QEMU = "-display none -monitor none -serial stdio -kernel"

TOOLCHAINS = [
    # The suite of programs runs each under GCC's optimiser and Clang's sanitizers.
    Toolchain("gcc", f"gcc -O2 {EXACT}", quick_flags=f"-O0 {GOLD} {' '.join(SANITIZERS)}"),
    Toolchain("clang", f"clang -O2 {EXACT}", quick_flags=f"-O0 {GOLD}"),
    Toolchain("g++", f"g++ {EXACT}", quick_flags=GOLD),
    Toolchain("tcc", "tcc", quick_lines=0),
    Toolchain("musl", f"musl-gcc {EXACT}", has_own_headers=True),
    Toolchain(
        "aarch64",
        f"aarch64-linux-gnu-gcc -static {EXACT}",
        "qemu-aarch64",
        quick_flags=GOLD,
        long_run_flags="-O1",
    ),
    Toolchain(
        "powerpc",
        # QEMU passes on the host's 64-bit positions in a folder, which a 32-bit readdir refuses.
        f"powerpc-linux-gnu-gcc -static -D_FILE_OFFSET_BITS=64 {EXACT}",
        "qemu-ppc",
        glue_source="powerpc.c",
        quick_flags=GOLD,
        long_run_flags="-O1",
    ),
    Windows(
        "windows", f"x86_64-w64-mingw32-gcc {EXACT}", "wine", "program.exe", has_own_headers=True
    ),
    WebAssembly(
        "wasm",
        f"clang --target=wasm32-wasi {EXACT}",
        "node --no-warnings --experimental-wasi-unstable-preview1",
        "program.wasm",
    ),
    BareMetal(
        "cortex-m",
        f"arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb {BARE}",
        f"qemu-system-arm -M mps2-an385 -semihosting {QEMU}",
        is_bare=True,
        int_bits=(32, 64),
        quick_flags="-O0",
    ),
    BareMetal(
        "riscv",
        f"riscv64-unknown-elf-gcc -misa-spec=2.2 -march=rv32imac -mabi=ilp32 {BARE}",
        f"qemu-system-riscv32 -M virt -bios none {QEMU}",
        is_bare=True,
        int_bits=(32, 64),
        quick_flags="-O0",
    ),
    Avr(
        "avr",
        "avr-gcc -mmcu=atmega1284p -Os",
        "simavr -m atmega1284p -f 16000000",
        is_small=True,
        int_bits=(64, 32, 16),
        glue_source="avr.c",
        quick_lines=8000,
    ),
    Z80(
        "z80",
        "sdcc -mz80 --data-loc 0",
        "sz80 -q -I if=rom[0xff],out=out.txt -e run -e quit",
        "program.ihx",
        libraries="",
        is_small=True,
        int_bits=(16, 32, 64),  # sdcc is much quicker over a narrow int
        object_file="library.rel",
        glue_source="z80.c",
        quick_flags="--max-allocs-per-node 100 --no-peep",
        quick_lines=4000,
    ),
    Toolchain(
        "6502",
        "cl65 -t sim6502 -O",
        "sim65",
        libraries="",
        is_small=True,
        int_bits=(32, 16, 64),
        quick_lines=0,
    ),
]
