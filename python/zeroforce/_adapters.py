"""Other libraries' graphs as nodes and edges. They are known by their methods, not imported.

Each object is read by its type. One that could be two graphs raises.
"""

import math
import numbers
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, Literal, NamedTuple

# What an input says of its directions. The last two leave them open: a plain list, and a matrix
# that is not symmetric.
Stated = Literal["undirected", "directed", "pairs", "matrix"]


class Parts(NamedTuple):
    """A graph's nodes, and its edges as pairs of positions among them."""

    nodes: Sequence[Any]
    edges: list[tuple[int, int]]
    stated: Stated = "pairs"
    # Whether an edge is listed from both of its ends, as in a matrix.
    two_sided: bool = False
    # A matrix's loops. Its graph ignores them by definition, so they call for no warning.
    diagonal: Sequence[int] | None = None


def is_frame(graph: Any) -> bool:
    return hasattr(graph, "columns") and hasattr(graph, "to_numpy") and hasattr(graph, "index")


def is_matrix(graph: Any) -> bool:
    if is_frame(graph):
        return _is_adjacency(graph)
    if hasattr(graph, "shape"):
        return hasattr(graph, "tocoo") or hasattr(graph, "nonzero")
    return hasattr(graph, "nonzero_positions") and hasattr(graph, "dimensions")  # Sage


def _is_adjacency(frame: Any) -> bool:
    """Whether the columns of a DataFrame are its rows again. A CSV file makes them strings."""
    if sorted(map(str, frame.index)) != sorted(map(str, frame.columns)):
        return False
    rows = frame.to_numpy().tolist()
    if list(frame.columns) != list(range(len(rows))) or len(rows) not in (2, 3):
        return True

    # pandas numbers the rows and the columns of a few edges too.
    if any(isinstance(cell, str) for row in rows for cell in row):
        return False
    pairs = {frozenset(row[:2]) for row in rows if row[0] != row[1]}
    if len(pairs) == len(rows) and all(end >= 0 and end % 1 == 0 for ends in pairs for end in ends):
        raise ValueError(
            "the DataFrame may be a matrix or a table of edges: pass its `.to_numpy()`, or name "
            "its columns `source` and `target`"
        )
    return True


def parts_of(graph: Any) -> Parts:
    """Take apart any graph that is not text, a file, a grid or a table of edges."""
    kind = type(graph).__name__
    if hasattr(graph, "adj") and hasattr(graph, "is_multigraph"):  # NetworkX
        return _of_kind(graph.is_directed(), _numbered(graph.nodes, graph.edges()))
    if type(graph).__module__ == "networkx.classes.reportviews":
        if "Edge" not in kind:
            raise TypeError(f"a {kind} has no edges: pass the graph itself")
        return _of_kind(kind.startswith(("Out", "In")), _numbered((), (e[:2] for e in graph)))
    if hasattr(graph, "get_edgelist") and hasattr(graph, "vcount"):
        return _of_kind(graph.is_directed(), _igraph(graph))
    if hasattr(graph, "vertex_iterator") and hasattr(graph, "edge_iterator"):  # Sage
        edges = graph.edge_iterator(labels=False)
        return _of_kind(graph.is_directed(), _numbered(graph.vertex_iterator(), edges))
    if is_frame(graph):
        return _frame(graph)
    if is_matrix(graph):
        if hasattr(graph, "shape"):
            return _matrix(graph)
        return _pattern(range(_order(graph.dimensions())), graph.nonzero_positions())
    if isinstance(graph, Mapping):
        return _dictionary(graph)
    if isinstance(graph, Sequence | Set | Iterator) or kind == "EdgesView":  # The last is Sage's.
        return _numbered((), map(_ends, graph))
    raise TypeError(
        "a graph is a NetworkX, igraph or Sage graph, a matrix, a DataFrame, a list of edges, a "
        f"dictionary of neighbours, a graph6 string or a path, and not {kind}"
    )


def _of_kind(is_directed: bool, parts: Parts) -> Parts:
    return parts._replace(stated="directed" if is_directed else "undirected")


def _numbered(nodes: Iterable[Hashable], edges: Iterable[Any]) -> Parts:
    """Number the nodes in order, and then the other ends of edges as they appear."""
    index = {node: number for number, node in enumerate(nodes)}
    pairs = [(index.setdefault(u, len(index)), index.setdefault(v, len(index))) for u, v in edges]
    return Parts(list(index), pairs, "pairs" if pairs else "undirected")


def _igraph(graph: Any) -> Parts:
    nodes: Sequence[Any] = range(graph.vcount())
    if "name" in graph.vs.attributes():
        nodes = graph.vs["name"]
        if len(set(nodes)) < len(nodes):
            raise ValueError("two vertices have one name: rename them, or delete `vs['name']`")
    return Parts(nodes, graph.get_edgelist())


def _order(shape: Sequence[int]) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        hint = "; for an array of edges, pass its `.tolist()`" if tuple(shape[1:]) == (2,) else ""
        raise ValueError(f"a matrix must be square, and this has shape {tuple(shape)}{hint}")
    return int(shape[0])


