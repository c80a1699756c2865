"""The twin of regex_lines.tg."""

import re
import sys
from pathlib import Path


def main() -> None:
    entry = re.compile(rb"^(\S+) (\S+) ([A-Z]+) .* status=(\d+) took (\d+)ms$")
    matches = map(entry.search, Path(sys.argv[1]).read_bytes().splitlines())
    print(sum(int(found[5]) for found in matches if found and found[4] != b"200"))


main()
