"""Zola is in no package registry that we can use, so its documented rules stand in for it."""

import re
import shutil
from html import escape
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.tasklists import tasklists_plugin

from . import config
from .base import DEFAULT_URL, THEME_MARK, Generator, absolute, write
from .zola_content import Content, Document

SHORTCODE = re.compile(r"\{[{%]-?\s*\w+\(")
ESCAPED_SHORTCODE = re.compile(r"(\{[{%])/\*(.*?)\*/([}%]\})", re.DOTALL)
HEADING_ATTRIBUTES = re.compile(r"^(#+ .*?) *\{[#.][^{}]*\} *$", re.MULTILINE)
MARKDOWN = MarkdownIt().enable(["table", "strikethrough"]).use(footnote_plugin).use(tasklists_plugin)


class Zola(Generator):
    name = "Zola"
    config_files = ("zola.toml", "config.toml")

    def __init__(self, root: Path) -> None:
        super().__init__(root)
        self.settings = config.read(self.config)

    @classmethod
    def config_file(cls, folder: Path) -> Path | None:
        found = super().config_file(folder)
        return found if found and "base_url" in config.read(found) else None

    @classmethod
    def place_for(cls, content: Path) -> str | None:
        return "content" if (content / "_index.md").exists() else None

    @classmethod
    def complete(cls, root: Path) -> None:
        settings = {"base_url": DEFAULT_URL.rstrip("/"), "generate_feeds": True}
        config.write_toml(root / "config.toml", settings)

    def version(self) -> str:
        return "NOT the real Zola: a model of its documented rules, with text by markdown-it"

    def strip_layout(self) -> None:
        """The model reads no templates, so a page with any shortcode is left uncompared."""

    def base_url(self) -> str:
        return absolute(self.settings["base_url"])

    def build(self, out: Path) -> None:
        if (self.root / "static").is_dir():
            shutil.copytree(self.root / "static", out)
        for name in ("index.html", "404.html", "robots.txt", "sitemap.xml"):
            if not (out / name).exists():
                write(out / name, "")
        content = Content(self.root / "content", self.settings)
        for document in content.documents:
            self._write_document(out, document)
        for listing in content.listings():
            if not (out / listing.path / "index.html").exists():
                write(out / listing.path / "index.html", "")
            for path in listing.pagers:
                write(out / path / "index.html", "")
            if listing.pagers:
                self._redirect(out, listing.pagers[0], listing.path)
            for name in self.settings.get("feed_filenames", ["atom.xml"]) if listing.feed else []:
                ids = (escape(self.base_url() + it.path) for it in listing.feed)
                entries = "".join(f"<entry><id>{it}</id></entry>" for it in ids)
                feed = f'<feed xmlns="http://www.w3.org/2005/Atom">{entries}</feed>'
                write(out / listing.path / name, feed)

    def _write_document(self, out: Path, document: Document) -> None:
        mark = THEME_MARK if SHORTCODE.search(document.body) else ""
        body = HEADING_ATTRIBUTES.sub(r"\1", ESCAPED_SHORTCODE.sub(r"\1\2\3", document.body))
        write(out / document.path / "index.html", f"<main>{mark}{MARKDOWN.render(body)}</main>")
        if target := document.front.get("redirect_to"):
            self._redirect(out, document.path, target)
        for alias in document.front.get("aliases", []):
            self._redirect(out, alias, document.path)
        for asset in document.assets:
            copy = out / document.path / asset.relative_to(document.file.parent)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(asset, copy)

    def _redirect(self, out: Path, old: str, new: str) -> None:
        url = new if "://" in new else self.base_url() + new.lstrip("/")
        file = out / old.strip("/") / ("" if old.endswith(".html") else "index.html")
        write(file, f'<meta http-equiv="refresh" content="0; url={escape(url)}">')
