"""`exact` beside CP-SAT and HiGHS on a sample of each public set, with one thread each.

Needs `pip install ortools highspy`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import fmean

from scripts import peers, runner
from scripts.runner import Json


def ours(mkp: Path, seconds: float, file: Path) -> Json:
    return runner.solve(mkp, file, "exact", "--time-limit", seconds)


def theirs(peer: Callable[[peers.Problem, float], Json], seconds: float, file: Path) -> Json:
    return peer(peers.Problem.from_text(file), seconds)


def main() -> None:
    parser = runner.parser(__doc__, data=True)
    parser.add_argument("--instances", type=int, default=24, help="per set, evenly spread")
    parser.add_argument("--seconds", type=float, default=2, help="the limit per instance")
    args = parser.parse_args()
    best = runner.best_known(args.data / "dellamico")
    samples = {
        name: runner.evenly_spread(runner.public_set(args.data, name), args.instances)
        for name in runner.PUBLIC_SETS
    }
    solvers = {
        "`exact`": partial(ours, args.mkp, args.seconds),
        "CP-SAT": partial(theirs, peers.cp_sat, args.seconds),
        "HiGHS": partial(theirs, peers.highs, args.seconds),
    }
    rows = []
    for title, solve in solvers.items():
        row = [title]
        for files in samples.values():
            answers = dict(zip(files, runner.each_in_process(solve, files), strict=True))
            proven = sum(answer["optimal"] for answer in answers.values())
            share = fmean(a["profit"] / best[file.stem] for file, a in answers.items())
            row.append(f"{proven}; {share:.2%}")
        rows.append(row)
    runner.print_table([f"Proven of {args.instances}; share of the best known", *samples], rows)


if __name__ == "__main__":
    main()
