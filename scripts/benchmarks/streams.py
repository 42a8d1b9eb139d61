"""Streams of arrivals for the online benchmarks, and what a method makes of them."""

from __future__ import annotations

import json
import random
import statistics
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from scripts import runner
from scripts.runner import Json

PROFIT_KINDS = [
    "machines-n80-m6",
    "machines-n400-m32",
    "weak-n100-m10-d5",
    "weak-n200-m20-d2",
    "weak-n60-m20-d1",
]
# The family, the items of a stream, and the public file.
BIN_KINDS = {
    "OR1": ("falkenauer", 120, "binpack1.txt"),
    "OR2": ("falkenauer", 250, "binpack2.txt"),
    "OR3": ("falkenauer", 500, "binpack3.txt"),
    "OR4": ("falkenauer", 1000, "binpack4.txt"),
    "Weibull": ("weibull", 5000, "weibull5k.jsonl"),
}


@dataclass
class Bench:
    """The command, the public data, a folder for files, and how long and wide to train."""

    mkp: Path
    data: Path
    folder: Path
    seconds: float
    workers: int

    def write(self, name: str, text: str) -> Path:
        path = self.folder / f"{name}.jsonl"
        path.write_text(text, encoding="utf-8")
        return path

    def profit_streams(self, kind: str, count: int, seed: str) -> Path:
        command = [sys.executable, str(self.data / "online/streams.py"), kind, str(count), seed]
        return self.write(f"{kind}-{seed}-{count}", subprocess.check_output(command, text=True))

    def bin_streams(self, kind: str, count: int, seed: int) -> Path:
        family, items, _ = BIN_KINDS[kind]
        shape = ["--family", family, "--items", items, "--knapsacks", 1]
        text = runner.run(self.mkp, "generate", *shape, "--count", count, "--seed", seed)
        return self.write(f"{kind}-{seed}-{count}", text)

    def own_streams(self, name: str, count: int, draw: Callable[[random.Random], Json]) -> Path:
        rng = random.Random(name)
        return self.write(name, "\n".join(json.dumps(draw(rng)) for _ in range(count)))

    def solve(self, streams: Path, *flags: object) -> list[Json]:
        return runner.run_json(self.mkp, "solve", streams, "--online", "--json", *flags)

    def train(self, config: str, past: Path) -> Path:
        """A run on the past streams. One that the folder has already is used again."""
        run = self.folder / f"run-{past.stem}"
        if not (run / "report.html").exists():
            settings = [f"problem.folder={past}", f"budget.seconds={self.seconds}"]
            settings.append("validation.reference_seconds=0")
            flags = [f"--set={setting}" for setting in settings]
            path = runner.ROOT / f"configs/{config}.toml"
            runner.run(self.mkp, "train", path, "--out", run, "--workers", self.workers, *flags)
        return run

    def tune(self, rule: str, steps: Mapping[str, float], past: Path, *flags: object) -> list[str]:
        """The flags of a rule after a search along each parameter, on the past streams."""
        (listed,) = runner.run_json(self.mkp, "solvers", rule, "--json")
        best: dict[str, float] = listed["parameters"]

        def settings(parameters: Mapping[str, float]) -> list[str]:
            sets = [f"--set={key}={value:.4f}" for key, value in parameters.items()]
            return [f"--solver={rule}", *sets]

        def score(parameters: Mapping[str, float]) -> float:
            answers = self.solve(past, *settings(parameters), f"--history={past}", *flags)
            return sum(-used(a) if "lower_bound" in a else a["profit"] for a in answers)

        record = score(best)
        for length in (1.0, 0.4):
            for key, step in steps.items():
                for change in (length * step, -length * step):
                    start = record
                    while (new := score(moved := best | {key: best[key] + change})) > record:
                        best, record = moved, new
                    if record > start:
                        break
        return settings(best)


def used(answer: Json) -> int:
    return len(set(answer["assignment"]))


def profits(answers: Sequence[Json]) -> list[float]:
    return [answer["profit"] for answer in answers]


def gain(values: Sequence[float], base: Sequence[float]) -> tuple[float, float]:
    """The percent by which the mean exceeds the base's, and half its 95% interval, by pairs."""
    ratio = sum(values) / sum(base)
    spread = statistics.stdev(value - ratio * own for value, own in zip(values, base, strict=True))
    return 100 * (ratio - 1), 196 * spread / statistics.fmean(base) / len(base) ** 0.5


def microseconds(answers: Sequence[Json]) -> float:
    """The mean time of a decision."""
    seconds: float = sum(answer["seconds"] for answer in answers)
    return 1e6 * seconds / sum(len(answer["assignment"]) for answer in answers)
