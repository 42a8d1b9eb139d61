"""Lists, dicts and tables, read as the JSON that they stand for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arguments import Path, require_lists, whole
from ._knapsacks import Knapsacks
from ._labels import Axis, Labels, labels_of, names_in, reordered, require_order, unlabelled
from ._table import Table
from ._values import cells, is_finite, plain, to_json, whole_or_none

_RULES = ("required", "allowed", "max_items", "together", "apart")
# The settings that choose a column of items, and those that only a file of items heeds.
_COLUMNS = ("profit", "weight", "price", "quantity")
_OF_FILES = ("format", "sheet", "hidden_rows")
_OF_ANY_FILE = ("encoding", "knapsack_sheet")


class Loaded(NamedTuple):
    """An instance, the notes on how it was read, the doubts, and each item's label."""

    native: _native.Instance
    notes: Sequence[str] = ()
    doubts: Sequence[str] = ()
    labels: Labels | None = None


def load_amounts(profits: Any, weights: Any, capacities: Any) -> Loaded | None:
    """The quick way, if all three are lists or arrays of ordinary numbers."""
    lists = [_listed(amounts) for amounts in (profits, weights, capacities)]
    loaded = _native.from_floats(*lists)
    return None if loaded is None else Loaded(loaded[0][0], loaded[1], loaded[2])


def _listed(amounts: Any) -> Any:
    is_ordinary = type(amounts) is np.ndarray and amounts.dtype.char in "dlqi"
    return amounts.tolist() if is_ordinary else amounts


def load_lists(profits: Any, weights: Any, capacities: Any, given: dict[str, Any]) -> Loaded:
    """The instance of these amounts, and of the other arguments of `Instance`."""
    for key in _COLUMNS:
        if str(given.get(key, "none")) != "none":
            raise TypeError(f"{key} names a column, so the items must be one table")
    if "classes" in given:
        rules = given.get("rules", {})
        if not _is_list(given["classes"]) or "classes" in rules:
            raise TypeError("give classes once, with one per item; only a table has headings")
        given["rules"] = {**rules, "classes": given.pop("classes")}
    require_lists(profits=profits, weights=weights, item_names=given.get("item_names"))
    require_lists(resource_names=given.get("resource_names"))
    table = Table.of(weights)
    index = labels_of(weights) if table is None else table.index
    names = given.pop("item_names", None)
    own = names if names is None or labels_of(names) is not None else plain(names)
    items = Axis("item", index, [own] if isinstance(own, list) else [])
    fields = {"name": given.pop("name", None)}
    if table is None:
        fields["weights"] = plain(unlabelled(weights))
    else:
        fields["weights"] = list(map(list, zip(*map(plain, table.columns), strict=True)))
    if profits is not None:
        order = items.order("profits", labels_of(profits))
        if order is not None and hasattr(profits, "iloc") and hasattr(weights, "iloc"):
            raise ValueError("profits and weights have their rows in different orders; sort alike")
        fields["profits"] = reordered(_one_column(profits), order)
    if isinstance(own, list):
        require_order("item_names", own, index)
    fields["item_names"] = (
        names_in(items.index) if own is None else items.matched("item_names", own)
    )
    resources = plain(given.pop("resource_names", None))
    if table is not None:
        require_order("resource_names", resources or [], table.headings)
        resources = resources or list(map(str, table.headings))
    fields["resource_names"] = resources
    for key in ("profits", "weights"):
        _require_finite(key, fields.get(key), items)

    knapsacks = Knapsacks(capacities, given, resources or [])
    knapsacks.pair_with(fields["weights"], resources)
    _require_finite("capacities", knapsacks.fields.get("capacities"), knapsacks.axis)
    _require_finite("costs", knapsacks.fields.get("costs"), knapsacks.axis)
    loaded, _ = _load(fields, items, knapsacks, given)
    return loaded._replace(labels=items.index)


