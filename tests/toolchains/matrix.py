"""Runs every test program on every toolchain, and counts the verdicts."""

import contextlib
import functools
import tempfile
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import boundary
import differential
from embed import world
from harness.cases import Build, Failure, Tally, in_parallel, name_of, print_failure
from harness.programs import EXAMPLES, PROGRAMS, scripts_under
from harness.script import Script, read_script
from toolchains import bundles, families, firmware, windows
from toolchains.attempts import (
    FAILED,
    LIBRARY,
    PASSED,
    Bundler,
    Verdict,
    folder_in,
    run_alone,
    translation_of,
)
from toolchains.bundles import Member
from toolchains.targets import (
    NO_HOST,
    NO_TIME,
    NO_TYPE,
    REASONS,
    TOOLCHAINS,
    BareMetal,
    Toolchain,
    Windows,
)

SURROUNDINGS = "surroundings"

Job = tuple[list[Toolchain], list[Script]]


def runnable_scripts(only: str) -> list[Script]:
    paths = [*scripts_under(PROGRAMS), *scripts_under(EXAMPLES), LIBRARY]
    scripts = [read_script(path) for path in paths if only in name_of(path)]
    return [script for script in scripts if script.has_expectation and not script.is_refused]


def run_own_c(
    build: Build, toolchains: list[Toolchain], script: Script, scratch: Path
) -> tuple[Member | None, list[Verdict]]:
    """Gives a verdict for each toolchain but those that are to get the program in a bundle."""
    name, translate = name_of(script.path), translation_of(build, script, scratch)
    try:
        source = translate(64, False)
    except Failure as failure:
        return None, [Verdict(name, each.name, FAILED, str(failure)) for each in toolchains]
    verdicts = []
    for toolchain in toolchains:
        lacks_system = script.needs_system and toolchain.name == "wasm"
        if lacks_system or (toolchain.is_small and script.needs_host):
            verdicts.append(Verdict(name, toolchain.name, NO_HOST))
        elif isinstance(toolchain, BareMetal) and (why := toolchain.reason_to_skip(script)):
            verdicts.append(Verdict(name, toolchain.name, why))
        elif toolchain.name == "6502" and zlib.adler32(script.path.name.encode()) % 2:
            shaped = replace(script, options=[*script.options, "--cc", "cl65 -t sim6502"])
            verdicts.append(run_alone(toolchain, script, translation_of(build, shaped, scratch)))
        elif not toolchain.bundle_lines:
            verdicts.append(run_alone(toolchain, script, translate))
        elif toolchain.has_own_headers:
            try:
                toolchain.check_declarations(script, source, folder_in(scratch))
            except Failure as failure:
                verdicts.append(Verdict(name, toolchain.name, FAILED, str(failure)))
    return bundles.member_of(script, source.read_text("utf-8")), verdicts


def plan_bundles(waiting: list[tuple[Toolchain, Member]]) -> list[Job]:
    """Toolchains that would get the same bundle share its translation. The largest come first."""
    alike: dict[tuple[object, ...], list[tuple[Toolchain, Member]]] = defaultdict(list)
    for toolchain, member in waiting:
        int_bits = toolchain.widths_for(member.script)[0]
        needs = member.needs if toolchain.is_small else None
        alike[toolchain.name, int_bits, needs, member.script.needs_host].append((toolchain, member))
    jobs: dict[tuple[object, ...], Job] = {}
    for pairs in alike.values():
        toolchain = pairs[0][0]
        for bundle in bundles.pack([member for _, member in pairs], toolchain.bundle_lines):
            key = (toolchain.widths_for(bundle[0])[0], *(script.path for script in bundle))
            jobs.setdefault(key, ([], bundle))[0].append(toolchain)
    return sorted(jobs.values(), key=lambda job: -len(job[0]) * len(job[1]))


def run_bundle(build: Build, job: Job, scratch: Path) -> list[Verdict]:
    return list(Bundler(build, scratch).run(*job))


