"""Packing one instance."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from . import _native
from ._arguments import Path, limits, stops
from ._check import as_assignment
from ._instance import Amounts, Capacities, Instance
from ._interrupt import finish
from ._items import instance_of
from ._labels import Axis, reordered
from ._method import Method, Trained, past_streams
from ._result import Result

# The arguments that describe the present items and knapsacks, and not how to read any.
_PRESENT = ("rules", "classes", "costs", "item_names", "knapsack_names", "resource_names")


@dataclass(frozen=True)
class Progress:
    """The state of a solve after an improvement.

    Attributes:
        seconds: The time since it began.
        profit: The best profit so far; 0 under `minimize`.
        upper_bound: The best bound on the profit, if the solver has one.
        minimized: Under `minimize`, the fewest knapsacks, or the least cost or load, so far.
        lower_bound: The best bound on that.
    """

    seconds: float
    profit: float
    upper_bound: float | None
    minimized: float | None
    lower_bound: float | None


def solve(
    profits: Instance | Amounts | None = None,
    weights: Amounts | None = None,
    capacities: Capacities | None = None,
    *,
    solver: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    memory_limit: int | None = None,
    seed: int = 0,
    threads: int = 1,
    model: Trained | Path | None = None,
    parameters: Mapping[str, Any] | None = None,
    start: Result | Iterable[Any] | None = None,
    online: bool = False,
    history: Any = None,
    callback: Callable[[Progress], object] | None = None,
    **problem: Any,
) -> Result:
    """Packs items into knapsacks.

        solve(profits, weights, capacities, rules={"apart": [[0, 3]]})
        solve({"bed": 60, "desk": 45, "lamp": 5}, "nx100", minimize="knapsacks")
        solve({"unit": 50, "lint": 20, "docs": 35}, knapsacks=2, minimize="load")
        solve(table, capacities=[100, 80], weight="kg")
        solve(instance)

    Other Python threads run meanwhile. Ctrl-C ends the search with a KeyboardInterrupt, whose
    `result` is the best packing so far. That no packing exists is a status, and not an error.

    Args:
        profits: The profits as for an `Instance`. Or all about the items, and then the capacities
            may follow: a table, a dict of weights, the path of a file, or an instance.
        weights: As for an `Instance`.
        capacities: As for an `Instance`.
        solver: One of `solvers()`.
        time_limit: The most seconds.
        iterations: The most iterations of a search.
        memory_limit: The megabytes for search tables; 2048 by default.
        seed: The seed of all random choices.
        threads: The most threads to use.
        model: A trained policy, or its path, for "policy" and "auto" in place of the shipped one.
        parameters: The solver's own, such as {"decoding": "beam"}.
        start: A packing to start from: a result, or an assignment as for `check`. It must be
            feasible, and the result is never worse.
        online: The items arrive in their order, and each is placed or refused before the next is
            seen. The solver is then "policy", which "auto" stands for, or an online rule. The bound
            and `optimal` refer to the best packing in hindsight.
        history: Online: past streams to estimate from, in place of those that a model keeps. They
            are instances, or paths and tables, which are read as the items are.
        callback: Hears of each improvement on the calling thread. Returning True ends the search.
        **problem: The other arguments of `Instance`, or for a table of `Instance.from_table`.

    Raises:
        ValueError: An amount, a rule or a setting is wrong, or the solver refuses the instance.
        TypeError: An argument is of the wrong kind, or unknown.
    """
    if online and start is not None:
        raise TypeError("start does not go with online=True, where no item is known beforehand")
    if history is not None and not online:
        raise TypeError("history goes only with online=True")
    instance = instance_of(profits, weights, capacities, problem)
    method = Method.chosen("policy" if online and solver == "auto" else solver, parameters, model)
    if online:
        knapsacks = weights if capacities is None else capacities
        settings = {key: value for key, value in problem.items() if key not in _PRESENT}
        method = method._replace(online=True, history=past_streams(history, knapsacks, **settings))
    answer, exception = _native.solve(
        instance._native.ample() if online else instance._native,
        list(instance._warnings),
        method,
        limits(time_limit, iterations, memory_limit, seed, threads),
        None if start is None else _start(instance, start),
        None if callback is None else _listener(callback),
    )
    return finish(Result(answer, instance._index), exception)


def solvers() -> dict[str, dict[str, Any]]:
    """Each solver's `purpose` and default `parameters`, by its name."""
    return {entry.pop("name"): entry for entry in json.loads(_native.solvers())}


def _start(instance: Instance, start: Result | Iterable[Any]) -> list[int | None]:
    if not isinstance(start, Result):
        return as_assignment(instance, start)
    if start.assignment is None:
        raise ValueError("the result to start from has no packing")
    order = Axis("item", instance._index).order("start", start._index)
    return as_assignment(instance, reordered(start.assignment, order))


def _listener(callback: Callable[[Progress], object]) -> Callable[[str], object]:
    if not callable(callback):
        raise TypeError(f"callback must be a function, not {callback!r}")
    return lambda fields: stops(callback(Progress(**json.loads(fields))))
