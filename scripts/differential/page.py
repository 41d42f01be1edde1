"""What a reader gets from a page of HTML."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from html.parser import HTMLParser

VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source"}
VOID |= {"track", "wbr"}
INLINE = {"a", "abbr", "b", "cite", "code", "del", "em", "i", "ins", "kbd", "mark", "q", "s"}
INLINE |= {"samp", "small", "span", "strong", "tt", "u", "var", "wbr"}
UNSEEN = {"head", "script", "style", "svg", "template"}
# Lines that mdBook folds away, line numbers, and the description that fills an empty page.
UNSEEN_CLASSES = {"boring", "lineno", "linenos", "ln", "lnt", "site-lead"}

CJK = "\u3040-\u30ff\u3400-\u9fff"
WORD = re.compile(rf"[{CJK}]|[^\W{CJK}]+")
SYNTAX = {
    "shortcode": r"\{\{[<%]|[>%]\}\}",
    "mdBook helper": r"\{\{\s*#",
    "tag": r"(?<!\{)\{%",
    "expression": r"\{\{(?![<%]|\s*#)",
    "tab": r"===[!+]* [\"“]",
    "admonition": r"(?:!!!|\?\?\?\+?) ?[a-z\"“]|\[![A-Za-z]+\]",
    "block": r"(?m)^/// ?[a-z]",
    "attribute list": r"\{:|(?<!\{)\{ ?[.#][A-Za-z]|\{ ?[a-z_-]+=[^{}\n]*\}",
    "snippet": r"-8<-",
    "icon or emoji": r"(?<![\w:]):[a-z+][a-z0-9_+-]+:(?![\w:])",
    "abbreviation": r"\*\[[^\]\n]+\]:",
    "keys": r"\+\+[a-z]+(?:\+\w+)*\+\+",
    "footnote": r"\[\^\w+\]",
    "link": r"\]\([^\s)]+\)",
    "fence": r"```",
    "strong": r"\*\*\w",
    "table": r"\| ?:?(?:--|[–—])",
    "math": r"\$\$|\\[(\[]",
}


@dataclass
class Page:
    redirect: str | None = None
    is_from_source: bool = False
    """Whether Oriel made it from a file, as it does not a listing."""
    blocks: list[str] = field(default_factory=list)
    prose: str = ""
    """The text outside code."""
    headlines: list[str] = field(default_factory=list)

    def text(self) -> str:
        return "\n".join(self.blocks)


def words(text: str) -> tuple[str, ...]:
    return tuple(WORD.findall(unicodedata.normalize("NFKC", text)))


def syntax(text: str) -> Counter[str]:
    """How often each kind of source syntax shows."""
    return +Counter({kind: len(re.findall(pattern, text)) for kind, pattern in SYNTAX.items()})


def theirs(markup: str) -> Page:
    return _Reader.read(markup, "main" if "<main>" in markup else None)


def ours(markup: str) -> Page:
    is_from_source = bool(re.search(r'<article[^>]* class="site-page\b', markup))
    page = _Reader.read(markup, ".markdown" if 'id="site-content"' in markup else None)
    page.is_from_source = is_from_source
    return page


class _Reader(HTMLParser):
    """Collects the text in the first element of a name or `.class`, or else all of it."""

    def __init__(self, root: str | None) -> None:
        super().__init__()
        self.root = root
        self.page = Page(blocks=[""])
        self.open: list[tuple[str, set[str]]] = []
        self.has_entered = False
        self.prose: list[str] = []

    @classmethod
    def read(cls, markup: str, root: str | None) -> Page:
        reader = cls(root)
        reader.feed(markup)
        reader.close()
        reader.page.blocks = [block for block in reader.page.blocks if block.strip()]
        reader.page.prose = "".join(reader.prose)
        return reader.page

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        if tag == "meta" and attributes.get("http-equiv", "").lower() == "refresh":
            self.page.redirect = attributes.get("content", "").partition("=")[2].strip("'\" ")
        self._break_at(tag)
        if tag in VOID:
            return
        classes = set(attributes.get("class", "").split())
        states = set(self._states())
        if not self.has_entered and self.root in {tag, *(f".{name}" for name in classes)}:
            self.has_entered = True
            states.add("content")
        if tag in UNSEEN or classes & UNSEEN_CLASSES or "hidden" in attributes:
            states.add("unseen")
        # A generator leaves a formula as its source, which MathML has in its annotation.
        if tag == "semantics":
            states.add("unseen")
        if tag == "annotation":
            states.discard("unseen")
        if tag in ("code", "pre", "math"):
            states.add("code")
        if tag == "h1" and "content" in states:
            states.add("headline")
            self.page.headlines.append("")
        self.open.append((tag, states))

    def handle_endtag(self, tag: str) -> None:
        self._break_at(tag)
        for depth in reversed(range(len(self.open))):
            if self.open[depth][0] == tag:
                del self.open[depth:]
                break

    def handle_data(self, data: str) -> None:
        states = self._states()
        if "content" not in states or "unseen" in states:
            return
        self.page.blocks[-1] += data
        self.prose.append(" " if "code" in states else data)
        if "headline" in states:
            self.page.headlines[-1] += data

    def _states(self) -> set[str]:
        if self.open:
            return self.open[-1][1]
        return set() if self.root else {"content"}

    def _break_at(self, tag: str) -> None:
        if tag not in INLINE:
            self.page.blocks.append("")
            self.prose.append("\n")
