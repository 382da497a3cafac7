"""Placements on random pandapower networks, judged by pandapower's own admittances."""

import itertools
import pickle
import random

import numpy as np
import pandapower as pp
import pytest
from pandapower.converter.pypower import to_ppc
from pandapower.pd2ppc import _pd2ppc
from pandapower.pypower.makeYbus import makeYbus

import zeroforce as zf

pytestmark = pytest.mark.filterwarnings("ignore")

PLANT = ("load", "sgen", "storage", "ext_grid")


def random_network(rng, has_stars=True):
    net, order = pp.create_empty_network(), rng.randint(4, 10)
    for bus in range(order):
        pp.create_bus(net, 110, in_service=bus == 0 or rng.random() > 0.1)
        match rng.randrange(6):
            case 0 | 1:
                pp.create_load(net, bus, 5)
            case 2:
                pp.create_sgen(net, bus, 5, in_service=False)
            case 3 if rng.random() < 0.3:
                pp.create_storage(net, bus, 0, 10)
    pp.create_ext_grid(net, 0)

    pairs = [(rng.randrange(bus), bus) for bus in range(1, order)]
    pairs += [rng.choice(pairs) for _ in range(2)] + [rng.sample(range(order), 2) for _ in range(2)]
    for u, v in pairs:
        if rng.random() < 0.2:
            pp.create_switch(net, u, v, "b", closed=rng.random() < 0.8)
        else:
            r, x, circuits = rng.uniform(0.1, 1), rng.uniform(1, 3), rng.choice([1, 1, 1, 2])
            pp.create_line_from_parameters(net, u, v, 1, r, x, 0, 1, parallel=circuits)
    for _ in range(rng.randint(0, 2) * has_stars):
        ratings = [110] * 3 + [40] * 3 + [rng.uniform(8, 12) for _ in range(3)] + [0.3] * 3
        pp.create_transformer3w_from_parameters(net, *rng.sample(range(order), 3), *ratings, 0, 0)
    return net


def model(net):
    to_ppc(net, init="flat", check_connectivity=False)  # It sets the options.
    return _pd2ppc(net)[1]


def dark_buses(net, units, lost=None):
    """The buses whose voltage the measurements leave open, without the branch `lost`."""
    case = model(net)
    nodes = {bus: net._pd2ppc_lookups["bus"][bus] for bus in net.bus.index[net.bus.in_service]}
    branches = case["branch"] if lost is None else np.delete(case["branch"], lost, axis=0)
    admittance, *currents = (m.toarray() for m in makeYbus(case["baseMVA"], case["bus"], branches))

    # All plant is running.
    fed = {nodes.get(bus) for table in PLANT for bus in net[table].bus}
    metered = {nodes[bus] for bus in units}
    rows = [np.eye(len(admittance))[node] for node in metered if node < len(admittance)]
    rows += [row for node, row in enumerate(admittance) if node not in fed]
    for side, current in enumerate(currents):
        rows += list(current[np.isin(branches[:, side].real, list(metered))])

    rows = [row / abs(row).max() for row in rows if abs(row).max() > 1e-9]
    matrix = np.array([*rows, np.zeros(len(admittance))])
    _, singular, basis = np.linalg.svd(matrix)
    free = basis[(singular > 1e-9).sum() :]

    # pandapower leaves out a node that has no branch.
    def is_dark(node):
        return abs(free[:, node]).sum() > 1e-6 if node < len(admittance) else node not in metered

    return [bus for bus, node in nodes.items() if is_dark(node)]


def separate_circuits(net):
    for index in net.line.index[net.line.parallel == 2]:
        net.line.loc[index, "parallel"] = 1
        net.line.loc[net.line.index.max() + 1] = net.line.loc[index]
    return net


