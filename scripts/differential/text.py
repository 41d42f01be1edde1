"""Compares the words of two pages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import chain
from typing import TypeVar

from .page import Page, words

Words = Sequence[str]
Item = TypeVar("Item")
MOST_WORDS_ALIGNED = 8000


@dataclass
class Difference:
    url: str
    total: int
    """The words of the longer text."""
    matched: int
    changes: list[tuple[Words, Words]]
    """The generator's words, and ours in their place."""


def difference(url: str, theirs: Page, ours: Page) -> Difference:
    expected, found = _blocks(theirs), _blocks(ours)
    if _opens_with_layouts_title(theirs, ours):
        del found[0]
    changes = _changes(expected, found)
    length = sum(map(len, expected))
    matched = length - sum(len(lost) for lost, _ in changes)
    return Difference(url, max(length, sum(map(len, found))), matched, changes)


def _blocks(page: Page) -> list[Words]:
    return [found for block in page.blocks if (found := words(block))]


def _opens_with_layouts_title(theirs: Page, ours: Page) -> bool:
    """A bare layout shows no title. One that repeats the content's headline is a miss."""
    expected, found = ([words(it) for it in page.headlines] for page in (theirs, ours))
    is_added = len(found) > len(expected) and found[:1] != expected[:1]
    return is_added and _blocks(ours)[:1] == found[:1]


def _changes(expected: list[Words], found: list[Words]) -> list[tuple[Words, Words]]:
    """Aligning words takes quadratic time. Aligning blocks first is quick, but repeats mislead it."""
    hunks = _unequal(expected, found)
    changes = [it for old, new in hunks for it in _unequal(list(chain(*old)), list(chain(*new)))]
    if not changes or sum(map(len, expected)) > MOST_WORDS_ALIGNED:
        return changes
    direct = list(_unequal(list(chain(*expected)), list(chain(*found))))
    return min(changes, direct, key=lambda it: sum(len(lost) for lost, _ in it))


def _unequal(a: Sequence[Item], b: Sequence[Item]) -> Iterator[tuple[Sequence[Item], Sequence[Item]]]:
    for kind, start, end, other_start, other_end in SequenceMatcher(None, a, b, False).get_opcodes():
        if kind != "equal":
            yield a[start:end], b[other_start:other_end]
