"""A built site, as a host of static files serves it."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote, unquote, urljoin, urlsplit
from xml.etree import ElementTree

from .page import Page

MAX_REDIRECTS = 5
ATOM = "{http://www.w3.org/2005/Atom}"


class Tree:
    def __init__(self, folder: Path, base_url: str, read: Callable[[str], Page]) -> None:
        self.folder = folder
        self.base_url = base_url
        self.names = set(files(folder))
        self._read = read
        self._pages: dict[str, Page] = {}

    def page(self, name: str) -> Page:
        if name not in self._pages:
            self._pages[name] = self._read((self.folder / name).read_text(errors="replace"))
        return self._pages[name]

    def resolve(self, name: str) -> str | None:
        """The file that a request for this one ends at, or the address if that is elsewhere."""
        for _ in range(MAX_REDIRECTS):
            # A host redirects a folder's name to the folder.
            name = name if name in self.names else f"{name}/index.html".lstrip("/")
            if name not in self.names:
                return None
            target = self.page(name).redirect if is_page(name) else None
            if target is None:
                return name
            url = urljoin(self.base_url + quote(name), target)
            if not url.startswith(self.base_url):
                return url
            name = unquote(urlsplit(url.removeprefix(self.base_url)).path).rstrip("/")
        return None

    def entry_ids(self, name: str) -> list[str] | None:
        """None unless the file is a feed."""
        if name not in self.names or not name.endswith((".xml", ".atom", ".rss")):
            return None
        try:
            root = ElementTree.fromstring((self.folder / name).read_bytes().lstrip().replace(b"\f", b""))
        except ElementTree.ParseError:
            return None
        if root.tag == f"{ATOM}feed":
            return [it.findtext(f"{ATOM}id", "").strip() for it in root.iter(f"{ATOM}entry")]
        if root.tag == "rss":
            items = root.iter("item")
            return [(it.findtext("guid") or it.findtext("link", "")).strip() for it in items]
        return None


def files(folder: Path) -> list[str]:
    found = (path for path in folder.rglob("*") if path.is_file())
    return sorted(path.relative_to(folder).as_posix() for path in found)


def digests(folder: Path) -> dict[str, bytes]:
    """Of the files that are not empty, to tell a copy wherever it is put."""
    contents = ((name, (folder / name).read_bytes()) for name in files(folder))
    return {name: hashlib.sha256(data).digest() for name, data in contents if data}


def is_page(name: str) -> bool:
    return name.endswith((".html", ".htm"))


def url_of(name: str) -> str:
    path = f"/{name}"
    return path.removesuffix("index.html") if path.endswith("/index.html") else path
