"""Pickles are a stored format."""

import pathlib
import pickle

import networkx as nx
import pytest

import zeroforce as zf

GRID = nx.grid_2d_graph(2, 3)


@pytest.mark.parametrize("call", [zf.solve, zf.throttle, zf.propagation, zf.forts])
@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_results_survive(call, protocol):
    result = call(GRID)
    copy = pickle.loads(pickle.dumps(result, protocol))
    assert copy == result
    assert copy.input.edges == result.input.edges


def test_a_stored_result_of_format_1_still_loads():
    result = pickle.loads(pathlib.Path(__file__).with_name("result-1.pickle").read_bytes())
    assert (result.value, result.set) == (2, [(0, 0), (1, 0)])
    assert result.draw() == zf.solve(GRID, include=result.set).draw()


def test_pickles_name_nothing_private():
    assert b"zeroforce._" not in pickle.dumps([zf.solve(GRID), zf.propagation(GRID)])


def test_a_later_format_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("zeroforce._stored.VERSION", 3)
        later = pickle.dumps(zf.solve(GRID))
    with pytest.raises(pickle.UnpicklingError, match="format 3"):
        pickle.loads(later)


def test_loops_survive():
    with pytest.warns(UserWarning, match="loops"):
        graph = zf.Graph([(v, (v + step) % 5) for v in range(5) for step in (0, 1)])
    for copy in [graph, pickle.loads(pickle.dumps(graph))]:
        assert zf.zero_forcing_number(copy, rule="loop") == 2
    # This is how a graph travels to a Dask worker.
    travelled = pickle.loads(pickle.dumps(graph._core))
    assert zf._native.solve(travelled, {"rule": "loop"}, {})[0]["upper"] == 2
