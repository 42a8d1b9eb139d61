"""Checks that TensorBoard shows the points of metrics.jsonl, also after a kill and a resume."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from tensorboard.backend.event_processing.plugin_event_accumulator import EventAccumulator
from tensorboard.util.tensor_util import make_ndarray

from scripts import runner

COUNTERS = {"version", "steps", "episodes", "updates", "seconds", "progress"}


def kill_past_checkpoint(mkp: Path, run: Path) -> None:
    """Resumes the run, and kills it once it has logged steps that it has not saved."""
    log = run / "metrics.jsonl"
    saved = log.read_text().count("\n")
    command = [str(mkp), "train", str(run), "--resume", "--set=budget.steps=1000000000"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as training:
        while log.read_text().count("\n") < saved + 5:
            if training.poll() is not None:
                sys.exit("the resumed run ended by itself")
            time.sleep(0.01)
        training.kill()


def main() -> None:
    mkp = runner.parser(__doc__).parse_args().mkp
    settings = ["validation.instances=10", "output.log_seconds=0.05"]
    settings += ["budget.steps=30000", "output.checkpoint_seconds=1000"]
    with tempfile.TemporaryDirectory() as name:
        run = Path(name) / "run"
        runner.run(mkp, "train", "quick", "--out", run, *(f"--set={text}" for text in settings))
        kill_past_checkpoint(mkp, run)
        runner.run(mkp, "train", run, "--resume", "--set=budget.steps=60000")
        log = [json.loads(line) for line in (run / "metrics.jsonl").read_text().splitlines()]
        events = EventAccumulator(str(run)).Reload()
    names = log[0].keys() - COUNTERS
    for name in names:
        logged = [(line["steps"], line[name]) for line in log if line[name] is not None]
        read = [(point.step, make_ndarray(point.tensor_proto)) for point in events.Tensors(name)]
        if not logged or len(logged) != len(read) or not np.allclose(logged, read):
            sys.exit(f"TensorBoard reads another {name}")
    print(f"TensorBoard reads all {len(names)} metrics")


if __name__ == "__main__":
    main()
