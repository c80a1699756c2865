"""A longer sweep. From tests/: python3 -m editor ../tangor COUNT [SEED]"""

import random
import sys
import tempfile
from pathlib import Path

from editor.client import Editor
from editor.sweep import programs, sweep


def main(tangor: str, count: str, seed: str = "1") -> None:
    chance = random.Random(int(seed))
    with tempfile.TemporaryDirectory() as scratch:
        editor = Editor(Path(tangor).resolve(), Path(scratch))
        try:
            for path in chance.choices(programs(), k=int(count)):
                sweep(editor, path, chance)
            editor.stop()
        finally:
            editor.kill()
    print(f"{count} places passed")


if __name__ == "__main__":
    main(*sys.argv[1:])
