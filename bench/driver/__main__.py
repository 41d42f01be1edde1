"""Builds what the chosen benchmarks need, runs them, and prints Markdown tables."""

import argparse
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from . import announcing, batch, jobs, large, live, serving
from .process import BENCH, ROOT
from .results import Report


def cargo(folder: Path, *arguments: str | Path) -> None:
    command = ["cargo", "build", "--release", *arguments]
    subprocess.run(command, cwd=folder, check=True)


def main() -> None:
    benchmarks: dict[str, Callable[[Report], None]] = {
        "browsers": serving.browsers,
        "pages": serving.pages,
        "messages": serving.messages,
        "loco": serving.loco,
        "rendering": batch.rendering,
        "kept": serving.kept,
        "databases": serving.databases,
        "export": lambda report: batch.export(report, arguments.corpus.resolve()),
        "large": lambda report: large.site(report, arguments.corpus.resolve()),
        "mail": batch.mail,
        "jobs": jobs.queues,
        "announcing": announcing.announcements,
        "live": live.streams,
        "memory": serving.memory,
        "building": batch.building,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help=f"some of: {', '.join(benchmarks)}; all by default")
    parser.add_argument("--rounds", type=int, default=21)
    parser.add_argument("--corpus", type=Path, required=True, help="the folder that holds sites/rust-blog")
    parser.add_argument("--chart", type=Path, help="an SVG file to write")
    arguments = parser.parse_args()
    chosen = arguments.only or list(benchmarks)
    if unknown := set(chosen) - set(benchmarks):
        parser.error(f"no benchmark is named {', '.join(unknown)}")

    cargo(BENCH, "--target-dir", BENCH / "target", "--bin=bench-oriel", "--bin=bench-render", "--bin=bench-mail")
    cargo(BENCH, "--target-dir", BENCH / "target", "--bin=bench-bare", "--no-default-features")
    if "live" in chosen:
        cargo(BENCH, "--target-dir", BENCH / "target", "--bin=bench-live")
    if "messages" in chosen:
        cargo(BENCH, "--target-dir", BENCH / "target", "--bin=bench-messages")
    if "jobs" in chosen:
        cargo(BENCH, "--target-dir", BENCH / "target", "--bin=bench-jobs")
    if "announcing" in chosen:
        cargo(ROOT, "--target-dir", ROOT / "target", "--bin=bookshelf")
    if {"jobs", "loco"} & set(chosen):
        cargo(BENCH / "loco", "--target-dir", BENCH / "loco/target")
    if {"browsers", "export", "kept", "large"} & set(chosen):
        cargo(ROOT, "--target-dir", ROOT / "target", "--bin=oriel")

    report = Report(arguments.rounds)
    for name in chosen:
        print(f"measuring {name}", file=sys.stderr)
        benchmarks[name](report)
    print(report.markdown())
    if arguments.chart:
        arguments.chart.write_text(report.chart())


main()
