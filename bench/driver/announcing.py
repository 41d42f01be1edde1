"""Bookshelf with many subscribers: adding a book, and a reset mail during its announcement."""

import socket
import sqlite3
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from itertools import count
from pathlib import Path
from socketserver import StreamRequestHandler, ThreadingTCPServer
from statistics import median
from urllib.parse import urlencode, urlsplit

from .process import ROOT, Server, field, serve
from .results import Report

BOOKSHELF: Path = ROOT / "target/release/bookshelf"
ADA: dict[str, str] = {"email": "ada@example.com", "password": "correct horse battery"}
RESETS: int = 4


class Relay(ThreadingTCPServer):
    """Takes every message, and notes when."""

    daemon_threads = True

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Conversation)
        self.arrivals: dict[bytes, float] = {}

    def wait_for(self, recipients: int) -> None:
        wait(lambda: len(self.arrivals) >= recipients)


class Conversation(StreamRequestHandler):
    server: Relay
    disable_nagle_algorithm = True

    def handle(self) -> None:
        recipient = b""
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.startswith(b"RCPT"):
                recipient = line.split(b"<")[1].split(b">")[0]
            elif line.startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                self.connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
                next((line for line in self.rfile if line == b".\r\n"), None)
                self.server.arrivals[recipient] = time.monotonic()
            self.wfile.write(b"250 fine\r\n")


class Shelf:
    """A running bookshelf on SQLite, with Ada signed in."""

    def __init__(self, server: Server, database: Path, relay: Relay) -> None:
        self.server, self.database, self.relay = server, database, relay
        self.cookie, self.books = "", count()
        self.post("/accounts/sign_up", ADA)
        self.sql("UPDATE users SET confirmed = TRUE")
        self.cookie = self.post("/accounts/sign_in", ADA)

    def sql(self, script: str) -> None:
        with closing(sqlite3.connect(self.database, timeout=30)) as connection:
            connection.executescript(script)

    def post(self, path: str, fields: dict[str, str]) -> str:
        """Gives the cookies that the answer sets."""
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Cookie": self.cookie}
        with closing(HTTPConnection(urlsplit(self.server.url).netloc)) as connection:
            connection.request("POST", path, urlencode(fields), headers)
            response = connection.getresponse()
            if response.status != 303:
                raise RuntimeError(f"{path} answered {response.status}")
            return "; ".join(cookie.split(";")[0] for cookie in response.headers.get_all("Set-Cookie", []))

    def add_book(self) -> float:
        digits = f"97801414{next(self.books):04}"
        check = -sum(int(digit) * (1, 3)[place % 2] for place, digit in enumerate(digits)) % 10
        started = time.monotonic()
        self.post("/books/new", {"isbn": f"{digits}{check}", "title": "Emma", "authors": "Jane Austen", "rating": "4"})
        return time.monotonic() - started

    def add_book_and_call_off_its_news(self) -> float:
        seconds = self.add_book()
        self.sql("DELETE FROM oriel_mailings; DELETE FROM oriel_outbox")
        time.sleep(0.5)
        return seconds

    def reset(self) -> float:
        """The seconds from asking for a reset mail to its arrival."""
        address, started = ADA["email"].encode(), time.monotonic()
        self.post("/accounts/forgot", {"email": ADA["email"]})
        wait(lambda: self.relay.arrivals.get(address, 0) > started)
        return self.relay.arrivals[address] - started


def wait(holds: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 900
    while not holds():
        if time.monotonic() > deadline:
            raise RuntimeError("mail did not arrive")
        time.sleep(0.01)


@contextmanager
def bookshelf(subscribers: int) -> Iterator[Shelf]:
    with tempfile.TemporaryDirectory() as folder, Relay() as relay:
        threading.Thread(target=relay.serve_forever, daemon=True).start()
        database = Path(folder, "books.db")
        variables = {
            "BASE_URL": "http://localhost",
            "SECRET_KEY": "0123456789abcdef" * 2,
            "DATABASE_URL": f"sqlite:{database}",
            "SMTP_URL": f"smtp://127.0.0.1:{relay.server_address[1]}",
        }
        with serve([BOOKSHELF], **variables) as server:
            shelf = Shelf(server, database, relay)
            shelf.sql(
                f"WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT {subscribers}) "
                "INSERT INTO subscribers (email) SELECT 'reader' || i || '@example.com' FROM n"
            )
            yield shelf
        relay.shutdown()


def announce(shelf: Shelf, subscribers: int) -> str:
    shelf.relay.arrivals.clear()
    started, resets = time.monotonic(), []
    shelf.add_book()
    for share in range(1, RESETS + 1):
        shelf.relay.wait_for(share * subscribers // (RESETS + 1))
        resets.append(shelf.reset())
    shelf.relay.wait_for(subscribers + 1)
    (peak,) = field(r"VmHWM:\s+(\d+)", Path(f"/proc/{shelf.server.pid}/status").read_text())
    figures = f"all sent in {time.monotonic() - started:.0f} s, in at most {int(peak) / 1024:.0f} MiB"
    return f"{figures}; a reset mail meanwhile takes at worst {max(resets) * 1000:.0f} ms"


def announcements(report: Report) -> None:
    for subscribers in (0, 20_000, 200_000):
        with bookshelf(subscribers) as shelf:
            seconds = median(shelf.add_book_and_call_off_its_news() for _ in range(report.rounds))
            rest = f"; {announce(shelf, subscribers)}" if subscribers else ""
        report.facts.append((f"Adding a book with {subscribers:,} subscribers", f"{seconds * 1000:.1f} ms{rest}"))
