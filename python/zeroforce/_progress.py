"""A line that shows how a long solve is going: in a notebook, on a terminal, or in a log."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

# Seconds before a first line, and between two.
_DELAY = 1.0
_REFRESH = 0.5
_LOG_INTERVAL = 60.0


@dataclass(frozen=True, kw_only=True)
class Progress:
    """How a solve stands. `str` gives it on one line."""

    lower: Any
    upper: Any
    seconds: float
    level_share: float | None
    """How much is done, from 0 to 1, of the search that will raise `lower`, if that is known."""
    level_seconds: float | None
    """An estimate of how long the rest of that search will take."""
    _line: str = field(repr=False)

    def __str__(self) -> str:
        return f"{self.seconds:.0f} s  {self._line}"


Observer = Callable[[Progress], object]


class Line:
    """The observer that `progress=True` stands for."""

    def __init__(self) -> None:
        ipython = sys.modules.get("IPython")
        self._in_notebook = hasattr(ipython and ipython.get_ipython(), "kernel")
        self._is_log = not self._in_notebook and not (sys.stderr and sys.stderr.isatty())
        self._next = _LOG_INTERVAL if self._is_log else _DELAY
        self._is_shown = False
        self._output: Any = None

    def __call__(self, progress: Progress) -> None:
        if progress.seconds >= self._next:
            self._next = progress.seconds + (_LOG_INTERVAL if self._is_log else _REFRESH)
            self._is_shown = True
            self._show(str(progress))

    def _show(self, text: str) -> None:
        if self._output is not None:
            self._output.update({"text/plain": text}, raw=True)
        elif self._in_notebook:
            display = importlib.import_module("IPython.display").display
            self._output = display({"text/plain": text}, raw=True, display_id=True)
        elif self._is_log:
            print(f"progress: {text}", file=sys.stderr, flush=True)
        else:
            # With wrapping off, a narrow terminal cuts the line and does not scroll.
            print(f"\r\x1b[K\x1b[?7l{text}\x1b[?7h", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._is_shown and not self._is_log:
            self._show("")
