"""Holds the search against CP-SAT on seeded mid-size instances. Needs `pip install ortools`.

It fails if a packing lies above a bound. Beside `exact` it runs `auto` on two threads, which share
the proof, and `exact` on instances padded past the tree's limit, which leaves the other bounds.
"""

from __future__ import annotations

import json
import random
import sys
from functools import partial

from scripts import peers, runner

PROFITS = ["uncorrelated", "weak", "strong", "subset-sum", "equal", "fine"]
NO_TREE = "`exact`, no tree"
SOLVERS = {
    "`exact`": ["--solver", "exact"],
    "`auto`, two threads": ["--solver", "auto", "--threads", "2", "--set", "policy=false"],
    NO_TREE: ["--solver", "exact", "--memory-limit", "1", "--iterations", "20"],
}
PADDING = 200


def draw(seed: int) -> str:
    """An instance of 14 to 30 items. Small ranges of weights bring many ties."""
    rng = random.Random(seed)
    items, resources = rng.randint(14, 30), rng.choice([1, 1, 1, 2, 3])
    knapsacks = rng.randint(2, items // 2)
    if rng.random() < 0.15:
        knapsacks, resources = 1, rng.randint(2, 8)
    top = rng.choice([10, 30, 100, 1000, 1_000_000])
    lightest = rng.choice([1, top // 4, 3 * top // 4])
    weights = [[rng.randint(lightest, top) for _ in range(resources)] for _ in range(items)]
    kind = rng.choice(PROFITS)

    def profit(weight: int) -> int:
        return {
            "uncorrelated": rng.randint(1, top),
            "weak": max(1, weight + rng.randint(-top // 10, top // 10)),
            "strong": weight + top // 10,
            "subset-sum": weight,
            "equal": 1,
            "fine": rng.randint(1, 10**14),
        }[kind]

    fill, spread = rng.uniform(0.3, 0.9), rng.choice([0, 0.2, 0.8])
    means = [fill * sum(column) / knapsacks for column in zip(*weights, strict=True)]
    capacities = [
        [int(mean * rng.uniform(1 - spread, 1 + spread)) for mean in means]
        for _ in range(knapsacks)
    ]
    profits = [profit(row[0]) for row in weights]
    return json.dumps({"profits": profits, "weights": weights, "capacities": capacities})


def pad(line: str) -> tuple[str, int]:
    """Adds large knapsacks, each filled by an item worth more than all the others together.

    The optimum rises by the profit that is returned.
    """
    data = json.loads(line)
    profit = sum(data["profits"]) + 1
    largest = [max(column) for column in zip(*data["capacities"], strict=True)]
    for extra in range(1, PADDING + 1):
        data["profits"].append(profit)
        for key in ("weights", "capacities"):
            data[key].append([amount + extra for amount in largest])
    return json.dumps(data), PADDING * profit


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--instances", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=0, help="that of the first instance")
    parser.add_argument("--seconds", type=float, default=0.5, help="per solver and instance")
    args = parser.parse_args()
    lines = [draw(args.seed + index) for index in range(args.instances)]
    problems = [peers.Problem.from_json(line) for line in lines]
    theirs = runner.each_in_process(partial(peers.cp_sat, seconds=args.seconds), problems)
    rows = [["CP-SAT", sum(their["optimal"] for their in theirs), "", ""]]
    for name, flags in SOLVERS.items():
        options = [*flags, "--time-limit", args.seconds, "--json"]
        given = [pad(line) if name == NO_TREE else (line, 0) for line in lines]
        stdin = "\n".join(line for line, _ in given)
        ours = runner.run_json(args.mkp, "solve", "-", *options, stdin=stdin)
        for our, (_, added) in zip(ours, given, strict=True):
            our.update(profit=our["profit"] - added, upper_bound=our["upper_bound"] - added)
        pairs = list(zip(ours, theirs, strict=True))
        for line, (our, their) in zip(lines, pairs, strict=True):
            # CP-SAT's bound is a float, which can fall just short of a large optimum.
            bound = max(their["upper_bound"], their["profit"])
            if our["profit"] > bound or their["profit"] > our["upper_bound"]:
                sys.exit(f"a contradiction on {line}\n{name}: {our}\nCP-SAT: {their}")
        both = sum(our["optimal"] and their["optimal"] for our, their in pairs)
        equal = sum(our["profit"] == their["profit"] for our, their in pairs)
        rows.append([name, sum(our["optimal"] for our in ours), both, equal])
    header = [f"{len(lines)} instances", "Proven", "By CP-SAT too", "With CP-SAT's profit"]
    runner.print_table(header, rows)
    print("No packing lies above a bound.")


if __name__ == "__main__":
    main()