def test_every_placement_has_full_rank():
    rng, shown_needed = random.Random(1), 0
    for _ in range(40):
        net = random_network(rng)
        units, robust = zf.pmu(net).set, zf.pmu(net, line_outage=True).set
        assert dark_buses(net, units) == []
        shown_needed += len(units) == 1 or dark_buses(net, units[1:]) != []

        net = separate_circuits(net)
        count = len(model(net)["branch"])
        for lost in range(count):
            assert dark_buses(net, robust, lost) == []
    assert shown_needed > 35


def as_matpower(net):
    def table(name, rows):
        return (
            f"mpc.{name} = [\n" + "".join(" ".join(map(str, row)) + ";\n" for row in rows) + "];\n"
        )

    loads, lines, switches = set(net.load.bus), net.line.itertuples(), net.switch.itertuples()
    buses = [
        (v + 1, 1 if live else 4, int(v in loads), 0) for v, live in net.bus.in_service.items()
    ]
    return (
        table("bus", buses)
        + table("gen", [(v + 1, 0, 0, 0, 0, 1, 100, 0) for v in [0, *net.sgen.bus]])
        + table("storage", [(v + 1, 0) for v in net.storage.bus])
        + table("branch", [(e.from_bus + 1, e.to_bus + 1, 0, 1) for e in lines])
        + table("switch", [(s.bus + 1, s.element + 1, 0, 0, int(s.closed)) for s in switches])
    )


def as_psse(net):
    plant = itertools.chain(net.ext_grid.bus, net.sgen.bus, net.storage.bus)
    windings = "\n0,1,100" + "\n1,0" * 3
    sections = [
        [f"{v + 1},'B',110,{1 if live else 4}" for v, live in net.bus.in_service.items()],
        [f"{v + 1},'1',1,1,1,5" for v in net.load.bus],
        [],
        [f"{v + 1},'1'" for v in plant],
        [f"{e.from_bus + 1},{e.to_bus + 1},'1',0,1" for e in net.line.itertuples()],
        [
            f"{s.bus + 1},{s.element + 1},'1'{',0' * 13},{s.closed:d}"
            for s in net.switch.itertuples()
        ],
        [
            f"{t.hv_bus + 1},{t.mv_bus + 1},{t.lv_bus + 1}{windings}"
            for t in net.trafo3w.itertuples()
        ],
    ]
    return "0,100,34\nt\nt\n" + "".join("\n".join([*rows, "0\n"]) for rows in sections) + "Q\n"


def test_a_grid_has_one_value_in_every_format(tmp_path):
    rng = random.Random(2)
    for has_stars in [True, False] * 15:
        net = random_network(rng, has_stars)
        values = [zf.pmu(net, line_outage=outage).value for outage in (False, True)]
        pp.to_json(net, str(tmp_path / "net.json"))
        (tmp_path / "net.raw").write_text(as_psse(separate_circuits(net)))
        (tmp_path / "net.m").write_text(as_matpower(net))
        for name in ["net.json", "net.raw", "net.m"][: 3 - has_stars]:
            found = [zf.pmu(tmp_path / name, line_outage=outage).value for outage in (False, True)]
            assert found == values, name


def test_a_controller_makes_a_load_an_injection(root):
    net = pp.from_json(str(root / "tests/inputs/stated/profile.json"))
    assert zf.pmu(net).zero_injection == []
    pp.control.ConstControl(net, "line", "in_service", [0])
    with pytest.raises(ValueError, match="may switch branches"):
        zf.pmu(net)


def test_fused_buses_keep_their_numbers(root, tmp_path):
    net = pp.from_json(str(root / "tests/inputs/stated/busbar.json"))
    grid, last = pickle.loads(pickle.dumps(zf.Graph(net))), net.bus.index[-1]
    placement = zf.pmu(grid, include=[last], certificate=tmp_path / "net.cert")
    assert (placement.value, placement.vertices) == (1, len(net.bus))
    assert sorted(own.bus for own in placement.observed) == list(net.bus.index)
    assert zf.verify(net, tmp_path / "net.cert")
    assert not zf.verify(net, tmp_path / "net.cert", zero_injection="all")
