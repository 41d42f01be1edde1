"""Empty jobs on PostgreSQL: against other queues, and with many waiting."""

from dataclasses import dataclass
from statistics import median
from urllib.parse import urlsplit

from .process import BENCH, PROGRAMS, Command, run
from .results import Comparison, Report, interleave
from .serving import postgres

ORIEL: Command = [PROGRAMS / "bench-jobs"]
PEERS: str = str(BENCH / "loco/target/release/bench-peer-jobs")


@dataclass
class Queue:
    program: Command
    url: str

    @staticmethod
    def create(program: Command, server: str, name: str) -> "Queue":
        run(["psql", server, "-c", f"CREATE DATABASE {name}"])
        return Queue(program, urlsplit(server)._replace(path=f"/{name}").geturl())

    def fill(self, count: int) -> None:
        run([*self.program, "fill", str(count)], DATABASE_URL=self.url)
        run(["psql", self.url, "-c", "VACUUM ANALYZE"])

    def rate(self, count: int) -> float:
        """Queues this many more, and runs as many."""
        self.fill(count)
        return count / float(run([*self.program, "run", str(count)], DATABASE_URL=self.url).output)


def compare(report: Report, names: tuple[str, str], count: int, ours: Queue, theirs: Queue) -> None:
    rates = interleave(report.rounds, lambda: ours.rate(count), lambda: theirs.rate(count))
    detail = "; ".join(f"{median(side):,.0f}/s" for side in rates)
    report.comparisons.append(Comparison(*names, *rates, detail))


def queues(report: Report) -> None:
    with postgres() as server:
        ours, crowded = Queue.create(ORIEL, server, "ours"), Queue.create(ORIEL, server, "crowded")
        graphile, loco = (Queue.create([PEERS, name], server, name) for name in ("graphile", "loco"))
        compare(report, ("2,000 empty jobs", "Loco's queue"), 2_000, ours, loco)
        compare(report, ("20,000 empty jobs", "graphile_worker, batching"), 20_000, ours, graphile)
        crowded.fill(1_000_000)
        for count in (1_000, 20_000):
            compare(report, (f"{count:,} jobs, with a million more waiting", "none more"), count, crowded, ours)
