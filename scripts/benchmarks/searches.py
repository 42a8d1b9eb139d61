"""Which searches of `auto` earn their place: `mkp solve --stats`, summed by the shape of instance.

A search wins an instance if it finds the final packing or the final bound. One thread is used.
"""

from __future__ import annotations

import argparse
import json
import random
import subprocess
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import product

from scripts import jobs, runner
from scripts.benchmarks import fleets, rules, scale
from scripts.runner import Json

# Large instances get this many times the limit.
LONGER = 15


def ask(
    args: argparse.Namespace, *arguments: object, text: str = "", large: bool = False
) -> list[Json]:
    """The answers for a file or for `text`, also where there is no packing."""
    limit = args.seconds * (LONGER if large else 1)
    flags = ["--threads", 1, "--time-limit", limit, "--json", "--stats"]
    command = [str(part) for part in (args.mkp, "solve", *arguments, *flags)]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    return [json.loads(line) for line in done.stdout.splitlines()]


def public(args: argparse.Namespace, pattern: str, *flags: object) -> list[Json]:
    files = [file for file in sorted(args.data.glob(pattern)) if file.name != "best_known.csv"]
    sample = runner.evenly_spread(files, args.sample or len(files))
    return [one for all in runner.each(lambda file: ask(args, file, *flags), sample) for one in all]


def generated(args: argparse.Namespace, *flags: object, large: bool = False) -> list[Json]:
    return ask(args, "-", text=runner.run(args.mkp, "generate", *flags), large=large)


def report(title: str, answers: Iterable[Json]) -> None:
    totals: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for answer in answers:
        for search in answer.get("statistics", []):
            totals[search.pop("name")].update(search | {"runs": 1})
    time = sum(total["seconds"] for total in totals.values())
    fields = ["runs", "improvements", "bound_moves", "final_packing", "final_bound"]
    rows = [
        [name, f"{total['seconds'] / time:.1%}", *(int(total[field]) for field in fields)]
        for name, total in sorted(totals.items())
    ]
    header = ["Time", "Instances", "Improvements", "Bound moves", "Final packings", "Final bounds"]
    runner.print_table([title, *header], rows)


def one_resource(args: argparse.Namespace) -> None:
    answers = public(args, "dellamico/*/*") + public(args, "single/*/*")
    for family in ("ri", "li", "qi", "uniform"):
        answers += generated(args, "--family", family, "--count", 20)
    for draw in scale.WEAK.values():
        answers += ask(args, "-", text=json.dumps(draw(random.Random(0))))
    for flags in scale.HUGE.values():
        answers += generated(args, "-n", 200_000, *flags, large=True)
    report("One resource", answers)


def one_knapsack(args: argparse.Namespace) -> None:
    sets = (public(args, f"resources/{name}/*") for name in ("chu-beasley", "gk", "sac94"))
    report("One knapsack", (answer for answers in sets for answer in answers))


def many_resources(args: argparse.Namespace) -> None:
    answers = public(args, "resources/mixed/*")
    for family, (items, knapsacks) in product(("parcels", "vectors"), ((30, 4), (213, 10))):
        answers += generated(args, "--family", family, "-n", items, "-m", knapsacks, "--count", 5)
    report("Several resources", answers)


def ruled(args: argparse.Namespace) -> None:
    fewest = ["--minimize", "knapsacks"]
    answers = public(args, "bins/bpplib/*/*", *fewest) + public(args, "bins/vector/*", *fewest)
    for seed, (items, goal, rule) in enumerate(
        product((50, 200, 1000), jobs.OBJECTIVES, jobs.RULES)
    ):
        answers += ask(args, "-", text=json.dumps(jobs.generate(seed, items, goal, [rule])))
    large = [fleets.uniform(low, high, [(capacity, 1)]) for low, high, capacity in rules.HUGE]
    for group, factor in ((fleets.FLEETS.values(), 1), ([*fleets.HUGE.values(), *large], LONGER)):
        flags = ["--time-limit", factor * args.seconds, "--stats"]
        answers += [fleets.solve(args.mkp, job, 0, flags)[0] for job in group]
    report("Rules", answers)


PARTS = {
    "one-resource": one_resource,
    "one-knapsack": one_knapsack,
    "several-resources": many_resources,
    "rules": ruled,
}


def main() -> None:
    parser = runner.parser(__doc__, data=True)
    runner.add_parts(parser, PARTS)
    parser.add_argument("--seconds", type=float, default=0.2, help="for each instance")
    parser.add_argument("--sample", type=int, help="files of each public set (default: all)")
    args = parser.parse_args()
    runner.run_parts(args, PARTS, args)


if __name__ == "__main__":
    main()
