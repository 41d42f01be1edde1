"""Requests a second, over loopback."""

import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from statistics import median, quantiles
from typing import NamedTuple

from .process import BENCH, CLI, PROGRAMS, ROOT, Answer, Load, Server, run, serve
from .results import Comparison, Report, interleave

ORIEL: Path = PROGRAMS / "bench-oriel"
BARE: Path = PROGRAMS / "bench-bare"
LOCO: Path = BENCH / "loco/target/release/bench-loco"
PAGE_BYTES: int = 13_893
BROWSER: str = "Accept-Encoding: gzip, deflate, br, zstd"


class Endpoint(NamedTuple):
    server: Server
    path: str
    headers: Sequence[str] = ()

    def ask(self) -> Answer:
        return self.server.ask(self.path, self.headers)

    def load(self) -> Load:
        return self.server.load(self.path, headers=self.headers)

    def cpu_per_request(self) -> float:
        return self.server.cpu_per_request(self.path, self.headers)


def compare(report: Report, work: str, against: str, ours: Endpoint, theirs: Endpoint) -> None:
    answers = ours.ask(), theirs.ask()
    if answers[0].plain() != answers[1].plain():
        raise RuntimeError(f"{work}: the two bodies differ")
    loads = interleave(report.rounds, ours.load, theirs.load)
    our_speeds, their_speeds = ([load.per_second for load in side] for side in loads)
    sizes = [f", {len(it.body):,} bytes" if "content-encoding" in it.headers else "" for it in answers]
    detail = "; ".join(summary(side) + size for side, size in zip(loads, sizes, strict=True))
    report.comparisons.append(Comparison(work, against, our_speeds, their_speeds, detail))


def side_by_side(report: Report, work: str, ours: Endpoint, theirs: Endpoint) -> None:
    """Loads both at once, so that whatever slows the machine slows both alike."""
    with ThreadPoolExecutor(2) as threads:
        rounds = (threads.map(Endpoint.cpu_per_request, (ours, theirs)) for _ in range(report.rounds))
        low, middle, high = quantiles([other / own for own, other in rounds])
    report.facts.append((f"By CPU time, side by side: {work}", f"{middle:.2f}× ({low:.2f}–{high:.2f})"))


def summary(loads: list[Load]) -> str:
    speed, p99 = median(load.per_second for load in loads), median(load.p99_ms for load in loads)
    return f"{speed:,.0f}/s, p99 {p99:.1f} ms"


def browsers(report: Report) -> None:
    with serve([ORIEL]) as app, serve([CLI, "serve", ROOT / "docs"]) as site, serve([BARE]) as bare:
        gzipped = Endpoint(bare, "/compressed", ["Accept-Encoding: gzip"])
        against = "actix-web + sailfish + `Compress`"
        compare(report, "`/html` for a browser", against, Endpoint(app, "/html", [BROWSER]), gzipped)
        compare(report, "`/html` for gzip alone", against, Endpoint(app, "/html", gzipped.headers), gzipped)
        against_kept(report, "A kept Markdown page for a browser", Endpoint(site, "/feeds/", [BROWSER]))
        against_kept(report, "A kept feed for a browser", Endpoint(app, "/blog/feed.atom", [BROWSER]))
        against_kept(report, "A stylesheet for a browser", Endpoint(app, "/static/site.css", [BROWSER]))


def against_kept(report: Report, work: str, ours: Endpoint) -> None:
    """The other side has the very bytes that Oriel sends once it is warm."""
    ours.load()
    answer = ours.ask()
    described = [answer.headers[name] for name in ("content-type", "content-encoding") if name in answer.headers]
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(answer.body)
        with serve([BARE, file.name, *described]) as bare:
            compare(report, work, "actix-web, same bytes", ours, Endpoint(bare, "/kept", ours.headers))


def pages(report: Report) -> None:
    with serve([ORIEL]) as oriel, serve([BARE]) as bare:
        html, tera = ([Endpoint(server, path) for server in (oriel, bare)] for path in ("/html", "/tera"))
        if len(oriel.get("/html")) != PAGE_BYTES:
            raise RuntimeError(f"the page is not {PAGE_BYTES} bytes long")
        compare(report, "`/html`", "actix-web + sailfish", *html)
        compare(report, "`/tera`", "actix-web + Tera", *tera)
        compare(report, "`/r499/7`", "`/r0/7`", Endpoint(oriel, "/r499/7"), Endpoint(oriel, "/r0/7"))
        side_by_side(report, "`/html`", *html)
        side_by_side(report, "`/tera`", *tera)
        with serve([BARE]) as twin:
            side_by_side(report, "actix-web with Oriel's five headers", Endpoint(twin, "/headers"), html[1])
        with serve([ORIEL], ORIEL_METRICS__ADDRESS="127.0.0.1:0") as measured:
            side_by_side(report, "`/html` with metrics, against without", Endpoint(measured, "/html"), html[0])


def messages(report: Report) -> None:
    """The literals come from an application with no languages, so choosing one counts as a cost too."""
    program, spanish = PROGRAMS / "bench-messages", ["Accept-Language: es-ES,es;q=0.9,en;q=0.8"]
    with serve([program], ORIEL_I18N__ROOT="messages", ORIEL_I18N__DEFAULT="es") as ours, serve([program]) as plain:
        for work, page in [("50 messages", "words"), ("50 messages, 5 with arguments", "sentences")]:
            sides = Endpoint(ours, f"/{page}", spanish), Endpoint(plain, f"/literal_{page}", spanish)
            compare(report, work, "literals", *sides)


def loco(report: Report) -> None:
    with serve([ORIEL]) as oriel, serve([LOCO]) as peer:
        for path in ("/html", "/tera"):
            compare(report, f"`{path}`", "Loco + Tera", Endpoint(oriel, path), Endpoint(peer, "/html"))


def kept(report: Report) -> None:
    with serve([ORIEL]) as app, serve([CLI, "serve", ROOT / "docs"]) as site:
        against_kept(report, "Markdown from `oriel serve`", Endpoint(site, "/feeds/"))
        against_kept(report, "Markdown in an app's layout", Endpoint(app, "/docs/feeds/"))
        against_kept(report, "A kept feed", Endpoint(app, "/blog/feed.atom"))


def databases(report: Report) -> None:
    against = "actix-web + sqlx + sailfish"
    with tempfile.TemporaryDirectory() as folder, postgres() as server, cluster("mysql") as mariadb:
        for name, url in [("SQLite", f"sqlite:{folder}/books.db"), ("PostgreSQL", server), ("MariaDB", mariadb)]:
            with serve([ORIEL], DATABASE_URL=url) as oriel, serve([BARE], DATABASE_URL=url) as bare:
                if name != "MariaDB":
                    cookie = ["Cookie: " + oriel.ask("/sign_in").headers["set-cookie"].split(";")[0]]
                    sides = [Endpoint(side, "/account", cookie) for side in (oriel, bare)]
                    compare(report, f"A signed-in page on {name}", against, *sides)
                    side_by_side(report, f"a signed-in page on {name}", *sides)
                compare(report, f"100 rows from {name}", against, Endpoint(oriel, "/db"), Endpoint(bare, "/db"))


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
        report.facts.append(("Memory serving `/html`", f"{before:.1f} MiB when warm, {after}"))
    starts: list[float] = []
    for _ in range(report.rounds):
        with serve([ORIEL]) as oriel:
            starts.append(oriel.startup_seconds)
    report.facts.append(("From start to the first page, with 500 routes and two sites", f"{median(starts) * 1000:.0f} ms"))
