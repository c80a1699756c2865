"""`tangor test`, and what the other commands do with a script's tests."""

from cli.sandbox import SILENCE, Sandbox, is_trouble
from harness.process import Outcome

SUMS = """fun add(a: int, b: int) = a + b
var calls = 0
const first = args()[0]
println("the program ran with ${first}")

test "adds" { calls++; println("quiet"); assert(add(1, 2) == 3) }
test "adds wrongly" {
    println("loud")
    assert(add(2, 2) == 5, "two and two")
}
test "starts afresh" { assert(calls == 0) }
"""

# Each condition, and the values that its failure shows.
COMPARISONS = {
    "count() > 7": ("1", "7"),
    "count() == count()": ("1", "2"),
    "counter == count()": ("0", "1"),
    '"a" + "b" == "a\\n"': ('"ab"', '"a\\n"'),
    "[1, count()] == []": ("[1, 1]", "[]"),
    '"x".parse_int() == 3': ("null", "3"),
    '"4".parse_int() == null': ("4", "null"),
    "Shape.Dot == Circle(count())": ("Dot", "Circle(1)"),
    "200u8 + 55 <= 3": ("255", "3"),
    "0.5 >= count()": ("0.5", "1.0"),
    "new Coin { cents: 5 } != 5": ("5c", "5"),
    '(1, "a") == (1, "b")': ('(1, "a")', '(1, "b")'),
}

COMPARED = """enum Shape { Dot, Circle(radius: int) }
class Coin { cents: uint8 }
fun (==)(coin: Coin, cents: uint8) = coin.cents == cents
fun ($)(coin: Coin) = "${coin.cents}c"
var counter = 0
fun count() = ++counter
test "narrows" { const n = "4".parse_int(); assert(n != null); assert(n < 5); assert(n + 1 == 5) }
"""


def test_a_failure_shows_its_values_and_the_rest_run(box: Sandbox) -> None:
    box.write("sums.tg", SUMS)
    report = """sums.tg
  ok    adds
  FAIL  adds wrongly (sums.tg:7)
        loud
        sums.tg:9:5: runtime error: assertion failed: add(2, 2) == 5: two and two
           left: 4
          right: 5
  ok    starts afresh
2 passed, 1 failed
"""
    assert box.tangor("test", "sums.tg") == Outcome(1, report, "")
    cross = ["--cc", "cl65 -t sim6502", "--int-bits=16", "--runner", "sim65"]
    assert box.tangor("test", *cross, "sums.tg") == Outcome(1, report, "")
    chosen = "sums.tg\n  ok    starts afresh\n1 passed, 0 failed, 2 filtered out\n"
    assert box.tangor("test", "--filter", "afresh", "sums.tg") == Outcome(0, chosen, "")
    assert "  ok    adds\n        quiet\n" in box.tangor("test", "--show-output").stdout
    nothing = box.tangor("test", "--filter", "absent", "sums.tg")
    assert nothing.status == 1 and "no test's name holds 'absent'" in nothing.stderr


def test_each_kind_of_comparison(box: Sandbox) -> None:
    tests = (f'test "{n}" {{ assert({condition}) }}\n' for n, condition in enumerate(COMPARISONS))
    box.write("compared.tg", COMPARED + "".join(tests))
    report = box.tangor("test", "compared.tg").stdout
    for condition, (left, right) in COMPARISONS.items():
        assert f"{condition}\n           left: {left}\n          right: {right}\n" in report
    assert report.endswith(f"1 passed, {len(COMPARISONS)} failed\n")


def test_each_way_to_end(box: Sandbox) -> None:
    aborted = "it exited before its end, with status 3" if box.exe else "it was stopped: Aborted"
    endings = {
        "exit(0)": "it exited before its end, with status 0",
        'fail("no luck")': "no luck",
        "println([1][len(args()) + 1])": "index 1 is out of range",
        'println("so far"); while true { }': "so far\n        it was stopped after 1 s",
        'while true { print("x".repeat(100000)) }': "it printed more than 64 MB",
        'print("so far"); abort()': f"so far\n        {aborted}",
    }
    tests = "".join(f'test "{n} */ \\"é\\"" {{ {body} }}\n' for n, body in enumerate(endings))
    box.write("ends.tg", f'extern "stdlib.h" fun abort()\n{tests}test "early" {{ return }}\n')
    outcome = box.tangor("test", "--timeout=1", "ends.tg")
    reports = outcome.stdout.split("  FAIL  ")[1:]
    for number, (report, words) in enumerate(zip(reports, endings.values(), strict=True)):
        assert report.startswith(f'{number} */ "é"')
        assert words in report or (number == 4 and "after 1 s" in report)
    assert outcome.stdout.endswith("  ok    early\n1 passed, 6 failed\n")


