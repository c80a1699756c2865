#!/usr/bin/env python3
"""Fuzzes each language in turn, then compiles the C of every input that was accepted.

The formatter is a target too, under the name `format`.
"""

import argparse
import json
import os
import random
import re
import resource
import shutil
import subprocess
import sys
from pathlib import Path

from formatting import layouts
from harness.cases import ROOT, print_failure
from harness.process import execute
from harness.programs import EXAMPLES, PROGRAMS, STRICT, scripts_under
from harness.script import EXTENSIONS, sources_under

LONGEST_INPUT = 4096
TARGETS = [*EXTENSIONS, "format"]
# tests/fuzz/target.c looks for these in each input.
OPTIONS = [
    *("--header", "--unchecked", "--count-steps", "--freestanding", "--line-directives"),
    *("--int-bits=16", "--int-bits=32", "--show-vars", "--frames", "--screen", "--eval", "--laws"),
]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("languages", nargs="*", metavar="TARGET", help=f"{', '.join(TARGETS)} (default: all)")
    add("--build", type=Path, default=Path(), help="a folder configured with --enable-fuzzer")
    add("--seconds", type=int, default=600, help="for each language; 0 only replays the corpus")
    arguments = parser.parse_args()
    if not set(arguments.languages) <= set(TARGETS):
        parser.error(f"the targets are {', '.join(TARGETS)}")
    return arguments


def write_seeds(language: str, corpus: Path) -> None:
    """The comments go, since a change inside one is wasted. Half of the seeds get options."""
    corpus.mkdir(parents=True, exist_ok=True)
    for path in [*sources_under(ROOT / "tests"), *sources_under(EXAMPLES)]:
        if path.suffix == EXTENSIONS[language]:
            text = re.sub(rb"(?m)(^| +)// (?!options).*", b"", path.read_bytes())
            options = " ".join(random.Random(path.name).sample(OPTIONS, 3))
            name = f"{path.parent.name}-{path.stem}"
            (corpus / name).write_bytes(text)
            (corpus / f"{name}-options").write_bytes(f"// {options}\n".encode() + text)


def write_modules(folder: Path) -> None:
    """The fuzzer runs in this folder, and imports nothing from outside it."""
    (folder / "lib").mkdir(parents=True, exist_ok=True)
    for tree in (PROGRAMS, EXAMPLES):
        for path in set(sources_under(tree)) - set(scripts_under(tree)):
            shutil.copyfile(path, folder / path.name)
            shutil.copyfile(path, folder / "lib" / path.name)


def write_dictionary(language: str, path: Path) -> None:
    """The grammar's tokens, the library's names, the options, and numbers at the edges."""
    nodes = json.loads((ROOT / "grammar" / language / "src" / "node-types.json").read_bytes())
    words = {node["type"] for node in nodes if not node["named"]} | set(OPTIONS)
    words |= {str(2**bits - less) for bits in (7, 8, 15, 16, 31, 32, 63, 64) for less in (0, 1)}
    if language == "tangor":
        for library in ROOT.glob("runtime/*.tg"):
            if library.stem not in EXTENSIONS:
                words |= set(re.findall(r"(?m)^fun (\w+)", library.read_text("utf-8")))
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in sorted(words))
    path.write_text("".join(f'"{word}"\n' for word in escaped), "ascii")


def run_fuzzer(build: Path, language: str, *flags: str, keep: Path | None = None) -> bool:
    folder = build / "fuzzing"
    environment = {**os.environ, "FUZZ_LANGUAGE": language}
    if keep:
        environment["FUZZ_KEEP"] = str(keep)
    command: list[str | Path] = [
        build / "tests" / "fuzz" / "fuzzer",
        *(f"-max_len={LONGEST_INPUT}", "-timeout=60", "-print_final_stats=1", "-verbosity=0"),
        *(f"-artifact_prefix={folder / language}-", *flags, str(folder / language)),
    ]
    return subprocess.call(command, cwd=folder / "modules", env=environment) == 0


def can_be_judged(path: Path) -> bool:
    """What an `extern` header declares is the script's own affair."""
    return not re.search(rb'\bextern\s*"', path.with_suffix(".input").read_bytes())


def compiles(path: Path) -> bool:
    outcome = execute(["gcc", "-std=c99", *STRICT, "-fsyntax-only", path.name], path.parent)
    if outcome.status != 0:
        print_failure(str(path.with_suffix(".input")), outcome.stderr[:600])
    return outcome.status == 0


def fuzz_formatter(build: Path, seconds: int) -> bool:
    """The seeds are short, and keep their comments."""
    corpus, dictionary = build / "fuzzing" / "format", build / "fuzzing" / "format.dict"
    corpus.mkdir(parents=True, exist_ok=True)
    for at, layout in enumerate(layouts()):
        (corpus / f"layout-{at}").write_text(layout.before, "utf-8")
    for path in PROGRAMS.rglob("*.tg"):
        if path.stat().st_size < LONGEST_INPUT // 8:
            shutil.copyfile(path, corpus / f"{path.parent.name}-{path.stem}")
    write_dictionary("tangor", dictionary)
    with dictionary.open("a") as words:
        words.write('"/*c*/"\n"//c\\x0a"\n"\\x0a\\x0a"\n')
    limit = f"-max_total_time={seconds}" if seconds else "-runs=0"
    return run_fuzzer(build, "format", f"-dict={dictionary}", limit, "-mutate_depth=3")


def fuzz(build: Path, language: str, seconds: int) -> bool:
    if language == "format":
        return fuzz_formatter(build, seconds)
    dictionary = build / "fuzzing" / f"{language}.dict"
    accepted = build / "fuzzing" / f"{language}-accepted"
    write_seeds(language, build / "fuzzing" / language)
    write_dictionary(language, dictionary)
    flags = [f"-dict={dictionary}", f"-max_total_time={seconds}", "-mutate_depth=3"]
    if seconds and not run_fuzzer(build, language, *flags):
        return False
    shutil.rmtree(accepted, ignore_errors=True)
    accepted.mkdir()
    if not run_fuzzer(build, language, "-runs=0", keep=accepted):
        return False
    verdicts = [compiles(path) for path in sorted(accepted.glob("*.c")) if can_be_judged(path)]
    print(f"{language}: {sum(verdicts)} of {len(verdicts)} accepted inputs compile", flush=True)
    return bool(verdicts) and all(verdicts)


def main() -> int:
    arguments = parse_arguments()
    build = arguments.build.resolve()
    # The fuzzer translates on its main thread, which needs the stack that the command makes.
    _, hard = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (512 << 20, hard))
    write_modules(build / "fuzzing" / "modules")
    verdicts = [fuzz(build, name, arguments.seconds) for name in arguments.languages or TARGETS]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
