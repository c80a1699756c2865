"""The faults that can be planted, each of which rewrites one line, and a seeded draw of them."""

import itertools
import random
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

AREAS = {
    "checker": ["src/check/**/*.c"],
    "passes": ["src/lower/**/*.c", "src/analysis/*.c"],
    "runtime": ["runtime/**/*.c", "runtime/**/*.tg"],
}

TERM = r"\w+(?:(?:\.|->)\w+)*"
ARM = r"(?:[^?:;,()]|\([^()]*\))+"
# A whole operand of a comparison or a difference has one of these before it, and one after.
OPENS, CLOSES = r"(?:(?<=[(\[])|(?<=[=,;&|] )|(?<=if )|(?<=while ))", r"(?=[)\],;]| [&|?{]|$)"

# By kind: a pattern, and what takes its place.
REWRITES = {
    "condition": [
        (r"\bif \((.*)\)(?= \{$|$)", r"if (!(\1))"),
        (r"\bif (?!\(|var |const )([^{}]*) \{", r"if !(\1) {"),
        (r" && ", " || "),
        (r" \|\| ", " && "),
    ],
    "statement": [
        (rf"^ +(?!return\b)\*?{TERM}(\[.*\])? [-+|]?= [^{{}}]*[\w;)\]]$", ""),
        (rf"^ +{TERM}\(.*\);$", ""),
        (r"^ +(break|continue|return);?$", ""),
    ],
    "off by one": [
        (r" ([<>]) ", r" \1= "),
        (r" ([<>])= ", r" \1 "),
        (r" [-+] 1\b(?!\.)", ""),
        (r"(?<=for \()(.* = )0(?=;)", r"\g<1>1"),
        (r"(?<= in )0(?=\.\.)", "1"),
    ],
    "operands": [
        (rf"{OPENS}({TERM}) (-|/|%|<<|>>|<=?|>=?) ({TERM}){CLOSES}", r"\3 \2 \1"),
        (r"\bleft, right\b(?=[,)])", "right, left"),
        (rf" \? ({ARM}) : ({ARM})(?=[;,)])", r" ? \2 : \1"),
    ],
}

NO_CODE = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""", re.DOTALL)


@dataclass(frozen=True)
class Fault:
    area: str
    kind: str
    path: str
    line: int
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.path}:{self.line}: `{self.old.strip()}` -> `{self.new.strip()}`"


def blank_out(found: re.Match[str]) -> str:
    """Keeps the columns, and leaves a literal looking like a name."""
    return re.sub(r"[^\n]", " " if found[0][0] == "/" else "x", found[0])


def rewritten(line: str, code: str, pattern: str, replacement: str) -> Iterator[str]:
    """Matches in `code`, which has no comments or literals, and takes the groups from `line`."""
    for found in re.finditer(pattern, code):
        parts = re.split(r"\\(?:g<)?(\d)>?", replacement)
        parts[1::2] = [line[slice(*found.span(int(group)))] for group in parts[1::2]]
        yield line[: found.start()] + "".join(parts) + line[found.end() :]


def faults_in(root: Path, path: Path, area: str) -> Iterator[Fault]:
    text, name = path.read_text("utf-8"), str(path.relative_to(root))
    pairs = zip(text.split("\n"), NO_CODE.sub(blank_out, text).split("\n"), strict=True)
    for number, (line, code) in enumerate(pairs, 1):
        if code.startswith("#") or "assert(" in code:
            continue
        for kind, rewrites in REWRITES.items():
            for rewrite in rewrites:
                for new in rewritten(line, code.rstrip(), *rewrite):
                    is_dropped_from_c = path.suffix == ".c" and not new.strip()
                    yield Fault(area, kind, name, number, line, ";" if is_dropped_from_c else new)


def draw(root: Path, seed: int) -> Iterator[Fault]:
    """The areas and the kinds take turns, and each site of one is as likely as another."""
    piles: dict[tuple[str, str], list[Fault]] = defaultdict(list)
    for area, patterns in AREAS.items():
        for path in sorted(path for pattern in patterns for path in root.glob(pattern)):
            for fault in faults_in(root, path, area):
                piles[fault.kind, area].append(fault)
    chance = random.Random(seed)
    for pile in piles.values():
        chance.shuffle(pile)
    turns = itertools.zip_longest(*(piles[kind, area] for kind in REWRITES for area in AREAS))
    return (fault for turn in turns for fault in turn if fault)
