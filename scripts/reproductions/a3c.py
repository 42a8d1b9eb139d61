"""Sets our greedy, random and optimum columns beside Tables 4 to 9 of Sur et al. (2022).

The paper's instances are not public, so both sides are samples. A difference is given as z, in
standard errors of the difference of two independent samples; the paper's has 1,000 instances a
cell and is taken to have our variance. As in the paper, closeness is a ratio of summed profits.

a3c.csv has the paper's figures. Its profits for LI with five knapsacks are worked out
from Table 11, the means over M, and the other rows of Table 8.
"""

from __future__ import annotations

import csv
import json
import math
import statistics
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from scripts import runner

PAPER_INSTANCES = 1000
FAMILIES = ["ri", "li", "qi"]
COLUMNS = [
    "closeness_random",
    "closeness_greedy",
    "profit_random",
    "profit_greedy",
    "profit_optimum",
]


@dataclass
class Pair:
    """Our figure, the paper's, and the standard error of their difference."""

    ours: float
    paper: float
    error: float

    @property
    def z(self) -> float:
        return (self.ours - self.paper) / self.error

    def __str__(self) -> str:
        return f"{self.ours:.2f} / {self.paper:.2f} ± {self.error:.2f} ({self.z:+.1f})"


def compare(column: str, profits: dict[str, list[float]], paper: float) -> Pair:
    """One column of one cell."""
    measure, solver = column.split("_")
    values, optima = profits[solver], profits["optimum"]
    ours = statistics.fmean(values)
    if measure == "closeness":
        # The delta method: a ratio of means varies as these residuals do.
        optimum = statistics.fmean(optima)
        ours = 100 * ours / optimum
        values = [(100 * v - ours * best) / optimum for v, best in zip(values, optima, strict=True)]
    error = statistics.stdev(values) * math.sqrt(1 / len(values) + 1 / PAPER_INSTANCES)
    # The paper rounds, which is an error too where every packing is nearly optimal.
    return Pair(ours, paper, math.hypot(error, 0.01 / math.sqrt(12)))


def average(pairs: list[Pair]) -> Pair:
    """The mean of independent cells."""
    return Pair(
        statistics.fmean(pair.ours for pair in pairs),
        statistics.fmean(pair.paper for pair in pairs),
        math.hypot(*(pair.error for pair in pairs)) / len(pairs),
    )


def evaluate(mkp: Path, instances: int, flags: list[str]) -> dict[str, dict[str, list[float]]]:
    """Each cell's profits, by solver."""
    profits: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    with tempfile.TemporaryDirectory() as folder:
        runs = Path(folder, "runs.csv")
        suite = ["--suite", "paper", "--instances", instances, "--solvers", "greedy,random"]
        runner.run(mkp, "eval", *suite, "--csv-runs", runs, *flags)
        with runs.open(newline="") as file:
            for row in csv.DictReader(file):
                if row["proven"] != "true":
                    raise SystemExit(f"{row['instance']} is unproven; raise --reference-limit")
                profits[row["group"]][row["solver"]].append(float(row["profit"]))
                if row["solver"] == "greedy":
                    profits[row["group"]]["optimum"].append(float(row["best_profit"]))
    return profits


def print_agreement(cells: dict[str, dict[str, Pair]], every_cell: bool) -> None:
    """The comparison by cell or family, and how the cells' z are spread."""
    titles = [column.replace("_", ", ").capitalize() for column in COLUMNS]
    rows: list[list[object]] = []
    for family in FAMILIES:
        own = {name: pairs for name, pairs in cells.items() if name.startswith(family)}
        rows += [[name, *pairs.values()] for name, pairs in own.items() if every_cell]
        rows.append([family.upper(), *(average([p[c] for p in own.values()]) for c in COLUMNS)])
    print("Ours / the paper's ± the standard error of the difference (z):\n")
    runner.print_table(["Cells", *titles], rows)

    rows = []
    for title, column in zip(titles, COLUMNS, strict=True):
        z = {name: pairs[column].z for name, pairs in cells.items()}
        spread = math.sqrt(statistics.fmean(value**2 for value in z.values()))
        within = sum(abs(value) <= 1.96 for value in z.values())
        far = ", ".join(f"{name} ({value:+.1f})" for name, value in z.items() if abs(value) > 3)
        rows.append([title, f"{within} of {len(z)}", f"{spread:.2f}", far or "none"])
    print("Sampling alone puts 37 of 39 cells within 1.96, with a root mean square z of 1:\n")
    runner.print_table(["Column", "Within 1.96", "RMS z", "Beyond 3"], rows)


def print_trained(summary: runner.Json, paper: dict[str, dict[str, str]], every_cell: bool) -> None:
    """The models of `mkp sweep paper` beside the paper's."""
    cells = {}
    for group in summary["groups"]:
        profits = {row["solver"]: row["profit"]["mean"] for row in group["solvers"]}
        cells[group["name"]] = [
            figure
            for solver in ("a3c", "greedy")
            for figure in (
                100 * profits[solver] / group["reference"]["profit"],
                float(paper[group["name"]][f"closeness_{solver}"]),
            )
        ]
    rows = []
    for family in FAMILIES:
        own = {name: figures for name, figures in cells.items() if name.startswith(family)}
        means = [statistics.fmean(column) for column in zip(*own.values(), strict=True)]
        rows += list(own.items()) if every_cell else []
        rows += [(f"{family.upper()}, {len(own)} cells", means)] if own else []
    runner.print_table(
        ["Cells", "Our A3C", "The paper's A3C", "Our greedy", "The paper's greedy"],
        ([name, *(f"{figure:.2f}" for figure in figures)] for name, figures in rows),
    )


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--instances", type=int, default=PAPER_INSTANCES, help="per cell")
    parser.add_argument("--cells", action="store_true", help="print every cell")
    parser.add_argument("--sweep", type=Path, help="compare the A3C column of this sweep folder")
    args, eval_flags = parser.parse_known_args()
    with Path(__file__).with_suffix(".csv").open(newline="") as file:
        paper = {row["cell"]: row for row in csv.DictReader(file)}
    if args.sweep:
        print_trained(json.loads((args.sweep / "summary.json").read_text()), paper, args.cells)
        return
    profits = evaluate(args.mkp, args.instances, eval_flags)
    cells = {
        name: {column: compare(column, profits[name], float(row[column])) for column in COLUMNS}
        for name, row in paper.items()
    }
    print_agreement(cells, args.cells)


if __name__ == "__main__":
    main()
