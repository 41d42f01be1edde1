#!/usr/bin/env python3
"""Uses a release's bookshelf, and keeps all that it stores, for tests/server/stored.rs to open.

Usage: python3 scripts/record_release.py RELEASE_CHECKOUT BOOKSHELF_PROGRAM tests/stored/VERSION

Run it once for each format version. It needs PostgreSQL and faketime: whatever expires is made
with the clock in 2099, so that it stays good.
"""

import email
import email.policy
import html
import json
import os
import re
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

BASE_URL = "https://books.example"
SECRET_KEY = "a-key-for-these-tests-and-for-nothing-else"
PASSWORD = "correct horse battery"
BOOK = {"isbn": "0141439580", "title": 'Emma’s "Été" \\ 本', "authors": "Jane Austen", "rating": "4"}
FAR_FUTURE = ["faketime", "--exclude-monotonic", "2099-01-01"]


@dataclass
class Visitor:
    port: int
    cookies: dict[str, str] = field(default_factory=dict)

    def send(self, method: str, url: str, **fields: str) -> int:
        headers = {
            "Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items()),
            "Content-Type": "application/x-www-form-urlencoded",
        }
        with closing(HTTPConnection("127.0.0.1", self.port)) as connection:
            connection.request(method, url.removeprefix(BASE_URL), urlencode(fields), headers)
            response = connection.getresponse()
            for cookie in response.headers.get_all("Set-Cookie", []):
                name, _, value = cookie.split(";")[0].partition("=")
                self.cookies[name] = value
            return response.status

    def post(self, url: str, **fields: str) -> None:
        if (status := self.send("POST", url, **fields)) != 303:
            sys.exit(f"POST {url} answered {status}")

    def confirm(self, link: str) -> None:
        """A release confirms either when the link is opened or when its button is pressed."""
        if self.send("GET", link) != 303:
            self.post(link)


@dataclass
class Install:
    program: Path
    home: Path
    database_url: str

    def variables(self) -> dict[str, str]:
        return {
            "PATH": os.environ["PATH"],
            "ORIEL_ENV": "production",
            "ORIEL_HOME": str(self.home),
            "BASE_URL": BASE_URL,
            "SECRET_KEY": SECRET_KEY,
            "SMTP_URL": "file:sent",
            "DATABASE_URL": self.database_url,
        }

    def run(self, *arguments: str) -> str:
        return subprocess.check_output([self.program, *arguments], env=self.variables(), text=True)

    @contextmanager
    def serve(self, wrapper: list[str], **variables: str) -> Iterator[int]:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port: int = probe.getsockname()[1]
        variables |= {**self.variables(), "PORT": str(port)}
        command = [*wrapper, str(self.program)]
        with subprocess.Popen(command, env=variables, stderr=subprocess.PIPE, start_new_session=True) as server:
            try:
                next(line for line in server.stderr or [] if b"listening on" in line)
                yield port
            finally:
                os.killpg(server.pid, signal.SIGTERM)
                server.communicate()

    def link(self, recipient: str, path: str) -> str:
        """The link to `path` that was mailed to the recipient."""
        for _ in range(300):
            for file in (self.home / "sent").glob("*.eml"):
                message = email.message_from_bytes(file.read_bytes(), policy=email.policy.default)
                body = message.get_body(("html",))
                if body and message["To"] == recipient:
                    if found := re.search(rf'href="({BASE_URL}{path}[^"]*)"', body.get_content()):
                        return html.unescape(found[1])
            time.sleep(0.1)
        sys.exit(f"{recipient} was sent no link to {path}")


def use(install: Install, out: Path, name: str) -> None:
    """Leaves rows in every table, and writes what visitors hold and a fixture dump."""
    install.run("db", "migrate")
    install.run("db", "load", "--force")
    with install.serve(FAR_FUTURE) as port:
        ada, others = Visitor(port), Visitor(port)
        for address in ("ada@example.com", "dan@example.com"):
            others.post("/accounts/sign_up", email=address, password=PASSWORD)
        for address in ("bob@example.com", "carol@example.com", *["eager@example.com"] * 5):
            others.post("/subscribe", email=address)
        others.confirm(install.link("ada@example.com", "/accounts/confirm"))
        others.confirm(install.link("bob@example.com", "/subscribers/confirm"))
        others.post("/accounts/forgot", email="ada@example.com")
        ada.post("/accounts/sign_in", email="ada@example.com", password=PASSWORD)
        held = {
            "cookies": dict(ada.cookies),
            "confirm_account": install.link("dan@example.com", "/accounts/confirm"),
            "confirm_subscription": install.link("carol@example.com", "/subscribers/confirm"),
            "reset_password": install.link("ada@example.com", "/accounts/reset"),
        }
    # With no worker, the news of this book stays in the outbox.
    with install.serve([], ORIEL_MAIL__WORKER="false") as ada.port:
        ada.post("/books/new", **BOOK)
    (out / f"{name}.json").write_text(json.dumps(held, indent=2) + "\n")
    install.run("db", "dump")
    shutil.move(install.home / "fixtures/dump.toml", out / f"{name}.toml")
    shutil.rmtree(install.home / "sent")


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    checkout, program, out = (Path(argument).resolve() for argument in sys.argv[1:])
    out.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch:
        # PostgreSQL may run as a user of its own.
        os.chmod(scratch, 0o755)
        for folder in ("app", "content", "docs", "templates"):
            shutil.copytree(checkout / folder, Path(scratch, folder), ignore=shutil.ignore_patterns("var"))
        install = Install(program, Path(scratch, "app"), f"sqlite:{scratch}/books.db")
        use(install, out, "sqlite")
        with closing(sqlite3.connect(f"{scratch}/books.db")) as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        shutil.copy(f"{scratch}/books.db", out / "sqlite.db")

        install.database_url = install.run("db", "cluster").strip()
        try:
            use(install, out, "postgres")
            dump = subprocess.check_output(["pg_dump", "--no-owner", "--inserts", install.database_url], text=True)
        finally:
            install.run("db", "cluster", "--stop")
        # Without comments and psql's own commands, any client can load it.
        (out / "postgres.sql").write_text(re.sub(r"(?m)^(--.*|\\.*)?\n", "", dump))


if __name__ == "__main__":
    main()
