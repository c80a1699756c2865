"""What only Windows asks of the command. Wine shows Linux's root as the drive Z:."""

import json
import shutil

from cli.sandbox import HELLO, SILENCE, is_trouble
from harness.process import Outcome
from hosts.wine import WineSandbox, windows_path

AWKWARD = ["", "a b", 'say "so"', "end\\", "end \\", '\\\\"', "%PATH%", "^&|<>", "é日本😀"]


def test_arguments_stay_as_they_are(box: WineSandbox) -> None:
    box.write("args.tg", "for word in args() { println(word) }\n")
    for compiler in ("--cc=gcc", "--cc=tcc"):
        assert box.tangor(compiler, "args.tg", *AWKWARD).stdout.splitlines() == AWKWARD


def test_a_compiler_gets_its_arguments_as_they_are(box: WineSandbox) -> None:
    box.install_spy(then="exit 1")
    words = [f"-D{word}" for word in [*AWKWARD, "*"]]
    assert is_trouble(box.tangor("build", "--cc=spy", "hello.tg", "--", *words), "status 1")
    assert set(words) < set(box.calls()[0])


def test_drives_and_backslashes(box: WineSandbox) -> None:
    main = box.write("é 日本/main.tg", 'import "../lib/part.tg"\nimport "other.tg"\n')
    box.write("lib/part.tg", 'print("hel")\n')
    other = box.write("far/other.tg", 'println("lo")\n')
    folder = f"-I{windows_path(other.parent)}"
    for path in (windows_path(main), "é 日本\\main.tg", "Z:é 日本/main.tg"):
        assert box.tangor("--cc=tcc", folder, path) == HELLO
    plain = box.tangor("emit", "--line-directives", "-Ifar", "é 日本/main.tg")
    assert box.tangor("emit", "--line-directives", folder, windows_path(main)) == plain
    assert (
        box.tangor("emit", folder, windows_path(main), "-o", "far\\ж.c", "--depfile=d") == SILENCE
    )
    assert box.read("d").startswith("far/ж.c: \\\n  Z:" + str(main).replace(" ", "\\ "))
    assert "\r" not in (box.work / "far/ж.c").read_bytes().decode()


def test_a_long_path(box: WineSandbox) -> None:
    folder = "/".join(["f" * 100] * 3)
    box.write(f"{folder}/a.tg", "print(1)\n")
    assert box.tangor("emit", f"{folder}/a.tg", "-o", f"{folder}/a.c") == SILENCE
    assert "main" in box.read(f"{folder}/a.c")


def test_another_case_is_the_same_file(box: WineSandbox) -> None:
    assert is_trouble(box.tangor("emit", "hello.tg", "-o", "HELLO.TG"), "would destroy")
    assert is_trouble(box.tangor("emit", "hello.tg", "-o", "x", "--header", "X"), "two outputs")


def test_redirected_input_is_never_overwritten(box: WineSandbox) -> None:
    line = f"{windows_path(box.wine.program)} emit - -o hello.tg <hello.tg"
    assert is_trouble(box.run(str(box.wine.home / "shell/cmd"), "/c", line), "would destroy")


def test_programs_end_in_exe(box: WineSandbox) -> None:
    box.write("é.tg", box.read("hello.tg"))
    tcc = windows_path(box.wine.compilers[-1] / "tcc")
    assert box.tangor("build", "é.tg") == SILENCE
    assert box.tangor("build", "--cc", f'"{tcc}.exe"', "hello.tg", "-o", "quoted") == SILENCE
    assert box.tangor("build", "--cc", tcc, "hello.tg", "-o", "NUL") == SILENCE
    assert box.files() == ["hello.tg", "quoted.exe", "é.exe", "é.tg"]
    assert [box.run(name) for name in ("./é", "./quoted")] == [HELLO, HELLO]


def test_a_batch_file_is_no_compiler(box: WineSandbox) -> None:
    box.write("wrapper.bat", "gcc %*\r\n")
    assert is_trouble(box.tangor("--cc", ".\\wrapper.bat", "hello.tg"), "cannot find")


def test_tcc_alone_is_enough(box: WineSandbox) -> None:
    box.environment["WINEPATH"] = f"Z:\\absent;;{windows_path(box.wine.compilers[-1])}"
    assert box.tangor("hello.tg") == HELLO
    box.environment["WINEPATH"] = "Z:\\absent"
    assert is_trouble(box.tangor("build", "hello.tg"), "cannot find the C compiler 'cc'")


def test_the_cache_is_among_the_local_data(box: WineSandbox) -> None:
    del box.environment["XDG_CACHE_HOME"], box.environment["TMPDIR"]
    (users,) = (box.wine.home / "prefix/drive_c/users").glob("*/AppData/Local")
    shutil.rmtree(users / "tangor", ignore_errors=True)
    assert box.tangor("--cc=tcc", "hello.tg") == HELLO
    assert any(path.read_bytes().startswith(b"MZ") for path in (users / "tangor").iterdir())


def test_a_new_compiler_builds_again(box: WineSandbox) -> None:
    box.install_spy()
    counts = []
    for is_replaced in (False, False, True):
        if is_replaced:
            box.install_spy()
        assert box.tangor("--cc=spy -O1", "hello.tg") == HELLO
        counts.append(len(box.calls()))
    assert counts == [1, 1, 2]


def test_streams_carry_bytes(box: WineSandbox) -> None:
    text = "// \x1a\r\nprintln(1)\r\n"
    assert box.tangor("fmt", "-", stdin=text) == Outcome(0, text, "")


def test_an_editor_names_files_by_their_drives(box: WineSandbox) -> None:
    part = box.write("é x/part.tg", "fun one() = 1\n")
    folder = part.parent.as_uri().removeprefix("file://")
    main = {"uri": f"file:///z%3A{folder}/main.tg"}
    opened = {
        **main,
        "languageId": "tangor",
        "version": 1,
        "text": 'import "part.tg"\npart.one()\n',
    }
    place = {"textDocument": main, "position": {"line": 1, "character": 6}}
    messages: list[dict[str, object]] = [
        {"id": 1, "method": "initialize", "params": {"capabilities": {}}},
        {"method": "textDocument/didOpen", "params": {"textDocument": opened}},
        {"id": 2, "method": "textDocument/definition", "params": place},
    ]
    bodies = [json.dumps({"jsonrpc": "2.0", **message}) for message in messages]
    said = box.tangor("lsp", stdin="".join(f"Content-Length: {len(b)}\r\n\r\n{b}" for b in bodies))
    assert f'"file:///Z:{folder}/part.tg"' in said.stdout
