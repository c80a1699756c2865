"""Folders are layers: a file includes only its own layer's headers, and those of layers below."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path

from harness.cases import ROOT, Case, Failure, name_of

# What each layer rests on directly. A file belongs to the longest prefix that it has.
BELOW: dict[str, list[str]] = {
    "system/memory": [],
    "base/arena": ["system/memory"],
    "system/": ["base/arena"],
    "system/posix/": ["system/"],
    "system/windows/": ["system/"],
    "base/": ["system/"],
    "runtime/": [],
    "read/": ["base/", "runtime/"],
    "format/": ["read/"],
    "ir/": ["base/"],
    "analysis/": ["ir/"],
    "check/names/": ["read/", "ir/"],
    "check/context": ["check/names/"],
    "check/types/": ["check/context"],
    "check/infer/": ["check/types/"],
    "check/operations/": ["check/infer/"],
    "check/body/": ["check/operations/", "analysis/"],
    "check/notations/": ["base/"],
    "check/rules/": ["check/body/", "check/notations/"],
    "check/warnings/": ["check/operations/", "analysis/"],
    "check/": ["check/rules/", "check/warnings/"],
    "lower/passes": ["analysis/"],
    "lower/pipeline": ["ir/"],
    "lower/cc65/": ["lower/passes"],
    "lower/desugar/": ["lower/passes", "lower/pipeline"],
    "lower/flatten/": ["lower/passes"],
    "lower/optimise/": ["lower/passes"],
    "lower/ownership/": ["lower/passes"],
    "lower/resources/": ["lower/passes"],
    "lower/target/": ["lower/passes"],
    "lower/": ["lower/resources/", "lower/pipeline"],
    "emit/": ["ir/", "runtime/"],
    "workspace/": ["check/", "lower/", "lower/desugar/", "emit/", "format/"],
    "lsp/": ["workspace/"],
    "cli/": ["lsp/", "emit/", "format/", "workspace/"],
}

HOSTS = ("system/posix/", "system/windows/")
# Standard C, less its signals and threads, and the libraries that every host has.
PORTABLE_HEADERS = re.compile(
    r"(assert|ctype|errno|float|inttypes|limits|math|std(arg|bool|def|int|io|lib)|string|time"
    r"|jansson|sanitizer/asan_interface|tree_sitter/api|uthash|yaml)\.h"
)
# On Windows these would take text in a code page, not in UTF-8.
NARROW_CALLS = re.compile(r"(?<![\w.>])(fopen|freopen|getenv|remove|rename|system|tmpfile)\(")
STRINGS_AND_COMMENTS = re.compile(r"""'(\\.|.)'|"(\\.|[^"\\])*"|/\*.*?\*/""", re.DOTALL)


def layer_of(name: str) -> str:
    layers = [layer for layer in BELOW if name.startswith(layer)]
    if not layers:
        raise Failure(f"{name} is in no layer")
    return max(layers, key=len)


def visible_from(layer: str) -> set[str]:
    return {layer}.union(*(visible_from(lower) for lower in BELOW[layer]))


def require_layers(sources: list[Path], _scratch: Path) -> None:
    faults = []
    for source in sources:
        name = name_of(source).removeprefix("src/")
        visible = visible_from(layer_of(name))
        for header in re.findall(r'^#include "(.*)"', source.read_text("utf-8"), re.MULTILINE):
            if not header.startswith("grammar/") and layer_of(header) not in visible:
                faults.append(f"{name} includes {header}")
    if faults or not sources:
        raise Failure("\n".join(faults) or "no source was found")


def uses_of_the_system(text: str) -> list[str]:
    headers = re.findall(r"^\s*#\s*include\s*<(.*)>", text, re.MULTILINE)
    calls = NARROW_CALLS.findall(STRINGS_AND_COMMENTS.sub("", text))
    return [name for name in headers if not PORTABLE_HEADERS.fullmatch(name)] + calls


def require_portability(sources: list[Path], _scratch: Path) -> None:
    uses = {name_of(source): uses_of_the_system(source.read_text("utf-8")) for source in sources}
    if not {"unistd.h", "getenv"} <= set(uses["src/system/posix/process.c"]):
        raise Failure("the uses of the system in its own layer were not found")
    faults = [
        f"{name} uses {', '.join(used)}; go through src/system"
        for name, used in uses.items()
        if used and not name.removeprefix("src/").startswith(HOSTS)
    ]
    if faults:
        raise Failure("\n".join(faults))


def cases() -> Iterator[Case]:
    sources = sorted([*ROOT.glob("src/**/*.[ch]"), *ROOT.glob("emit/**/*.[ch]")])
    yield Case("src: folders are layers", functools.partial(require_layers, sources))
    yield Case("src: one layer calls the system", functools.partial(require_portability, sources))
