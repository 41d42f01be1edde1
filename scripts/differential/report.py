"""Prints results, and holds them to the targets."""

from collections.abc import Iterator
from dataclasses import dataclass

from .compare import Result
from .text import Words

MIN_URLS = 99
MAX_RAW = 2
MIN_WORDS = 98
SHOWN_WORDS = 12


@dataclass
class Figure:
    name: str
    text: str
    is_met: bool


def figures(result: Result) -> list[Figure]:
    answered = result.urls - len(result.unanswered)
    urls = _share(answered, result.urls)
    raw = _share(len(result.raw), result.pages)
    total = sum(it.total for it in result.texts)
    words = _share(sum(it.matched for it in result.texts), total)
    kept = result.entries - len(result.lost_entries)
    return [
        Figure("URLs", f"{urls:.1f}% of {result.urls}", urls >= MIN_URLS),
        Figure("Hidden", str(len(result.hidden)), not result.hidden),
        Figure("Raw syntax", f"{raw:.1f}% of {result.pages}", raw <= MAX_RAW),
        Figure("Words", f"{words:.2f}% of {total}", words >= MIN_WORDS or not result.texts),
        Figure("Entry ids", f"{kept} of {result.entries}", not result.lost_entries),
        Figure("Export", "failed" if result.export_fault else "whole", not result.export_fault),
    ]


def show(result: Result, most: int) -> None:
    print(f"   {result.build.version}, at {result.build.base_url}")
    for note in result.build.notes:
        print(f"   note: {note}")
    if result.export_fault:
        print(f"   export: {result.export_fault}")
    _list("URLs that do not answer", [f"{k}: {v}" for k, v in result.unanswered.items()], most)
    _list("Published by Oriel alone", result.hidden, most)
    _list("Listings of folders that Oriel adds (no fault)", result.listings, most)
    _list("Pages with raw syntax", [f"{k}: {v}" for k, v in result.raw.items()], most)
    _list("Lost entry ids", result.lost_entries, most)
    compared = f"{len(result.texts)} compared; {result.themed_pages} use a theme's shortcodes"
    _list(f"Pages whose words differ ({compared})", list(_worst(result, most)), most)


def summarise(rows: list[tuple[str, Result | None]]) -> bool:
    """Returns whether every project met every target."""
    judged = [(name, figures(result) if result else []) for name, result in rows]
    headings = max(([it.name for it in found] for _, found in judged), key=len)
    print(f"\n{'':16}" + "".join(f"{heading:20}" for heading in headings))
    for name, found in judged:
        cells = [it.text + ("" if it.is_met else " ✗") for it in found] or ["not judged ✗"]
        print(f"{name:15} " + "".join(f"{cell:20}" for cell in cells))
    print(
        f"\nTargets: {MIN_URLS}% of URLs, nothing hidden, raw syntax on at most {MAX_RAW}% of pages,"
        f" {MIN_WORDS}% of words, every entry id."
    )
    return all(found and all(it.is_met for it in found) for _, found in judged)


def _share(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0


def _worst(result: Result, most: int) -> Iterator[str]:
    differing = [it for it in result.texts if it.changes]
    for text in sorted(differing, key=lambda it: it.matched - it.total):
        longest = sorted(text.changes, key=lambda it: -len(it[0]) - len(it[1]))[: most // 2]
        lines = [f"{text.url}: {_share(text.matched, text.total):.1f}% of {text.total} words"]
        lines += [f"theirs {_quote(old)}, ours {_quote(new)}" for old, new in longest]
        yield "\n         ".join(lines)


def _quote(words: Words) -> str:
    rest = len(words) - SHOWN_WORDS
    return "«" + " ".join(words[:SHOWN_WORDS]) + (f" +{rest}»" if rest > 0 else "»")


def _list(heading: str, lines: list[str], most: int) -> None:
    if lines:
        print(f"   {heading}: {len(lines)}")
        for line in lines[:most]:
            print(f"      {line}")
