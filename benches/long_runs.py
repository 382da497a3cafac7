"""What a checkpoint costs, and what a second worker gains. It needs `zeroforce` and `distributed`.

python3 benches/long_runs.py kills 'cubic 200 --seed 3'
python3 benches/long_runs.py cluster 'cubic 140 --seed 1' --connected
"""

import argparse
import contextlib
import importlib
import os
import signal
import subprocess
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

from run import RELEASE_BUILD, solve

KILLS = 3


def kills(zf: Path, graph: Path, flags: str) -> None:
    """A plain solve, one with a checkpoint, and one that is killed at each quarter of its time."""
    plain = solve(zf, graph, flags)
    print(f"plain: {plain.value} in {plain.seconds:.1f} s, {plain.megabytes:.0f} MB", flush=True)
    kept = solve(zf, graph, f"{flags} --checkpoint {graph}.whole")
    print(f"with a checkpoint: {kept.value} in {kept.seconds:.1f} s", flush=True)

    file, start, sizes = Path(f"{graph}.killed"), time.perf_counter(), []
    for _ in range(KILLS):
        with contextlib.suppress(subprocess.TimeoutExpired):
            command: list[str | Path] = [zf, "solve", graph, *flags.split(), "--checkpoint", file]
            seconds = plain.seconds / (KILLS + 1)
            subprocess.run(command, capture_output=True, timeout=seconds, check=False)
        sizes.append(f"{file.stat().st_size / 1e6:.1f}")
    last = solve(zf, graph, f"{flags} --checkpoint {file}")
    seconds = time.perf_counter() - start
    print(f"killed {KILLS} times: {last.value} in {seconds:.1f} s, from {', '.join(sizes)} MB")


def on_cluster(graph: Path, workers: int, kill_after: float | None, **keywords: Any) -> float:
    zeroforce, dask = map(importlib.import_module, ("zeroforce", "distributed"))
    shape = {"n_workers": workers, "threads_per_worker": 1, "memory_limit": keywords.pop("memory")}
    place = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with dask.LocalCluster(**shape, **place) as cluster, dask.Client(cluster) as client:
        if kill_after is not None:
            victim = min(client.run(os.getpid).values())
            threading.Timer(kill_after, os.kill, [victim, signal.SIGKILL]).start()
        result = zeroforce.solve(graph, client=client, threads=1, progress=False, **keywords)

    fate = "" if kill_after is None else ", one killed halfway"
    bounds = f"{result.lower}..{result.upper}"
    print(f"{workers} workers{fate}: {bounds} in {result.seconds:.1f} s", flush=True)
    return float(result.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kind", choices=["kills", "cluster"])
    parser.add_argument("graph", help="a file, or the arguments of zf generate")
    parser.add_argument("--connected", action="store_true")
    parser.add_argument("--memory", default="8GB", help="for each worker")
    parser.add_argument("--time-limit", type=float, help="on the cluster")
    parser.add_argument("--zf", type=Path, default=RELEASE_BUILD, help="the zf to measure")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        graph, source = Path(folder) / "graph.edg", arguments.graph
        making = ["convert", source] if Path(source).exists() else ["generate", *source.split()]
        subprocess.run([arguments.zf, *making, "-o", graph], check=True)
        if arguments.kind == "kills":
            return kills(arguments.zf, graph, "--connected" * arguments.connected)

        keywords = {key: vars(arguments)[key] for key in ("connected", "memory", "time_limit")}
        on_cluster(graph, 1, None, **keywords)
        seconds = on_cluster(graph, 2, None, **keywords)
        on_cluster(graph, 2, seconds / 2, **keywords)


if __name__ == "__main__":
    main()
