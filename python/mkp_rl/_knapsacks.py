"""The argument `capacities`, in each of its forms."""

from __future__ import annotations

import os
from collections.abc import Sequence
from collections.abc import Set as AbstractSet
from typing import Any

from ._arguments import require_lists
from ._labels import Axis, labels_of, names_in, reordered, require_order, unlabelled
from ._table import Table
from ._values import plain


class Knapsacks:
    """The knapsacks in the form that the reader takes: as `text`, as a `table`, or as `fields`.

    Args:
        capacities: As the user gave them.
        given: The other arguments, from which `costs` and `knapsack_names` are taken out.
        resources: What the items' weights may be called.
    """

    def __init__(self, capacities: Any, given: dict[str, Any], resources: Sequence[Any]) -> None:
        costs, names = given.pop("costs", None), given.pop("knapsack_names", None)
        require_lists(costs=costs, knapsack_names=names)
        if isinstance(capacities, AbstractSet):
            raise TypeError("capacities must be numbers, text or a table, not set")
        self.has_costs = costs is not None
        self.text = os.fspath(capacities) if isinstance(capacities, str | os.PathLike) else None
        self.is_file = self.text is not None and os.path.isfile(self.text)
        self.table = Table.of(capacities) or _by_heading(capacities, resources)
        self.fields: dict[str, Any] = {}
        if self.table is not None:
            self._join_table(self.table, costs, names, given)
        elif capacities is None or self.text is not None:
            has_own = self.text is None or self.is_file or "@" in self.text
            if names is not None or (costs is not None and (has_own or labels_of(costs))):
                raise TypeError('put costs and names into the capacities, as in "van=nx100@5"')
            self.axis = Axis("knapsack", None)
            self.fields["costs"] = plain(costs)
        else:
            self._join_lists(capacities, costs, names)

    def _join_table(self, table: Table, costs: Any, names: Any, given: dict[str, Any]) -> None:
        index = range(table.height) if table.index is None else table.index
        self.axis = Axis("knapsack", index, table.names())
        for key, flag, values in [
            ("costs", "cost", costs),
            ("knapsack_names", "knapsack_name", names),
        ]:
            if values is not None:
                if flag in given:
                    raise TypeError(f"give {key}, or choose a column by {flag}=, but not both")
                table.add(key, self.axis.matched(key, values))
                given[flag] = key
        if names is not None and labels_of(names) is None:
            require_order("knapsack_names", table.columns[-1], table.index)

    def _join_lists(self, capacities: Any, costs: Any, names: Any) -> None:
        index = labels_of(capacities)
        own = names if names is None or labels_of(names) is not None else plain(names)
        self.axis = Axis("knapsack", index, [own] if isinstance(own, list) else [])
        if isinstance(own, list):
            require_order("knapsack_names", own, index)
        self.fields["capacities"] = plain(unlabelled(capacities))
        self.fields["costs"] = self.axis.matched("costs", costs)
        own = self.axis.matched("knapsack_names", own)
        self.fields["knapsack_names"] = names_in(self.axis.index) if own is None else own
        if any(isinstance(one, str) and "x" in one for one in _entries(self.fields["capacities"])):
            self.put_in_text()

    def pair_with(self, weights: Any, resources: list[str] | None) -> None:
        """Takes a table's columns as rows of capacities, where headings cannot pair them."""
        table, first = self.table, _entries(weights)[:1]
        if table is None or not first or len(table.headings) != len(_entries(first[0])):
            return
        headings = list(map(str, table.headings))
        if table.has_headings and (resources or len(headings) == 1 or table.index is not None):
            return
        is_permuted = sorted(resources or []) == sorted(headings)
        order = [headings.index(name) for name in resources] if resources and is_permuted else None
        rows = zip(*map(plain, reordered(table.columns, order)), strict=True)
        self.fields = {"capacities": list(map(list, rows)), "knapsack_names": names_in(table.index)}
        self.table = None

    def put_in_text(self) -> None:
        """Turns the fields into text such as `van=10:300@5,7:200@4`."""
        if "capacities" not in self.fields:
            if self.fields.get("costs") is not None:
                raise TypeError('put the costs into the capacities, as in "nx100@5"')
            return
        entries = [":".join(map(str, _entries(one))) for one in _entries(self.fields["capacities"])]
        for key, form in [("costs", "{0}@{1}"), ("knapsack_names", "{1}={0}")]:
            values = self.fields[key]
            if values is None:
                continue
            if len(_entries(values)) != len(entries) or set(",=") & set(
                "".join(map(str, _entries(values)))
            ):
                raise ValueError(f"{key} must have an entry without , or = for each capacity")
            entries = list(map(form.format, entries, _entries(values)))
        self.text, self.fields = ",".join(entries), {}


def _by_heading(capacities: Any, resources: Sequence[Any]) -> Table | None:
    """The table in a dict or a pandas column whose labels are headings, and not knapsacks."""
    labels = labels_of(capacities)
    if labels is None or not len(labels) or not all(isinstance(label, str) for label in labels):
        return None
    if "capacity" not in labels and not all(label in resources for label in labels):
        return None
    columns = plain(unlabelled(capacities))
    return Table(list(labels), list(map(_entries, columns)))


def _entries(values: Any) -> list[Any]:
    """The entries of a plain list. A number is a list of one."""
    return values if isinstance(values, list) else [values]
