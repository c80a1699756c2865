"""A program among its neighbours: the C that it is linked with, its pipes and its processor."""

import codecs
import os
import platform
import select
import socket
import subprocess
from collections.abc import Iterator
from pathlib import Path

from embed.common import cases_of, emit_library, require_equal, require_within
from harness.cases import ROOT, Build, Case, Failure
from harness.process import PATIENCE_SECONDS, Outcome, execute, succeed
from harness.programs import STRICT, emit
from harness.script import judge, read_script

ROUNDING = ROOT / "tests" / "programs" / "numbers" / "each_operation_rounds_once.tg"


def compile_text(build: Build, scratch: Path, text: str, *compiler: str) -> None:
    """Makes ./a.out."""
    (scratch / "script.tg").write_text(text)
    succeed([build.tangor, "emit", "script.tg", "-o", "script.c"], scratch)
    succeed([*compiler, *STRICT, "script.c", "-lm"], scratch)


def writes_of(scratch: Path, stdin: bytes = b"") -> list[bytes]:
    """Runs ./a.out with a standard output that keeps each `write` apart."""
    (scratch / "input").write_bytes(stdin)
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    ours.settimeout(PATIENCE_SECONDS)
    with (
        ours,
        (scratch / "input").open() as source,
        subprocess.Popen(["./a.out"], cwd=scratch, stdin=source, stdout=theirs.fileno()),
    ):
        theirs.close()
        return list(iter(lambda: ours.recv(1 << 20), b""))


def linked_c_is_tidied_up_however_the_program_ends(build: Build, scratch: Path) -> None:
    (scratch / "log.c").write_text(
        "#include <stdio.h>\n#include <stdlib.h>\n"
        "static FILE *file;\n"
        'static void last(void) { fputs("last", file); }\n'
        'void start(void) { file = fopen("log", "w"); fputs("first ", file); atexit(last); }\n'
    )
    text = (
        "extern fun start()\nstart()\n"
        'fun end(held: string[]) { if held[len(args())] != "" { exit(0) } }\n'
        'end(["a".repeat(99)])\n'
    )
    for compiler in ("gcc", "clang"):
        compile_text(build, scratch, text, compiler, "-O2", "-fsanitize=address", "log.c")
        for arguments, status in (([], 0), (["fail"], 70)):
            require_equal(execute(["./a.out", *arguments], scratch).status, status)
            require_equal((scratch / "log").read_text(), "first last")


def input_may_be_saved_in_any_unicode_form(build: Build, scratch: Path) -> None:
    compile_text(build, scratch, 'while var line = read_line() { print("<${line}>") }\n', "tcc")
    # In UTF-16, these characters hold the byte of a line feed.
    lines = ["\u0a0a\u0100\u0a00", "", "\ufeff😀", "12"]
    for encoding in ("utf-8", "utf-16-le", "utf-16-be"):
        for text, wanted in (("\r\n".join(lines), lines), ("\n", [""]), ("", [])):
            shown = b"".join(writes_of(scratch, f"\ufeff{text}".encode(encoding)))
            require_equal(shown.decode(), "".join(f"<{line}>" for line in wanted))
    require_equal(writes_of(scratch, codecs.BOM_UTF16_LE + b"a\0\n"), ["<a\ufffd>".encode()])


def hear(process: subprocess.Popen[bytes], wanted: bytes) -> None:
    assert process.stdout
    if not select.select([process.stdout], [], [], PATIENCE_SECONDS)[0]:
        raise Failure(f"{wanted!r} never came")
    require_equal(os.read(process.stdout.fileno(), 99), wanted)


def converse(scratch: Path, *turns: tuple[bytes, bytes]) -> None:
    """Says the second of each pair, once ./a.out has said the first."""
    pipe = subprocess.PIPE
    with subprocess.Popen(["./a.out"], cwd=scratch, stdin=pipe, stdout=pipe, bufsize=0) as process:
        assert process.stdin
        for question, answer in turns:
            hear(process, question)
            process.stdin.write(answer)


def a_prompt_comes_before_the_wait(build: Build, scratch: Path, compiler: str = "gcc") -> None:
    text = (
        'print("1?")\nprint(read_line().value + "?")\nprint(read_line().value + "?")\n'
        'extern fun getchar() -> int32\ngetchar()\nprint("last?")\nread_file("/dev/stdin")\n'
    )
    compile_text(build, scratch, text, compiler)
    converse(scratch, (b"1?", b"a\nhal"), (b"a?", b"f\n"), (b"half?", b"y"), (b"last?", b""))


