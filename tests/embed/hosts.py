"""Hosts that check a library themselves, and print "ok"."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from embed.common import HERE, cases_of, emit_library, require_equal
from harness.cases import Build, Case
from harness.process import Outcome, execute, succeed
from harness.programs import SANITIZERS, STRICT, sanitizer_link_flags

FLAGS = [*STRICT, "-iquote.", f"-iquote{HERE}"]


@dataclass(frozen=True)
class Host:
    name: str
    script: str
    # The options of each translation, by prefix. The default is one, named after the script.
    variants: dict[str, list[str]] | None = None
    output: str = "ok\n"


HOSTS = [
    Host("values", "values"),
    Host("rich", "rich"),
    Host("structs", "structs"),
    Host("externs", "externs"),
    Host("callbacks", "callbacks"),
    Host("failures", "failures"),
    Host("raised", "raised"),
    Host("resources", "resources", {"resources": ["--count-steps"]}),
    Host("whole", "whole"),
    Host("events", "events.scr", {"events": ["--count-steps"]}),
    Host(
        "modules",
        "tally",
        {"tally": [], "Tally": ["--int-bits=32"], "narrow": ["--int-bits=16"]},
        "1\nok\n",
    ),
]


def emit_modules(build: Build, host: Host, scratch: Path) -> list[Path]:
    script = HERE / (host.script if "." in host.script else f"{host.script}.tg")
    if not host.variants:
        return [emit_library(build, script, scratch / host.script)]
    return [
        emit_library(build, script, scratch / prefix, "--prefix", prefix, *options)
        for prefix, options in host.variants.items()
    ]


def run_host(build: Build, host: Host, scratch: Path) -> None:
    """The second build has a C++ host and modules compiled as C."""
    modules, source = emit_modules(build, host, scratch), HERE / f"{host.name}.c"
    succeed(["gcc", "-std=c2x", *FLAGS, "-O2", "-S", *modules], scratch)
    succeed(["g++", "-std=c++11", *FLAGS, "-fsyntax-only", "-x", "c++", source, *modules], scratch)
    flags = [*FLAGS, *SANITIZERS]
    succeed(["gcc", "-std=c99", *flags, source, *modules, "-o", "in_c", "-lm"], scratch)
    succeed(["clang", "-std=c99", *flags, "-c", *modules], scratch)
    objects = [module.with_suffix(".o") for module in modules]
    link = ["-o", "in_cpp", *sanitizer_link_flags("clang")]
    succeed(["clang++", "-std=c++11", *flags, *objects, "-x", "c++", source, *link], scratch)
    for program in ("./in_c", "./in_cpp"):
        require_equal(execute([program], scratch), Outcome(0, host.output, ""))


def threads_share_nothing(build: Build, scratch: Path) -> None:
    module = emit_library(build, HERE / "busy.tg", scratch / "busy")
    flags = [*FLAGS, "-fsanitize=thread", "-pthread"]
    succeed(["clang", *flags, HERE / "threads.c", module, "-o", "threads"], scratch)
    require_equal(execute(["./threads"], scratch), Outcome(0, "ok\n", ""))


def cases(build: Build) -> Iterator[Case]:
    for host in HOSTS:
        yield Case(f"tests/embed/{host.name}.c", functools.partial(run_host, build, host))
    yield from cases_of(build, threads_share_nothing)
