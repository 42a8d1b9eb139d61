"""The policy's quality and speed, as Markdown tables. Name the parts to run, or none for all."""

from __future__ import annotations

import csv
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from scripts import runner
from scripts.runner import Json


class Bench:
    def __init__(self, mkp: Path, data: Path, model: Path | None) -> None:
        self.mkp, self.public = mkp, data / "dellamico"
        self.model = ["--model", model] if model else []
        self.label = str(model or "policy")

    def evaluate(self, solvers: list[str], *arguments: object) -> Json:
        """`mkp eval`, with the model in place of the name `policy`."""
        own = self.model if "policy" in solvers else []
        names = [name for name in solvers if not (own and name == "policy")] or ["greedy"]
        flags = [*own, "--solvers", ",".join(names), "--json"]
        return runner.run_json(self.mkp, "eval", *arguments, *flags)[0]

    def public_sets(self, *names: str) -> list[object]:
        known = ["--no-reference", "--best-known", self.public / "best_known.csv"]
        return [*(self.public / name for name in names), *known]

    def row(self, group: Json, solver: str) -> Json:
        name = self.label if solver == "policy" else solver
        rows: list[Json] = group["solvers"]
        return next(row for row in rows if row["solver"] == name)

    def closeness(self, group: Json, solver: str = "policy") -> float:
        return float(self.row(group, solver)["closeness"]["mean"])

    def grid(self) -> None:
        solvers = ["policy", "greedy", "mthm", "rch", "multi-dpt"]
        result = self.evaluate(solvers, "--suite", "paper")
        with (runner.ROOT / "scripts/reproductions/a3c.csv").open(encoding="utf-8") as file:
            paper = {row["cell"]: float(row["closeness_a3c"]) for row in csv.DictReader(file)}
        rows = []
        for family in result["families"]:
            cells = [cell for cell in result["groups"] if cell["family"] == family["name"]]
            below = [cell for cell in cells if paper[cell["name"]] < 99.9]
            ahead = sum(self.closeness(cell) > paper[cell["name"]] for cell in below)
            rows.append(
                [
                    family["name"].upper(),
                    *(f"{self.closeness(family, solver):.3f}" for solver in solvers),
                    f"{statistics.fmean(paper[cell['name']] for cell in cells):.2f}",
                    f"{min(map(self.closeness, cells)):.3f}",
                    f"{ahead} of {len(below)}",
                ]
            )
        extra = [
            "Paper's A3C",
            "Policy's worst cell",
            "Cells above the paper's, of those under 99.9",
        ]
        runner.print_table(["% of optimum", *solvers, *extra], rows)

    def fk(self) -> None:
        solvers = ["policy", "greedy", "ffde", "mgh", "mthm", "rch", "multi-dpt", "filtering"]
        groups = self.evaluate(solvers, *self.public_sets(*runner.PUBLIC_SETS))["groups"]
        rows = [[g["name"], *(f"{self.closeness(g, s):.3f}" for s in solvers)] for g in groups]
        runner.print_table(["% of best known", *solvers], rows)

    def pomo(self) -> None:
        solvers = ["policy", "greedy"]
        groups = self.evaluate(solvers, "--suite", "pomo")["groups"]
        rows = [
            [g["name"], *(f"{100 - self.closeness(g, s):.4f}" for s in solvers)] for g in groups
        ]
        runner.print_table(["Gap, %", *solvers], rows)

    def decoding(self) -> None:
        def search(decoding: str, count: int) -> list[object]:
            return ["--set", f"policy.decoding={decoding}", "--iterations", count]

        settings: list[tuple[str, str, list[object]]] = [
            *((name, name, []) for name in ["greedy", "mthm", "rch", "multi-dpt"]),
            ("policy, one rollout", "policy", []),
            *((f"policy, best of {k} samples", "policy", search("sample", k)) for k in (16, 128)),
            *((f"policy, beam of {k}", "policy", search("beam", k)) for k in (4, 16, 128)),
            ("ugga, 0.05 s", "ugga", ["--time-limit", 0.05]),
            ("exact, 0.05 s", "exact", ["--time-limit", 0.05]),
        ]
        rows = []
        for title, solver, flags in settings:
            # A search that always runs to its limit gets a tenth of the grid's sample.
            grid = ["--suite", "paper", "--instances", 10 if solver == "ugga" else 100]
            cells = [title]
            for instances in (grid, self.public_sets("FK_1")):
                overall = self.evaluate([solver], *instances, *flags)["overall"]
                milliseconds = 1000 * self.row(overall, solver)["seconds"]
                cells += [f"{self.closeness(overall, solver):.3f}", f"{milliseconds:.3g}"]
            rows.append(cells)
        runner.print_table(["Solver", "Grid, %", "ms", "FK_1, %", "ms"], rows)

    def speed(self) -> None:
        result = self.evaluate(["policy", "greedy"], "--suite", "paper", "--threads", 1)
        slowest = max(result["groups"], key=lambda cell: self.row(cell, "policy")["seconds"])
        rows: list[list[object]] = []
        for title, group in [("mean cell", result["overall"]), (slowest["name"], slowest)]:
            policy, greedy = (1000 * self.row(group, s)["seconds"] for s in ("policy", "greedy"))
            rows.append(
                [f"1,000 instances, {title}", f"{policy:.3f}", f"{policy / greedy:.0f}", ""]
            )
        with tempfile.TemporaryDirectory() as folder:
            for items in (10_000, 100_000, 1_000_000):
                file = Path(folder) / f"{items}.json"
                shape = ["--family", "uncorrelated", "--items", items, "--knapsacks", 100]
                runner.run(self.mkp, "generate", *shape, "--out", file)
                answer = runner.solve(self.mkp, file, "policy", *self.model)
                ratio = answer["seconds"] / runner.solve(self.mkp, file, "greedy")["seconds"]
                share = 100 * answer["profit"] / answer["upper_bound"]
                title = f"{items:,} items, 100 knapsacks"
                rows.append([title, f"{answer['seconds']:.3f}", f"{ratio:.0f}", f"{share:.4f}"])
        runner.print_table(["One core", "Seconds", "Times greedy's", "% of the linear bound"], rows)


PARTS: dict[str, Callable[[Bench], None]] = {
    "grid": Bench.grid,
    "fk": Bench.fk,
    "pomo": Bench.pomo,
    "decoding": Bench.decoding,
    "speed": Bench.speed,
}


def main() -> None:
    parser = runner.parser(__doc__, data=True)
    runner.add_parts(parser, PARTS)
    parser.add_argument("--model", type=Path, help="in place of the shipped policy")
    args = parser.parse_args()
    runner.run_parts(args, PARTS, Bench(args.mkp, args.data, args.model))


if __name__ == "__main__":
    main()
