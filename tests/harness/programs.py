"""Runs tests/programs and examples, under strict compilers and the sanitizers."""

import functools
import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness.cases import ROOT, Build, Case, Failure, name_of
from harness.process import ODDITIES, Outcome, excerpt, execute, succeed
from harness.script import (
    NARROW_WIDTHS,
    SOURCE_ERROR,
    Script,
    fault_of,
    judge,
    judge_warnings,
    read_script,
    sources_under,
)

PROGRAMS = ROOT / "tests" / "programs"
EXAMPLES = ROOT / "examples"

# A path in quotes, or names without their extensions.
IMPORT = re.compile(r'\b(?:import|use)\s+(?:"(.*?)"|(\w+(?:\s*,\s*\w+)*))')

STRICT = ["-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-pedantic", "-Werror"]
SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]

# Some of GCC's warnings need its optimiser. Its sanitizers run in the toolchain matrix.
BUILDS = [
    ["clang", "-std=c99", *STRICT, *SANITIZERS, "-ffp-contract=off"],
    ["gcc", "-std=c2x", *STRICT, "-O2", "-ffp-contract=off"],
]
OTHER_DIALECTS = [
    ["gcc", "-std=c99"],
    ["g++", "-std=c++11", "-x", "c++"],
    ["clang", "-std=c++11", "-x", "c++"],
]
QUICK_BUILD = ["tcc"]


@functools.cache
def sanitizer_link_flags(compiler: str) -> list[str]:
    """Gold links fastest, and Clang much faster to the sanitizers' shared library."""
    if compiler == "tcc":
        return []
    flags = ["-fuse-ld=gold"] if shutil.which("ld.gold") else []
    if compiler == "clang":
        folder = Path(succeed(["clang", "-print-runtime-dir"], ROOT).strip())
        if any(folder.glob("libclang_rt.asan*.so")):
            flags += ["-shared-libsan", f"-Wl,-rpath,{folder}"]
    return flags


def allowances(script: Script) -> dict[str, str]:
    """An example draws no warning, but that a library is checked as a program."""
    allowed = ["ignored-export"] if script.is_example else ODDITIES.split(",")
    expected = {warning.code for warning in script.warnings}
    return {"TANGOR_ALLOW": ",".join(code for code in allowed if code not in expected)}


def emit(build: Build, script: Script, output: Path, *options: str) -> Outcome:
    command = [*build.watched(build.tangor), "emit", *script.options, *options]
    return execute(
        [*command, script.path.name, "-o", output], script.path.parent, "", allowances(script)
    )


def header_option(compiler: list[str], script: Script) -> str:
    return f"{'-I' if compiler == QUICK_BUILD else '-iquote'}{script.path.parent}"


def build_and_run(compiler: list[str], script: Script, source: Path) -> Outcome:
    folder = Path(tempfile.mkdtemp(dir=source.parent))
    link = ["-o", f"{folder}/program", "-lm", *sanitizer_link_flags(compiler[0])]
    succeed([*compiler, header_option(compiler, script), source.name, *link], source.parent)
    return execute(["./program", *script.arguments], folder, script.stdin)


def run_script(build: Build, script: Script, scratch: Path) -> None:
    emitted = emit(build, script, scratch / "program.c")
    if script.warnings:
        judge_warnings(script, emitted.stderr)
    if script.is_refused or emitted.status != 0:
        judge(script, emitted)
        return
    if emitted.stdout or (emitted.stderr and not script.warnings):
        raise Failure(f"its translation is not silent:\n{excerpt(emitted.stdout + emitted.stderr)}")
    is_thorough = not build.quick and build.samples(script.path)
    for compiler in [QUICK_BUILD] if build.quick else BUILDS[: 2 if is_thorough else 1]:
        if fault := fault_of(script, build_and_run(compiler, script, scratch / "program.c")):
            raise Failure(f"built by {compiler[0]}: {fault}")
    for dialect in OTHER_DIALECTS if is_thorough else []:
        headers = header_option(dialect, script)
        succeed([*dialect, *STRICT, headers, "-fsyntax-only", "program.c"], scratch)


def fault_with_width(build: Build, script: Script, int_bits: int, scratch: Path) -> str:
    """A narrow int may have a script refused, or change what it does, but its C must compile."""
    source = scratch / f"int{int_bits}.c"
    emitted = emit(build, script, source, f"--int-bits={int_bits}")
    if emitted.status == SOURCE_ERROR:
        return excerpt(emitted.stderr)
    if emitted.status != 0:
        raise Failure(f"status {emitted.status} at {int_bits} bits:\n{excerpt(emitted.stderr)}")
    return fault_of(script, build_and_run(QUICK_BUILD, script, source))


def check_widths(build: Build, script: Script, scratch: Path) -> None:
    """The small targets rely on what a program says of its widths, so that must be exact."""
    if script.is_refused or script.needs_host or script.names_width:
        return
    for int_bits in sorted(NARROW_WIDTHS, reverse=True):
        fault = fault_with_width(build, script, int_bits, scratch)
        if fault and int_bits in script.narrow_widths:
            advice = f"if that is right, say `// needs: {2 * int_bits}-bit int`"
            raise Failure(f"it differs with --int-bits={int_bits}; {advice}\n{fault}")
        if not fault and int_bits not in script.narrow_widths:
            raise Failure(f"it asks for a wider int, but passes with --int-bits={int_bits}")


def run_or_check(build: Build, path: Path, scratch: Path) -> None:
    """A script that expects nothing must at least be free of errors and warnings."""
    script = read_script(path)
    script.is_example = not path.is_relative_to(PROGRAMS)
    if script.has_expectation:
        run_script(build, script, scratch)
    else:
        command = [*build.watched(build.tangor), "check", *script.options, path.name]
        judge(script, execute(command, path.parent, "", allowances(script)))


def run_example(build: Build, path: Path, scratch: Path) -> None:
    run_or_check(build, path, scratch)
    if (script := read_script(path)).has_expectation and build.samples(path):
        check_widths(build, script, scratch)


def run_test_program(build: Build, path: Path, scratch: Path) -> None:
    if not read_script(path).has_expectation:
        raise Failure("it expects nothing, and nothing imports it")
    run_example(build, path, scratch)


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
        yield Case(name_of(path), functools.partial(run_example, build, path))
