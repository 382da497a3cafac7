"""What each engine is worth: `auto` beside each engine alone, and `auto` without each in turn.

python3 benches/engines.py --part alone --case 'network.s6 --connected'
"""

import argparse
import json
import shlex
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from graphs import Graphs
from run import RELEASE_BUILD, measure, print_heading, print_row

LOOP, CONTROL = "--rule loop --loops all", "--rule control --loops none --undirected"
# Each graph with its problems: small, dense, symmetric, and large and sparse.
CASES = {
    "census 8": ["", "--connected"],
    "gnp 22 0.3": ["--connected", "--rounds 3", "--rule psd", "--tolerate 1"],
    "gnp 32 0.12": ["", "--total", "--rule skew", "--leaks 1"],
    "gnp 32 0.6": ["--connected", "--rounds 2", "--k 2"],
    "gnp 48 0.2": ["", "--total", "--rule power"],
    "gnp 80 0.03": ["--rounds 3", "--rule psd"],
    "gnp 150 0.1": ["", "--rule psd"],
    "cubic 40": ["--leaks 1", "--tolerate 1", "--connected --rounds 4", CONTROL],
    "cubic 50": ["--rounds 2", "--rounds 8", "--rule psd", LOOP],
    "cubic 70": ["--rounds 1", "--rounds 4"],
    "cubic 100": ["--connected", "--total", "--rule power"],
    "cubic 140": [""],
    "cubic 220": ["--connected"],
    "watts-strogatz 80 4 0.3": ["", "--connected", "--total"],
    "watts-strogatz 80 10 0.3": ["", "--connected"],
    "watts-strogatz 140 4 0.3": ["--connected"],
    "3-out 60": ["--directed", "--directed --rule control --loops none"],
    "3-out 200": ["--directed"],
    "hubs 200": ["--reverse"],
    "3-out 5000": ["--directed"],
    "hypercube 5": ["--leaks 4", "--tolerate 1", "--rule psd"],
    "hypercube 8": ["", "--rule psd"],
    "kneser 8 3": [""],
    "hoffman-singleton": [""],
    "petersen 50 7": ["", "--connected"],
    "grid 40 60": [""],
    "king 16": [""],
    "shuffled hexagonal 30 30": ["", "--rule psd"],
    "shuffled path 900": ["--rounds 70"],
    "karate.edg": ["--rounds 2", "--rule psd"],
    "lesmis.edg": ["", "--connected", "--k 2"],
    "ieee57.edg": ["--rule psd", "--rule skew", "--total"],
    "ieee118.edg": ["--connected", "--rounds 5", "--leaks 1", "--tolerate 1", CONTROL],
    "ieee300.edg": ["", "--connected", "--leaks 1", "--rule power", "--k 2"],
    "tree 2000": ["--total", "--rule skew", "--rounds 4"],
    "scale-free 450": [""],
    "large/case2869pegase.edg": ["", "--rule power", "--total", "--leaks 1", LOOP],
    "case2383wp": ["--rule power --zero-injection auto --equations groups --costs"],
}
# Seconds for `auto` on two threads, for an engine on one where nothing finishes, and for `auto`
# with and without an engine.
AUTO_LIMIT, ALONE_LIMIT, WITHOUT_LIMIT = 10.0, 3.0, 2.0
# An absence costs something if the solve takes this many times as long, and this much longer.
COSTLY_FACTOR, COSTLY_SECONDS = 1.5, 0.02


@dataclass(frozen=True)
class Outcome:
    lower: float
    upper: float
    seconds: float
    engines: list[str]

    @property
    def is_proved(self) -> bool:
        return self.lower == self.upper

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s" if self.is_proved else f"{self.lower}..{self.upper}"


