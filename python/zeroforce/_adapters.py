"""Other libraries' graphs as nodes and edges. They are known by their methods, not imported."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple


class Parts(NamedTuple):
    """A graph's nodes, and its edges as pairs of positions among them."""

    nodes: Sequence[Any]
    edges: list[tuple[int, int]]
    directed: bool = False
    # Whether an edge is listed from both of its ends, as in a matrix.
    two_sided: bool = False
    # A matrix's loops. Its graph ignores them by definition, so they call for no warning.
    diagonal: Sequence[int] = ()
    # Whether the graph says that its edges have no direction.
    mutual: bool = False


def is_matrix(graph: Any) -> bool:
    if hasattr(graph, "shape"):
        return hasattr(graph, "tocoo") or hasattr(graph, "nonzero")
    return hasattr(graph, "nonzero_positions") and hasattr(graph, "dimensions")  # Sage


def is_digraph(graph: Any) -> bool:
    """Whether it is a NetworkX, igraph or Sage graph with directions."""
    return callable(getattr(graph, "is_directed", None)) and bool(graph.is_directed())


def parts_of(graph: Any) -> Parts:
    """Take apart any graph that is not text or a file."""
    if hasattr(graph, "adj") and hasattr(graph, "is_multigraph"):  # NetworkX
        return _of_kind(graph, _numbered(graph.nodes, graph.edges()))
    if hasattr(graph, "get_edgelist") and hasattr(graph, "vcount"):
        return _of_kind(graph, _igraph(graph))
    if hasattr(graph, "vertex_iterator") and hasattr(graph, "edge_iterator"):  # Sage
        edges = graph.edge_iterator(labels=False)
        return _of_kind(graph, _numbered(graph.vertex_iterator(), edges))
    if is_matrix(graph):
        is_array = hasattr(graph, "shape")
        return (
            _matrix(graph)
            if is_array
            else _pattern(_order(graph.dimensions()), graph.nonzero_positions())
        )
    if isinstance(graph, Mapping):
        pairs = [(node, other) for node in graph for other in _neighbours(node, graph[node])]
        return _numbered(graph, pairs)._replace(two_sided=True)
    if isinstance(graph, Iterable):
        return _numbered((), map(_ends, graph))
    raise TypeError(
        "a graph is a NetworkX, igraph or Sage graph, a matrix, a list of edges, a dictionary of "
        f"neighbours, a graph6 string or a path, and not {type(graph).__name__}"
    )


def _of_kind(graph: Any, parts: Parts) -> Parts:
    return parts._replace(directed=is_digraph(graph), mutual=not is_digraph(graph))


def _numbered(nodes: Iterable[Hashable], edges: Iterable[Any]) -> Parts:
    """Number the nodes in order, and then the other ends of edges as they appear."""
    index = {node: number for number, node in enumerate(nodes)}
    pairs = [(index.setdefault(u, len(index)), index.setdefault(v, len(index))) for u, v in edges]
    return Parts(list(index), pairs)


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


def _matrix(matrix: Any) -> Parts:
    order = _order(matrix.shape)
    if matrix.dtype.kind not in "biufc":
        raise TypeError(f"a matrix must hold numbers, and not {matrix.dtype}")
    if hasattr(matrix, "tocoo"):
        matrix = matrix.tocoo(copy=True)
        matrix.sum_duplicates()
        values = matrix.data
    else:
        values = matrix
    if values.size and math.isnan(abs(values).max()):
        raise ValueError("the matrix holds NaN, which is neither an edge nor the lack of one")
    rows, columns = matrix.nonzero()
    return _pattern(order, zip(rows.tolist(), columns.tolist(), strict=True))


def _pattern(order: int, entries: Iterable[tuple[int, int]]) -> Parts:
    entries = list(entries)
    edges = [(row, column) for row, column in entries if row != column]
    diagonal = [row for row, column in entries if row == column]
    is_symmetric = set(edges) == {(column, row) for row, column in edges}
    return Parts(range(order), edges, directed=not is_symmetric, two_sided=True, diagonal=diagonal)


def _neighbours(node: Any, neighbours: Any) -> Iterable[Any]:
    if isinstance(neighbours, str | bytes) or not isinstance(neighbours, Iterable):
        raise TypeError(f"the neighbours of {node!r} must be a collection, and not {neighbours!r}")
    return neighbours


def _ends(edge: Any) -> tuple[Any, Any]:
    """The ends of an edge. A third item must be plainly data, or a matrix could pass for edges."""
    items = () if isinstance(edge, str | bytes) or not isinstance(edge, Iterable) else tuple(edge)
    if len(items) == 2 or (len(items) == 3 and isinstance(items[2], Mapping | None)):
        return items[0], items[1]
    raise TypeError(
        f"an edge is a pair of nodes, and not {edge!r:.60}; "
        "give a matrix as a NumPy array, and many graphs to `solve_many`"
    )
