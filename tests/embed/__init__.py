"""Tests of libraries, in C and C++ hosts and in other projects' builds."""

from collections.abc import Iterator

from embed import builds, hosts, libraries, names, plain, refusals, stacks, targets, world
from harness.cases import Build, Case


def cases(build: Build) -> Iterator[Case]:
    for module in (builds, libraries, targets, hosts, plain, names, stacks, world, refusals):
        yield from module.cases(build)
