"""What a long solve may have: a checkpoint, a cluster, and a line of progress."""

from __future__ import annotations

import contextlib
import os
import signal
import threading
from collections.abc import Iterator
from typing import Any, NoReturn

from ._cluster import Cluster
from ._files import claim
from ._graph import Graph, Path, warn
from ._progress import Line, Observer, Progress


def _exit(number: int, _: object) -> NoReturn:
    raise SystemExit(128 + number)


@contextlib.contextmanager
def long_run(
    graph: Graph,
    options: dict[str, Any],
    checkpoint: Path | None,
    client: Any,
    progress: bool | Observer | None,
) -> Iterator[dict[str, Any]]:
    """The options with these three. An observer's exception ends the solve, and is raised."""
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise TypeError(f"progress: expected True, False or a function, and not {progress!r}")
    if progress is None:
        progress = checkpoint is not None or client is not None

    with contextlib.ExitStack() as stack:
        more: dict[str, Any] = {}
        if client is not None:
            more["cluster"] = Cluster(client, options)
        if checkpoint is not None:
            claim([graph], checkpoint=checkpoint)
            more["checkpoint"] = os.fspath(checkpoint)
            # A scheduler's SIGTERM would end Python before the last write.
            is_main = threading.current_thread() is threading.main_thread()
            if is_main and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
                stack.callback(signal.signal, signal.SIGTERM, signal.signal(signal.SIGTERM, _exit))
        if progress:
            observe = (
                stack.enter_context(contextlib.closing(Line())) if progress is True else progress
            )
            more["progress"] = lambda fields: observe(Progress(**fields))
        yield options | more


def warn_of_failures(notes: list[str]) -> None:
    """A note is easy to miss, and to raise would lose the result."""
    for note in notes:
        if "cannot write the" in note or "was not written" in note or "on the cluster" in note:
            warn(note)
