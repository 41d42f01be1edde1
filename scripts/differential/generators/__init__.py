"""The real generators, one a file."""

import os
import shutil
from pathlib import Path

from ..process import Failure
from .base import Generator
from .hugo import Hugo
from .jekyll import Jekyll
from .mdbook import MdBook
from .mkdocs import MkDocs
from .zola import Zola

# Zola's config file may have the name of Hugo's, and is told by what it holds.
ALL: list[type[Generator]] = [MdBook, MkDocs, Jekyll, Zola, Hugo]


def copy_project(folder: Path, to: Path) -> tuple[type[Generator], list[str]]:
    """Copies a project, or makes the smallest one around a bare folder of content."""
    for kind in ALL:
        if kind.config_file(folder):
            _copy(folder, to)
            return kind, []
    for kind in ALL:
        if inside := kind.place_for(folder):
            _copy(folder, to / inside)
            kind.complete(to)
            return kind, [f"it has no config, so both programs get it as {inside}/ of a project"]
    raise Failure("no generator's project or content is in this folder")


def _copy(folder: Path, to: Path) -> None:
    ignore = shutil.ignore_patterns(".git")
    shutil.copytree(folder, to, ignore=ignore, copy_function=shutil.copyfile, ignore_dangling_symlinks=True)
    for inner, _, _ in os.walk(to):
        Path(inner).chmod(0o755)
