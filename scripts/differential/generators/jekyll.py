import re
import shutil
from pathlib import Path

from ..process import run
from . import config
from .base import DEFAULT_URL, THEME_MARK, Generator, absolute, texts, write

# Those that need no network.
PLUGINS = {"jekyll-archives", "jekyll-feed", "jekyll-include-cache", "jekyll-paginate"}
PLUGINS |= {"jekyll-redirect-from", "jekyll-seo-tag", "jekyll-sitemap"}
SUFFIXES = (".md", ".markdown", ".html")
INCLUDE = re.compile(r"\{%-?\s*include(?:_cached)?\s+(\w[\w@-]*(?:[./][\w@-]+)*)")
LINK = re.compile(r"\{%\s*link\s+(_(\w+)/[\w/-]+\.\w+)")


class Jekyll(Generator):
    name = "Jekyll"
    config_files = ("_config.yml", "_config.yaml", "_config.toml")
    version_command = ("jekyll", "--version")

    def __init__(self, root: Path) -> None:
        super().__init__(root)
        self.settings = config.read(self.config)
        self.source = root / self.settings.get("source", "")

    @classmethod
    def place_for(cls, content: Path) -> str | None:
        names = [path.name for path in content.iterdir() if path.suffix in SUFFIXES]
        are_posts = names and all(re.match(r"\d{4}-\d\d-\d\d-", name) for name in names)
        return "_posts" if are_posts else None

    @classmethod
    def complete(cls, root: Path) -> None:
        """Jekyll stops at a link to a document that is absent, so each gets an empty one."""
        collections = {}
        for name, collection in {it for text in texts(root, *SUFFIXES) for it in LINK.findall(text)}:
            if collection != "posts":
                write(root / name, "---\n---\n")
                collections[collection] = {"output": True}
        settings = {"url": DEFAULT_URL.rstrip("/"), "timezone": "UTC", "plugins": ["jekyll-feed"]}
        config.write_yaml(root / "_config.yml", {**settings, "collections": collections})

    def strip_layout(self) -> None:
        shutil.rmtree(self.source / self.settings.get("layouts_dir", "_layouts"), True)
        includes = self.source / self.settings.get("includes_dir", "_includes")
        for name in {it for text in texts(self.source, *SUFFIXES) for it in INCLUDE.findall(text)}:
            if not (includes / name).exists():
                write(includes / name, THEME_MARK)
        # A stylesheet of the project's imports its theme's.
        for sheet in [*self.source.rglob("*.scss"), *self.source.rglob("*.sass")]:
            sheet.unlink()

    def base_url(self) -> str:
        origin = absolute(self.settings.get("url"))
        return absolute(origin + str(self.settings.get("baseurl") or "").strip("/"))

    def build(self, out: Path) -> None:
        named = (self.settings.get("plugins") or []) + (self.settings.get("gems") or [])
        installed = PLUGINS.intersection(run("gem", "list", "--no-versions").split())
        self.note("plugins left out", [name for name in named if name not in installed])
        dropped = ("theme", "remote_theme", "gems")
        settings = {key: value for key, value in self.settings.items() if key not in dropped}
        settings["plugins"] = [name for name in named if name in installed]
        settings["plugins_dir"] = "_no_plugins"
        settings["url"] = absolute(self.settings.get("url")).rstrip("/")
        config.write_yaml(self.root / "_offline.yml", settings)
        options = ("--config", "_offline.yml", "--destination", str(out), "--disable-disk-cache")
        variables = {"JEKYLL_ENV": "production", "JEKYLL_NO_BUNDLER_REQUIRE": "true", "TZ": "UTC"}
        run("jekyll", "build", *options, folder=self.root, LC_ALL="C.UTF-8", **variables)
