"""Tables of parameters."""

import networkx as nx
import pandas as pd
import pytest

import zeroforce


def test_rows_go_straight_into_a_data_frame():
    rows = zeroforce.table([nx.petersen_graph(), "Bw"], ["z", "psd", "polynomial"])
    frame = pd.DataFrame(rows)
    assert list(frame.columns) == ["graph", "vertices", "edges", "z", "psd", "polynomial"]
    assert frame["z"].tolist() == [5, 2]
    assert frame["polynomial"][1] == [0, 0, 3, 1]


def test_one_graph_a_file_and_a_summary(tmp_path):
    assert zeroforce.table(nx.cycle_graph(5), "failed")[0]["failed"] == 2
    assert zeroforce.table("&BD?", "z", directed=True)[0]["edges"] == 2

    path = tmp_path / "few.g6"
    path.write_text("Bw\nBW\nBg\nB?\n")
    assert [row["graph"][-1] for row in zeroforce.table(path, where="connected = 1")] == ["2", "3"]
    counts = zeroforce.table(path, "z", where="m > 0", summary=True)
    assert counts == [{"z": 2, "graphs": 1}, {"z": 1, "graphs": 2}]


def test_an_undecided_graph_keeps_its_row():
    hard = zeroforce.generate("gnp", 150, 0.1)
    with pytest.warns(UserWarning, match="undecided"):
        [row] = zeroforce.table(hard, "z", where="z % 2 = 0", time_limit=0.2)
    assert row["undecided"]
    assert row["z"] is None
    assert row["bounds"]["z"][0] < row["bounds"]["z"][1]


def test_a_mistake_is_pointed_at_before_any_graph_is_read():
    with pytest.raises(ValueError, match=r"z > y\n {6}\^"):
        zeroforce.table([], where="z > y")
    with pytest.raises(ValueError, match="no such parameter"):
        zeroforce.table([], of=["z", "zz"])
