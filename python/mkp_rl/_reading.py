"""The command's input flags as keyword arguments, and pandas tables as the files they stand for."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, TypeGuard

from . import _native
from ._arguments import plain, to_json

if TYPE_CHECKING:
    import pandas

_DEFAULT_READER = _native.Reader("{}", None)


def is_table(value: object) -> TypeGuard[pandas.DataFrame]:
    """Whether this is a pandas table. Asking does not import pandas."""
    return hasattr(value, "columns") and hasattr(value, "to_csv")


def to_csv(table: pandas.DataFrame) -> str:
    """The table as text. An index of labels is one more column."""
    if any(table.index.names) and not set(table.index.names) & set(table.columns):
        table = table.reset_index()
    elif table.index.inferred_type == "string" and "name" not in table.columns:
        table = table.rename_axis("name").reset_index()
    return str(table.to_csv(index=False))


def reader(capacities: Any, settings: dict[str, Any]) -> _native.Reader:
    """A reader with these settings, and these knapsacks in place of the input's own."""
    if capacities is None and not settings:
        return _DEFAULT_READER
    settings = {key: value for key, value in settings.items() if value is not None}
    for key in ("weight", "limit"):
        if isinstance(settings.get(key), str):
            settings[key] = [settings[key]]
    if is_table(capacities):
        return _native.Reader(to_json(settings), to_csv(capacities))
    if capacities is not None:
        settings["capacities"] = _capacities_text(capacities)
    return _native.Reader(to_json(settings), None)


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
