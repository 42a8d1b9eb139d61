"""`auto` on one thread where the pooled knapsack says little, as Markdown tables.

The parts are kinds of instances with weak bounds, and instances of 200,000 items. All are
generated.
"""

from __future__ import annotations

import json
import random
import resource
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean

from scripts import runner
from scripts.runner import Json

CONSTRUCTIONS = ["greedy", "ffde", "mthm", "rch"]
SHORT_LIMIT, LONG_LIMIT = 0.5, 10
THIRDS = ["--min-weight", 250_000, "--max-weight", 500_000, "--capacity", 1_000_000]
HUGE: dict[str, list[object]] = {
    "weak, 50,000": ["--family", "weak", "-m", 50_000],
    "weak, 75,000": ["--family", "weak", "-m", 75_000],
    "uncorrelated, 50,000": ["--family", "uncorrelated", "-m", 50_000],
    "strong, 50,000, weights to 500,000": ["--family", "strong", "-m", 50_000, *THIRDS],
    "subset-sum, 50,000": ["--family", "subset-sum", "-m", 50_000],
    "uncorrelated, 100,000": ["--family", "uncorrelated", "-m", 100_000],
}


def float_profits(rng: random.Random) -> Json:
    return {
        "profits": [rng.uniform(10, 100) for _ in range(30)],
        "weights": [rng.randint(10, 1000) for _ in range(30)],
        "capacities": [rng.randint(800, 1200) for _ in range(8)],
    }


def two_a_knapsack(rng: random.Random) -> Json:
    weights = [rng.randint(340_000, 450_000) for _ in range(2000)]
    return {"profits": [1] * 2000, "weights": weights, "capacities": [1_000_000] * 500}


def files_on_discs(rng: random.Random) -> Json:
    sizes = [rng.randint(10**8, 2 * 10**9) for _ in range(90)]
    return {
        "profits": sizes,
        "weights": sizes,
        "capacities": [4_700_000_000] * (sum(sizes) // 4_700_000_000),
    }


WEAK: dict[str, Callable[[random.Random], Json]] = {
    "Profits with 16 digits": float_profits,
    "Two items a knapsack": two_a_knapsack,
    "Files on discs": files_on_discs,
}


def gap(answer: Json, bound: float) -> float:
    return float(1 - answer["profit"] / bound)


def weak_row(mkp: Path, name: str, count: int) -> list[object]:
    """Runs in a process of its own, so that the peak memory is that of this kind alone."""
    lines = "\n".join(json.dumps(WEAK[name](random.Random(seed))) for seed in range(count))
    flags = ["--threads", 1, "--time-limit", 3, "--json"]
    answers = runner.run_json(mkp, "solve", "-", *flags, stdin=lines)
    return [
        name,
        f"{sum(answer['optimal'] for answer in answers)} of {count}",
        f"{max(answer['seconds'] for answer in answers):.2f}",
        f"{fmean(gap(answer, answer['upper_bound']) for answer in answers):.4%}",
        resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024,
    ]


def weak(mkp: Path, sample: int) -> None:
    rows = []
    for name in WEAK:
        with ProcessPoolExecutor(1) as pool:
            rows.append(pool.submit(weak_row, mkp, name, sample).result())
    runner.print_table(["`auto`, 3 s", "Proven", "Slowest s", "Mean gap", "Peak MB"], rows)


def huge(mkp: Path, sample: int) -> None:
    """All gaps are to the bound of the long run."""

    def row(name: str) -> list[object]:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "instance.json")
            runner.run(mkp, "generate", "-n", 200_000, *HUGE[name], "--out", file)

            def solve(solver: str, limit: float) -> Json:
                return runner.solve(mkp, file, solver, "--threads", 1, "--time-limit", limit)

            short, long = solve("auto", SHORT_LIMIT), solve("auto", LONG_LIMIT)
            rivals = [solve(solver, SHORT_LIMIT) for solver in CONSTRUCTIONS]
        best = max(rivals, key=lambda answer: answer["profit"])
        gaps = [f"{gap(answer, long['upper_bound']):.3%}" for answer in (best, short, long)]
        return [name, best["solver"], *gaps]

    limits = [f"`auto`, {limit} s" for limit in (SHORT_LIMIT, LONG_LIMIT)]
    header = ["200,000 items; knapsacks", f"Best construction in {SHORT_LIMIT} s", "Its gap"]
    runner.print_table([*header, *limits], runner.each(row, list(HUGE)[:sample]))


PARTS = {"weak": weak, "huge": huge}


def main() -> None:
    parser = runner.parser(__doc__)
    runner.add_parts(parser, PARTS)
    parser.add_argument("--sample", type=int, default=6, help="instances a kind; huge kinds")
    args = parser.parse_args()
    runner.run_parts(args, PARTS, args.mkp, args.sample)


if __name__ == "__main__":
    main()
