"""Jobs with priced kinds of knapsack, and jobs of 100,000 items, on one thread.

fleets  pods on node types and deliveries on vehicles, beside first fit and the bound
large   100,000 items with several resources, sizes or a light rule, beside the same
"""

from __future__ import annotations

import argparse
import csv
import json
import random
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from scripts import runner
from scripts.runner import Json

Rows = Sequence[Sequence[object]]
# Writes a job's files to a folder, and returns the arguments of `mkp solve`.
Job = Callable[[Path, random.Random], list[object]]

# Each family of nodes has its memory and its price for one CPU.
FAMILIES = {"compute": (2, 42), "general": (4, 48), "memory": (8, 63)}
VEHICLES = [
    ("van", 1000, 9000, 25, 120),
    ("cooled", 1300, 10_000, 25, 180),
    ("truck", 3500, 24_000, 32, 270),
    ("crane", 3000, 18_000, 32, 300),
]
LARGE = 100_000


def tables(folder: Path, resources: str, rules: str, items: Rows, kinds: Rows) -> list[object]:
    """The arguments for items with `quantity`, `label` and `only`, and kinds in any number."""
    headers = {"items": "quantity,label,only", "kinds": "max items,cost"}
    for (name, header), rows in zip(headers.items(), (items, kinds), strict=True):
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([f"name,{resources},{header}".split(","), *rows])
    flags = f"--weight {resources} --limit {resources} {rules} --allowed only --minimize cost"
    supply = ["--capacities", folder / "kinds.csv", "--knapsack-quantity", "unlimited"]
    return [folder / "items.csv", *supply, *flags.split()]


def pods(count: int, *, selected: float = 0.0, generations: int = 1) -> Job:
    """Half of the services keep their pods apart, and a share is `selected` for one family."""

    def write(folder: Path, rng: random.Random) -> list[object]:
        nodes, names = [], {family: list[str]() for family in FAMILIES}
        for family, (memory, price) in FAMILIES.items():
            for generation in range(generations):
                rate = price * rng.uniform(0.9, 1.1)
                for cpus in (2, 4, 8, 16, 32):
                    names[family].append(name := f"{family}{generation}x{cpus}")
                    room = (1000 * cpus - 90, int(rng.uniform(900, 1000) * memory * cpus))
                    nodes.append((name, *room, min(110, 14 * cpus), round(rate * cpus)))
        services: list[Sequence[object]] = []
        left = count
        while left > 0:
            name, replicas = f"s{len(services)}", min(left, rng.choice([1, 2, 3, 3, 5, 10]))
            cpu = rng.choice([50, 100, 250, 250, 500, 500, 1000, 2000, 4000])
            memory = rng.choice([128, 256, 512, 512, 1024, 2048, 4096, 8192])
            only = ";".join(rng.choice([*names.values()])) if rng.random() < selected else ""
            services.append((name, cpu, memory, replicas, rng.choice([name, ""]), only))
            left -= replicas
        return tables(folder, "cpu,memory", "--apart label", services, nodes)

    return write


def deliveries(count: int) -> Job:
    """The parcels of an order stay together, and half of the orders need certain vehicles."""

    def write(folder: Path, rng: random.Random) -> list[object]:
        parcels: list[Sequence[object]] = []
        while len(parcels) < count:
            order = f"o{len(parcels)}"
            only = rng.choice(["", "", "", "cooled", "van;cooled", "truck;crane"])
            for _ in range(min(count - len(parcels), rng.randint(1, 4))):
                weight = rng.randint(10, 220)
                volume = int(weight * rng.uniform(3, 10))
                parcels.append((f"p{len(parcels)}", weight, volume, 1, order, only))
        return tables(folder, "weight,volume", "--together label", parcels, VEHICLES)

    return write


def written(folder: Path, job: Json) -> list[object]:
    (folder / "job.json").write_text(json.dumps(job), encoding="utf-8")
    return [folder / "job.json"]


