import re
from collections.abc import Callable
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path

from ..process import run
from . import config
from .base import DEFAULT_URL, Generator, absolute, write

# Those that need no network, and run none of the project's code.
PLUGINS = {"awesome-pages", "blog", "exclude", "literate-nav", "meta", "redirects", "tags"}
LAYOUT = "<main>{{ page.content }}</main>"
# Stands in for mkdocstrings, which would import the project's code: each of its names is a link.
REFERENCES = r"""
import re

def on_page_markdown(markdown, **_):
    names = set(re.findall(r"\]\[([^\W\d][\w.-]*)\]", markdown))
    return "".join(f"[{name}]: #\n" for name in names) + "\n" + markdown
"""


class MkDocs(Generator):
    name = "MkDocs"
    config_files = ("mkdocs.yml", "mkdocs.yaml")
    version_command = ("mkdocs", "--version")

    def __init__(self, root: Path) -> None:
        super().__init__(root)
        self.settings = config.read(self.config)
        if parent := self.settings.get("INHERIT"):
            self.settings = config.read(root / parent) | self.settings

    @classmethod
    def place_for(cls, content: Path) -> str | None:
        has_home = (content / "index.md").exists() or (content / "README.md").exists()
        return "docs" if has_home else None

    @classmethod
    def complete(cls, root: Path) -> None:
        extensions = ["admonition", "attr_list", "def_list", "pymdownx.superfences"]
        settings = {"site_name": "Docs", "site_url": DEFAULT_URL, "markdown_extensions": extensions}
        config.write_yaml(root / "mkdocs.yml", settings)

    def strip_layout(self) -> None:
        for name in ("main.html", "blog-post.html"):
            write(self.root / "bare-layout" / name, LAYOUT)
        write(self.root / "bare-layout/404.html", "")

    def base_url(self) -> str:
        return absolute(self.settings.get("site_url"))

    def build(self, out: Path) -> None:
        theme = self.settings.get("theme")
        is_material = (theme.get("name") if isinstance(theme, dict) else theme) == "material"
        self.note("hooks left out", self.settings.get("hooks") or [])
        has_references = "mkdocstrings" in str(self.settings.get("plugins"))
        write(self.root / "references.py", REFERENCES)
        overrides = {
            "INHERIT": self.config.name,
            "site_url": self.base_url(),
            "theme": {"name": "material" if is_material else "mkdocs", "custom_dir": "bare-layout"},
            "plugins": self._keep("plugins", _has_plugin),
            "markdown_extensions": self._keep("markdown_extensions", _has_extension),
            "hooks": ["references.py"] if has_references else [],
            "watch": [],
            "strict": False,
        }
        config.write_yaml(self.root / "offline.yml", overrides)
        run("mkdocs", "build", "--config-file", "offline.yml", "--site-dir", out, folder=self.root)

    def _keep(self, setting: str, is_at_hand: Callable[[str], bool]) -> list[config.Table]:
        listed = self.settings.get(setting) or []
        if isinstance(listed, dict):
            listed = [{name: options} for name, options in listed.items()]
        pairs = [next(iter(it.items())) if isinstance(it, dict) else (it, None) for it in listed]
        self.note(f"{setting} left out", [name for name, _ in pairs if not is_at_hand(name)])
        return [{name: options or {}} for name, options in pairs if is_at_hand(name)]


def _has_plugin(name: str) -> bool:
    installed = {it.name.split("/")[-1] for it in entry_points(group="mkdocs.plugins")}
    return name.split("/")[-1] in PLUGINS & installed


def _has_extension(name: str) -> bool:
    is_named = name in entry_points(group="markdown.extensions").names
    return is_named or find_spec(re.split("[.:]", name)[0]) is not None
