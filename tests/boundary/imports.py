"""The ways by which a value of C's goes between a script and the header that it imports."""

from collections.abc import Callable

from boundary import c_kinds, values
from boundary.batch import Batch
from boundary.c_kinds import Bool, Integer, Kind, Real, Record
from boundary.values import Value, at, hidden, integer_in_c

# What a script does with a value on its way. Each is the body of a function of `x`, of type `T`.
CARRIERS = [
    "x",
    "{ var held: T? = null; held = x; held.value }",
    "{ var pair = (1, x); pair.1 = x; pair.1 }",
    "{ var list = [x]; list.push(x); var copy = list; list.pop(); copy[1] }",
    "{ var fixed: T[2]; fixed[1] = x; var copy = fixed; fixed = copy; fixed[1] }",
    '{ var map = ["k": x]; map["other"] = x; map["other"] }',
    "{ const keep: () -> T = fun() = x; keep() }",
    "{ var box = new Box@ { item: x, label: string(7) }; var copy = box; box = copy; box.item }",
    "match Choice@.Some(x) { Some(item) => item; None => x }",
    "{ var chain = Chain@.Link(x, Chain@.End); var copy = chain; chain = Chain@.End; "
    "match copy { Link(item, _) => item; End => x } }",
    "{ var last: T; for item in twice@(x) { last = item }; last }",
    "{ var got: T; try { got = risky@(x, true) } catch why { got = risky@(x, false) }; got }",
]
HELPERS = {
    "Box@": "class Box@ { label: string; item: T }",
    "Choice@": "enum Choice@ { None, Some(item: T) }",
    "Chain@": "enum Chain@ { End, Link(item: T, rest: Chain@) }",
    "twice@": "fun twice@(x: T) { yield(x); yield(x) }",
    "risky@": 'fun risky@(x: T, fails: bool) -> T { if fails { fail("no") }; x }',
}


def carried(batch: Batch, kind: Kind, expression: str) -> str:
    if batch.one_in(2):
        return expression
    name, body = batch.name("carry"), batch.chance.choice(CARRIERS)
    lines = [text for word, text in HELPERS.items() if word in body]
    for line in [*lines, f"fun {name}(x: T) -> T = {body}"]:
        batch.script.append(line.replace("T", kind.script).replace("@", name))
    return f"{name}({expression})"


def given(batch: Batch, kind: Kind, value: Value) -> str:
    return value.loose or carried(batch, kind, value.script)


def lines(statements: list[str]) -> str:
    return "".join(f"    {statement}\n" for statement in statements)


def overwrite(kind: Kind, place: str, value: Value) -> str:
    """C cannot assign a struct that has a `const` field."""
    copy = f"memcpy((void *)&{place}, (const void *)&fresh, sizeof fresh);"
    return f"    {{ {kind.declare('fresh')} = {value.c}; {copy} }}\n"


def companions(batch: Batch, kind: Kind) -> list[tuple[str, Kind, Value]]:
    """Parameters of other types move the one of `kind` among the registers and the stack."""
    kinds = [kind, *(c_kinds.scalar(batch) for _ in range(batch.chance.choice([0, 1, 2, 7])))]
    batch.chance.shuffle(kinds)
    return [(f"p{index}", each, each.value(batch)) for index, each in enumerate(kinds)]


def by_value(batch: Batch, kind: Kind) -> None:
    """The call is direct, or through a pointer that C gives."""
    name, parameters, result = batch.name("call"), companions(batch, kind), kind.value(batch)
    listed = ", ".join(each.declare(word) for word, each, _ in parameters)
    checks = "".join(batch.c_checks(value, word) for word, _, value in parameters)
    batch.define(
        kind.declare(f"{name}({listed})"),
        f"{checks}    {kind.declare('result')} = {result.c};\n    return result;",
    )
    if batch.one_in(4):
        batch.define(kind.declare(f"(*{name}_pointer(void))({listed})"), f"    return {name};")
        name += "_pointer()"
    call = f"h.{name}({', '.join(given(batch, each, value) for _, each, value in parameters)})"
    checks = batch.script_checks(result, "got")
    batch.run_in_script(f"    const got = {carried(batch, kind, call)}\n{checks}")


def by_pointer(batch: Batch, kind: Kind) -> None:
    """C reads one variable, and changes another."""
    name, (read, old, new) = batch.name("change"), (kind.value(batch) for _ in range(3))
    batch.define(
        f"void {name}({kind.declare('const *seen')}, {kind.declare('*changed')})",
        batch.c_checks(read, "(*seen)")
        + batch.c_checks(old, "(*changed)")
        + overwrite(kind, "*changed", new),
    )
    batch.run_in_script(
        f"    var seen: {kind.script} = {read.script}\n    var changed: {kind.script}\n"
        + lines(at("changed", [f"@ = {old.script}"] if old.loose else old.stores))
        + f"    h.{name}(&seen, &changed)\n"
        + batch.script_checks(read, "seen")
        + batch.script_checks(new, "changed")
    )


