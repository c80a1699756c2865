"""The C that is shaped for cc65: what it costs on a 6502, and what must not be made static."""

import re
import shutil

from cli.sandbox import SILENCE, STRICT_GCC, Sandbox
from differential.commodore import build_machine, try_seed
from harness.cases import ROOT

BENCH = ROOT / "bench" / "c64"

TIMED = """\
module timed
    var waiting : byte at $C6
        line : byte[40] at $0400
        column, mark : byte
init
    while true do waiting := 0; line[column] := mark end
end
"""

NOISE = """\
module noise
    var random : byte at $D41B
        latch : byte at $D019
        first, second : byte
init
    if random > 100 then first := random end
    latch := first
    second := latch
end
"""

# By recursion, as a callback or from an interrupt, the first three may run twice at once.
REENTERED = """\
import "stdlib.h" as c
fun halves(n: int) -> int = if n == 0 { 0 } else { halves(n / 2) + 1 }
fun weigh(load: int) -> int = load + 1
fun mix(part: uint8) -> uint8 = part ^ 5
fun alone(only: int) -> int = only * 3
export "C" fun tick(now: uint8) -> uint8 = mix(now)
c.atexit(fun() { println(weigh(1)) })
println(halves(40) + alone(2))
"""

# Each line of output rests on one of the passes, or on a fault of cc65's that the C avoids.
EDGES = """\
class Wide { pad: uint8[9]; count: int }
var wides: Wide[5]
var small: uint8[16][16]
var large: uint8[17][17]
var high: uint8 = 200
fun less(a: int, b: int) -> int = a - b
fun total(from: uint8) -> int {
    var sum = 0
    for i in int(from)..256 { sum += i }
    for i in 254...255 { sum += i }
    for i in 0..256 { if i % 2 == 0 { continue }; sum += 1 }
    sum
}
fun fill(row: uint8, column: int) {
    small[row][column] = row + 1
    large[row + 1][column + 1] = small[row][column] << 3
    wides[row & 3].count -= column
}
println(total(250))
println(less(less(9, 1), less(5, 2)) - less(1, 3))
println(less(1, 1) != 0 && less(1, 0) / less(1, 1) > 0 || less(2, 1) == 1)
fill(15, 15)
println("${small[15][15]} ${large[16][16]} ${wides[3].count}")
println(int8(high & 0xF0) < int8(high >> 4))
"""


def figures_of(box: Sandbox, program: str) -> dict[str, int]:
    words = box.run("./machine", program, "4", "10", "42").stdout.split()
    return dict(zip(words[::2], map(int, words[1::2]), strict=True))


def test_the_machine_counts_as_the_data_sheet_does(box: Sandbox) -> None:
    build_machine(box.work)
    box.write("timed.s64", TIMED)
    assert box.tangor("build", "--cc", "cl65 -t c64", "timed.s64") == SILENCE
    # lda #, sta zp, ldy abs, lda abs, sta abs,y and jmp
    assert figures_of(box, "timed.prg")["longest"] == 2 + 3 + 4 + 4 + 5 + 3


def test_a_game_keeps_up_with_its_twin(box: Sandbox) -> None:
    build_machine(box.work)
    for name, most in {"life": 2.2, "swarm": 1.3}.items():
        shutil.copy(BENCH / f"{name}.c", box.work / "twin.c")
        assert box.run("cl65", "-t", "c64", "-Oir", "twin.c", "-o", "twin.prg") == SILENCE
        assert box.tangor("build", "--cc", "cl65 -t c64", str(BENCH / f"{name}.s64")) == SILENCE
        ours, twin = figures_of(box, f"{name}.prg"), figures_of(box, "twin.prg")
        assert (ours["frames"], ours["digest"]) == (4, twin["digest"])
        assert ours["cycles"] < most * twin["cycles"]


def test_generated_games_do_the_same_on_the_machine(box: Sandbox) -> None:
    build_machine(box.work)
    for seed in range(6):
        try_seed(box.root / "bin" / "tangor", box.work, seed)


def test_each_read_of_a_chip_is_made(box: Sandbox) -> None:
    box.write("noise.s64", NOISE)
    assert box.tangor("build", "--cc", "cl65 -t c64", "noise.s64") == SILENCE
    code = (box.work / "noise.prg").read_bytes()
    assert (code.count(b"\xad\x1b\xd4"), code.count(b"\xad\x19\xd0")) == (2, 1)  # LDA


def test_only_what_runs_alone_has_static_parameters(box: Sandbox) -> None:
    box.write("calls.tg", REENTERED)
    options = ["--cc", "cl65 -t sim6502", "--int-bits=16"]
    assert box.tangor("emit", *options, "calls.tg", "-o", "calls.c") == SILENCE
    heads = dict(re.findall(r"^static \w+ \w*calls_(\w+)\((\w+).*\)$", box.read("calls.c"), re.M))
    assert [heads[name] for name in ("halves", "weigh", "mix")] == ["int16_t", "int16_t", "uint8_t"]
    assert heads["alone"] == "void"
    assert box.tangor("build", *options, "calls.tg") == SILENCE
    assert box.run("sim65", "calls").stdout == "12\n2\n"


def test_the_shaped_c_suits_another_compiler(box: Sandbox) -> None:
    script = str(BENCH / "shuffle.tg")
    assert box.tangor("emit", "--cc", "cl65", "--int-bits=16", script, "-o", "s.c") == SILENCE
    assert "static uint8_t shuffle_insert_card;" in box.read("s.c")
    assert box.shell(f"{STRICT_GCC} s.c -o s && ./s").stdout == "4776\n"


def test_the_shaped_c_computes_the_same(box: Sandbox) -> None:
    box.write("edges.tg", EDGES)
    assert box.tangor("build", "--target", "6502", "--cc", "cl65 -t sim6502", "edges.tg") == SILENCE
    assert box.run("sim65", "edges").stdout == "2152\n7\ntrue\n16 128 -15\ntrue\n"
