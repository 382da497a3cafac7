"""Costs, as the exact decimal numbers that the solver takes."""

import numbers
import os
from decimal import Decimal, InvalidOperation
from typing import Any

from . import _native
from ._graph import Graph

# A float with more significant digits is taken to hold the noise of arithmetic.
_FLOAT_DIGITS = 12


def read(value: Any) -> _native.CostTable | list[tuple[Any, Decimal]]:
    """The table in a file, or each node with its cost."""
    if isinstance(value, str | os.PathLike):
        os.stat(value)
        return _native.CostTable(os.fspath(value))
    if not hasattr(value, "items"):
        raise TypeError(f"expected a path, or a mapping from nodes to costs, and not {value!r:.60}")

    given = [(node, cost, exact(cost, f"the cost of {node!r}")) for node, cost in value.items()]
    largest = max((number for *_, number in given), default=Decimal(0))
    step = Decimal(1).scaleb(largest.adjusted() + 1 - _FLOAT_DIGITS)
    return [
        (node, number.quantize(step) if _is_noisy(cost, number) else number)
        for node, cost, number in given
    ]


def _is_noisy(cost: Any, number: Decimal) -> bool:
    is_exact = isinstance(cost, str | Decimal | numbers.Integral)
    return not is_exact and len(number.normalize().as_tuple().digits) > _FLOAT_DIGITS


def exact(cost: Any, what: str) -> Decimal:
    if isinstance(cost, bool) or not isinstance(cost, str | numbers.Real | Decimal):
        raise TypeError(f"{what} must be a number, and not {cost!r}")

    is_fraction = isinstance(cost, numbers.Rational) and cost.denominator != 1
    try:
        number = Decimal(str(float(cost) if is_fraction else cost))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite():
        raise ValueError(f"{what} is not a number: {cost!r}")
    if number < 0:
        raise ValueError(f"{what} is negative: {cost!r}")
    return number


def on(
    graph: Graph,
    other: Decimal | None,
    excluded: list[int],
    costs: _native.CostTable | list[tuple[Any, Decimal]],
) -> list[str]:
    """The cost of each vertex. Those that a mapping leaves out cost 1, unless `other` is given."""
    if isinstance(costs, _native.CostTable):
        return costs.on(graph._core, None if other is None else str(other), excluded)

    given: dict[int, dict[str, Decimal]] = {}
    for node, cost in costs:
        fused = given.setdefault(graph._number(node), {})
        if str(node) in fused:
            raise ValueError(f"{node!r} has two costs")
        fused[str(node)] = cost
    rest = 1 if other is None else other
    return [str(min(given.get(v, {}).values(), default=rest)) for v in range(len(graph.nodes))]
