"""Runs tests/programs and examples, under strict compilers and the sanitizers."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path

from harness.cases import ROOT, Build, Case, Failure, name_of
from harness.process import Outcome, execute, succeed
from harness.script import Script, judge, read_script, sources_under

PROGRAMS = ROOT / "tests" / "programs"
EXAMPLES = ROOT / "examples"

# A path in quotes, or names without their extensions.
IMPORT = re.compile(r'\b(?:import|use)\s+(?:"(.*?)"|(\w+(?:\s*,\s*\w+)*))')

STRICT = ["-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-pedantic", "-Werror"]
SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]

# Some of GCC's warnings need its optimiser; the other forms need only be parsed.
OTHER_DIALECTS = [
    ["gcc", "-std=c2x", "-O2", "-S", "-o", "program.s"],
    ["g++", "-std=c++11", "-fsyntax-only", "-x", "c++"],
    ["clang", "-std=c++11", "-fsyntax-only", "-x", "c++"],
]


@functools.cache
def sanitizer_link_flags(compiler: str) -> list[str]:
    """Clang links several times faster to the sanitizers' shared library, where it has one."""
    if compiler != "clang":
        return []
    folder = Path(succeed(["clang", "-print-runtime-dir"], ROOT).strip())
    if not any(folder.glob("libclang_rt.asan*.so")):
        return []
    return ["-shared-libsan", f"-Wl,-rpath,{folder}"]


def emit(build: Build, script: Script, output: Path, *options: str) -> Outcome:
    command = [*build.watched(build.tangor), "emit", *script.options, *options]
    return execute([*command, script.path.name, "-o", output], script.path.parent)


def run_sanitized(compiler: str, script: Script, scratch: Path) -> None:
    folder = scratch / compiler
    folder.mkdir()
    flags = ["-std=c99", *STRICT, *SANITIZERS, "-ffp-contract=off", f"-iquote{script.path.parent}"]
    link = ["-o", f"{compiler}/program", "-lm", *sanitizer_link_flags(compiler)]
    succeed([compiler, *flags, "program.c", *link], scratch)
    outcome = execute(["./program", *script.arguments], folder, script.stdin)
    try:
        judge(script, outcome)
    except Failure as failure:
        raise Failure(f"built by {compiler}: {failure}") from None


def run_script(build: Build, script: Script, scratch: Path) -> None:
    emitted = emit(build, script, scratch / "program.c")
    if script.is_refused or emitted != Outcome(0, "", ""):
        judge(script, emitted)
        return
    for compiler in ("gcc", "clang"):
        run_sanitized(compiler, script, scratch)
    for dialect in OTHER_DIALECTS:
        succeed([*dialect, *STRICT, f"-iquote{script.path.parent}", "program.c"], scratch)


def run_or_check(build: Build, path: Path, scratch: Path) -> None:
    """A script that expects nothing must at least be free of errors."""
    script = read_script(path)
    if script.has_expectation:
        run_script(build, script, scratch)
    else:
        succeed([*build.watched(build.tangor), "check", *script.options, path.name], path.parent)


def run_test_program(build: Build, path: Path, scratch: Path) -> None:
    if not read_script(path).has_expectation:
        raise Failure("it expects nothing, and nothing imports it")
    run_or_check(build, path, scratch)


def imports_of(text: str) -> Iterator[str]:
    for path, names in IMPORT.findall(text):
        yield from [Path(path).stem] if path else re.findall(r"\w+", names)


def scripts_under(folder: Path) -> list[Path]:
    """Leaves out the modules, which expect nothing and are tested by those that import them."""
    texts = {path: path.read_text("utf-8", "replace") for path in sources_under(folder)}
    imported = {name for text in texts.values() for name in imports_of(text)}
    return [
        path for path, text in texts.items() if "// expect" in text or path.stem not in imported
    ]


def cases(build: Build) -> Iterator[Case]:
    for path in scripts_under(PROGRAMS):
        yield Case(name_of(path), functools.partial(run_test_program, build, path))
    for path in scripts_under(EXAMPLES):
        yield Case(name_of(path), functools.partial(run_or_check, build, path))
