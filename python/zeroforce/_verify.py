"""Verifying a certificate."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import unless_interrupted
from ._graph import Path
from ._keywords import LimitKeywords, Loops, checked, flag, prepare
from ._results import Amount, Report, Status, fields_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(kw_only=True)
class Verification(Report):
    """What a certificate proves. It is true if the certificate is accepted."""

    valid: bool
    reason: str | None = None
    """Why it is rejected. The other fields are then empty."""
    problem: dict[str, Any] | None = None
    """The problem that it is about, as keywords. See that this is the one you mean."""
    status: Status | None = None
    lower: Amount | None = None
    upper: Amount | None = None
    set: list[Any] | None = None
    evidence: list[str] = field(default_factory=list)
    lemmas: Sequence[str] = ()
    """What the lower bound rests on, besides the definition."""

    def __bool__(self) -> bool:
        return self.valid


def verify(
    graph: Any,
    certificate: Path,
    *,
    loops: Loops = None,
    lemmas: bool = True,
    **keywords: Unpack[LimitKeywords],
) -> Verification:
    """Check a certificate of `graph`. Its nodes are matched by label, or else by position.

    The certificate states its own problem, so see that `problem` in the result is the one you mean.
    Give `directed`, `reverse` and `loops` as the solve read them, since they are part of the graph:
    a system matrix needs `reverse=True`. With `lemmas=False`, one that needs a lemma is rejected.
    Raises `RuntimeError` if there is no verdict: a limit is reached, or the format is a later one.
    """
    prepared, _, options = prepare(graph, keywords, LimitKeywords)
    options["lemmas"] = checked("lemmas", lemmas, flag)
    if loops is not None:
        prepared, _, _ = prepare(prepared, {"rule": "loop", "loops": loops})
    os.stat(certificate)  # Its error names the file.
    found, signal = _native.verify(prepared._core, options, certificate)
    for key, value in found.get("problem", {}).items():
        if key == "costs":
            found["problem"][key] = dict(zip(prepared.nodes, value, strict=True))
        elif isinstance(value, list):
            found["problem"][key] = prepared._nodes_at(value)
    return unless_interrupted(Verification(**fields_of(prepared, found)), signal)
