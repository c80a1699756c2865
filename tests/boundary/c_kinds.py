"""Random types of C's, which are declared in the batch's header, and their values."""

from dataclasses import dataclass, replace

from boundary import values
from boundary.batch import Batch
from boundary.values import Value, at, bounds, hidden, integer_in_c, leaf


@dataclass
class Kind:
    c: str
    script: str  # empty if a script cannot name it

    def declare(self, name: str) -> str:
        return f"{self.c} {name}"

    def value(self, batch: Batch) -> Value:
        raise NotImplementedError

    @property
    def has_const(self) -> bool:
        return False


@dataclass
class Integer(Kind):
    least: int
    most: int
    enum: str = ""  # what its constants start with

    def value(self, batch: Batch) -> Value:
        number = values.integer(batch.chance, self.least, self.most)
        loose = hidden(number) if batch.one_in(2) else ""
        return leaf(str(number), f"({self.c}){integer_in_c(number)}", loose)


@dataclass
class Real(Kind):
    bits: int

    def value(self, batch: Batch) -> Value:
        return values.real(batch.chance, min(self.bits, 64))


class Bool(Kind):
    def value(self, batch: Batch) -> Value:
        return values.truth(batch.chance)


class Pointer(Kind):
    def value(self, batch: Batch) -> Value:
        index = batch.chance.randrange(4)
        if batch.one_in(4):
            return leaf("null", "NULL")
        return leaf(f"h.spot_at({index})", f"(spot *)(spots + {index})")


class Operation(Kind):
    def value(self, batch: Batch) -> Value:
        step = batch.chance.randrange(2)
        call, test = f"operation_at({step})", [f"(@)(7) == {7 + step}"]
        return Value(f"h.{call}", f"plus_{step}", test, test, [f"@ = h.{call}"])


class Text(Kind):
    """Either `const char *`, or an array of nine `char`."""

    def declare(self, name: str) -> str:
        return f"{self.c} {name}" + ("[9]" if self.c == "char" else "")

    def value(self, batch: Batch) -> Value:
        text = values.text(batch.chance, 8 if self.c == "char" else 40)
        tests = [f"c_string(@) == {text}"], [f"!strcmp(@, {text})"]
        return Value(text, text, *tests, [f"@ = {text}"])


@dataclass
class Array(Kind):
    element: Kind
    length: int

    def declare(self, name: str) -> str:
        return self.element.declare(f"{name}[{self.length}]")

    def value(self, batch: Batch) -> Value:
        items = [self.element.value(batch) for _ in range(self.length)]
        is_written = not isinstance(self.element, Array | Text) and self.element.script
        script = f"[{', '.join(item.script for item in items)}]" if is_written else ""
        made = Value(script, f"{{{', '.join(item.c for item in items)}}}")
        made.script_tests.append(f"len(@) == {self.length}")
        for index, item in enumerate(items):
            made.include(item, f"@[{index}]")
        if is_written:
            made.script_tests += at(f"c_array(@)[{self.length - 1}]", items[-1].script_tests[:1])
        return replace(made, stores=[f"@ = {script}"]) if script and batch.one_in(2) else made

    @property
    def has_const(self) -> bool:
        return self.element.has_const


@dataclass
class Member:
    name: str  # empty for an anonymous struct or union
    kind: Kind
    qualifier: str = ""
    bits: int = 0

    def declare(self) -> str:
        width = f" : {self.bits}" if self.bits else ""
        prefix = "__extension__ " if self.bits or not self.name else ""
        return f"{prefix}{self.kind.declare(f'{self.qualifier}{self.name}')}{width};"


@dataclass
class Record(Kind):
    members: list[Member]
    is_union: bool

    def chosen(self, batch: Batch) -> list[tuple[Member, Value]]:
        """The named members that hold a value, with those of the anonymous ones."""
        pairs = []
        for member in [batch.chance.choice(self.members)] if self.is_union else self.members:
            if member.name:
                pairs.append((member, member.kind.value(batch)))
            else:
                assert isinstance(member.kind, Record)
                pairs += member.kind.chosen(batch)
        return pairs

    def value(self, batch: Batch) -> Value:
        pairs = self.chosen(batch)
        made = Value("", "{" + ", ".join(f".{each.name} = {part.c}" for each, part in pairs) + "}")
        given, stored = [], []
        for member, part in pairs:
            made.include(part, f"@.{member.name}")
            if part.script and ("const" in member.qualifier or not batch.one_in(6)):
                given.append(f"{member.name}: {part.loose or part.script}")
            else:
                stored += at(f"made.{member.name}", part.stores)
        if not self.script:
            return made
        made.script = f"new {self.script} {{ {', '.join(given)} }}"
        if stored:
            name = batch.name("make")
            body = "\n    ".join([f"var made = {made.script}", *stored, "made"])
            batch.script.append(f"fun {name}() -> {self.script} {{\n    {body}\n}}")
            made.script = f"{name}()"
        if self.has_const or batch.one_in(3):
            made.stores = [f"@ = {made.script}"]
        return made

    @property
    def has_const(self) -> bool:
        return any("const" in each.qualifier or each.kind.has_const for each in self.members)


def integers(batch: Batch) -> list[Integer]:
    machine = batch.machine
    widths = {"short": 16, "int": machine.int_bits, "long": machine.long_bits, "long long": 64}
    rows = [("char", "c_char", 8, False), ("signed char", "c_schar", 8, True)]
    rows.append(("unsigned char", "c_uchar", 8, False))
    for name, bits in widths.items():
        word = name.replace(" ", "")
        rows += [(name, f"c_{word}", bits, True), (f"unsigned {name}", f"c_u{word}", bits, False)]
    for name in ("size_t", "ptrdiff_t", "uintptr_t", "intptr_t"):
        script = f"h.{name}" if "ptr_t" in name else f"c_{name}"
        rows.append((name, script, machine.pointer_bits, name[0] in "pi"))
    for bits in (8, 16, 32, 64):
        rows += [(f"{u}int{bits}_t", f"{u}int{bits}", bits, not u) for u in ("", "u")]
    return [Integer(c, script, *bounds(bits, is_signed)) for c, script, bits, is_signed in rows]


