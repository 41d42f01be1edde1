"""Work that runs to an end: rendering, exporting, mailing and building."""

import json
import os
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

from .process import CLI, PROGRAMS, ROOT, SERVER_CORE, Run, run
from .results import Comparison, Report, interleave

MESSAGES: int = 2000
HUGO_FILES: dict[str, str] = {
    "hugo.toml": "baseURL = 'https://example.com/'\n"
    "[markup.highlight]\ncodeFences = false\n[markup.goldmark.renderer]\nunsafe = true\n",
    "layouts/_default/single.html": "<!DOCTYPE html><title>{{ .Title }}</title>{{ .TableOfContents }}{{ .Content }}",
    "layouts/_default/list.html": "<!DOCTYPE html><title>{{ .Title }}</title>"
    '{{ range .Pages }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}',
}


def rendering(report: Report) -> None:
    def seconds(rows: int) -> dict[str, list[float]]:
        command = ["taskset", "-c", SERVER_CORE, PROGRAMS / "bench-render", str(report.rounds), str(rows)]
        return json.loads(run(command).output)

    usual, tenfold = seconds(100), seconds(1000)
    for ours, theirs, work in [
        ("html", "sailfish", "`html!` in process"),
        ("html", "askama", "`html!` in process"),
        ("html", "maud", "`html!` in process"),
        ("dom", "tera", "Plain HTML in process"),
    ]:
        our_speeds, their_speeds = ([1 / each for each in usual[name]] for name in (ours, theirs))
        detail = "; ".join(f"{median(usual[name]) * 1e6:.1f} µs" for name in (ours, theirs))
        report.comparisons.append(Comparison(work, theirs.replace("tera", "Tera"), our_speeds, their_speeds, detail))
    growth = (f"{median(tenfold[name]) / median(usual[name]):.1f}×" for name in ("html", "dom"))
    report.facts.append(("Time at ten times the rows: `html!`; plain HTML", "; ".join(growth)))


def export(report: Report, corpus: Path) -> None:
    blog = corpus / "sites/rust-blog"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        copy(blog, folder / "hugo/content")
        for file, text in HUGO_FILES.items():
            (folder / "hugo" / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / "hugo" / file).write_text(text)

        def fresh(*command: str | Path) -> Run:
            shutil.rmtree(folder / "out", ignore_errors=True)
            return run([*command, folder / "out"])

        def oriel(site: Path) -> Run:
            return fresh(CLI, "export", site, "--base-url", "https://example.com", "--out")

        runs = interleave(report.rounds, lambda: oriel(blog), lambda: fresh("hugo", "-s", folder / "hugo", "-d"))
        ours, theirs = ([1 / each.seconds for each in side] for side in runs)
        detail = "; ".join(map(summary, runs))
        report.comparisons.append(Comparison("`oriel export` of the Rust blog", "Hugo", ours, theirs, detail))

        for number in range(10):
            part = copy(blog, folder / f"tenfold/{number}")
            # Each copy needs URLs of its own.
            for page in part.rglob("*.md"):
                text = re.sub(r'(?m)^path = "', f'path = "{number}/', page.read_text())
                page.write_text(re.sub(r"(?ms)^aliases = \[.*?\]\n", "", text))
        tenfold = [oriel(folder / "tenfold") for _ in range(3)]
        report.facts.append(("Export at ten times the pages", growth(runs[0], tenfold)))


def copy(source: Path, target: Path) -> Path:
    """A copy that can be changed and removed, even of a read-only folder."""
    shutil.copytree(source, target, copy_function=shutil.copyfile)
    for folder, _, _ in os.walk(target):
        os.chmod(folder, 0o755)
    return target


def mail(report: Report) -> None:
    def send(sender: str, count: int = MESSAGES) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            whole = run([PROGRAMS / "bench-mail", sender, str(count)], DATABASE_URL=f"sqlite:{folder}/outbox.db")
            return Run(float(whole.output), whole.peak_mib, "")

    runs = interleave(report.rounds, lambda: send("outbox"), lambda: send("lettre"))
    ours, theirs = ([MESSAGES / each.seconds for each in side] for side in runs)
    detail = "; ".join(f"{median(side):,.0f}/s" for side in (ours, theirs))
    report.comparisons.append(Comparison("Outbox on SQLite", "lettre, pooled", ours, theirs, detail))
    tenfold = [send("outbox", MESSAGES * 10) for _ in range(3)]
    report.facts.append(("Outbox at ten times the messages", growth(runs[0], tenfold)))


def building(report: Report) -> None:
    with tempfile.TemporaryDirectory() as target:

        def build() -> float:
            started = time.monotonic()
            subprocess.run(["cargo", "build", "-q", "-p", "bookshelf", "--target-dir", target], cwd=ROOT, check=True)
            return time.monotonic() - started

        cold = build()
        (ROOT / "app/src/books/mod.rs").touch()
        report.facts.append(("Debug build of bookshelf: cold; after saving a file", f"{cold:.0f} s; {build():.1f} s"))


def summary(runs: list[Run]) -> str:
    return f"{median(each.seconds for each in runs):.2f} s, {median(each.peak_mib for each in runs):.0f} MiB"


def growth(usual: list[Run], tenfold: list[Run]) -> str:
    seconds = median(each.seconds for each in tenfold) / median(each.seconds for each in usual)
    memory = median(each.peak_mib for each in tenfold) / median(each.peak_mib for each in usual)
    return f"{seconds:.1f}× the time and {memory:.1f}× the memory: {summary(tenfold)}"