def uniform(low: int, high: int, kinds: Sequence[Sequence[int]], **rules: object) -> Job:
    """`LARGE` items with weights in a range, for kinds given as capacities and then a cost."""

    def write(folder: Path, rng: random.Random) -> list[object]:
        knapsacks = [kind for kind in kinds for _ in range(LARGE // len(kinds))]
        job = {
            "weights": [[rng.randint(low, high) for _ in kinds[0][1:]] for _ in range(LARGE)],
            "capacities": [kind[:-1] for kind in knapsacks],
            "costs": [kind[-1] for kind in knapsacks],
            "minimize": "cost",
            "rules": rules,
        }
        return written(folder, job)

    return write


def confined(folder: Path, rng: random.Random) -> list[object]:
    """`LARGE` items that each may go into six of the knapsacks, of which about half are needed."""
    knapsacks = LARGE // 5
    job = {
        "weights": [[rng.randint(10, 200), rng.randint(10, 200)] for _ in range(LARGE)],
        "capacities": [[1000, 1000]] * knapsacks,
        "costs": [1] * knapsacks,
        "minimize": "cost",
        "rules": {"allowed": [rng.sample(range(knapsacks), 6) for _ in range(LARGE)]},
    }
    return written(folder, job)


FLEETS: dict[str, Job] = {
    **{f"{n:,} pods": pods(n) for n in (200, 1000, 5000)},
    **{f"{n:,} pods, 30% confined": pods(n, selected=0.3) for n in (1000, 5000)},
    "5,000 pods, 300 types": pods(5000, generations=20),
    **{f"{n:,} parcels": deliveries(n) for n in (200, 1000, 5000)},
}
ONE_SIZE = [(1_000_000, 1)]
HUGE: dict[str, Job] = {
    "Pods, 30% confined": pods(LARGE, selected=0.3),
    "One resource": uniform(200_000, 500_000, ONE_SIZE),
    "The same, with one `apart` pair": uniform(200_000, 500_000, ONE_SIZE, apart=[[0, 1]]),
    "One resource, 2,000 sizes": uniform(100, 900, [(c, c + 200) for c in range(1000, 3000)]),
    "Two resources, three shapes": uniform(
        10, 300, [(1000, 1000, 100), (1500, 600, 95), (600, 1500, 95)]
    ),
    "Two resources, weights 250 to 500 of 1,000": uniform(250, 500, [(1000, 1000, 1)]),
    "Three resources, weights 10 to 400": uniform(10, 400, [(1000, 1000, 1000, 1)]),
    "Five resources, the same": uniform(10, 400, [(1000, 1000, 1000, 1000, 1000, 1)]),
    "Two resources, six choices for each item": confined,
}


def solve(mkp: Path, job: Job, seed: int, *limits: Sequence[object]) -> list[Json]:
    """The answers of `auto` under each list of flags."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = ["solve", *job(Path(folder), random.Random(seed)), "--threads", 1, "--json"]
        return [runner.run_json(mkp, *arguments, *flags)[0] for flags in limits]


def compare(args: argparse.Namespace, jobs: dict[str, Job], seconds: float) -> None:
    seconds = args.seconds or seconds

    def row(name: str) -> list[object]:
        limits = ["--iterations", 0], ["--time-limit", seconds]
        start, answer = solve(args.mkp, jobs[name], args.seed, *limits)
        cost, bound = answer["cost"], answer["lower_bound"]
        return [name, f"{cost:,}", f"{1 - bound / cost:.2%}", f"{cost / start['cost']:.3f}"]

    rows = runner.each(row, runner.evenly_spread([*jobs], args.sample or len(jobs)))
    runner.print_table([f"{seconds:g} s", "Cost", "Gap to the bound", "Over first fit's"], rows)


PARTS = {
    "fleets": lambda args: compare(args, FLEETS, 3),
    "large": lambda args: compare(args, HUGE, 10),
}


def main() -> None:
    parser = runner.parser(__doc__)
    runner.add_parts(parser, PARTS)
    parser.add_argument("--seconds", type=float, help="for each job (default: 3, or 10 if large)")
    parser.add_argument("--sample", type=int, help="jobs of each part (default: all)")
    parser.add_argument("--seed", type=int, default=1000, help="of the generated jobs")
    args = parser.parse_args()
    runner.run_parts(args, PARTS, args)


if __name__ == "__main__":
    main()
