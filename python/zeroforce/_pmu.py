"""Placing phasor measurement units (PMUs) on a power grid."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _native
from ._errors import unless_interrupted
from ._graph import Graph, Path
from ._keywords import Keywords, checked, flag, prepare
from ._long import long_run, warn_of_failures
from ._progress import Observer
from ._results import Amount, Result, Status, fields_of
from ._solve import certify

if TYPE_CHECKING:
    from typing_extensions import Unpack

_DEFAULTS = {"rule": "power", "zero_injection": "auto", "equations": "groups"}


class Observation(NamedTuple):
    """How one bus is observed."""

    bus: Any
    how: Literal["unit", "neighbour", "equation", "group", "matching"]
    by: list[Any]
    """The buses whose units see it, or else the zero-injection bus whose equation gives it."""
    round: int


@dataclass(kw_only=True)
class Placement(Result):
    """The best placement that was found. `set` has the buses that get a unit."""

    units: int | None
    cost: Amount | None
    redundancy: int | None
    """The sum, over the buses, of the units that see each (SORI)."""
    redundancy_upper: int | None = field(default=None, repr=False)
    """With `most_redundant`, once the cost is proved: no cheapest placement has more."""
    zero_injection: list[Any] = field(repr=False)
    equations: str
    rank_checked: bool | None = field(default=None, repr=False)
    """It is False under `matching`, which counts equations and can be physically wrong."""
    observed: list[Observation] = field(repr=False)


def _bus(graph: Graph, observation: dict[str, Any]) -> Any:
    """A bus that is fused into a node comes by its label, and is of that node's type."""
    if "node" in observation:
        return type(graph.nodes[observation["node"]])(observation["bus"])
    return graph.nodes[observation["bus"]]


def pmu(
    grid: Any,
    *,
    most_redundant: bool = False,
    certificate: Path | None = None,
    lemmas: bool = True,
    checkpoint: Path | None = None,
    client: Any = None,
    progress: bool | Observer | None = None,
    **keywords: Unpack[Keywords],
) -> Placement:
    """Find a cheapest placement of PMUs, or the best one within the limits.

    `grid` is a MATPOWER, PSS/E raw, IEEE common format or pandapower file, a pandapower or PyPSA
    network, or anything else that `Graph` takes. The keywords are those of `solve`, with the
    defaults `rule="power"`, `zero_injection="auto"` and `equations="groups"`. With
    `most_redundant`, the units of the result see the most buses that a cheapest placement can.

    >>> pmu([(1, 2), (2, 3), (3, 4)], zero_injection=[3]).set
    [2]
    """
    is_ranked = checked("most_redundant", most_redundant, flag)
    given = {key: value for key, value in keywords.items() if value is not None}
    graph, problem, options = prepare(grid, _DEFAULTS | given, checkpoint=checkpoint)
    if is_ranked and certificate is not None:
        raise ValueError("a certificate does not cover the redundancy: ask for it in another call")

    with long_run(graph, options, checkpoint, client, progress) as options:
        if certificate is None:
            placed, signal = _native.pmu(graph._core, problem, options, is_ranked)
        else:
            placed, signal = certify(graph, problem, options, certificate, lemmas, True)
    warn_of_failures(placed["notes"])

    fields = fields_of(graph, placed)
    fields["zero_injection"] = graph._nodes_at(placed["zero_injection"])
    fields["observed"] = [
        Observation(_bus(graph, own), own["how"], graph._nodes_at(own["by"]), own["round"])
        for own in placed["observed"]
    ]
    claim: Status = "optimal" if placed["lower"] == placed["upper"] else placed["status"]
    return unless_interrupted(Placement(**fields, _problem=problem, _claim=claim), signal)