def _frame(frame: Any) -> Parts:
    places = {str(label): place for place, label in enumerate(frame.columns)}
    if len(places) < len(frame.columns):
        raise ValueError("two rows of the DataFrame have one label")
    matrix = frame.iloc[:, [places[str(label)] for label in frame.index]].astype(complex)
    return _matrix(matrix.to_numpy())._replace(nodes=frame.index.tolist())


def _require_finite(entry: Any) -> None:
    if not math.isfinite(abs(entry)):
        raise ValueError("an entry is NaN or infinite, which may be an edge or none: 0 is none")


def _matrix(matrix: Any) -> Parts:
    order = _order(matrix.shape)
    if getattr(matrix.dtype, "kind", "?") not in "biufc":
        raise TypeError(f"a matrix must hold NumPy's numbers, and not {matrix.dtype}")
    if hasattr(matrix, "tocoo"):
        matrix = matrix.tocoo(copy=True)
        matrix.sum_duplicates()
    values = matrix.data if hasattr(matrix, "tocoo") else matrix
    if values.size:
        _require_finite(abs(values).max())
    rows, columns = matrix.nonzero()
    return _pattern(range(order), zip(rows.tolist(), columns.tolist(), strict=True))


def _pattern(nodes: Sequence[Any], entries: Iterable[tuple[int, int]]) -> Parts:
    entries = list(entries)
    edges = [(row, column) for row, column in entries if row != column]
    diagonal = [row for row, column in entries if row == column]
    return Parts(nodes, edges, "undirected" if _is_symmetric(edges) else "matrix", True, diagonal)


def _is_symmetric(edges: list[tuple[int, int]]) -> bool:
    return set(edges) == {(v, u) for u, v in edges}


def _dictionary(graph: Mapping[Any, Any]) -> Parts:
    lists = {node: _neighbours(node, graph[node]) for node in graph}
    if _is_table(graph, lists):
        raise ValueError(
            "the dictionary may be a table, and not each node with its neighbours: pass a "
            "DataFrame, a list of pairs or a NetworkX graph"
        )

    def is_edge(node: Any, other: Any) -> bool:
        entry = graph[node][other] if isinstance(graph[node], Mapping) else None
        if isinstance(entry, numbers.Number):
            _require_finite(entry)
        return isinstance(entry, Mapping | None) or bool(entry)

    pairs = [(node, other) for node in graph for other in lists[node] if is_edge(node, other)]
    parts = _numbered(graph, pairs)
    if all(_has_entries(row) and row.keys() == graph.keys() for row in graph.values()):
        return _pattern(parts.nodes, parts.edges)
    return parts._replace(
        two_sided=True, stated="undirected" if _is_symmetric(parts.edges) else "pairs"
    )


def _has_entries(row: Any) -> bool:
    return isinstance(row, Mapping) and not any(isinstance(cell, Mapping) for cell in row.values())


def _is_table(graph: Mapping[Any, Any], lists: dict[Any, list[Any]]) -> bool:
    """Whether it is what pandas' `to_dict` makes of a table, or has edges for its keys."""
    others = {other for row in lists.values() for other in row}
    is_apart, is_closed = others.isdisjoint(graph), others <= graph.keys()
    if graph and is_apart and all(isinstance(node, tuple) and len(node) == 2 for node in graph):
        return not any(isinstance(other, tuple) for other in others)

    lengths = {len(row) for row in lists.values()}
    if len(graph) < 2 or len(lengths) > 1 or not others:
        return False
    if all(isinstance(row, Mapping) for row in graph.values()):
        return lengths == {len(others)} and not is_closed and all(map(_has_entries, graph.values()))
    if any(isinstance(row, Set) for row in graph.values()):
        return False
    if any(len(set(row)) < len(row) for row in lists.values()):
        return True
    is_tall = min(lengths) > len(graph) or any(node in lists[node] for node in graph)
    is_named = is_apart and all(isinstance(node, str) for node in graph)
    return not is_closed and (is_named or (len(graph) <= 3 and is_tall))


def _neighbours(node: Any, neighbours: Any) -> list[Any]:
    if isinstance(neighbours, str | bytes) or not isinstance(neighbours, Collection | Iterator):
        raise TypeError(f"the neighbours of {node!r} must be a collection, and not {neighbours!r}")
    return list(neighbours)


def _ends(edge: Any) -> tuple[Any, Any]:
    """The ends of an edge. A third item must be plainly data, or a matrix could pass for edges."""
    is_pair = isinstance(edge, Collection) and not isinstance(edge, str | bytes | Mapping)
    items = tuple(edge) if is_pair else ()
    if len(items) == 2 or (len(items) == 3 and isinstance(items[2], Mapping | None)):
        return items[0], items[1]
    raise TypeError(
        f"an edge is a pair of nodes, and not {edge!r:.60}; give a matrix as a NumPy array, "
        "records as a DataFrame, and many graphs to `solve_many`"
    )
