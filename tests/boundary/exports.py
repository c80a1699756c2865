"""Random types of a script's, and the ways by which their values go between a library and its host.

A type's C is what docs/exports.md says of it.
"""

from dataclasses import dataclass

from boundary import c_kinds, values
from boundary.batch import Batch
from boundary.c_kinds import Bool, Integer, Kind, Real
from boundary.values import Value, at, bounds, leaf


def word_of(batch: Batch, kind: Kind) -> str:
    """What the header's names for the lists and the optionals of a type start with."""
    if isinstance(kind, Wrapped):
        return kind.c.removeprefix("script_")
    if isinstance(kind, Integer):
        return kind.script.replace(f"int{batch.int_bits}", "int")
    return kind.script.removeprefix("h.").replace("?", "_opt")


class String(Kind):
    def value(self, batch: Batch) -> Value:
        if self.script == "string?" and batch.one_in(3):
            return leaf("null", "NULL")
        text = values.text(batch.chance)
        return Value(text, text, [f"@ == {text}"], [f"@ && !strcmp(@, {text})"])


@dataclass
class Wrapped(Kind):
    element: Kind


class Optional(Wrapped):
    def value(self, batch: Batch) -> Value:
        if batch.one_in(4):
            return Value("null", "{0}", ["@ == null"], ["!@.has_value"])
        content = self.element.value(batch)
        made = Value(typed(batch, self.element, content), f"{{true, {content.c}}}")
        made.c_tests.append("@.has_value")
        made.include(content, "@.value")
        return made


@dataclass
class Sequence(Wrapped):
    length: int | None  # of a fixed array

    def value(self, batch: Batch) -> Value:
        count = self.length or batch.chance.randrange(3)
        items = [self.element.value(batch) for _ in range(count)]
        listed = f"{{{', '.join(item.c for item in items)}}}"
        if not self.length:
            listed = f"({self.element.c} []){listed}, {count}" if count else "NULL, 0"
        made = Value(f"[{', '.join(item.script for item in items)}]", f"{{{listed}}}")
        made.script_tests.append(f"len(@) == {count}")
        made.c_tests += [] if self.length else [f"@.len == {count}"]
        for index, item in enumerate(items):
            made.include(item, f"@[{index}]", f"@.items[{index}]")
        return made


def spread(kind: Kind, value: Value) -> Value:
    """As a field, an argument or a result, a sequence is `x` and `x_len`, and no struct."""
    if not isinstance(kind, Sequence):
        return value
    tests = [test.replace("@.items", "@").replace("@.len", "@_len") for test in value.c_tests]
    return Value(value.script, value.c[1:-1], value.script_tests, tests)


def typed(batch: Batch, kind: Kind, value: Value) -> str:
    name = batch.name("value")
    batch.script.append(f"fun {name}() -> {kind.script} = {value.script}")
    return f"{name}()"


def field_values(batch: Batch, fields: list[Kind]) -> list[Value]:
    return [spread(kind, kind.value(batch)) for kind in fields]


@dataclass
class Class(Kind):
    fields: list[Kind]

    def value(self, batch: Batch) -> Value:
        parts = field_values(batch, self.fields)
        given = ", ".join(f"f{index}: {part.script}" for index, part in enumerate(parts))
        made = Value(f"new {self.script} {{ {given} }}", f"{{{', '.join(p.c for p in parts)}}}")
        for index, part in enumerate(parts):
            made.include(part, f"@.f{index}")
        return made


@dataclass
class Enum(Kind):
    cases: list[list[Kind]]

    def value(self, batch: Batch) -> Value:
        index = batch.chance.randrange(len(self.cases))
        case, tag = f"{self.script}.Case{index}", f"{self.c}_Case{index}"
        if not any(self.cases):
            return leaf(case, tag)
        parts = field_values(batch, self.cases[index])
        if not parts:
            test = f"match @ {{ {case} => true; _ => false }}"
            return Value(case, f"{{{tag}}}", [test], [f"@.tag == {tag}"])
        script = f"{case}({', '.join(part.script for part in parts)})"
        c = f"{{{tag}, {{.Case{index} = {{{', '.join(part.c for part in parts)}}}}}}}"
        made = Value(script, c, [], [f"@.tag == {tag}"])
        names = [batch.name("field") for _ in parts]
        for position, (name, part) in enumerate(zip(names, parts, strict=True)):
            made.c_tests += at(f"@.as.Case{index}.f{position}", part.c_tests)
            for test in at(name, part.script_tests):
                arms = f"{case}({', '.join(names)}) => {test}; _ => false"
                made.script_tests.append(f"match @ {{ {arms} }}")
        return made


