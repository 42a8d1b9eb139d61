"""The Python package's speed: environment steps a second, and what `solve` adds to a call.

It needs the installed package, and torch for the environment of the PyTorch peer. Every
environment plays the first allowed action on QI instances of 50 items and 3 knapsacks of 20.
"""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import mkp_rl
from scripts import runner
from scripts.benchmarks import a3c_torch

PROBLEM: dict[str, Any] = {"family": "qi", "items": 50, "knapsacks": 3, "capacity": 20}
ROUND_SECONDS = 0.5

# Plays a little, and returns the number of steps.
Player = Callable[[], int]


def peer() -> Player:
    rng = np.random.default_rng(0)

    def play() -> int:
        env, steps = a3c_torch.Env("QI", 50, [20] * 3, rng), 0
        while not env.done():
            env.state()
            env.step(int((env.w <= env.c[0]).argmax()))
            steps += 1
        return steps

    return play


def single() -> Player:
    env = mkp_rl.MultipleKnapsackEnv(**PROBLEM)
    env.reset(seed=0)

    def play() -> int:
        (_, info), steps, terminated = env.reset(), 0, False
        while not terminated:
            _, _, terminated, _, info = env.step(info["action_mask"].argmax())
            steps += 1
        return steps

    return play


def vector(count: int, observation: str) -> Player:
    """The steps that only reset an environment take time, but are not counted."""
    envs = mkp_rl.MultipleKnapsackVectorEnv(count, observation=observation, **PROBLEM)
    _, info = envs.reset(seed=0)

    def play() -> int:
        nonlocal info
        _, rewards, _, _, info = envs.step(info["action_mask"].argmax(axis=1))
        return int(np.count_nonzero(rewards))

    return play


def steps_per_second(play: Player) -> float:
    start, steps = time.perf_counter(), 0
    while (seconds := time.perf_counter() - start) < ROUND_SECONDS:
        steps += play()
    return steps / seconds


def print_environments(rounds: int) -> None:
    players = {
        "The PyTorch peer's": peer(),
        "Single, `paper`": single(),
        "Vector of 16, `paper`": vector(16, "paper"),
        "Vector of 256, `paper`": vector(256, "paper"),
        "Vector of 256, `features`": vector(256, "features"),
    }
    samples = [[steps_per_second(play) for play in players.values()] for _ in range(rounds)]
    rates = np.median(samples, axis=0)
    runner.print_table(
        ["Environment", "Steps a second", "Over the peer's"],
        [
            [name, f"{rate:,.0f}", f"{rate / rates[0]:.1f}"]
            for name, rate in zip(players, rates, strict=True)
        ],
    )


def overhead(problem: list[Any], solver: str, calls: int) -> str:
    """The median time of a call less the solver's own, in microseconds."""
    extras = []
    for _ in range(calls):
        start = time.perf_counter()
        result = mkp_rl.solve(*problem, solver=solver)
        extras.append(time.perf_counter() - start - result.seconds)
    return f"{1e6 * statistics.median(extras):.0f}"


def print_overheads(calls: int) -> None:
    (whole,), (real,) = mkp_rl.generate(**PROBLEM), mkp_rl.generate("li", capacity=20)
    arrays = [whole.profits, whole.weights, whole.capacities]
    problems: dict[str, list[Any]] = {
        "Lists of integers": [array.tolist() for array in arrays],
        "numpy integers": arrays,
        "numpy floats": [1.0 * array for array in (real.profits, real.weights, real.capacities)],
        "An `Instance`": [whole],
    }
    solvers = ["greedy", "policy", "auto"]
    runner.print_table(
        ["50 items as", *(f"Added to `{solver}`, µs" for solver in solvers)],
        [
            [name, *(overhead(problem, solver, calls) for solver in solvers)]
            for name, problem in problems.items()
        ],
    )


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--sample", type=int, default=7, help="rounds, of which the median counts")
    rounds = parser.parse_args().sample
    print_environments(rounds)
    print_overheads(100 * rounds)


if __name__ == "__main__":
    main()
