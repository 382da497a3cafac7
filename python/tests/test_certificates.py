"""`verify`: how it matches nodes, what it refuses, and its limits."""

import gzip
import hashlib
import json
import os
import signal
import struct
import threading

import networkx as nx
import pytest

import zeroforce as zf

LEAVES = 40_000


def write_star(path, **stated):
    """A star whose last two leaves are adjacent, and a certificate with no evidence."""
    order = LEAVES + 1
    edges = [*((0, leaf) for leaf in range(1, order)), (LEAVES - 1, LEAVES)]
    numbers = [order, *(end for edge in edges for end in edge)]
    claim = {
        "graph": hashlib.sha256(struct.pack(f"<{len(numbers)}Q", *numbers)).hexdigest(),
        "labels": [str(v) for v in range(order)],
        **{"rule": "standard", "k": 1, "connected": False, "total": False, "rounds": None},
        **{"include": [], "exclude": [], "lower": 0, "set": list(range(order)), "forces": []},
    }
    lines = [{"format": "zeroforce certificate", "version": 1}, claim | stated, None]
    path.write_bytes(gzip.compress("".join(json.dumps(line) + "\n" for line in lines).encode()))
    return zf.Graph(nx.Graph(edges)), path


@pytest.fixture
def slow(tmp_path):
    """It is false, but every other leaf is tried as the set before the last two."""
    stated = {"k": LEAVES - 2, "connected": True, "exclude": [0], "set": None}
    return write_star(tmp_path / "slow.cert", **stated)


def test_nodes_are_matched_by_label_or_else_by_position(tmp_path):
    edges, path = [("hub", "a"), ("hub", "b"), ("hub", "c"), ("c", "d")], tmp_path / "c"
    result = zf.solve(nx.Graph(edges), include=["hub"], certificate=path)

    shuffled = zf.verify(nx.Graph(reversed(edges)), path)
    assert (sorted(shuffled.set), shuffled.problem["include"]) == (sorted(result.set), ["hub"])
    renamed = zf.verify(nx.relabel_nodes(nx.Graph(edges), str.upper), path)
    assert (renamed.lower, renamed.problem["include"]) == (result.value, ["HUB"])


def test_a_proof_by_overflow_is_rejected(root):
    forged = root / "tests/certificates/fixtures/karate-34.cert"
    verdict = zf.verify(root / "data/karate.edg", forged)
    assert not verdict and verdict.lower is None and "another graph" not in verdict.reason


@pytest.mark.parametrize("stated", [{"rule": "loop"}, {"tolerate": 1}])
def test_what_is_not_known_is_rejected(tmp_path, stated):
    assert zf.verify(*write_star(tmp_path / "c"))
    verdict = zf.verify(*write_star(tmp_path / "c", **stated))
    assert not verdict and ("loop" in verdict.reason or "tolerate" in verdict.reason)


def test_a_limit_gives_no_verdict(slow):
    with pytest.raises(RuntimeError, match="stopped"):
        zf.verify(*slow, time_limit=0.2)
    with pytest.raises(RuntimeError, match="memory"):
        zf.verify(*slow, memory_limit=1 << 20)


def test_ctrl_c_stops_a_check(slow):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            timer.start()
            zf.verify(*slow)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    # A check that had run to its end would have left its verdict here.
    assert getattr(caught.value, "result", None) is None


def test_lemmas_are_named_and_can_be_refused(tmp_path):
    graph, path = nx.karate_club_graph(), tmp_path / "c"
    zf.solve(graph, certificate=path)
    assert "twins" in zf.verify(graph, path).lemmas and not zf.verify(graph, path, lemmas=False)
    zf.solve(graph, certificate=path, lemmas=False)
    assert zf.verify(graph, path, lemmas=False).lower == 13


def test_a_placement_with_costs(root, tmp_path):
    case, path = root / "data/case_ACTIVSg200.m", tmp_path / "c"
    placement = zf.pmu(case, tolerate=1, costs={"2": 0.25}, certificate=path)
    verdict = zf.verify(case, path)
    assert (verdict.status, verdict.lower) == ("optimal", placement.cost)
    assert verdict.problem["zero_injection"] == placement.zero_injection
    assert zf.solve(case, **verdict.problem).value == placement.cost


def test_directions_and_loops(tmp_path):
    graph, path = nx.DiGraph(["ab", "bc", "ca", "cd", "ce"]), tmp_path / "c"
    result = zf.solve(graph, rule="control", loops=["d"], certificate=path)
    assert zf.verify(graph, path, directed=True, loops=["d"]).lower == result.value
    assert not zf.verify(graph, path, directed=True)
    assert not zf.verify(graph, path, reverse=True, loops=["d"])
