"""One knapsack with several resources: `auto` on the public sets, beside HiGHS and CP-SAT.

It fails if an answer contradicts a known value. The peers need `pip install ortools highspy`.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import fmean

from scripts import peers, runner
from scripts.runner import Json

Rows = dict[str, dict[str, str]]


def read(file: Path) -> peers.Problem:
    """From OR-Library's layout."""
    items, resources, _, *numbers = map(int, file.read_text().split())
    weights, capacities = numbers[items : items * (resources + 1)], numbers[-resources:]
    return peers.Problem(numbers[:items], [weights[i::items] for i in range(items)], [capacities])


def ours(mkp: Path, seconds: float, file: Path) -> Json:
    return runner.solve(mkp, file, "auto", "--threads", 1, "--time-limit", seconds)


def theirs(peer: Callable[[peers.Problem, float], Json], seconds: float, file: Path) -> Json:
    return peer(read(file), seconds)


def gap(profits: dict[Path, float], known: Rows) -> str:
    """The mean distance below the best known."""
    return f"{fmean(1 - p / float(known[file.stem]['best']) for file, p in profits.items()):.4%}"


def row(title: str, answers: dict[Path, Json], known: Rows) -> list[object]:
    for file, answer in answers.items():
        best, proven = float(known[file.stem]["best"]), known[file.stem]["proven"] == "1"
        if answer["upper_bound"] < best or (proven and answer["profit"] > best):
            sys.exit(f"{file.stem}: {answer} contradicts the known {best}")
    proofs = [answer["seconds"] for answer in answers.values() if answer["optimal"]]
    profits = {file: answer["profit"] for file, answer in answers.items()}
    slowest = f"{max(proofs):.2f}" if proofs else ""
    return [title, len(answers), gap(profits, known), len(proofs), slowest]


def main() -> None:
    parser = runner.parser(__doc__, data=True)
    parser.add_argument("--seconds", type=float, default=10, help="per instance; sac94 gets 1")
    parser.add_argument("--sample", type=int, default=1000, help="per set, evenly spread")
    parser.add_argument("--peers", type=int, default=18, help="the Chu-Beasley files that they get")
    args = parser.parse_args()
    header = ["Instances", "Below the best known", "Proven", "Slowest proof, s"]

    def solve(name: str, seconds: float) -> tuple[dict[Path, Json], Rows]:
        folder = args.data / "resources" / name
        files = runner.evenly_spread(sorted(folder.glob("*.dat")), args.sample)
        answers = runner.each(partial(ours, args.mkp, seconds), files)
        return dict(zip(files, answers, strict=True)), runner.best_known_rows(folder)

    answers, known = solve("chu-beasley", args.seconds)
    classes: dict[str, dict[Path, Json]] = {}
    for file, answer in answers.items():
        classes.setdefault(file.stem.split("_")[0], {})[file] = answer
    rows = []
    for title, part in [*classes.items(), ("chu-beasley", answers)]:
        genetic = {file: float(known[file.stem]["ga_1998"]) for file in part}
        rows.append([*row(title, part, known), gap(genetic, known)])
    rows += [[*row("sac94", *solve("sac94", 1)), ""], [*row("gk", *solve("gk", args.seconds)), ""]]
    runner.print_table(["Set", *header, "Chu and Beasley's GA"], rows)

    if files := runner.evenly_spread(list(answers), args.peers):
        rows = [row("`auto`", {file: answers[file] for file in files}, known)]
        for title, peer in [("HiGHS", peers.highs), ("CP-SAT", peers.cp_sat)]:
            results = runner.each_in_process(partial(theirs, peer, args.seconds), files)
            rows.append(row(title, dict(zip(files, results, strict=True)), known))
        runner.print_table(["Solver", *header], rows)


if __name__ == "__main__":
    main()
