"""What Zola's documentation says is published, and where."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatch
from math import ceil
from pathlib import Path

import yaml
from anyascii import anyascii

from .config import Table

FRONT_MATTER = re.compile(r"\s*(\+\+\+|---)\s*?\n(.*?)^\1", re.DOTALL | re.MULTILINE)
DATED = re.compile(r"(\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-][\d:]+))?)\s*[_-]\s*(.+)")


@dataclass
class Document:
    file: Path
    front: Table
    body: str
    language: str
    """Empty for the default one."""
    is_section: bool
    section: Path
    """The folder of the section that it is, or is in."""
    path: str = ""
    assets: list[Path] = field(default_factory=list)


@dataclass
class Listing:
    path: str
    pagers: list[str]
    feed: list[Document]


class Content:
    def __init__(self, folder: Path, settings: Table) -> None:
        self.folder = folder
        self.settings = settings
        self.languages = {"": settings} | settings.get("languages", {})
        self.languages.pop(settings.get("default_language", "en"), None)
        found = [self._read(it) for it in sorted(folder.rglob("*.md")) if not self._is_ignored(it)]
        drafts = [it for it in found if it.is_section and it.front.get("draft")]
        self.documents = [
            it
            for it in found
            if it.front.get("render", True)
            and not it.front.get("draft")
            and not any(it.file.is_relative_to(draft.section) for draft in drafts)
        ]

    def listings(self) -> Iterator[Listing]:
        for language, settings in self.languages.items():
            documents = [it for it in self.documents if it.language == language]
            pages = [it for it in documents if not it.is_section]
            sections = [it for it in documents if it.is_section]
            root = _folder(language)
            yield self._listing(root, pages, {}, settings.get("generate_feeds"))
            transparent = {it.section for it in sections if it.front.get("transparent")}
            for section in sections:
                own = [it for it in pages if _is_listed(it.section, section.section, transparent)]
                has_feed = section.front.get("generate_feeds") and section.path != root
                yield self._listing(section.path, own, section.front, has_feed)
            for taxonomy in settings.get("taxonomies", []):
                yield from self._taxonomy(root, taxonomy, pages)

    def _taxonomy(self, root: str, taxonomy: Table, pages: list[Document]) -> Iterator[Listing]:
        terms = defaultdict(list)
        for page in pages:
            for term in page.front.get("taxonomies", {}).get(taxonomy["name"], []):
                terms[self._slug(str(term), "taxonomies")].append(page)
        if terms and taxonomy.get("render", True):
            root += _folder(self.settings.get("taxonomy_root", ""))
            root += _folder(self._slug(taxonomy["name"], "taxonomies"))
            yield Listing(root, [], [])
            for term, tagged in terms.items():
                yield self._listing(f"{root}{term}/", tagged, taxonomy, taxonomy.get("feed"))

    def _listing(self, path: str, pages: list[Document], table: Table, has_feed: object) -> Listing:
        size, inner = table.get("paginate_by"), _folder(table.get("paginate_path", "page"))
        count = max(1, ceil(len(pages) / size)) if size else 0
        dated = [it for it in pages if "date" in it.front and has_feed]
        dated.sort(key=lambda it: str(it.front["date"]), reverse=True)
        pagers = [f"{path}{inner}{number + 1}/" for number in range(count)]
        return Listing(path, pagers, dated[: self.settings.get("feed_limit")])

    def _read(self, file: Path) -> Document:
        text = file.read_text(encoding="utf-8-sig")
        front: Table = {}
        if match := FRONT_MATTER.match(text):
            front = tomllib.loads(match[2]) if match[1] == "+++" else yaml.safe_load(match[2]) or {}
            text = text[match.end() :]
        stem, _, language = file.stem.rpartition(".")
        if language not in self.languages:
            stem, language = file.stem, ""
        is_bundle = stem == "index" and file.parent != self.folder
        section = file.parent.parent if is_bundle else file.parent
        document = Document(file, front, text, language, stem == "_index", section)

        document.path = _folder(language) + _folder(section.relative_to(self.folder).as_posix())
        if not document.is_section:
            name = file.parent.name if is_bundle else stem
            if dated := DATED.fullmatch(name):
                front.setdefault("date", dated[1])
                keeps_date = self.settings.get("slugify", {}).get("paths_keep_dates")
                name = name if keeps_date else dated[2]
            slug = "" if name == "index" else self._slug(front.get("slug", name), "paths")
            document.path = _folder(front.get("path", document.path + slug))
        beside = file.parent.rglob("*") if is_bundle else file.parent.glob("*")
        if is_bundle or document.is_section:
            files = (it for it in beside if it.is_file() and it.suffix != ".md")
            document.assets = [it for it in files if not self._is_ignored(it)]
        return document

    def _is_ignored(self, file: Path) -> bool:
        patterns = self.settings.get("ignored_content", [])
        return file.name.startswith(".") or any(fnmatch(str(file), it) for it in patterns)

    def _slug(self, text: str, kind: str) -> str:
        match self.settings.get("slugify", {}).get(kind, "on"):
            case "on":
                return "-".join(re.findall("[a-z0-9]+", anyascii(text).lower()))
            case "safe":
                return re.sub(r'[<>:"/\\|?*]', "", text.rstrip(". "))
        return text


def _folder(path: str) -> str:
    path = path.strip().strip("/")
    return "" if path in ("", ".") else f"{path}/"


def _is_listed(folder: Path, section: Path, transparent: set[Path]) -> bool:
    while folder != section and folder in transparent:
        folder = folder.parent
    return folder == section
