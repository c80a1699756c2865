"""Joins test programs as the modules of one, so that they share a build and a runtime."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from harness.script import Script

# Only a first guess: a bundle must also pass on this machine before it stands for its members.
WANTS_TO_BE_MAIN = re.compile(r"^(?:import|export|extern)\b", re.MULTILINE)
NEED = re.compile(r'#error "this program needs (.*)"')


@dataclass(frozen=True)
class Member:
    """A program, and what its own C says about the room and the types that it takes."""

    script: Script
    lines: int
    needs: frozenset[str]


def member_of(script: Script, c_text: str) -> Member:
    return Member(script, c_text.count("\n"), frozenset(NEED.findall(c_text)))


def must_be_last(script: Script) -> bool:
    """It ends the process, or uses what a process has only one of."""
    ends = script.status or "exit(" in script.text
    return bool(ends or script.stderr or script.stdin or script.arguments)


def must_be_alone(script: Script) -> bool:
    """A runaway recursion needs another stack than the deep ones that it would follow."""
    is_module = script.path.suffix in (".tg", ".bs") and not WANTS_TO_BE_MAIN.search(script.text)
    return not is_module or bool(script.options) or (script.needs_host and must_be_last(script))


def fill(members: Sequence[Member], most_lines: int) -> Iterator[list[Script]]:
    bundle: list[Script] = []
    lines = 0
    for member in members:
        if bundle and lines + member.lines > most_lines:
            yield bundle
            bundle, lines = [], 0
        bundle.append(member.script)
        lines += member.lines
    if bundle:
        yield bundle


def pack(members: Sequence[Member], most_lines: int) -> Iterator[list[Script]]:
    """Puts each member in exactly one bundle."""
    yield from ([member.script] for member in members if must_be_alone(member.script))
    modules = [member for member in members if not must_be_alone(member.script)]
    bodies = fill([member for member in modules if not must_be_last(member.script)], most_lines)
    endings = ([member.script] for member in modules if must_be_last(member.script))
    for body, ending in itertools.zip_longest(bodies, endings):
        yield (body or []) + (ending or [])


def main_module(bundle: Sequence[Script]) -> str:
    """Each module's top level runs as it is imported."""
    return "".join(f"import {quoted(each)} as member_{n}\n" for n, each in enumerate(bundle))


def quoted(script: Script) -> str:
    return '"' + re.sub(r'(["\\$])', r"\\\1", str(script.path)) + '"'


def expectations(bundle: Sequence[Script]) -> Script:
    return replace(bundle[-1], stdout=[line for script in bundle for line in script.stdout])
