"""The Python package's speed: environment steps, what Python adds to a call, and large results.

It needs the installed package and the packages of the checks. Every environment plays the first
allowed action on QI instances of 50 items and 3 knapsacks of 20.
"""

from __future__ import annotations

import pickle
import statistics
import time
import timeit
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import gymnasium
import numpy as np
import pandas as pd
from sb3_contrib.common.maskable.utils import get_action_masks
from stable_baselines3.common.vec_env import DummyVecEnv

import mkp_rl
from mkp_rl.sb3 import NativeVecEnv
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


def under_sb3(envs: Any) -> Player:
    """The masks are fetched as MaskablePPO fetches them."""
    envs.seed(0)
    envs.reset()

    def play() -> int:
        return len(envs.step(get_action_masks(envs).argmax(axis=1))[1])

    return play


def steps_per_second(play: Player) -> float:
    start, steps = time.perf_counter(), 0
    while (seconds := time.perf_counter() - start) < ROUND_SECONDS:
        steps += play()
    return steps / seconds


def median_rates(players: Collection[Player], rounds: int) -> Any:
    return np.median([[steps_per_second(play) for play in players] for _ in range(rounds)], axis=0)


def print_environments(rounds: int) -> None:
    players = {
        "The PyTorch peer's": peer(),
        "Single, `paper`": single(),
        "Vector of 16, `paper`": vector(16, "paper"),
        "Vector of 256, `paper`": vector(256, "paper"),
        "Vector of 256, `features`": vector(256, "features"),
    }
    rates = median_rates(players.values(), rounds)
    runner.print_table(
        ["Environment", "Steps a second", "Over the peer's"],
        [
            [name, f"{rate:,.0f}", f"{rate / rates[0]:.1f}"]
            for name, rate in zip(players, rates, strict=True)
        ],
    )


def print_sb3(rounds: int) -> None:
    rows = []
    for name in (key for key in gymnasium.registry if key.startswith("mkp_rl/")):
        for count in (16, 256):
            dummy = DummyVecEnv([partial(gymnasium.make, name, **PROBLEM)] * count)
            native = NativeVecEnv(gymnasium.make_vec(name, count, **PROBLEM))
            own, ours = median_rates([under_sb3(dummy), under_sb3(native)], rounds)
            rows.append(
                [f"`{name}`", str(count), f"{own:,.0f}", f"{ours:,.0f}", f"{ours / own:.1f}"]
            )
    runner.print_table(["Environment", "Batch", "`DummyVecEnv`", "`NativeVecEnv`", "Ratio"], rows)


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


def print_placer(rounds: int) -> None:
    (stream,) = mkp_rl.generate("machines", items=400, knapsacks=32)
    arrivals = list(zip(stream.weights.tolist(), stream.profits.tolist(), strict=True))

    def served(solver: str) -> int:
        placer = mkp_rl.Placer(stream.capacities, arrivals=len(arrivals), solver=solver)
        return len([placer.place(*arrival) for arrival in arrivals])

    def solved(solver: str) -> int:
        return len(mkp_rl.solve(stream, online=True, solver=solver).assignment)

    rows = []
    for solver in ("first-fit", "policy"):
        rates = median_rates([partial(served, solver), partial(solved, solver)], rounds)
        rows.append([f"`{solver}`", *(f"{1e6 / rate:.1f}" for rate in rates)])
    runner.print_table(["µs an arrival", "`Placer.place`", "`solve(online=True)`"], rows)


def print_large(items: int) -> None:
    (instance,) = mkp_rl.generate("uncorrelated", items=items, knapsacks=10)
    result = mkp_rl.solve(instance, solver="greedy")
    table = pd.DataFrame({"weight": instance.weights, "profit": instance.profits})
    calls: dict[str, Callable[[], object]] = {
        "`solve` by `greedy`": lambda: mkp_rl.solve(instance, solver="greedy"),
        "`to_frame()`": result.to_frame,
        "Pickling the result and loading it": lambda: pickle.loads(pickle.dumps(result)),
        "An instance from a pandas table": lambda: mkp_rl.Instance.from_table(table, "10x1e7"),
    }
    seconds = [min(timeit.repeat(call, number=1, repeat=3)) for call in calls.values()]
    runner.print_table(
        [f"With {items:,} items", "Seconds", "Over the solve's"],
        [
            [name, f"{own:.2f}", f"{own / seconds[0]:.1f}"]
            for name, own in zip(calls, seconds, strict=True)
        ],
    )


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--sample", type=int, default=7, help="rounds, of which the median counts")
    rounds = parser.parse_args().sample
    print_environments(rounds)
    print_sb3(rounds)
    print_overheads(100 * rounds)
    print_placer(rounds)
    print_large(1_000_000)


if __name__ == "__main__":
    main()
