"""Translates a batch, builds both its sides with one toolchain, and reads its verdicts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from boundary import exports, imports
from boundary.batch import Batch, Machine
from harness.cases import Failure
from harness.process import excerpt, succeed
from harness.programs import SANITIZERS, STRICT, sanitizer_link_flags
from harness.script import Script
from toolchains.targets import EXACT, TOOLCHAINS, Toolchain

ILP32 = Machine(long_bits=32, pointer_bits=32)
MACHINES = {
    "powerpc": ILP32,
    "wasm": ILP32,
    "windows": Machine(long_bits=32),
    "avr": Machine(int_bits=16, long_bits=32, pointer_bits=16, has_double=False),
    "aarch64": Machine(),
    "tcc": Machine(is_gnu=False),
}
# Debian's gcc-multilib, which would link <asm/…> for us, excludes the cross compilers.
M32 = "-m32 -msse2 -mfpmath=sse -idirafter /usr/include/x86_64-linux-gnu"

# By the second word of a setting's name.
FORMS = {
    "program": ["--int-bits=64"],
    "unchecked": ["--int-bits=32", "--unchecked"],
    "library": ["--int-bits=64", "--header", "script.h"],
    "narrow": ["--int-bits=16", "--header", "script.h"],
}


@dataclass(frozen=True)
class Platform:
    toolchain: Toolchain
    machine: Machine
    dialect: Sequence[str] = ()  # the flags for the script's C alone


def platforms() -> dict[str, Platform]:
    c99, cpp = ["-std=c99", *STRICT], ["-std=c++11", *STRICT, "-x", "c++"]
    # These are about the header itself: a result with a `const` field, or an aligned one packed.
    clang, gcc = "-Wno-return-type-c-linkage", "-Wno-packed-not-aligned"
    watched = f"clang {EXACT} {' '.join(SANITIZERS)}"
    link = " ".join(["-lm", *sanitizer_link_flags("clang")])
    own = [
        Platform(Toolchain("clang", watched, libraries=link), Machine(), c99),
        Platform(Toolchain("clang32", f"{watched} {M32}"), ILP32, c99),
        Platform(Toolchain("gcc", f"gcc -O2 {EXACT}"), Machine(), [*c99, gcc]),
        Platform(Toolchain("gcc32", f"gcc -O2 {EXACT} {M32}"), ILP32, [*c99, gcc]),
        Platform(Toolchain("g++", f"gcc -O1 {EXACT}"), Machine(), [*cpp, gcc]),
        Platform(Toolchain("clang++", f"clang {EXACT}"), Machine(), [*cpp, clang]),
    ]
    borrowed = [
        Platform(replace(each), MACHINES[each.name]) for each in TOOLCHAINS if each.name in MACHINES
    ]
    return {platform.toolchain.name: platform for platform in own + borrowed}


def generate(seeds: Sequence[int], machine: Machine, form: str) -> Batch:
    """In a library, the odd seeds are about its exports."""
    width, *options = FORMS[form]
    batch = Batch(machine, int(width[-2:]), "--header" in options, "--unchecked" not in options)
    for seed in seeds:
        batch.start(seed)
        (exports if batch.is_library and seed % 2 else imports).add_case(batch)
    return batch


def run(tangor: Path, platform: Platform, form: str, seeds: Sequence[int], folder: Path) -> int:
    """Gives the number of checks. The other side is not the product, so it is built in haste."""
    batch, toolchain = generate(seeds, platform.machine, form), platform.toolchain
    for name, text in batch.files().items():
        (folder / name).write_text(text, "utf-8")
    compiler = toolchain.compiler.split()
    options = ["--cc", toolchain.compiler, *FORMS[form]]
    succeed([tangor, "emit", "script.tg", "-o", "script.c", *options], folder)
    succeed([*compiler, *platform.dialect, "-c", "script.c", "-o", "script.o"], folder)
    haste = [] if toolchain.is_small else ["-O0"]
    inputs = ["other.c", "script.o", *toolchain.glue(), *toolchain.libraries.split()]
    exact = "-Werror=incompatible-pointer-types"
    succeed([*compiler, *haste, exact, "-o", toolchain.program, *inputs], folder)

    outcome = toolchain.run(Script(folder / "script.tg", ""), folder)
    if outcome.status or outcome.stdout + outcome.stderr != f"{len(batch.checks)} checks\n":
        said = []
        for line in outcome.stdout.splitlines():
            number, _, verdict = line.partition(" ")
            is_verdict = verdict in ("fails", "never ran")
            said.append(f"{verdict}: {batch.checks[int(number)]}" if is_verdict else line)
        raise Failure(f"status {outcome.status}\n" + excerpt("\n".join([outcome.stderr, *said])))
    return len(batch.checks)
