"""Verifying a certificate."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import unless_interrupted
from ._graph import Path
from ._keywords import LimitKeywords, prepare
from ._results import Report, Status, fields_of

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
    lower: int | None = None
    upper: int | None = None
    set: list[Any] | None = None
    evidence: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.valid


def verify(graph: Any, certificate: Path, **keywords: Unpack[LimitKeywords]) -> Verification:
    """Check a certificate of `graph`. Its nodes are matched by label, or else by position.

    The certificate states its own problem, so see that `problem` in the result is the one you mean.
    Raises `RuntimeError` if there is no verdict: a limit is reached, or the format is a later one.
    """
    prepared, _, options = prepare(graph, keywords, LimitKeywords)
    if prepared.directed:
        raise ValueError("a certificate cannot state a problem with directions")
    os.stat(certificate)  # Its error names the file.
    found, signal = _native.verify(prepared._core, options, certificate)
    for key, value in found.get("problem", {}).items():
        if isinstance(value, list):
            found["problem"][key] = prepared._nodes_at(value)
    return unless_interrupted(Verification(**fields_of(prepared, found)), signal)
