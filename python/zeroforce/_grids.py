"""The networks of pandapower and PyPSA. They are known by their tables, not imported."""

import json
from collections.abc import Iterator
from typing import Any

from . import _native

# PyPSA's tables of what draws or feeds a current that no branch accounts for.
_SOURCES = ("generators", "storage_units", "stores")
_CONVERTERS = ("links", "processes")


def is_pandapower(network: Any) -> bool:
    return isinstance(network, dict) and all(
        hasattr(network.get(table), "to_json") for table in ("bus", "line", "trafo", "ext_grid")
    )


def pandapower_json(network: Any) -> str:
    """The tables as pandapower saves them, so that one reader serves files and objects."""
    tables: dict[str, Any] = {
        name: table.to_json(orient="split", double_precision=15, default_handler=str)
        for name, table in network.items()
        if hasattr(table, "columns") and not name.startswith(("_", "res_", "controller"))
    }
    rows = [[_controller(one)] for one in network.get("controller", {}).get("object", ())]
    tables["controller"] = {"columns": ["object"], "index": [*range(len(rows))], "data": rows}
    document = {"_class": "pandapowerNet", "_object": tables}
    return json.dumps(document, default=lambda value: value.tolist())


def _controller(controller: Any) -> dict[str, Any]:
    names = ("element", "element_index", "variable")
    fields = {
        name: list(value) if isinstance(value, range | set) else value
        for name, value in vars(controller).items()
        if name.removeprefix("output_") in names
    }
    return {"_module": type(controller).__module__, "_object": fields}


def is_pypsa(network: Any) -> bool:
    return all(hasattr(network, table) for table in ("buses", "lines", "transformers", "loads"))


def read_pypsa(network: Any) -> "_native._Read":
    """Lines and transformers are the branches. A link is a converter at each of its ends."""
    branches = [
        (str(row.bus0), str(row.bus1), float(row.num_parallel * getattr(row, "active", True)))
        for table in (network.lines, network.transformers)
        for row in table.itertuples()
    ]
    joined = {bus for *ends, circuits in branches if circuits for bus in ends}
    fed = set(_fed_buses(network))
    buses = [
        # A bus that was given no position is at the origin.
        (
            str(bus),
            row.carrier not in ("AC", "") and bus not in joined,
            bus in fed,
            (row.x, row.y) if row.x or row.y else None,
        )
        for bus, row in zip(network.buses.index, network.buses.itertuples(), strict=True)
    ]
    return _native.Graph.from_grid(buses, branches, len(network.links))


def _fed_buses(network: Any) -> Iterator[Any]:
    for name in _SOURCES:
        yield from getattr(network, name)["bus"]

    for table in (getattr(network, name) for name in _CONVERTERS if hasattr(network, name)):
        for column in (column for column in table.columns if column.rstrip("0123456789") == "bus"):
            yield from table[column]

    loads = network.loads
    draws = (loads[["p_set", "q_set"]].fillna(0) != 0).any(axis=1)
    for power in ("p_set", "q_set"):
        draws |= loads.index.isin(network.loads_t[power].columns)
    yield from loads["bus"][draws]
