"""The independent checker."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass

from ._arguments import whole
from ._instance import Instance, unwrap


@dataclass(frozen=True)
class Verdict:
    """What the checker says of a packing. It is true if the packing is feasible.

    Attributes:
        feasible: Whether the packing keeps every capacity and rule.
        profit: Its profit, if so.
        problems: Everything that is wrong with it.
    """

    feasible: bool
    profit: float | None
    problems: list[str]

    def __bool__(self) -> bool:
        return self.feasible


def check(instance: Instance, assignment: Iterable[int | None]) -> Verdict:
    """Tests a packing with the checker, which shares no code with any solver.

    Args:
        instance: What was packed.
        assignment: Each item's knapsack, from 0, or None if the item is left out.
    """
    verdict = json.loads(unwrap(instance).check(as_assignment(assignment)))
    return Verdict(feasible=not verdict["problems"], **verdict)


def as_assignment(places: Iterable[int | None]) -> list[int | None]:
    """The places as a list of knapsacks' indices and Nones."""
    if not isinstance(places, Iterable):
        raise TypeError(f"an assignment has a knapsack or None for each item, not {places!r}")
    name = "an item's knapsack, unless it is None,"
    return [None if place is None else whole(name, place, most=2**32 - 1) for place in places]
