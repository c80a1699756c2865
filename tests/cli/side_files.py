"""Debugging data, and the files that a C compiler writes besides the program."""

from cli.building import MAKE_EMPTY_OUTPUT
from cli.sandbox import HELLO, SILENCE, Sandbox, is_trouble


def test_a_build_for_debugging_is_reproducible(box: Sandbox) -> None:
    for compiler in (
        "gcc",
        "clang",
        "tcc",
        "gcc -fsanitize=address,undefined",
        "x86_64-w64-mingw32-gcc",
    ):
        for name in ("one.exe", "two.exe"):
            assert (
                box.tangor("build", "--cc", compiler, "hello.tg", "-o", name, "--", "-g") == SILENCE
            )
        assert box.run("cmp", "one.exe", "two.exe") == SILENCE, compiler
        assert b"/tmp/tangor-" not in (box.work / "one.exe").read_bytes().replace(
            bytes(box.root), b""
        )


def test_gcov_reads_what_coverage_leaves(box: Sandbox) -> None:
    (box.work / "out").mkdir()
    assert box.shell("tangor build --cc=gcc hello.tg -o out/hello -- --coverage") == SILENCE
    assert box.run("out/hello") == HELLO
    assert "main(" in box.shell("gcov --stdout out/*.gcda").stdout
    assert box.tangor("--cc=gcc --coverage", "hello.tg") == HELLO
    assert "main(" in box.shell("gcov --stdout *.gcda").stdout


def test_side_files_stay_and_name_no_temporary_folder(box: Sandbox) -> None:
    box.write("flags", "-fstack-usage\n")
    for number, (flags, extension) in enumerate(
        [
            ("-g -gsplit-dwarf", "dwo"),
            ("-save-temps", "i"),
            ("@flags", "su"),
            ("-MD", "d"),
            ("-Wl,-Map=%.map", "map"),
        ]
    ):
        folder = box.work / str(number)
        folder.mkdir()
        assert box.shell(f"tangor build --cc=gcc hello.tg -o {number}/p -- {flags}") == SILENCE
        (side,) = folder.glob(f"*.{extension}")
        for path in (side, folder / "p"):
            assert bytes(box.root / "tmp" / "tangor-") not in path.read_bytes()


def test_a_file_that_no_flag_foretells_is_kept(box: Sandbox) -> None:
    box.install("lavish", f'{MAKE_EMPTY_OUTPUT}; echo notes >"$2.pdb"')
    assert box.tangor("build", "--cc=lavish", "hello.tg") == SILENCE
    assert box.files() == [f"hello{box.exe}", f"hello{box.exe}.pdb", "hello.tg"]
    assert box.read(f"hello{box.exe}.pdb") == "notes\n"


def test_a_failed_build_in_place_loses_nothing(box: Sandbox) -> None:
    box.install("faulty", f"{MAKE_EMPTY_OUTPUT}; exit 1")
    names = (f"hello{box.exe}", "hello.c", f"other{box.exe}.tangor/other.c")
    for name in names:
        box.write(name, "earlier")
    assert is_trouble(box.shell("tangor build --cc=faulty hello.tg -- --coverage"), "failed")
    assert is_trouble(box.shell(f"tangor build hello.tg -o other -- -MD {names[2]}"), "destroy")
    assert [box.read(name) for name in names] == ["earlier"] * 3


def test_no_flag_changes_which_header_is_meant(box: Sandbox) -> None:
    box.write("sub/ask.tg", 'extern "n.h" fun n() -> int32\nprint(n())\n')
    box.write("sub/n.h", "static int n(void) { return 1; }\n")
    box.write("n.h", "#error\n")
    for compiler in ("tcc -g", "tcc -MD"):
        assert box.shell(f"tangor build --cc '{compiler}' sub/ask.tg && ./ask").stdout == "1"


def test_runs_in_one_place_take_turns(box: Sandbox) -> None:
    line = "for n in 1 2 3 4 5 6; do tangor '--cc=tcc -MD' hello.tg & done; wait"
    ran = box.shell(line)
    assert (ran.stdout, ran.stderr) == (HELLO.stdout * 6, "")
