"""Makes the program for a seed.

Indexes, keys and divisors are chosen blindly. The evaluator then finds those that fail, and they
are replaced by constants, apart from the one that a few programs are left to fail at.
"""

import copy
import random

from differential.calls import Definition, FunctionName, Touching
from differential.choose_handovers import HandoverChooser
from differential.choose_places import CURSORS
from differential.choose_resources import Holder
from differential.control import Block, If
from differential.dialect import DESKTOP, Dialect
from differential.interfaces import Signature
from differential.kinds import INT, INT_BITS, UNIT, Kind, Type, optional_of, pointer_to
from differential.operations import Binary, Literal, Make, Zero
from differential.places import Address, Declare, Field, Index, Name, Target
from differential.program import Program
from differential.resources import Counted, Lend, Replace
from differential.tree import Fault, Node, Raised, Variable

OPERATORS = ["<+>", "**", "<>", "%%"]
MOST_MENDS = 100


class ProgramChooser(HandoverChooser):
    finale: Node  # the end of `run`, where a failure hides little

    def cursors(self) -> list[Node]:
        made = [Variable(name, INT, True, self.scope.depth) for name in CURSORS]
        self.scope.names |= {cursor.name: cursor for cursor in made}
        return [Declare([cursor], False, Literal(INT, at)) for at, cursor in enumerate(made)]

    def meddler(self) -> Node:
        function = Definition(self.fresh_name("f"), [], INT, 0)
        with self.nested():
            self.recent = list(self.scope.names.values())
            changes = filter(None, [self.change(0), self.change(0)])
            function.parts = [Block(INT, *changes, Name(self.cursor()))]
        self.meddlers.append(function)
        self.scope.functions.append(function)
        return function

    def method(self, owner: Type) -> Node:
        parameters, result = self.signature()
        changes_self = self.chance(0.6)
        receiver = Variable("self", pointer_to(owner) if changes_self else owner)
        method = self.define(self.fresh_name("m"), [receiver, *parameters[:2]], result, 2)
        if changes_self:
            method.parts[0] = Touching(receiver, method.parts[0])
        return method

    def methods_of(
        self, owner: Type, name: str, parameters: list[Variable], result: Type, changes_self: bool
    ) -> list[Definition]:
        """Those of an interface and its members, which may call it and so one another."""

        def headed(owner: Type) -> list[Variable]:
            receiver = Variable("self", pointer_to(owner) if changes_self else owner)
            return [receiver, *map(copy.copy, parameters)]

        is_interface = owner.kind is Kind.INTERFACE
        members = owner.parts if is_interface else [owner]
        methods = [Definition(name, headed(member), result, 0) for member in members]
        signatures: list[Definition] = [Signature(name, headed(owner), result)] * is_interface
        self.scope.functions += signatures
        for method in methods:
            self.fill(method, 2, self.dice.randint(0, 2))
            if changes_self:
                method.parts = [Touching(method.parameters[0], method.parts[0])]
        for signature in signatures:
            signature.parts = list(map(FunctionName, methods))
        return signatures + methods

    def interface_method(self, interface: Type) -> list[Definition]:
        parameters, result = self.signature()
        if interface.argument and self.chance(0.5):
            result = interface.argument
        return self.methods_of(
            interface, self.fresh_name("m"), parameters[:2], result, self.chance(0.5)
        )

    def next_method(self, owner: Type) -> list[Definition]:
        """It gives null on at least one call in four."""
        item = owner.argument or self.item_type()
        result = optional_of(INT if item.kind is Kind.OPTIONAL else item)
        methods = self.methods_of(owner, "next", [], result, True)
        for method in methods[owner.kind is Kind.INTERFACE :]:
            count = Binary("&", Field(Target(Name(method.parameters[0])), 0), Literal(INT, 3))
            is_over, touching = Binary("==", count, Literal(INT, 0)), method.parts[0]
            touching.parts = [If(result, is_over, Make(result), touching.parts[0])]
        self.iterators.append(methods[0])
        return methods

    def operator(self, symbol: str, type_: Type) -> Node:
        return self.define(symbol, self.parameters([type_, type_]), type_, 1)

    def function(self) -> Node:
        parameters, result = self.signature()
        if self.chance(0.15):
            parameters.append(Variable("fuel", INT))
        return self.define(self.fresh_name("f"), parameters, result, self.dice.randint(1, 2))

    def definitions(self) -> list[Node]:
        classes = [
            type_ for type_ in self.universe.declared if type_.kind is Kind.CLASS and type_.parts
        ]
        classes = [type_ for type_ in classes if not type_.is_holder]
        made = [self.meddler() for _ in range(self.dice.randrange(3))]
        made += [self.drop_method(owner) for owner in self.universe.holders if owner.is_resource]
        made += [self.keeper() for _ in range(2 * bool(self.universe.holders))]
        made += [self.method(owner) for owner in classes for _ in range(self.dice.randrange(3))]
        for interface in self.universe.interfaces * 2:
            made += self.interface_method(interface)
        if classes and "subscripts" in self.universe.features:
            made += self.define_indexers(self.dice.choice(classes))
        if "generators" in self.universe.features:
            if classes and self.chance(0.6):
                made += self.next_method(self.dice.choice(self.universe.interfaces or classes))
            made += [self.generator_function() for _ in range(self.dice.randint(1, 2))]
        if classes and self.chance(0.3):
            made.append(self.operator("+", classes[-1]))
        if self.chance(0.3):
            made.append(self.operator(self.dice.choice(OPERATORS), self.universe.pick()))
        return made + [self.function() for _ in range(self.dice.randint(1, 3))]

    def entry(self) -> Definition:
        function = Definition("run", [], UNIT, 0)
        with self.nested() as scope:
            scope.names = {n: v for n, v in scope.names.items() if v.type.kind is not Kind.POINTER}
            scope.result = UNIT if self.chance(0.3) else None
            body = self.cursors() if self.chance(0.5) else []
            body += [self.variable() for _ in range(self.dice.randint(1, 2))]
            body += [
                self.shielded(self.statement(self.dice.randint(1, 3)))
                for _ in range(self.dice.randint(2, 5))
            ]
            for called in list(scope.functions):
                if call := self.call_of(called, 2):
                    body.append(self.shielded(self.keeping(call)))
                body += [self.shielded(self.statement(1))] if self.chance(0.4) else []
            body += filter(None, [self.episode_statement(2)] if self.universe.holders else [])
            body += self.printing(scope.names.values(), 0.5)
            ending = [self.trap(1) for _ in range(3)] + [self.counting(self.chance(0.25))]
            self.finale = Block(UNIT, *filter(None, ending))
            function.parts = [Block(UNIT, *body, self.finale)]
        return function

    def program(self, seed: int, int_bits: int) -> Program:
        body = self.cursors()
        body += [self.variable() for _ in range(self.dice.randint(1, 3))]
        body += self.definitions()
        if self.chance(0.3):
            with self.nested() as scope:
                scope.names = {name: scope.names[name] for name in CURSORS}
                early = self.call_of(self.dice.choice(scope.functions), 0)
            body[len(CURSORS) : len(CURSORS)] = [early] if early else []  # above the variables
        body += [self.statement(2) for _ in range(self.dice.choice([0, 0, 1, 4]))]
        slots = [self.slot()] if self.universe.holders else []
        self.slots = [Holder(Name(slot), True, None) for slot in slots]
        body += [Declare([slot], True) for slot in slots]
        run, report = self.entry(), Definition("report", [], UNIT, 0)
        shared = [v for v in self.scope.names.values() if v.type.kind is not Kind.POINTER]
        emptying = [Replace(Name(slot), Make(slot.type)) for slot in slots]
        report.parts = [Block(UNIT, *self.printing(shared, 0.8), *emptying)]
        return Program(seed, int_bits, self.universe, Block(UNIT, *body, run, report), run, report)

    def mend(self, program: Program, node: Node) -> None:
        if isinstance(node, Address):
            for index in node.walk():
                if isinstance(index, Index) and index.parts[0].type.kind is Kind.FIXED:
                    index.parts[1] = Literal(INT, 0)
            return
        if node.type.is_resource:
            counts = (other for other in program.body.walk() if isinstance(other, Counted))
            node = next((count for count in counts if node in count.parts), node)
        value = Zero(UNIT) if node.type == UNIT else self.construct(node.type, -4)
        is_lent = node.type.is_holder and not node.gives_ownership
        declarations = (other for other in program.body.walk() if isinstance(other, Declare))
        is_lent = is_lent and not any(node in other.parts for other in declarations)
        program.body.replace(node, Lend(value) if is_lent else value)


def settle(chooser: ProgramChooser, program: Program, dialect: Dialect) -> bool:
    """Mends what fails. A few programs are beyond that, as when a constant fails in its turn."""
    may_fail = chooser.chance(0.15)
    for _ in range(MOST_MENDS):
        try:
            failure = program.evaluate().failure
            if failure is None:
                return True
            is_kept = failure in chooser.finale.walk() or (may_fail and chooser.chance(0.5))
            if is_kept and dialect.may_fail:
                return True
        except (Fault, Raised) as fault:
            failure = fault.node
        if failure not in program.body.walk():
            return False
        chooser.mend(program, failure)
    return False


def generate(seed: int, dialect: Dialect = DESKTOP) -> Program:
    INT_BITS.set(dialect.int_bits)
    dice = random.Random(seed)
    while True:
        chooser = ProgramChooser(dice, dialect)
        program = chooser.program(seed, dialect.int_bits)
        fits = not dialect.most_nodes or len(list(program.body.walk())) <= dialect.most_nodes
        if fits and settle(chooser, program, dialect):
            return program