def test_a_folder(box: Sandbox) -> None:
    box.write("a/lib.tg", 'fun one() = 1\ntest "own" { assert(one() == 1) }\n')
    box.write("a/lib_test.tg", 'import "lib.tg"\ntest "outer" { assert(lib.one() == 1) }\n')
    box.write("a/wrong.tg", "this is no program")
    box.write("a/.hidden/old.tg", 'test "old" { assert(false) }')
    report = "a/lib.tg\n  ok    own\na/lib_test.tg\n  ok    outer\n2 passed, 0 failed"
    assert box.tangor("test", "a") == Outcome(0, f"{report}\n", "")
    box.write("a/broken.tg", 'test "typo" { assert(missing) }')
    broken = box.tangor("test", "a")
    assert broken.status == 1 and "unknown name 'missing'" in broken.stderr
    assert broken.stdout == f"{report}, 1 file not tested\n"
    none = box.tangor("test", "hello.tg")
    assert none.status == 1 and "no test was found" in none.stderr
    assert box.tangor("test", "absent.tg").status == 2


def test_a_failure_leads_to_its_cause(box: Sandbox) -> None:
    box.write("src/lock.tg", "resource Lock { id: int }\nfun first(xs: int[]) = xs[0]\n")
    script = """import "../src/lock.tg"
var table: int[]
fun fill() { table.push(1) }
fill()
test "unfilled" { println(lock.first(table)) }
test "locks" { var a = new lock.Lock { id: 1 }; var b = new lock.Lock { id: 2 }; assert(a == b) }
"""
    box.write("tests/t.tg", script)
    _, unfilled, locks = box.tangor("test", "tests").stdout.split("  FAIL  ")
    assert "src/lock.tg:2:" in unfilled and "'table' starts as it is declared" in unfilled
    assert "tests/t.tg:6:" in locks and "note:" not in locks
    assert "left: Lock { id: 1 }\n          right: Lock { id: 2 }" in locks
    for wrong in ("test adds { }", 'test("adds") { }'):
        box.write("wrong.tg", wrong)
        assert "a test has a name in quotes" in box.tangor("check", "wrong.tg").stderr


def test_other_commands_leave_tests_out(box: Sandbox) -> None:
    program = "fun twice(x) = x + x\nprintln(twice(2))\n"
    box.write("plain/p.tg", program)
    box.write("tested/p.tg", program + 'test "joins" { assert(twice([0.5]) == [0.5, 0.5]) }\n')
    for options in ([], ["--header", "p.h"]):
        plain = box.tangor("emit", *options, "plain/p.tg")
        assert plain.status == 0 and box.tangor("emit", *options, "tested/p.tg") == plain


def test_a_script_named_test_still_runs(box: Sandbox) -> None:
    box.write("test", "println(args())\n")
    assert box.tangor("test", "a.tg") == Outcome(0, '["a.tg"]\n', "")


def test_wrong_usage(box: Sandbox) -> None:
    box.write("t.tg", 'test "t" { }')
    assert is_trouble(box.tangor("test", "--unchecked", "t.tg"), "does not apply")
    assert is_trouble(box.tangor("test", "--timeout=soon", "t.tg"), "--timeout takes")
    assert is_trouble(box.tangor("test", "--target=avr", "t.tg"), "--runner")
    assert is_trouble(box.tangor("test", "--runner", "'open", "t.tg"), "quote")
    absent = box.tangor("test", "--runner", "absent; touch made", "t.tg")
    assert absent.status == 2 and "cannot start the runner 'absent;'" in absent.stderr
    assert box.run("test", "!", "-e", "made") == SILENCE
