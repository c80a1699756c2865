"""Sales, as CSV: a number, a shop, an article and an amount."""

import random

random.seed(1)
LINES = [
    f"{n},shop-{random.randrange(5000)},article {random.randrange(900)},"
    f"{random.randrange(10**5) / 100:.2f}\n"
    for n in range(100_000)
]
print("".join(LINES) * 30, end="")
