"""The independent checker."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from typing import Any

from ._arguments import whole
from ._instance import Instance, unwrap
from ._labels import Axis, labels_of
from ._values import whole_or_none


@dataclass(frozen=True)
class Verdict:
    """What the checker says of a packing. It is true if the packing is feasible.

    Attributes:
        feasible: Whether the packing keeps every capacity and rule.
        profit: Its profit, if so.
        problems: Everything that is wrong with it.
    """

    feasible: bool
    profit: float | Any
    problems: list[str]

    def __bool__(self) -> bool:
        return self.feasible


def check(instance: Instance, assignment: Iterable[Any]) -> Verdict:
    """Tests a packing with the checker, which shares no code with any solver.

    Args:
        instance: What was packed.
        assignment: Each item's knapsack, from 0, or None if the item is left out. A pandas
            column is matched by its index.
    """
    verdict = json.loads(unwrap(instance).check(as_assignment(instance, assignment)))
    return Verdict(feasible=not verdict["problems"], **verdict)


def as_assignment(instance: Instance, places: Iterable[Any]) -> list[int | None]:
    """The places as a list of knapsacks' indices and Nones, in the order of the items."""
    is_table = hasattr(places, "columns")
    if (
        is_table
        or isinstance(places, str | Mapping | AbstractSet)
        or not isinstance(places, Iterable)
    ):
        kind = type(places).__name__
        raise TypeError(f"an assignment lists a knapsack or None for each item, and is no {kind}")
    if labels_of(places) is not None:
        places = whole_or_none(Axis("item", instance._index).matched("the assignment", places))
    name = "an item's knapsack, unless it is None,"
    return [None if place is None else whole(name, place, most=2**32 - 1) for place in places]
