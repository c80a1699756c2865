"""The cache of built programs."""

import contextlib
import os

from cli.sandbox import HELLO, Sandbox

MAKE_TRUE = 'while [ "$1" != -o ]; do shift; done; cp /bin/true "$2"'


def use_spy(box: Sandbox) -> None:
    box.install_spy()
    box.environment["CC"] = "spy"


def builds_after_a_run(box: Sandbox, *options: str) -> int:
    assert box.tangor(*options, "hello.tg") == HELLO
    return len(box.calls())


def test_a_program_is_built_once(box: Sandbox) -> None:
    use_spy(box)
    assert builds_after_a_run(box) == 1
    assert builds_after_a_run(box) == 1
    assert box.shell("cd .. && tangor work/hello.tg") == HELLO
    assert len(box.calls()) == 1


def test_an_edit_is_seen_whatever_the_clock_says(box: Sandbox) -> None:
    for word in ("one", "two"):
        os.utime(box.write("word.tg", f'println("{word}")\n'), (1, 1))
        assert box.tangor("word.tg").stdout == f"{word}\n"


def test_other_flags_or_another_compiler_build_again(box: Sandbox) -> None:
    use_spy(box)
    assert builds_after_a_run(box) == 1
    assert builds_after_a_run(box, "--cc=spy -O1") == 2
    box.environment["CFLAGS"] = "-g"
    assert builds_after_a_run(box) == 3
    assert builds_after_a_run(box) == 3
    os.utime(box.root / "bin" / "spy", (1, 1))
    assert builds_after_a_run(box) == 4


def test_a_changed_header_is_seen(box: Sandbox) -> None:
    box.write("lib/answer.h", '#include "value.h"\nstatic int answer(void) { return VALUE; }\n')
    box.write("ask.tg", 'extern "answer.h" fun answer() -> int32\nprintln(answer())\n')
    for value in (1, 2):
        box.write("lib/value.h", f"#define VALUE {value}\n")
        assert box.tangor("-Ilib", "ask.tg").stdout == f"{value}\n"


def test_a_program_with_system_headers_is_built_once(box: Sandbox) -> None:
    box.install_spy(then=MAKE_TRUE)
    box.write("sums.tg", 'extern "complex.h" fun cabs(x: double) -> double\nprintln(cabs(2))\n')
    box.write("laws.tg", "class V { x: int }\nfun (+)(a: V, b: V) = new V { x: a.x + b.x }\n")
    box.write("dark.s64", "module dark var border : byte at $D020 init border := 0 end")
    box.write("words.tg", "import fs\nimport process\nprintln(args())\n")
    for count, line in enumerate(("sums.tg", "words.tg", "laws laws.tg", "--screen dark.s64"), 1):
        for _ in range(2):
            assert box.tangor("--cc=spy", *line.split()).status == 0
        assert len([call for call in box.calls() if "-E" not in call]) == count


def test_a_changed_linked_file_is_seen(box: Sandbox) -> None:
    box.write("ask.tg", "extern fun answer() -> int32\nprintln(answer())\n")
    for value in (1, 2):
        box.write("host.c", f"int answer(void) {{ return {value}; }}\n")
        assert box.tangor("--cc=cc host.c", "ask.tg").stdout == f"{value}\n"
        assert box.shell("cc -c host.c && ar rc libhost.a host.o").status == 0
        assert box.tangor("--cc=cc -L. -lhost", "ask.tg").stdout == f"{value}\n"


def test_a_header_that_the_environment_brings_in_is_seen(box: Sandbox) -> None:
    box.write("ask.tg", 'extern "stdlib.h" fun answer() -> int32\nprintln(answer())\n')
    header = '#include_next <stdlib.h>\n#include "../value.h"\n#define answer() VALUE\n'
    box.write("lib/stdlib.h", header)
    for line in (
        "CPATH=lib tangor",
        "C_INCLUDE_PATH=x:lib tangor",
        "tangor '--cc=env CPATH=lib cc'",
    ):
        for value in (1, 2):
            box.write("value.h", f"#define VALUE {value}\n")
            assert box.shell(f"{line} ask.tg").stdout == f"{value}\n"


def builds_again(box: Sandbox, *options: str) -> bool:
    before = len(box.calls())
    assert box.tangor(*options, "hello.tg").status == 0
    return len(box.calls()) > before


def test_the_folders_of_the_environment_are_watched(box: Sandbox) -> None:
    box.install_spy("cc", MAKE_TRUE)
    assert builds_again(box)
    for name in ("CPATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH", "COMPILER_PATH", "CC65_HOME"):
        box.environment[name] = f"absent:{name}"
        assert [builds_again(box), builds_again(box)] == [True, False]
        for text in ("one", "two"):
            os.utime(box.write(f"{name}/bits/deep.h", text), (1, 1))
            assert [builds_again(box), builds_again(box)] == [True, False]
        del box.environment[name]
    box.environment["UNRELATED"] = "1"
    assert not builds_again(box)


