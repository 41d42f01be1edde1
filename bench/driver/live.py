"""Many open streams on one instance, and updates published on another."""

import os
import resource
import select
import socket
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

from .process import LOAD_CORE, PROGRAMS, Server, serve
from .results import Report
from .serving import postgres

LIVE: Path = PROGRAMS / "bench-live"
STREAMS: int = 10_000
UPDATE_BYTES: int = 300
PATIENCE: float = 60
# What Chromium's EventSource sends, since the server holds each request for as long as its stream.
REQUEST: bytes = (
    b"GET /events HTTP/1.1\r\nHost: localhost\r\nConnection: keep-alive\r\nAccept: text/event-stream\r\n"
    b"Cache-Control: no-cache\r\nPragma: no-cache\r\nAccept-Encoding: gzip, deflate, br, zstd\r\n"
    b"Accept-Language: en-US,en;q=0.9\r\nReferer: http://localhost/\r\nSec-Fetch-Dest: empty\r\n"
    b'Sec-Fetch-Mode: cors\r\nSec-Fetch-Site: same-origin\r\nsec-ch-ua: "Chromium";v="156"\r\n'
    b'sec-ch-ua-mobile: ?0\r\nsec-ch-ua-platform: "Linux"\r\nUser-Agent: Mozilla/5.0 (X11; Linux x86_64) '
    b"AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36\r\n\r\n"
)


def wait_for(marker: bytes, clients: list[socket.socket], ready: select.epoll) -> None:
    """Reads until each of these clients has been sent the marker."""
    waiting = {client.fileno(): b"" for client in clients}
    deadline = time.monotonic() + PATIENCE
    while waiting:
        if time.monotonic() > deadline:
            raise RuntimeError(f"{len(waiting)} streams never got {marker!r}")
        for descriptor, _ in ready.poll(1):
            if not (data := os.read(descriptor, 65536)):
                raise RuntimeError("a stream ended")
            if descriptor in waiting:
                waiting[descriptor] += data
                if marker in waiting[descriptor]:
                    del waiting[descriptor]


@contextmanager
def open_streams(server: Server, ready: select.epoll) -> Iterator[list[socket.socket]]:
    address = ("127.0.0.1", urlsplit(server.url).port)
    clients: list[socket.socket] = []
    with ExitStack() as stack:
        while len(clients) < STREAMS:
            batch = [stack.enter_context(socket.create_connection(address)) for _ in range(100)]
            for client in batch:
                client.sendall(REQUEST)
                ready.register(client, select.EPOLLIN)
            wait_for(b"id: ", batch, ready)
            clients += batch
        yield clients


def measure(url: str, rounds: int) -> str:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with (
        serve([LIVE], DATABASE_URL=url) as server,
        serve([LIVE], DATABASE_URL=url) as publisher,
        select.epoll() as ready,
        open_streams(server, ready) as clients,
    ):
        seconds: list[float] = []
        for number in range(rounds):
            update = f" update {number}.".encode().rjust(UPDATE_BYTES, b"x")
            started = time.monotonic()
            opener.open(f"{publisher.url}/publish", update, PATIENCE).close()
            wait_for(update[-16:], clients, ready)
            seconds.append(time.monotonic() - started)
        times = f"{median(seconds) * 1000:.0f} ms, at worst {max(seconds) * 1000:.0f} ms"
        return f"{server.resident_mib():.0f} MiB; an update reaches all in {times}"


def streams(report: Report) -> None:
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    cores = os.sched_getaffinity(0)
    with tempfile.TemporaryDirectory() as folder, postgres() as server:
        os.sched_setaffinity(0, {int(LOAD_CORE)})
        try:
            for name, url in [("SQLite", f"sqlite:{folder}/live.db"), ("PostgreSQL", server)]:
                title = f"{STREAMS:,} open streams on {name}"
                report.facts.append((title, measure(url, report.rounds)))
        finally:
            os.sched_setaffinity(0, cores)
