"""Paired rounds, and their report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from html import escape
from statistics import median, quantiles
from typing import TypeVar

T = TypeVar("T")


def interleave(rounds: int, ours: Callable[[], T], theirs: Callable[[], T]) -> tuple[list[T], list[T]]:
    """One unrecorded round to warm up, then pairs, in which the sides take turns to go first."""
    results: tuple[list[T], list[T]] = ([], [])
    for number in range(rounds + 1):
        for side in (0, 1) if number % 2 else (1, 0):
            results[side].append((ours, theirs)[side]())
    return results[0][1:], results[1][1:]


@dataclass
class Comparison:
    """Speeds round by round, so that more is better."""

    work: str
    against: str
    ours: Sequence[float]
    theirs: Sequence[float]
    detail: str

    @property
    def ratios(self) -> list[float]:
        return [ours / theirs for ours, theirs in zip(self.ours, self.theirs, strict=True)]

    @property
    def ratio(self) -> float:
        return median(self.ratios)

    def row(self) -> str:
        low, _, high = quantiles(self.ratios)
        return f"| {self.work} | {self.against} | {self.ratio:.2f}× | {low:.2f}–{high:.2f} | {self.detail} |"


@dataclass
class Report:
    rounds: int
    comparisons: list[Comparison] = field(default_factory=list)
    facts: list[tuple[str, str]] = field(default_factory=list)

    def markdown(self) -> str:
        lines = ["| Work | Against | Ratio | Middle half | Oriel; the other |", "|---" * 5 + "|"]
        lines += [comparison.row() for comparison in self.comparisons]
        lines += ["", "| Measure | Result |", "|---|---|"]
        lines += [f"| {name} | {value} |" for name, value in self.facts]
        return "\n".join(lines)

    def chart(self) -> str:
        """A bar for each ratio, cut off at the edge."""
        left, unit, longest, height = 440, 110, 2.4, 26 * len(self.comparisons) + 44
        parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 {height}" font-family="sans-serif" font-size="12">',
            "<title>Oriel's speed in each comparison, against the other side's</title>",
            f'<rect width="760" height="{height}" rx="8" fill="#fbf8f2"/>',
        ]
        for number, each in enumerate(self.comparisons):
            y, share = 30 + 26 * number, each.ratio
            width, colour = min(share, longest) * unit, "#3c7d5a" if share >= 1 else "#8a8378"
            label = escape(f"{each.work}, against {each.against}".replace("`", ""))
            parts += [
                f'<text x="{left - 10}" y="{y + 13}" text-anchor="end">{label}</text>',
                f'<rect x="{left}" y="{y}" width="{width:.0f}" height="18" fill="{colour}"/>',
                f'<text x="{left + max(width, unit) + 8:.0f}" y="{y + 13}">{each.ratio:.2f}×</text>',
            ]
        parts += [
            f'<path d="M{left + unit} 24V{height - 12}" stroke="#26211d" stroke-dasharray="3"/>',
            f'<text x="{left + unit}" y="18" text-anchor="middle">as fast</text></svg>\n',
        ]
        return "\n".join(parts)
