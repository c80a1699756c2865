"""A C compiler behind a launcher."""

from cli.building import MAKE_EMPTY_OUTPUT
from cli.sandbox import HELLO, SILENCE, Sandbox

# Each is what stands before the default flags, then what follows them.
COMMANDS = [
    ("spy -n 5 gcc", "-g"),
    ("spy -c 0 gcc", ""),
    ("spy -u A CC=tcc B=/opt/avr gcc", "-DA"),
    ("spy --signal=KILL 60 ccache gcc", ""),
    ("spy -o tcc.log gcc", ""),
    ("spy -x gcc", ""),
    ("spy -U gcc", ""),
    ("spy --image box /absent/gcc-99", "-g"),
    ("spy -n 5 unknown", "-g"),
    ("spy -n 5 unknown compile", "-g"),
    ("spy", "-x c++ -I test -include tcc.log"),
    ("spy", "-g tcc.log"),
    ("zig cc", "-g"),
    ("gcc-wrapper clang", ""),
]


def test_the_defaults_follow_the_compilers_name(box: Sandbox) -> None:
    for name in ("spy", "zig", "gcc-wrapper", "unknown", "tcc"):
        box.install_spy(name, f'while [ "$1" != -iquote. ]; do shift; done; {MAKE_EMPTY_OUTPUT}')
    (box.root / "bin" / "cc").symlink_to("tcc")
    box.write("tcc.log", "")
    for start, flags in COMMANDS:
        assert box.tangor("build", "--cc", f"{start} {flags}", "hello.tg") == SILENCE
        call = box.calls()[-1]
        assert call[: call.index("-O2")] == start.split()[1:], call
        assert call[-1] == "-lm"


def test_real_launchers(box: Sandbox) -> None:
    for command in ("nice -n 5 gcc", "env -u A B=c timeout -s KILL 600 tcc", "setsid tcc"):
        box.environment["CC"] = command
        assert box.tangor("hello.tg") == HELLO


def test_the_family_is_known_behind_a_launcher(box: Sandbox) -> None:
    for name in ("x86_64-w64-mingw32-gcc", "clang", "sdcc", "g++"):
        box.install_spy(name, MAKE_EMPTY_OUTPUT)
    for command in ("x86_64-w64-mingw32-gcc", "clang --target=wasm32-wasi", "sdcc -mz80", "g++"):
        assert box.tangor("build", "--cc", f"nice -n 5 {command}", "hello.tg") == SILENCE
    assert box.files() == sorted(
        {f"hello{end}" for end in (box.exe, ".exe", ".ihx", ".tg", ".wasm")}
    )
    assert box.calls()[-1][-2].endswith(".cpp")
