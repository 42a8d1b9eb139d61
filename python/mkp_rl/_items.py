"""What `solve` makes of its first arguments."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sized
from typing import Any

from ._instance import Instance, read
from ._table import Table

# The keys that show a dict of lists to hold columns, and not each item's weights.
_HEADINGS = {"weight", "weights", "size", "sizes", "profit", "profits", "value", "values"}


def instance_of(items: Any, weights: Any, capacities: Any, problem: dict[str, Any]) -> Instance:
    """The instance of the first three arguments of `solve`, and of its other keywords."""
    if isinstance(items, Instance):
        if weights is not None or capacities is not None or problem:
            extra = next(iter(problem), "weights or capacities")
            raise TypeError(f"an Instance is complete, and takes no {extra}")
        return items
    has_knapsacks = capacities is not None or problem.get("knapsacks") is not None
    if items is None or (weights is not None and has_knapsacks):
        return Instance(items, weights, capacities, **problem)
    second = capacities if weights is None else weights
    if isinstance(items, str | os.PathLike):
        instances = read(items, second, **problem)
        if len(instances) > 1:
            raise ValueError(f"{items} has {len(instances)} instances; solve each of read(path)")
        return instances[0]
    if isinstance(items, list) and items and isinstance(items[0], Instance):
        raise TypeError("solve takes one Instance at a time, not a list of them")
    if Table.of(items) is not None or _has_columns(items, problem):
        return Instance.from_table(items, second, **problem)
    if not isinstance(items, Mapping) and not problem.keys() & {
        "minimize",
        "maximize",
        "knapsacks",
    }:
        raise TypeError(
            "give profits, weights and capacities; or weights, capacities and minimize="
        )
    if weights is not None and _are_alike(items, weights):
        raise TypeError("are these profits and weights, or weights and capacities? add capacities=")
    return Instance(None, items, second, **problem)


def is_stream(value: object) -> bool:
    """Whether this holds the items of an instance by itself, and is no list of such."""
    return isinstance(value, Instance | str | os.PathLike | Mapping) or Table.of(value) is not None


def _has_columns(items: Any, problem: dict[str, Any]) -> bool:
    if not isinstance(items, Mapping) or not all(map(_is_list, items.values())):
        return False
    return "weight" in problem or any(str(key).lower() in _HEADINGS for key in items)


def _are_alike(first: Any, second: Any) -> bool:
    """Whether both arguments may have an entry for each item."""
    if isinstance(first, Mapping):
        return hasattr(second, "keys") and set(second.keys()) == set(first)
    return _is_list(first) and _is_list(second) and len(first) == len(second)


def _is_list(value: object) -> bool:
    return isinstance(value, Sized) and not isinstance(value, str) and getattr(value, "ndim", 1) > 0
