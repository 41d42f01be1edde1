import shutil
from pathlib import Path

from ..process import run
from . import config
from .base import Generator, absolute


class MdBook(Generator):
    name = "mdBook"
    config_files = ("book.toml",)
    version_command = ("mdbook", "--version")

    def __init__(self, root: Path) -> None:
        super().__init__(root)
        self.settings = config.read(self.config)
        self.html = self.settings.get("output", {}).get("html", {})

    def strip_layout(self) -> None:
        """The default theme has the content in `<main>`."""
        shutil.rmtree(self.root / "theme", ignore_errors=True)
        for key in ("theme", "additional-css", "additional-js", "search"):
            self.html.pop(key, None)

    def base_url(self) -> str:
        return absolute(self.html.get("site-url"))

    def build(self, out: Path) -> None:
        preprocessors = self.settings.get("preprocessor", {})
        programs = [name for name in preprocessors if name not in ("links", "index")]
        self.note("preprocessors left out", programs)
        for name in programs:
            del preprocessors[name]
        config.write_toml(self.config, self.settings | {"output": {"html": self.html}})
        run("mdbook", "build", "--dest-dir", out, folder=self.root)
        # The theme's own: its fonts' licences, and its menu for a browser without scripts.
        for licence in out.glob("fonts/*LICENSE*.txt"):
            licence.unlink()
        (out / "toc.html").unlink(missing_ok=True)