def plain_number(batch: Batch) -> Kind:
    kinds: list[Kind] = [Real("float", "float", 32), Bool("bool", "bool")]
    kinds += [Real("double", "double", 64)] * batch.machine.has_double
    for bits in (8, 16, 32, 64):
        kinds += [
            Integer(f"{u}int{bits}_t", f"{u}int{bits}", *bounds(bits, not u)) for u in ("", "u")
        ]
    return batch.chance.choice(kinds)


def declared(fields: list[Kind], separator: str) -> str:
    return separator.join(f"f{index}: {kind.script}" for index, kind in enumerate(fields))


def some_kinds(batch: Batch, least: int, depth: int) -> list[Kind]:
    return [any_kind(batch, depth) for _ in range(batch.chance.randint(least, 3))]


def wrapped(batch: Batch, element: Kind) -> Kind:
    stem, roll = f"script_{word_of(batch, element)}", batch.chance.randrange(3)
    if roll == 0 and not element.script.endswith("?") and not isinstance(element, String):
        return Optional(f"{stem}_opt", f"{element.script}?", element)
    if roll == 1:
        length = batch.chance.randint(1, 2)
        return Sequence(f"{stem}_x{length}", f"{element.script}[{length}]", element, length)
    return Sequence(f"{stem}_array", f"{element.script}[]", element, None)


def any_kind(batch: Batch, depth: int) -> Kind:
    roll, name = batch.chance.randrange(16 if depth else 7), batch.name("Kind")
    if roll < 4:
        return plain_number(batch)
    if roll < 6:
        return String("const char *", batch.chance.choice(["string", "string?"]))
    if roll == 6:
        return c_kinds.record(batch, 1)
    if roll < 11:
        return wrapped(batch, any_kind(batch, depth - 1))
    if roll < 14:
        fields = some_kinds(batch, 1, depth - 1)
        batch.script.append(f"export class {name} {{ {declared(fields, '; ')} }}")
        return Class(f"script_{name}", name, fields)
    cases = [some_kinds(batch, 0, depth - 1) if batch.one_in(2) else [] for _ in range(3)]
    listed = (f"Case{n}({declared(each, ', ')})" for n, each in enumerate(cases))
    batch.script.append(f"export enum {name} {{ {', '.join(listed).replace('()', '')} }}")
    return Enum(f"script_{name}", name, cases)


def is_scalar(kind: Kind) -> bool:
    is_plain_enum = isinstance(kind, Enum) and not any(kind.cases)
    return is_plain_enum or isinstance(kind, Integer | Real | Bool | String)


def argument(kind: Kind, value: Value) -> str:
    if isinstance(kind, Sequence):
        return (f"({kind.element.c} [])" if kind.length else "") + value.c[1:-1]
    return value.c if is_scalar(kind) else f"&({kind.c}){value.c}"


def result_room(kind: Kind) -> tuple[str, str]:
    """The declarations of `got`, and the arguments that point at it."""
    if not isinstance(kind, Sequence):
        return f"{kind.c} got;", "(void *)&got" if kind.has_const else "&got"
    if kind.length:
        return f"{kind.element.c} got[{kind.length}];", "got"
    return f"{kind.element.c} const *got; size_t got_len;", "&got, &got_len"


def succeeds(batch: Batch, call: str) -> str:
    return f"    {batch.note(f'{call} == TG_OK')}\n"


