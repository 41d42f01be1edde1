"""Finds where an export differs from its generator's build."""

import json
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from urllib.parse import unquote, urlsplit

from . import page
from .generators.base import THEME_MARK
from .oriel import Oriel
from .text import Difference, difference
from .tree import Tree, digests, is_page, url_of
from .workshop import Build, Workshop

# Whatever else a generator writes, unless it is a copy of a project's file, is its theme's.
MADE_FOR_READERS = (".html", ".htm", ".xml", ".xml.gz", ".atom", ".rss", ".txt")


@dataclass
class Result:
    build: Build
    export_fault: str | None
    urls: int = 0
    unanswered: dict[str, str] = field(default_factory=dict)
    hidden: list[str] = field(default_factory=list)
    """What we publish of the project, and the generator does not."""
    listings: list[str] = field(default_factory=list)
    """Our pages for folders that have none, which hold nothing of a file."""
    pages: int = 0
    raw: dict[str, str] = field(default_factory=dict)
    texts: list[Difference] = field(default_factory=list)
    themed_pages: int = 0
    entries: int = 0
    lost_entries: list[str] = field(default_factory=list)


def compare(workshop: Workshop, build: Build, oriel: Oriel, serve: bool) -> Result:
    result = Result(build, oriel.export(workshop.source, workshop.export, build.base_url))
    bare = Tree(workshop.bare, build.base_url, page.theirs)
    real = Tree(workshop.themed, build.base_url, page.theirs) if build.has_own_layout else bare
    ours = Tree(workshop.export, build.base_url, page.ours)
    sources = {it for name, it in digests(workshop.source).items() if not _is_themes(name)}
    published = digests(real.folder)
    names = [
        name
        for name in sorted(real.names)
        if not PurePosixPath(name).name.startswith(".")
        and (name.endswith(MADE_FOR_READERS) or published.get(name) in sources)
    ]

    result.urls = len(names)
    result.unanswered = {url_of(it): why for it in names if (why := _miss(it, real, ours))}
    if serve:
        with oriel.serve(workshop.source, build.base_url) as server:
            for url in map(url_of, names):
                # It is a host's answer to other addresses, and has none of its own.
                if not url.endswith("/404.html") and (why := server.refusal(url)):
                    result.unanswered.setdefault(url, why)

    pairs = _pairs(bare, ours)
    pages = [it for it in sorted(ours.names) if is_page(it) and ours.page(it).is_from_source]
    known = {*pairs.values(), *(ours.resolve(name) for name in names)}
    searched = _searched(ours)
    for name in sorted(set(pages) - known):
        is_folder = len(ours.page(name).blocks) <= 1 and name not in searched
        (result.listings if is_folder else result.hidden).append(url_of(name))
    pages = [name for name in pages if url_of(name) not in result.listings]
    unpublished = sources - set(published.values())
    result.hidden += [url_of(name) for name, it in digests(ours.folder).items() if it in unpublished]

    _find_raw_syntax(result, pages, pairs, bare, ours)
    _compare_texts(result, pairs, bare, ours)
    for name in names:
        expected, found = real.entry_ids(name) or [], ours.entry_ids(name) or []
        result.entries += len(expected)
        result.lost_entries += [f"/{name}: {it}" for it in expected if it not in found]
    return result


def _searched(ours: Tree) -> set[str | None]:
    pages = json.loads((ours.folder / "oriel-search.json").read_text())
    prefix = urlsplit(ours.base_url).path
    return {ours.resolve(unquote(it["url"].removeprefix(prefix)).rstrip("/")) for it in pages}


def _is_themes(name: str) -> bool:
    return name.startswith(("themes/", "theme/"))


def _miss(name: str, real: Tree, ours: Tree) -> str | None:
    reached = ours.resolve(name)
    if reached is None:
        return "not exported"
    target = real.resolve(name)
    if target is not None and target != name:
        expected = target if "://" in target else ours.resolve(target)
        if expected is not None and reached != expected:
            return f"leads to {url_of(reached)}, not {url_of(expected)}"
    if real.entry_ids(name) is not None and ours.entry_ids(reached) is None:
        return "not a feed"
    return None


def _pairs(bare: Tree, ours: Tree) -> dict[str, str | None]:
    """Our page for each of theirs. One at the wrong URL counts as a lost URL, not as lost text."""
    return {
        name: ours.resolve(name) or ours.resolve(name.removesuffix(".html"))
        for name in sorted(bare.names)
        if is_page(name) and bare.page(name).redirect is None
    }


def _find_raw_syntax(result: Result, pages: list[str], pairs: dict[str, str | None], bare: Tree, ours: Tree) -> None:
    """Syntax is raw where the generator's page shows less of it: a manual may quote its own."""
    originals = {mine: name for name, mine in pairs.items()}
    result.pages = len(pages)
    for name in pages:
        mine = ours.page(name)
        shown = page.syntax(mine.prose)
        if name in originals:
            original = bare.page(originals[name])
            in_all = page.syntax(mine.text()) - page.syntax(original.text())
            # A theme's shortcode may turn what it holds into anything but braces.
            is_themed = THEME_MARK in original.text()
            shown = in_all if is_themed else in_all | (shown - page.syntax(original.prose))
        if shown:
            result.raw[url_of(name)] = ", ".join(f"{kind} ×{n}" for kind, n in shown.items())


def _compare_texts(result: Result, pairs: dict[str, str | None], bare: Tree, ours: Tree) -> None:
    for name, mine in pairs.items():
        original = bare.page(name)
        # mdBook's print page repeats all the others, and the page for a wrong address is a theme's.
        is_print = name == "print.html" and result.build.generator == "mdBook"
        if is_print or PurePosixPath(name).name == "404.html":
            continue
        if THEME_MARK in original.text():
            result.themed_pages += 1
            continue
        found = ours.page(mine) if mine in ours.names and mine else page.Page()
        if original.blocks or found.is_from_source:
            result.texts.append(difference(url_of(name), original, found))
