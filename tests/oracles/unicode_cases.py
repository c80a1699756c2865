"""`unicode` must agree with Python on case, categories and width."""

import unicodedata
from collections.abc import Callable
from random import Random

from harness.cases import Failure


def width(c: str) -> int:
    if unicodedata.category(c) in ("Mn", "Me", "Cf", "Cc"):
        return 0
    return 1 + (unicodedata.category(c) != "Cn" and unicodedata.east_asian_width(c) in ("W", "F"))


def answer_for(text: str) -> list[str]:
    cases = [changed.encode().hex() for changed in (text.upper(), text.lower(), text.casefold())]
    return [*cases, "".join(map(unicodedata.category, text)), str(sum(map(width, text)))]


def check(ask: Callable[[list[str]], list[str]]) -> None:
    random = Random(10646)
    codes = [*range(0x3400), *range(0xA000, 0xAC00), *range(0xFB00, 0x12000)]
    codes += [*random.sample(range(0xE000, 0x110000), 5000), 0x10FFFF]
    if ask(["41"])[0].split()[0] != unicodedata.unidata_version:
        print(f"note: this Python has Unicode {unicodedata.unidata_version}, so only Latin, Greek")
        print("      and Cyrillic letters that every version treats alike are compared")
        codes = [*range(0x180), *range(0x391, 0x3A2), *range(0x3A3, 0x3CF), *range(0x400, 0x480)]
    texts = ["".join(map(chr, codes[at : at + 16])) for at in range(0, len(codes), 16)]
    texts += ["".join(random.choices("ΣΣaA' .\u0301İß", k=6)) for _ in range(500)]
    for text, answer in zip(texts, ask([text.encode().hex() for text in texts]), strict=True):
        if answer.split()[1:] != answer_for(text):
            raise Failure(f"{text!a}\nwanted {answer_for(text)}\ngot    {answer}")
