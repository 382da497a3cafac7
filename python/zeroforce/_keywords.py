"""The keywords that state a problem and its limits, which are the command line's options."""

import difflib
import operator
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypedDict

from . import _costs
from ._adapters import is_digraph, is_matrix
from ._graph import Ends, Graph, Path, as_graph, warn

Loops = Literal["all", "none"] | Iterable[Any] | None


class ReadKeywords(TypedDict, total=False):
    """How a graph is read. The other such keywords belong to `Graph` and `read_graphs`."""

    ends: Ends | None
    directed: bool
    reverse: bool


class ProblemKeywords(ReadKeywords, total=False):
    """The conditions on a set."""

    rule: Literal["standard", "psd", "skew", "power", "loop", "control"]
    k: int
    connected: bool
    total: bool
    rounds: int | None
    include: Iterable[Any]
    exclude: Iterable[Any]
    tolerate: int
    leaks: int
    loops: Loops
    costs: Mapping[Any, Any] | Path | None
    zero_injection: Literal["auto", "all", "none"] | Iterable[Any] | None
    equations: Literal["observed", "single", "groups", "matching"]
    line_outage: bool


class LimitKeywords(ReadKeywords, total=False):
    """What a call may use."""

    time_limit: float | None
    memory_limit: int | str | None
    threads: int | None
    seed: int


class Keywords(ProblemKeywords, LimitKeywords, total=False):
    """A problem, its limits and the method."""

    method: str
    backend: Literal["cadical", "varisat"]
    strategy: Literal["core", "linear"]
    forts: Literal["complement", "minimal", "minimum"]
    facets: Literal["off", "simplified", "full"]
    presolve: bool


def whole(value: Any, least: int = 0, most: int = 2**64 - 1) -> int:
    if isinstance(value, bool):
        raise TypeError(f"expected a whole number, and not {value}")
    number = operator.index(value)
    if not least <= number <= most:
        limit = f"at least {least}" if number < least else f"at most {most}"
        raise ValueError(f"expected {limit}, and not {number}")
    return number


def flag(value: Any) -> bool:
    if value not in (True, False):
        raise TypeError(f"expected True or False, and not {value!r}")
    return bool(value)


def text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"expected a string, and not {value!r}")
    return value


def _nodes(value: Any) -> list[Any]:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise TypeError(f"expected a collection of nodes, such as [{value!r}]")
    return list(value)


def _buses(value: Any) -> str | list[Any]:
    if not isinstance(value, str):
        return _nodes(value)
    if value not in ("auto", "all", "none"):
        raise ValueError(f"expected 'auto', 'all', 'none' or a collection of buses, not {value!r}")
    return value


def _loops(value: Any) -> str | list[Any]:
    if isinstance(value, str) and value not in ("all", "none"):
        raise ValueError(f"expected 'all', 'none' or a collection of nodes, not {value!r}")
    return value if isinstance(value, str) else _nodes(value)


def _seconds(value: Any) -> float:
    seconds = value.total_seconds() if hasattr(value, "total_seconds") else float(value)
    if not seconds >= 0:
        raise ValueError(f"expected a number of seconds, and not {value!r}")
    return float(seconds)


def _bytes(value: Any) -> int:
    if isinstance(value, str):
        match = re.fullmatch(r"(\d+\.?\d*) *([kmgt]?)(i?b)?", value.strip().lower())
        size = float(match[1]) * 1024 ** " kmgt".index(match[2] or " ") if match else 0
    else:
        size = value
    if not size >= 2**20:
        raise ValueError(f"expected bytes or a size such as '4G', at least '1M', and not {value!r}")
    return int(min(size, 2**63))


_OF_NODES = frozenset(["include", "exclude", "costs", "zero_injection"])
_READERS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(["rule", "method", "backend", "strategy", "forts", "facets"], text),
    **dict.fromkeys(["connected", "total", "presolve", "line_outage"], flag),
    **dict.fromkeys(["include", "exclude"], _nodes),
    **dict.fromkeys(["rounds", "tolerate", "leaks", "seed"], whole),
    "costs": _costs.read,
    "zero_injection": _buses,
    "equations": text,
    "loops": _loops,
    "k": lambda value: whole(value, 1),
    "threads": lambda value: whole(value, 1, 4096),
    "time_limit": _seconds,
    "memory_limit": _bytes,
}


