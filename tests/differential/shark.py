"""Writes a sharkC64 program for each seed. All that it works out ends up in the chips' memory."""

import random
from collections.abc import Iterator

# A name, the types of the parameters, and that of the result.
Function = tuple[str, list[str], str]

NUMBERS = ["byte", "byte", "word", "int"]
TYPES = [*NUMBERS, "boolean"]
EDGES = {
    "byte": [0, 1, 2, 3, 7, 8, 40, 127, 128, 254, 255],
    "word": [0, 1, 2, 7, 255, 256, 257, 300, 32767, 32768, 65280, 65535],
    "int": [-32768, -300, -256, -128, -1, 0, 1, 5, 128, 255, 256, 32767],
}
CASTS = {
    "byte": [("(byte.lo)", "word"), ("(byte.hi)", "word")],
    "word": [("(word.lo)", "byte"), ("(word.hi)", "byte"), ("(word)", "int")],
    "int": [("(int)", "word")],
}
# Each array's lengths, a mask for each index that keeps it in reach, and its address.
ARRAYS = {
    "short": ([8], [7], ""),
    "long": ([40], [31], ""),
    "whole": ([256], [255], ""),
    "grid": ([4, 10], [3, 7], ""),
    "map": ([20, 24], [15, 15], ""),
    "voice": ([7], [255], "$D400"),
    "line": ([40], [255], "$0428"),
    "shifted": ([40], [255], "$042B"),
    "page": ([256], [255], "$0500"),
    "screen": ([25, 40], [15, 255], "$0400"),
    "tiles": ([4, 7], [255, 255], "$D023"),
}
PLACED = {"byte": "$0700", "word": "$0702", "int": "$0704", "boolean": "$0706"}
SHOW = """\
    fun show(value : word) is
        port := (byte.lo)value
        port := (byte.hi)value
"""


