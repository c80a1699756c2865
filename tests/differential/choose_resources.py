"""The generator's layer for resources.

They live in episodes: blocks that know which of their variables may still be used or moved. The
other layers supply the expressions and statements in between, and never see those variables.
"""

import contextlib
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from differential.calls import Call, Definition, Form, FunctionName, LibraryCall, Print
from differential.choose_collections import CollectionChooser
from differential.choose_loops import library
from differential.choose_patterns import PatternChooser
from differential.control import Block, For, If, Jump, Match, Range
from differential.dialect import Dialect
from differential.failures import Fail
from differential.generators import ForEach, Next, Pausing, Yield, lazy_functions
from differential.interfaces import Box
from differential.kinds import INT, UNIT, Kind, Type, array_of, optional_of, pointer_to
from differential.library import builtins_for
from differential.operations import Annotated, Binary, Case, Interpolation, Literal, Make, New
from differential.places import Address, Declare, Field, Index, Name, Target, chain_of
from differential.resources import (
    Clear,
    Counted,
    Discard,
    Dropping,
    Keeping,
    Lend,
    Move,
    Owning,
    Replace,
)
from differential.tree import Node, Variable


@dataclass(eq=False)
class Holder:
    """A place at the root of an episode."""

    place: Node
    is_mutable: bool
    level: int | None  # how many loops are around its declaration; None if it is only lent
    is_moved: bool = False


