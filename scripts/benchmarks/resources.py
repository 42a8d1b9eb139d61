"""`auto` on one thread on `resources/mixed`: many knapsacks with several resources.

For each kind of instance, it prints the gap to `auto`'s own bound, and how far the bound that every
other solver reports is above that. It fails if an answer contradicts a known packing or bound.
"""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from scripts import runner


@dataclass(frozen=True)
class Result:
    """How one instance went, in parts of the bound."""

    gap: float
    quick_excess: float


def measure(mkp: Path, line: str, known: dict[str, dict[str, str]], flags: list[str]) -> Result:
    def solve(solver: str, *more: str) -> runner.Json:
        arguments = ["solve", "-", "--solver", solver, "--threads=1", "--json", *more]
        return runner.run_json(mkp, *arguments, stdin=line)[0]

    name = json.loads(line)["name"]
    best, known_bound = (int(known[name][column]) for column in ("best", "upper_bound"))
    answer = solve("auto", *flags)
    profit, bound = answer["profit"], answer["upper_bound"]
    if bound < best or profit > known_bound:
        raise SystemExit(f"{name}: {profit} to {bound} contradicts {best} to {known_bound}")
    return Result(1 - profit / bound, solve("greedy")["upper_bound"] / bound - 1)


def row(title: str, results: list[Result]) -> list[object]:
    return [
        title,
        len(results),
        f"{fmean(result.gap for result in results):.2%}",
        f"{max(result.gap for result in results):.2%}",
        f"{fmean(result.quick_excess for result in results):+.2%}",
    ]


def main() -> None:
    parser = runner.parser(__doc__, data=True)
    parser.add_argument("--seconds", type=float, nargs="+", default=[1, 10], help="time limits")
    parser.add_argument("--sample", type=int, default=6, help="instances of each kind")
    parser.add_argument("--set", action="append", default=[], help="such as policy=false")
    args = parser.parse_args()
    folder = args.data / "resources/mixed"
    known = runner.best_known_rows(folder)
    for seconds in args.seconds:
        flags = [f"--time-limit={seconds}", *(f"--set={setting}" for setting in args.set)]

        def job(line: str, flags: list[str] = flags) -> Result:
            return measure(args.mkp, line, known, flags)

        kinds = {
            file.stem: runner.each(
                job, runner.evenly_spread(file.read_text().splitlines(), args.sample)
            )
            for file in sorted(folder.glob("*.jsonl"))
        }
        kinds["All"] = [result for results in kinds.values() for result in results]
        header = ["Instances", "Gap to the bound", "Worst", "Others' bound"]
        rows = [row(kind, results) for kind, results in kinds.items()]
        runner.print_table([f"`auto`, {seconds:g} s", *header], rows)


if __name__ == "__main__":
    main()