def test_what_cannot_be_watched_is_not_kept(box: Sandbox) -> None:
    box.install_spy("cc", MAKE_TRUE)
    (box.work / "loop").symlink_to(".")
    for name in ("GCC_EXEC_PREFIX", "SDKROOT", "CCC_OVERRIDE_OPTIONS", "CPATH"):
        box.environment[name] = "loop"
        assert [builds_again(box), builds_again(box)] == [True, True]
        del box.environment[name]


def test_a_compiler_behind_a_launcher_is_watched(box: Sandbox) -> None:
    box.install_spy("real", MAKE_TRUE)
    real = box.root / "bin" / "real"
    box.install("posing", 'exec real "$@"')
    (box.work / "poses").mkdir()
    (box.work / "poses" / "real").symlink_to(real.with_name("posing"))
    for command in ("nice -n 5 real", "timeout 60 real", "env A=1 real", "poses/real"):
        assert [builds_again(box, "--cc", command) for _ in range(2)] == [True, False]
        os.utime(real, (1, 1))
        assert builds_again(box, "--cc", command)


def test_the_cache_is_private(box: Sandbox) -> None:
    del box.environment["XDG_CACHE_HOME"]
    folder = box.root / "home" / ".cache" / "tangor"
    for _ in range(2):
        assert box.tangor("hello.tg") == HELLO
        assert folder.stat().st_mode & 0o777 == 0o700
        folder.chmod(0o777)


def test_a_link_in_place_of_the_cache_is_not_used(box: Sandbox) -> None:
    box.cache.parent.mkdir()
    box.cache.symlink_to(box.work)
    assert box.tangor("hello.tg") == HELLO
    assert box.files() == ["hello.tg"]


def test_no_cache_is_needed(box: Sandbox) -> None:
    box.cache.parent.write_text("a file is in the way")
    assert box.tangor("hello.tg") == HELLO
    del box.environment["XDG_CACHE_HOME"], box.environment["HOME"]
    assert box.tangor("hello.tg") == HELLO


def test_kept_c_serves_only_the_same_options_and_imports(box: Sandbox) -> None:
    box.write("wide.tg", "var n = 30000\nprintln(n + n)\n")
    box.write("user.tg", 'import "part.tg"\n')
    for word in ("one", "two"):
        box.write("part.tg", f'println("{word}")\n')
        assert box.tangor("--cc=tcc", "user.tg").stdout == f"{word}\n"
        assert box.tangor("--cc=tcc", "wide.tg").stdout == "60000\n"
        assert box.tangor("--cc=tcc", "--int-bits=16", "wide.tg").stdout == "-5536\n"


def test_damage_is_repaired(box: Sandbox) -> None:
    use_spy(box)
    assert builds_after_a_run(box) == 1
    text, entry = sorted(box.cache.iterdir(), key=lambda path: path.stat().st_size)
    text.write_bytes(text.read_bytes().replace(b"hel", b"jel"))
    assert builds_after_a_run(box) == 1
    sound = entry.read_bytes()
    entry.write_bytes(sound.replace(b"hel", b"jel"))
    assert builds_after_a_run(box) == 2
    entry.write_bytes(sound[:1000])
    assert builds_after_a_run(box) == 3
    entry.chmod(0o600)
    assert builds_after_a_run(box) == 4
    assert builds_after_a_run(box) == 4
    entry.unlink()
    entry.mkdir()
    assert builds_after_a_run(box) == 5


def fill(box: Sandbox, count: int, size: int) -> None:
    """Entry 0 is the oldest."""
    box.cache.mkdir(parents=True)
    for number in range(count):
        path = box.cache / str(number)
        path.touch()
        os.truncate(path, size)
        os.utime(path, (number, number))


def test_the_count_is_bounded(box: Sandbox) -> None:
    fill(box, 500, 0)
    assert box.tangor("hello.tg") == HELLO
    names = os.listdir(box.cache)
    assert len(names) == 500
    assert "0" not in names


def test_the_size_is_bounded(box: Sandbox) -> None:
    fill(box, 3, 50 << 20)
    assert box.tangor("hello.tg") == HELLO
    assert [(box.cache / name).exists() for name in "012"] == [False, True, True]


def test_twenty_runs_at_once(box: Sandbox) -> None:
    with contextlib.ExitStack() as stack:
        processes = [stack.enter_context(box.start("tangor", "hello.tg")) for _ in range(20)]
        assert [box.finish(process) for process in processes] == [HELLO] * 20
    assert len(os.listdir(box.cache)) == 2  # the C and the program
