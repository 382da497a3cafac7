"""How a call writes a file, and never over a graph's own, or twice to one."""

import os
from collections.abc import Iterable

from . import _native
from ._graph import Graph, Path, warn


def write(path: Path, text: str) -> None:
    """Replace the file in one step."""
    if note := _native.replace(path, text.encode()):
        warn(note)


def claim(graphs: Iterable[Graph], **outputs: Path | None) -> None:
    """Raise if an output is the file of one of the graphs, or another of the outputs."""
    files = {graph._file for graph in graphs}
    parts = {_identity(file): "an input" for file in files if file is not None}
    for keyword, path in outputs.items():
        if path is not None and (other := parts.setdefault(_identity(path), keyword)) != keyword:
            raise ValueError(f"{path}: `{keyword}` and {other} are the same file")


def _identity(path: Path) -> object:
    """What all the names of one file have in common, even if it does not exist yet."""
    if not os.path.isfile(path):
        return os.path.realpath(path)
    status = os.stat(path)
    return status.st_dev, status.st_ino