def load_table(table: Table, capacities: Any, given: dict[str, Any]) -> Loaded:
    """The instance of a table of items."""
    names = given.pop("item_names", None)
    index = range(table.height) if table.index is None else table.index
    has_use = names is not None or "rules" in given or "classes" in given
    items = Axis("item", index, table.names() if has_use else [])
    if names is not None:
        require_lists(item_names=names)
        if "name" in given:
            raise TypeError("give item_names, or choose a column by name=, but not both")
        table.add("item_names", items.matched("item_names", names))
        if labels_of(names) is None:
            require_order("item_names", table.columns[-1], table.index)
        given["name"] = "item_names"
    if _is_list(given.get("classes")):
        table.add("classes", _classes("classes", given["classes"], items) or [None] * table.height)
        given["classes"] = "classes"
    knapsacks = Knapsacks(capacities, given, table.headings)
    loaded, rows = _load({"items": table.records()}, items, knapsacks, given)
    if _are_one_each(rows, table.height):
        return loaded._replace(labels=table.index)
    if given.get("rules", {}).keys() - {"max_items"}:
        raise ValueError(
            "rules= needs an item for each row, but rows are skipped or have quantities; give "
            'each rule as a column, as in apart="hazard"'
        )
    places = np.repeat([row - 1 for row, _ in rows], [count for _, count in rows]).astype(int)
    if isinstance(index, list):
        labels = reordered(index, places.tolist())
    else:
        labels = places if isinstance(index, range) else index[places]
    return loaded._replace(doubts=[*loaded.doubts, *_skipped("items", rows, index)], labels=labels)


def load_files(path: Path, capacities: Any, given: dict[str, Any]) -> list[Loaded]:
    """The instances of a file or a folder."""
    for key in given.keys() & {"rules", "item_names", "resource_names"}:
        raise TypeError(f"a file has its own {key}; to give others, read it into a table first")
    if _is_list(given.get("classes")):
        raise TypeError("for a file, classes must be the heading of a column")
    knapsacks = Knapsacks(capacities, given, _chosen_weights(given))
    knapsacks.put_in_text()
    chosen = [key for key in _COLUMNS if str(given.get(key, "none")) != "none"]
    loaded = []
    for natives, notes, doubts, item_rows, knapsack_rows in _reader(knapsacks, given).load(path):
        doubts += _skipped_knapsacks(knapsacks, knapsack_rows)
        if chosen and not item_rows:
            doubts.append(f"{chosen[0]}= is not used, since the items are not a table")
        loaded += [Loaded(native, notes, doubts) for native in natives]
    return loaded


def _load(
    fields: dict[str, Any], items: Axis, knapsacks: Knapsacks, settings: dict[str, Any]
) -> tuple[Loaded, list[tuple[int, int]]]:
    """The instance of these fields of the JSON format, and the rows of its items."""
    for key in _RULES:
        is_column = isinstance(settings.get(key, ""), str)
        if not is_column and not (
            "items" in fields and isinstance(settings[key], int | np.integer)
        ):
            raise TypeError(f'give this rule as rules={{"{key}": ...}}')
    unused = _OF_FILES + (() if knapsacks.is_file else _OF_ANY_FILE)
    doubts = [f"{key}= is not used, since it is for files" for key in unused if key in settings]
    settings = {key: value for key, value in settings.items() if key not in unused}
    if knapsacks.has_costs and "minimize" not in settings:
        doubts.append('the costs change nothing without minimize="cost"')
    if "items" in fields or knapsacks.table is not None:
        settings.setdefault("decimal", "point")
    knapsacks.axis.is_used = False
    if "rules" in settings:
        fields["rules"] = _rules(settings.pop("rules"), items, knapsacks.axis)
    fields = {"version": 2, **fields, **knapsacks.fields}
    text = to_json({key: value for key, value in fields.items() if value is not None})
    [native], notes, own, item_rows, knapsack_rows = _reader(knapsacks, settings).load_text(text)
    table = knapsacks.table
    if (
        table is not None
        and knapsacks.axis.is_used
        and not _are_one_each(knapsack_rows, table.height)
    ):
        raise ValueError(
            "rules= can name knapsacks only if each row is one, but rows are skipped or have "
            "quantities; give positions, or give the rule as a column"
        )
    doubts += _skipped_knapsacks(knapsacks, knapsack_rows)
    return Loaded(native, notes, own + doubts), item_rows


