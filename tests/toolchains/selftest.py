"""Shows that neither a bundle nor a narrow int can hide a fault."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from embed.common import cases_of, require_equal, require_within
from harness.cases import Build, Case, Failure
from harness.programs import check_widths
from harness.script import Script, read_script
from toolchains import bundles
from toolchains.attempts import FAILED, HOST, PASSED, Bundler, Verdict

RIGHT = "println(1) // expect: 1"
ENDS = "exit(3) // expect status: 3"
WRAPS = "var n = 30000 + len(args())\nprintln(n + n) // expect: 60000"


def scripts_of(scratch: Path, *texts: str) -> list[Script]:
    paths = [scratch / f"t{number}.tg" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text + "\n")
    return list(map(read_script, paths))


def verdicts_on(compiler: str, build: Build, scratch: Path, *texts: str) -> list[Verdict]:
    toolchain = replace(HOST, compiler=compiler)
    return list(Bundler(build, scratch).run([toolchain], scripts_of(scratch, *texts)))


def each_program_is_packed_once(build: Build, scratch: Path) -> None:
    scripts = scripts_of(scratch, ENDS, RIGHT, RIGHT, "// options: --unchecked", RIGHT, ENDS, ENDS)
    packed = bundles.pack([bundles.member_of(script, "\n") for script in scripts], 2)
    numbers = [[scripts.index(script) for script in bundle] for bundle in packed]
    require_equal(numbers, [[3], [1, 2, 0], [4, 5], [6]])


def a_wrong_member_fails_alone(build: Build, scratch: Path) -> None:
    verdicts = verdicts_on("tcc", build, scratch, RIGHT, "println(2) // expect: 3", RIGHT)
    require_equal([verdict.result for verdict in verdicts], [PASSED, FAILED, PASSED])


def a_fault_of_the_whole_bundle_counts(build: Build, scratch: Path) -> None:
    """Only a module has a function for its top level."""
    verdicts = verdicts_on("tcc -Dt1_top_level=1", build, scratch, RIGHT, RIGHT)
    require_equal([verdict.result for verdict in verdicts], [PASSED, FAILED])
    require_within(verdicts[1].fault, "only in a program of", "t0.tg", "t1.tg")


def a_program_must_say_what_int_it_needs(build: Build, scratch: Path) -> None:
    needs = ["", "// needs: 32-bit int\n", "// needs: 64-bit int\n"]
    silent, exact, greedy = scripts_of(scratch, *(comment + WRAPS for comment in needs))
    check_widths(build, exact, scratch)
    for script, words in ((silent, "needs: 32-bit int"), (greedy, "passes with --int-bits=32")):
        try:
            check_widths(build, script, scratch)
        except Failure as failure:
            require_within(str(failure), words)
        else:
            raise Failure(f"nothing objects to:\n{script.text}")


def cases(build: Build) -> Iterator[Case]:
    return cases_of(
        build,
        each_program_is_packed_once,
        a_wrong_member_fails_alone,
        a_fault_of_the_whole_bundle_counts,
        a_program_must_say_what_int_it_needs,
    )
