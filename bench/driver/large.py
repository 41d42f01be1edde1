"""A site of 10,000 pages: loading, editing, memory, exporting and searching."""

import os
import re
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from html import unescape
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import count, islice
from pathlib import Path
from statistics import median
from urllib.error import HTTPError
from urllib.parse import quote, urlsplit

from .process import CLI, Server, environment, field, run
from .results import Report

PAGES: int = 10_000
EDITS: int = 11
QUERIES: list[str] = [
    "lifetime",
    "the",
    "s",
    "borrow checker",
    "asynchronus closures",
    "rust 1.52",
    "what is the best way to handle errors",
    "the of and to a in is that",
]


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float

    @staticmethod
    def typical(costs: list["Cost"]) -> "Cost":
        return Cost(median(it.seconds for it in costs), median(it.cpu_seconds for it in costs))

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s ({self.cpu_seconds:.2f} s of CPU)"


def site(report: Report, corpus: Path, program: Path = CLI) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_pages(corpus / "sites/rust-blog", folder / "site")
        facts = [*serving(program, folder / "site"), *exporting(program, folder)]
    report.facts += [(f"{PAGES:,} pages: {what}", result) for what, result in facts]


def write_pages(blog: Path, folder: Path) -> None:
    """Copies of the blog, each at URLs of its own."""
    pages = sorted(blog.rglob("*.md"))
    for number, page in islice(((number, page) for number in count() for page in pages), PAGES):
        text = re.sub(r'(?m)^path = "', f'path = "{number}/', page.read_text())
        copy = folder / str(number) / page.relative_to(blog)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(re.sub(r"(?ms)^aliases = \[.*?\]\n", "", text))


@contextmanager
def serve(program: Path, folder: Path) -> Iterator[Server]:
    """On every core. The program gives its address once the site is loaded."""
    started, command = time.monotonic(), (program, "serve", folder, "--port", "0")
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment({})) as child:
        try:
            (url,) = field(r"(http://\S+)/", child.stdout.readline().decode() if child.stdout else "")
            yield Server(child.pid, url, time.monotonic() - started)
        finally:
            child.kill()


def cpu_seconds(server: Server) -> float:
    user, system = Path(f"/proc/{server.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def megabytes(server: Server, measure: str) -> str:
    (kib,) = field(rf"{measure}:\s+(\d+)", Path(f"/proc/{server.pid}/status").read_text())
    return f"{int(kib) * 1024 / 1e6:.0f} MB"


def serving(program: Path, folder: Path) -> Iterator[tuple[str, str]]:
    loads = []
    for _ in range(3):
        with serve(program, folder) as server:
            loads.append(Cost(server.startup_seconds, cpu_seconds(server)))
    load = Cost.typical(loads)
    yield "a full load", str(load)

    page, url = folder / "3/Cargo.md", "/3/2014/11/20/Cargo/"
    text = page.read_text()
    edits: dict[str, Callable[[str], tuple[Path, str, str]]] = {
        "an edit of a page's text": lambda word: (page, f"{text}\n{word}\n", url),
        "an edit of its title": lambda word: (page, text.replace('title = "', f'title = "{word} '), url),
        "a new page": lambda word: (folder / f"3/{word}.md", word, f"/3/{word}/"),
    }
    with serve(program, folder) as server:
        loaded, words = megabytes(server, "VmRSS"), (f"edit{number}x" for number in count())
        for what, edit in edits.items():
            cost = Cost.typical([until_shown(server, *edit(word), word) for word in islice(words, EDITS)])
            shares = f"{cost.seconds / load.seconds:.1%} of a load, {cost.cpu_seconds / load.cpu_seconds:.1%} by CPU"
            yield f"{what} shows", f"{cost}: {shares}"
        yield "the first search; a later one", "; ".join(str(timed(server, "/search/?q=the+rust")) for _ in range(2))
        for address in re.findall(r"<loc>(.*?)</loc>", server.get("/sitemap.xml").decode()) * 2:
            server.get(urlsplit(unescape(address)).path)
        until_shown(server, page, text + "\nrestored", url, "restored")
        server.get("/search/?q=the")
        memory = [loaded, megabytes(server, "VmRSS"), megabytes(server, "VmHWM")]
        yield "memory when loaded; after the edits, searches and every page twice; at most", "; ".join(memory)


def timed(server: Server, path: str) -> Cost:
    started, spent = time.monotonic(), cpu_seconds(server)
    server.get(path)
    return Cost(time.monotonic() - started, cpu_seconds(server) - spent)


def until_shown(server: Server, file: Path, text: str, url: str, word: str) -> Cost:
    """Saves a file just after a request, when the server has the least reason to look again."""
    time.sleep(0.3)
    server.get("/")
    started, spent = time.monotonic(), cpu_seconds(server)
    file.write_text(text)
    while time.monotonic() < started + 60:
        try:
            if word.encode() in server.get(url):
                return Cost(time.monotonic() - started, cpu_seconds(server) - spent)
        except HTTPError as missing:
            missing.close()
        time.sleep(0.005)
    raise RuntimeError(f"{url} does not show the edit")


def exporting(program: Path, folder: Path) -> Iterator[tuple[str, str]]:
    out, costs = folder / "out", []
    for _ in range(3):
        shutil.rmtree(out, ignore_errors=True)
        spent = sum(os.times()[2:4])
        done = run([program, "export", folder / "site", "--base-url", "https://example.com", "--out", out])
        costs.append(Cost(done.seconds, sum(os.times()[2:4]) - spent))
    files = sum(len(names) for _, _, names in os.walk(out))
    yield "an export", f"{Cost.typical(costs)}, {done.peak_mib:.0f} MiB, {files:,} files"

    sizes = {}
    with serve(program, folder / "site") as server:
        for query in QUERIES:
            url = f"/search/?q={quote(query)}"
            page, sizes[query] = browse(out, url)
            if not hits(page) or hits(page) != hits(server.get(url).decode()):
                raise RuntimeError(f"the export and the server differ on `{query}`")
    worst = max(sizes, key=sizes.__getitem__)
    figures = f"{median(sizes.values()) / 1000:,.0f} KB; {sizes[worst] / 1000:,.0f} KB, for `{worst}`"
    yield "download for an export's first search: the median; the most", figures


def hits(page: str) -> list[str]:
    return re.findall(r'<h2><a href="([^"]*)"', page)


def browse(folder: Path, url: str) -> tuple[str, int]:
    """The page as Chromium shows it with an empty cache, and the bytes of all files that it fetched."""
    sizes: list[int] = []

    class Counting(SimpleHTTPRequestHandler):
        def send_header(self, keyword: str, value: str) -> None:
            sizes.extend([int(value)] if keyword == "Content-Length" else [])
            super().send_header(keyword, value)

        def log_message(self, format: str, *arguments: object) -> None:
            pass

    handler = partial(Counting, directory=str(folder))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as host, tempfile.TemporaryDirectory() as profile:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        options = ["--headless", "--disable-gpu", "--disable-background-networking", f"--user-data-dir={profile}"]
        options += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--virtual-time-budget=60000"]
        options += ["--no-sandbox"] if os.geteuid() == 0 else []
        page = run(["chromium", *options, "--dump-dom", f"http://127.0.0.1:{host.server_port}{url}"]).output
        host.shutdown()
    return page, sum(sizes)
