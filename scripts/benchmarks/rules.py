"""The fewest and cheapest knapsacks, and rules, on one thread.

bpplib  the optimal count and its proof, on the public bin-packing sets
vector  bins in all with several resources, beside the published counts
jobs    generated jobs with each rule and objective, beside CP-SAT at equal time
huge    100,000 items into the fewest bins, beside the bound
"""

from __future__ import annotations

import argparse
import random
import sys
from functools import partial
from itertools import groupby, product
from pathlib import Path

from scripts import jobs, runner
from scripts.runner import Json

# The least and greatest weight, and the capacity.
HUGE = [
    (20, 100, 150),
    (1, 1000, 1000),
    (100, 700, 1000),
    (20_000, 35_000, 100_000),
    (100_000, 500_000, 1_000_000),
    (250_000, 500_000, 1_000_000),
]


def solve_public(args: argparse.Namespace, name: str) -> list[Json]:
    """The answers for a sample of a set, each with its `file` and its row of `known` values."""
    folder = args.data / "bins" / name
    known = runner.best_known_rows(folder)
    files = [file for file in sorted(folder.rglob("*.*")) if file.stem in known]

    def solve(file: Path) -> Json:
        flags = ["--minimize", "knapsacks", "--threads", 1, "--time-limit", args.seconds]
        answer = runner.solve(args.mkp, file, "auto", *flags)
        row = known[file.stem]
        used, bound = answer["knapsacks_used"], answer["lower_bound"]
        if bound > int(row["best"]) or used < int(row["lower_bound"]):
            sys.exit(f"{file}: {used} bins and the bound {bound} contradict {row}")
        return answer | {"file": file, "known": row}

    return runner.each(solve, runner.evenly_spread(files, args.sample or len(files)))


def bpplib(args: argparse.Namespace) -> None:
    answers = solve_public(args, "bpplib")
    sets = [(k, list(part)) for k, part in groupby(answers, lambda a: a["file"].parent.name)]
    rows = [
        (
            name,
            len(part),
            sum(a["knapsacks_used"] == int(a["known"]["best"]) for a in part),
            sum(a["optimal"] for a in part),
            f"{sum(a['seconds'] for a in part) / len(part):.2f}",
        )
        for name, part in [*sets, ("all", answers)]
    ]
    runner.print_table(["Set", "Instances", "Optimal count", "Proven", "Mean seconds"], rows)


def vector(args: argparse.Namespace) -> None:
    answers = solve_public(args, "vector")
    classes = groupby(answers, lambda a: a["file"].stem.split("_")[0])
    rows = [
        (
            name,
            len(part),
            sum(a["optimal"] for a in part),
            sum(a["knapsacks_used"] for a in part),
            *(sum(int(a["known"][column]) for a in part) for column in ("best", "best_heuristic")),
        )
        for name, part in [*((k, list(part)) for k, part in classes), ("all", answers)]
    ]
    runner.print_table(["Set", "Instances", "Proven", "Bins", "Best known", "Best heuristic"], rows)


def race(mkp: Path, seconds: float, case: tuple[int, tuple[int, str, str]]) -> list[object]:
    """A row of both answers to one job. A star marks a proof."""
    seed, (items, objective, rule) = case
    job = jobs.generate(seed, items, objective, {"none": (), "all": jobs.RULES}.get(rule, [rule]))
    if rule == "all":
        # A pair that must be both together and apart would leave nothing to race on.
        rules = job["rules"]
        pairs = [set(pair) for pair in rules["together"]]
        rules["apart"] = [
            group for group in rules["apart"] if not any(p <= {*group} for p in pairs)
        ]
    answers = jobs.mkp_solve(mkp, job, seconds), jobs.cp_sat(job, seconds)
    sign = 1 if objective == "profit" else -1
    ours, theirs = (-float("inf") if a["value"] is None else sign * a["value"] for a in answers)
    cells = [
        a["status"] if a["value"] is None else f"{a['value']}{'*' * (a['status'] == 'optimal')}"
        for a in answers
    ]
    better = "tie" if ours == theirs else "mkp" if ours > theirs else "CP-SAT"
    return [items, objective, rule, *cells, answers[0]["bound"], better]


def generated(args: argparse.Namespace) -> None:
    kinds = [("profit", rule) for rule in (*jobs.RULES, "all")]
    kinds += product(("knapsacks", "cost"), ("none", *jobs.RULES[1:]))
    cases = list(enumerate(((n, *kind) for n in (50, 200, 1000) for kind in kinds), args.seed))
    sample = runner.evenly_spread(cases, args.sample or len(cases))
    rows = runner.each_in_process(partial(race, args.mkp, args.seconds), sample)
    runner.print_table(["Items", "Objective", "Rule", "mkp", "CP-SAT", "Bound", "Better"], rows)


def huge(args: argparse.Namespace) -> None:
    def solve(case: tuple[int, int, int]) -> list[object]:
        lightest, heaviest, capacity = case
        rng = random.Random(args.seed)
        weights = [rng.randint(lightest, heaviest) for _ in range(100_000)]
        job = {"weights": weights, "capacities": [capacity] * len(weights), "minimize": "knapsacks"}
        answer = jobs.mkp_solve(args.mkp, job, args.seconds)
        bins, bound = answer["value"], answer["bound"]
        gap, seconds = f"{bins / bound - 1:.3%}", f"{answer['seconds']:.1f}"
        return [f"{lightest} to {heaviest}", capacity, bins, bound, gap, seconds]

    rows = runner.each(solve, runner.evenly_spread(HUGE, args.sample or len(HUGE)))
    runner.print_table(["Weights", "Capacity", "Bins", "Bound", "Gap", "Seconds"], rows)


def main() -> None:
    parts = {"bpplib": bpplib, "vector": vector, "jobs": generated, "huge": huge}
    parser = runner.parser(__doc__, data=True)
    parser.add_argument("parts", nargs="+", choices=parts)
    parser.add_argument("--seconds", type=float, default=10, help="for each solver and instance")
    parser.add_argument("--sample", type=int, help="instances of each part (default: all)")
    parser.add_argument("--seed", type=int, default=1000, help="of the generated instances")
    args = parser.parse_args()
    for part in args.parts:
        parts[part](args)


if __name__ == "__main__":
    main()
