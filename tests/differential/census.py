"""Counts the programs that use each feature, so that none drops out of the generator unseen."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from differential.calls import Application, Definition, NamedCall
from differential.control import Conditional, Control, Jump, Match
from differential.generators import Iterated
from differential.interfaces import Box
from differential.kinds import STRING, Kind
from differential.operations import Case, Literal, New
from differential.places import Name, Place
from differential.program import Program
from differential.subscripts import Subscript
from differential.tree import Node

ABSTRACT = (Node, Application, Conditional, Control, Place)
OVERLOADS = ["==", "hash", "== without hash", "<=>", "$"]
PATTERNS = [
    *[
        "number",
        "character",
        "string",
        "bool",
        "null",
        "constant",
        "closed range",
        "half-open range",
    ],
    *["case", "tuple", "array", "array with a rest", "class", "alternatives"],
]


def has_names(call: NamedCall) -> bool:
    return call.filled != call.function.parameters[: len(call.filled)]


# What only some nodes of a class show.
TRAITS: dict[type[Node], dict[str, Callable[[Any], object]]] = {
    NamedCall: {
        "a named argument": has_names,
        "a default argument": lambda call: len(call.filled) < len(call.function.parameters),
        "a method's named argument": lambda call: call.function.is_method and has_names(call),
    },
    Case: {
        "a named payload": lambda case: case.fields,
        "a generic enum": lambda case: case.type.template,
    },
    New: {
        "a field's default": lambda new: len(new.fields) < len(new.type.parts),
        "a generic class": lambda new: new.type.template,
    },
    Definition: {
        "a generic function": lambda function: function.argument,
        "an alias": lambda function: any(p.type.alias for p in function.parameters),
        "a generic alias": lambda function: any("<" in p.type.alias for p in function.parameters),
    },
    Box: {"a generic interface": lambda box: box.type.template},
    Iterated: {"an interface with next": lambda node: node.parts[0].type.kind is Kind.INTERFACE},
    Subscript: {"a store by []=": lambda subscript: subscript.parts[3:]},
    Jump: {"a jump with a label": lambda jump: jump.label},
    Literal: {"text beyond ASCII": lambda node: node.type == STRING and not node.value.isascii()},
    Name: {"a name beyond ASCII": lambda name: not name.variable.name.isascii()},
}


def node_classes(base: type[Node] = Node) -> Iterator[type[Node]]:
    if base not in ABSTRACT:
        yield base
    for derived in base.__subclasses__():
        yield from node_classes(derived)


def features(program: Program) -> Iterator[str]:
    """An overload counts only if the program comes to call it."""
    yield from (f"overload {name}" for name in program.universe.overloads.reached)
    for node in program.body.walk():
        yield f"node {type(node).__name__}"
        yield from (name for name, shows in TRAITS.get(type(node), {}).items() if shows(node))
        for pattern in node.patterns if isinstance(node, Match) else []:
            yield from (f"pattern {part.form}" for part in pattern.walk() if part.form)


def census(programs: Iterable[Program]) -> Counter[str]:
    """It has an entry for every feature, used or not."""
    names = [f"node {kind.__name__}" for kind in node_classes()]
    names += [f"overload {name}" for name in OVERLOADS] + [f"pattern {name}" for name in PATTERNS]
    names += [name for traits in TRAITS.values() for name in traits]
    counts = Counter(dict.fromkeys(names, 0))
    for program in programs:
        counts.update(set(features(program)))
    return counts
