"""Streams on local threads and on a Dask cluster."""

import itertools
import os
import pickle
import signal
from collections import Counter
from unittest import mock

import networkx as nx
import pytest

import zeroforce as zf

# Connected graphs by zero forcing number, from 1: OEIS A343648.
CENSUS = {7: [1, 94, 457, 266, 34, 1], 9: [1, 1053, 39547, 142039, 72944, 5393, 102, 1]}


def table(order):
    return dict(enumerate(CENSUS[order], start=1))


@pytest.mark.parametrize("batch_size", [None, 1, 100])
def test_threads_keep_the_order(geng, batch_size):
    lines = geng("-c", 7)
    results = list(zf.solve_many(lines, batch_size=batch_size, threads=3))
    assert [result.graph6 for result in results] == lines
    assert Counter(result.value for result in results) == table(7)


def test_a_file_of_graphs(tmp_path):
    (tmp_path / "two.g6").write_text("Bw\nBW\n")
    results = list(zf.solve_many(tmp_path / "two.g6", include=[2]))
    assert [(result.value, result.graph[-2:]) for result in results] == [(2, ":1"), (2, ":2")]


def test_an_endless_stream_is_read_lazily():
    paths = map(nx.path_graph, itertools.count(1))
    assert [result.vertices for result in itertools.islice(zf.solve_many(paths), 3)] == [1, 2, 3]


def test_a_bad_graph_costs_no_earlier_result():
    results = zf.solve_many(["Bw"] * 500 + ["Ihe", "Bw"])
    assert len(list(itertools.islice(results, 500))) == 500
    with pytest.raises(ValueError, match="Ihe"):
        next(results)


def test_bad_keywords_fail_at_the_call():
    with pytest.raises(ValueError, match="unknown method"):
        zf.solve_many([], method="guess")
    with pytest.raises(TypeError, match="Dask"):
        zf.solve_many([], "tcp://127.0.0.1:8786")


def test_a_worker_keeps_to_its_own_memory_limit(client):
    def limit_of(**options):
        """The limit that reaches the solver on the worker."""
        seen = []
        with mock.patch("zeroforce._native.solve_batch", lambda _, given, __: seen.append(given)):
            zf._many._work_on_pickled("solve_batch", pickle.dumps([]), options)
        return seen[0]["memory_limit"]

    assert client.submit(limit_of).result() == 768 * 2**20
    assert client.submit(limit_of, memory_limit=2**29).result() == 2**29


def test_a_census_survives_the_death_of_a_worker(client, geng):
    nodes = [lambda: None for _ in range(3)]  # These cannot be pickled.
    [result] = zf.solve_many([nx.path_graph(nodes)], client, exclude=nodes[:1])
    assert result.set == [nodes[2]]

    # Dask then gives a batch up at its first lost worker, and not at its fourth.
    client.cluster.scheduler.allowed_failures = 0
    lines = geng("-c", 9)
    victim = min(client.run(os.getpid).values())
    counts = Counter()
    for index, (line, result) in enumerate(zip(lines, zf.solve_many(lines, client), strict=True)):
        if index == len(lines) // 2:
            os.kill(victim, signal.SIGKILL)
        assert result.graph6 == line
        counts[result.value] += 1
    assert counts == table(9)
    assert victim not in client.run(os.getpid).values()