def enumeration(batch: Batch, bits: int = 0) -> Integer:
    """Its constants are the least and the greatest of some width."""
    name, is_signed = batch.name("tone"), not bits and batch.one_in(2)
    widths = [2, 7, 8, 15, batch.machine.int_bits - 1, *([32, 63] if batch.machine.is_gnu else [])]
    least, most = bounds((bits or batch.chance.choice(widths)) + is_signed, is_signed)
    packed = "__attribute__((packed)) " if batch.machine.is_gnu and batch.one_in(4) else ""
    constants = f"{{ {name}_least = {integer_in_c(least)}, {name}_most = {integer_in_c(most)} }}"
    if batch.one_in(2):
        batch.header.append(f"__extension__ enum {packed}{name} {constants};")
        return Integer(f"enum {name}", f"h.{name}", least, most, enum=name)
    batch.header.append(f"__extension__ typedef enum {packed}{constants} {name};")
    return Integer(name, f"h.{name}", least, most, enum=name)


def number(batch: Batch) -> Kind:
    reals = [Real("float", "float", 32)]
    if batch.machine.has_double:
        reals += [Real("double", "double", 64), Real("long double", "c_long_double", 80)]
    kinds: list[Kind] = [*integers(batch), *reals, Bool("bool", "bool")]
    return batch.chance.choice(kinds)


def scalar(batch: Batch) -> Kind:
    if batch.one_in(8):
        return enumeration(batch)
    if batch.one_in(10):
        pointers = [
            Pointer("spot *", "CPtr<h.spot>"),
            Pointer("const spot *", "CPtr<const h.spot>"),
        ]
        return batch.chance.choice([*pointers, Operation("operation", "h.operation")])
    kind = number(batch)
    if not batch.one_in(4):
        return kind
    name = batch.name("alias")
    batch.header.append(f"typedef {kind.declare(name)};")
    return replace(kind, c=name, script=f"h.{name}")


def bit_field(batch: Batch) -> Member:
    name = batch.name("bits")
    if batch.one_in(6):
        return Member(name, Bool("bool", "bool"), bits=1)
    if batch.one_in(6):
        bits = batch.chance.randint(1, 8)
        return Member(name, enumeration(batch, bits), bits=bits)
    kind = batch.chance.choice([kind for kind in integers(batch) if kind.c != "char"])
    whole = (kind.most - kind.least).bit_length()
    bits = batch.chance.choice([1, whole, whole - 1, batch.chance.randint(1, whole)])
    least, most = bounds(bits, kind.least < 0)
    return Member(name, replace(kind, least=least, most=most), bits=bits)


def array_of(batch: Batch, element: Kind) -> Array:
    return Array("", "", element, batch.chance.randint(1, 3))


def member(batch: Batch, depth: int, is_named: bool) -> Member:
    """Only `new` sets a `const` member, so no bit-field is one, nor any in a nameless record."""
    roll = batch.chance.randrange(20 if depth else 15)
    made = Member(batch.name("part"), scalar(batch))
    if roll < 4:
        made = bit_field(batch)
    elif roll == 4:
        made.kind = batch.chance.choice([Text("const char *", ""), Text("char", "")])
    elif roll == 15:
        return Member(made.name, record(batch, depth - 1, is_named=False))
    elif roll == 16 and is_named:
        return Member("", record(batch, 0, is_named=False))
    elif roll > 16:
        made.kind = record(batch, depth - 1)
    if not made.bits and batch.one_in(4):
        made.kind = array_of(batch, made.kind)
        if batch.one_in(4) or roll == 4:
            return Member(made.name, array_of(batch, made.kind) if roll > 4 else made.kind)
    if is_named and not made.bits and batch.one_in(8):
        made.qualifier = "const volatile " if 4 != roll < 15 and batch.one_in(4) else "const "
    elif 4 != roll < 15 and batch.one_in(20):
        made.qualifier = "volatile "
    return made


def record(batch: Batch, depth: int = 2, *, is_named: bool = True) -> Record:
    members = [member(batch, depth, is_named) for _ in range(batch.chance.randint(1, 4))]
    if not any(each.name for each in members):
        members.append(Member(batch.name("part"), scalar(batch)))
    is_union = batch.one_in(5)
    lines = [each.declare() for each in members]
    if not is_union and batch.one_in(8):
        padding = f"unsigned : {batch.chance.choice([0, 3])};"
        lines.insert(batch.chance.randrange(len(lines)), padding)
    word = ("union" if is_union else "struct") + " __attribute__((packed))" * batch.one_in(6)
    if batch.one_in(12) and batch.machine.pointer_bits > 16:
        word += f" __attribute__((aligned({batch.chance.choice([4, 8, 16])})))"
    body = "{\n" + "".join(f"    {line}\n" for line in lines) + "}"
    if not is_named:
        return Record(f"{word} {body}".replace("\n", "\n    "), "", members, is_union)
    name = batch.name("record")
    if batch.one_in(2):
        batch.header.append(f"{word} {name} {body};")
        return Record(f"{word.split()[0]} {name}", f"h.{name}", members, is_union)
    batch.header.append(f"typedef {word} {body} {name};")
    return Record(name, f"h.{name}", members, is_union)
