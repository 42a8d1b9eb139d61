"""Lalami et al.'s Tables 1 to 3 on regenerated instances, and how RCH grows in time and memory.

As in the paper, gaps are to the surrogate bound: the optimum of one knapsack with all the
capacity, which `exact` computes here.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path
from statistics import mean

from scripts.runner import Json, parser, print_table, run, run_json, solve

FAMILIES = ("uncorrelated", "weak", "strong")
SIZES = list(product((2, 10, 100), (5_000, 10_000, 50_000, 100_000)))
# The paper's gaps for SIZES, in units of 0.00001%.
PAPER_RCH = {
    "uncorrelated": [5, 2, 0, 0, 20, 11, 1, 0, 193, 58, 8, 3],
    "weak": [0, 0, 0, 0, 72, 8, 0, 0, 72, 16, 1, 0],
    "strong": [0, 0, 0, 0, 87, 171, 21, 3, 4310, 457, 25, 13],
}
PAPER_MTHM = {
    "uncorrelated": [63, 23, 2, 1, 204, 65, 6, 3, 2493, 722, 51, 16],
    "weak": [67, 25, 2, 0, 541, 174, 12, 5, 9919, 3841, 301, 88],
    "strong": [0, 0, 0, 0, 173, 250, 23, 10, 18344, 7015, 306, 96],
}


def generate(mkp: Path, family: str, knapsacks: int, items: int, count: int) -> str:
    shape = ("--family", family, "-n", items, "-m", knapsacks, "--count", count)
    amounts = ("--min-weight", 1, "--profit-offset", 100, "--discard-degenerate")
    return run(mkp, "generate", *shape, *amounts)


def solve_all(mkp: Path, instances: str, solver: str, *flags: object) -> list[Json]:
    options = ("--solver", solver, "--threads", 1, "--json", *flags)
    return run_json(mkp, "solve", "-", *options, stdin=instances)


def surrogate_bounds(mkp: Path, instances: str) -> list[int]:
    parsed = map(json.loads, instances.splitlines())
    pooled = "\n".join(json.dumps(one | {"capacities": [sum(one["capacities"])]}) for one in parsed)
    return [answer["upper_bound"] for answer in solve_all(mkp, pooled, "exact", "--time-limit", 1)]


def gap_table(mkp: Path, family: str, count: int) -> None:
    rows = []
    for index, (knapsacks, items) in enumerate(SIZES):
        instances = generate(mkp, family, knapsacks, items, count)
        bounds = surrogate_bounds(mkp, instances)
        row: list[object] = [knapsacks, f"{items:,}"]
        for solver, paper in (("rch", PAPER_RCH), ("mthm", PAPER_MTHM)):
            answers = solve_all(mkp, instances, solver)
            gap = mean(1 - a["profit"] / bound for a, bound in zip(answers, bounds, strict=True))
            seconds = mean(answer["seconds"] for answer in answers)
            row += [f"{100 * gap:.5f}", f"{paper[family][index] / 1e5:.5f}", f"{seconds:.4f}"]
        rows.append(row)
    measures = ["gap %", "paper's gap %", "s"]
    columns = [f"{solver} {measure}" for solver, measure in product(("RCH", "MTHM"), measures)]
    print_table([f"{family}: m", "n", *columns], rows)


def peak_megabytes(mkp: Path, file: Path) -> float:
    """The most memory that the whole command holds, reading the file included."""
    command = [str(mkp), "solve", str(file), "--solver", "rch", "--json"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"`{' '.join(command)}` failed")
    return usage.ru_maxrss / 1024


def growth_table(mkp: Path) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        files = {size: Path(folder, f"{size}.json") for size in (10_000, 100_000, 1_000_000)}
        # Measured first, as a child's peak starts at what this script has held.
        memory = {}
        for family in FAMILIES:
            files[100_000].write_text(generate(mkp, family, 100, 100_000, 1))
            memory[family] = peak_megabytes(mkp, files[100_000])
        for family in FAMILIES:
            seconds = []
            for items, file in files.items():
                file.write_text(generate(mkp, family, 100, items, 1))
                seconds.append(min(solve(mkp, file, "rch")["seconds"] for _ in range(3)))
            growth = f"{seconds[1] / seconds[0]:.1f}, {seconds[2] / seconds[1]:.1f}"
            rows.append([family, *(f"{s:.4f}" for s in seconds), growth, f"{memory[family]:.0f}"])
    times = [f"s, n = {items:,}" for items in files]
    print_table(["RCH, m = 100", *times, "Growth", "MB, n = 100,000"], rows)


def main() -> None:
    flags = parser(__doc__)
    flags.add_argument("--instances", type=int, default=10, help="instances per row")
    arguments = flags.parse_args()
    growth_table(arguments.mkp)
    for family in FAMILIES:
        gap_table(arguments.mkp, family, arguments.instances)


if __name__ == "__main__":
    main()
