"""The twin of regex_search.tg."""

import re
import sys
from pathlib import Path

text = Path(sys.argv[1]).read_bytes()
for pattern in [
    rb"ERROR .* took (\d+)ms",
    rb"\b\d{1,3}(?:\.\d{1,3}){3}\b",
    rb"[\w.]+@[\w.]+",
    rb"WARN|ERROR",
    rb"(?i)heron",
]:
    print(len(re.findall(pattern, text)))
