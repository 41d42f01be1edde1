"""What the comparison needs of a generator."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from pathlib import Path
from typing import ClassVar

from ..process import run

DEFAULT_URL = "https://example.com/"
# Stands where a theme's shortcode or include would, so that the page's text is not compared.
THEME_MARK = "ThemeShortcodeStoodHere"


class Generator(ABC):
    """A generator, at work in a copy of a project that it may change."""

    name: ClassVar[str]
    config_files: ClassVar[tuple[str, ...]]
    version_command: ClassVar[tuple[str, ...]]

    def __init__(self, root: Path) -> None:
        self.root = root
        self.config = self.config_file(root) or root / self.config_files[0]
        self.notes: list[str] = []

    @classmethod
    def config_file(cls, folder: Path) -> Path | None:
        return next((folder / name for name in cls.config_files if (folder / name).is_file()), None)

    @classmethod
    def place_for(cls, content: Path) -> str | None:
        """Where this folder belongs in a project, if it looks like this generator's content."""
        return None

    @classmethod
    def complete(cls, root: Path) -> None:
        """Writes the rest of a project around its content."""
        raise NotImplementedError

    def version(self) -> str:
        return " ".join(run(*self.version_command).splitlines()[-1].split()[:3]).split("-")[0]

    def has_own_layout(self) -> bool:
        """Whether the project brings templates that can add URLs."""
        return False

    @abstractmethod
    def strip_layout(self) -> None:
        """Has each page hold its content alone: in `<main>`, or with nothing around it."""

    @abstractmethod
    def base_url(self) -> str:
        """With a slash at its end."""

    @abstractmethod
    def build(self, out: Path) -> None:
        """Builds the site, without the network and without the project's own programs."""

    def note(self, what: str, names: list[str]) -> None:
        if names:
            self.notes.append(f"{what}: {', '.join(sorted(set(names)))}")


def texts(folder: Path, *suffixes: str) -> Iterator[str]:
    for path in folder.rglob("*"):
        if path.suffix in suffixes and path.is_file():
            yield path.read_text(errors="replace")


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def absolute(url: object) -> str:
    """A configured base URL, which may be a path alone or absent."""
    text = str(url or "").strip("/")
    return (text if "://" in text else DEFAULT_URL + text).rstrip("/") + "/"
