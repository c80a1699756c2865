"""A whole program: its text, and what it prints.

It is a module. After its top level, the driver calls `run`, which may fail, and then `report`,
which prints some of the globals.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field

from differential.calls import Closure, Definition, invoke
from differential.control import Block
from differential.kinds import Kind, Type
from differential.tree import Excess, Fault, Frame, Node, World, braced


@dataclass(eq=False)
class Story:
    """The lines that each stage prints."""

    top_level: list[str]
    run: list[str]
    failure: Node | None
    report: list[str]


def owner_of(statement: Node) -> Type | None:
    if not isinstance(statement, Definition) or not statement.is_method:
        return None
    receiver = statement.parameters[0].type
    return receiver.last if receiver.kind is Kind.POINTER else receiver


def declaration_of(type_: Type, methods: list[str]) -> str:
    pairs = list(zip(type_.labels, type_.parts, strict=True))
    if type_.kind is Kind.CLASS:
        return f"class {type_} {braced([*(f'{label}: {part}' for label, part in pairs), *methods])}"
    cases = (
        label + f"({', '.join(f'v{at}: {part}' for at, part in enumerate(case.parts))})"
        for label, case in pairs
    )
    return f"enum {type_} {{ {', '.join(case.removesuffix('()') for case in cases)} }}"


@dataclass(eq=False)
class Program:
    seed: int
    declared: list[Type]
    body: Block
    run: Definition
    report: Definition
    story: Story = field(init=False)  # from the last evaluation

    @property
    def name(self) -> str:
        return f"p{self.seed}"

    def pieces(self, hidden: bool) -> Iterator[str]:
        yield "fun hide(x) = x"
        yield "fun say(x) = { println(x); x }"
        yield "fun entrust(x, holds) = { var kept = [x]; assert(holds); kept.pop() }"
        owners = list(map(owner_of, self.body.parts))
        yield from (declaration_of(type_, []) for type_ in self.declared if type_ not in owners)
        for owner, statements in itertools.groupby(self.body.parts, owner_of):
            texts = [statement.text(hidden) for statement in statements]
            yield from [declaration_of(owner, texts)] if owner else texts

    def text(self, hidden: bool) -> str:
        return "".join(f"{piece}\n" for piece in self.pieces(hidden))

    def evaluate(self) -> Story:
        """Raises Fault if the top level fails, and Excess if anything grows too large."""
        frame = Frame(World())
        self.body.run(frame)
        top_level, failure = frame.world.take_output(), None
        try:
            invoke(self.run, frame, Closure(self.run, {}))
        except Excess:
            raise
        except Fault as fault:
            failure = fault.node
        run = frame.world.take_output()
        self.report.parts[0].run(frame)
        self.story = Story(top_level, run, failure, frame.world.take_output())
        return self.story
