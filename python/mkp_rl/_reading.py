"""Lists and pandas tables, read as the files that they stand for."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

import numpy as np

from . import _native
from ._arguments import plain, to_json

if TYPE_CHECKING:
    import pandas

# The instances of a file, the notes on how it was read, and the doubts.
Loaded: TypeAlias = tuple[list[_native.Instance], list[str], list[str]]

_AMOUNTS = ("profits", "weights", "capacities")
_RULES = ("required", "allowed", "max_items", "together", "apart")


def load_lists(fields: dict[str, Any], settings: dict[str, Any]) -> Loaded:
    """The instance with these fields of the JSON format."""
    if tuple(fields) == _AMOUNTS and not settings:
        lists = [plain(one) if type(one) is np.ndarray else one for one in fields.values()]
        if loaded := _native.from_floats(*lists):
            return loaded
    for key in _RULES:
        if not isinstance(settings.get(key, ""), str):
            raise TypeError(f'give this rule as rules={{"{key}": ...}}')
    _require_one_order(fields.get("profits"), fields["weights"])
    if is_table(fields["weights"]):
        fields.setdefault("resource_names", list(map(str, fields["weights"].columns)))
    knapsacks = None
    if isinstance(fields["capacities"], str | os.PathLike) or is_table(fields["capacities"]):
        knapsacks = fields.pop("capacities")
        if is_table(knapsacks):
            settings = {"decimal": "point", **settings}
        if "costs" in fields or "knapsack_names" in fields:
            raise TypeError('put costs and names into the capacities, as in "van=nx100@5"')
    for key, value in fields.items():
        if key not in ("name", "rules") and isinstance(value, str | Mapping | AbstractSet):
            raise TypeError(f"{key} must be a list or an array, not {type(value).__name__}")
    return reader(knapsacks, settings).load_text(to_json({"version": 2, **fields}))


def _require_one_order(profits: Any, weights: Any) -> None:
    """Refuses pandas columns that pandas would pair by their labels, and we by their places."""
    if hasattr(profits, "iloc") and hasattr(weights, "iloc"):
        ours, theirs = profits.index, weights.index
        if not ours.equals(theirs) and set(ours) == set(theirs):
            raise ValueError("profits and weights have their rows in different orders; sort alike")


def load_table(items: pandas.DataFrame, capacities: Any, settings: dict[str, Any]) -> Loaded:
    """The instance of a table of items."""
    if not is_table(items):
        raise TypeError(f"items must be a pandas table, not {type(items).__name__}")
    settings = {"format": "csv", "decimal": "point", **settings}
    return reader(capacities, settings).load_text(_to_csv(items))


def is_table(value: object) -> TypeGuard[pandas.DataFrame]:
    """Whether this is a pandas table. Asking does not import pandas."""
    return hasattr(value, "columns") and hasattr(value, "to_csv")


def _to_csv(table: pandas.DataFrame) -> str:
    """The table as text. An index of labels is one more column."""
    # Numbers as headings would pass for a row.
    has_headings = any(isinstance(heading, str) for heading in table.columns)
    if any(table.index.names) and not set(table.index.names) & set(table.columns):
        table = table.reset_index()
    elif table.index.inferred_type == "string" and "name" not in table.columns:
        table = table.rename_axis("name").reset_index()
    return str(table.to_csv(index=False, header=has_headings))


def reader(capacities: Any, settings: dict[str, Any]) -> _native.Reader:
    """A reader with these settings, and these knapsacks in place of the input's own."""
    settings = {key: value for key, value in settings.items() if value is not None}
    for key, value in settings.items():
        if key in ("weight", "limit"):
            is_list = isinstance(value, Iterable) and not isinstance(value, str)
            settings[key] = list(map(_column, value if is_list else [value]))
        else:
            settings[key] = _column(value)
    if is_table(capacities):
        return _native.Reader(to_json(settings), _to_csv(capacities))
    if capacities is not None:
        settings["capacities"] = _capacities_text(capacities)
    return _native.Reader(to_json(settings), None)


def _column(choice: object) -> object:
    """A column's number as the text that a flag would have."""
    is_number = isinstance(choice, int | np.integer) and not isinstance(choice, bool)
    return str(choice) if is_number else choice


def _capacities_text(capacities: Any) -> str:
    if isinstance(capacities, str | os.PathLike):
        return str(os.fspath(capacities))
    return ",".join(":".join(map(str, _entries(knapsack))) for knapsack in _entries(capacities))


def _entries(values: Any) -> list[Any]:
    """The entries of a list or an array. A number is a list of one."""
    if not isinstance(values, int | float | str | list | tuple):
        values = plain(values)
    if isinstance(values, dict):
        raise TypeError("capacities must be numbers, text or a table, not dict")
    return list(values) if isinstance(values, list | tuple) else [values]
