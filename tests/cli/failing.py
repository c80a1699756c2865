"""The world failing. The sandbox also sees to it that no test leaves a stray file."""

import itertools
import signal

from cli.sandbox import HELLO, SILENCE, Sandbox, is_trouble
from harness.process import Outcome

# Its C is larger than a pipe holds.
LONG_SCRIPT = "".join(f'println("{number} {"x" * 200}")\n' for number in range(1000))


def test_no_c_compiler(box: Sandbox) -> None:
    box.write("hello", "earlier")
    box.environment["PATH"] = str(box.root / "bin")
    for command in ("run", "build"):
        assert is_trouble(
            box.tangor(command, "hello.tg"), "cannot find the C compiler 'cc'", "--cc"
        )
    assert box.read("hello") == "earlier"
    assert box.tangor("emit", "hello.tg", "-o", "hello.c") == SILENCE


def test_a_compiler_that_fails(box: Sandbox) -> None:
    box.write("hello", "earlier")
    half_done = 'while [ "$1" != -o ]; do shift; done; echo half >"$2"; '
    for body, words in {
        half_done + "echo no luck >&2; exit 3": ("no luck", "'faulty' failed with status 3"),
        half_done + "kill -KILL $$": ("was stopped", "Killed"),
        "exit 0": ("made no program",),
    }.items():
        box.install("faulty", body)
        assert is_trouble(box.tangor("build", "--cc=faulty", "hello.tg"), *words)
        assert is_trouble(box.tangor("run", "--cc=faulty", "hello.tg"), *words)
    assert box.read("hello") == "earlier"
    assert list(box.cache.iterdir()) == []


def test_a_header_that_disagrees_is_blamed_on_the_extern(box: Sandbox) -> None:
    box.write("absent.tg", '\n\nextern "absent.h" fun f()\nf()\n')
    box.write("void.tg", '\n\nextern "stdlib.h" fun srand(n: uint32) -> int32\nprintln(srand(1))\n')
    for command, script in itertools.product(("run", "build"), ("absent.tg", "void.tg")):
        assert is_trouble(box.tangor(command, "--cc=gcc", script), f"{script}:3:")
    assert "#line" not in box.tangor("emit", "void.tg").stdout


def test_a_program_that_cannot_run_here(box: Sandbox) -> None:
    assert is_trouble(box.tangor("--cc=cc -c", "hello.tg"), "cannot run what 'cc' built")


def test_no_temporary_folder(box: Sandbox) -> None:
    assert is_trouble(box.shell("TMPDIR=absent tangor hello.tg"), "temporary folder in 'absent'")


def test_a_full_device(box: Sandbox) -> None:
    for line in ("emit hello.tg", "--help", "--version"):
        assert is_trouble(box.shell(f"tangor {line} >/dev/full"), "No space left")


def test_a_program_that_loses_its_output(box: Sandbox) -> None:
    box.write("exits.tg", "print(1)\nexit(0)\n")
    lost = Outcome(1, "", "output was lost\n")
    for line in ("hello.tg >/dev/full", "exits.tg >/dev/full", "hello.tg >&-"):
        assert box.shell(f"tangor --cc=tcc {line}") == lost
    box.write("goes_on.tg", 'print("x".repeat(100_000))\nwrite_file("done", "all")\n')
    assert box.shell("tangor --cc=tcc goes_on.tg >/dev/full") == lost
    assert box.read("done") == "all"


def test_closed_standard_streams(box: Sandbox) -> None:
    assert is_trouble(box.shell("tangor emit hello.tg >&-"), "standard output")
    assert box.shell("tangor build --cc=tcc hello.tg <&- >&- 2>&- && ./hello") == HELLO


def test_a_cache_that_fills(box: Sandbox) -> None:
    """The compiler lifts the limit for itself, so only the cache's copy is cut short."""
    box.install("roomy", 'ulimit -S -f unlimited; exec cc "$@"')
    assert box.shell("ulimit -S -f 8; tangor --cc=roomy hello.tg") == HELLO
    assert list(box.cache.iterdir()) == []


def test_a_disk_that_fills_midway(box: Sandbox) -> None:
    box.write("long.tg", LONG_SCRIPT)
    box.write("out", "earlier")
    for command in ("emit", "build"):
        assert is_trouble(box.shell(f"ulimit -f 200; tangor {command} long.tg -o out"), "too large")
    assert box.read("out") == "earlier"


def test_a_closed_pipe(box: Sandbox) -> None:
    box.write("long.tg", LONG_SCRIPT)
    ended = box.shell("{ tangor emit long.tg --header out.h; echo $? >&2; } | true")
    assert ended == Outcome(0, "", f"{128 + signal.SIGPIPE}\n")
    assert box.files() == ["hello.tg", "long.tg"]


def test_a_program_ends_with_its_pipe(box: Sandbox) -> None:
    box.write("yes.tg", 'while true { println("y") }\n')
    ended = box.shell("{ tangor --cc=tcc yes.tg; echo $? >&2; } | head -n 1")
    assert ended == Outcome(0, "y\n", f"{128 + signal.SIGPIPE}\n")


def test_twenty_writers_of_one_file(box: Sandbox) -> None:
    line = "for n in $(seq 20); do tangor emit hello.tg -o out.c || echo failed & done; wait"
    assert box.shell(line) == SILENCE
    assert box.read("out.c") == box.tangor("emit", "hello.tg").stdout


def test_a_signal_while_compiling(box: Sandbox) -> None:
    box.write("hello", "earlier")
    box.install("slow", "exec tail -f ready")
    box.write("ready", "ready\n")
    for command, number in itertools.product(("run", "build"), (signal.SIGINT, signal.SIGTERM)):
        with box.start("tangor", command, "--cc=slow", "hello.tg") as process:
            assert process.stderr
            assert process.stderr.readline() == b"ready\n"
            process.send_signal(number)
            assert box.finish(process) == Outcome(-number, "", "")
    assert box.read("hello") == "earlier"


def test_a_signal_while_writing(box: Sandbox) -> None:
    box.write("long.tg", LONG_SCRIPT)
    box.write("out.h", "earlier")
    with box.start("tangor", "emit", "long.tg", "--header", "out.h") as process:
        assert process.stdout
        assert process.stdout.read(1)
        process.send_signal(signal.SIGINT)
        assert box.finish(process).status == -signal.SIGINT
    assert box.read("out.h") == "earlier"


def test_an_ignored_signal_stays_ignored(box: Sandbox) -> None:
    box.install("hangs-up", 'kill -HUP $PPID; exec cc "$@"')
    assert box.shell("trap '' HUP; exec tangor --cc=hangs-up hello.tg") == HELLO
