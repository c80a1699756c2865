"""What each target starts from: its seeds, and a dictionary of words to put in."""

import json
import random
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

from editor.client import CAPABLE
from formatting import layouts
from harness.cases import ROOT
from harness.programs import EXAMPLES, PROGRAMS, scripts_under
from harness.script import EXTENSIONS, sources_under

MODULES = ["json", "csv", "regex", "time"]
TARGETS = [*EXTENSIONS, "format", "header", "server", *MODULES]
WRITTEN = ROOT / "tests" / "fuzz" / "seeds"

# tests/fuzz/target.c looks for these in each input.
OPTIONS = [
    *("--header", "--unchecked", "--count-steps", "--freestanding", "--line-directives"),
    *("--int-bits=16", "--int-bits=32", "--show-vars", "--frames", "--screen", "--eval", "--laws"),
    *("--test", "--cc=cl65", "--target=6502", "--target=avr", "--target=wasm"),
]
EDGES = [str(2**bits - less) for bits in (7, 8, 15, 16, 31, 32, 63, 64) for less in (0, 1)]
ODD_VALUES = ["null", "-1", "1e99", "0.5", '""', '"\\u0000"', "[]", "{}", "[{}]", '"file:///%00"']
C_STRING = r'"((?:[^"\\\n]|\\.)*)"'
SHORT = 600  # bytes


def read(*patterns: str) -> str:
    paths = sorted(path for pattern in patterns for path in ROOT.glob(pattern))
    return "".join(path.read_text("utf-8") for path in paths)


def unescaped(text: str) -> bytes:
    return text.encode().decode("unicode_escape").encode("latin-1")


def written(target: str) -> list[bytes]:
    """A line `===` ends each seed. `\\xFF` stands for that byte."""
    text = re.sub(rb"\A#.*\n", b"", (WRITTEN / f"{target}.txt").read_bytes())
    return [
        re.sub(rb"\\x([0-9A-F]{2})", lambda escape: bytes([int(escape[1], 16)]), seed)
        for seed in text.split(b"\n===\n")
    ]


def programs(language: str) -> list[bytes]:
    """The tests', the examples and the manual's."""
    paths = [*sources_under(ROOT / "tests"), *sources_under(EXAMPLES)]
    blocks = re.findall(rf"(?ms)^```{language}\n(.*?)^```", read("docs/*.md"))
    files = [path.read_bytes() for path in paths if path.suffix == EXTENSIONS[language]]
    return files + [block.encode() for block in blocks]


def bare(program: bytes) -> bytes:
    """A change inside a comment is wasted."""
    return re.sub(rb"(?m)(^| +)// (?!options).*", b"", program)


def with_options(language: str) -> Iterator[bytes]:
    for program in map(bare, programs(language)):
        chance = random.Random(program)
        options = chance.sample(OPTIONS, chance.choice([0, 0, 1, 3]))
        yield f"// {' '.join(options)}\n".encode() + program


def preprocessed(header: bytes) -> bytes:
    sizes = b'#define __SIZEOF_POINTER__ 8\n#define __SIZEOF_LONG__ 8\n# 1 "/project/h.h"\n'
    header = re.sub(rb"(?s)/\*.*?\*/|\\\n", b" ", header)
    return sizes + re.sub(rb"(?m)^# *(if|el|end|inc|err).*\n", b"", header)


def headers() -> Iterator[bytes]:
    """Those of the tests, each with the script that is named for it, and the reader's cases."""
    folders = [PROGRAMS, EXAMPLES, ROOT / "tests" / "embed"]
    for path in sorted(path for folder in folders for path in folder.rglob("*.h")):
        script = path.with_suffix(".tg")
        text = bare(script.read_bytes()) if script.exists() else b""
        yield preprocessed(path.read_bytes()) + b"\n@" + text.replace(path.name.encode(), b"h.h")
    for case in re.findall(rf"\{{DESKTOP\s+{C_STRING},", read("tests/unit/read_c.c")):
        yield preprocessed(unescaped(case))
    yield from map(preprocessed, written("header"))


def methods() -> list[str]:
    return re.findall(r'\{"([\w/]+)", on_', read("src/lsp/server.c"))


def session(name: str, program: bytes) -> bytes:
    """As tests/fuzz/editor.c reads it: a few requests at a few places, with an edit among them."""
    chance = random.Random(program)
    ends = [found.end() for found in re.finditer(rb"\w+|[.(,]", program)]
    for at in sorted(chance.sample(ends, min(len(ends), 3)), reverse=True):
        program = program[:at] + b"`" + program[at:]
    requests = [method for method in methods() if "/" in method and "/did" not in method]
    steps = chance.sample([*requests, "textDocument/didChange"], 4)
    capabilities = json.dumps({"capabilities": CAPABLE}) if chance.random() < 0.3 else ""
    start = f"@initialize {capabilities}\n@file {name}\n@textDocument/didOpen\n"
    return start.encode() + program + "".join(f"\n@{step}\nword" for step in steps).encode()


def sessions() -> Iterator[bytes]:
    for language, extension in EXTENSIONS.items():
        short = [program for program in map(bare, programs(language)) if len(program) < SHORT]
        for program in random.Random(0).sample(short, min(len(short), 100)):
            yield session(f"main{extension}", program)
    yield from written("server")


def seeds(target: str) -> list[bytes]:
    if target in EXTENSIONS:
        return list(with_options(target))
    if target == "format":
        short = [program for program in programs("tangor") if len(program) < SHORT]
        return short + [layout.before.encode() for layout in layouts()]
    if target == "header":
        return list(headers())
    return list(sessions()) if target == "server" else written(target)


def tokens(language: str) -> set[str]:
    nodes = json.loads((ROOT / "grammar" / language / "src" / "node-types.json").read_bytes())
    return {node["type"] for node in nodes if not node["named"]}


def short_strings(*patterns: str) -> set[str]:
    """Among them are the words that a reader looks for."""
    found = re.findall(C_STRING, read(*patterns))
    return {text for text in found if 0 < len(text) < 24 and not re.search(r"[ \\]", text)}


def words(target: str) -> set[str]:
    if target in MODULES:
        return short_strings(f"runtime/std/{target}/*.tg")
    if target == "header":
        return short_strings("src/read/c/*.c") | {"\n#define A ", "/*c*/", "//c\n"}
    if target == "format":
        return tokens("tangor") | {"/*c*/", "//c\n", "\n\n"}
    if target == "server":
        steps = {f"\n@{haste}{method}\n" for method in methods() for haste in ("", "+")}
        return tokens("tangor") | steps | {*ODD_VALUES, "\r\n", "\r", "é", "😀", "\ufeff"}
    library = re.findall(r"(?m)^fun ([a-z]\w*)", read("runtime/*.tg", "runtime/prelude/*.tg"))
    return tokens(target) | set(OPTIONS) | set(library if target == "tangor" else [])


def write_seeds(texts: list[bytes], folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"seed-{at}" for at in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(text)
    return paths


def write_dictionary(target: str, path: Path) -> None:
    chosen = sorted(words(target) | set(EDGES))
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in chosen)
    path.write_text("".join(f'"{word}"\n' for word in escaped), "ascii")


def write_imports(folder: Path) -> None:
    """The fuzzer runs in this folder, and imports nothing from outside it."""
    (folder / "lib").mkdir(parents=True, exist_ok=True)
    for tree in (PROGRAMS, EXAMPLES):
        for path in sorted(set(sources_under(tree)) - set(scripts_under(tree))):
            shutil.copyfile(path, folder / path.name)
            shutil.copyfile(path, folder / "lib" / path.name)
