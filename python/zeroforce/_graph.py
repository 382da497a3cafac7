"""A graph in the solver's numbering, with the way back to the user's nodes."""

from __future__ import annotations

import errno
import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from . import _grids, _native
from ._adapters import Parts, parts_of
from ._stored import Stored

Path = str | os.PathLike[str]
Ends = str | Sequence[str | int]


class Graph(Stored):
    """A simple graph. Every function converts its argument to one, and takes one as it is.

    `source` is a NetworkX, igraph or Sage graph, a SciPy, NumPy or Sage matrix, a list of edges, a
    dictionary of neighbours, a pandapower or PyPSA network, a graph6 or sparse6 string, or a path.
    `format`, `header`, `separator` and `ends` say how to read a file, as in `read_graphs`.
    `directed` keeps the directions, and `reverse` also turns every arc round. Calls follow them.
    """

    name: str
    """The file, the graph6 or the name that the graph came with."""
    nodes: Sequence[Any]
    graph6: str | None
    """The graph6 or sparse6 that the graph was read from."""
    directed: bool = False
    """Whether it was made with its directions."""
    _core: _native.Graph
    # Whether `graph6` no longer says all, for a change of its loops or arcs.
    _is_changed = False
    # The file that it was read from, which nothing may overwrite.
    _file: str | None = None
    # What a power grid came with.
    _zero_injection: list[int] | None = None
    _coordinates: list[tuple[float, float]] | None = None

    def __init__(
        self,
        source: Any,
        *,
        format: str | None = None,
        header: bool | None = None,
        separator: str | None = None,
        ends: Ends | None = None,
        directed: bool = False,
        reverse: bool = False,
    ) -> None:
        directed = directed or reverse
        if isinstance(source, bytes):
            source = source.decode("latin-1")
        if isinstance(source, Graph):
            if directed and not source.directed:
                raise ValueError(
                    "the `Graph` was made without its directions: give `directed=True` there"
                )
            vars(self).update(vars(source))
        elif isinstance(source, str | os.PathLike):
            graphs = _graphs_in(
                source, format, directed, header=header, separator=separator, ends=ends
            )
            first = next(graphs, None)
            if first is None:
                raise ValueError(f"{source}: there is no graph")
            if next(graphs, None) is not None:
                raise ValueError(f"{source}: there are several graphs: use `solve_many`")
            vars(self).update(vars(first))
        elif _grids.is_pandapower(source):
            core, _, _, notes, buses = _native.Graph.from_pandapower(_grids.pandapower_json(source))
            # Whoever holds the network knows its buses by their index.
            notes = [note for note in notes if "by their index" not in note]
            vars(self).update(
                vars(from_core(core, source.get("name") or "pandapower", None, notes))
            )
            self.nodes = [int(label) for label in self.nodes]
            self._zero_injection, self._coordinates = buses
        elif _grids.is_pypsa(source):
            grid = _grids.pypsa_grid(source)
            self._build(Parts(grid.buses, grid.branches, two_sided=True, mutual=True), source.name)
            self._zero_injection = grid.zero_injection
            self._coordinates = _native.positions(self._core, grid.coordinates)
            for note in grid.notes:
                warn(f"{self.name or 'PyPSA'}: {note}")
        else:
            self._build(parts_of(source), getattr(source, "name", ""), directed)

        if directed:
            self.directed = self._is_changed = True
        if reverse:
            self._core = self._core.reversed()

    def _build(self, parts: Parts, name: Any, directed: bool = False) -> None:
        name = name() if callable(name) else name
        self.name, self.nodes, self.graph6 = str(name or ""), parts.nodes, None
        edges = [*parts.edges, *((v, v) for v in parts.diagonal)]
        has_arcs = directed and not parts.mutual
        self._core = _native.Graph(len(parts.nodes), edges, _labels(parts.nodes), has_arcs)

        loops = sum(u == v for u, v in parts.edges)
        size = self._core.arc_count if has_arcs else self._core.size
        losses = {
            # Whoever keeps the directions has the loops in mind too.
            "loops": loops and not directed,
            "parallel edges": not parts.two_sided and len(parts.edges) - loops > size,
            "directions": parts.directed and not directed,
        }
        if any(losses.values()):
            dropped = " and ".join(what for what in losses if losses[what])
            unless = {
                "loops": '; under rule="loop" or "control", the loops still count',
                "directions": "; `directed=True` keeps the directions",
            }
            warn(
                f"dropped the graph's {dropped}"
                + "".join(unless[what] for what in unless if losses[what])
            )

    @property
    def edges(self) -> list[tuple[Any, Any]]:
        """Each edge once, or each arc if the graph is `directed`."""
        return [(self.nodes[u], self.nodes[v]) for u, v in self._pairs()]

    def _pairs(self) -> list[tuple[int, int]]:
        return self._core.arcs() if self.directed else self._core.edges()

    def _naming_fields(self) -> dict[str, Any]:
        size = self._core.arc_count if self.directed else self._core.size
        return {"graph": self.name, "vertices": len(self.nodes), "edges": size}

    def _with_loops(self, loops: str | list[Any]) -> Graph:
        words = {"all": [*range(len(self.nodes))], "none": []}
        graph = Graph(self)
        graph._core = self._core.with_loops(
            words[loops] if isinstance(loops, str) else self._numbers(loops)
        )
        graph._is_changed = True
        return graph

    def _without_directions(self) -> Graph:
        graph = Graph(self)
        graph.directed = False
        return graph

    def _portable(self) -> str | _native.Graph:
        """What goes to another process. Nothing is shorter than graph6."""
        return self._core if self._is_changed else self.graph6 or self._core

    @cached_property
    def _index(self) -> dict[Any, int]:
        return {node: number for number, node in enumerate(self.nodes)}

    @cached_property
    def _label_index(self) -> dict[str, int]:
        return {label: number for number, label in enumerate(self._core.labels())}

    def _number(self, node: Any) -> int:
        """A node is also found by its label, so 3 names the vertex "3" of a file."""
        number = self._index.get(node)
        if number is None:
            number = self._label_index.get(str(node))
        if number is None:
            raise ValueError(f"there is no vertex {node!r}")
        return number

    def _numbers(self, nodes: Iterable[Any]) -> list[int]:
        if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
            raise TypeError(f"expected a collection of nodes, such as [{nodes!r}]")
        return sorted({self._number(node) for node in nodes})

    def _nodes_at(self, numbers: Iterable[int]) -> list[Any]:
        return [self.nodes[number] for number in numbers]

    def _fields(self) -> dict[str, Any]:
        edges = [*self._pairs(), *((v, v) for v in self._core.loops())]
        fields = {"name": self.name, "nodes": self.nodes, "graph6": self.graph6, "edges": edges}
        buses = (self._zero_injection, self._coordinates)
        later = {
            "buses": buses != (None, None),
            "directed": self.directed,
            "changed": self._is_changed,
        }
        return fields | {key: buses if key == "buses" else True for key in later if later[key]}

    def _restore(self, fields: dict[str, Any]) -> None:
        self.name, self.nodes, self.graph6 = fields["name"], fields["nodes"], fields["graph6"]
        self.directed, self._is_changed = "directed" in fields, "changed" in fields
        self._core = _native.Graph(
            len(self.nodes), fields["edges"], _labels(self.nodes), self.directed
        )
        self._zero_injection, self._coordinates = fields.get("buses", (None, None))

    def __repr__(self) -> str:
        size = f"{self._core.arc_count} arcs" if self.directed else f"size {self._core.size}"
        return f"<zeroforce.Graph {self.name!r}: order {len(self.nodes)}, {size}>"


