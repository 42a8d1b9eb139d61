"""The answer of a solve."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._display import framed

if TYPE_CHECKING:
    import pandas


@dataclass(init=False, repr=False)
class Result:
    """A checked packing and its bound, with the fields of `mkp solve --json`.

    It prints as the command's listing, and a notebook shows its picture.

    Attributes:
        status: "optimal" (proven), "feasible", "infeasible" (proven) or "unknown" (no packing was
            found in the time).
        optimal: Whether the status is "optimal".
        assignment: Each item's knapsack from 0, or None if it is left out. Without a packing, this
            and the amounts are None.
        profit: The packed profit.
        upper_bound: No packing has a greater profit.
        all_packed: Whether no item is left out.
        knapsacks_used: Under `minimize`, the knapsacks that hold an item.
        cost: Under `minimize`, their cost.
        lower_bound: Under `minimize`, no packing needs less.
        name: The instance's name.
        solver: The solver's name.
        seconds: Its time.
        iterations: Its iterations, if it counts them.
        note: Why there is no packing, or what ended the search.
        input_notes: The doubts about how the input was read.
    """

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    optimal: bool
    assignment: list[int | None] | None
    profit: float | None
    upper_bound: float | None
    all_packed: bool
    name: str | None
    solver: str
    seconds: float = field(compare=False)
    knapsacks_used: int | None = None
    cost: float | None = None
    lower_bound: float | None = None
    iterations: int | None = None
    note: str | None = None
    input_notes: Sequence[str] = ()

    def __init__(self, answer: _native.Answer) -> None:
        vars(self).update(json.loads(answer.json))
        self._answer = answer

    def to_json(self) -> str:
        """The line that `mkp solve --json` prints, with exact amounts."""
        return self._answer.json

    def to_frame(self) -> pandas.DataFrame:
        """A pandas table with a row per item: its name, its knapsack's name and its amounts."""
        import pandas

        header, rows = self._answer.table
        cells = [[name, place or None, *map(json.loads, rest)] for _, name, place, *rest in rows]
        return pandas.DataFrame(cells, columns=header[1:]).rename_axis(header[0])

    def to_html(self) -> str:
        """The page that `mkp solve --report` writes."""
        return self._answer.page

    def _repr_html_(self) -> str:
        return framed(self.to_html())

    def __str__(self) -> str:
        return self._answer.listing.rstrip()

    def __repr__(self) -> str:
        minimized = ["knapsacks_used", "cost", "lower_bound"]
        amounts = ["profit", "upper_bound"] if self.lower_bound is None else minimized
        values = ((key, getattr(self, key)) for key in ["status", *amounts, "solver", "note"])
        return f"Result({', '.join(f'{key}={one!r}' for key, one in values if one is not None)})"

    def __getstate__(self) -> dict[str, Any]:
        forms = {key: getattr(self._answer, key) for key in ("json", "listing", "page", "table")}
        return {**vars(self), "_answer": SimpleNamespace(**forms)}