def in_an_array(batch: Batch, kind: Kind) -> None:
    """C reads a list, and changes the last element of a copy, from its start or its middle."""
    name, (first, last, new) = batch.name("walk"), (kind.value(batch) for _ in range(3))
    start = batch.chance.randrange(2)
    batch.define(
        f"void {name}({kind.declare('const *seen')}, {kind.declare('changed[]')})",
        batch.c_checks(first, "seen[0]")
        + batch.c_checks(last, "seen[1]")
        + overwrite(kind, f"changed[{1 - start}]", new),
    )
    listed = f"{kind.script}[{batch.chance.choice(['', '2'])}] = [{first.script}, {last.script}]"
    batch.run_in_script(
        f"    const seen: {listed}\n    var changed = seen\n"
        + f"    h.{name}(seen, &changed{'[1]' * start})\n"
        + batch.script_checks(first, "changed[0]")
        + batch.script_checks(new, "changed[1]")
    )


def in_c_memory(batch: Batch, kind: Kind) -> None:
    """The script reads and changes a variable of C's, by its name or through a pointer."""
    name, old, new = batch.name("cell"), kind.value(batch), kind.value(batch)
    batch.header.append(f"extern {kind.declare(name)};")
    batch.other.append(f"{kind.declare(name)};")
    # A result of `char *` would be a string.
    is_typed = isinstance(kind, Record)
    pointer = kind.declare(f"*{name}_start(void)") if is_typed else f"void *{name}_start(void)"
    batch.define(pointer, f"{overwrite(kind, name, old)}    return &{name};")
    batch.define(f"void {name}_check(void)", batch.c_checks(new, name))
    places = [f"h.{name}", "(*p)", "p[0]", "(*(&p[0]))"]
    read, changed = batch.chance.choices(places, k=2)
    copy = batch.chance.choice(["*p", "c_array(p, 1)[0]", f"h.{name}"])
    batch.run_in_script(
        f"    const p: CPtr<{kind.script}> = h.{name}_start()\n    const copy = {copy}\n"
        + batch.script_checks(old, "p" if is_typed and batch.one_in(2) else read)
        + lines(at(changed, new.stores)).replace("    (", "    ;(")
        + f"    h.{name}_check()\n"
        + batch.script_checks(old, "copy")
    )


def by_callback(batch: Batch, kind: Kind) -> None:
    """With a `void *` to hand back, the result is a captured variable."""
    name, parameters, result = batch.name("ask"), companions(batch, kind), kind.value(batch)
    stars = {word: "const *" * batch.one_in(3) for word, _, _ in parameters}
    listed = [each.declare(stars[word]) for word, each, _ in parameters]
    passed = [f"{'&' * bool(stars[word])}{word}" for word, _, _ in parameters]
    has_context = batch.is_library or batch.one_in(2)
    if has_context:
        position = batch.chance.choice([0, len(listed)])
        listed.insert(position, "void *user")
        passed.insert(position, "user")
    callback = kind.declare(f"(*answer)({', '.join(listed)})")
    batch.define(
        f"void {name}({callback}{', void *user' * has_context})",
        lines([f"{each.declare(word)} = {value.c};" for word, each, value in parameters])
        + f"    {kind.declare('got')} = answer({', '.join(passed)});\n"
        + batch.c_checks(result, "got"),
    )
    checks = "".join(
        batch.script_checks(value, f"(*{word})" if stars[word] else word)
        for word, _, value in parameters
    )
    answer = f"    const answer: {kind.script} = {result.script}\n"
    outside, inside = (answer, "") if has_context else ("", answer)
    function = f"fun({', '.join(stars)}) = {{\n{inside}{checks}    answer\n    }}"
    batch.run_in_script(f"{outside}    h.{name}({function}{', null' * has_context})")


def by_kept_callback(batch: Batch, kind: Kind) -> None:
    """C finds the callback in a field. A library can give it only a plain export."""
    name, sent, result = batch.name("table"), kind.value(batch), kind.value(batch)
    batch.header.append(f"typedef struct {{ {kind.declare(f'(*answer)({kind.c})')}; }} {name};")
    batch.define(
        f"void {name}_ask(const {name} *table)",
        lines([f"{kind.declare('sent')} = {sent.c};", kind.declare("got = table->answer(sent);")])
        + batch.c_checks(result, "got"),
    )
    head = f"fun {name}_answer(x: {kind.script}) -> {kind.script}"
    export = f'export "{name}_answer" ' * batch.is_library
    batch.script.append(f"{export}{head} {{\n{batch.script_checks(sent, 'x')}{result.script}\n}}")
    batch.run_in_script(f"    h.{name}_ask(new h.{name} {{ answer: {name}_answer }})")


