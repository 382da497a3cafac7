"""Each object is read by its type, as the graph that it is or not at all."""

import networkx as nx
import numpy as np
import pandas
import pytest

import zeroforce as zf

pytestmark = pytest.mark.filterwarnings("ignore")

PETERSEN = nx.relabel_nodes(nx.petersen_graph(), dict(enumerate("abcdefghij")))
MATRIX, TABLE = nx.to_pandas_adjacency(PETERSEN), nx.to_pandas_edgelist(PETERSEN)


def edges(graph):
    return {frozenset(edge) for edge in graph.edges}


@pytest.mark.parametrize(
    "source",
    [
        PETERSEN.edges(),
        PETERSEN.edges(data="weight", default=1),
        nx.MultiGraph(PETERSEN).edges,
        PETERSEN.adj,
        MATRIX,
        MATRIX[MATRIX.columns[::-1]],
        MATRIX.reset_index(drop=True),
        MATRIX.astype(bool).to_dict(),
        MATRIX.to_dict(),
        TABLE,
        TABLE.assign(weight=2.5)[["weight", "target", "source"]],
        TABLE.set_axis(["who", "whom"], axis=1),
        pandas.DataFrame(PETERSEN.edges),
        zip(TABLE.source, TABLE.target, strict=True),
    ],
    ids=lambda source: type(source).__name__,
)
def test_an_object_gives_its_graph(source):
    assert edges(zf.Graph(source)) == edges(PETERSEN)


@pytest.mark.parametrize(
    "source",
    [
        *(TABLE.to_dict(form) for form in ("records", "list", "dict", "index", "series", "split")),
        *(MATRIX.to_dict(form) for form in ("records", "list", "series")),
        pandas.DataFrame(nx.petersen_graph().edges).to_dict("list"),
        pandas.DataFrame([(0, 1, 5), (1, 2, 5), (2, 3, 5)]),
        TABLE.source,
        np.where(MATRIX == 0, np.inf, 1),
        dict(PETERSEN.edges),
        PETERSEN.nodes,
        nx.petersen_graph().degree,
        np.eye(3, k=1),
    ],
    ids=lambda source: type(source).__name__,
)
def test_what_could_be_two_graphs_raises(source):
    with pytest.raises((TypeError, ValueError)):
        zf.Graph(source)


def test_a_table_keeps_its_objects_and_drops_what_is_out_of_service():
    lines = {"from_bus": [1, 2, 3], "to_bus": [2, 3, 4], "in_service": [True, True, False]}
    graph = zf.Graph(pandas.DataFrame(lines))
    assert (graph.nodes, graph.edges) == ([1, 2, 3, 4], [(1, 2), (2, 3)])
    assert zf.Graph(nx.DiGraph([(0, 1), (2, 1)]).edges).edges == [(0, 1), (2, 1)]
