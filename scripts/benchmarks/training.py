"""Training speed at the paper's network and settings, beside the same recipe in PyTorch."""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from scripts import runner
from scripts.runner import Json

PEER = Path(__file__).with_name("a3c_torch.py")


def train(mkp: Path, config: str, workers: int, *settings: str) -> list[Json]:
    """The metrics of a new run."""
    with tempfile.TemporaryDirectory() as run:
        overrides = [f"--set={setting}" for setting in settings]
        runner.run(mkp, "train", config, "--out", run, "--workers", workers, *overrides)
        lines = (Path(run) / "metrics.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--python", default=sys.executable, help="a Python that has torch")
    parser.add_argument("--seconds", type=int, default=10, help="the length of each run")
    args = parser.parse_args()

    rates: dict[int, tuple[float, float]] = {}
    for workers in (1, 2):
        last = train(args.mkp, "paper", workers, f"budget.seconds={args.seconds}")[-1]
        peer = [args.python, PEER, f"--workers={workers}", f"--seconds={args.seconds}"]
        theirs = json.loads(subprocess.run(peer, capture_output=True, check=True).stdout)
        rates[workers] = (last["steps"] / last["seconds"], theirs["steps_per_second"])
    rows = [[n, f"{a:,.0f}", f"{b:,.0f}", f"{a / b:.1f}"] for n, (a, b) in rates.items()]
    scaling = [f"{two / one:.2f}" for one, two in zip(rates[1], rates[2], strict=True)]
    header = ["Workers", "mkp, steps/s", "PyTorch, steps/s", "Ratio"]
    runner.print_table(header, [*rows, ["2 over 1", *scaling, ""]])

    times = []
    for seed in (1, 2, 3):
        often = ["validation.every=5000", "validation.instances=300", "output.log_seconds=0.01"]
        log = train(args.mkp, "quick", 2, f"seed={seed}", "budget.seconds=3", *often)
        reached = (line["seconds"] for line in log if (line["validation_closeness"] or 0) >= 99)
        times.append(next(reached, float("inf")))
    print(f"`quick` reaches 99% of the optimum after {statistics.median(times):.2f} s", end=" ")
    print(f"(the median of {', '.join(f'{time:.2f}' for time in times)}).")


if __name__ == "__main__":
    main()
