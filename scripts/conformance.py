#!/usr/bin/env python3
"""Holds the `oriel` program to the Markdown specifications and to three real sites.

Usage: python3 scripts/conformance.py ORIEL_BINARY CORPUS_DIR

What each site should hold is worked out here from its sources, not asked of the program. It needs
Python 3.11 and feedparser, and exits non-zero on any miss.
"""

import html
import json
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urldefrag, urljoin, urlsplit

import feedparser

# With a prefix, a link that forgets it is a broken link.
BASE = "https://example.com/site/"
SPECS = {"commonmark": ("commonmark-0.31.2.json", 652), "gfm": ("gfm.json", 24)}
SITES = {"rust-blog": 754, "jekyll-posts": 102, "mkdocs-docs": 19}
# The most broken links that may be put down to a site's authors. Most lead to files that the corpus
# leaves out, or to other parts of the real site.
INHERITED = {"rust-blog": 408, "jekyll-posts": 80, "mkdocs-docs": 8}
COPIES = 10
# Tenfold, and room for noise.
MAX_GROWTH = 14

Attributes = list[tuple[str, str | None]]


@dataclass
class Run:
    status: int
    output: str
    errors: str
    cpu_seconds: float
    peak_memory: int


def run(oriel: Path, *arguments: str | Path, **variables: str) -> Run:
    """Runs the program with no variables but the given ones."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        child = subprocess.Popen([oriel, *arguments], stdout=output, stderr=errors, env=variables)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        texts = output.read().decode(), errors.read().decode()
    return Run(child.returncode, *texts, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)


def comparable(markup: str) -> str:
    """HTML without what the specifications leave open. The inside of `pre` keeps its spaces."""

    def tag(match: re.Match[str]) -> str:
        attributes = sorted(re.findall(r' [\w-]+="[^"]*"', match[2]))
        return f"<{match[1]}{''.join(attributes)}>"

    markup = re.sub(r'<(\w+)((?: [\w-]+="[^"]*")*) ?/?>', tag, markup)
    parts = re.split(r"(<pre[ >].*?</pre>)", markup.replace("&quot;", '"'), flags=re.S)
    parts[::2] = [re.sub(r"(^|>)\n+(?=<|$)", r"\1", part) for part in parts[::2]]
    return "".join(parts).strip()


def check_spec(oriel: Path, corpus: Path, scratch: Path, dialect: str) -> Iterator[str]:
    name, count = SPECS[dialect]
    examples = json.loads((corpus / "spec" / name).read_text("utf-8"))

    def miss(example: dict[str, str]) -> str | None:
        file = scratch / f"{dialect}-{example['example']}.md"
        file.write_bytes(example["markdown"].encode())
        got = run(oriel, "render", f"--{dialect}", file)
        if got.status == 0 and comparable(got.output) == comparable(example["html"]):
            return None
        return f"{file.stem}: expected {example['html']!r}, got {got.output + got.errors!r}"

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        misses = [text for text in pool.map(miss, examples) if text]
    print(f"{dialect}: {len(examples) - len(misses)}/{count}")
    yield from misses
    if len(examples) != count:
        yield f"{name} has {len(examples)} examples, not {count}"


@dataclass
class Source:
    """A Markdown file, and the page that it should become."""

    file: Path
    text: str
    url: str
    title: str | None
    date: datetime | None


def front_matter(text: str) -> dict[str, str]:
    if found := re.match(r"\+\+\+\n(.*?)\n\+\+\+", text, re.S):
        return tomllib.loads(found[1])
    found = re.match(r"---\n(.*?)\n---", text, re.S)
    pairs = re.findall(r"^(\w+): +(['\"]?)(.*)\2 *$", found[1] if found else "", re.M)
    return {key: value.replace("''", "'") for key, _, value in pairs}


def read_source(site: Path, file: Path) -> Source:
    text = file.read_text("utf-8")
    keys = front_matter(text)
    name = file.relative_to(site).with_suffix("")
    if name.name in ("index", "_index", "README"):
        name = name.parent
    path = keys.get("path", "" if name == Path() else name.as_posix()).strip("/")
    try:
        date = datetime.strptime(keys.get("date", ""), "%Y-%m-%d %H:%M:%S %z")
    except ValueError:
        day = re.search(r"(\d{4})[-/](\d\d)[-/](\d\d)[-/]", path)
        date = datetime(int(day[1]), int(day[2]), int(day[3]), tzinfo=UTC) if day else None
    heading = None if keys else re.match(r"# (.+)", text)
    title = keys.get("title") or (heading[1] if heading else None)
    return Source(file, text, BASE + (f"{path}/" if path else ""), title, date)


class Page(HTMLParser):
    """What an exported page links to, and can be linked to by."""

    def __init__(self, file: Path) -> None:
        super().__init__()
        self.links: set[str] = set()
        self.ids = {"", "top"}
        text = file.read_text("utf-8")
        title = re.search(r"<title>(.*?)</title>", text, re.S)
        self.title = html.unescape(title[1]) if title else ""
        self.feed(text)

    def handle_starttag(self, tag: str, attrs: Attributes) -> None:
        for name, value in attrs:
            if name in ("href", "src") and value:
                self.links.add(value)
            elif value and (name == "id" or (tag, name) == ("a", "name")):
                self.ids.add(value)


def letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


def is_authors_fault(link: str, source: Source, sources: dict[str, Source], site: Path) -> bool:
    """Whether the source has this broken link, and nothing in the folder could have answered it."""
    url, anchor = urldefrag(unquote(urljoin(source.url, link)))
    written = html.unescape(unquote(source.text)).replace("\\", "")
    if target := sources.get(url):
        headings = re.findall(r"^#+ (.*)|^(.+)\n(?:---+|===+)$", target.text, re.M)
        names = {letters(atx or setext) for atx, setext in headings}
        return bool(anchor) and f"#{anchor}" in written and letters(anchor) not in names

    path = urlsplit(url).path.rstrip("/")
    name = path.rsplit("/", 1)[-1]
    spellings = re.findall(rf"[^\s(\"'<=]*{re.escape(name)}", written)
    files = [site / text.lstrip("/@") for text in spellings if text.startswith(("/", "@"))]
    files += [source.file.parent / text for text in spellings if not text.startswith("/")]
    files.append(site / url.removeprefix(BASE))
    is_page = re.sub(r"(/index)?(\.html|\.md)?/?$", "/", url, count=1) in sources
    return bool(spellings) and not is_page and not any(os.path.isfile(file) for file in files)


def check_site(oriel: Path, site: Path, out: Path) -> Iterator[str]:
    every_post = {"ORIEL_SITES__SITE__FEED_ENTRIES": "100000"}
    export = run(oriel, "export", site, "--out", out, "--base-url", BASE, **every_post)
    if export.status != 0:
        yield f"{site.name}: the export failed: {export.errors}"
        return

    files = [file for file in site.rglob("*") if file.suffix in (".md", ".markdown")]
    sources = {source.url: source for source in (read_source(site, file) for file in files)}
    if len(sources) != SITES[site.name]:
        yield f"{site.name}: {len(sources)} sources, not {SITES[site.name]}"
    exported = {
        BASE + re.sub(r"(^|/)index\.html$", r"\1", file.relative_to(out).as_posix()): file
        for file in out.rglob("*")
        if file.is_file()
    }
    pages = {url: Page(file) for url, file in exported.items() if file.suffix == ".html"}
    for url, source in sources.items():
        if url not in pages:
            yield f"{source.file}: no page at {url}"
        elif source.title and source.title.strip() not in pages[url].title:
            yield f"{source.file}: the title is {pages[url].title!r}"

    followed = inherited = 0
    for url, page in pages.items():
        for link in page.links:
            address = urlsplit(urljoin(url, link))
            if address.netloc != urlsplit(BASE).netloc:
                continue
            followed += 1
            target = unquote(address._replace(query="", fragment="").geturl())
            if target in pages and unquote(address.fragment) in pages[target].ids:
                continue
            if target in exported and target not in pages:
                continue
            if url in sources and is_authors_fault(link, sources[url], sources, site):
                inherited += 1
            else:
                yield f"{url}: the link {link} is broken"
    if followed < len(sources):
        yield f"{site.name}: only {followed} links"
    if inherited > INHERITED[site.name]:
        yield f"{site.name}: {inherited} links are broken in the source, not at most {INHERITED[site.name]}"

    posts = {url: source for url, source in sources.items() if source.date}
    feeds = ["feed.atom", "feed.rss", "feed.rdf", "feed.json"] if posts else []
    for feed in feeds:
        yield from check_feed(out / feed, posts)
    print(
        f"{site.name}: {len(sources.keys() & pages.keys())}/{SITES[site.name]} pages; "
        f"{followed} links, {inherited} of them broken in the source; "
        f"{len(feeds)} feeds of {len(posts)} posts"
    )


def check_feed(file: Path, posts: dict[str, Source]) -> Iterator[str]:
    if file.suffix == ".json":
        entries = [
            (item["url"], item["title"], datetime.fromisoformat(item["date_published"]))
            for item in json.loads(file.read_bytes())["items"]
        ]
    else:
        feed = feedparser.parse(file.read_bytes())
        if feed.bozo or not feed.version or not feed.feed.get("title"):
            yield f"{file}: feedparser objects: {feed.get('bozo_exception', 'no version or title')}"
        entries = [
            (
                entry.link,
                html.unescape(entry.title) if "html" in entry.title_detail.type else entry.title,
                datetime(*(entry.get("published_parsed") or entry.updated_parsed)[:6], tzinfo=UTC),
            )
            for entry in feed.entries
        ]
    found = {unquote(url): (title, date) for url, title, date in entries}
    expected = {
        url: ((post.title or "").strip(), post.date)
        for url, post in posts.items()
        if post.date and post.date <= datetime.now(UTC)
    }
    for url in sorted(found.keys() | expected.keys()):
        if found.get(url) != expected.get(url):
            yield f"{file.name}: {url} is {found.get(url)}, not {expected.get(url)}"


def check_growth(oriel: Path, site: Path, scratch: Path) -> Iterator[str]:
    large = scratch / "large"
    for copy in range(COPIES):
        for file in site.rglob("*.md"):
            text = file.read_text("utf-8")
            if found := re.match(r"\+\+\+\n.*?\n\+\+\+", text, re.S):
                # Each copy needs URLs of its own.
                urls = r"^(path = .*|aliases = \[[^]]*\])"
                parts = re.split(urls, found[0], flags=re.M)
                parts[1::2] = [re.sub(r'"/?([^"]*)"', rf'"{copy}/\1"', key) for key in parts[1::2]]
                text = "".join(parts) + text[found.end() :]
            target = large / str(copy) / file.relative_to(site)
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_text(text, "utf-8")

    one, ten = (
        run(oriel, "export", folder, "--out", scratch / name, "--base-url", BASE)
        for folder, name in ((site, "out-one"), (large, "out-ten"))
    )
    if ten.status != 0 or f"wrote {COPIES * SITES[site.name]} pages" not in ten.output:
        yield f"{COPIES} copies of {site.name}: {ten.output}{ten.errors[-1000:]}"
    time, memory = ten.cpu_seconds / one.cpu_seconds, ten.peak_memory / one.peak_memory
    print(f"{COPIES} copies of {site.name}: {time:.1f}x the CPU time, {memory:.1f}x the memory")
    if max(time, memory) > MAX_GROWTH:
        yield f"time or memory grew more than {MAX_GROWTH}-fold"


def check_limits(oriel: Path, scratch: Path) -> Iterator[str]:
    for name, text, limit in [
        ("large.md", "word " * (2 * 2**20 + 1), str(10 * 2**20)),
        ("deep.md", ">" * 10_000 + " text", "100"),
    ]:
        (scratch / name).write_text(text)
        got = run(oriel, "render", scratch / name)
        print(f"{name}: exit status {got.status} after {got.cpu_seconds:.2f} s of CPU time")
        if got.status != 1 or limit not in got.errors or got.cpu_seconds > 2:
            yield f"{name} was not refused quickly, naming {limit}: {got.errors}"


def main() -> int:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    oriel, corpus = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    if not (corpus / "spec").is_dir():
        sys.exit(f"{corpus} is not the corpus: it has no folder `spec`")
    misses: list[str] = []
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        for dialect in SPECS:
            misses += check_spec(oriel, corpus, scratch, dialect)
        for name in SITES:
            misses += check_site(oriel, corpus / "sites" / name, scratch / name)
        misses += check_growth(oriel, corpus / "sites" / "rust-blog", scratch)
        misses += check_limits(oriel, scratch)
    for miss in misses:
        print(f"MISS {miss}", file=sys.stderr)
    print(f"{len(misses)} misses")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
