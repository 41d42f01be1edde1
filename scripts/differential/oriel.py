"""The program that is judged."""

import shutil
import subprocess
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import quote, urljoin, urlsplit

from .process import Failure
from .tree import MAX_REDIRECTS


@dataclass
class Server:
    address: str
    base_url: str

    def refusal(self, path: str) -> str | None:
        """Why a path leads to no page by permanent redirects alone, if it does not."""
        url = self.base_url + quote(path.lstrip("/"))
        for _ in range(MAX_REDIRECTS):
            with closing(HTTPConnection(self.address, timeout=120)) as connection:
                connection.request("GET", urlsplit(url).path)
                response = connection.getresponse()
                response.read()
            if response.status not in (301, 308):
                return None if response.status == 200 else f"served with status {response.status}"
            url = urljoin(url, response.getheader("Location"))
            if not url.startswith(self.base_url):
                return None
        return "served with a loop of redirects"


@dataclass
class Oriel:
    program: Path

    def export(self, source: Path, out: Path, base_url: str) -> str | None:
        """Returns its complaint if some page failed, and leaves all that it printed beside `out`."""
        if not self.program.is_file():
            raise Failure(f"there is no program at {self.program}")
        shutil.rmtree(out, ignore_errors=True)
        command = (self.program, "export", source, "--out", out, "--base-url", base_url)
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        out.with_suffix(".log").write_text(done.stderr)
        if not out.exists():
            raise Failure(f"nothing was exported: {done.stderr}")
        return done.stderr.strip().rpartition("\n")[2] if done.returncode else None

    @contextmanager
    def serve(self, source: Path, base_url: str) -> Iterator[Server]:
        options = ("--host", "127.0.0.1", "--port", "0", "--base-url", base_url)
        command = (self.program, "serve", source, *options)
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as child:
            try:
                greeting = child.stdout.readline().split() if child.stdout else []
                if not greeting:
                    raise Failure("`oriel serve` did not start")
                yield Server(urlsplit(greeting[-1]).netloc, base_url)
            finally:
                child.kill()
