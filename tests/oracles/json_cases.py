"""`json` must take, refuse and write what Python's does, where that keeps to RFC 8259."""

import json
import math
import struct
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from harness.cases import Failure

LETTERS = 'ab"\\/\b\f\n\r\t\0\x1f\x7f é€\u2028\uffff😀[]{},:'
NOISE = b'"\\,:[]{}-+.eE019 \n\t\ftu/\x01\xc3\xed\xff'
DEFAULTS: dict[str, object] = {"small": 7, "large": 0, "real": 0.5, "text": None, "children": []}


def any_text(random: Random) -> str:
    return "".join(random.choices(LETTERS, k=random.randrange(6)))


def any_real(random: Random) -> float:
    x: float = struct.unpack("d", random.randbytes(8))[0]
    plain = round(random.uniform(-180, 180), random.randrange(1, 17)) * 10.0 ** random.randint(
        -9, 16
    )
    return x if math.isfinite(x) and random.random() < 0.3 else plain


def any_value(random: Random, depth: int = 3) -> object:
    count = random.randrange(4)
    makers: list[Callable[[], object]] = [
        lambda: random.choice([None, True, False, 0, -(2**63), 2**63 - 1, 2**63]),
        lambda: random.randrange(-(10**count), 10**count),
        lambda: any_real(random),
        lambda: any_text(random),
        lambda: [any_value(random, depth - 1) for _ in range(count)],
        lambda: {any_text(random): any_value(random, depth - 1) for _ in range(count)},
    ]
    return random.choice(makers if depth else makers[:4])()


def any_record(random: Random, depth: int = 2) -> dict[str, object]:
    fields = {
        "small": random.randrange(-130, 130),
        "large": random.choice([1, 10**19, 2**64 - 1, 2**64, random.getrandbits(64)]),
        "real": any_real(random),
        "text": random.choice([None, any_text(random)]),
        "children": [any_record(random, depth - 1) for _ in range(random.randint(0, depth))],
        "other": any_value(random),
    }
    return dict(random.sample(list(fields.items()), random.randrange(7)))


def filled(record: dict[str, Any]) -> dict[str, Any]:
    """What decoding makes of a record, or ValueError."""
    whole = {name: record.get(name, default) for name, default in DEFAULTS.items()}
    if not (-128 <= whole["small"] < 128 and whole["large"] < 2**64):
        raise ValueError
    return whole | {"children": [filled(child) for child in whole["children"]]}


def spelt(random: Random, value: object) -> bytes:
    indent = random.choice([None, 1, "\t"])
    return json.dumps(value, ensure_ascii=random.random() < 0.5, indent=indent).encode()


def damaged(random: Random, data: bytes) -> bytes:
    at = random.randrange(len(data))
    noise = bytes(random.choices(NOISE, k=random.randrange(2)))
    return data[:at] + noise + data[at + random.randrange(2) :]


def read_strictly(data: bytes) -> object:
    """Python alone would take half a surrogate pair, and a number that is too large."""
    members: list[object] = []

    def keep(pairs: list[tuple[str, object]]) -> object:
        members.extend(pairs)
        return dict(pairs)

    def integer(digits: str) -> float:
        return int(digits) if -(2**63) <= int(digits) < 2**63 else float(digits)

    value = json.loads(data.decode(), parse_int=integer, object_pairs_hook=keep)
    json.dumps([value, members], ensure_ascii=False, allow_nan=False).encode()
    return value


def outcome(work: Callable[..., object], *arguments: object) -> str:
    try:
        return json.dumps(work(*arguments))
    except ValueError:
        return "!"


def trials(random: Random) -> Iterator[tuple[str, bytes, str]]:
    """Each is a task, its text, and what Python makes of that."""
    for _ in range(1000):
        data = spelt(random, any_value(random))
        yield "value", data, outcome(read_strictly, data)
        for broken in damaged(random, data), damaged(random, data):
            wanted = outcome(read_strictly, broken)
            yield "value", broken, wanted
        record = any_record(random)
        yield "record", spelt(random, record), outcome(filled, record)
    for encoding in "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be":
        yield (
            "value",
            json.dumps([LETTERS], ensure_ascii=False).encode(encoding),
            json.dumps([LETTERS]),
        )
    nested = [{"a": [], "b": {}, "c": [1, {"d": LETTERS}]}, None]
    yield (
        "indent",
        spelt(random, nested),
        json.dumps(json.dumps(nested, indent=3, ensure_ascii=False)),
    )
    for opening in b"[", b'{"other":', b'{"children":[':
        for task in "value", "record":
            yield task, opening * 5000, "!"


def check(ask: Callable[[list[str]], list[str]]) -> None:
    chosen = list(trials(Random(8259)))
    answers = ask([f"{task} {data.hex()}" for task, data, _ in chosen])
    for (task, data, wanted), answer in zip(chosen, answers, strict=True):
        got = "!" if answer.startswith("!") else outcome(json.loads, answer)
        if got != wanted or answer.startswith("! 0"):
            raise Failure(f"{task} {data[:300]!r}\nwanted {wanted}\ngot    {answer}")
