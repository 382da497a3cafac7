"""Long graphs with shuffled vertices, on both sides of each width of the engines' sets."""

from collections.abc import Callable, Iterable
from pathlib import Path

from run import solve

# The sets get wider after each of these orders but 1024, and other choices change too.
ORDERS = (64, 128, 192, 256, 512, 1024, 1408)
# A family of cubic or quartic graphs by half its order, and a problem that takes a moment on it.
WALKS = (
    ("petersen {} 8", ""),
    ("circulant {}*2 1 7", ""),
    ("petersen {} 5", "--connected"),
    ("petersen {} 4", "--total"),
    ("petersen {} 2", "--rule skew"),
    ("petersen {} 3", "--rule power"),
    ("petersen {} 2", "--rule psd"),
    ("petersen {} 2", "--rule control --loops none --undirected"),
    ("grid {} 2", "--leaks 1"),
    ("grid {} 2", "--rounds 4"),
)
LIMIT = "--time-limit 10"


def rows(zf: Path, file_of: Callable[[str], Path]) -> Iterable[list[str]]:
    """For each walk, the seconds at each order and just past it, as the least of three runs."""
    for family, flags in WALKS:

        def seconds(order: int, family: str = family, flags: str = flags) -> str:
            source = family.replace("{}*2", str(order)).format(order // 2)
            graph = file_of(f"shuffled {source}")
            runs = [solve(zf, graph, f"{flags} {LIMIT}")]
            runs += [solve(zf, graph, f"{flags} {LIMIT}") for _ in range(2) if runs[0].seconds < 1]
            best = min(runs, key=lambda run: run.seconds)
            return f"{best.seconds:.2f}" if best.is_proved else best.value

        name = family.replace("{}*2", "n").format("n/2")
        yield [
            name,
            f"`{flags}`" if flags else "",
            *(f"{seconds(n)}, {seconds(n + 2)}" for n in ORDERS),
        ]
