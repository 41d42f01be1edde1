"""A project's scratch folder, and its generator's build, kept until the project changes."""

import hashlib
import json
import shutil
from dataclasses import asdict, dataclass
from pathlib import Path

from . import generators
from .process import Failure


@dataclass
class Build:
    """What a generator made of a project."""

    fingerprint: str
    generator: str
    version: str
    base_url: str
    has_own_layout: bool
    notes: list[str]


class Workshop:
    def __init__(self, project: Path, folder: Path) -> None:
        self.project = project
        self.folder = folder
        self.source = folder / "source"
        """What both programs are given."""
        self.bare = folder / "bare"
        """The generator's build with a layout that holds nothing but the content."""
        self.themed = folder / "themed"
        """Its build with the project's layout, which may add pages and feeds."""
        self.export = folder / "oriel"

    def build(self) -> Build:
        if not self.project.is_dir():
            raise Failure(f"{self.project} is no folder")
        if self.folder.is_relative_to(self.project) or self.project.is_relative_to(self.folder):
            raise Failure(f"{self.folder} overlaps the project: name another --work")
        record = self.folder / "build.json"
        fingerprint = _fingerprint(self.project, Path(generators.__file__).parent)
        if record.exists():
            kept = json.loads(record.read_text())
            if kept["fingerprint"] == fingerprint:
                return Build(**kept)
        record.unlink(missing_ok=True)
        for folder in (self.source, self.bare, self.themed):
            shutil.rmtree(folder, ignore_errors=True)
        build = self._build_afresh(fingerprint)
        record.write_text(json.dumps(asdict(build), indent=2))
        return build

    def _build_afresh(self, fingerprint: str) -> Build:
        kind, notes = generators.copy_project(self.project, self.source)
        generator = kind(self._scratch_copy())
        has_own_layout = generator.has_own_layout()
        if has_own_layout:
            try:
                generator.build(self.themed)
            except Failure as failure:
                has_own_layout = False
                notes.append(f"its own layout does not build, so a bare one is used: {failure}")
            generator = kind(self._scratch_copy())
        generator.strip_layout()
        generator.build(self.bare)
        notes += generator.notes
        version = generator.version()
        return Build(fingerprint, kind.name, version, generator.base_url(), has_own_layout, notes)

    def _scratch_copy(self) -> Path:
        scratch = self.folder / "scratch"
        shutil.rmtree(scratch, ignore_errors=True)
        return Path(shutil.copytree(self.source, scratch))


def _fingerprint(*folders: Path) -> str:
    digest = hashlib.sha256()
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder)
            if path.is_file() and not {".git", "__pycache__"} & set(name.parts):
                digest.update(bytes(name) + b"\0" + path.read_bytes())
    return digest.hexdigest()
