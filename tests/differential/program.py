"""A whole program: its text, and what it prints.

It is a module. After its top level, the driver calls `run`, which may fail, and then `report`,
which prints some of the globals.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from differential import choose_patterns, getters
from differential.calls import Closure, Definition, invoke
from differential.control import Block
from differential.kinds import INT_BITS, Kind, Type
from differential.tree import Excess, Fault, Frame, Node, Raised, World, braced
from differential.universe import Universe


@dataclass(eq=False)
class Story:
    """The lines that each stage prints."""

    top_level: list[str]
    run: list[str]
    failure: Node | None
    unwinding: list[str]  # after a run-time error, in a library
    farewell: list[str]  # the top level's drops, as an uncaught failure ends a program
    report: list[str]


def owner_of(statement: Node) -> Type | None:
    if not isinstance(statement, Definition) or not statement.is_method:
        return None
    receiver = statement.parameters[0].type
    return receiver.last if receiver.kind is Kind.POINTER else receiver


def declaration_of(type_: Type, methods: list[str]) -> str:
    type_ = type_.template or type_
    if type_.kind is Kind.INTERFACE:
        return f"interface {type_.name} {braced(methods)}"
    pairs = list(zip(type_.labels, type_.parts, strict=True))
    if type_.kind is Kind.CLASS:
        fields = [f"{label}: {part}" for label, part in pairs]
        if type_.default:
            fields[0] += f" = {type_.default}"
        members = braced([*fields, *type_.members, *methods])
        return f"{'resource' if type_.is_resource else 'class'} {type_.name} {members}"
    cases = (
        label + f"({', '.join(f'v{at}: {part}' for at, part in enumerate(case.parts))})"
        for label, case in pairs
    )
    return f"enum {type_.name} {{ {', '.join(case.removesuffix('()') for case in cases)} }}"


@dataclass(eq=False)
class Program:
    seed: int
    int_bits: int
    universe: Universe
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
        yield from getters.DEFINITIONS
        yield from choose_patterns.DEFINITIONS
        yield from self.universe.aliases
        yield from self.universe.overloads.definitions
        yield "var undropped = 0"
        yield "fun counted(resource) = { undropped += 1; resource }"
        owners = [owner.stem for owner in map(owner_of, self.body.parts) if owner]
        methods: dict[str, list[str]] = defaultdict(list)
        types = {type_.stem: type_ for type_ in self.universe.declared}
        yield from (declaration_of(types[stem], []) for stem in types if stem not in owners)
        for statement in self.body.parts:
            owner = owner_of(statement)
            if owner is None:
                yield statement.text(hidden)
                continue
            owners.remove(owner.stem)
            methods[owner.stem].append(statement.text(hidden))
            if owner.stem not in owners:
                yield declaration_of(owner, methods[owner.stem])

    def text(self, hidden: bool) -> str:
        return "".join(f"{piece}\n" for piece in self.pieces(hidden))

    def farewell(self, frame: Frame) -> list[str]:
        cells = {variable: list(cell) for variable, cell in frame.world.cells.items()}
        ending = Frame(World(cells))
        for variable, cell in reversed(list(cells.items())):
            ending.drop(variable.type, cell[0])
        return ending.world.output

    def evaluate(self) -> Story:
        """Raises Fault or Raised if the top level fails, and Excess if anything grows too large."""
        INT_BITS.set(self.int_bits)
        self.universe.overloads.reached.clear()
        frame = Frame(World())
        self.body.run(frame)
        top_level, failure, printed = frame.world.take_output(), None, None
        is_raised = False
        try:
            invoke(self.run, frame, Closure(self.run, {}))
        except Excess:
            raise
        except (Fault, Raised) as fault:
            failure, printed = fault.node, getattr(fault, "printed", None)
            is_raised = isinstance(fault, Raised)
        lines = frame.world.take_output()
        run = lines[:printed]
        farewell = self.farewell(frame) if is_raised else []
        self.report.parts[0].run(frame)
        self.story = Story(
            top_level, run, failure, lines[len(run) :], farewell, frame.world.take_output()
        )
        return self.story
