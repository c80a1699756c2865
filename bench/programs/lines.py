"""A web server's log."""

import random

random.seed(1)
LINES = [
    f"10.0.{random.randrange(256)}.{random.randrange(256)} {1_700_000_000 + n} "
    f"{random.choice(['GET', 'GET', 'POST', 'DELETE'])} /items/{random.randrange(10**5)}/details "
    f"{random.choice([200, 200, 200, 404, 500])} {random.randrange(10**5)}\n"
    for n in range(100_000)
]
print("".join(LINES) * 30, end="")
