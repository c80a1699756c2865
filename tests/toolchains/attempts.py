"""Runs one test program, or one bundle of them, on some toolchains."""

import functools
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from harness.cases import Build, Failure, name_of
from harness.process import excerpt
from harness.programs import emit
from harness.script import Script, judge
from toolchains import bundles
from toolchains.targets import GLUE, HEADER, NO_HOST, NO_ROOM, NO_TYPE, LeftOut, Toolchain

PASSED, FAILED = "passed", "failed"
LIBRARY = GLUE / "library.tg"
HOST = Toolchain("host", "tcc")
TOO_LARGE = "it does not fit: if it is meant to be so large, say `// needs: hosted`"

# Gives the C for a width of `int`, and for a toolchain that is bare or not.
Translation = Callable[[int, bool], Path]


@dataclass(frozen=True)
class Verdict:
    program: str
    toolchain: str
    result: str  # PASSED, FAILED or a reason to be left out
    fault: str = ""


def folder_in(parent: Path) -> Path:
    return Path(tempfile.mkdtemp(dir=parent))


def translation_of(build: Build, script: Script, scratch: Path) -> Translation:
    @functools.cache
    def translate(int_bits: int, is_bare: bool) -> Path:
        source = folder_in(scratch) / "program.c"
        options = [f"--int-bits={int_bits}"] if int_bits < 64 else []
        if is_bare:
            options += ["--freestanding", "--prefix", Path(HEADER).stem]
        if script.path == LIBRARY or is_bare:
            options += ["--header", str(source.with_name(HEADER))]
        emitted = emit(build, script, source, *options)
        if is_bare and "[needs-host]" in emitted.stderr:
            raise LeftOut(NO_HOST)
        if emitted.status != 0:
            raise Failure(f"status {emitted.status} at {int_bits} bits:\n{excerpt(emitted.stderr)}")
        return source

    return translate


def attempt(toolchain: Toolchain, script: Script, translate: Translation, int_bits: int) -> Verdict:
    verdict = functools.partial(Verdict, name_of(script.path), toolchain.name)
    try:
        source = translate(int_bits, toolchain.is_bare)
        judge(script, toolchain.build_and_run(script, source, folder_in(source.parent)))
    except LeftOut as reason:
        return verdict(str(reason))
    except Failure as failure:
        return verdict(FAILED, str(failure))
    return verdict(PASSED)


def run_alone(toolchain: Toolchain, script: Script, translate: Translation) -> Verdict:
    """Goes on to another width only while the program does not fit, and never after a failure."""
    for int_bits in toolchain.widths_for(script):
        verdict = attempt(toolchain, script, translate, int_bits)
        if verdict.result != NO_ROOM:
            return verdict
    return Verdict(name_of(script.path), toolchain.name, FAILED, TOO_LARGE)


@dataclass
class Bundler:
    """Finds a verdict for each member of a bundle on each toolchain. All take one width."""

    build: Build
    scratch: Path

    def run(self, toolchains: Sequence[Toolchain], bundle: Sequence[Script]) -> Iterator[Verdict]:
        if len(bundle) == 1:
            translate = translation_of(self.build, bundle[0], self.scratch)
            yield from (run_alone(toolchain, bundle[0], translate) for toolchain in toolchains)
            return
        whole = bundles.expectations(bundle)
        main = folder_in(self.scratch) / "bundle.tg"
        main.write_text(bundles.main_module(bundle), "utf-8")
        translate = translation_of(self.build, replace(whole, path=main), self.scratch)
        int_bits = toolchains[0].widths_for(whole)[0]
        if attempt(HOST, whole, translate, int_bits).result != PASSED:
            yield from self.run_halves(toolchains, bundle)
            return
        for toolchain in toolchains:
            yield from self.share(attempt(toolchain, whole, translate, int_bits), toolchain, bundle)

    def run_halves(
        self, toolchains: Sequence[Toolchain], bundle: Sequence[Script]
    ) -> Iterator[Verdict]:
        yield from self.run(toolchains, bundle[: len(bundle) // 2])
        yield from self.run(toolchains, bundle[len(bundle) // 2 :])

    def share(
        self, whole: Verdict, toolchain: Toolchain, bundle: Sequence[Script]
    ) -> list[Verdict]:
        """Only a pass holds for every member. Any other verdict is narrowed down."""
        names = [name_of(script.path) for script in bundle]
        if whole.result == PASSED:
            return [replace(whole, program=name) for name in names]
        if whole.result == NO_TYPE:
            return [verdict for script in bundle for verdict in self.run([toolchain], [script])]
        verdicts = list(self.run_halves([toolchain], bundle))
        is_full = whole.result == NO_ROOM or (toolchain.is_small and "out of memory" in whole.fault)
        if not is_full and all(verdict.result != FAILED for verdict in verdicts):
            imports = bundles.main_module(bundle)
            verdicts[-1] = replace(whole, fault=f"only in a program of:\n{imports}{whole.fault}")
        return verdicts
