"""Tests of libraries, in C and C++ hosts and in other projects' builds."""

from collections.abc import Iterator

from embed import builds, hosts, libraries, names, plain, refusals, stacks, targets, tutorial, world
from harness.cases import Build, Case


def cases(build: Build) -> Iterator[Case]:
    modules = (builds, libraries, targets, hosts, plain, names, stacks, tutorial, world, refusals)
    for module in modules:
        yield from module.cases(build)
