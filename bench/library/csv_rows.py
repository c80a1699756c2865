"""Reads a file row by row, and counts the cells."""

import csv
import sys
from pathlib import Path

with Path(sys.argv[1]).open(newline="", encoding="utf-8") as file:
    print(sum(map(len, csv.reader(file))))