class ResourceChooser(CollectionChooser):
    def __init__(self, dice: random.Random, dialect: Dialect) -> None:
        super().__init__(dice, dialect)
        self.holders: list[Holder] = []
        self.slots: list[Holder] = []  # at the top level, for `run` alone
        self.level = 0
        self.keepers: list[Definition] = []
        self.in_episode = False
        self.steps: dict[Callable[[int], Node | None], float] = self.skewed(
            {
                self.acquire: 5,
                self.look: 4,
                self.replace: 3,
                self.rearrange: 4,
                self.discard: 1.5,
                self.refill: 1,
                self.hand_on: 3,
                self.inner_steps: 4,
                self.bind: 3,
                self.run_generator: 3,
                self.aside: 6,
            }
        )
        if self.universe.holders:
            self.statements[self.episode_statement] = self.dice.choice([2, 5])
            self.rules[self.episode] = 0.7

    def visible(self) -> list[Holder]:
        return [holder for holder in self.holders if not holder.is_moved]

    @contextlib.contextmanager
    def holding(self, holders: list[Holder]) -> Iterator[None]:
        outer, self.holders = self.holders, list(holders)
        with self.nested():
            yield
        self.holders = outer

    def without(self, place: Node) -> contextlib.AbstractContextManager[None]:
        """Keeps a place from being moved or changed while it is in use."""
        used = [node.variable for node in place.walk() if isinstance(node, Name)]
        return self.holding([h for h in self.holders if root_of(h.place) not in used])

    def parts_of(self, place: Node, size: int = 2) -> Iterator[Node]:
        yield place
        kind = place.type.kind
        if kind in (Kind.CLASS, Kind.TUPLE, Kind.OPTIONAL) and size:
            for at, part in enumerate(place.type.parts):
                if part.is_holder:
                    yield from self.parts_of(Field(place.copy(), at), size - 1)
        elif kind in (Kind.ARRAY, Kind.FIXED, Kind.MAP) and size:
            yield from self.parts_of(Index(place.copy(), self.position(-1)), size - 1)

    def held(self, to_change: bool, fits: Callable[[Type], object] = bool) -> Node | None:
        roots = [h.place.copy() for h in self.visible() if h.is_mutable or not to_change]
        found = [part for root in roots for part in self.parts_of(root) if fits(part.type)]
        found = [part for part in found if part.type.kind is not Kind.GENERATOR]
        return self.dice.choice(found) if found else None

    def moved(self, type_: Type) -> Node | None:
        """A variable, or a field or tuple's part of one that is no parameter."""
        found = [
            (holder, part)
            for holder in self.visible()
            if holder.level == self.level
            for part in self.parts_of(holder.place.copy())
            if part.type == type_
            if all(holder.is_mutable and comes_apart(whole.type) for whole in chain_of(part)[1:])
        ]
        if not found:
            return None
        holder, place = self.dice.choice(found)
        holder.is_moved = True
        return Move(place)

    def taken_out(self, type_: Type) -> Node | None:
        array = self.held(True, lambda array: array.kind is Kind.ARRAY and array.last == type_)
        if array is None:
            return None
        if self.chance(0.5):
            return library("pop", array.type, INT, Address(array))
        return library("remove", array.type, INT, Address(array), Literal(INT, 0))

    def completing(self, type_: Type, size: int, is_wanted: bool) -> Node:
        """Beside an operand that is certain to leave, the moment of a drop is not fixed."""
        value = self.expression(type_, size, is_wanted)
        if any(isinstance(node, Jump | Fail) and node.type != UNIT for node in value.walk()):
            return self.completing(type_, size - 1, is_wanted)
        return value

    def owned(self, type_: Type, size: int, is_wanted: bool = False) -> Node:
        """A value of any type, which whatever takes it must keep or drop."""
        if not type_.is_holder:
            return self.completing(type_, size, is_wanted)
        if self.chance(0.7) and (value := self.moved(type_)):
            return value
        if self.chance(0.3) and (value := self.taken_out(type_)):
            return value
        givers = [keeper for keeper in self.keepers if keeper.type.last == type_]
        if size > 0 and givers and self.chance(0.4):
            return self.keeper_call(self.dice.choice(givers), size - 1) or self.built(type_, 0)
        match self.dice.randrange(10 if size > 0 else 1):
            case 1:
                return self.steps_to(type_, size - 1)
            case 2:
                return If(type_, self.toss(), *(self.steps_to(type_, size - 1) for _ in range(2)))
            case 3 if self.raised:
                body = Block(type_, self.hazard(0), self.steps_to(type_, size - 1))
                return self.catching(body, lambda: self.owned(type_, 0), True)
            case 4 if type_.kind is Kind.ARRAY:
                return Binary("+", self.owned(type_, size - 1), self.owned(type_, size - 1))
        return self.built(type_, size, is_wanted)

    def built(self, type_: Type, size: int, is_wanted: bool = False) -> Node:
        def several(types: list[Type]) -> list[Node]:
            made = [self.owned(part, size - 1, True) for part in types]
            if made[1:] and size > -2 and self.chance(0.3):
                made[-1] = Block(types[-1], self.risk(), made[-1])
            return made

        count = self.dice.choice([0, 1, 2, 2, 3]) if size > -2 else 0
        if type_.kind is Kind.CLASS:
            fields = self.dice.sample(range(1, len(type_.parts)), len(type_.parts) - 1)
            parts = several([type_.parts[at] for at in fields])
            made: Node = New(type_, [0, *fields], Literal(INT, self.dice.randrange(1000)), *parts)
            return Counted(made) if type_.is_resource else made
        if type_.kind is Kind.INTERFACE:
            made = Box(type_, self.owned(self.dice.choice(type_.parts), size - 1))
        elif type_.kind is Kind.ENUM:
            case = self.dice.randrange(len(type_.parts)) if count else 0
            made = Case(type_, case, *several(type_.parts[case].parts))
        elif type_.kind is Kind.MAP:
            pairs = enumerate(several([type_.last] * min(count, 2)))  # for one order of drops
            made = Make(type_, *(part for at, value in pairs for part in (Literal(INT, at), value)))
        else:
            counts = {Kind.FIXED: type_.size, Kind.OPTIONAL: min(count, 1), Kind.TUPLE: 1}
            made = Make(type_, *several(type_.parts * counts.get(type_.kind, count)))
        return made if is_wanted else Annotated(made)

    def construct(self, type_: Type, size: int, is_wanted: bool = False) -> Node:
        if not type_.is_holder:
            return super().construct(type_, size, is_wanted)
        with self.holding([]):
            return self.built(type_, min(size, 0), is_wanted)

    def expression(self, type_: Type, size: int, is_wanted: bool = False) -> Node:
        if type_.is_holder:
            return self.construct(type_, size, is_wanted)
        return super().expression(type_, size, is_wanted)

    def step(self, size: int) -> Node:
        while not (node := self.draw(self.steps)(size)):
            pass
        return node

    def steps_to(self, type_: Type, size: int, count: int = 0) -> Block:
        with self.holding(self.holders):
            count = count or self.dice.randint(type_ == UNIT, 2)
            parts = [self.step(size) for _ in range(count)]
            return Block(type_, *parts, *([self.owned(type_, size)] if type_ != UNIT else []))

    def episode(self, type_: Type, size: int) -> Node | None:
        """One that paused would keep its generator from being copied."""
        if size <= 0 or self.in_episode:
            return None
        self.in_episode = True
        with self.holding(self.slots if not self.scope.captured else []):
            self.scope.item = None
            first = [self.acquire(size) for _ in range(self.dice.randint(1, 2))]
            rest = self.steps_to(type_, min(size, 2), self.dice.randint(1, 4))
        self.in_episode = False
        return Block(type_, *first, *rest.parts)

    def episode_statement(self, size: int) -> Node | None:
        episode = self.episode(UNIT, size)
        return episode and self.shielded(episode)

    def declared(self, value: Node, is_typed: bool) -> Node:
        variable = self.unnamed(value.type)
        self.holders.append(Holder(Name(variable), True, self.level))
        return Declare([variable], is_typed, value)

    def acquire(self, size: int) -> Node:
        types = [h.place.type for h in self.visible() if h.place.type in self.universe.holders]
        type_, is_typed = self.dice.choice(self.universe.holders + types), self.chance(0.5)
        return self.declared(self.owned(type_, size, is_typed), is_typed)

    def aside(self, size: int) -> Node:
        """Another layer's statement, which may leave, fail or pause."""
        return self.risk() if self.chance(0.4) else self.statement(min(size, 1))

    def look(self, size: int) -> Node | None:
        if self.chance(0.3):
            types = self.dice.choices(self.universe.holders, k=self.dice.randint(1, 2))
            return Print(Interpolation(*(Lend(self.built(type_, size - 1)) for type_ in types)))
        place = self.held(True, lambda type_: type_.is_resource) if self.chance(0.4) else None
        if place:
            return self.assignment_to(Field(place, 1), size)
        place = self.held(False)
        return place and Print(place)

    def replace(self, size: int) -> Node | None:
        place = self.held(True)
        if place is None:
            return None
        with self.without(place):
            return Replace(place, self.owned(place.type, size, True))

    def refill(self, size: int) -> Node | None:
        """A variable that was moved gets another value, for the rest of this block."""
        empty = [h for h in self.holders if h.is_moved and h.is_mutable and h.level == self.level]
        empty = [h for h in empty if h.place.type in self.universe.holders]
        if not empty:
            return None
        holder = self.dice.choice(empty)
        value = self.owned(holder.place.type, size, True)
        self.holders[self.holders.index(holder)] = Holder(holder.place, True, self.level)
        return Replace(holder.place.copy(), value)

    def rearrange(self, size: int) -> Node | None:
        place = self.held(True, lambda type_: type_.kind in (Kind.ARRAY, Kind.MAP))
        place = place if place and self.chance(0.8) else self.held(True)
        if place is None:
            return None
        type_, whole = place.type, Address(place)
        with self.without(place):
            match type_.kind, self.dice.randrange(6):
                case Kind.ARRAY, 0 | 1:
                    return library("push", type_, INT, whole, self.owned(type_.last, size, True))
                case Kind.ARRAY, 2:
                    value = self.owned(type_.last, size)
                    return library("insert", type_, INT, whole, Literal(INT, 0), value)
                case Kind.ARRAY, 3:
                    return library("reverse", type_, INT, whole)
                case Kind.ARRAY | Kind.MAP, 4:
                    return Clear(UNIT, place)
                case Kind.MAP, 0 | 1:
                    return Clear(UNIT, place, self.position(-1))
            other = self.held(True, lambda found: found == type_)
        swap = next(builtin for builtin in builtins_for(type_, INT) if builtin.name == "swap")
        return other and LibraryCall(Form.PLAIN, swap, whole, Address(other))

    def discard(self, size: int) -> Node | None:
        type_ = self.dice.choice(self.universe.holders)
        if taken := self.taken_out(type_):
            return Block(UNIT, Lend(taken), Print(self.literal(INT)))
        value = self.moved(type_) if type_.is_resource else None
        return value and Discard(value)

    def inner_steps(self, size: int) -> Node | None:
        if size <= 0:
            return None
        if self.chance(0.3):
            loop = For(UNIT, Range(Literal(INT, 0), Literal(INT, 2), False))
            loop.declares = (self.unnamed(INT),)
            return self.repeating(loop, [], size - 1)
        if self.chance(0.5):
            return If(UNIT, self.toss(), *(self.steps_to(UNIT, size - 1) for _ in range(2)))
        body = self.steps_to(UNIT, size - 1, 3)
        return self.catching(body, lambda: self.steps_to(UNIT, 0), True) if self.raised else body

    @contextlib.contextmanager
    def turning(self, loop: For) -> Iterator[None]:
        self.level += 1
        with self.looping(loop):
            yield
        self.level -= 1

    def repeating(self, loop: For, lent: list[Variable], size: int) -> Node:
        with self.turning(loop):
            loop.parts.append(self.lending(lent, size))
        return loop

    def lending(self, bound: list[Variable], size: int) -> Node:
        loans = [Holder(Name(v), False, None) for v in bound if v.type.is_holder]
        with self.holding(self.holders + loans):
            return Block(UNIT, *self.printing(bound, 0.7), self.steps_to(UNIT, size))

    def bind(self, size: int) -> Node | None:
        """A `for`, `if var` or `match` borrows the parts of a place."""
        kinds = (Kind.ARRAY, Kind.FIXED, Kind.MAP, Kind.OPTIONAL, Kind.ENUM, Kind.INTERFACE)
        place = self.held(False, lambda type_: type_.kind in kinds)
        if place is None or size <= 0:
            return None
        with self.without(place):
            if any(isinstance(n, Name) and n.type == INT for n in place.walk()):
                return None
            if place.type.kind in (Kind.ENUM, Kind.INTERFACE) or self.chance(0.2):
                patterns = PatternChooser(self).covering(place.type)
                arms = [(p, self.lending(list(p.variables()), size - 1)) for p in patterns]
                return Match(UNIT, place, arms)
            bound = [self.unnamed(type_, False) for type_ in place.type.parts]
            node = (If if place.type.kind is Kind.OPTIONAL else For)(UNIT, place)
            node.declares = tuple(bound)
            if isinstance(node, For):
                return self.repeating(node, bound, size - 1)
            node.parts.append(self.lending(bound, size - 1))
            return node

    def keeper_call(self, function: Definition, size: int, may_lend: bool = False) -> Node | None:
        """`may_lend` allows temporaries, whose order beside those of an outer call is not fixed."""
        body = function.parts[0]
        keeping = body.parts[0] if isinstance(body, Pausing) else body
        assert isinstance(keeping, Keeping)
        arguments: list[Node] = []
        with contextlib.ExitStack() as loans:
            for parameter in function.parameters:
                type_ = parameter.type
                if parameter in keeping.kept or not (type_.is_holder or type_.kind is Kind.POINTER):
                    arguments.append(self.owned(type_, size))
                    continue
                is_pointer = type_.kind is Kind.POINTER
                wanted = type_.last if is_pointer else type_
                roots = [h for h in self.visible() if h.is_mutable and h.place.type == wanted]
                if roots and (is_pointer or self.chance(0.7)):
                    place = self.dice.choice(roots).place.copy()
                    loans.enter_context(self.without(place))
                    arguments.append(Address(place) if is_pointer else place)
                elif is_pointer or not may_lend:
                    return None
                else:
                    arguments.append(Lend(self.built(type_, size)))
        return Call(Form.PLAIN, FunctionName(function), *arguments)

    def hand_on(self, size: int) -> Node | None:
        if not self.keepers:
            return None
        call = self.keeper_call(self.dice.choice(self.keepers), size - 1, may_lend=True)
        if call is None or call.type == UNIT:
            return call
        if call.type.kind is Kind.GENERATOR and call.type.is_holder and self.chance(0.4):
            call = self.stage_of(call)
        return self.declared(call, False) if call.type.is_holder else Print(call)

    def stage_of(self, source: Node) -> Node:
        if source.type.last.is_holder:
            return source
        *stages, _ = lazy_functions(source.type, source.type.last)
        stage = self.stage(self.dice.choice(stages), source, 0)
        stage.type = own_generator(self.fresh_name("Frame"), stage.type.last)
        return stage

    def run_generator(self, size: int) -> Node | None:
        found = [holder for holder in self.visible() if holder.place.type.kind is Kind.GENERATOR]
        if not found:
            return None
        place = self.dice.choice(found).place.copy()
        source = self.moved(place.type) if self.chance(0.4) else None
        if source is None:
            return Print(Lend(Next(place)))
        if self.chance(0.3):
            return self.declared(self.stage_of(source) if self.chance(0.5) else source, False)
        loop = ForEach(UNIT, self.stage_of(source) if self.chance(0.3) else source)
        loop.declares = (self.unnamed(loop.parts[0].type.last, False),)
        self.repeating(loop, list(loop.declares), size - 1)
        loop.parts[1] = Owning(list(loop.declares), loop.parts[1])
        return loop

    def keeper(self) -> Node:
        """A function or a generator that keeps, borrows or points at resources."""
        is_generator = "generators" in self.universe.features and self.chance(0.5)
        types = self.dice.choices(self.universe.holders, k=self.dice.randint(1, 2))
        result = self.dice.choice([*types, *types, UNIT, self.topic()])
        if is_generator:
            item = self.universe.holders[0] if self.chance(0.4) else self.item_type()
            result = own_generator(self.fresh_name("Frame"), item)
        elif self.chance(0.3):
            types.append(pointer_to(self.dice.choice(self.universe.holders)))
        parameters = [Variable(self.fresh_name("r"), type_) for type_ in types]
        kept = [p for p in parameters if p.type.is_holder and (is_generator or self.chance(0.7))]
        function = Definition(self.fresh_name("k"), parameters, result, 0)
        function.has_typed_parameters = self.chance(0.7)
        function.is_generator, function.has_typed_result = is_generator, not is_generator
        holders = [
            Holder(Target(Name(p)), True, None)
            if p.type.kind is Kind.POINTER
            else Holder(Name(p), False, self.level if p in kept else None)
            for p in parameters
        ]
        self.in_episode = True
        with self.inside(function), self.holding(holders):
            for parameter in parameters:
                del self.scope.names[parameter.name]
            if is_generator:
                self.scope.result = UNIT
                self.scope.item = None if result.last.is_holder else result.last
                steps: list[Node] = []
                for _ in range(2):
                    steps += [self.step(1), self.step(1), Yield(self.owned(result.last, 1))]
                function.parts = [Pausing(result, Keeping(kept, Block(UNIT, *steps, self.step(1))))]
            else:
                function.parts = [Keeping(kept, self.steps_to(result, 1, self.dice.randint(1, 3)))]
        self.in_episode = False
        self.keepers.append(function)
        return function

    def slot(self) -> Variable:
        held = self.dice.choice([t for t in self.universe.holders if t.kind is not Kind.OPTIONAL])
        type_ = self.dice.choice([array_of, optional_of])(held)
        return Variable(self.fresh_name("slot"), type_, True, 0)

    def drop_method(self, owner: Type) -> Node:
        receiver = Variable("self", owner)
        method = Definition("drop", [receiver], UNIT, 0)
        body: list[Node] = [Print(Interpolation(self.literal(INT), Name(receiver)))]
        if self.meddlers and self.chance(0.5):
            call = Block(UNIT, self.meddler_call())
            body += [self.catching(call, lambda: Block(UNIT), True) if self.raised else call]
        method.parts = [Dropping(UNIT, Block(UNIT, *body))]
        owner.methods["drop"] = method
        return method


def root_of(place: Node) -> Variable | None:
    root = chain_of(place)[-1]
    return root.variable if isinstance(root, Name) else None


def comes_apart(type_: Type) -> bool:
    return type_.kind in (Kind.CLASS, Kind.TUPLE) and not type_.is_resource


def own_generator(name: str, item: Type) -> Type:
    """The type of one that holds resources, which is never written."""
    return Type(Kind.GENERATOR, name, [item], is_holder=True)
