"""Placements on the networks of pandapower and PyPSA, and costs."""

import decimal
import fractions
import json
import pickle
import re
import subprocess

import networkx as nx
import numpy as np
import pandapower
import pandapower.networks
import pandas
import pypsa
import pytest

import zeroforce as zf

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")


def centres(result):
    found = re.findall(r'label="(.*?)".*pos="(.*?),(.*?)!', result.draw(to="dot"))
    return {label: (float(x), float(y)) for label, x, y in found}


def test_a_case_gives_what_the_command_does(root):
    case = root / "data" / "case_ACTIVSg200.m"
    placement = zf.pmu(case, line_outage=True, most_redundant=True)
    command = ["zf", "pmu", case, "--line-outage", "--most-redundant", "--json"]
    printed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)

    for key in ("status", "upper", "units", "cost", "redundancy", "zero_injection", "equations"):
        assert getattr(placement, key) == printed[key]
    assert [own.bus for own in placement.observed if own.how == "unit"] == placement.set
    assert pickle.loads(pickle.dumps(placement)) == placement

    grid = pickle.loads(pickle.dumps(placement.input))
    flags = {"rule": "power", "zero_injection": "auto", "equations": "groups"}
    assert zf.check(grid, placement.set, line_outage=True, **flags)
    failed = zf.check(grid, zf.pmu(grid).set, line_outage=True, **flags)
    assert not failed
    assert {*failed.line, *failed.dark} <= {*grid.nodes}
    assert f"without the line between {failed.line[0]} and {failed.line[1]}" in failed.reason


def test_a_pandapower_network_is_read_as_its_file_is(tmp_path):
    net = pandapower.networks.case57()
    net.line.loc[3, "in_service"] = False
    pandapower.to_json(net, str(tmp_path / "net.json"))
    with pytest.warns(UserWarning, match="out of service|2 parallel edges"):
        placement = zf.pmu(net)
    with pytest.warns(UserWarning, match="out of service|2 parallel edges|by their index"):
        saved = zf.pmu(tmp_path / "net.json")

    assert placement.zero_injection == [int(bus) for bus in saved.zero_injection]
    assert (len(placement.zero_injection), placement.value) == (15, saved.value)
    assert set(placement.set) <= set(net.bus.index)

    given = np.array([json.loads(geo)["coordinates"] for geo in net.bus.geo])
    for result in (placement, saved):
        drawn = np.array(list(centres(result).values()))
        assert all(np.corrcoef(given[:, axis], drawn[:, axis])[0, 1] > 0.99 for axis in (0, 1))


def test_a_pypsa_network_has_zero_injection_where_nothing_draws_or_feeds():
    network = pypsa.Network()
    network.set_snapshots(range(2))
    for x, bus in enumerate("abcdefgh"):
        network.add("Bus", bus, x=x + 1.0, y=x % 2)
    network.add("Bus", "hydrogen", carrier="H2")
    for ends in ("ab", "ab", "bc", "cd", "de", "ef", "fg"):
        network.add("Line", f"{ends}{len(network.lines)}", bus0=ends[0], bus1=ends[1], x=0.1)
    network.add("Line", "spare", bus0="a", bus1="h", x=0.1, active=False)
    network.add("Line", "planned", bus0="b", bus1="h", x=0.1, num_parallel=0)
    network.add("Transformer", "step", bus0="g", bus1="h", x=0.1)
    network.add("Generator", "plant", bus="a")
    network.add("Load", "idle", bus="b", p_set=0)
    network.add("Load", "evening", bus="c", p_set=[0, 5])
    network.add("Load", "town", bus="h", q_set=1)
    network.add("Generator", "closed", bus="d", active=False)
    network.add("Link", "electrolyser", bus0="e", bus1="hydrogen")
    network.add("StorageUnit", "battery", bus="f")

    with pytest.warns(UserWarning, match="left out the") as caught:
        placement = zf.pmu(network)
    assert len([note for note in caught if "left out" in str(note.message)]) == 3
    assert (placement.vertices, placement.edges) == (8, 7)
    assert (placement.zero_injection, placement.value) == (["b", "g"], 2)
    assert sorted("hgfedcba", key=centres(placement).get) == list("abcdefgh")


def test_a_graph_without_bus_data_gets_a_warning():
    with pytest.warns(UserWarning, match="assumed that no bus has zero injection"):
        assert zf.pmu(nx.path_graph(7)).value == 3
    assert zf.pmu(nx.path_graph(7), zero_injection="all").value == 1
    assert zf.pmu(nx.path_graph(7), zero_injection=[], equations="matching").rank_checked is False


def test_costs_come_in_any_form_and_stay_exact(tmp_path):
    star = nx.star_graph(3)
    (tmp_path / "costs.csv").write_text("bus;cost\n0;1\n1;0,1\n2;0,2\n3;1\n", encoding="utf-16")
    for costs in (
        {1: 0.1, 2: 0.2},
        {1: 1.1 - 1, "2": np.float32(0.2)},
        {1: decimal.Decimal("0.10"), 2: fractions.Fraction(1, 5), 3: np.int64(7)},
        pandas.Series([0.1, 0.2], index=[1, 2]),
        tmp_path / "costs.csv",
    ):
        result = zf.solve(star, costs=costs)
        assert (result.value, result.set) == (0.3, [1, 2])
        assert zf.check(star, [1, 2], costs=costs).cost == 0.3
        assert [own.value for own in zf.solve_many([star], costs=costs)] == [0.3]

    text = zf.encode(star, model="order", to="opb", bound=0.35, costs={1: 0.1, 2: 0.2})
    answer = zf.decode(star, text, "s SATISFIABLE\nv -x1 x2 x3 -x4\n")
    assert (answer.valid, answer.upper, answer.bound) == (True, 0.3, 0.3)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"costs": {1: -1}}, "costs: the cost of 1 is negative"),
        ({"costs": {1: float("nan")}}, "costs: the cost of 1 is not a number"),
        ({"costs": {1: "cheap"}}, "costs: the cost of 1 is not a number"),
        ({"costs": {1: None}}, "costs: the cost of 1 must be a number"),
        ({"costs": {9: 1}}, "costs: there is no vertex 9"),
        ({"costs": {1: 1, "1": 2}}, "costs: '1' has two costs"),
        ({"costs": {1: 1e-15, 2: 10**6}}, "more than 18 digits"),
        ({"costs": [1, 2, 3]}, "costs: expected a path, or a mapping"),
        ({"zero_injection": [9]}, "zero_injection: there is no vertex 9"),
        ({"zero_injection": "some"}, "zero_injection: expected 'auto'"),
        ({"equations": "all"}, "unknown equations `all`"),
        ({"rule": "psd"}, "no meaning under the psd rule"),
        ({"most_redundant": "yes"}, "most_redundant: expected True or False"),
    ],
    ids=str,
)
def test_a_bad_keyword_is_named(keywords, message):
    with pytest.raises((TypeError, ValueError), match=re.escape(message)):
        zf.pmu(nx.path_graph(3), **{"zero_injection": "none", **keywords})
