"""What `exact` and `auto` prove and pack as Markdown tables. One thread, unless stated.

It fails if an answer contradicts a known value.
"""

from __future__ import annotations

import math
import re
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean, median

from scripts import runner
from scripts.runner import Json

CONSTRUCTIONS = ["policy", "greedy", "ffde", "mgh", "mthm", "rch", "multi-dpt", "filtering"]
HARD = re.compile(r"random(36_144|45_135)_2_")


@dataclass
class Bench:
    mkp: Path
    data: Path
    instances: int
    longest: float

    def solve(self, files: list[Path], solver: str, *flags: object) -> list[Json]:
        def one(file: Path) -> list[Json]:
            options = ["--solver", solver, "--threads", 1, "--json", *flags]
            return runner.run_json(self.mkp, "solve", file, *options)

        return [answer for answers in runner.each(one, files) for answer in answers]

    def solve_set(self, name: str, solver: str, *flags: object) -> list[Json]:
        """The answers on a public set, each with the best known profit and whether it is proven."""
        files = runner.evenly_spread(runner.public_set(self.data, name), self.instances)
        known = runner.best_known_rows(self.data / "dellamico")
        answers = self.solve(files, solver, *flags)
        for answer in answers:
            row = known[answer["name"]]
            answer.update(best=int(row["best"]), known_optimum=row["proven"] == "1")
            if answer["profit"] > int(row["upper_bound"]) or answer["upper_bound"] < answer["best"]:
                sys.exit(f"{solver} contradicts {row}: {answer}")
        return answers

    def grid(self) -> None:
        start = time.perf_counter()
        flags = ["--solvers", "greedy", "--no-cache", "--threads", 1, "--json"]
        overall = runner.run_json(self.mkp, "eval", "--suite", "paper", *flags)[0]["overall"]
        row = [overall["instances"], overall["reference"]["proven"]]
        seconds = f"{time.perf_counter() - start:.1f}"
        runner.print_table(["The paper's grid", "Proven", "Seconds in all"], [[*row, seconds]])

    def proofs(self) -> None:
        rows = []
        limit = self.longest
        marks = [*(mark for mark in (0.1, 2, 10) if mark < limit), limit]
        for name in runner.PUBLIC_SETS:
            answers = self.solve_set(name, "exact", "--time-limit", limit)
            times = [a["seconds"] if a["optimal"] else math.inf for a in answers]
            shares = [sum(t <= mark for t in times) for mark in marks]
            gap = max(1 - a["profit"] / a["upper_bound"] for a in answers)
            new = sum(a["optimal"] and not a["known_optimum"] for a in answers)
            late = max(0, *(a["seconds"] - limit for a in answers))
            figures = [f"{1000 * median(times):.1f}", f"{gap:.3%}", new, f"{1000 * late:.0f}"]
            rows.append([name, len(answers), *shares, *figures])
        proven = [f"Proven in {mark:g} s" for mark in marks]
        others = ["Median ms", "Worst gap left", "Open in 2019, proven", "Most ms past the limit"]
        runner.print_table(["Set", "Instances", *proven, *others], rows)

    def threads(self) -> None:
        """The weakly correlated instances with three or four items a knapsack, one at a time."""
        files = [f for f in runner.public_set(self.data, "FK_3") if HARD.match(f.name)]
        files = runner.evenly_spread(files, self.instances)
        rows = []
        for threads in (1, 2):
            flags = ["--threads", threads, "--time-limit", 10]
            answers = [runner.solve(self.mkp, file, "auto", *flags) for file in files]
            times = [answer["seconds"] for answer in answers]
            proven = sum(answer["optimal"] for answer in answers)
            rows.append([threads, proven, f"{sum(times):.1f}", f"{geometric_mean(times):.2f}"])
        header = [f"Proven of {len(files)} in 10 s", "Seconds in all", "Geometric mean"]
        runner.print_table(["`auto`, threads", *header], rows)

    def auto(self) -> None:
        rows = []
        for name in runner.PUBLIC_SETS:
            answers = self.solve_set(name, "auto", "--time-limit", 2)
            rivals = zip(*(self.solve_set(name, solver) for solver in CONSTRUCTIONS), strict=True)
            best = [max(answer["profit"] for answer in found) for found in rivals]
            pairs = list(zip(answers, best, strict=True))
            rows.append(
                [
                    name,
                    f"{fmean(a['profit'] / a['best'] for a in answers):.4%}",
                    f"{min(a['profit'] / a['best'] for a in answers):.3%}",
                    f"{fmean(a['optimal'] for a in answers):.1%}",
                    f"{fmean(rival / a['best'] for a, rival in pairs):.3%}",
                    sum(a["profit"] < rival for a, rival in pairs),
                ]
            )
        header = ["Mean", "Worst", "Proven", "Best construction", "Instances below it"]
        runner.print_table(["`auto`, 2 s", *header], rows)

    def policy(self) -> None:
        rows = []
        for limit in (0.01, 0.1, 1):
            for policy in ("true", "false"):
                flags = ["--time-limit", limit, "--set", f"policy={policy}"]
                sets = [self.solve_set(name, "auto", *flags) for name in ("FK_1", "FK_4")]
                shares = [f"{fmean(a['profit'] / a['best'] for a in s):.3%}" for s in sets]
                rows.append([limit, "with" if policy == "true" else "without", *shares])
        runner.print_table(["`auto`, seconds", "The policy", "FK_1", "FK_4"], rows)

    def large(self) -> None:
        rows = []
        with tempfile.TemporaryDirectory() as folder:
            for family in ("uncorrelated", "weak", "strong", "subset-sum"):
                file = Path(folder, f"{family}.jsonl")
                shape = ["--family", family, "-n", 100_000, "-m", 10, "--count", 10]
                runner.run(self.mkp, "generate", *shape, "--out", file)
                answers = self.solve([file], "exact", "--time-limit", 2)
                slowest = max(answer["seconds"] for answer in answers)
                greedy = fmean(answer["seconds"] for answer in self.solve([file], "greedy"))
                proven = sum(answer["optimal"] for answer in answers)
                rows.append([family, proven, f"{slowest:.3f}", f"{slowest / greedy:.1f}"])
        header = ["100,000 items, 10 knapsacks", "Proven of 10", "Slowest s", "Times greedy's"]
        runner.print_table(header, rows)

    def single(self) -> None:
        rows = []
        sets = ["textbook", *(f"single/{name}" for name in runner.SINGLE_SETS)]
        for name in sets:
            known = runner.best_known(self.data / name)
            files = [f for f in sorted((self.data / name).iterdir()) if f.stem != "best_known"]
            answers = self.solve(files, "exact", "--time-limit", 10)
            proven = [answer for answer in answers if answer["optimal"]]
            runner.require_known_optima(proven, known)
            slowest = max(answer["seconds"] for answer in proven)
            rows.append([name, len(answers), len(proven), f"{slowest:.3f}"])
        runner.print_table(["Set", "Instances", "Proven in 10 s", "Slowest proof, s"], rows)


PARTS: dict[str, Callable[[Bench], None]] = {
    "grid": Bench.grid,
    "proofs": Bench.proofs,
    "threads": Bench.threads,
    "auto": Bench.auto,
    "policy": Bench.policy,
    "large": Bench.large,
    "single": Bench.single,
}


def main() -> None:
    parser = runner.parser(__doc__, data=True)
    runner.add_parts(parser, PARTS)
    parser.add_argument(
        "--sample", "--instances", type=int, default=240, help="per set, evenly spread"
    )
    parser.add_argument("--longest", type=float, default=60, help="the seconds for one proof")
    args = parser.parse_args()
    runner.run_parts(args, PARTS, Bench(args.mkp, args.data, args.sample, args.longest))


if __name__ == "__main__":
    main()
