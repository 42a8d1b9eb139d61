"""Rizqa et al.'s comparison on synthetic parcels, with the policy, `auto` and CP-SAT beside it.

Needs `pip install ortools`.
"""

from __future__ import annotations

import tempfile
from pathlib import Path
from statistics import fmean

from scripts import peers, runner

SEARCHES = ["pso", "ga", "sa", "random"]


def thirty_runs(mkp: Path) -> None:
    """The paper's protocol, at the defaults and under the other readings of its text."""
    rows = []
    for solvers, setting in [
        ([*SEARCHES, "greedy", "policy"], ""),
        (SEARCHES, "repair=least-efficiency"),
        (["pso"], "move_to_repair=true"),
    ]:
        flags = [f"--set={solver}.{setting}" for solver in solvers if setting]
        flags += ["--solvers", ",".join(solvers), "--runs=30", "--threads=1", "--json"]
        result = runner.run_json(mkp, "eval", "--suite", "parcels", *flags)[0]["overall"]
        for row in result["solvers"]:
            runs = row["runs"]
            figures = [f"{runs[key]:.3f}" for key in ("max", "mean", "deviation")]
            rows.append([f"`{row['solver']}`", setting, *figures, f"{row['seconds']:.4f}"])
    runner.print_table(["30 runs", "Setting", "Best", "Mean", "Deviation", "Seconds"], rows)


def other_instances(mkp: Path, count: int, seconds: float) -> None:
    text = runner.run(mkp, "generate", "--family", "parcels", "--count", count, "--seed", 2025)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "parcels.jsonl")
        file.write_text(text)

        def solve(solver: str, *flags: object) -> list[runner.Json]:
            return runner.run_json(mkp, "solve", file, "--solver", solver, "--json", *flags)

        results = {f"`{solver}`": solve(solver) for solver in ("greedy", "pso", "policy")}
        problems = [peers.Problem.from_json(line) for line in text.splitlines()]
        results[f"CP-SAT, {seconds:g} s"] = [peers.cp_sat(p, seconds, 2) for p in problems]
        ours = solve("auto", "--time-limit", seconds, "--threads", 2)
        results[f"`auto`, {seconds:g} s"] = ours
    rows = []
    for title, answers in results.items():
        pairs = list(zip(answers, ours, strict=True))
        gaps = [1 - answer["profit"] / our["upper_bound"] for answer, our in pairs]
        ahead = sum(answer["profit"] > our["profit"] for answer, our in pairs)
        rows.append([title, f"{fmean(gaps):.3%}", f"{max(gaps):.3%}", ahead])
    header = ["Mean gap to `auto`'s bound", "Worst", "Instances above `auto`"]
    runner.print_table([f"{count} instances", *header], rows)


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--instances", type=int, default=10)
    parser.add_argument("--seconds", type=float, default=3, help="for `auto` and CP-SAT")
    args = parser.parse_args()
    thirty_runs(args.mkp)
    other_instances(args.mkp, args.instances, args.seconds)


if __name__ == "__main__":
    main()
