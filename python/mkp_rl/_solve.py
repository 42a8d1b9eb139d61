"""Packing one instance."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from . import _native
from ._arguments import Path, assignments, limits
from ._instance import Amounts, Capacities, Instance
from ._interrupt import finish
from ._reading import is_table
from ._result import Result


class Trained(Protocol):
    """A `Model`."""

    _native: _native.Model


@dataclass(frozen=True)
class Progress:
    """The state of a solve after an improvement.

    Attributes:
        seconds: The time since it began.
        profit: The best profit so far; 0 under `minimize`.
        upper_bound: The best bound on the profit, if the solver has one.
        minimized: Under `minimize`, the fewest knapsacks or the least cost so far.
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
    callback: Callable[[Progress], object] | None = None,
    **problem: Any,
) -> Result:
    """Packs items into knapsacks.

        solve(profits, weights, capacities, rules={"apart": [[0, 3]]})
        solve(weights=sizes, capacities="nx100", minimize="knapsacks")
        solve(table, capacities=[100, 80], weight="kg")
        solve(instance)

    Other Python threads run meanwhile. Ctrl-C ends the search with a KeyboardInterrupt, whose
    `result` is the best packing so far. That no packing exists is a status, and not an error.

    Args:
        profits: The profits as for an `Instance`; or a pandas table of items; or an instance.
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
        callback: Hears of each improvement, and ends the search by returning True.
        **problem: The other arguments of `Instance`, or for a table of `Instance.from_table`.

    Raises:
        ValueError: An amount, a rule or a setting is wrong, or the solver refuses the instance.
        TypeError: An argument is of the wrong kind, or unknown.
    """
    instance = _instance(profits, weights, capacities, problem)
    if not isinstance(solver, str):
        raise TypeError(f"solver must be a name, not {solver!r}")
    own = assignments(parameters, f"{solver}.")
    answer, exception = _native.solve(
        instance._native,
        list(instance._warnings),
        (solver, own, None if model is None else native_model(model)),
        limits(time_limit, iterations, memory_limit, seed, threads),
        None if callback is None else _listener(callback),
    )
    return finish(Result(answer), exception)


def solvers() -> dict[str, dict[str, Any]]:
    """Each solver's `purpose` and default `parameters`, by its name."""
    return {entry.pop("name"): entry for entry in json.loads(_native.solvers())}


def native_model(model: Any) -> _native.Model:
    """The native model of a `Model`, or of a path."""
    native = getattr(model, "_native", None)
    return native if isinstance(native, _native.Model) else _native.Model.load(model)


def _instance(items: Any, weights: Any, capacities: Any, problem: dict[str, Any]) -> Instance:
    if isinstance(items, Instance):
        if weights is not None or capacities is not None or problem:
            extra = next(iter(problem), "weights or capacities")
            raise TypeError(f"an Instance is complete, and takes no {extra}")
        return items
    if weights is None and is_table(items):
        return Instance.from_table(items, capacities, **problem)
    if capacities is None and is_table(items):
        return Instance.from_table(items, weights, **problem)
    if weights is None and isinstance(items, list) and items and isinstance(items[0], Instance):
        raise TypeError("solve takes one Instance at a time, not a list of them")
    return Instance(items, weights, capacities, **problem)


def _listener(callback: Callable[[Progress], object]) -> Callable[[str], object]:
    if not callable(callback):
        raise TypeError(f"callback must be a function, not {callback!r}")
    return lambda fields: callback(Progress(**json.loads(fields)))
