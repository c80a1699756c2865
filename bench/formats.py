"""The modules json, csv and regex, against cJSON and Python's modules."""

import csv
import json
import subprocess
import sys
from pathlib import Path
from random import Random

from measure import Command, prepare, print_head, print_row, race

SOURCES = Path(__file__).resolve().parent / "library"
WORDS = ["amber", "birch", "cedar", "delta", "émile", "fjord", "grove", "heron"]


def user(random: Random, number: int) -> dict[str, object]:
    first, last = random.sample(WORDS, 2)
    return {
        "id": number,
        "name": f"{first.title()} {last.title()}",
        "email": f"{first}.{last}{number}@example.org",
        "active": random.random() < 0.5,
        "score": round(random.uniform(0, 100), 2),
        "tags": random.sample(WORDS, random.randrange(5)),
        "home": {
            "latitude": round(random.uniform(-90, 90), 6),
            "longitude": round(random.uniform(-180, 180), 6),
        },
        "note": random.choice([None, " ".join(WORDS), f'said "{first}", and\nleft']),
    }


def log_line(random: Random, number: int) -> str:
    level = random.choices(["INFO", "DEBUG", "WARN", "ERROR"], [70, 20, 7, 3])[0]
    address = ".".join(str(random.randrange(256)) for _ in range(4))
    first, second = random.sample(WORDS, 2)
    return (
        f"2024-03-{number % 28 + 1:02} {number % 24:02}:{number % 60:02}:{number % 59:02} {level} "
        f"{address} {random.choice(['GET', 'POST'])} /{first}/{number} user={second}@example.org "
        f"status={random.choice([200, 200, 200, 404, 503])} took {random.randrange(2000)}ms\n"
    )


def write_data(folder: Path, count: int) -> None:
    random = Random(1)
    users = [user(random, number) for number in range(count)]
    (folder / "users.json").write_text(json.dumps(users, ensure_ascii=False), "utf-8")
    columns = ["id", "name", "email", "active", "score", "note"]
    with (folder / "users.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(users * 20)
    log = "".join(log_line(random, number) for number in range(10 * count))
    (folder / "server.log").write_text(log, "utf-8")


def compare(
    tangor: Path, folder: Path, rounds: int, names: list[str], rival: str, command: Command
) -> None:
    """The command's last word is the data, which each of the scripts is given too."""
    commands = {rival: command}
    for name in names:
        prepare([tangor, "build", "--cc=gcc", SOURCES / f"{name}.tg", "-o", name], folder)
        commands[name] = [folder / name, command[-1]]
    results = race(commands, folder, rounds)
    theirs = results[rival]
    for name in names:
        ours = results[name]
        if ours.output != theirs.output:
            raise SystemExit(f"{name} printed {ours.output!r}, unlike {rival}")
        ratios = ours.seconds / theirs.seconds, ours.peak_kb / theirs.peak_kb
        print_row(name, rival, f"{theirs.seconds:.2f}", *(f"{ratio:.2f}" for ratio in ratios))


def report(tangor: Path, folder: Path, rounds: int) -> None:
    write_data(folder, 30_000)
    print_head("Script", "Rival", "Rival (s)", "Time", "Memory")
    try:
        prepare(["gcc", "-O2", SOURCES / "json_rival.c", "-lcjson", "-o", "cjson"], folder)
    except subprocess.CalledProcessError:
        print("skipped: json, since cJSON is not installed")
    else:
        names = ["json_parse", "json_decode"]
        compare(tangor, folder, rounds, names, "cJSON", [folder / "cjson", "users.json"])
    for name in "csv_rows", "csv_records":
        python: Command = [sys.executable, SOURCES / f"{name}.py", "users.csv"]
        compare(tangor, folder, rounds, [name], "Python", python)
    for name in "regex_lines", "regex_search":
        command: Command = [sys.executable, SOURCES / f"{name}.py", "server.log"]
        compare(tangor, folder, rounds, [name], "Python", command)
