"""The three files of a batch of cases, which the generators add to."""

import itertools
import random
from dataclasses import dataclass, field

from boundary.values import Value, at


@dataclass(frozen=True)
class Machine:
    """What the C compiler's types hold."""

    int_bits: int = 32
    long_bits: int = 64
    pointer_bits: int = 64
    has_double: bool = True
    is_gnu: bool = True  # it packs an enum


HEADER = """#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#ifndef __GNUC__
#define __extension__
#endif
#ifdef __cplusplus
extern "C" {
#endif
typedef struct spot spot;
typedef int (*operation)(int);
spot *spot_at(int index);
operation operation_at(int index);
void note(int number, bool holds);
void report(void);
"""

SCRIPT = """import "other.h" as h
fun signed(n: int64) = n
fun unsigned(n: uint64) = n
"""

OTHER = """#include <stdarg.h>
#include <stdio.h>
#include <string.h>
static char spots[4], notes[CHECKS];
spot *spot_at(int index) { return (spot *)(spots + index); }
static int plus_0(int n) { return n; }
static int plus_1(int n) { return n + 1; }
operation operation_at(int index) { return index ? plus_1 : plus_0; }
void note(int number, bool holds) { notes[number] |= holds ? 1 : 2; }
void report(void)
{
    int i;
    for (i = 0; i < CHECKS; i++)
        if (notes[i] != 1)
            printf("%d %s\\n", i, notes[i] ? "fails" : "never ran");
    printf("%d checks\\n", CHECKS);
}
"""

HOST = """int main(void)
{{
    script_state own, *state = &own;
    if (script_init(state, NULL) != TG_OK)
        puts(script_error(state));
{}
    script_deinit(state);
    report();
    return 0;
}}
"""


@dataclass
class Batch:
    """Each side tests what it gets from the other, and notes the verdict under a number."""

    machine: Machine
    int_bits: int
    is_library: bool
    is_checked: bool
    header: list[str] = field(default_factory=list)
    script: list[str] = field(default_factory=list)
    other: list[str] = field(default_factory=list)
    top_level: list[str] = field(default_factory=list)
    host: list[str] = field(default_factory=list)
    checks: list[str] = field(default_factory=list)

    def start(self, seed: int) -> None:
        self.seed, self.chance, self.numbers = seed, random.Random(seed), itertools.count()

    def name(self, word: str) -> str:
        return f"{word}{self.seed}n{next(self.numbers)}"

    def one_in(self, count: int) -> bool:
        return self.chance.randrange(count) == 0

    def note(self, test: str) -> str:
        self.checks.append(f"seed {self.seed}: {test}")
        return f"note({len(self.checks) - 1}, {test});"

    def script_checks(self, value: Value, place: str) -> str:
        notes = (self.note(test).removesuffix(";") for test in at(place, value.script_tests))
        return "".join(f"    h.{note}\n" for note in notes)

    def c_checks(self, value: Value, place: str) -> str:
        return "".join(f"    {self.note(test)}\n" for test in at(place, value.c_tests))

    def define(self, head: str, body: str) -> None:
        """A function of the other side, which the script imports."""
        self.header.append(f"{head};")
        self.other.append(f"{head}\n{{\n{body}\n}}")

    def run_in_script(self, body: str) -> None:
        name = self.name("trip")
        self.script.append(f"fun {name}() {{\n{body}\n}}")
        self.top_level.append(f"{name}()")

    def run_in_host(self, body: str) -> None:
        name = self.name("visit")
        self.other.append(f"static void {name}(script_state *state)\n{{\n{body}\n}}")
        self.host.append(f"    {name}(state);")

    def files(self) -> dict[str, str]:
        guard = "#ifndef OTHER_H\n#define OTHER_H"
        header = [guard, HEADER, *self.header, "#ifdef __cplusplus\n}\n#endif\n#endif"]
        script = [SCRIPT, *self.script, *self.top_level]
        other = [f'#include "other.h"\n#define CHECKS {len(self.checks)}', OTHER, *self.other]
        if self.is_library:
            other = ['#include "script.h"', *other, HOST.format("\n".join(self.host))]
        else:
            script.append("h.report()")
        parts = {"other.h": header, "script.tg": script, "other.c": other}
        return {name: "\n".join(lines) + "\n" for name, lines in parts.items()}