def as_graph(source: Any, **reading: Any) -> Graph:
    """Convert `source`, by the shortest way for the members of a census."""
    if reading:
        return Graph(source, **reading)
    if isinstance(source, Graph):
        return source
    return (isinstance(source, str) and _from_line(source)) or Graph(source)


def read_graphs(
    path: Path,
    *,
    format: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    ends: Ends | None = None,
    directed: bool = False,
    reverse: bool = False,
) -> Iterator[Graph]:
    """Yield the graphs of a file, in any format that `zf` reads.

    The keywords are the flags of the same names. `ends` is the two columns of a table that hold an
    edge's ends, by name or by number from 1: `("bus0", "bus1")`, `(2, 3)` or `"bus0,bus1"`.
    """
    name = os.fspath(path)
    if not os.path.exists(name):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name)
    file = os.path.abspath(name)
    reader = _native.Reader(name, format, header, separator, _pair(ends), directed or reverse)
    for core, line, text, notes, buses in reader:
        graph = from_core(core, name if line is None else f"{name}:{line}", text, notes)
        graph._file = file
        graph._zero_injection, graph._coordinates = buses
        if directed or reverse:
            graph.directed = graph._is_changed = True
        yield Graph(graph, reverse=True) if reverse else graph


def graphs_of(sources: Sequence[Any], reading: dict[str, Any]) -> list[Graph]:
    """Each source as a graph, but a file as all of its graphs."""
    if not sources:
        raise TypeError("give at least one graph")
    graphs: list[Graph] = []
    for source in sources:
        graphs += read_graphs(source, **reading) if is_file(source) else [Graph(source, **reading)]
    return graphs


