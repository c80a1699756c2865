"""sharkC64 programs: `eval`, a host's memory, `--screen` in a terminal, and builds by cl65."""

from cli.sandbox import SILENCE, STRICT_GCC, Sandbox, is_trouble
from cli.terminal import open_terminal
from harness.cases import ROOT
from harness.process import Outcome

# Shows the code of each key as it goes down. Q ends it, and X makes it fail.
KEYS = """\
module keys
    var line : byte[40] at $0400
        ink : byte at $D800
        bottom : byte at $07C0
        pressed : byte at $C5
        seen, count : byte
        none : byte[1]
init
    line[0] := 81; ink := 1; count := 1
    while seen <> 62 do
        while pressed <> 64 do end
        while pressed = 64 do end
        seen := pressed
        line[count] := seen
        count := count + 1
        if seen = 23 then none[seen] := 0 end
        if seen = 28 then bottom := 83 end
    end
end
"""

PLACED = """\
module placed
    dat sprite at $0840 := {1, 2, 3}
    var buffer : byte[256] at $0900
        pointer : word at $02 := $1234
        stack : byte at $CFFF := 5
end
"""


def test_eval_takes_an_expression(box: Sandbox) -> None:
    for code, value in {
        "$FF + %10": "1",
        "-$01": "255",
        "$100 - 1": "255",
        "1 < 2": "true",
    }.items():
        assert box.tangor("eval", "--cc=tcc", "--lang=shark", code) == Outcome(0, f"{value}\n", "")
    refused = box.tangor("eval", "--lang", "shark", "1 +")
    assert refused.status == 1
    assert "expected an expression" in refused.stderr


def test_only_a_fixed_address_brings_the_image(box: Sandbox) -> None:
    box.write("plain.s64", "module plain var n : byte init n := n + 1 end")
    box.write("placed.s64", PLACED)
    assert "0x10000" not in box.tangor("emit", "plain.s64").stdout
    assert "0x10000" in box.tangor("emit", "placed.s64").stdout


def test_a_host_sees_each_byte_once_and_in_order(box: Sandbox) -> None:
    box.write(
        "chip.s64",
        """module chip
            dat table at $1000 := {7, 8}
            var a : word at $10
                b : word at $20
                row : byte[4] at $30
                index : byte at $40
            fun copy() : byte is a := b; row[index] := (byte.lo)a; copy := 1
        end""",
    )
    box.write(
        "host.c",
        r"""#include <stdio.h>
        #define TG_PEEK(address) (printf("r%X ", (unsigned)(address)), (address) & 3)
        #define TG_POKE(address, value) printf("w%X=%d ", (unsigned)(address), value)
        #include "chip.c"
        int main(void)
        {
            chip_state chip;
            uint8_t result = 0;
            chip_init(&chip, NULL);
            chip_copy(&chip, &result);
            return result != 1;
        }
        """,
    )
    assert box.tangor("emit", "chip.s64", "-o", "chip.c", "--header", "chip.h") == SILENCE
    log = "w1000=7 w1001=8 r20 r21 w10=0 w11=1 r10 r11 r40 w30=0 "
    assert box.shell(f"{STRICT_GCC} host.c && ./a.out") == Outcome(0, log, "")


def test_the_screen_needs_its_language_and_a_program(box: Sandbox) -> None:
    box.write("keys.s64", KEYS)
    assert is_trouble(box.tangor("run", "--screen", "hello.tg"), "--screen is for sharkC64")
    assert is_trouble(box.tangor("emit", "--screen", "--header", "h.h", "keys.s64"), "--header")


def test_a_pipe_gets_the_last_picture(box: Sandbox) -> None:
    outcome = box.tangor("run", "--screen", str(ROOT / "examples" / "snake.s64"))
    lines = outcome.stdout.splitlines()
    assert (outcome.status, outcome.stderr) == (0, "")
    assert [len(line) for line in lines] == [40] * 25
    assert lines[0].startswith("█SCORE 000█")
    assert lines[12].endswith(" ●●●█")


def test_the_screen_takes_keys_and_restores_the_terminal(box: Sandbox) -> None:
    box.write("keys.s64", KEYS)
    assert box.tangor("build", "--screen", "--cc", STRICT_GCC, "keys.s64") == SILENCE
    with open_terminal(box, rows=30) as terminal:
        terminal.start("./keys")
        terminal.wait_for("\x1b[38;5;231m\x1b[48;5;19m●", "-e")
        assert terminal.is_in_full_screen()
        terminal.press("a", "a", "L", "Space", "Up", "Enter")
        terminal.wait_for("●JJ*<GA")
        terminal.press("q")
        assert "●JJ*<GA>" in terminal.wait_for("restored, status 0.")
        assert not terminal.is_in_full_screen()

        for key, ending in {"C-c": "status 130.", "x": "status 70."}.items():
            terminal.start("./keys")
            terminal.wait_for("●\n")
            terminal.press(key)
            shown = terminal.wait_for(f"restored, {ending}")
            assert ("runtime error: index 23" in shown) == (key == "x")
            assert not terminal.is_in_full_screen()


def test_a_stopped_program_gives_the_terminal_back(box: Sandbox) -> None:
    box.write("keys.s64", KEYS)
    assert box.tangor("build", "--screen", "--cc", "gcc -O0", "keys.s64") == SILENCE
    with open_terminal(box, rows=30) as terminal:
        terminal.press("./keys", "Enter")
        terminal.wait_for("●")
        terminal.press("C-z")
        terminal.wait_for("Stopped")
        assert not terminal.is_in_full_screen()
        terminal.press("fg", "Enter")
        terminal.wait_for("●")
        assert terminal.is_in_full_screen()
        terminal.press("q")
        terminal.wait_for("●>")


def test_a_low_terminal_follows_what_changes(box: Sandbox) -> None:
    box.write("keys.s64", KEYS.replace("line[count] := seen", ""))
    with open_terminal(box, rows=24) as terminal:
        terminal.start("tangor run --screen keys.s64")
        terminal.wait_for("●")
        terminal.press("b")
        assert "●" not in terminal.wait_for("♥")
        terminal.press("q")
        terminal.wait_for("restored, status 0.")


def test_a_prg_keeps_clear_of_fixed_addresses(box: Sandbox) -> None:
    box.write("placed.s64", PLACED)
    assert box.tangor("build", "--cc", "cl65 -t c64 -m placed.map", "placed.s64") == SILENCE
    memory = bytes(0x07FF) + (box.work / "placed.prg").read_bytes()
    assert memory[0x07FF:0x0801] == b"\x01\x08"
    assert b"\x9e2061" in memory[0x0801:0x080D]  # SYS $080D
    assert memory[0x080D:0x0810] == b"\x4c\x00\x0a"  # JMP $0A00
    assert not any(memory[0x0810:0x0A00])
    assert "ZEROPAGE              000004" in box.read("placed.map")


def test_a_prg_does_not_start_under_basic(box: Sandbox) -> None:
    box.write("low.s64", "module low var all : byte[152, 256] at $0800 init all[4, 0] := 1 end")
    assert box.tangor("build", "--cc", "cl65 -t c64", "low.s64") == SILENCE
    memory = bytes(0x07FF) + (box.work / "low.prg").read_bytes()
    assert memory[0x080D:0x0810] == b"\x4c\x00\xc0"  # JMP $C000


def test_a_prg_needs_room(box: Sandbox) -> None:
    box.write("full.s64", "module full var all : byte[256, 256] at 0 init all[4, 0] := 1 end")
    assert is_trouble(box.tangor("build", "--cc", "cl65", "full.s64"), "leave no 26 bytes")
