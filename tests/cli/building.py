"""`tangor build`, and how the C compiler is called."""

from cli.sandbox import HELLO, SILENCE, Sandbox, is_trouble

MAKE_EMPTY_OUTPUT = 'while [ "$1" != -o ]; do shift; done; : >"$2"'


def test_the_program_is_named_after_the_script(box: Sandbox) -> None:
    box.write("scripts/greet.tg", box.read("hello.tg"))
    assert box.tangor("build", "scripts/greet.tg") == SILENCE
    assert box.run("./greet") == HELLO
    assert box.shell(f"tangor build - <hello.tg && ./{'a' if box.exe else 'a.out'}") == HELLO
    assert box.shell("tangor build hello.tg -o other --depfile other.d && ./other") == HELLO
    assert box.read("other.d") == f"other{box.exe}: \\\n  hello.tg\n"


def test_a_script_without_extension_is_not_replaced(box: Sandbox) -> None:
    box.write("tool", box.read("hello.tg"))
    assert is_trouble(box.tangor("build", "tool"), "would destroy the input 'tool'")


def test_extra_arguments_link_the_users_c(box: Sandbox) -> None:
    box.write("host.c", "int answer(void) { return ANSWER; }\n")
    box.write("ask.tg", "extern fun answer() -> int32\nprintln(answer())\n")
    assert box.shell("tangor build ask.tg -- host.c -DANSWER=42 && ./ask").stdout == "42\n"
    assert is_trouble(box.shell("tangor build ask.tg -o host.c -- host.c"), "would destroy")


def test_the_option_beats_the_environment(box: Sandbox) -> None:
    box.install_spy()
    box.environment["CC"] = "spy -DFROM_CC"
    assert box.tangor("build", "hello.tg") == SILENCE
    assert box.tangor("build", "hello.tg", "--cc", "spy") == SILENCE
    assert ["-DFROM_CC" in call for call in box.calls()] == [True, False]


def test_the_users_flags_come_after_the_defaults(box: Sandbox) -> None:
    box.install_spy()
    box.environment["CFLAGS"] = "-O0"
    assert box.tangor("build", "--cc=spy -O1", "-I", "lib", "hello.tg", "--", "-Os") == SILENCE
    (call,) = box.calls()
    assert [flag for flag in call if flag.startswith("-O")] == ["-O2", "-O1", "-O0", "-Os"]
    assert {"-ffp-contract=off", "-iquote.", "-iquotelib"} < set(call)
    assert call[-1] == "-lm"


def test_no_shell_reads_the_command(box: Sandbox) -> None:
    box.install_spy(then=MAKE_EMPTY_OUTPUT)
    box.write("a b;$(touch x)/é.tg", box.read("hello.tg"))
    command = "spy '-DA=two words' -DB=$HOME;* `touch y`"
    assert box.tangor("build", "--cc", command, "a b;$(touch x)/é.tg") == SILENCE
    assert {"-DA=two words", "-DB=$HOME;*", "-iquotea b;$(touch x)"} < set(box.calls()[0])
    assert box.files() == ["a b;$(touch x)", "hello.tg", f"é{box.exe}"]
    assert is_trouble(box.tangor("build", "--cc", "cc '-g", "hello.tg"), "quote is not closed")


def test_a_target_gives_its_extension(box: Sandbox) -> None:
    for name in ("x86_64-w64-mingw32-gcc", "clang", "sdcc"):
        box.install(name, MAKE_EMPTY_OUTPUT)
    for command in ("x86_64-w64-mingw32-gcc", "clang --target=wasm32-wasi", "sdcc -mz80"):
        assert box.tangor("build", "--cc", command, "hello.tg") == SILENCE
    assert box.shell("tangor build --cc x86_64-w64-mingw32-gcc hello.tg -o named") == SILENCE
    assert box.files() == ["hello.exe", "hello.ihx", "hello.tg", "hello.wasm", "named.exe"]


def test_strict_c_and_cxx_compilers_have_nothing_to_say(box: Sandbox) -> None:
    for compiler in ("gcc", "clang", "g++", "clang++"):
        assert box.tangor("run", "--cc", f"{compiler} -Wall -Werror", "hello.tg") == HELLO
    assert box.shell("tangor build --cc 'clang -Werror' hello.tg -o hello.o -- -c") == SILENCE
