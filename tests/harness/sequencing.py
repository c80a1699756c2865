"""C leaves open the order in which arguments and initialisers are evaluated. So no list of them may
hold two calls that leave a mark on the output, or it would depend on what compiled Tangor."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from harness.cases import ROOT, Case, Failure, name_of

# Each takes the next place in some order: of pieces, names, functions, types or statements.
MARKERS = {"pieces_need", "name_at_file_scope", "take_local", "name_public", "function_new"}
MARKERS |= {"type_new", "sequence_hold", "hold_in"}
FUNCTION = re.compile(r"^(static )?\w[^\n;{}()]*?(\w+)\([^;{}]*\)\n(\{\n.*?^\})", re.S | re.M)
TOKEN = re.compile(r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(\w*\(|[][{}),;])""", re.S)

# The file of a static function, or nothing; and its name.
Key = tuple[str, str]


@dataclass
class Bracket:
    """`marking` has the numbers of the items in it that leave a mark."""

    token: re.Match[str]
    item: int = 0
    marking: set[int] = field(default_factory=set)


class Sources:
    def __init__(self, texts: dict[str, str]) -> None:
        self.bodies: dict[Key, tuple[str, list[re.Match[str]]]] = {}
        for file, text in texts.items():
            for found in FUNCTION.finditer(text):
                tokens = [token for token in TOKEN.finditer(text, *found.span(3)) if token[1]]
                self.bodies[file if found[1] else "", found[2]] = file, tokens
        self.marking = {key for key in self.bodies if key[1] in MARKERS}
        calls = {
            key: {self.callee(file, token) for token in tokens}
            for key, (file, tokens) in self.bodies.items()
        }
        while more := {key for key in calls.keys() - self.marking if calls[key] & self.marking}:
            self.marking |= more

    def callee(self, file: str, token: re.Match[str]) -> Key:
        name = token[1].removesuffix("(")
        return (file, name) if (file, name) in self.bodies else ("", name)

    def faults_in(self, file: str, tokens: list[re.Match[str]]) -> Iterator[Bracket]:
        stack: list[Bracket] = []
        for token in tokens:
            if token[1][-1] in "([{":
                stack.append(Bracket(token))
            elif token[1] == ",":
                stack[-1].item += 1
            elif token[1] == ";":
                stack[-1].marking.clear()
            else:
                inner = stack.pop()
                if len(inner.marking) > 1:
                    yield inner
                if stack and (inner.marking or self.callee(file, inner.token) in self.marking):
                    stack[-1].marking.add(stack[-1].item)

    def faults(self) -> list[tuple[str, Bracket]]:
        bodies = self.bodies.values()
        return [(file, fault) for file, tokens in bodies for fault in self.faults_in(file, tokens)]


def require_order(_scratch: Path) -> None:
    paths = [*ROOT.glob("src/**/*.c"), *ROOT.glob("emit/*.c")]
    texts = {name_of(path): path.read_text("utf-8") for path in paths}
    texts["planted"] = "void planted(void)\n{\n    f(need(e, a), 1, g(type_in_c(e, b)));\n}\n"
    sources = Sources(texts)
    faults = sources.faults()
    if MARKERS - {name for _, name in sources.marking} or faults.pop()[0] != "planted":
        raise Failure("the functions that leave a mark, or the planted fault, were not found")
    lines = [(file, texts[file].count("\n", 0, fault.token.start()) + 1) for file, fault in faults]
    if lines:
        raise Failure("\n".join(f"{file}:{line}: make these calls in turn" for file, line in lines))


def cases() -> Iterator[Case]:
    yield Case("src: the order of arguments does not reach the output", require_order)
