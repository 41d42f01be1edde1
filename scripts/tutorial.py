"""Follows docs/tutorial.md word for word: `python3 scripts/tutorial.py ORIEL_BINARY`.

A block after "Write `FILE`:" becomes that file, and each line of an `sh` block is run.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

TUTORIAL: Path = Path(__file__).resolve().parent.parent / "docs/tutorial.md"
BLOCK: re.Pattern[str] = re.compile(r"(?:Write\s+`(?P<file>[^`]+)`:\n\n)?```(?P<kind>\w+)\n(?P<text>.*?)```", re.S)


def follow(oriel: Path, folder: Path) -> None:
    environment = {**os.environ, "PATH": f"{oriel.parent}{os.pathsep}{os.environ['PATH']}", "CARGO_TERM_QUIET": "true"}
    for block in BLOCK.finditer(TUTORIAL.read_text()):
        if block["file"]:
            file = folder / block["file"]
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(block["text"])
            continue
        if block["kind"] != "sh":
            sys.exit(f"this block is neither a file nor commands:\n{block['text']}")
        for line in block["text"].splitlines():
            print(f"$ {line}", flush=True)
            if line.startswith("cd "):
                folder /= line.removeprefix("cd ")
            else:
                subprocess.run(line, shell=True, cwd=folder, env=environment, check=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        follow(Path(sys.argv[1]).resolve(), Path(scratch))
