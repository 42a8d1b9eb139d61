"""Our MTHM beside Martello and Toth's Fortran on FK_1. Needs `pip install mknapsack 'numpy<2'`.

Instances that the Fortran refuses, because an item or a knapsack is of no use, are given to it
without those.
"""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path
from statistics import mean

from mknapsack import solve_multiple_knapsack

from scripts.peers import Problem
from scripts.runner import best_known, parser, print_table, public_set, solve

CLASSES = {"1": "uncorrelated", "2": "weak", "3": "strong", "4": "subset-sum"}


def fortran(file: Path) -> int:
    """The profit of the Fortran's packing, which is checked here."""
    problem = Problem.from_text(file)
    capacities = [capacity for (capacity,) in problem.capacities]
    pairs = zip(problem.weights, problem.profits, strict=True)
    items = [(weight, profit) for (weight,), profit in pairs if weight <= max(capacities)]
    weights, profits = zip(*items, strict=True)
    capacities = sorted(capacity for capacity in capacities if capacity >= min(weights))
    places = solve_multiple_knapsack(profits, weights, capacities, method="mthm")
    for number, capacity in enumerate(capacities, start=1):
        load = sum(w for w, place in zip(weights, places, strict=True) if place == number)
        if load > capacity:
            raise ValueError(f"{file}: the Fortran overloads knapsack {number}")
    return sum(p for p, place in zip(profits, places, strict=True) if place > 0)


def main() -> None:
    arguments = parser(__doc__, data=True).parse_args()
    best = best_known(arguments.data / "dellamico")
    shares: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for file in public_set(arguments.data, "FK_1"):
        ours = solve(arguments.mkp, file, "mthm")["profit"]
        pair = (ours / best[file.stem], fortran(file) / best[file.stem])
        shares[CLASSES[file.stem.split("_")[2]]].append(pair)
    shares["all"] = [pair for pairs in shares.values() for pair in pairs]
    rows = [
        [
            name,
            *(f"{mean(column):.3%}" for column in zip(*pairs, strict=True)),
            sum(ours > theirs for ours, theirs in pairs),
            sum(ours == theirs for ours, theirs in pairs),
            sum(ours < theirs for ours, theirs in pairs),
        ]
        for name, pairs in shares.items()
    ]
    print_table(["FK_1, of the best known", "`mthm`", "Fortran", "Better", "Equal", "Worse"], rows)


if __name__ == "__main__":
    main()
