"""What `fs`, `process` and `time` promise about links, permissions, devices, signals and zones."""

import os

from cli.sandbox import Sandbox
from harness.process import Outcome


def build(box: Sandbox, text: str) -> None:
    box.write("job.tg", text)
    assert box.tangor("build", "--cc", "tcc", "job.tg", "-o", "job").status == 0


def test_a_file_is_written_whole_or_not_at_all(box: Sandbox) -> None:
    build(box, 'import fs\ntry { fs.write(args()[0], "x".repeat(9000)) } catch e { println(e) }')
    kept = box.write("kept", "old")
    kept.chmod(0o750)
    (box.work / "link").symlink_to("kept")
    cramped = box.shell("trap '' XFSZ; ulimit -f 1; ./job link")
    assert (cramped.stdout, box.read("kept")) == ("cannot write 'link': File too large\n", "old")
    assert box.run("./job", "link").stdout == ""
    assert (len(box.read("kept")), kept.stat().st_mode & 0o777) == (9000, 0o750)
    assert (box.work / "link").is_symlink()
    assert box.shell("{ echo first; ./job /dev/stdout; echo last; } >out").status == 0
    assert box.read("out") == f"first\n{'x' * 9000}last\n"


def test_text_that_waits_in_a_file_is_never_lost_in_silence(box: Sandbox) -> None:
    opens = 'import fs\nvar file = fs.open(args()[0], Write)\nfile.write("x".repeat(2000))\n'
    build(box, opens + "if len(args()) > 1 { exit(0) }")
    assert box.run("./job", "out", "exit").status == 0
    assert len(box.read("out")) == 2000
    cramped = box.shell("trap '' XFSZ; ulimit -f 1; ./job out")
    assert cramped.status == 70
    assert "cannot write 'out': File too large" in cramped.stderr


def test_a_link_to_a_folder_is_never_entered(box: Sandbox) -> None:
    build(
        box,
        'import fs\nprintln((array(fs.walk("tree")), fs.glob("tree/**/a")))\n'
        'fs.remove_all("tree/out/")\nfs.remove_all("tree")',
    )
    box.write("outside/a", "")
    box.write("tree/a", "")
    os.mkfifo(box.work / "tree" / "pipe")
    for name, target in {"b": "a", "broken": "none", "loop": ".", "out": "../outside"}.items():
        (box.work / "tree" / name).symlink_to(target)
    assert box.run("./job") == Outcome(0, '(["tree/a", "tree/b"], ["tree/a"])\n', "")
    assert (box.work / "outside" / "a").exists()
    assert "tree" not in box.files()


def test_a_signal_a_closed_input_and_a_zone(box: Sandbox) -> None:
    build(
        box,
        "import process\nimport time\n"
        'println(process.run(["sh", "-c", "cat; kill -9 $$"], input: "in"))\n'
        "for month in [1, 7] { println(time.date(2024, month, 1).local()) }",
    )
    assert box.shell("TZ=NST3:30NDT,M3.2.0,M11.1.0 ./job <&-").stdout.splitlines() == [
        'Result { status: 137, output: "in", errors: "" }',
        "2023-12-31T20:30:00-03:30",
        "2024-06-30T21:30:00-02:30",
    ]
