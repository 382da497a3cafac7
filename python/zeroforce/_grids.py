"""The networks of pandapower and PyPSA. They are known by their tables, not imported."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

# PyPSA's tables of what draws or feeds a current that no branch accounts for.
_SOURCES = ("generators", "storage_units", "stores")
_CONVERTERS = ("links", "processes")


class Grid(NamedTuple):
    """Buses, with the branches, and the buses of zero injection, as positions among them."""

    buses: list[Any]
    branches: list[tuple[int, int]]
    zero_injection: list[int]
    coordinates: list[tuple[float, float] | None]
    notes: list[str]


def is_pandapower(network: Any) -> bool:
    return isinstance(network, dict) and all(
        hasattr(network.get(table), "to_json") for table in ("bus", "line", "trafo", "ext_grid")
    )


def pandapower_json(network: Any) -> str:
    """The tables as pandapower saves them, so that one reader serves files and objects."""
    tables = {
        name: table.to_json(orient="split", double_precision=15, default_handler=str)
        for name, table in network.items()
        if hasattr(table, "columns") and not name.startswith(("_", "res_", "controller"))
    }
    return json.dumps({"_class": "pandapowerNet", "_object": tables})


def is_pypsa(network: Any) -> bool:
    return all(hasattr(network, table) for table in ("buses", "lines", "transformers", "loads"))


def pypsa_grid(network: Any) -> Grid:
    """Lines and transformers are the branches. A link is a converter at each of its ends."""
    ends = [
        pair
        for name in ("lines", "transformers")
        for pair in _active(network, name)[["bus0", "bus1"]].itertuples(index=False)
    ]
    joined = {bus for pair in ends for bus in pair}
    if unknown := joined.difference(network.buses.index):
        raise ValueError(f"a branch ends at {min(unknown)!r}, which is not among the buses")

    table = network.buses
    table = table[table["carrier"].isin(["AC", ""]) | table.index.isin(joined)]
    place = {bus: number for number, bus in enumerate(table.index)}
    left_out = {
        "links": len(_active(network, "links")),
        "buses of other carriers than AC": len(network.buses) - len(table),
    }
    fed = set(_fed_buses(network))
    return Grid(
        buses=list(place),
        branches=[(place[u], place[v]) for u, v in ends],
        zero_injection=[number for bus, number in place.items() if bus not in fed],
        # A bus that was given no position is at the origin.
        coordinates=[
            (x, y) if x or y else None for x, y in table[["x", "y"]].itertuples(index=False)
        ],
        notes=[f"left out the {what}, {count} in all" for what, count in left_out.items() if count],
    )


def _active(network: Any, name: str) -> Any:
    table = getattr(network, name)
    return table[table["active"].astype(bool)] if "active" in table.columns else table


def _fed_buses(network: Any) -> Iterator[Any]:
    for name in _SOURCES:
        yield from _active(network, name)["bus"]

    for name in (name for name in _CONVERTERS if hasattr(network, name)):
        table = _active(network, name)
        for column in (column for column in table.columns if column.rstrip("0123456789") == "bus"):
            yield from table[column]

    loads = _active(network, "loads")
    draws = (loads[["p_set", "q_set"]].fillna(0) != 0).any(axis=1)
    for power in ("p_set", "q_set"):
        series = network.loads_t[power]
        draws |= loads.index.isin(series.columns[(series != 0).any()])
    yield from loads["bus"][draws]
