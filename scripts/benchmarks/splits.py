"""Even splits: `auto` beside longest-first, Karmarkar-Karp and CP-SAT, with one thread each.

Needs `pip install prtpy ortools`. It fails if a peer's greatest load is ever below that of `auto`.
"""

from __future__ import annotations

import json
import random
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import fmean

import prtpy
from ortools.sat.python import cp_model

from scripts import runner

Draw = Callable[[random.Random], int]


def uniform(most: int) -> Draw:
    return lambda rng: rng.randint(1, most)


def milliseconds(rng: random.Random) -> int:
    """Like a test suite's durations: most near a second, and a few of minutes."""
    return 1 + int(1000 * rng.lognormvariate(0, 1.5))


DRAWS = {"to 1,000": uniform(1000), "to 10^9": uniform(10**9), "log-normal": milliseconds}
# Items, groups and weights.
CASES = [
    (20, 4, "to 10^9"),
    (40, 3, "to 10^9"),
    (50, 20, "to 1,000"),
    (60, 10, "to 10^9"),
    (200, 16, "log-normal"),
    (200, 70, "to 1,000"),
    (1000, 300, "to 10^9"),
    (10_000, 16, "log-normal"),
    (10_000, 16, "to 10^9"),
]


def auto(mkp: Path, seconds: float, weights: list[int], groups: int) -> runner.Json:
    job = json.dumps({"weights": weights, "knapsacks": groups, "minimize": "load"})
    flags = ["--json", "--threads", 1, "--time-limit", seconds]
    (answer,) = runner.run_json(mkp, "solve", "-", *flags, stdin=job)
    loads = [0] * groups
    for weight, group in zip(weights, answer["assignment"], strict=True):
        loads[group] += weight
    if max(loads) != answer["load"]:
        sys.exit(f"the load is {max(loads)}, and not {answer['load']}")
    return answer


def by_prtpy(algorithm: object, weights: list[int], groups: int) -> int:
    return int(prtpy.partition(algorithm, groups, weights, outputtype=prtpy.out.LargestSum))


def cp_sat(seconds: float, weights: list[int], groups: int) -> int | None:
    """The assignment model. Item k of the largest goes into one of the first k groups."""
    falling = sorted(weights, reverse=True)
    model = cp_model.CpModel()
    load = model.new_int_var(max(falling[0], -(-sum(falling) // groups)), sum(falling), "")
    places = [
        [model.new_bool_var("") for _ in range(min(k + 1, groups))] for k in range(len(falling))
    ]
    for own in places:
        model.add_exactly_one(own)
    for group in range(groups):
        inside = [own[group] for own in places[group:]]
        model.add(cp_model.LinearExpr.weighted_sum(inside, falling[group:]) <= load)
    model.minimize(load)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    loads = [0] * groups
    for weight, own in zip(falling, places, strict=True):
        loads[[solver.value(place) for place in own].index(1)] += weight
    return max(loads)


def excess(loads: list[int | None], bounds: list[int]) -> str:
    """The mean excess over the bound, in percent."""
    shares = [100 * (load - b) / b for load, b in zip(loads, bounds, strict=True) if load]
    missing = f" ({len(loads) - len(shares)} without a split)" if None in loads else ""
    return f"{fmean(shares):.2g}{missing}" if shares else "no split"


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--instances", type=int, default=5, help="per case")
    parser.add_argument("--seconds", type=float, default=1, help="the limit per instance")
    parser.add_argument("--seed", type=int, default=100, help="of the first instance")
    args = parser.parse_args()
    peers: dict[str, Callable[[list[int], int], int | None]] = {
        "Longest-first": partial(by_prtpy, prtpy.partitioning.greedy),
        "Karmarkar-Karp": partial(by_prtpy, prtpy.partitioning.karmarkar_karp),
        "CP-SAT": partial(cp_sat, args.seconds),
    }
    rows, losses = [], []
    for items, groups, draw in CASES:
        seeds = map(random.Random, range(args.seed, args.seed + args.instances))
        jobs = [[DRAWS[draw](rng) for _ in range(items)] for rng in seeds]
        ours = [auto(args.mkp, args.seconds, weights, groups) for weights in jobs]
        bounds = [answer["lower_bound"] for answer in ours]
        row = [f"{items:,} in {groups}", draw, excess([one["load"] for one in ours], bounds)]
        row += [
            str(sum(one["optimal"] for one in ours)),
            f"{fmean(o['seconds'] for o in ours):.3f}",
        ]
        for name, peer in peers.items():
            loads = [peer(weights, groups) for weights in jobs]
            row.append(excess(loads, bounds))
            if any(load and load < one["load"] for load, one in zip(loads, ours, strict=True)):
                losses.append(f"{name} wins on {row[0]}, {draw}")
        rows.append(row)
    header = ["Items in groups", "Weights", "`auto`", f"Proven of {args.instances}", "Seconds"]
    runner.print_table([*header, *peers], rows)
    if losses:
        sys.exit("\n".join(losses))


if __name__ == "__main__":
    main()
