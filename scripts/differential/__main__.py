"""Builds projects with their own generators, exports them with `oriel`, and compares the two.

It exits non-zero if a project misses a target, or cannot be built.
"""

import argparse
import sys
from pathlib import Path

from .compare import Result, compare
from .oriel import Oriel
from .process import Failure
from .report import show, summarise
from .workshop import Workshop


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="differential", description=__doc__)
    parser.add_argument("--oriel", type=Path, required=True, help="the program to judge")
    parser.add_argument("--corpus", type=Path, help="a folder that holds projects/ and sites/")
    parser.add_argument("--work", type=Path, default=Path("target/differential"))
    parser.add_argument("--list", type=int, default=8, help="how many misses of a kind to list")
    parser.add_argument("--no-serve", action="store_true", help="judge the export alone")
    parser.add_argument("projects", nargs="*", help="names in the corpus, or folders; default: all")
    return parser.parse_args()


def folders(corpus: Path | None, names: list[str]) -> list[Path]:
    kinds = [corpus / "projects", corpus / "sites"] if corpus else []
    known = {path.name: path for kind in kinds for path in sorted(kind.glob("*/"))}
    return [known.get(name, Path(name)).resolve() for name in names or known]


def main() -> int:
    given = arguments()
    projects = folders(given.corpus, given.projects)
    if not projects:
        print("there is no project: name a folder, or a corpus with --corpus", file=sys.stderr)
        return 2
    oriel = Oriel(given.oriel.resolve())
    rows: list[tuple[str, Result | None]] = []
    for folder in projects:
        print(f"\n== {folder.name}", flush=True)
        workshop = Workshop(folder, given.work.resolve() / folder.name)
        try:
            result = compare(workshop, workshop.build(), oriel, serve=not given.no_serve)
        except Failure as failure:
            print(f"   FAILED: {failure}")
            rows.append((folder.name, None))
        else:
            show(result, given.list)
            rows.append((folder.name, result))
    return 0 if summarise(rows) else 1


if __name__ == "__main__":
    sys.exit(main())
