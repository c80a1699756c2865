"""Emits each test program once, and runs that C on every toolchain."""

import contextlib
import functools
import shutil
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from embed import world
from harness.cases import Build, Failure, Tally, in_parallel, name_of, print_failure
from harness.process import excerpt
from harness.programs import EXAMPLES, PROGRAMS, emit, scripts_under
from harness.script import SOURCE_ERROR, Script, judge, read_script
from toolchains import windows
from toolchains.targets import (
    GLUE,
    HEADER,
    NO_HOST,
    REASONS,
    TOOLCHAINS,
    LeftOut,
    Toolchain,
    Windows,
)

PASSED, FAILED = "passed", "failed"
LIBRARY = GLUE / "library.tg"
SURROUNDINGS = "surroundings"
HOST = Toolchain("host", "tcc" if shutil.which("tcc") else "cc")


@dataclass(frozen=True)
class Verdict:
    toolchain: str
    result: str  # PASSED, FAILED or one of REASONS
    fault: str = ""


def attempt(toolchain: Toolchain, script: Script, source: Path) -> Verdict:
    folder = source.parent / toolchain.name
    folder.mkdir()
    try:
        judge(script, toolchain.build_and_run(script, source, folder))
    except LeftOut as reason:
        return Verdict(toolchain.name, str(reason))
    except Failure as failure:
        return Verdict(toolchain.name, FAILED, str(failure))
    return Verdict(toolchain.name, PASSED)


def behaves_alike(script: Script, source: Path) -> bool:
    """A narrow int may change what a script does, but its C must still compile."""
    folder = source.parent / HOST.name
    folder.mkdir()
    HOST.build(script, source, folder)
    try:
        judge(script, HOST.run(script, folder))
    except Failure:
        return False
    return True


def emit_with(build: Build, script: Script, scratch: Path, int_bits: int) -> Path | None:
    """A narrow int serves only if the script names none, and on this machine it changes nothing."""
    source = scratch / str(int_bits) / "program.c"
    source.parent.mkdir()
    options = ["--header", str(source.with_name(HEADER))] if script.path == LIBRARY else []
    is_narrow = int_bits < 64
    if is_narrow and any(option.startswith("--int-bits") for option in script.options):
        return None
    emitted = emit(build, script, source, *options, *[f"--int-bits={int_bits}"] * is_narrow)
    if is_narrow and emitted.status == SOURCE_ERROR:
        return None
    if emitted.status != 0:
        raise Failure(f"status {emitted.status} at {int_bits} bits:\n{excerpt(emitted.stderr)}")
    return None if is_narrow and not behaves_alike(script, source) else source


def run_on(toolchain: Toolchain, script: Script, emitted: Callable[[int], Path | None]) -> Verdict:
    """Goes on to another width only while the program is left out, and never after a failure."""
    if toolchain.is_small and script.needs_host:
        return Verdict(toolchain.name, NO_HOST)
    verdicts = []
    for source in filter(None, map(emitted, toolchain.int_bits)):
        verdicts.append(attempt(toolchain, script, source))
        if verdicts[-1].result not in REASONS:
            return verdicts[-1]
    return verdicts[0]


def run_everywhere(
    build: Build, toolchains: list[Toolchain], script: Script, scratch: Path
) -> list[Verdict]:
    emitted = functools.cache(functools.partial(emit_with, build, script, scratch))
    try:
        return [run_on(each, script, emitted) for each in toolchains]
    except Failure as failure:
        return [Verdict(each.name, FAILED, str(failure)) for each in toolchains]


def runnable_scripts(only: str) -> list[Script]:
    paths = [*scripts_under(PROGRAMS), *scripts_under(EXAMPLES), LIBRARY]
    scripts = [read_script(path) for path in paths if only in name_of(path)]
    return [script for script in scripts if script.has_expectation and not script.is_refused]


def report(script: Script, verdicts: list[Verdict], verbose: bool) -> None:
    """A fault that several toolchains share is shown once."""
    name = name_of(script.path)
    failed = [verdict for verdict in verdicts if verdict.result == FAILED]
    for fault in dict.fromkeys(verdict.fault for verdict in failed):
        where = ", ".join(verdict.toolchain for verdict in failed if verdict.fault == fault)
        print_failure(f"{name} on {where}", fault)
    for verdict in verdicts:
        if verbose and verdict.result in REASONS:
            print(f"left out: {name} on {verdict.toolchain} ({verdict.result})")


def check_surroundings(build: Build, toolchain: Toolchain, count: Counter[str]) -> None:
    """Tests the runtime's code for one system. It is no test program, so only a fault counts."""
    with tempfile.TemporaryDirectory(prefix="tangor-surroundings-") as folder:
        try:
            if isinstance(toolchain, Windows):
                windows.check(build, toolchain, Path(folder))
            elif toolchain.name == "musl":
                world.a_prompt_comes_before_the_wait(build, Path(folder), "musl-gcc")
                world.a_filter_writes_whole_buffers(build, Path(folder), "musl-gcc")
        except Failure as failure:
            print_failure(f"{SURROUNDINGS} on {toolchain.name}", str(failure))
            count[FAILED] += 1


def run_matrix(build: Build, toolchains: list[Toolchain], verbose: bool) -> dict[str, Counter[str]]:
    scripts = runnable_scripts(build.only)
    counts: dict[str, Counter[str]] = {toolchain.name: Counter() for toolchain in toolchains}
    with contextlib.ExitStack() as stack:
        for toolchain in toolchains:
            home = stack.enter_context(tempfile.TemporaryDirectory(prefix="tangor-toolchain-"))
            stack.callback(toolchain.stop)
            toolchain.start(Path(home))
            if build.only in SURROUNDINGS:
                check_surroundings(build, toolchain, counts[toolchain.name])
        work = functools.partial(run_everywhere, build, toolchains)
        for script, verdicts in zip(scripts, in_parallel(build.jobs, work, scripts), strict=True):
            report(script, verdicts, verbose)
            for verdict in verdicts:
                counts[verdict.toolchain][verdict.result] += 1
    return counts


def choose(names: list[str]) -> list[Toolchain]:
    known = {toolchain.name: toolchain for toolchain in TOOLCHAINS}
    for name in names:
        if name not in known:
            raise SystemExit(f"there is no toolchain '{name}'; there are {', '.join(known)}")
    return [toolchain for name, toolchain in known.items() if name in names or not names]


def run_all(build: Build, names: list[str], *, no_skips: bool, quick: bool, verbose: bool) -> Tally:
    chosen = [toolchain.hurried() if quick else toolchain for toolchain in choose(names)]
    missing = {toolchain.name: toolchain.missing() for toolchain in chosen}
    counts = run_matrix(build, [each for each in chosen if not missing[each.name]], verbose)

    tally = Tally()
    print(f"{'toolchain':<10}{PASSED:>7}{FAILED:>8}   left out for")
    for name, lack in missing.items():
        if lack:
            print(f"{name:<10} {'FAILED' if no_skips else 'skipped'}: {lack} is not installed")
            tally += Tally(failed=1) if no_skips else Tally(skipped=1)
            continue
        count = counts[name]
        left_out = ", ".join(f"{reason} {count[reason]}" for reason in REASONS if count[reason])
        print(f"{name:<10}{count[PASSED]:>7}{count[FAILED]:>8}   {left_out or '-'}")
        tally += Tally(count[PASSED], count[FAILED])
    clean = sum(1 for count in counts.values() if count[PASSED] and not count[FAILED])
    print(f"{clean} of {len(chosen)} toolchains")
    return tally
