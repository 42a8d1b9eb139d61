"""The answer of a solve."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._display import framed
from ._labels import Labels

if TYPE_CHECKING:
    import pandas
    import polars

# What a pickle keeps of the native answer.
_FORMS = ("json", "listing", "page", "item_names", "knapsack_names", "amounts")


@dataclass(frozen=True)
class Knapsack:
    """A knapsack of a packing, with what it holds.

    Attributes:
        index: Its position from 0, as in an assignment.
        name: Its name.
        items: The names of its items, or their keys if they came in a dict.
        load: Their weight, or a list with that of each resource. It counts no kerf.
    """

    index: int
    name: str
    items: list[Any]
    load: Any


# `| Any` stands where a field is None only without a packing or under another objective, so that
# a type checker does not ask for a test at each use.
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
        load: Under `minimize="load"`, the greatest: a weight, or with capacities a share of one.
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
    assignment: list[int | None] | Any
    profit: float | Any
    upper_bound: float | Any
    all_packed: bool
    name: str | None
    solver: str
    seconds: float = field(compare=False)
    knapsacks_used: int | Any = None
    cost: float | Any = None
    lower_bound: float | Any = None
    iterations: int | None = None
    note: str | None = None
    input_notes: Sequence[str] = ()
    load: float | Any = None

    def __init__(self, answer: _native.Answer, index: Labels | None = None) -> None:
        vars(self).update(json.loads(answer.json))
        self._answer, self._index = answer, index

    @cached_property
    def knapsacks(self) -> list[Knapsack]:
        """The knapsacks that hold an item, in order."""
        places, names = self._places(), self._answer.knapsack_names
        labels = self._index if isinstance(self._index, list) else self._answer.item_names
        contents: dict[int, list[Any]] = {}
        for label, place in zip(labels, self.assignment or (), strict=False):
            if place is not None:
                contents.setdefault(place, []).append(label)
        loads = []
        for _, amounts, decimals in self._answer.amounts[1:]:
            sums = np.zeros(len(names) + 1, np.int64)
            np.add.at(sums, places, np.frombuffer(amounts, np.int64)[: len(places)])
            loads.append(_unscaled(sums, decimals).tolist())
        each = loads[0] if len(loads) == 1 else list(map(list, zip(*loads, strict=True)))
        return [Knapsack(k, names[k], contents[k], each[k]) for k in sorted(contents)]

    def to_json(self) -> str:
        """The line that `mkp solve --json` prints, with exact amounts."""
        return self._answer.json

    def to_frame(self) -> pandas.DataFrame:
        """A pandas table with a row per item: its name, its knapsack's name and its amounts.

        It has the index of the items' table, column or dict, so its columns can be assigned there.
        """
        import pandas

        headings, columns = zip(*self._columns(), strict=True)
        frame = pandas.DataFrame(dict(enumerate(columns))).set_axis(headings, axis="columns")
        if self._index is None or self.assignment is None:
            return frame.rename_axis("item")
        frame = frame.set_axis(self._index)
        is_own = hasattr(self._index, "names") and not set(frame.index.names) & set(headings)
        return frame if is_own or frame.index.nlevels > 1 else frame.rename_axis("item")

    def to_polars(self) -> polars.DataFrame:
        """The same as a polars table, whose column `item` has each item's row or label."""
        import polars

        count = len(self.assignment or ())
        labels = range(count) if self._index is None else self._index[:count]
        columns = [polars.Series("item", list(labels), strict=False)]
        for heading, values in self._columns():
            while heading in [column.name for column in columns]:
                heading += "_"
            dtype = polars.String if isinstance(values, list) else None
            columns.append(polars.Series(heading, values, dtype))
        return polars.DataFrame(columns)

    def to_html(self) -> str:
        """The page that `mkp solve --report` writes."""
        return self._answer.page

    def _places(self) -> NDArray[np.intp]:
        """The assignment, with -1 for None."""
        return np.array([-1 if one is None else one for one in self.assignment or ()], np.intp)

    def _columns(self) -> list[tuple[str, Any]]:
        places = self._places()
        knapsacks = np.array([*self._answer.knapsack_names, None], object)[places].tolist()
        amounts = [
            (heading, _unscaled(np.frombuffer(values, np.int64)[: len(places)], decimals))
            for heading, values, decimals in self._answer.amounts
        ]
        return [("name", self._answer.item_names[: len(places)]), ("knapsack", knapsacks), *amounts]

    def _repr_html_(self) -> str:
        return framed(self.to_html())

    def __str__(self) -> str:
        return self._answer.listing.rstrip()

    def __repr__(self) -> str:
        minimized = ["knapsacks_used", "cost", "load", "lower_bound"]
        amounts = ["profit", "upper_bound"] if self.lower_bound is None else minimized
        values = ((key, getattr(self, key)) for key in ["status", *amounts, "solver", "note"])
        return f"Result({', '.join(f'{key}={one!r}' for key, one in values if one is not None)})"

    def __getstate__(self) -> dict[str, Any]:
        forms = {key: getattr(self._answer, key) for key in _FORMS}
        state = {key: value for key, value in vars(self).items() if key != "knapsacks"}
        return {**state, "_answer": SimpleNamespace(**forms)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"_index": None, **state})
        if hasattr(self._answer, "table"):
            header, rows = vars(self._answer).pop("table")
            vars(self._answer).update(_from_rows(header, rows, self.assignment or []))


def _unscaled(amounts: NDArray[np.int64], decimals: int) -> NDArray[Any]:
    return amounts / 10**decimals if decimals else amounts.copy()


def _from_rows(header: list[str], rows: list[list[str]], places: list[Any]) -> dict[str, Any]:
    """The columns of an answer that was pickled as rows of text."""
    names = {place: row[2] for place, row in zip(places, rows, strict=True) if place is not None}
    amounts = []
    for column, heading in enumerate(header[3:], 3):
        decimals = max((len(row[column].partition(".")[2]) for row in rows), default=0)
        scaled = [int(Decimal(row[column]).scaleb(decimals)) for row in rows]
        amounts.append((heading, np.array(scaled, np.int64).tobytes(), decimals))
    return {
        "item_names": [row[1] for row in rows],
        "knapsack_names": [names.get(place) for place in range(max(names, default=0) + 1)],
        "amounts": amounts,
    }
