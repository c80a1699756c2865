"""A seeded sample of each fuzz target's runs, and a planted fault that each must find.

The translator's targets run under tests/fuzz/sampler.c, so that they need no build of their own.
"""

import functools
from collections.abc import Iterator
from pathlib import Path

from fuzzing import judging, seeds
from harness.cases import Build, Case, Failure
from harness.process import Outcome, excerpt, execute, succeed
from harness.programs import SANITIZERS
from harness.script import EXTENSIONS

RUNS = {**dict.fromkeys(EXTENSIONS, 60), "format": 400, "header": 150, "server": 30}
MODULE_RUNS = {"json": 1000, "csv": 500, "regex": 200, "time": 1000}
LIMITS = {"FUZZ_PATIENCE": str(judging.PATIENCE_SECONDS)}

HOVER = "@initialize\n@textDocument/didOpen\nvar na`me = 1\n@textDocument/hover"
# A target, a fault of tests/fuzz/faults.c, an input, and what must be said of it.
FAULTS = [
    ("tangor", "hang", "", "an input takes little time"),
    ("tangor", "invalid C", "", "GCC refuses its C"),
    ("brane", "control character", "", "the C is plain text"),
    ("shark", "control character", "module main\ninit\nend\n", "the C is plain text"),
    ("kalmar", "control character", "scr main {\n}\n", "the C is plain text"),
    ("format", "added statement", "g()\n", "the tree differs"),
    ("format", "added comment", "g()\n", "a second pass changes it"),
    ("header", "broken extern", "int n;", "the externs follow the grammar"),
    ("header", "unknown type", "int n;", "its externs are refused"),
    ("server", "lost answer", HOVER, "each request is answered"),
    ("server", "long range", HOVER, "a position lies in its text"),
]
# A text in a module's C, what takes its place, and what must then be said of a seed.
MODULE_FAULTS = {
    "json": (r'"\\t"', r'"\\n"', "is written reads back"),
    "csv": (r'"\"\""', r'"\"x"', "CSV line"),
    "regex": (r'"\\.+*?()|', r'"\\.x*?()|', "escaped text matches"),
    "time": ('"AM"', '"PM"', "names read back"),
}


def fault_in(outcome: Outcome) -> str | None:
    return excerpt(outcome.stderr) or f"status {outcome.status}" if outcome.status != 0 else None


def sample(
    build: Build, target: str, runs: int, inputs: list[bytes], scratch: Path, **variables: str
) -> str | None:
    """Gives the first fault, with its input."""
    kept = scratch / "kept"
    kept.mkdir()
    paths = seeds.write_seeds(inputs, scratch / "seeds")
    variables = {**LIMITS, "FUZZ_TARGET": target, "FUZZ_KEEP": str(kept), **variables}
    sampler = build.folder / "tests" / "fuzz" / "sampler"
    outcome = execute([sampler, "1", str(runs), *paths], scratch, environment=variables)
    if fault := fault_in(outcome):
        return f"{fault}\nfor {(scratch / 'input').read_bytes()!r}"
    faults = judging.judge_kept(target, kept).items()
    return next((f"{fault}\nfor {path.read_bytes()!r}" for path, fault in faults), None)


def check_sample(build: Build, target: str, scratch: Path) -> None:
    short = [seed for seed in seeds.seeds(target) if len(seed) < 2 * seeds.SHORT]
    if fault := sample(build, target, RUNS[target], short, scratch):
        raise Failure(fault)
    if target in EXTENSIONS and not any((scratch / "kept").iterdir()):
        raise Failure("no input was accepted, so no C was judged")


def require_found(said: str | None, words: str) -> None:
    if words not in (said or ""):
        raise Failure(f"the planted fault should give '{words}', but gives: {said}")


def check_fault(build: Build, row: tuple[str, str, str, str], scratch: Path) -> None:
    target, fault, text, words = row
    limits = {"FUZZ_PATIENCE": "0.2"} if fault == "hang" else {}
    said = sample(build, target, 0, [text.encode()], scratch, FUZZ_FAULT=fault, **limits)
    require_found(said, words)


def run_module(fuzzer: Path, module: str, runs: int) -> str | None:
    corpus = fuzzer.parent / f"corpus-{runs}"
    seeds.write_seeds(seeds.seeds(module), corpus)
    flags = [*judging.NO_ELAPSED_TIME, "-seed=1", f"-runs={runs}", "-max_len=160", "-verbosity=0"]
    variables = LIMITS if runs else {**LIMITS, "UBSAN_OPTIONS": "symbolize=0"}
    return fault_in(execute([fuzzer, *flags, corpus], fuzzer.parent, environment=variables))


def check_module(build: Build, module: str, scratch: Path) -> None:
    c = judging.translate_module(build.tangor, module, scratch)
    fuzzer = judging.link_module(c, *([] if build.quick else SANITIZERS))
    if fault := run_module(fuzzer, module, MODULE_RUNS[module]):
        raise Failure(fault)
    right, wrong, words = MODULE_FAULTS[module]
    c.write_text(c.read_text("utf-8").replace(right, wrong), "utf-8")
    succeed(["clang", "-c", c], scratch)
    require_found(run_module(judging.link_module(c.with_suffix(".o")), module, 0), words)


def cases(build: Build) -> Iterator[Case]:
    for module in seeds.MODULES:
        yield Case(f"fuzz {module}", functools.partial(check_module, build, module))
    for target in RUNS:
        yield Case(f"fuzz {target}", functools.partial(check_sample, build, target))
    for row in FAULTS:
        yield Case(f"fuzz {row[0]}: {row[1]}", functools.partial(check_fault, build, row))