def run_programs(build: Build, toolchains: list[Toolchain]) -> Iterator[list[Verdict]]:
    work = functools.partial(run_own_c, build, toolchains)
    waiting: list[tuple[Toolchain, Member]] = []
    chosen = []
    for script in runnable_scripts(build.only):
        if build.samples(script.path) or script.path == LIBRARY:
            chosen.append(script)
        else:
            yield [Verdict(name_of(script.path), each.name, NO_TIME) for each in toolchains]
    for member, verdicts in in_parallel(build.jobs, work, chosen):
        yield verdicts
        settled = {verdict.toolchain for verdict in verdicts}
        if member:
            waiting += [(each, member) for each in toolchains if each.name not in settled]
    yield from in_parallel(build.jobs, functools.partial(run_bundle, build), plan_bundles(waiting))


def report(verdicts: list[Verdict], verbose: bool) -> None:
    """A fault that several toolchains share is shown once."""
    failed: dict[tuple[str, str], list[str]] = defaultdict(list)
    for verdict in verdicts:
        if verdict.result == FAILED:
            failed[verdict.program, verdict.fault].append(verdict.toolchain)
        elif verbose and verdict.result != PASSED:
            print(f"left out: {verdict.program} on {verdict.toolchain} ({verdict.result})")
    for (program, fault), names in failed.items():
        print_failure(f"{program} on {', '.join(names)}", fault)


def check_surroundings(build: Build, toolchain: Toolchain, count: Counter[str]) -> None:
    """Tests the runtime's code for one system. It is no test program, so only a fault counts."""
    with tempfile.TemporaryDirectory(prefix="tangor-surroundings-") as folder:
        try:
            differential.sample_on(build, toolchain, Path(folder) / "generated")
            if not toolchain.is_bare:
                families.check(build, toolchain, Path(folder) / "families")
                boundary.check(build, toolchain, Path(folder))
            if toolchain.is_bare or toolchain.name == "avr":
                print(f"{toolchain.name}: {firmware.check(build, toolchain, Path(folder))}")
            elif isinstance(toolchain, Windows):
                windows.check(build, toolchain, Path(folder))
            elif toolchain.name == "musl":
                world.a_prompt_comes_before_the_wait(build, Path(folder), "musl-gcc")
                world.a_filter_writes_whole_buffers(build, Path(folder), "musl-gcc")
        except Failure as failure:
            print_failure(f"{SURROUNDINGS} on {toolchain.name}", str(failure))
            count[FAILED] += 1


def run_matrix(build: Build, toolchains: list[Toolchain], verbose: bool) -> dict[str, Counter[str]]:
    counts: dict[str, Counter[str]] = {toolchain.name: Counter() for toolchain in toolchains}
    with contextlib.ExitStack() as stack:
        for toolchain in toolchains:
            home = stack.enter_context(tempfile.TemporaryDirectory(prefix="tangor-toolchain-"))
            stack.callback(toolchain.stop)
            toolchain.start(Path(home))
            if build.only in SURROUNDINGS:
                check_surroundings(build, toolchain, counts[toolchain.name])
        for verdicts in run_programs(build, toolchains):
            report(verdicts, verbose)
            for verdict in verdicts:
                counts[verdict.toolchain][verdict.result] += 1
    return counts


def check_share(name: str, count: Counter[str]) -> None:
    """A needless #error in a common piece of the runtime would pass for a limit of the target."""
    if count[NO_TYPE] > count[PASSED] // 4:
        print_failure(name, f"{count[NO_TYPE]} programs need a type that it lacks")
        count[FAILED] += 1


def choose(names: list[str]) -> list[Toolchain]:
    known = {toolchain.name: toolchain for toolchain in TOOLCHAINS}
    for name in names:
        if name not in known:
            raise SystemExit(f"there is no toolchain '{name}'; there are {', '.join(known)}")
    return [toolchain for name, toolchain in known.items() if name in names or not names]


def run_all(build: Build, names: list[str], *, no_skips: bool, verbose: bool) -> Tally:
    chosen = [toolchain.hurried() if build.quick else toolchain for toolchain in choose(names)]
    missing = {toolchain.name: toolchain.missing() for toolchain in chosen}
    counts = run_matrix(build, [each for each in chosen if not missing[each.name]], verbose)
    if not build.only:
        for name, count in counts.items():
            check_share(name, count)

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