def among_the_rest(batch: Batch, kind: Kind) -> None:
    """What C gave goes to `...` as the type that it had, between a string and a literal."""
    name, value, words = batch.name("rest"), kind.value(batch), values.text(batch.chance)
    batch.define(kind.declare(f"{name}_made(void)"), f"    {kind.c} x = {value.c};\n    return x;")
    promoted = "double" if isinstance(kind, Real) and kind.bits == 32 else kind.c
    if isinstance(kind, Integer | Bool):
        promoted = f"__typeof__(({kind.c})0 + 0)"
    batch.define(
        f"void {name}(int first, ...)",
        lines(["va_list rest;", "va_start(rest, first);"])
        + lines([batch.note(f"!strcmp(va_arg(rest, const char *), {words})")])
        + lines([f"{kind.c} got = va_arg(rest, {promoted});"])
        + batch.c_checks(value, "got")
        + lines([batch.note("va_arg(rest, int) == -32768"), "va_end(rest);"]),
    )
    batch.run_in_script(f"    h.{name}(0, {words}, h.{name}_made(), -32768)")


def literal_in_c(batch: Batch, number: int) -> str:
    """The macro's type is whichever C gives these digits."""
    if number < 0:
        return f"(-{-number - 1} - 1)"
    return batch.chance.choice([hex(number), f"{number}u", f"{number}UL", f"0{number:o}"])


def as_constant(batch: Batch, kind: Kind) -> None:
    name, value = batch.name("FIXED"), kind.value(batch)
    if isinstance(kind, Integer) and kind.enum:
        end, number = batch.chance.choice([("least", kind.least), ("most", kind.most)])
        name, value = f"{kind.enum}_{end}", values.leaf(str(number), "")
    elif isinstance(kind, Integer) and batch.one_in(2):
        batch.header.append(f"#define {name} {literal_in_c(batch, int(value.script))}")
    elif isinstance(kind, Integer | Real) and batch.one_in(2):
        batch.header.append(f"#define {name} ({value.c})")
    else:
        batch.header.append(f"extern {kind.declare(f'const {name}')};")
        batch.other.append(f"{kind.declare(f'const {name}')} = {value.c};")
    copy = f"    const copy: {kind.script} = h.{name}\n"
    checks = batch.script_checks(value, f"h.{name}") + batch.script_checks(value, "copy")
    batch.run_in_script(copy + checks)


def refuse(batch: Batch, statement: str) -> None:
    name = batch.name("refused")
    batch.script.append(f"export fun {name}() {{\n    {statement}\n}}")
    test = f'script_{name}(state) == TG_ERROR && strstr(script_error(state), "does not fit")'
    batch.run_in_host(f"    {batch.note(test)}")


def misfit(batch: Batch, kind: Integer) -> str:
    beyond = [n for n in (kind.least - 1, kind.most + 1) if -(1 << 63) <= n < 1 << 64]
    return hidden(batch.chance.choice(beyond))


def one_too_far(batch: Batch, kind: Kind) -> None:
    """Only a library outlives the error. A field must keep its value."""
    name = batch.name("narrow")
    if isinstance(kind, Integer) and not kind.enum:
        answer = kind.declare("(*answer)(void *)")
        batch.define(f"void {name}({kind.declare('n')})", "")
        batch.define(f"void {name}_ask({answer}, void *user)", "    answer(user);")
        refuse(batch, f"h.{name}({misfit(batch, kind)})")
        refuse(batch, f"h.{name}_ask(fun() = {misfit(batch, kind)}, null)")
        if kind.most < 1 << 32 and kind.script in ("c_long", "c_ulong", "c_size_t", "c_ptrdiff_t"):
            batch.define(f"void {name}_walk({kind.declare('const *items')})", "")
            refuse(batch, f"h.{name}_walk([0, {kind.most + 1}])")
    if not isinstance(kind, Record):
        return
    for each in kind.members:
        part = each.kind
        if isinstance(part, Integer) and not part.enum and "const" not in each.qualifier:
            name, place = batch.name("kept"), f"{each.name}"
            batch.header.append(f"extern {kind.declare(name)};")
            most = f"({part.c}){integer_in_c(part.most)}"
            batch.other.append(f"{kind.declare(name)} = {{.{place} = {most}}};")
            refuse(batch, f"h.{name}.{place} = {misfit(batch, part)}")
            batch.run_in_host(f"    {batch.note(f'{name}.{place} == {most}')}")


def add_case(batch: Batch) -> None:
    kind = c_kinds.scalar(batch) if batch.one_in(3) else c_kinds.record(batch)
    trips: list[Callable[[Batch, Kind], None]] = [by_value, in_c_memory, by_callback]
    trips += [as_constant, among_the_rest]
    # No variable of a script is a `long double`.
    if not (isinstance(kind, Real) and kind.bits > 64):
        trips += [by_pointer, in_an_array]
    if not batch.is_library or isinstance(kind, Integer | Real | Bool):
        trips.append(by_kept_callback)
    for trip in batch.chance.sample(trips, 2):
        trip(batch, kind)
    if batch.is_library and batch.is_checked and batch.one_in(2):
        one_too_far(batch, kind)
