"""Each toolchain runs a sample that was emitted for its family alone, with the runtime apart."""

from pathlib import Path

from harness.cases import Build, Failure
from harness.process import excerpt, execute
from harness.programs import EXAMPLES, PROGRAMS, emit
from harness.script import Script, judge, read_script
from toolchains.attempts import LIBRARY
from toolchains.targets import HEADER, OWN_FAMILIES, Toolchain

# Between them, these reach the pieces for the heap, the stack, errors, input and arguments.
SAMPLE = [LIBRARY, PROGRAMS / "runtime_errors" / "runaway_through_a_function_value.tg"]
SMALL_SAMPLE = [PROGRAMS / "toolchains" / "called_by_the_library.tg"]
HOSTED_SAMPLE = [EXAMPLES / "wordfreq.tg"]


def emit_for(build: Build, script: Script, target: str, folder: Path) -> Path:
    """The C finds its runtime from any folder inside `folder`."""
    source = folder / "source" / "program.c"
    source.parent.mkdir(parents=True)
    header = ["--header", str(source.with_name(HEADER))] if script.path == LIBRARY else []
    runtime = str(folder / "runtime.h")
    emitted = emit(build, script, source, "--target", target, "--runtime", runtime, *header)
    if emitted.status != 0:
        raise Failure(f"--target {target}: {excerpt(emitted.stderr)}")
    return source


def runs(build: Build, toolchain: Toolchain, script: Script, target: str, folder: Path) -> None:
    source = emit_for(build, script, target, folder)
    (folder / "built").mkdir()
    try:
        toolchain.build(script, source, folder / "built")
        judge(script, toolchain.run(script, folder / "built"))
    except Failure as failure:
        raise Failure(f"{script.path.name} with --target {target}: {failure}") from None


def refuses(build: Build, toolchain: Toolchain, target: str, folder: Path) -> None:
    source = emit_for(build, read_script(LIBRARY), target, folder)
    outcome = execute([*toolchain.compiler.split(), "-c", source.name], source.parent)
    if outcome.status == 0 or f"with --target {target}, but" not in outcome.stderr + outcome.stdout:
        raise Failure(f"C for --target {target} meets no #error:\n{excerpt(outcome.stderr)}")


def check(build: Build, toolchain: Toolchain, folder: Path) -> None:
    family = toolchain.family
    is_desktop = family in ("unix", "windows")
    for path in SAMPLE + (SMALL_SAMPLE if toolchain.is_small else HOSTED_SAMPLE):
        target = "desktop" if is_desktop and path == LIBRARY else family
        runs(build, toolchain, read_script(path), target, folder / path.stem)
    strangers = {"gcc": OWN_FAMILIES, "windows": ["unix"]}.get(toolchain.name, [])
    for target in strangers if is_desktop else ["unix", "desktop"]:
        refuses(build, toolchain, target, folder / target)
