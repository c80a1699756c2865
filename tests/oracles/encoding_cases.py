"""`encoding` must write and read what Python's base64, zlib and struct do."""

import base64
import re
import struct
import zlib
from collections.abc import Callable, Iterator
from random import Random

from harness.cases import Failure

WHOLE_BASE64 = re.compile(rb"([\w+/-]{4})*([\w+/-]{2}(==)?|[\w+/-]{3}=?)?")


def from_base64(text: bytes) -> str:
    text = b"".join(text.split())
    if not WHOLE_BASE64.fullmatch(text):
        return "!"
    return base64.urlsafe_b64decode(text.rstrip(b"=") + b"==").hex()


def from_hex(text: bytes) -> str:
    try:
        return bytes.fromhex(text.decode("latin-1")).hex()
    except ValueError:
        return "!"


def numbers(data: bytes) -> str:
    if len(data) < 8:
        return "!"
    (little,), (big,) = struct.unpack_from("<i", data, 1), struct.unpack_from(">Q", data)
    return f"{little} {big} {(struct.pack('>i', little) + struct.pack('<Q', big)).hex()}"


def damaged(random: Random, text: bytes) -> bytes:
    at = random.randint(0, len(text))
    noise = bytes(random.choices(b"=\n A-g!\xe9", k=random.randrange(2)))
    return text[:at] + noise + text[at + random.randrange(2) :]


def trials(random: Random) -> Iterator[tuple[str, bytes, str]]:
    for _ in range(1000):
        data = random.randbytes(random.randrange(14))
        plain, url = base64.b64encode(data), base64.urlsafe_b64encode(data).rstrip(b"=")
        yield "write", data, f"{plain.decode()} {url.decode()} {zlib.crc32(data)}"
        yield "numbers", data, numbers(data)
        for text in plain, url, damaged(random, plain):
            yield "base64", text, from_base64(text)
        text = damaged(random, data.hex().upper().encode())
        yield "hex", text, from_hex(text)


def check(ask: Callable[[list[str]], list[str]]) -> None:
    chosen = list(trials(Random(4648)))
    answers = ask([f"{task} {data.hex()}" for task, data, _ in chosen])
    for (task, data, wanted), answer in zip(chosen, answers, strict=True):
        if answer != wanted:
            raise Failure(f"{task} {data!r}\nwanted {wanted}\ngot    {answer}")