def _rules(rules: Any, items: Axis, knapsacks: Axis) -> dict[str, Any]:
    """The rules, with positions in place of labels."""
    if not isinstance(rules, Mapping):
        raise TypeError(f"rules must be a dict, not {type(rules).__name__}")
    placed = {}
    for key, value in rules.items():
        name = f"rules[{key!r}]"
        if key == "required":
            value = items.positions(name, value)
        elif key == "max_items":
            value = whole_or_none(plain(knapsacks.spread(name, value)))
        elif key == "allowed" and _is_list(value):
            lists = map(whole_or_none, items.spread(name, value))
            value = [knapsacks.positions(name, one) for one in lists]
        elif key in ("together", "apart") and _is_list(value):
            value = [items.positions(name, group) for group in unlabelled(value)]
        elif key == "classes" and _is_list(value):
            value = _classes(name, value, items)
        placed[key] = value
    return placed


def _classes(name: str, classes: Any, items: Axis) -> list[str | None]:
    """Each item's class as text, or None."""
    if isinstance(classes, AbstractSet) or Table.of(classes) is not None:
        raise TypeError(f"{name} must have one class per item, and is no {type(classes).__name__}")
    labels = whole_or_none(cells(items.spread(name, classes)))
    return [None if label is None else str(label) for label in labels]


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _require_finite(name: str, values: Any, axis: Axis) -> None:
    if is_finite(values):
        return
    place = [*map(is_finite, values)].index(False) if isinstance(values, list) else 0
    label = place if axis.index is None else plain(list(axis.index)[place])
    value = values[place] if isinstance(values, list) else values
    raise ValueError(
        f"{name}[{label!r}], of {axis.what} {place + 1}: {value} is not a finite number"
    )


def _one_column(values: Any) -> Any:
    table = Table.of(values)
    return plain(table.columns[0] if table and len(table.columns) == 1 else unlabelled(values))


def _are_one_each(rows: list[tuple[int, int]], count: int) -> bool:
    return len(rows) == count and all(quantity == 1 for _, quantity in rows)


def _skipped(what: str, rows: list[tuple[int, int]], index: Labels) -> list[str]:
    """A doubt about the rows of a table that were not read, if there are any."""
    read = {row - 1 for row, _ in rows}
    labels = [label for place, label in enumerate(index) if place not in read]
    if not labels:
        return []
    some = ", ".join(map(repr, labels[:5])) + (f" and {len(labels) - 5} more" * (len(labels) > 5))
    return [f"rows of the {what} are left out as blank, as totals or as comments: index {some}"]


def _skipped_knapsacks(knapsacks: Knapsacks, rows: list[tuple[int, int]]) -> list[str]:
    return [] if knapsacks.table is None else _skipped("knapsacks", rows, knapsacks.axis.index)


def _chosen_weights(settings: Mapping[str, Any]) -> list[Any]:
    chosen = settings.get("weight", [])
    return list(chosen) if _is_list(chosen) else [chosen]


def _reader(knapsacks: Knapsacks, given: Mapping[str, Any]) -> _native.Reader:
    """A reader with these settings, and with the knapsacks that are not among the JSON's fields."""
    settings: dict[str, Any] = {"capacities": knapsacks.text}
    for key, value in given.items():
        if key in ("weight", "limit"):
            value = list(map(_column, value if _is_list(value) else [value]))
        settings["class" if key == "classes" else key] = _column(value)
    if "knapsacks" in given:
        if knapsacks.table is not None or "capacities" in knapsacks.fields:
            raise TypeError("knapsacks= gives knapsacks without limits; give it or capacities")
        settings["knapsacks"] = whole("knapsacks", given["knapsacks"])
    table = None if knapsacks.table is None else to_json({"knapsacks": knapsacks.table.records()})
    return _native.Reader(to_json(settings), table)


def _column(choice: Any) -> Any:
    """A column's number as the text that a flag would have."""
    is_number = isinstance(choice, int | np.integer) and not isinstance(choice, bool)
    return str(choice) if is_number else choice
