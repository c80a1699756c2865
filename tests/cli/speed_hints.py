"""What the emitted C tells its compiler, where only the speed would show a mistake."""

import re

from cli.sandbox import Sandbox


def emitted(box: Sandbox, script: str, *options: str) -> str:
    box.write("hot.tg", script)
    outcome = box.tangor("emit", *options, "hot.tg")
    assert outcome.status == 0
    return outcome.stdout


def test_only_a_brief_comparison_merges_without_jumps(box: Sandbox) -> None:
    people = 'var people = [("Ann", 30), ("Bo", 4)]\n'
    by_age = people + "people.sort(fun(a, b) = a.1 <=> b.1)\nprintln(people)\n"
    assert "tg_one_if(" in emitted(box, by_age)
    assert "tg_one_if(" not in emitted(box, by_age, "--int-bits=16")
    by_name = emitted(box, people + "people.sort()\nprintln(people)\n")
    assert "tg_one_if(" not in by_name
    assert "merge_inward(" in emitted(box, by_age)
    assert "merge_inward(" not in by_name


def test_a_look_up_is_inlined_in_a_loop_unless_there_are_many(box: Sandbox) -> None:
    def is_inlined(loop: str, count: int) -> bool:
        tests = "".join(f"if n + {step} in seen {{ println(n) }}\n" for step in range(count))
        text = emitted(box, f"var seen = [1: 2]\nconst n = len(seen)\n{loop} {{\n{tests}}}\n")
        return bool(re.search(r"static TG_HOT bool tg_contains\(", text))

    assert is_inlined("for turn in 0..100", 2)
    assert not is_inlined("for turn in 0..100", 40)
    assert not is_inlined("if n > 0", 2)
