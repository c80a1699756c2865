"""Makes the program for a seed.

Indexes, keys and divisors are chosen blindly. The evaluator then finds those that fail, and they
are replaced by constants, apart from the one that a few programs are left to fail at.
"""

import copy

from differential.calls import Definition, FunctionName, Touching
from differential.choose_handovers import HandoverChooser
from differential.choose_places import CURSORS
from differential.choose_resources import Holder
from differential.control import Block
from differential.interfaces import Signature
from differential.kinds import INT, UNIT, Kind, Type, pointer_to
from differential.operations import Literal, Make, Zero
from differential.places import Address, Declare, Index, Name
from differential.program import Program
from differential.resources import Lend, Replace
from differential.tree import Fault, Node, Raised, Variable

OPERATORS = ["<+>", "**", "<>", "%%"]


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
            method.parts = [Touching(receiver, method.parts[0])]
        return method

    def interface_method(self, interface: Type) -> list[Node]:
        """The members' methods may call it, and so one another."""
        parameters, result = self.signature()
        name, changes_self = self.fresh_name("m"), self.chance(0.5)

        def headed(owner: Type) -> list[Variable]:
            receiver = Variable("self", pointer_to(owner) if changes_self else owner)
            return [receiver, *map(copy.copy, parameters[:2])]

        signature = Signature(name, headed(interface), result)
        self.scope.functions.append(signature)
        methods = [Definition(name, headed(member), result, 0) for member in interface.parts]
        for method in methods:
            self.fill(method, 2, self.dice.randint(0, 2))
            if changes_self:
                method.parts = [Touching(method.parameters[0], method.parts[0])]
        signature.parts = list(map(FunctionName, methods))
        return [signature, *methods]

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
        if "generators" in self.universe.features:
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

    def program(self, seed: int) -> Program:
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
        return Program(seed, self.universe.declared, Block(UNIT, *body, run, report), run, report)

    def mend(self, program: Program, node: Node) -> None:
        if isinstance(node, Address):
            for index in node.walk():
                if isinstance(index, Index) and index.parts[0].type.kind is Kind.FIXED:
                    index.parts[1] = Literal(INT, 0)
            return
        value = Zero(UNIT) if node.type == UNIT else self.construct(node.type, -4)
        is_lent = node.type.is_holder and not node.gives_ownership
        declarations = (other for other in program.body.walk() if isinstance(other, Declare))
        is_lent = is_lent and not any(node in other.parts for other in declarations)
        program.body.replace(node, Lend(value) if is_lent else value)


def generate(seed: int) -> Program:
    chooser = ProgramChooser(seed)
    program = chooser.program(seed)
    may_fail = chooser.chance(0.15)
    while True:
        try:
            failure = program.evaluate().failure
        except (Fault, Raised) as fault:
            chooser.mend(program, fault.node)
            continue
        if failure in (None, *chooser.finale.walk()) or (may_fail and chooser.chance(0.5)):
            return program
        assert failure
        chooser.mend(program, failure)
