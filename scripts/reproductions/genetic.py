"""Fukunaga's comparison at 300 items and 100 knapsacks, with shorter runs on one thread.

Each cell is the mean gap to the linear bound, with the solver's rank here and in the paper.
"""

from __future__ import annotations

from pathlib import Path
from statistics import mean

from scripts.runner import Json, parser, print_table, run, run_json

SOLVERS = ("ugga", "wcga", "random-undominated", "gga", "hgga", "mthm", "ffde")
# Each class's generator flags, and the paper's ranking by mean profit over its instances. Its text
# adds 999 to the weight in the strong class, but its profits are those of adding 10.
CLASSES = {
    "strong": ("--profit-offset 10", SOLVERS),
    "subset-sum": ("", SOLVERS),
    "weak": (
        "--profit-offset 999",
        ("wcga", "gga", "hgga", "ugga", "mthm", "ffde", "random-undominated"),
    ),
}
# Individuals a second in the paper's strong class.
PAPER_RATES = {"ugga": 13_600, "wcga": 2_560, "random-undominated": 280, "gga": 18_200, "hgga": 9}


def compare(mkp: Path, family: str, count: int, seconds: float) -> dict[str, list[Json]]:
    """Every solver's answers for the instances of a class."""
    shape = f"-n 300 -m 100 --min-weight 1 --max-weight 10000 {CLASSES[family][0]}".split()
    flags = ("--family", family, "--count", count, "--discard-degenerate")
    instances = run(mkp, "generate", *shape, *flags)
    options = ("--time-limit", seconds, "--threads", 1, "--json")
    return {
        solver: run_json(mkp, "solve", "-", "--solver", solver, *options, stdin=instances)
        for solver in SOLVERS
    }


def main() -> None:
    flags = parser(__doc__)
    flags.add_argument("--instances", type=int, default=3, help="instances per class")
    flags.add_argument("--seconds", type=float, default=3, help="per run (the paper: 180)")
    arguments = flags.parse_args()
    results = {
        family: compare(arguments.mkp, family, arguments.instances, arguments.seconds)
        for family in CLASSES
    }
    rows = {solver: [f"`{solver}`"] for solver in SOLVERS}
    for family, answers in results.items():
        gaps = {
            solver: mean(1 - answer["profit"] / answer["upper_bound"] for answer in found)
            for solver, found in answers.items()
        }
        for rank, solver in enumerate(sorted(SOLVERS, key=gaps.__getitem__), start=1):
            paper = CLASSES[family][1].index(solver) + 1
            rows[solver].append(f"{gaps[solver]:.3%} ({rank}; paper {paper})")
    for solver, row in rows.items():
        if solver in PAPER_RATES:
            rates = [
                mean(answer["iterations"] / answer["seconds"] for answer in answers[solver])
                for answers in results.values()
            ]
            row += [f"{min(rates):,.0f} to {max(rates):,.0f}", f"{PAPER_RATES[solver]:,}"]
        else:
            row += ["", ""]
    print_table(["Solver", *CLASSES, "Individuals a second", "Paper's"], rows.values())


if __name__ == "__main__":
    main()
