"""A3C, PPO and the evolution strategy from random weights, at equal time and over three seeds."""

from __future__ import annotations

import itertools
import statistics
import tempfile
from pathlib import Path

from scripts import runner

# One setting serves all tasks. They come from a few short trials on online profit.
ALGORITHMS = {
    "a3c": ["optimizer.learning_rate=0.02", "a3c.entropy_weight=0.002", "a3c.rollouts=8"],
    "ppo": ["optimizer.learning_rate=0.01", "ppo.entropy_weight=0.002", "ppo.rollouts=8"],
    "es": ["optimizer.learning_rate=0.02", "es.pairs=48"],
}
ONLINE = "validation = { instances = 2, reference_seconds = 0 }\n"
# Each task's config, and how its unseen instances are drawn and solved.
TASKS = {
    "Sur's grid": (
        (
            "validation.instances = 100\n[problem]\nfamily = ['ri', 'li', 'qi']\n"
            "knapsacks = [1, 3, 5]\ncapacity = [10, 20, 40, 80, 100]"
        ),
        "",
    ),
    "Online profit": (
        f"task = 'online'\n{ONLINE}problem = {{ family = 'machines', items = 80, knapsacks = 6 }}",
        "--family machines --items 80 --knapsacks 6",
    ),
    "Online bins": (
        f"task = 'online-bins'\n{ONLINE}problem = {{ family = 'falkenauer', items = 120 }}",
        "--family falkenauer --items 120 --knapsacks 120",
    ),
}


def figure(mkp: Path, task: str, model: Path) -> float:
    """Percent of the optimum; of profit above first fit's; or of bins above the lower bound."""
    if not (shape := TASKS[task][1]):
        flags = ["--suite=paper", "--instances=50", "--solvers=policy", "--threads=1", "--json"]
        (results,) = runner.run_json(mkp, "eval", *flags, "--model", model)
        return float(results["overall"]["solvers"][0]["closeness"]["mean"])
    streams = runner.run(mkp, "generate", *shape.split(), "--count=500", "--seed=99")

    def total(field: str, *flags: object) -> float:
        answers = runner.run_json(mkp, "solve", "-", "--online", "--json", *flags, stdin=streams)
        return float(sum(answer[field] for answer in answers))

    if task == "Online profit":
        ratio = total("profit", "--model", model) / total("profit", "--solver=first-fit")
    else:
        bins = ["--minimize=knapsacks", "--model", str(model)]
        ratio = total("knapsacks_used", *bins) / total("lower_bound", *bins)
    return 100 * (ratio - 1)


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--seconds", type=float, default=10, help="the length of each run")
    args = parser.parse_args()

    def run(job: tuple[str, str, int]) -> float:
        task, algorithm, seed = job
        settings = [f"algorithm={algorithm}", f"budget.seconds={args.seconds}"]
        flags = [f"--set={setting}" for setting in settings + ALGORITHMS[algorithm]]
        with tempfile.TemporaryDirectory() as name:
            config, folder = Path(name) / "task.toml", Path(name) / "run"
            config.write_text(TASKS[task][0], encoding="utf-8")
            flags += ["--workers=1", f"--seed={seed}", f"--out={folder}"]
            runner.run(args.mkp, "train", config, *flags)
            return figure(args.mkp, task, folder / "last")

    jobs = list(itertools.product(TASKS, ALGORITHMS, (1, 2, 3)))
    figures = dict(zip(jobs, runner.each(run, jobs), strict=True))

    def cell(task: str, algorithm: str) -> str:
        own = [figures[task, algorithm, seed] for seed in (1, 2, 3)]
        return f"{statistics.fmean(own):.2f} ({min(own):.2f} to {max(own):.2f})"

    rows = [[task, *(cell(task, algorithm) for algorithm in ALGORITHMS)] for task in TASKS]
    runner.print_table(["Task", "A3C", "PPO", "Evolution strategy"], rows)


if __name__ == "__main__":
    main()