class Writer:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.variables = {kind: [f"{kind}{i}" for i in range(3)] for kind in PLACED}
        self.locals: list[tuple[str, str]] = []
        self.functions: list[Function] = []
        self.counters: list[str] = []

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def constant(self, kind: str) -> str:
        if kind == "boolean":
            return self.random.choice(["true", "false"])
        return f"({self.random.choice(EDGES[kind])})"

    def element(self, depth: int) -> str:
        name = self.random.choice(list(ARRAYS))
        indexes = []
        for length, mask in zip(*ARRAYS[name][:2], strict=True):
            index = self.computed("byte", depth)
            if self.chance(0.2):
                index = str(self.random.randrange(min(length, mask + 1)))
            elif mask < 255 and (ARRAYS[name][2] or not self.chance(0.002)):
                index = f"{index} and {mask}"
            indexes.append(index)
        return f"{name}[{', '.join(indexes)}]"

    def variable(self, kind: str) -> str:
        own = [name for name, its_kind in self.locals if its_kind == kind]
        return self.random.choice([*self.variables[kind], *own, *own, f"{kind}At"])

    def call(self, function: Function, depth: int) -> str:
        name, parameters, _ = function
        return f"{name}({', '.join(self.value(kind, depth) for kind in parameters)})"

    def operation(self, kind: str, operands: str, symbols: list[str], depth: int) -> str:
        sides = [self.computed(operands, depth), self.value(operands, depth)]
        self.random.shuffle(sides)
        return f"({sides[0]} {self.random.choice(symbols)} {sides[1]})"

    def computed(self, kind: str, depth: int) -> str:
        """An expression that is no constant, and so has that type."""
        roll, depth = self.random.random(), depth - 1
        callable_ = [function for function in self.functions if function[2] == kind]
        if depth < 0 or roll < 0.2:
            return self.variable(kind)
        if roll < 0.3 and callable_:
            return self.call(self.random.choice(callable_), depth)
        if roll < 0.36:
            sign = "not " if kind == "boolean" or self.chance(0.5) else "-"
            return f"({sign}{self.computed(kind, depth)})"
        if kind == "boolean" and roll < 0.75:
            symbols = ["<", "<=", "=", "<>", ">=", ">"]
            return self.operation(kind, self.random.choice(TYPES), symbols, depth)
        if kind == "boolean":
            return self.operation(kind, kind, ["and", "or", "xor"], depth)
        if roll < 0.5:
            cast, source = self.random.choice(CASTS[kind])
            return f"({cast}{self.computed(source, depth)})"
        if kind == "byte" and roll < 0.65:
            return self.element(depth)
        return self.operation(kind, kind, ["+", "+", "-", "-", "and", "or", "xor"], depth)

    def value(self, kind: str, depth: int) -> str:
        return self.constant(kind) if self.chance(0.35) else self.computed(kind, depth)

    def shown(self, kind: str, value: str) -> str:
        if kind == "boolean":
            return f"if {value} then port := 1 else port := 2 end"
        cast = {"byte": "(word.lo)", "word": "", "int": "(word)"}[kind]
        return f"show({cast}{value})"

    def copy(self) -> str:
        flat = [name for name, array in ARRAYS.items() if len(array[0]) == 1]
        source, target = sorted(self.random.sample(flat, 2), key=lambda name: ARRAYS[name][0])
        return f"{target} := {self.random.choice(['', '(array.up)', '(array.down)'])}{source}"

    def loop(self, depth: int) -> str:
        kind = self.random.choice(NUMBERS)
        counter = f"counter{len(self.counters)}"
        self.counters.append(f"{counter} : {kind}")
        first = self.random.choice([0, 3, 253 if kind == "byte" else 255])
        ends = f"{first} to {first + 2}" if self.chance(0.5) else f"{first + 2} downto {first}"
        step = f"{self.variable(kind)} := {counter} + {self.value(kind, 1)}"
        return f"for {counter} := {ends} do\n{step}\n{self.block(depth)}\nend"

    def statement(self, depth: int) -> str:
        roll, kind = self.random.random(), self.random.choice(TYPES)
        name = self.variable(kind)
        if depth > 0 and roll < 0.2:
            otherwise = f"else\n{self.block(depth - 1)}\n" if self.chance(0.5) else ""
            return f"if {self.computed('boolean', 3)} then\n{self.block(depth - 1)}\n{otherwise}end"
        if depth > 0 and roll < 0.25:
            return self.loop(depth - 1)
        if roll < 0.29:
            return self.copy()
        if roll < 0.35 and self.functions:
            return self.call(self.random.choice(self.functions), 2)
        if roll < 0.5:
            return f"{self.element(2)} := {self.value('byte', 2)}"
        if roll < 0.6 and kind != "boolean":
            return f"{name} := {name} {self.random.choice('+-')} {self.constant(kind)}"
        assignment = f"{name} := {self.value(kind, 3)}"
        return f"{assignment}\n{self.shown(kind, name)}" if self.chance(0.5) else assignment

    def block(self, depth: int, most: int = 3) -> str:
        return "\n".join(self.statement(depth) for _ in range(self.random.randint(1, most)))

    def function(self, name: str) -> str:
        parameters = self.random.choices(TYPES, k=self.random.randrange(4))
        result = self.random.choice(TYPES)
        self.locals = [(f"given{i}", kind) for i, kind in enumerate(parameters)]
        head = ", ".join(f"{given} : {kind}" for given, kind in self.locals)
        body = self.block(1) if self.chance(0.6) else ""
        text = f"    fun {name}({head}) : {result} is\n{body}\n{name} := {self.value(result, 2)}\n"
        self.locals = []
        self.functions.append((name, parameters, result))
        return text

    def declarations(self) -> Iterator[str]:
        yield "port : byte at $DFFF"
        for kind, names in self.variables.items():
            yield from (f"{name} : {kind} := {self.constant(kind)}" for name in names)
            yield f"{kind}At : {kind} at {PLACED[kind]}"
        for name, (lengths, _, address) in ARRAYS.items():
            yield f"{name} : byte{lengths}" + (f" at {address}" if address else "")
        yield from self.counters


def program(seed: int, name: str) -> str:
    writer = Writer(seed)
    functions = "".join(writer.function(f"work{i}") for i in range(5))
    start = "for byte0 := 0 to 255 do whole[byte0] := byte0 xor 90; page[byte0] := -byte0 end"
    body = "\n".join(writer.statement(2) for _ in range(30))
    end = "\n".join(
        writer.shown(kind, each) for kind, names in writer.variables.items() for each in names
    )
    variables = "\n        ".join(writer.declarations())
    return (
        f"module {name}\n    var {variables}\n{SHOW}{functions}"
        f"init\n{start}\n{body}\n{end}\npage := whole; line := long; voice[0] := short[3]\nend\n"
    )
