"""Finding and checking one set."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import unless_interrupted
from ._files import claim
from ._graph import Path, warn
from ._keywords import Keywords, ProblemKeywords, checked, prepare, whole
from ._results import Amount, Check, Result, check_of, result_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A graph of 100 vertices can have more minimum sets, or forts, than any memory holds.
MOST_LISTED = 1_000_000


def listing_limit(limit: int | None) -> int:
    return sys.maxsize if limit is None else int(checked("limit", limit, whole))


def solve(
    graph: Any,
    *,
    all: bool = False,
    limit: int | None = MOST_LISTED,
    certificate: Path | None = None,
    **keywords: Unpack[Keywords],
) -> Result:
    """Find a smallest forcing set, or the best bounds within the limits.

    `graph` is anything that `Graph` takes. The keywords are the options of `zf solve`:

    - the problem: `rule`, `k`, `connected`, `total`, `rounds`, `include`, `exclude`, `tolerate`,
      `leaks`, `loops`, `costs` (a mapping or a file), `zero_injection`, `equations`, `line_outage`;
    - the graph: `directed`, `reverse`, `ends`. Under `rule="control"`, a digraph keeps its
      directions, and a matrix is taken for the system matrix A;
    - the limits: `time_limit` (seconds), `memory_limit` (bytes, or "4G"), `threads`, `seed`;
    - the method: `method`, `backend`, `strategy`, `forts`, `facets`, `presolve`.

    `all=True` also lists the minimum sets, up to `limit` of them. `certificate` is a file to write
    for `verify`. Ctrl-C raises `Interrupted`, which holds the bounds so far.

    >>> solve("IheA@GUAo", rule="power").value
    2
    """
    prepared, problem, options = prepare(graph, keywords)
    core = prepared._core
    if all and certificate is not None:
        raise ValueError("a certificate does not cover the list of sets: ask for them in two calls")
    if all:
        most = listing_limit(limit)
        (solved, sets, is_complete), signal = _native.minimum_sets(core, problem, options, most)
        result = result_of(prepared, problem, solved)
        result.sets = [prepared._nodes_at(members) for members in sets]
        result.count, result.complete = len(sets), is_complete
    elif certificate is not None:
        claim([prepared], certificate=certificate)
        (solved, failure), signal = _native.certify(core, problem, options, certificate)
        result = result_of(prepared, problem, solved)
        if failure is not None:
            # To raise would lose the result.
            result.notes.append(f"{certificate}: the certificate was not written: {failure}")
            warn(result.notes[-1])
    else:
        solved, signal = _native.solve(core, problem, options)
        result = result_of(prepared, problem, solved)
    return unless_interrupted(result, signal)


def zero_forcing_number(graph: Any, **keywords: Unpack[Keywords]) -> Amount:
    """Return the size of a smallest set, with the keywords of `solve`.

    Raises `NotProvedError` if a limit ends the search first, or if there is no set.
    """
    prepared, problem, options = prepare(graph, keywords)
    solved, signal = _native.solve(prepared._core, problem, options)
    return unless_interrupted(result_of(prepared, problem, solved), signal).value


def check(graph: Any, set: Iterable[Any], **keywords: Unpack[ProblemKeywords]) -> Check:
    """Say whether `set` solves the problem, and if forcing stalls, which fort stays white.

    >>> check([("a", "b"), ("b", "c")], ["b"]).fort
    ['a', 'c']
    """
    prepared, problem, _ = prepare(graph, keywords, ProblemKeywords)
    return check_of(prepared, problem, prepared._numbers(set))
