"""Starting, loading and timing programs, all on this machine."""

import gzip
import os
import re
import socket
import subprocess
import tempfile
import time
import urllib.error
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

BENCH: Path = Path(__file__).resolve().parent.parent
ROOT: Path = BENCH.parent
PROGRAMS: Path = BENCH / "target/release"
CLI: Path = ROOT / "target/release/oriel"
SERVER_CORE, LOAD_CORE = (str(core) for core in sorted(os.sched_getaffinity(0))[:2])
CONNECTIONS: int = 32

Command = Sequence[str | Path]


@dataclass
class Load:
    per_second: float
    p99_ms: float
    requests: int


@dataclass
class Answer:
    headers: dict[str, str]
    body: bytes

    def plain(self) -> bytes:
        """The body without its content coding."""
        match self.headers.get("content-encoding"):
            case "gzip":
                return gzip.decompress(self.body)
            case "zstd":
                return subprocess.check_output(["zstd", "--decompress"], input=self.body)
            case _:
                return self.body


@dataclass
class Server:
    pid: int
    url: str
    startup_seconds: float

    def get(self, path: str, headers: Sequence[str] = ()) -> bytes:
        return self.ask(path, headers).body

    def ask(self, path: str, headers: Sequence[str] = ()) -> Answer:
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        request = urllib.request.Request(self.url + path, headers=dict(line.split(": ", 1) for line in headers))
        with opener.open(request, timeout=10) as response:
            return Answer({name.lower(): value for name, value in response.headers.items()}, response.read())

    def load(self, path: str, seconds: int = 1, headers: Sequence[str] = ()) -> Load:
        options = [f"-H{header}" for header in headers]
        wrk = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "--latency", *options, self.url + path]
        report = subprocess.check_output(["taskset", "-c", LOAD_CORE, *wrk], text=True)
        if "Non-2xx" in report or "Socket errors" in report:
            raise RuntimeError(f"{path} failed under load:\n{report}")
        value, unit = field(r"99%\s+([\d.]+)(\w+)", report)
        return Load(
            per_second=float(field(r"Requests/sec:\s+([\d.]+)", report)[0]),
            p99_ms=float(value) * {"us": 0.001, "ms": 1, "s": 1000}[unit],
            requests=int(field(r"(\d+) requests in", report)[0]),
        )

    def cpu_per_request(self, path: str, headers: Sequence[str] = ()) -> float:
        """Nanoseconds on a core, the kernel's share included."""

        def spent() -> int:
            threads = Path(f"/proc/{self.pid}/task").glob("*/schedstat")
            return sum(int(thread.read_text().split()[0]) for thread in threads)

        before, requests = spent(), self.load(path, headers=headers).requests
        return (spent() - before) / requests

    def resident_mib(self) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(field(r"VmRSS:\s+(\d+)", status)[0]) / 1024


def field(pattern: str, text: str) -> tuple[str, ...]:
    if not (match := re.search(pattern, text)):
        raise RuntimeError(f"no {pattern} in:\n{text}")
    return match.groups()


def environment(variables: Mapping[str, str]) -> dict[str, str]:
    """No stray DATABASE_URL or ORIEL_ENV may change what is measured."""
    return {"PATH": os.environ["PATH"], **variables}


@contextmanager
def serve(command: Command, **variables: str) -> Iterator[Server]:
    """Runs a server on one core, from which it takes its number of workers."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        started = time.monotonic()
        pinned = ["taskset", "-c", SERVER_CORE, *command]
        variables = environment({"PORT": str(port), **variables})
        child = subprocess.Popen(pinned, cwd=folder, stdout=log, stderr=log, env=variables)
        try:
            server = Server(child.pid, f"http://127.0.0.1:{port}", 0)
            while not answers(server):
                if child.poll() is not None or time.monotonic() > started + 30:
                    log.seek(0)
                    raise RuntimeError(f"{command[0]} did not start:\n{log.read()}")
                time.sleep(0.001)
            server.startup_seconds = time.monotonic() - started
            yield server
        finally:
            child.kill()
            child.wait()


def answers(server: Server) -> bool:
    try:
        return bool(server.get("/html"))
    except urllib.error.HTTPError:
        return True
    except OSError:
        return False


@dataclass
class Run:
    seconds: float
    peak_mib: float
    output: str


def run(command: Command, **variables: str) -> Run:
    """Runs a program to its end, on every core."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        started = time.monotonic()
        child = subprocess.Popen(command, stdout=output, stderr=errors, env=environment(variables))
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.monotonic() - started
        output.seek(0)
        errors.seek(0)
        if status:
            raise RuntimeError(f"{command[0]} failed:\n{output.read()}{errors.read()}")
        return Run(seconds, usage.ru_maxrss / 1024, output.read())
