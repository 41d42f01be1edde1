"""Runs other programs."""

import os
import subprocess
from pathlib import Path


class Failure(Exception):
    """A project that cannot be judged."""


def run(*command: str | Path, folder: Path | None = None, **variables: str) -> str:
    """Returns what the program printed, or raises its last words."""
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            env=os.environ | variables,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
    except FileNotFoundError:
        raise Failure(f"`{command[0]}` is not installed") from None
    if done.returncode != 0:
        last = "\n".join((done.stdout + done.stderr).splitlines()[-15:])
        raise Failure(f"`{command[0]}` ended with status {done.returncode}:\n{last}")
    return done.stdout