def checked(key: str, value: Any, read: Callable[[Any], Any]) -> Any:
    """Read one argument, and name it if it is wrong."""
    try:
        return read(value)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{key}: {error}") from None


def split(
    keywords: Mapping[str, Any], accepted: type = Keywords
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Check the keywords, and part them into the problem and the options. None is the default."""
    problem: dict[str, Any] = {}
    options: dict[str, Any] = {}
    for key, value in keywords.items():
        known = accepted.__annotations__
        if key not in known:
            close = difflib.get_close_matches(key, known, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"use {', '.join(known)}"
            raise TypeError(f"unexpected keyword {key!r}: {hint}")
        if value is not None and key not in ReadKeywords.__annotations__:
            target = problem if key in ProblemKeywords.__annotations__ else options
            target[key] = checked(key, value, _READERS[key])
    if "loops" in problem and problem.get("rule") not in ("loop", "control"):
        raise ValueError('`loops` has no meaning under this rule: add rule="loop" or "control"')
    return problem, options


def reading_of(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that say how to read a graph, where they are given."""
    given = {
        key: keywords[key] for key in ReadKeywords.__annotations__ if keywords.get(key) is not None
    }
    return {
        key: value if key == "ends" else checked(key, value, flag) for key, value in given.items()
    }


def posed(
    source: Any, problem: dict[str, Any], reading: dict[str, Any]
) -> tuple[Graph, dict[str, Any]]:
    """The graph with the directions and the loops that are asked for, and the problem on it."""
    if problem.get("rule") == "control" and reading.get("directed", True):
        # In x' = Ax, entry (i, j) is what state j does to state i.
        if is_matrix(source):
            reading = {"directed": True, "reverse": True} | reading
        elif is_digraph(source):
            reading = {"directed": True} | reading

    graph = as_graph(source, **reading)
    if graph.directed and reading.get("directed") is False and not reading.get("reverse"):
        graph = graph._without_directions()
    if "loops" in problem:
        graph = checked("loops", problem["loops"], graph._with_loops)
        problem = {key: value for key, value in problem.items() if key != "loops"}
    return graph, _numbered(problem | {"directed": True} if graph.directed else problem, graph)


def _numbered(problem: dict[str, Any], graph: Graph) -> dict[str, Any]:
    """The problem with its nodes in the graph's numbering."""
    if not _OF_NODES.intersection(problem):
        return problem

    readers: dict[str, Callable[[Any], Any]] = {
        "include": graph._numbers,
        "exclude": graph._numbers,
        "costs": lambda costs: _costs.on(graph, costs),
        "zero_injection": lambda buses: _zero_injection(graph, buses),
    }
    return problem | {
        key: checked(key, problem[key], readers[key]) for key in _OF_NODES & {*problem}
    }


def outline(problem: dict[str, Any]) -> dict[str, Any]:
    """As much of a problem as needs no graph."""
    return {key: value for key, value in problem.items() if key not in {*_OF_NODES, "loops"}}


def _zero_injection(graph: Graph, buses: str | list[Any]) -> list[int] | None:
    if buses == "auto" and graph._zero_injection is None:
        warn(
            "the graph has no bus data, so it is assumed that no bus has zero injection; "
            "list those that have in `zero_injection`"
        )
    if isinstance(buses, str):
        return {"auto": graph._zero_injection or [], "all": None, "none": []}[buses]
    return graph._numbers(buses)


def prepare(
    source: Any, keywords: Mapping[str, Any], accepted: type = Keywords
) -> tuple[Graph, dict[str, Any], dict[str, Any]]:
    """The graph, the problem and the options of a call."""
    problem, options = split(keywords, accepted)
    return *posed(source, problem, reading_of(keywords) if keywords else {}), options
