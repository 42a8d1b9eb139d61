"""What learning is worth under several resources. Name the parts to run, or none for all.

No policy was trained on the public files. Every solve has one thread.
"""

from __future__ import annotations

import json
import random
import re
import tempfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from scripts import runner
from scripts.benchmarks import hand_set
from scripts.runner import Json

Flags = list[object]


@dataclass(frozen=True)
class Case:
    group: str
    file: Path
    # The best known profit. Without one, the yardstick is the lowest bound of any column.
    best: float | None = None


def freight(seed: int) -> Json:
    """A made-up carrier's day: dense and bulky shipments, and trucks that take nearly all."""
    rng = random.Random(seed)
    weights, profits = [], []
    for _ in range(48):
        major, minor = rng.randint(250, 620), rng.randint(40, 260)
        weights.append([major, minor] if rng.random() < 0.5 else [minor, major])
        profits.append(round(150 + major * rng.uniform(0.9, 1.1)))
    capacities = [rng.choice([[1000, 800], [800, 1000], [1300, 1300]]) for _ in range(13)]
    return {"profits": profits, "weights": weights, "capacities": capacities}


@dataclass(frozen=True)
class Bench:
    mkp: Path
    data: Path
    scratch: Path
    sample: int

    def mixed(self) -> list[Case]:
        cases = []
        for kind in sorted((self.data / "resources/mixed").glob("*.jsonl")):
            for line in kind.read_text().splitlines():
                name = json.loads(line)["name"]
                file = self.scratch / f"{name}.json"
                file.write_text(line)
                cases.append(Case(kind.stem, file))
        return cases

    def public(self, name: str, pattern: str) -> list[Case]:
        """The files whose names match, grouped by the part that does."""
        folder = self.data / "resources" / name
        known = runner.best_known(folder)
        files = [file for file in sorted(folder.rglob("*")) if file.stem in known]
        matches = [(re.match(pattern, file.stem), file) for file in files]
        return [Case(match[0], file, known[file.stem]) for match, file in matches if match]

    def sampled(self, cases: list[Case]) -> list[Case]:
        groups = dict.fromkeys(case.group for case in cases)
        members = ([case for case in cases if case.group == group] for group in groups)
        return [case for some in members for case in runner.evenly_spread(some, self.sample)]

    def compare(self, cases: list[Case], columns: dict[str, tuple[str, Flags]]) -> None:
        """Prints each column's mean gap and time, by group and over all."""

        def measure(case: Case) -> list[float]:
            answers = [
                runner.solve(self.mkp, case.file, solver, "--threads", 1, *flags)
                for solver, flags in columns.values()
            ]
            yardstick = case.best or min(answer["upper_bound"] for answer in answers)
            pairs = ((100 * (1 - a["profit"] / yardstick), 1000 * a["seconds"]) for a in answers)
            return [figure for pair in pairs for figure in pair]

        results = runner.each(measure, cases)
        groups = defaultdict(list)
        for case, figures in zip(cases, results, strict=True):
            groups[case.group].append(figures)
        rows = [
            [group, len(members), *(f"{fmean(x):.3f}" for x in zip(*members, strict=True))]
            for group, members in [*groups.items(), ("all", results)]
        ]
        titles = [title for name in columns for title in (name, "ms")]
        yardstick = "the best known" if cases[0].best else "the bound"
        runner.print_table([f"% below {yardstick}", "Instances", *titles], rows)

    def rollout(self) -> None:
        by_hand = hand_set.write(self.mkp, "shipped-resources", self.scratch / "hand.safetensors")
        columns: dict[str, tuple[str, Flags]] = {
            "One rollout": ("policy", []),
            "Hand-set weights": ("policy", ["--model", by_hand]),
        }
        self.compare(self.mixed(), columns)
        self.compare(self.public("chu-beasley", r"cb(5|10)x\d+"), columns)
        self.compare(self.public("chu-beasley", r"cb30x\d+"), columns)
        self.compare(self.public("gk", "gk"), columns)

    def beam(self) -> None:
        flags: Flags = ["--set", "decoding=beam", "--time-limit", 1]
        for name, pattern in [
            ("chu-beasley", r"cb(5|10)x\d+"),
            ("chu-beasley", r"cb30x\d+"),
            ("gk", "gk"),
        ]:
            cases = self.sampled(self.public(name, pattern))
            self.compare(cases, {"Beam, 1 s": ("policy", flags)})

    def auto(self) -> None:
        def auto(seconds: int, policy: str) -> tuple[str, Flags]:
            return "auto", ["--time-limit", seconds, "--set", f"policy={policy}"]

        columns = {
            "`auto`, 1 s": auto(1, "true"),
            "No policy, 1 s": auto(1, "false"),
            "No policy, 3 s": auto(3, "false"),
        }
        self.compare(self.sampled(self.mixed()), columns)

    def tuning(self) -> None:
        def days(name: str, seeds: range) -> Path:
            file = self.scratch / f"{name}.jsonl"
            file.write_text("".join(json.dumps(freight(seed)) + "\n" for seed in seeds))
            return file

        run, unseen = self.scratch / "tuned", days("unseen", range(1000, 1300))
        settings = [
            f"problem.folder={days('past', range(1000))}",
            "init=shipped",
            "budget.seconds=60",
            "validation.reference_seconds=0.002",
        ]
        overrides = [f"--set={setting}" for setting in settings]
        runner.run(self.mkp, "train", "quick", "--out", run, "--workers", 1, *overrides)

        def profits(*flags: object) -> list[float]:
            answers = runner.run_json(self.mkp, "solve", unseen, "--json", *flags)
            return [answer["profit"] for answer in answers]

        reference = profits("--threads", 1, "--time-limit", 0.05, "--set", "policy=false")
        rows = []
        for title, flags in [("Shipped", []), ("Fine-tuned for 60 s", ["--model", str(run)])]:
            pairs = zip(profits("--solver", "policy", *flags), reference, strict=True)
            rows.append([title, f"{100 * fmean(own / other for own, other in pairs):.2f}"])
        runner.print_table(["One rollout on 300 unseen days", "% of `auto` in 0.05 s"], rows)


PARTS: dict[str, Callable[[Bench], None]] = {
    "rollout": Bench.rollout,
    "beam": Bench.beam,
    "auto": Bench.auto,
    "tuning": Bench.tuning,
}


def main() -> None:
    parser = runner.parser(__doc__, data=True)
    runner.add_parts(parser, PARTS)
    parser.add_argument("--sample", type=int, default=15, help="instances a group in timed parts")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(args.mkp, args.data, Path(scratch), args.sample)
        runner.run_parts(args, PARTS, bench)


if __name__ == "__main__":
    main()
