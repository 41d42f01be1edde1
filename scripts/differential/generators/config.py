"""Reads and writes the generators' config files."""

import json
import tomllib
from pathlib import Path
from typing import Any

import yaml

Table = dict[str, Any]


class _Loader(yaml.SafeLoader):
    """Keeps a value that has one of MkDocs' tags as its node, but takes a variable's default."""


class _Dumper(yaml.SafeDumper):
    """Writes such a node as it was read."""


def _tagged(loader: yaml.SafeLoader, tag: str, node: yaml.Node) -> object:
    if tag == "!ENV" and isinstance(node, yaml.SequenceNode) and len(node.value) > 1:
        return loader.construct_sequence(node)[-1]
    return None if tag == "!ENV" else node


yaml.add_multi_constructor("", _tagged, Loader=_Loader)
_Dumper.add_multi_representer(yaml.Node, lambda _, node: node)


def read(path: Path) -> Table:
    text = path.read_text(encoding="utf-8-sig")
    return tomllib.loads(text) if path.suffix == ".toml" else yaml.load(text, _Loader) or {}


def write_yaml(path: Path, table: Table) -> None:
    path.write_text(yaml.dump(table, Dumper=_Dumper, sort_keys=False))


def write_toml(path: Path, table: Table) -> None:
    path.write_text("".join(f"{_toml(key)} = {_toml(value)}\n" for key, value in table.items()))


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(it)}" for key, it in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False, default=str)
