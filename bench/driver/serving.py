"""Requests a second, over loopback."""

import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path
from statistics import median, quantiles

from .process import BENCH, CLI, PROGRAMS, ROOT, Load, Server, run, serve
from .results import Comparison, Report, interleave

ORIEL: Path = PROGRAMS / "bench-oriel"
BARE: Path = PROGRAMS / "bench-bare"
LOCO: Path = BENCH / "loco/target/release/bench-loco"
PAGE_BYTES: int = 13_893

Endpoint = tuple[Server, str]


def compare(report: Report, work: str, against: str, target: float, ours: Endpoint, theirs: Endpoint) -> None:
    if ours[0].get(ours[1]) != theirs[0].get(theirs[1]):
        raise RuntimeError(f"{work}: the two bodies differ")
    loads = interleave(report.rounds, lambda: ours[0].load(ours[1]), lambda: theirs[0].load(theirs[1]))
    our_speeds, their_speeds = ([load.per_second for load in side] for side in loads)
    detail = "; ".join(map(summary, loads))
    report.comparisons.append(Comparison(work, against, target, our_speeds, their_speeds, detail))


def side_by_side(report: Report, work: str, ours: Endpoint, theirs: Endpoint) -> None:
    """Loads both at once, so that whatever slows the machine slows both alike."""
    with ThreadPoolExecutor(2) as threads:
        rounds = (threads.map(Server.cpu_per_request, *zip(ours, theirs)) for _ in range(report.rounds))
        low, middle, high = quantiles([other / own for own, other in rounds])
    report.facts.append((f"By CPU time, side by side: {work}", f"{middle:.2f}× ({low:.2f}–{high:.2f})"))


def summary(loads: list[Load]) -> str:
    speed, p99 = median(load.per_second for load in loads), median(load.p99_ms for load in loads)
    return f"{speed:,.0f}/s, p99 {p99:.1f} ms"


def pages(report: Report) -> None:
    with serve([ORIEL]) as oriel, serve([BARE]) as bare:
        if len(oriel.get("/html")) != PAGE_BYTES:
            raise RuntimeError(f"the page is not {PAGE_BYTES} bytes long")
        compare(report, "`/html`", "actix-web + sailfish", 0.9, (oriel, "/html"), (bare, "/html"))
        compare(report, "`/tera`", "actix-web + Tera", 0.95, (oriel, "/tera"), (bare, "/tera"))
        compare(report, "`/r499/7`", "`/r0/7`", 0.95, (oriel, "/r499/7"), (oriel, "/r0/7"))
        side_by_side(report, "`/html`", (oriel, "/html"), (bare, "/html"))
        side_by_side(report, "`/tera`", (oriel, "/tera"), (bare, "/tera"))
        with serve([ORIEL]) as twin:
            side_by_side(report, "`/r499/7`", (oriel, "/r499/7"), (twin, "/r0/7"))
        with serve([BARE]) as twin:
            side_by_side(report, "actix-web with Oriel's five headers", (twin, "/headers"), (bare, "/html"))
        gzipped = [oriel.load("/html", headers=["Accept-Encoding: gzip"]) for _ in range(report.rounds)]
        report.facts.append(("`/html` for a client that asks for gzip", summary(gzipped)))


def messages(report: Report) -> None:
    """The literals come from an application with no languages, so choosing one counts as a cost too."""
    program, spanish = PROGRAMS / "bench-messages", ["Accept-Language: es-ES,es;q=0.9,en;q=0.8"]
    with serve([program], ORIEL_I18N__ROOT="messages", ORIEL_I18N__DEFAULT="es") as ours, serve([program]) as plain:
        for work, page in [("50 messages", "words"), ("50 messages, 5 with arguments", "sentences")]:
            path, literal = f"/{page}", f"/literal_{page}"
            if ours.get(path) != plain.get(literal):
                raise RuntimeError(f"{work}: the two bodies differ")
            sides = partial(ours.load, path, headers=spanish), partial(plain.load, literal, headers=spanish)
            loads = interleave(report.rounds, *sides)
            our_speeds, their_speeds = ([load.per_second for load in side] for side in loads)
            detail = "; ".join(map(summary, loads))
            report.comparisons.append(Comparison(work, "literals", 0.85, our_speeds, their_speeds, detail))


def loco(report: Report) -> None:
    with serve([ORIEL]) as oriel, serve([LOCO]) as peer:
        compare(report, "`/html`", "Loco + Tera", 12, (oriel, "/html"), (peer, "/html"))
        compare(report, "`/tera`", "Loco + Tera", 2, (oriel, "/tera"), (peer, "/html"))


def kept(report: Report) -> None:
    with serve([ORIEL]) as app, serve([CLI, "serve", ROOT / "docs"]) as site, tempfile.NamedTemporaryFile() as file:
        for work, server, path in [
            ("Markdown from `oriel serve`", site, "/feeds/"),
            ("Markdown in an app's layout", app, "/docs/feeds/"),
            ("A kept feed", app, "/blog/feed.atom"),
        ]:
            Path(file.name).write_bytes(server.get(path))
            with serve([BARE, file.name]) as bare:
                compare(report, work, "actix-web, same bytes", 0.85, (server, path), (bare, "/kept/0"))


def databases(report: Report) -> None:
    with tempfile.TemporaryDirectory() as folder, postgres() as server, cluster("mysql") as mariadb:
        for name, url in [("SQLite", f"sqlite:{folder}/books.db"), ("PostgreSQL", server), ("MariaDB", mariadb)]:
            with serve([ORIEL], DATABASE_URL=url) as oriel, serve([BARE], DATABASE_URL=url) as bare:
                work = f"100 rows from {name}"
                compare(report, work, "actix-web + sqlx + sailfish", 0.95, (oriel, "/db"), (bare, "/db"))


def postgres() -> AbstractContextManager[str]:
    return cluster("postgres")


@contextmanager
def cluster(kind: str) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as home:
        # Under root the server runs as another user, who must be able to reach its folder.
        Path(home).chmod(0o755)
        variables = {"ORIEL_HOME": home, "DATABASE_URL": "sqlite::memory:"}
        try:
            yield run([ORIEL, "db", "cluster", kind], **variables).output.strip()
        finally:
            run([ORIEL, "db", "cluster", kind, "--stop"], **variables)


def memory(report: Report) -> None:
    with serve([ORIEL]) as oriel:
        oriel.load("/html")
        before, requests = oriel.resident_mib(), 0
        while requests < 1_000_000:
            requests += oriel.load("/html", seconds=2).requests
        after = f"{oriel.resident_mib():.1f} MiB after {requests:,} more requests"
        report.facts.append(("Memory serving `/html` (at most 30 MiB)", f"{before:.1f} MiB when warm, {after}"))
    starts: list[float] = []
    for _ in range(report.rounds):
        with serve([ORIEL]) as oriel:
            starts.append(oriel.startup_seconds)
    report.facts.append(("From start to the first page, with 500 routes and two sites", f"{median(starts) * 1000:.0f} ms"))
