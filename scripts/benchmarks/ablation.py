"""What each part of the policy is worth: trains one change at a time, for the same number of steps.

Finished runs in --out are reused.
"""

from __future__ import annotations

import re
from pathlib import Path

from scripts import runner
from scripts.benchmarks import hand_set

CELL = ["problem.family=qi", "problem.knapsacks=3", "problem.capacity=20"]
# A title, a config, and its overrides. The paper's network is trained on the cell it is tested on.
VARIANTS = [
    ("Paper's network, untrained", "paper", [*CELL, "budget.steps=0"]),
    ("Paper's network", "paper", CELL),
    ("+ masking", "paper", [*CELL, "environment.masking=true"]),
    ("Item scoring, untrained", "policy", ["budget.steps=0"]),
    ("Item scoring, hand-set weights", "shipped", []),
    ("Item scoring, largest knapsack", "policy", ["environment.placement=largest"]),
    (
        "Item scoring, smallest knapsack, critic as baseline",
        "policy",
        [
            "a3c.advantage=gae",
            "a3c.gae_lambda=0.8",
            "a3c.environments=24",
            "a3c.entropy_weight=5e-4",
        ],
    ),
    ("Item scoring, smallest knapsack, group as baseline", "policy", []),
]


def main() -> None:
    parser = runner.parser(__doc__, data=True)
    parser.add_argument("--out", type=Path, default=Path("runs/ablation"))
    parser.add_argument("--steps", type=int, default=1_000_000)
    args = parser.parse_args()
    public = args.data / "dellamico"

    def measure(number: int) -> list[str]:
        title, config, settings = VARIANTS[number]
        run = args.out / re.sub(r"\W+", "-", title.lower()).strip("-")
        model = run / "last.safetensors"
        if config == "shipped":
            run.mkdir(parents=True, exist_ok=True)
            hand_set.write(args.mkp, config, model)
        else:
            settings = [f"budget.steps={args.steps}", "validation.instances=1", *settings]
            flags = ["--out", str(run), "--resume", *(f"--set={setting}" for setting in settings)]
            runner.run(args.mkp, "train", config, "--workers", 1, *flags)

        def closeness(*instances: object) -> str:
            flags = ["--model", model, "--solvers", "greedy", "--threads", 1, "--json"]
            result = runner.run_json(args.mkp, "eval", *instances, *flags)[0]
            row = next(row for row in result["overall"]["solvers"] if row["solver"] != "greedy")
            return f"{row['closeness']['mean']:.2f}"

        cell = closeness("--suite", "paper/qi-m3-c20")
        if config == "paper":
            return [title, cell, "", ""]
        known = ["--no-reference", "--best-known", public / "best_known.csv"]
        return [title, cell, closeness("--suite", "paper"), closeness(public / "FK_1", *known)]

    rows = runner.each(measure, range(len(VARIANTS)))
    runner.print_table(["% of optimum", "QI, M=3, C=20", "Whole grid", "FK_1"], rows)


if __name__ == "__main__":
    main()
