"""The failing edges that `--dump=ir` shows."""

import re

from cli.sandbox import Sandbox

SCRIPT = """
export fun twice(n: int) -> int = n * 2
export fun share(n: int, by: int) -> int = n / by
export fun stop() { panic("stopped") }
export fun width(n: int) -> int {
    var total = 0
    if n > 0 { var xs = [n]; total += share(len(xs), n) }
    if n > 1 { var xs = [n, n]; total += share(len(xs), n) }
    var ys = [total]
    share(len(ys), n)
}
println(width(twice(1)))
"""


def functions(box: Sandbox, *options: str) -> dict[str, str]:
    """The IR of each function, on one line."""
    box.write("edges.tg", SCRIPT)
    dump = box.tangor("emit", "--dump=ir", *options, "edges.tg").stdout
    found = re.findall(r"(?ms)^fun (\w+)(.*?)\n\n", dump)
    return {name: " ".join(text.split()) for name, text in found}


def test_a_program_has_no_failing_edge(box: Sandbox) -> None:
    program = functions(box)
    assert "(check (!= by 0))" in program["share"]
    assert [name for name, text in program.items() if re.search("attempt|fail", text)] == []


def test_only_a_function_that_can_fail_has_edges(box: Sandbox) -> None:
    library = functions(box, "--header", "edges.h")
    assert "fail" not in library["twice"]
    assert "(attempt (check (!= by 0)) (fail))" in library["share"]
    assert '(panic "stopped") (fail)' in library["stop"]
    assert "(call width (call twice 1))) (fail))" in library["top_level"]


def test_one_list_of_drops_serves_every_edge(box: Sandbox) -> None:
    width = functions(box, "--header", "edges.h")["width"]
    assert width.count("(attempt ") == width.count("(goto fail)") == 6
    assert width.endswith("(label fail) (drop ys) (drop xs) (fail))")
