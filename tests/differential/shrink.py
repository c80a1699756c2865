"""Cuts a program down for as long as it goes wrong in the same way."""

from collections.abc import Callable, Iterator

from differential.calls import Definition, FunctionName, Section, Touching
from differential.control import Block, Guarded, Jump, Range
from differential.failures import RiskySort
from differential.generators import ForNext, Iterated, Next, Pausing
from differential.interfaces import Box, Signature
from differential.kinds import UNIT, Kind
from differential.operations import Annotated, Hide, Literal, Zero
from differential.optionals import MaybeStore, Narrowed
from differential.places import Address, Assign, AssignEach, Name, Step
from differential.program import Program
from differential.resources import Dropping, Owning, Replace
from differential.subscripts import Element, PutBack
from differential.tree import Fault, Leaving, Node, Raised
from differential.values import zero


def is_sound(program: Program) -> bool:
    """The translator finds the other ways in which a cut can break a program."""
    nodes = list(program.body.walk())
    declared = {variable for node in nodes for variable in node.declares}
    used = {node.variable for node in nodes if isinstance(node, Name)}
    used |= {node.method.variable for node in nodes if isinstance(node, ForNext)}
    used |= {
        method.variable for type_ in program.universe.declared for method in type_.methods.values()
    }
    if not used | {program.run.variable, program.report.variable} <= declared:
        return False
    try:
        program.evaluate()
    except (Fault, Raised, Leaving, KeyError):
        return False
    return True


def simpler(node: Node) -> Iterator[Node]:
    if node.type.is_holder or isinstance(node, Owning | Dropping | Iterated | Element):
        return
    if isinstance(
        node,
        Literal | Zero | Definition | FunctionName | Touching | Guarded | Pausing | Range | Jump,
    ):
        return
    if node.type.kind in (Kind.INTEGER, Kind.REAL, Kind.BOOL, Kind.STRING):
        yield Literal(node.type, zero(node.type))
    elif node.type != UNIT and node.type.kind is not Kind.POINTER and node.parts:
        yield Zero(node.type)
    is_scope = isinstance(node, Block) and any(inner.type.is_holder for inner in node.walk())
    if not isinstance(node, Annotated) and not is_scope:
        inner = (part for child in node.parts for part in [child, *child.parts])
        yield from (
            part for part in inner if part.type == node.type and is_free(part) and not part.declares
        )


def is_free(node: Node) -> bool:
    """Whether it means the same as a statement of its own."""
    if isinstance(node, Guarded | Box | Element):
        return False
    return not node.type.is_holder and node.type.kind is not Kind.POINTER


def cuts(node: Node) -> Iterator[list[Node]]:
    """Smaller lists of parts for the node."""
    if isinstance(node, Section | Signature | PutBack):
        return
    stores = isinstance(node, Assign | Step | Address | Next | Narrowed | MaybeStore | RiskySort)
    places = len(node.parts) - 1 if isinstance(node, AssignEach) else int(stores)
    for at in reversed(range(places, len(node.parts))):
        before, part, after = node.parts[:at], node.parts[at], node.parts[at + 1 :]
        if isinstance(node, Block) and (after or node.type == UNIT):
            if not (isinstance(part, Replace) and part.parts[0].text(False).startswith("slot")):
                yield before + after
            if not isinstance(part, Definition | Hide | PutBack):
                yield from ([*before, inner, *after] for inner in part.parts if is_free(inner))
        yield from ([*before, other, *after] for other in simpler(part))


def shrink(program: Program, goes_wrong: Callable[[], bool]) -> None:
    def cut_once(node: Node) -> bool:
        whole = node.parts
        for parts in list(cuts(node)):
            node.parts = parts
            if is_sound(program) and goes_wrong():
                return True
        node.parts = whole
        return False

    has_shrunk = True
    while has_shrunk:
        has_shrunk = False
        for node in program.body.walk():
            while cut_once(node):
                has_shrunk = True
