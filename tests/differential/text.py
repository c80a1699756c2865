"""Strings in the evaluator: a `str` with one character for each byte, valid UTF-8 or not."""

import re
import string

UPPER = str.maketrans(string.ascii_lowercase, string.ascii_uppercase)
NEEDS_ESCAPE = re.compile(r'["\\\x00-\x1F\x7F]|\$(?=\{)')
LETTERS = {"\0": "0", "\t": "t", "\n": "n", "\r": "r", '"': '"', "\\": "\\", "$": "$"}
STRAY_BYTES = range(0xDC80, 0xDD00)


def encoded(characters: str) -> str:
    return characters.encode("utf-8", "surrogateescape").decode("latin-1")


def decoded(text: str) -> str:
    """A byte that is not valid UTF-8 becomes one of STRAY_BYTES."""
    return text.encode("latin-1").decode("utf-8", "surrogateescape")


def characters(text: str) -> tuple[str, ...]:
    return tuple(map(encoded, decoded(text)))


def upper(text: str) -> str:
    return text.translate(UPPER)


def quoted(text: str) -> str:
    """How a string prints as a part of another value."""

    def escape(found: re.Match[str]) -> str:
        return "\\" + LETTERS.get(found[0], f"x{ord(found[0]):02X}")

    return f'"{NEEDS_ESCAPE.sub(escape, text)}"'


def literal(text: str) -> str:
    """Beyond ASCII, the characters with even codes are written as escapes."""

    def spell(character: str) -> str:
        code = ord(character)
        if code in STRAY_BYTES:
            return f"\\x{code & 0xFF:02X}"
        return character if code < 0x80 or code % 2 else f"\\u{{{code:X}}}"

    return quoted(text) if text.isascii() else "".join(map(spell, decoded(quoted(text))))
