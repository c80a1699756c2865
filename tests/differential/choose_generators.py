"""The generator's layer for Tangor's generators: bodies that yield, lazy chains, and copies."""

import random

from differential.calls import Builtin, Call, Definition, Form, FunctionName, Lambda, Print
from differential.choose_failures import FailureChooser
from differential.control import Block, If
from differential.dialect import Dialect
from differential.generators import (
    ForEach,
    ForNext,
    Iterated,
    Next,
    Pausing,
    Stage,
    Yield,
    consumers,
    lazy_functions,
)
from differential.kinds import INT, UNIT, Kind, Type, generator_of
from differential.operations import Annotated, Binary, Literal
from differential.places import Address, Declare, Name
from differential.tree import Node, Variable


class GeneratorChooser(FailureChooser):
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        super().__init__(dice, dialect)
        self.iterators: list[Definition] = []  # methods called `next`
        if "generators" in self.universe.features:
            self.rules |= {self.yielding: 6, self.next_item: 5, self.consumed: 1.5}
            self.statements |= {self.yield_statement: 14}
            self.statements |= self.skewed({self.for_each: 3, self.fork: 3, self.drain: 3})
            self.statements[self.for_next] = 4

    def item_type(self) -> Type:
        known = [function.type.last for function in self.scope.generators]
        known += filter(None, [self.universe.of_kind(Kind.GENERATOR)])
        known += [method.type.last for method in self.iterators]
        if known and self.chance(0.8):
            return self.dice.choice(known).last
        type_ = self.topic()
        return INT if type_.kind is Kind.OPTIONAL else type_

    def yield_statement(self, size: int) -> Node | None:
        return Yield(self.expression(self.scope.item, size - 1)) if self.scope.item else None

    def yielding(self, type_: Type, size: int) -> Node | None:
        """An operand that pauses while those before it wait."""
        pause = self.yield_statement(size - 1)
        return pause and Block(type_, pause, self.expression(type_, size - 1))

    def risk(self) -> Node:
        return (self.chance(0.6) and self.yield_statement(0)) or super().risk()

    def disturbance(self, place: Node) -> Node:
        """The consumer may change a global during a pause."""
        pause = self.yield_statement(0) if self.chance(0.4) else None
        return pause or super().disturbance(place)

    def fill_generator(self, function: Lambda, size: int) -> None:
        type_ = function.type.last
        with self.inside(function) as scope:
            scope.result, scope.item = UNIT, type_.last
            parts = [self.statement(size) for _ in range(self.dice.randint(0, 2))]
            for _ in range(self.dice.randint(1, 2)):
                parts += [Yield(self.expression(type_.last, size - 1))]
                parts += [self.statement(size - 1)] if self.chance(0.4) else []
            if isinstance(function, Definition) and function.fuel:
                parts += self.delegation(function, function.fuel)
            own = (v for v in scope.names.values() if v.depth == scope.depth)
            function.parts = [Pausing(type_, Block(UNIT, *parts, *self.printing(own, 0.3)))]

    def delegation(self, function: Definition, fuel: Variable) -> list[Node]:
        """The generator passes on the items of another of its own kind."""
        call = self.call_of(function, 1)
        if call is None:
            return []
        call.parts[-1] = Binary("-", Name(fuel), Literal(INT, 1))
        item = self.unnamed(call.type.last, is_mutable=False)
        loop = ForEach(UNIT, call, Block(UNIT, Yield(Name(item))))
        loop.declares = (item,)
        return [If(UNIT, Binary(">", Name(fuel), Literal(INT, 0)), Block(UNIT, loop))]

    def generator_function(self) -> Node:
        parameters = self.parameters([self.topic() for _ in range(self.dice.randint(0, 2))])
        parameters += [Variable("fuel", INT)] * self.chance(0.4)
        function = Definition(self.fresh_name("g"), parameters, generator_of(self.item_type()), 0)
        function.has_typed_parameters = self.chance(0.7)
        function.has_typed_result, function.is_generator = self.chance(0.3), True
        self.fill_generator(function, self.dice.randint(1, 2))
        self.scope.generators.append(function)
        return function

    def source(self, type_: Type, size: int) -> Node:
        """A generator that may have a type to itself."""
        named = [function for function in self.scope.generators if function.type.last == type_]
        if named and self.chance(0.7) and (call := self.call_of(self.dice.choice(named), size)):
            return call
        if self.chance(0.6) and (place := self.place(type_, size)):
            return place
        function = Lambda([], type_)
        function.has_typed_result, function.is_generator = False, True
        self.fill_generator(function, min(size, 1))
        return Call(Form.PLAIN, function)

    def iterator(self, type_: Type, size: int) -> Node:
        """A generator, or a value with a method `next`."""
        methods = [method for method in self.iterators if method.type.last.last == type_.last]
        if not methods or self.chance(0.3):
            return self.source(type_, size)
        method = self.dice.choice(methods)
        return Iterated(self.expression(method.type.parts[0].last, size), FunctionName(method))

    def stage(self, builtin: Builtin, source: Node, size: int) -> Node:
        def argument(type_: Type) -> Node:
            if type_.kind is Kind.FUNCTION:
                return self.callback(type_, size)
            if type_.kind is Kind.GENERATOR:
                return self.iterator(type_, size - 1)
            return Literal(INT, self.dice.randrange(4)) if type_ == INT else self.literal(type_)

        return Stage(builtin, source, *map(argument, builtin.parameters[1:]))

    def lazy_chain(self, size: int, result: Type | None = None, is_kept: bool = False) -> Node:
        """One that is kept must be a generator."""
        count = self.dice.choice([0, 0, 1, 1, 2, 3]) if size >= 0 else 0
        start = self.source if is_kept and not count else self.iterator
        chain = start(result or generator_of(self.item_type()), size)
        for _ in range(count):
            stages = lazy_functions(chain.type, result.last if result else self.item_type())
            fitting = [builtin for builtin in stages if result in (None, builtin.result)]
            chain = self.stage(self.dice.choice(fitting), chain, size - 1)
        return chain

    def construct(self, type_: Type, size: int, is_wanted: bool = False) -> Node:
        if type_.kind is not Kind.GENERATOR or size < -3:
            return super().construct(type_, size, is_wanted)
        made = self.lazy_chain(size - 1, type_, is_kept=True)
        return made if is_wanted else Annotated(made)

    def consumer(self, source: Node, size: int) -> Node:
        builtins = list(consumers(source.type))
        return self.stage(self.dice.choice(builtins[:1] * 2 + builtins), source, size)

    def consumed(self, type_: Type, size: int) -> Node | None:
        source = generator_of(self.item_type())
        fitting = [builtin for builtin in consumers(source) if builtin.result == type_]
        if not fitting:
            return None
        return self.stage(self.dice.choice(fitting), self.lazy_chain(size - 1, source), size - 1)

    def drain(self, size: int) -> Node | None:
        return Print(self.consumer(self.lazy_chain(size - 1), size - 1)) if size > 0 else None

    def next_item(self, type_: Type, size: int) -> Node | None:
        if type_.kind is not Kind.OPTIONAL:
            return None
        place = self.place(generator_of(type_.last), size, to_change=True)
        return place and Next(place)

    def for_each(self, size: int) -> Node | None:
        if size <= 0:
            return None
        source = self.lazy_chain(size - 1)
        item = source.type.last
        is_own = isinstance(source, Name) and source.variable.depth and self.can_change(source)
        loop = ForEach(UNIT, Address(source) if is_own and not self.scope.item else source)
        with self.looping(loop):
            loop.declares = tuple(self.declare([item]))
            loop.parts.append(self.block(UNIT, size - 1))
        return loop

    def for_next(self, size: int) -> Node | None:
        """A loop advances the iterator itself, which is then printed."""
        if size <= 0 or not self.iterators or self.scope.item:
            return None
        method = self.dice.choice(self.iterators)
        iterator = self.unnamed(method.type.parts[0].last)
        start = Declare([iterator], True, self.expression(iterator.type, size - 1, True))
        loop = ForNext(Address(Name(iterator)), FunctionName(method))
        with self.looping(loop):
            loop.declares = tuple(self.declare([method.type.last.last]))
            loop.parts.append(self.block(UNIT, size - 1))
        return Block(UNIT, start, loop, Print(Name(iterator)))

    def fork(self, size: int) -> Node | None:
        """A generator is copied part of the way through, and both go on."""
        if size <= 0:
            return None
        source = self.lazy_chain(size - 1, is_kept=True)
        first, second = (self.unnamed(source.type) for _ in range(2))

        def step(variable: Variable) -> Node:
            return self.shielded(Print(Next(Name(variable))))

        made: list[Node] = [Declare([first], False, source)]
        made += [step(first) for _ in range(self.dice.randrange(4))]
        made += [Declare([second], self.chance(0.3), Name(first))]
        made += [step(self.dice.choice([first, second])) for _ in range(self.dice.randrange(4))]
        made += [self.block(UNIT, 0, count=1)] if self.chance(0.4) else []
        last = self.dice.sample([first, second], self.dice.randrange(3))
        return Block(UNIT, *made, *(Print(self.consumer(Name(v), -1)) for v in last))
