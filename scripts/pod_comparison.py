#!/usr/bin/env python3
"""Compares oriel-pod with Perl's Pod::Simple::XHTML, on the POD that Perl is installed with.

Usage: python3 scripts/pod_comparison.py RENDER_PROGRAM [FOLDER...]

RENDER_PROGRAM is oriel-pod's example `render`. On Debian it needs `perl-doc`. It exits non-zero if
a target is missed.
"""

import re
import resource
import statistics
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

MIN_EQUAL = 98
MIN_SPEED = 20
ROUNDS = 3
BLOCKS = {"p", "pre", "ul", "ol", "dl", "li", "dt", "dd", *(f"h{n}" for n in range(1, 7))}
HAS_POD = re.compile(rb"^=(head\d|pod|over|item)\b", re.MULTILINE)

# Faults go to `check`, not into the page, so Perl's list of them is off.
PERL = r"""
use Pod::Simple::XHTML;
binmode STDOUT, ':utf8';
for my $file (@ARGV) {
    my $parser = Pod::Simple::XHTML->new;
    $parser->$_('') for qw(html_header html_footer);
    $parser->$_(1) for qw(no_errata_section anchor_items);
    $parser->man_url_prefix('man:');
    $parser->output_string(\my $html);
    $parser->parse_file($file);
    print $html, "\0";
}
"""


class Page(HTMLParser):
    """A page as its tags and texts in order, and apart from those its ids and links."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.tokens: list[str] = []
        self.addresses: list[str | None] = []
        self._text = ""
        self._is_verbatim = False
        self._follows_block = True
        self.feed(html)
        self.close()
        self._add_tag("", "p")

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._add_tag(f"<{tag}>", tag)
        self._is_verbatim |= tag == "pre"
        self.addresses += [value for name, value in attrs if name in ("id", "href")]

    def handle_endtag(self, tag: str) -> None:
        self._add_tag(f"</{tag}>", tag)
        self._is_verbatim &= tag != "pre"

    def handle_data(self, data: str) -> None:
        self._text += data

    def _add_tag(self, token: str, tag: str) -> None:
        """Space counts as a browser shows it: all of it in code, else one between words."""
        text = self._text.rstrip() if self._is_verbatim else re.sub(r"\s+", " ", self._text)
        text = text.lstrip() if self._follows_block else text
        text = text.rstrip() if tag in BLOCKS else text
        self.tokens += [text, token] if text else [token]
        self._text, self._follows_block = "", tag in BLOCKS


def run(command: list[str], files: list[Path]) -> tuple[list[str], float]:
    """Each file's HTML, and the processor time that the whole program took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([*command, *files], stdout=subprocess.PIPE, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return done.stdout.decode(errors="replace").split("\0")[:-1], seconds


def perls_folders() -> list[Path]:
    script = 'print "$Config{privlibexp}\n$Config{archlibexp}"'
    found = subprocess.run(["perl", "-MConfig", "-e", script], stdout=subprocess.PIPE, check=True)
    return [Path(line) for line in found.stdout.decode().splitlines()]


def first_difference(theirs: list[str], ours: list[str]) -> str:
    pairs = zip([*theirs, "the end"], [*ours, "the end"], strict=False)
    return next(f"theirs {old[:200]!r}, ours {new[:200]!r}" for old, new in pairs if old != new)


def judge(name: str, pages: list[tuple[Path, Page, Page]]) -> bool:
    equal = [it for it in pages if it[1].tokens == it[2].tokens]
    wholly = sum(theirs.addresses == ours.addresses for _, theirs, ours in equal)
    share = 100 * len(equal) / len(pages)
    print(f"{name}: {len(equal)} of {len(pages)} ({share:.1f}%) have the same text and structure")
    print(f"   {wholly} have the same ids and links too")
    for file, theirs, ours in pages:
        if theirs.tokens != ours.tokens:
            print(f"   {file}: {first_difference(theirs.tokens, ours.tokens)}")
    return share >= MIN_EQUAL


def main() -> int:
    if len(sys.argv) < 2:
        print(__doc__, file=sys.stderr)
        return 2
    folders = [Path(it) for it in sys.argv[2:]] or perls_folders()
    named = {file for it in folders for end in ("pod", "pm") for file in it.glob(f"**/*.{end}")}
    files = sorted(file for file in named if HAS_POD.search(file.read_bytes()))
    if not sys.argv[2:] and not any(file.name == "perlfunc.pod" for file in files):
        print("Perl's manual is missing: apt-get install perl-doc", file=sys.stderr)
        return 2

    rounds = [(run(["perl", "-e", PERL], files), run([sys.argv[1]], files)) for _ in range(ROUNDS)]
    (theirs, _), (ours, _) = rounds[0]
    pages = list(zip(files, map(Page, theirs), map(Page, ours), strict=True))
    groups = {
        "The manual": [it for it in pages if it[0].parent.name == "pod"],
        "Modules": [it for it in pages if it[0].parent.name != "pod"],
    }
    verdicts = [judge(name, group) for name, group in groups.items() if group]

    perl, oriel = (statistics.median(it[side][1] for it in rounds) for side in (0, 1))
    size = sum(file.stat().st_size for file in files) / 1e6
    print(f"{size:.1f} MB: Perl {perl:.2f} s, Oriel {oriel:.3f} s, {perl / oriel:.0f} times as fast")
    return 0 if all(verdicts) and perl / oriel >= MIN_SPEED else 1


if __name__ == "__main__":
    sys.exit(main())