def is_file(source: Any) -> bool:
    return isinstance(source, os.PathLike) or (
        isinstance(source, str) and os.path.exists(source) and not _from_line(source)
    )


def _pair(ends: Ends | None) -> tuple[str, str] | None:
    if ends is None:
        return None
    columns = ends.split(",") if isinstance(ends, str) else [str(end) for end in ends]
    if len(columns) != 2:
        raise ValueError(f"`ends` must be two columns, such as ('from', 'to'), not {ends!r}")
    return columns[0], columns[1]


def _graphs_in(source: Path, format: str | None, directed: bool, **options: Any) -> Iterator[Graph]:
    """A string is graph6 if it can be. No name with a dot, a digit or a slash can."""
    if isinstance(source, str) and not (format and os.path.exists(source)):
        if graph := _from_line(source, directed):
            return iter([graph])
        if "\n" in source.strip():
            raise ValueError("a string holds one line of graph6: give its lines to `solve_many`")
        if not os.path.exists(source) and not any(mark in source for mark in "./"):
            try:
                _native.Graph.from_line(source)
            except ValueError as error:
                raise ValueError(f"{source!r:.60} is no file, and no graph ({error})") from None
    return read_graphs(source, format=format, directed=directed, **options)


def _from_line(line: str, directed: bool = False) -> Graph | None:
    if "\n" in line.strip():
        return None
    try:
        core, _, text, notes, _ = _native.Graph.from_line(line, directed)
    except ValueError:
        return None
    return from_core(core, text or "", text, notes)


def from_core(core: _native.Graph, name: str, text: str | None, notes: list[str]) -> Graph:
    graph = Graph.__new__(Graph)
    graph._core, graph.name, graph.graph6 = core, name, text
    graph.nodes = core.labels() if text is None else range(core.order)
    for note in notes:
        warn(f"{name}: {note}")
    return graph


def _labels(nodes: Sequence[Any]) -> list[str] | None:
    """Distinct labels for pictures and messages, or None if the numbers will do."""
    if isinstance(nodes, range):
        return None
    for show in (str, repr):
        labels = [show(node) for node in nodes]
        if len(set(labels)) == len(labels):
            return labels
    return [f"{node}#{number}" for number, node in enumerate(nodes)]


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the nearest line outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
