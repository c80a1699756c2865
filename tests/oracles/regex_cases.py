"""`regex` must match as Python's `re` does, and refuse the same patterns early and late."""

import itertools
import re
import unicodedata
from collections.abc import Callable, Iterator
from random import Random

from harness.cases import Failure

Ask = Callable[[list[str]], list[str]]
words = str.split

LETTERS = "aaabbB1 \n-é€😀"
# Each in our spelling, and in Python's where that differs.
ATOMS = [
    *"aaabbB1.. ^-",
    *words(r"\d \w \s \D \W \S \b \A \n \- \x61 \142 [ab] [^a] [a-c1] [^\w\n] [\d-] []a] [^]b]"),
    ("$", "<end>"),
    (r"\z", r"\Z"),
    (r"\B", r"(?!\b)"),
    ("[[:alpha:]]", "[A-Za-z]"),
    ("[[:^lower:]-]", "[^a-z]"),
    (r"(?:\Qa-\E)", "(?:a-)"),
    ("(?i:[b-c]a)", "(?i:[b-c]a)"),
    ("(?i:[^b])", "[^bB]"),
    (r"\x{20AC}", "€"),
    ("(?U:a+b*?)", "(?:a+?b*)"),
    *words("é 😀 [à-€] [^é] (?s:.)"),
]
COUNTS = words("* * + + ? ? {2} {0} {0,2} {1,3} {2,}")
SCRAPS = [
    *words(r"( ( ) ) [ [ ] ] { } {2} {3,1} {1001} {2, , * + ? | ^ - - \ \ a b z 0 1 8 é : > ="),
    *words(r"(? (?i) (?i: (?- (?P<a> (?<a> (?< ! i s [: :] [:word:] \x \x{ D800 \Q \E \p \d \b"),
    *words(r"\pL \P{ Any} Lu}"),
    "\udcff",
]


def any_pattern(random: Random, depth: int) -> tuple[str, str]:
    ours = theirs = ""
    for _ in range(random.choice([0, 1, 1, 2, 2, 3, 4])):
        atom = random.choice(ATOMS)
        item = (atom, atom) if isinstance(atom, str) else atom
        if depth > 0 and random.random() < 0.45:
            opening = random.choice(["(", "(", "(?:"])
            inner = any_pattern(random, depth - 1)
            item = f"{opening}{inner[0]})", f"{opening}{inner[1]})"
        count = random.choice(COUNTS) + random.choice(["", "", "?"])
        tail = random.choice(["", count]) + random.choice(["", "", "", "|"])
        ours, theirs = ours + item[0] + tail, f"{theirs}(?:{item[1]}){tail}"
    return ours, theirs


def shown(text: str | None) -> str:
    return "-" if text is None else "=" + ".".join(map(str, text.encode()))


def expected(pattern: re.Pattern[str], text: str) -> str:
    def place(at: int) -> int:
        return len(text[:at].encode())

    found = [
        f"{place(each.start())}:{place(each.end())}"
        + "".join(map(shown, [each[0], *each.groups()]))
        for each in pattern.finditer(text)
    ]
    parts = pattern.split(text)[:: pattern.groups + 1]
    replaced = pattern.sub(r"<\g<0>>", text, count=2)
    tests = f"{bool(found)} {bool(pattern.fullmatch(text))}".lower()
    return " ".join([",".join(found), "".join(map(shown, parts)), shown(replaced), tests])


def encoded(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def question(pattern: str, text: str, function: str) -> str:
    return " ".join(encoded(part).hex() for part in (pattern, text, function))


def compare(ask: Ask, function: str, cases: list[tuple[str, str, str]]) -> None:
    answers = ask([question(pattern, text, function) for pattern, text, _ in cases])
    for (pattern, text, wanted), answer in zip(cases, answers, strict=True):
        if answer != wanted:
            raise Failure(f"{pattern!r} on {text!r} gave\n{answer}, and not\n{wanted}")


def unicode_cases(random: Random) -> Iterator[tuple[str, str, str]]:
    """The characters are old enough for any Python to know them."""
    cased = "kK\u212asS\u017fßẞ\u03c3ςΣǄǅǆµ\u039cμéÉжЖ\U00010400\U00010428"
    text = cased + "".join(map(chr, random.sample(range(0x370), 150))) + "٣€"
    for name in "L", "Lu", "Lt", "M", "Nd", "P", "Sc", "C":
        members = re.escape("".join(c for c in text if unicodedata.category(c).startswith(name)))
        yield rf"\p{{{name}}}+", text, expected(re.compile(f"[{members}]+"), text)
        yield rf"[\P{{{name}}}é]+", text, expected(re.compile(f"(?:é|[^{members}])+"), text)
    for pattern in *cased, "[д-я]+", "[^é-ñ]+":
        yield f"(?i){pattern}", text, expected(re.compile(f"(?i){pattern}"), text)


def check(ask: Ask) -> None:
    random = Random(1)
    cases = []
    for _ in range(1200):
        ours, theirs = any_pattern(random, 2)
        if random.random() < 0.2:
            ours, theirs = f"(?m){ours}", f"(?m){theirs}".replace("<end>", "$")
        theirs = theirs.replace("<end>", r"\Z")
        if random.random() < 0.5:
            # This never matches, and wastes enough work to start the memo.
            ours = r"\A(?:\b|\B|\A|\A){9}(?s:.)*\z[^\s\S]|" + ours
        for size in 2, 5, 8:
            text = "".join(
                random.choices(LETTERS[: random.choice([5, 99])], k=random.randrange(size))
            )
            cases.append((ours, text, expected(re.compile(theirs, re.ASCII), text)))
    compare(ask, "compile", cases)
    compare(ask, "compile_unicode", list(unicode_cases(random)))


def check_translation(ask: Ask, errors_in: Callable[[str], str]) -> None:
    random = Random(2)
    patterns = ["".join(random.choices(SCRAPS, k=random.randint(1, 6))) for _ in range(1200)]
    patterns += ["(" * depth + ")" * depth for depth in (200, 201)] + ["a" * 32000, "a" * 32001]
    functions = random.choices(["compile", "compile_unicode"], [4, 1], k=len(patterns))
    for name in map("".join, itertools.product("CLMNPSZx", ["", *"cdefiklmnopstu"])):
        patterns.append(rf"\p{{{name}}}")
        functions.append("compile_unicode")
    answers = ask([question(p, "", name) for p, name in zip(patterns, functions, strict=True)])
    # The translator shows 20 errors at most.
    for start in range(0, len(patterns), 20):
        literals = ["".join(f"\\x{c:02X}" for c in encoded(p)) for p in patterns[start:][:20]]
        calls = "".join(
            f'regex.{functions[start + i]}("{each}")\n' for i, each in enumerate(literals)
        )
        found = re.findall(r":(\d+):\d+: error: (.*) \[", errors_in(f"import regex\n{calls}"))
        early = {start + int(line) - 2: message for line, message in found}
        for at in range(start, start + len(literals)):
            late = answers[at] if answers[at].startswith("regex") else None
            if early.get(at) != late:
                raise Failure(f"{patterns[at]!r}: {early.get(at)} when translating, but {late}")
