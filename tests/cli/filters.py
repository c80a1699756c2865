"""Programs that read and print in loops, and so use the C library's buffers directly."""

from cli.sandbox import Sandbox

NUMBERER = """
var n = 0
while var line = read_line() {
    n += 1
    println("${n} ${line} ${double(n) / 8.0}")
    if n % 300 == 0 { eprint("at ${n}\\n") }
}
println([0][n])
"""


def test_a_filter_keeps_its_bytes_and_its_order_across_buffers(box: Sandbox) -> None:
    lines = ["a\0b" * (n * n % 31) for n in range(1000)] + ["long" * 9000, "last"]
    box.write("numberer.tg", NUMBERER)
    box.write("input", "\r\n".join(lines))
    assert box.tangor("build", "numberer.tg", "-o", "numberer").status == 0
    wanted = "".join(
        f"{n} {line} {n / 8}\n" + (f"at {n}\n" if n % 300 == 0 else "")
        for n, line in enumerate(lines, 1)
    )
    for command in "./numberer <input 2>&1", "cat input | ./numberer 2>&1":
        printed, error = box.shell(command).stdout.split("numberer.tg:8:")
        assert printed == wanted
        assert "runtime error" in error
