"""Holds `exact` against CP-SAT on seeded mid-size instances. Needs `pip install ortools`.

It fails if either solver's packing lies above the other's bound.
"""

from __future__ import annotations

import json
import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from scripts import runner
from scripts import peers

PROFITS = ["uncorrelated", "weak", "strong", "subset-sum", "equal"]


def draw(seed: int) -> str:
    """An instance of 14 to 30 items. Small ranges of weights bring many ties."""
    rng = random.Random(seed)
    items, resources = rng.randint(14, 30), rng.choice([1, 1, 1, 2, 3])
    knapsacks = rng.randint(2, items // 2)
    top = rng.choice([10, 30, 100, 1000, 1_000_000])
    lightest = rng.choice([1, top // 4])
    weights = [[rng.randint(lightest, top) for _ in range(resources)] for _ in range(items)]
    kind = rng.choice(PROFITS)

    def profit(weight: int) -> int:
        return {
            "uncorrelated": rng.randint(1, top),
            "weak": max(1, weight + rng.randint(-top // 10, top // 10)),
            "strong": weight + top // 10,
            "subset-sum": weight,
            "equal": 1,
        }[kind]

    fill, spread = rng.uniform(0.3, 0.9), rng.choice([0, 0.2, 0.8])
    means = [fill * sum(column) / knapsacks for column in zip(*weights, strict=True)]
    capacities = [
        [int(mean * rng.uniform(1 - spread, 1 + spread)) for mean in means]
        for _ in range(knapsacks)
    ]
    profits = [profit(row[0]) for row in weights]
    return json.dumps({"profits": profits, "weights": weights, "capacities": capacities})


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--instances", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=0, help="that of the first instance")
    parser.add_argument("--seconds", type=float, default=0.5, help="per solver and instance")
    parser.add_argument("--jobs", type=int, default=2, help="CP-SAT's instances at a time")
    args = parser.parse_args()
    lines = [draw(args.seed + index) for index in range(args.instances)]
    flags = ["--solver", "exact", "--time-limit", args.seconds, "--json"]
    ours = runner.run_json(args.mkp, "solve", "-", *flags, stdin="\n".join(lines))
    counts: Counter[str] = Counter()
    with ProcessPoolExecutor(args.jobs) as pool:
        problems = map(peers.Problem.from_json, lines)
        theirs = pool.map(partial(peers.cp_sat, seconds=args.seconds), problems)
        for line, our, their in zip(lines, ours, theirs, strict=True):
            if our["profit"] > their["upper_bound"] or their["profit"] > our["upper_bound"]:
                pool.shutdown(cancel_futures=True)
                sys.exit(f"a contradiction on {line}\nexact: {our}\nCP-SAT: {their}")
            counts["Instances"] += 1
            counts["Proven by `exact`"] += our["optimal"]
            counts["By CP-SAT"] += their["optimal"]
            counts["By both"] += our["optimal"] and their["optimal"]
            counts["Equal profits"] += our["profit"] == their["profit"]
    runner.print_table(list(counts), [list(counts.values())])
    print("No packing lies above a bound.")


if __name__ == "__main__":
    main()
