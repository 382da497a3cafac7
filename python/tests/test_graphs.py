"""Every kind of graph arrives whole, and results come back in its own nodes."""

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import zeroforce as zf

KARATE = nx.karate_club_graph()


class SageGraph:
    """A stand-in with the methods of Sage's graphs that are used, since Sage is not on PyPI."""

    def __init__(self, graph):
        self._graph = graph

    def __iter__(self):
        return iter(self._graph)

    def name(self):
        return "stand-in"

    def is_directed(self):
        return False

    def vertex_iterator(self):
        return iter(self._graph)

    def edge_iterator(self, vertices=None, labels=True):
        return ((u, v, None) if labels else (u, v) for u, v in self._graph.edges)


class SageMatrix:
    def __init__(self, array):
        self._array = array

    def dimensions(self):
        return self._array.shape

    def nonzero_positions(self):
        return [(int(row), int(column)) for row, column in np.argwhere(self._array)]


SOURCES = {
    "networkx": KARATE,
    "igraph": igraph.Graph.from_networkx(KARATE),
    "sage": SageGraph(KARATE),
    "sage matrix": SageMatrix(nx.to_numpy_array(KARATE)),
    "numpy": nx.to_numpy_array(KARATE),
    "booleans": nx.to_numpy_array(KARATE) > 0,
    "laplacian": nx.laplacian_matrix(KARATE),
    "scipy matrix": scipy.sparse.lil_matrix(nx.to_numpy_array(KARATE)),
    "edges": list(KARATE.edges),
    "edges with data": KARATE.edges(data=True),
    "neighbours": nx.to_dict_of_lists(KARATE),
    "graph6": nx.to_graph6_bytes(KARATE).decode(),
    "sparse6": nx.to_sparse6_bytes(KARATE, header=False),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_each_kind_gives_the_same_graph(kind):
    graph = zf.Graph(SOURCES[kind])
    assert nx.utils.edges_equal(graph.edges, KARATE.edges)
    result = zf.solve(SOURCES[kind], threads=1)
    assert (result.value, result.vertices, result.edges) == (13, 34, 78)
    assert zf.check(KARATE, result.set)


def test_a_file_keeps_its_labels(root, tmp_path):
    path = root / "data" / "karate.edg"
    assert zf.zero_forcing_number(path) == zf.zero_forcing_number(str(path)) == 13
    assert zf.check(path, [0, "1"]).set == ["0", "1"]
    table = tmp_path / "friends.txt"
    table.write_text("one,other\nann,bob\nbob,cy\n")
    assert zf.Graph(table, format="csv", header=True).nodes == ["ann", "bob", "cy"]


def test_ends_chooses_the_columns_of_a_table(tmp_path):
    table = tmp_path / "matches.csv"
    table.write_text("year,home,away\n1990,ann,bob\n1991,bob,cy\n")
    with pytest.raises(ValueError, match="--ends"):
        zf.Graph(table)
    with pytest.raises(ValueError, match="two columns"):
        zf.Graph(table, ends="home")

    ends = ("home", "away")
    assert zf.Graph(table, ends=ends).nodes == ["ann", "bob", "cy"]
    assert next(zf.read_graphs(table, ends="home,away")).edges == [("ann", "bob"), ("bob", "cy")]
    assert zf.solve(table, ends=ends).value == 1
    assert [result.value for result in zf.solve_many(table, ends=ends)] == [1]
    assert [result.value for result in zf.solve_many([table], ends=ends)] == [1]
    with pytest.warns(UserWarning, match="header"):
        assert zf.check(table, ["ann"], ends=(2, 3))


def test_results_hold_the_very_node_objects():
    nodes = [object(), (0, 1), frozenset([2]), 1, "1", 2.5]
    result = zf.solve(nx.path_graph(nodes), include=[nodes[0]])
    assert result.set[0] is nodes[0]
    assert all(force.target is node for force, node in zip(result.forces, nodes[1:], strict=True))
    assert zf.check(nx.path_graph(nodes), ["1"]).set == ["1"]


def test_igraph_names_and_isolated_vertices_count():
    graph = igraph.Graph(3, [(0, 1)], vertex_attrs={"name": ["a", "b", "c"]})
    assert zf.solve(graph, exclude=["a"]).set == ["b", "c"]
    assert zf.zero_forcing_number(nx.empty_graph(4)) == 4
    assert zf.zero_forcing_number([]) == 0


def test_a_diagonal_holds_the_loops():
    cycle = nx.to_numpy_array(nx.cycle_graph(5))
    for matrix, value in [(cycle, 1), (cycle + np.eye(5), 2)]:
        for source in (matrix, scipy.sparse.csr_array(matrix)):
            assert zf.solve(source, rule="loop").upper == value
            assert zf.solve(source, rule="skew").upper == 1


def test_stored_zeros_are_no_edges():
    entries = ([1, 1, 0, 0, 2, -2], ([0, 1, 1, 2, 0, 0], [1, 0, 2, 1, 2, 2]))
    matrix = scipy.sparse.coo_array(entries, shape=(3, 3))
    assert zf.Graph(matrix).edges == [(0, 1)]
    assert matrix.nnz == 6


@pytest.mark.parametrize(
    ("source", "loss"),
    [
        (nx.MultiGraph([(0, 1), (0, 1)]), "parallel edges"),
        ([(0, 1), (1, 1)], "loops"),
    ],
)
def test_what_is_dropped_is_warned_of_at_the_call(source, loss):
    with pytest.warns(UserWarning, match=loss) as caught:
        assert zf.solve(source).edges == 1
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("source", "error", "words"),
    [
        (5, TypeError, "not int"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], TypeError, "NumPy"),
        (["ab", "bc"], TypeError, "pair of nodes"),
        ({0: 1}, TypeError, "neighbours of 0"),
        (np.array([[0, 1], [1, 2], [2, 3]]), ValueError, "tolist"),
        (np.array([[0, np.nan], [np.nan, 0]]), ValueError, "NaN"),
        ("IheA@GUA", ValueError, "no file, and no graph"),
        ("", ValueError, "no file, and no graph"),
        ("Bw\nBw", ValueError, "solve_many"),
        ("missing.edg", FileNotFoundError, "missing.edg"),
    ],
)
def test_bad_graphs_are_refused(source, error, words):
    with pytest.raises(error, match=words):
        zf.solve(source)


def test_bad_files_name_their_line(tmp_path):
    path = tmp_path / "graphs.g6"
    path.write_text("Bw\nBW\nIhe\n")
    with pytest.raises(ValueError, match="several graphs"):
        zf.solve(path)
    with pytest.raises(ValueError, match=r"graphs\.g6: line 3"):
        list(zf.read_graphs(path))