class Case:
    def __init__(self, zf: Path, name: str, graph: Path, flags: str, kept: dict[str, Any]) -> None:
        self.command: list[str | Path] = [zf, "solve", graph, "--json", "--stats"]
        self.command += shlex.split(flags)
        self.name, self.kept = name, kept

    def solve(self, limit: float, threads: int, *flags: str) -> Outcome | None:
        """None if the method does not serve the problem. A census adds up its bounds."""
        limits = ["--time-limit", f"{limit:.3f}", "--threads", str(threads)]
        run = measure([*self.command, *limits, *flags], quiet=True)
        if run.status == 2 and "--method" in flags:
            return None
        if run.status not in (0, 3):
            raise SystemExit(f"{self.name} {' '.join(flags)}: zf ended with status {run.status}")
        results = [json.loads(line) for line in run.output.splitlines()]
        ran = {engine["name"] for result in results for engine in result["engines"]}
        lower, upper = (sum(result[key] or 0 for result in results) for key in ("lower", "upper"))
        return Outcome(lower, upper, run.seconds, sorted(ran))

    def auto(self, limit: float, *flags: str) -> Outcome:
        """A short run's time is the median of three."""
        runs = [self.solve(limit, 2, *flags)]
        if runs[0] and runs[0].seconds < 0.2:
            runs += [self.solve(limit, 2, *flags) for _ in range(2)]
        return sorted(filter(None, runs), key=lambda run: run.seconds)[len(runs) // 2]

    def alone(self, engines: Sequence[str], auto: Outcome) -> dict[str, Outcome]:
        """Where `auto` finishes, an engine gets half its time, or the best time so far."""
        if self.name not in self.kept:
            found, limit = {}, ALONE_LIMIT
            if auto.is_proved:
                limit = auto.seconds / 2
                for engine in engines:
                    found[engine] = run = self.solve(limit, 2, "--method", engine)
                    limit = min(limit, run.seconds) if run and run.is_proved else limit
            else:
                with ThreadPoolExecutor(2) as pool:
                    runs = pool.map(lambda own: self.solve(limit, 1, "--method", own), engines)
                    found = dict(zip(engines, runs, strict=True))
            self.kept[self.name] = {engine: vars(run) for engine, run in found.items() if run}
        return {engine: Outcome(**run) for engine, run in self.kept[self.name].items()}


def beside_each_alone(cases: Iterator[Case], engines: Sequence[str]) -> None:
    print_heading(["Case", "`auto`", "Best alone", "Verdict"])
    for case in cases:
        auto = case.auto(AUTO_LIMIT)
        runs = case.alone(engines, auto)
        if proved := {engine: run for engine, run in runs.items() if run.is_proved}:
            name, best = min(proved.items(), key=lambda item: item[1].seconds)
            ratio = auto.seconds / best.seconds
            verdict = f"{ratio:.1f} times" + ("" if auto.is_proved and ratio <= 3 else ", MISSED")
            print_row([case.name, str(auto), f"`{name}` {best}", verdict])
        elif auto.is_proved:
            print_row([case.name, str(auto), "none in half the time", "below 2 times"])
        else:
            low = max(runs, key=lambda engine: runs[engine].lower)
            high = min(runs, key=lambda engine: runs[engine].upper)
            is_met = auto.lower >= runs[low].lower and auto.upper <= runs[high].upper
            bounds = f"`{low}` {runs[low].lower}, `{high}` {runs[high].upper}"
            print_row([case.name, str(auto), bounds, "as good" if is_met else "MISSED"])


def without_each(cases: Iterator[Case]) -> None:
    """Only the engines that ran in a case are switched off in it."""
    tried: dict[str, int] = defaultdict(int)
    losses: dict[str, list[tuple[float, str]]] = defaultdict(list)
    for case in cases:
        auto = case.auto(WITHOUT_LIMIT)
        limit = min(WITHOUT_LIMIT, 0.2 + 4 * auto.seconds) if auto.is_proved else WITHOUT_LIMIT
        for engine in auto.engines:
            tried[engine] += 1
            run = case.auto(limit, "--without", engine)
            gap, factor = run.upper - run.lower, run.seconds / auto.seconds
            is_slower = factor >= COSTLY_FACTOR and run.seconds - auto.seconds >= COSTLY_SECONDS
            if gap > auto.upper - auto.lower or is_slower:
                widening = (gap + 1) / (auto.upper - auto.lower + 1)
                losses[engine].append((factor * widening, f"{case.name}: {run} for {auto}"))

    print_heading(["Engine", "Cases run", "Cases that miss it", "The worst losses"])
    for engine, count in tried.items():
        worst = "; ".join(text for _, text in sorted(losses[engine], reverse=True)[:3])
        print_row([f"`{engine}`", str(count), str(len(losses[engine])), worst])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--part", action="append", choices=["alone", "without"])
    parser.add_argument("--case", action="append", help="a file or a family, and flags")
    parser.add_argument("--keep", type=Path, help="a file that keeps the runs of single engines")
    parser.add_argument("--zf", type=Path, default=RELEASE_BUILD, help="the zf to measure")
    arguments = parser.parse_args()
    zf, keep = arguments.zf, arguments.keep
    kept = json.loads(keep.read_text()) if keep and keep.exists() else {}
    lines = [f"{source} {flags}" for source, problems in CASES.items() for flags in problems]
    listed = measure([zf, "engines", "--json"]).output.splitlines()
    engines = [json.loads(line)["name"] for line in listed]

    with tempfile.TemporaryDirectory() as folder:
        graphs = Graphs(zf, Path(folder))

        def cases() -> Iterator[Case]:
            for line in arguments.case or lines:
                source, dashes, flags = (part.strip() for part in line.partition("--"))
                graph = graphs.file(source)
                yield Case(zf, line.strip(), graph, graphs.with_costs(dashes + flags, graph), kept)
                if keep:
                    keep.write_text(json.dumps(kept))

        parts: dict[str, Callable[[], None]] = {
            "alone": lambda: beside_each_alone(cases(), engines),
            "without": lambda: without_each(cases()),
        }
        for part in arguments.part or parts:
            print(f"\n## {part}\n")
            parts[part]()


if __name__ == "__main__":
    main()