def there_and_back(batch: Batch, kind: Kind) -> None:
    """The result is another value, the argument itself, or one that the state has kept."""
    name, sent = batch.name("swap"), kind.value(batch)
    answer = batch.chance.choice([sent, kind.value(batch)])
    result = answer.script
    if answer is sent:
        batch.script.append(f"var kept_{name}: {kind.script}")
        result = batch.chance.choice(["x", f"kept_{name} = x\n    kept_{name}"])
    body = f"{batch.script_checks(sent, 'x')}    {result}"
    batch.script.append(f"export fun {name}(x: {kind.script}) -> {kind.script} {{\n{body}\n}}")
    room, pointers = result_room(kind)
    call = succeeds(batch, f"script_{name}(state, {argument(kind, sent)}, {pointers})")
    batch.run_in_host(f"    {room}\n{call}{batch.c_checks(spread(kind, answer), 'got')}")


def through_a_pointer(batch: Batch, kind: Kind) -> None:
    name, old, new = batch.name("renew"), kind.value(batch), kind.value(batch)
    body = f"{batch.script_checks(old, '(*x)')}    *x = {new.script}"
    batch.script.append(f"export fun {name}(x: {kind.script}*) {{\n{body}\n}}")
    call = succeeds(batch, f"script_{name}(state, &held)")
    batch.run_in_host(f"    {kind.c} held = {old.c};\n{call}{batch.c_checks(new, 'held')}")


def in_a_handle(batch: Batch, kind: Kind) -> None:
    name, value = batch.name("Holder"), kind.value(batch)
    batch.script += [
        f"class {name} {{ content: {kind.script} }}",
        f"export fun put{name}(x: {kind.script}) = new {name} {{ content: x }}",
        f"export fun get{name}(holder: {name}) = holder.content",
    ]
    room, pointers = result_room(kind)
    batch.run_in_host(
        f"    script_{name} *holder = NULL;\n    {room}\n"
        + succeeds(batch, f"script_put{name}(state, {argument(kind, value)}, &holder)")
        + succeeds(batch, f"script_get{name}(state, holder, {pointers})")
        + batch.c_checks(spread(kind, value), "got")
        + f"    script_{name}_free(state, holder);"
    )


def plainly(batch: Batch) -> None:
    """A plain export has C's own types, so the host calls it through a pointer of that type."""
    name = batch.name("plain")
    kinds = [c_kinds.number(batch) for _ in range(batch.chance.randint(1, 8))]
    result = c_kinds.record(batch, 1) if batch.one_in(3) else c_kinds.number(batch)
    sent, answer = [kind.value(batch) for kind in kinds], result.value(batch)
    checks = "".join(batch.script_checks(value, f"f{index}") for index, value in enumerate(sent))
    head = f'export "{name}" fun {name}({declared(kinds, ", ")}) -> {result.script}'
    batch.script.append(f"{head} {{\n{checks}    {answer.script}\n}}")
    pointer = result.declare(f"(*pointer)({', '.join(kind.c for kind in kinds)})")
    call = f"pointer({', '.join(value.c for value in sent)})"
    batch.run_in_host(
        f"    {pointer} = {name};\n    {result.declare('got')} = {call};\n"
        + batch.c_checks(answer, "got")
    )


def to_the_host(batch: Batch) -> None:
    """The host defines an `extern fun`, after the prototype in the library's header."""
    name, element, result = batch.name("host"), plain_number(batch), plain_number(batch)
    listed = Sequence("", f"{element.script}[]", element, None)
    kinds = [plain_number(batch), String("const char *", "string"), listed]
    sent, answer = [kind.value(batch) for kind in kinds], result.value(batch)
    batch.script.append(f"extern fun {name}({declared(kinds, ', ')}) -> {result.script}")
    head = f"{name}({kinds[0].c} f0, const char *f1, const {element.c} *f2, size_t f2_len)"
    checks = "".join(batch.c_checks(spread(kinds[n], sent[n]), f"f{n}") for n in range(3))
    batch.other.append(f"{result.declare(head)}\n{{\n{checks}    return {answer.c};\n}}")
    call = f"{name}({', '.join(value.script for value in sent)})"
    batch.run_in_script(f"    const got = {call}\n{batch.script_checks(answer, 'got')}")


def add_case(batch: Batch) -> None:
    kind = any_kind(batch, 3)
    there_and_back(batch, kind)
    batch.chance.choice([through_a_pointer, through_a_pointer, in_a_handle])(batch, kind)
    if batch.one_in(2):
        batch.chance.choice([plainly, to_the_host])(batch)