def a_library_prompts_too(build: Build, scratch: Path) -> None:
    (scratch / "ask.tg").write_text('print("1?")\nprint(read_line().value)\nread_line()\n')
    (scratch / "host.c").write_text(
        '#include "ask.h"\nint main(void) { ask_state s; return (int)ask_init(&s, 0); }\n'
    )
    source = emit_library(build, scratch / "ask.tg", scratch / "ask")
    succeed(["gcc", *STRICT, source, "host.c"], scratch)
    succeed(["gcc", "-c", source], scratch)
    require_equal({"b", "B"} & set(succeed(["nm", "ask.o"], scratch).split()), set())
    converse(scratch, (b"1?", codecs.BOM_UTF8 + b"a\n"), (b"a", b""))


def flush_sends_what_was_printed(build: Build, scratch: Path) -> None:
    compile_text(build, scratch, "print(1)\nprint(2)\nflush()\nflush()\nprint(3)\n", "tcc")
    require_equal(writes_of(scratch), [b"12", b"3"])


def output_keeps_its_order_around_externs(build: Build, scratch: Path) -> None:
    (scratch / "raw.c").write_text(
        "#include <unistd.h>\n"
        "int raw(const char *bytes, size_t count) { return (int)write(1, bytes, count); }\n"
    )
    text = (
        'extern "stdlib.h" fun system(command: string) -> int32\n'
        "extern fun putchar(c: int32) -> int32\nextern fun raw(bytes: byte[]) -> int32\n"
        'fun command() -> string {\n    print("b")\n    "printf c"\n}\n'
        'print("a")\nsystem(command())\nputchar(100)\nraw([101])\nprint("f")\nraw([103])\n'
    )
    compile_text(build, scratch, text, "gcc", "raw.c")
    require_equal(b"".join(writes_of(scratch)), b"abcdefg")


def a_filter_writes_whole_buffers(build: Build, scratch: Path, compiler: str = "gcc") -> None:
    text = (
        'extern "math.h" fun cbrt(x: double) -> double\nextern fun abs(n: int32) -> int32\n'
        'extern "stdio.h" fun putchar(c: int32) -> int32\n'
        "while var line = read_line() {\n"
        "    print(cbrt(line.parse_double().value))\n    putchar(abs(-10))\n}\n"
    )
    compile_text(build, scratch, text, compiler)
    writes = writes_of(scratch, b"8\n" * 5000)
    require_equal(b"".join(writes), b"2.0\n" * 5000)
    if len(writes) > 50:
        raise Failure(f"it takes {len(writes)} writes")


def reals_are_right_or_refused(build: Build, scratch: Path) -> None:
    script = read_script(ROUNDING)
    require_equal(emit(build, script, scratch / "reals.c"), Outcome(0, "", ""))
    remedies = {"-ffast-math": "-fno-fast-math", "-ffinite-math-only": "-fno-fast-math"}
    for compiler in ("gcc", "clang"):
        for flag, remedy in remedies.items():
            require_within(execute([compiler, flag, "-E", "reals.c"], scratch).stderr, remedy)
            for cure in (remedy, "-DTG_INEXACT_REALS"):
                succeed([compiler, flag, cure, "-E", "reals.c"], scratch)
    compile_text(build, scratch, "println(len(args()))\n", "gcc", "-ffast-math")
    if platform.machine() != "x86_64":
        return
    for flags in (["-O2"], ["-std=c99"]):
        succeed(["gcc", "-mfpmath=387", *flags, *STRICT, "reals.c", "-lm"], scratch)
        judge(script, execute(["./a.out"], scratch))
    refusal = execute(["clang", "-mno-sse2", "-E", "reals.c"], scratch)
    require_within(refusal.stderr, "-msse2 -mfpmath=sse")


def cases(build: Build) -> Iterator[Case]:
    yield from cases_of(
        build,
        linked_c_is_tidied_up_however_the_program_ends,
        input_may_be_saved_in_any_unicode_form,
        a_prompt_comes_before_the_wait,
        a_library_prompts_too,
        flush_sends_what_was_printed,
        output_keeps_its_order_around_externs,
        a_filter_writes_whole_buffers,
        reals_are_right_or_refused,
    )
