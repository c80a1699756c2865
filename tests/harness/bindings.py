"""Holds what `tangor bind` prints against Clang's dump of the same header.

Each side's types are put in Tangor's notation, with the typedefs' own names."""

import re
from pathlib import Path

from harness.process import execute

NAMED = r'^extern "[^"]*" {} (\w+)(?: as "([^"]*)")?'
FUNCTION = re.compile(NAMED.format("fun") + r'(?: unavailable "(.*)"|(\(.*))$', re.MULTILINE)
TYPE = re.compile(NAMED.format("(?:type|class)") + r"(?: = (.*))?", re.MULTILINE)
DUMPED = re.compile(
    r"^[|`]-FunctionDecl ((?:(?!').)*) (\w+) '([^']*)'(?::'([^']*)')?", re.MULTILINE
)
ATTRIBUTE = re.compile(r" ?__attribute__\(\(.*?\)\)|\b(__)?restrict\b|\b_(Nullable|Nonnull)\b")

NUMBERS = {
    "void": "c_void",
    "_Bool": "bool",
    "char": "c_char",
    "signed char": "c_schar",
    "unsigned char": "c_uchar",
    "short": "c_short",
    "unsigned short": "c_ushort",
    "int": "c_int",
    "unsigned int": "c_uint",
    "long": "c_long",
    "unsigned long": "c_ulong",
    "long long": "c_longlong",
    "unsigned long long": "c_ulonglong",
    "long double": "c_long_double",
}


class Binding:
    def __init__(self, text: str) -> None:
        self.functions = {c or own: (why, rest) for own, c, why, rest in FUNCTION.findall(text)}
        types = TYPE.findall(text)
        self.names = {c or own: own for own, c, _ in types}
        self.meanings = {own: meaning for own, _, meaning in types if meaning}

    def reasons(self) -> dict[str, str]:
        """Why each function cannot be called; empty if it can."""
        return {name: why for name, (why, _) in self.functions.items()}

    def resolved(self, text: str) -> str:
        """Without typedefs, which Clang drops from a function that it knows as a built-in."""
        exact = {"c_size_t": "c_ulong", "c_ptrdiff_t": "c_long", "int8": "c_schar"}
        exact |= {"int16": "c_short", "int32": "c_int", "int64": "c_long", "uint8": "c_uchar"}
        exact |= {"uint16": "c_ushort", "uint32": "c_uint", "uint64": "c_ulong"}

        def meaning(word: re.Match[str]) -> str:
            if word[0] in self.meanings:
                return self.resolved(self.meanings[word[0]])
            return exact.get(word[0], word[0])

        # `bind` repeats a typedef's own `volatile` where a pointer points to it.
        text = re.sub(r"c_volatile<(\w+)>", lambda m: m[1] if m[1] in self.meanings else m[0], text)
        return re.sub(r"\w+", meaning, text).replace("const const", "const")


def closing(text: str, start: int) -> int:
    depth = 0
    for position in range(start, len(text)):
        depth += (text[position] in "([") - (text[position] in ")]")
        if depth == 0:
            return position
    raise ValueError(text)


def split_list(text: str) -> list[str]:
    items, start, position = [], 0, 0
    while position < len(text):
        if text[position] in "([":
            position = closing(text, position)
        elif text[position] == ",":
            items.append(text[start:position])
            start = position + 1
        position += 1
    return [item.strip() for item in [*items, text[start:]] if item.strip() not in ("", "void")]


def qualified(text: str, words: list[str]) -> str:
    text = f"c_volatile<{text}>" if "volatile" in words else text
    return f"const {text}" if "const" in words else text


def declared(binding: Binding, base: str, words: list[str], rest: str) -> str:
    """Applies an abstract declarator to a type and its qualifiers."""
    rest = rest.strip()
    if pointer := re.match(r"\*([\w ]*)", rest):
        target = f"CPtr<{qualified(base, words)}>"
        return declared(binding, target, pointer[1].split(), rest[pointer.end() :])
    if not rest:
        return base
    end = closing(rest, 0)
    inside, outer = rest[1:end], declared(binding, base, words, rest[end + 1 :])
    if inside.startswith("*"):
        return declared(binding, outer, words if rest[end + 1] == "[" else [], inside)
    if rest[0] == "[":
        return f"{outer}[{inside}]"
    parameters = [item if item == "..." else spelt(binding, item) for item in split_list(inside)]
    return f"({', '.join(parameters)}) -> {outer}"


def spelt(binding: Binding, text: str) -> str:
    base = re.match(r"[\w ]*", text)
    assert base
    words = base[0].split()
    name = " ".join(word for word in words if word not in ("const", "volatile"))
    own = NUMBERS.get(name) or binding.names.get(name) or binding.names.get(name.split()[-1], name)
    return declared(binding, own, words, text[base.end() :])


def clang_functions(source: Path) -> dict[str, str]:
    """Leaves out the names that are the compiler's own, as `bind` does."""
    command = ["clang", "-fsyntax-only", "-fno-builtin", "-w", "-Xclang", "-ast-dump", source.name]
    outcome = execute(command, source.parent)
    return {
        name: ATTRIBUTE.sub("", plain or written)
        for before, name, written, plain in DUMPED.findall(outcome.stdout)
        if outcome.status == 0 and not name.startswith("__") and "implicit" not in before.split()
    }


def agree(binding: Binding, signature: str, theirs: str) -> bool:
    ours = re.sub(r"\w+: | scoped", "", signature)
    ours += "" if closing(ours, 0) < len(ours) - 1 else " -> ()"
    pattern = re.escape(binding.resolved(ours).replace("-> ()", "-> c_void"))
    pattern = pattern.replace(re.escape("string?"), r"CPtr<(const )?c_char>")
    pattern = pattern.replace("c_unknown", ".*")
    return bool(re.fullmatch(pattern, binding.resolved(theirs).replace("-> ()", "-> c_void")))


def disagreements(binding: Binding, functions: dict[str, str]) -> dict[str, str]:
    """A function that is said to be unavailable has no signature to disagree with."""
    faults = {}
    for name, text in functions.items():
        why, signature = binding.functions.get(name, ("", ""))
        if not why and not (signature and agree(binding, signature, spelt(binding, text))):
            faults[name] = f"{name}{signature or ' is missing'}, but Clang has {text}"
    return faults
