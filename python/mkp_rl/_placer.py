"""Placing items as they arrive."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from . import _native
from ._arguments import Path, whole
from ._instance import Capacities
from ._knapsacks import Knapsacks
from ._labels import Axis
from ._method import Method, Trained, past_streams
from ._table import Table
from ._values import plain


class Placer:
    """Places or refuses each item as it arrives, as `mkp place` and `solve(online=True)` do.

    A request that raises an error changes nothing. Threads may share a placer.

    Args:
        capacities: Text such as "6x32:128" or "nx150"; a list with a number or a row for each
            knapsack; or a table with a column for each resource. Knapsacks count from 0.
        model: A trained online policy, or its path, in place of the shipped one.
        arrivals: The number of items to come. Without it, only what fits nowhere is refused.
        minimize: "knapsacks" packs every item into the fewest, as does an unlimited supply.
        solver: "policy", or an online rule such as "best-fit".
        parameters: The rule's own.
        history: Past streams to estimate from, as for `solve`.
        max_items: The most items in a knapsack.
    """

    def __init__(
        self,
        capacities: Capacities,
        model: Trained | Path | None = None,
        arrivals: int | None = None,
        minimize: str | None = None,
        solver: str = "policy",
        *,
        parameters: Mapping[str, Any] | None = None,
        history: Any = None,
        max_items: int | None = None,
    ) -> None:
        if minimize not in (None, "knapsacks"):
            raise ValueError(f'online, minimize can only be "knapsacks", not {minimize!r}')
        table = Table.of(capacities)
        rows = capacities if table is None else list(zip(*map(plain, table.columns), strict=True))
        knapsacks = Knapsacks(rows, {}, ())
        knapsacks.put_in_text()
        if knapsacks.text is None:
            raise TypeError("a placer needs capacities")
        self._resources = Axis("resource", table.headings if table and table.has_headings else None)
        is_unlimited = history is not None and _native.is_unlimited(knapsacks.text)
        past = past_streams(history, capacities, minimize="knapsacks" if is_unlimited else minimize)
        self._native = _native.Placer(
            knapsacks.text,
            minimize is not None,
            None if max_items is None else whole("max_items", max_items),
            Method.chosen(solver, parameters, model)._replace(online=True, history=past),
            None if arrivals is None else whole("arrivals", arrivals),
        )

    def place(
        self,
        weight: Any,
        profit: Any = None,
        name: object = None,
        *,
        allowed: Iterable[int] | None = None,
        apart: Any = None,
    ) -> int | None:
        """Decides on an item, and returns its knapsack, or None for a refusal.

        Args:
            weight: A number or text such as "4Gi", or one for each resource. Labels are matched
                with the columns of the capacities, or else with those of the first item.
            profit: Its profit. In a stream without profits, each item counts 1.
            name: What `release` will call it. It counts as its text.
            allowed: The only knapsacks that may take it.
            apart: A label, or several. No two items with the same one share a knapsack.
        """
        return self._native.place(self._item(weight, profit, name, allowed, apart))

    def record(
        self,
        knapsack: int | None,
        weight: Any,
        profit: Any = None,
        name: object = None,
        *,
        allowed: Iterable[int] | None = None,
        apart: Any = None,
    ) -> None:
        """Takes note of a decision made elsewhere, as when a log is replayed after a restart."""
        place = None if knapsack is None else whole("knapsack", knapsack)
        self._native.record(self._item(weight, profit, name, allowed, apart), place)

    def release(self, name: object) -> int:
        """Lets a named item leave, and returns the knapsack whose room is free again."""
        return self._native.release(str(name))

    def close(self, knapsack: int) -> None:
        """Forgets a knapsack and its items. It takes nothing more."""
        self._native.close(whole("knapsack", knapsack))

    def _item(self, weight: Any, profit: Any, name: object, allowed: Any, apart: Any) -> Any:
        return (
            _texts(self._resources.matched("weight", weight)),
            None if profit is None else str(plain(profit)),
            None if name is None else str(name),
            None if allowed is None else [whole("an allowed knapsack", one) for one in allowed],
            [] if apart is None else _texts(plain(apart)),
        )


def _texts(values: Any) -> list[str]:
    return list(map(str, values)) if isinstance(values, list) else [str(values)]
