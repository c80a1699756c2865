"""The ways in which a batch of programs can be translated and built."""

import itertools
from dataclasses import dataclass, replace

from differential.dialect import Dialect
from harness.programs import SANITIZERS, STRICT
from toolchains.targets import EXACT, HEADER, TOOLCHAINS, Toolchain

# The same checks compile a third sooner so, and UBSan's then end the program without a message.
OUTLINED = (
    "-fsanitize-address-outline-instrumentation -fsanitize-trap=undefined,float-cast-overflow"
)

BUILDERS = {toolchain.name: toolchain for toolchain in TOOLCHAINS} | {
    "gcc": Toolchain("gcc", " ".join(["gcc -std=c99 -O2", EXACT, *STRICT])),
    "asan": Toolchain(
        "asan", " ".join(["clang -std=c99", EXACT, *STRICT, *SANITIZERS]), quick_flags=OUTLINED
    ),
}
SMALL_DIALECTS = {
    "avr": Dialect(widest_real=32, most_nodes=1200),
    "z80": Dialect(widest_real=0, most_nodes=600),  # sdcc's floats are not IEEE's
    "6502": Dialect(widest_integer=32, widest_real=0, most_nodes=700),
}

MODES = ["program", "library", "unchecked"]
LAYOUTS = ["whole", "target", "runtime", "units"]
UNITS = 2


@dataclass(frozen=True)
class Setting:
    builder: str
    hidden: bool
    mode: str
    int_bits: int
    layout: str

    def __str__(self) -> str:
        constants = "hidden" if self.hidden else "folded"
        return f"{self.builder}-{constants}-{self.mode}-{self.int_bits}-{self.layout}"

    @property
    def library(self) -> bool:
        return self.mode == "library"

    @property
    def dialect(self) -> Dialect:
        base = SMALL_DIALECTS.get(self.builder, Dialect())
        return replace(base, int_bits=self.int_bits, may_fail=self.mode != "unchecked")

    @property
    def is_possible(self) -> bool:
        """The host of a library is C with a large heap, and a bare board runs nothing else."""
        toolchain = BUILDERS[self.builder]
        if toolchain.is_small:
            fits = self.int_bits <= self.dialect.widest_integer
            return fits and not self.library and self.layout != "units"
        return self.library if toolchain.is_bare else not (self.library and self.builder == "g++")

    @property
    def options(self) -> list[str]:
        toolchain = BUILDERS[self.builder]
        options = [f"--int-bits={self.int_bits}"]
        if toolchain.is_bare:
            options += ["--freestanding", "--prefix=library", f"--header={HEADER}"]
        elif self.library:
            options += ["--header=batch.h"]
        options += ["--count-steps"] * (self.library and self.hidden)
        options += ["--unchecked"] * (self.mode == "unchecked")
        options += [f"--units={UNITS}"] * (self.layout == "units")
        options += ["--runtime=runtime.h"] * (self.layout == "runtime")
        # The C that is shaped for cc65 differs most from the rest, so it gets two shares.
        has_target = self.layout == "target" or (self.layout == "runtime" and toolchain.is_small)
        return options + [f"--target={toolchain.family}"] * has_target


SETTINGS = {
    str(setting): setting
    for words in itertools.product(BUILDERS, (False, True), MODES, (64, 32, 16), LAYOUTS)
    if (setting := Setting(*words)).is_possible
}
