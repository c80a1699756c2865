"""`time` must read, move and write dates as Python's `datetime` does."""

import calendar
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta, timezone
from random import Random

from harness.cases import Failure

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
FIRST, LAST = -62135596800, 253402300799
DAY = 86400
# The driver has these too. C libraries disagree on how to pad the years.
DIRECTIVES = "{year} %y %m %B %b %d %e %j %A %a %u %w {week_year} %V %H %I %p %M %S %f %z %Z"
PATTERNS = ["%d/%b/%Y:%H:%M:%S %z", "%A, %B %d %y %I:%M %p", "%Y%m%d%H%M%S.%f", "%j of %Y"]

# A question, and what works out its answer.
Trial = tuple[str, Callable[[], datetime]]


def described(work: Callable[[], datetime]) -> str:
    try:
        it = work()
    except (ValueError, OverflowError):
        return "refused"
    unit = "milliseconds" if it.microsecond and it.microsecond % 1000 == 0 else "auto"
    text = it.isoformat(timespec=unit).replace("+00:00", "Z")
    pattern = DIRECTIVES.format(year=f"{it.year:04}", week_year=f"{it.isocalendar().year:04}")
    parts = f"{it.strftime(pattern)} {it.date()} {it:%H:%M:%S} %"
    return f"{text} {(it - EPOCH) // timedelta(seconds=1)} {it.weekday()} {parts}"


def any_moment(random: Random) -> datetime:
    """Half are near the turn of a year, or the end of a February."""
    year = random.choice([random.randint(1, 9999), 100 * random.randint(1, 99)])
    day = random.choice([random.randrange(365), random.choice([0, 1, 2, 58, 59, 363, 364])])
    offset = timedelta(minutes=random.choice([0, random.randint(-1439, 1439)]))
    micros = random.choice([0, 1000 * random.randrange(1000), random.randrange(10**6)])
    start = datetime(year, 1, 1, tzinfo=timezone(offset))
    return start + timedelta(day, random.randrange(DAY), micros)


def from_unix(random: Random) -> Trial:
    edge = random.choice([FIRST, 0, LAST]) + random.randint(-DAY, DAY)
    seconds = random.choice([edge, random.randint(FIRST, LAST)])
    minutes = random.randint(-1439, 1439)
    zone = timezone(timedelta(minutes=minutes))
    question = f"unix\t{seconds}\t{minutes}"
    return question, lambda: (EPOCH + timedelta(seconds=seconds)).astimezone(zone)


def iso_form(random: Random) -> Trial:
    it = any_moment(random)
    year, week, day = it.isocalendar()
    date = random.choice([f"{it.date()}", f"{it.year:04}-{it:%j}", f"{year:04}-W{week:02}-{day}"])
    clock = it.timetz().isoformat()
    if random.random() < 0.5:
        date, clock = date.replace("-", ""), clock.replace(":", "").replace(".", ",")
    return f"iso\t{date}{random.choice('T ')}{clock}", lambda: it


def doubtful_parts(random: Random) -> Trial:
    year, month, day = random.randrange(0, 2500, 25), random.randint(0, 13), random.randint(27, 32)
    hour, minute, second = (random.randint(limit - 5, limit) for limit in (24, 60, 60))
    question = f"iso\t{year:04}-{month:02}-{day}T{hour}:{minute}:{second}Z"
    return question, lambda: datetime(year, month, day, hour, minute, second, 0, timezone.utc)


def addition(random: Random) -> Trial:
    it = any_moment(random)
    amounts = [random.randint(-(n := 10 ** random.randint(0, top)), n) for top in (4, 6, 7, 9, 11)]
    months, days, hours, minutes, seconds = amounts

    def work() -> datetime:
        year, month = divmod(it.year * 12 + it.month - 1 + months, 12)
        day = min(it.day, calendar.monthrange(year, month + 1)[1])
        span = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
        return it.replace(year=year, month=month + 1, day=day) + span

    return "\t".join(["add", it.isoformat(), *map(str, amounts)]), work


def by_pattern(random: Random) -> Trial:
    it, pattern = any_moment(random), random.choice(PATTERNS)
    text = it.strftime(pattern.replace("%Y", f"{it.year:04}"))

    def work() -> datetime:
        read = datetime.strptime(text, pattern)
        return read if read.tzinfo else read.replace(tzinfo=timezone.utc)

    return f"pattern\t{text}\t{pattern}", work


def trials(random: Random) -> Iterator[Trial]:
    for _ in range(1000):
        for make in (from_unix, iso_form, doubtful_parts, addition, by_pattern):
            yield make(random)


def check(ask: Callable[[list[str]], list[str]]) -> None:
    given = list(trials(Random(1)))
    answers = ask([question for question, _ in given])
    for (question, work), answer in zip(given, answers, strict=True):
        if answer != (wanted := described(work)):
            raise Failure(f"{question!r} gives\n{answer}\nand Python gives\n{wanted}")
