"""Reads a file row by row, converts the same columns as its twin, and sums one."""

import csv
import sys
from pathlib import Path

with Path(sys.argv[1]).open(newline="", encoding="utf-8") as file:
    rows = csv.reader(file)
    next(rows)
    users = ((int(row[0]), row[1], float(row[4])) for row in rows)
    print(f"{sum(user[2] for user in users):.0f}")
