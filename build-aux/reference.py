#!/usr/bin/env python3
"""Writes docs/reference.md from the comments in the library's source, to standard output.

It fails if something public has no comment. An overload shares that of the one before it.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

RUNTIME = Path(__file__).resolve().parent.parent / "runtime"
# What other languages and `tangor laws` have to themselves.
NOT_FOR_SCRIPTS = {"brane.tg", "shark.tg", "laws.tg"}
# A call on an iterator means the method of this hidden class.
ITERATORS = "_Iterators"
CONTAINER = re.compile(r"(?:class|resource|enum|interface) (\w+)")
DEFINITION = re.compile(
    r'(?:extern "\w+\.h" )?(?:fun|class|resource|enum|interface|const|type) (\w+|\(\S+?\))'
)
FIELD = re.compile(r"(\w+): ")

HEAD = """# Library reference

`build-aux/reference.py` writes this page from the comments in `runtime/`. [The library](library.md)
has examples, and the few functions that are built into the compiler.
"""


@dataclass
class Entry:
    name: str
    signatures: list[str]
    comment: str


def joined_line(lines: list[str], start: int) -> str:
    """That line, with any parameters that `tangor fmt` has put on lines of their own."""
    if not lines[start].endswith("("):
        return lines[start].strip()
    end = next(at for at in range(start, len(lines)) if lines[at].lstrip().startswith(")"))
    parameters = " ".join(line.strip() for line in lines[start + 1 : end]).removesuffix(",")
    return lines[start].strip() + parameters + lines[end].strip()


def signature_at(lines: list[str], start: int) -> str:
    """The text from that line up to its body, which starts at a `{` or `=` outside brackets."""
    first = joined_line(lines, start)
    text = " ".join([first, *(line.strip() for line in lines[start + 1 : start + 8])])
    if not DEFINITION.match(text) or text.startswith("type "):
        return first.split(" //")[0].rstrip(",;")
    if text.startswith("extern "):
        return re.sub(r'extern "\S+" fun | as "\w+"', "", first)
    depth = 0
    for token in re.finditer(r'"(?:\\.|[^"])*"|\'(?:\\.|[^\'])*\'|.', text):
        depth += (token[0] in "([") - (token[0] in ")]")
        if depth == 0 and token[0] in "{=":
            return text[: token.start()].strip().removeprefix("fun ")
        if depth == 0 and token.end() >= len(first):
            return text[: token.end()].strip().removeprefix("fun ")
    return text


def public_lines(lines: list[str]) -> Iterator[tuple[int, str, str]]:
    """Each public definition's line number, its name, and the class that it is in, or ""."""
    container = ""
    for number, line in enumerate(lines):
        is_inner = line.startswith("    ")
        if line and not is_inner:
            opened = CONTAINER.match(line)
            container = opened[1] if opened else ""
        is_visible = container == ITERATORS or container[:1] not in ("", "_")
        if is_inner and not is_visible:
            continue
        text = line.removeprefix("    ")
        found = DEFINITION.match(text) or (FIELD.match(text) if is_inner else None)
        if found and not found[1].startswith(("_", "tg_", "($)")):
            yield number, found[1], container if is_inner else ""


def comment_above(lines: list[str], number: int) -> str:
    words: list[str] = []
    while number > 0 and lines[number - 1].lstrip().startswith("//"):
        number -= 1
        text = lines[number].lstrip().removeprefix("//").strip()
        if not text.startswith("@"):
            words.insert(0, text)
    return " ".join(words)


def entries_of(path: Path, undocumented: list[str]) -> list[Entry]:
    lines = path.read_text(encoding="utf-8").splitlines()
    entries: list[Entry] = []
    for number, name, container in public_lines(lines):
        signature = signature_at(lines, number)
        if container not in ("", ITERATORS):
            signature = f"{container}.{signature}"
        comment = comment_above(lines, number)
        if comment:
            entries.append(Entry(name, [signature], comment))
        elif entries and entries[-1].name == name:
            entries[-1].signatures.append(signature)
        else:
            undocumented.append(f"{path}:{number + 1}: '{name}' has no comment")
    return entries


def section(title: str, paths: list[Path], undocumented: list[str]) -> Iterator[str]:
    yield f"\n## {title}"
    for path in paths:
        entries = entries_of(path, undocumented)
        if not entries:
            continue
        lines = path.read_text(encoding="utf-8").splitlines()
        yield f"\n{comment_above(lines, lines.index(''))}\n\n| Name | Meaning |\n|---|---|"
        for entry in entries:
            names = "<br>".join(f"`{signature}`" for signature in entry.signatures)
            cells = [cell.replace("|", "\\|") for cell in (names, entry.comment)]
            yield f"| {' | '.join(cells)} |"


def main() -> int:
    undocumented: list[str] = []
    prelude = [*RUNTIME.glob("*.tg"), *RUNTIME.glob("prelude/*.tg")]
    prelude = sorted(
        (path for path in prelude if path.name not in NOT_FOR_SCRIPTS),
        key=lambda path: path.name,
    )
    page = [HEAD.rstrip(), *section("Without an import", prelude, undocumented)]
    for module in sorted((RUNTIME / "std").glob("[!_]*"), key=lambda path: path.stem):
        files = sorted(module.glob("*.tg")) if module.is_dir() else [module]
        page += section(f"`{module.stem}`", files, undocumented)
    if undocumented:
        print(*undocumented, sep="\n", file=sys.stderr)
        return 1
    sys.stdout.buffer.write("\n".join([*page, ""]).encode())
    return 0


if __name__ == "__main__":
    sys.exit(main())
