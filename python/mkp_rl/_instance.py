"""Instances: from lists, tables, files and generators."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from math import inf
from typing import Any, SupportsIndex, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import Path, warn, whole, without_none
from ._labels import Labels
from ._reading import Loaded, load_amounts, load_files, load_lists, load_table
from ._table import Table
from ._values import to_json

# Lists, arrays, dicts, and the columns and tables of several libraries have no type in common.
Amounts: TypeAlias = Any
Capacities: TypeAlias = Any


class Rules(TypedDict, total=False):
    """What a packing must obey beside the capacities. It takes positions from 0, or names."""

    required: Iterable[Any]
    allowed: Iterable[Any]
    max_items: Iterable[Any]
    together: Iterable[Any]
    apart: Iterable[Any]
    classes: Iterable[Any]


class Instance:
    """Items, knapsacks, rules and an objective. It never changes, and it pickles.

    A float stands for its shortest decimal, so 0.1 and 0.2 together fit 0.3. Dicts and pandas
    columns are matched by their labels, which also name the items and the knapsacks.

    Args:
        profits: One per item. It may be absent under `minimize` or `maximize`.
        weights: One per item, or a row per item with one for each resource.
        capacities: Likewise per knapsack; or text such as "3x100" or "nx100@5", a table of
            knapsacks, or the path of one.
        costs: One per knapsack.
        rules: A dict of `required`, `allowed`, `max_items`, `together` and `apart`.
        classes: One per item, or None for an item that goes with any. Items of different classes
            never share a knapsack.
        kerf: The gap between neighbours in a knapsack, such as a saw's cut, in the first resource.
        minimize: Pack every item, into the fewest "knapsacks", at the least "cost", or with the
            least greatest "load".
        knapsacks: In place of capacities, split the items evenly among so many without limits.
        maximize: Make an item worth 1 ("count") or its "weight", in place of its profit.
        name: What results call the instance.
        item_names: What they call each item.
        knapsack_names: What they call each knapsack.
        resource_names: What they call each resource; by default a table's headings.
        **settings: How to read a table of knapsacks, as in `read`.
    """

    _native: _native.Instance
    _notes: Sequence[str] = ()
    _warnings: Sequence[str] = ()
    _index: Labels | None = None

    def __init__(
        self,
        profits: Amounts | None = None,
        weights: Amounts | None = None,
        capacities: Capacities | None = None,
        *,
        costs: Amounts | None = None,
        rules: Rules | Mapping[str, Any] | None = None,
        classes: Iterable[Any] | None = None,
        kerf: Amounts | None = None,
        minimize: str | None = None,
        knapsacks: SupportsIndex | None = None,
        maximize: str | None = None,
        name: str | None = None,
        item_names: Iterable[Any] | None = None,
        knapsack_names: Iterable[Any] | None = None,
        resource_names: Iterable[str] | None = None,
        **settings: Any,
    ) -> None:
        if weights is None or (capacities is None and knapsacks is None):
            raise TypeError("an instance needs weights and capacities, or weights and knapsacks=")
        given = without_none(
            costs=costs,
            rules=rules,
            classes=classes,
            kerf=kerf,
            minimize=minimize,
            knapsacks=knapsacks,
            maximize=maximize,
            name=name,
            item_names=item_names,
            knapsack_names=knapsack_names,
            resource_names=resource_names,
            **settings,
        )
        quick = None if given else load_amounts(profits, weights, capacities)
        [instance] = _announced([quick or load_lists(profits, weights, capacities, given)])
        vars(self).update(vars(instance))

    @classmethod
    def from_table(
        cls, items: Any, capacities: Capacities | None = None, **settings: Any
    ) -> Instance:
        """The instance of a table with a row per item, which is read as a file is.

        Args:
            items: A table of pandas, polars or Arrow, a list or a dict of records, or a dict of
                columns. Columns are found by their headings, unless settings name them.
            capacities: The knapsacks, as for an `Instance`.
            **settings: As in `read`; also `rules`, `costs`, `item_names` and `knapsack_names`.
                `classes` may be a heading, or a class for each row.
        """
        table = Table.of(items)
        if table is None and isinstance(items, Mapping):
            table = Table(list(items), list(items.values()))
        if table is None:
            raise TypeError(f"items must be a table, not {type(items).__name__}")
        return _announced([load_table(table, capacities, without_none(**settings))])[0]

    @property
    def name(self) -> str | None:
        """What the instance is called."""
        return self._fields.get("name")

    @cached_property
    def profits(self) -> NDArray[Any]:
        """Each item's profit."""
        return _frozen(self._fields.get("profits", [0] * self._native.sizes[0]))

    @cached_property
    def weights(self) -> NDArray[Any]:
        """Each item's weight, or its row of them with several resources."""
        return _frozen(self._fields["weights"])

    @cached_property
    def capacities(self) -> NDArray[Any]:
        """Each knapsack's capacity, or its row with several resources. It may be infinite."""
        _, knapsacks, resources = self._native.sizes
        unlimited = [inf if resources == 1 else [inf] * resources] * knapsacks
        return _frozen(self._fields.get("capacities", unlimited))

    @property
    def notes(self) -> list[str]:
        """How the input was read, such as which column is which."""
        return [*self._notes, *self._warnings]

    def to_dict(self) -> dict[str, Any]:
        """Everything, also the rules, costs and names, with the keys of the JSON format."""
        return dict(json.loads(self.to_json()))

    def to_json(self) -> str:
        """One line of JSON with exact amounts, which `read` and the command read back."""
        return self._native.to_json()

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    def __eq__(self, other: object) -> bool:
        return self.to_json() == other.to_json() if isinstance(other, Instance) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.to_json())

    def __reduce__(self) -> tuple[Any, ...]:
        return wrap, (self._native, self._notes, self._warnings, self._index)

    def __deepcopy__(self, memo: object) -> Instance:
        return self

    def __repr__(self) -> str:
        items, knapsacks, resources = self._native.sizes
        name = f" {self.name!r}" if self.name else ""
        return f"<Instance{name} {items=} {knapsacks=} {resources=}>"


def read(path: Path, capacities: Capacities | None = None, **settings: Any) -> list[Instance]:
    """The instances of a file or a folder, in any format that `mkp solve` reads.

    A doubt that may change the answer, such as an unused column of quantities, is a warning.

    Args:
        path: The file or the folder.
        capacities: Knapsacks in place of the file's own, as for an `Instance`.
        **settings: The input flags of `mkp solve`, with underscores: `weight=["cpu", "memory"]`,
            `minimize="cost"`, `required="must go"`, `sheet="March"` and so on. `--class` is
            `classes`.
    """
    return _announced(load_files(path, capacities, without_none(**settings)))


def generate(
    family: str = "uncorrelated", *, count: int = 1, seed: int = 0, **settings: Any
) -> list[Instance]:
    """Seeded instances of a family: those that `mkp generate` writes.

    Args:
        family: How profits and weights are drawn; `mkp generate --help` lists the families.
        count: How many. A larger count extends the same sequence.
        seed: Which sequence.
        **settings: `items`, `knapsacks`, `resources`, `capacity`, `min_weight`, `max_weight`,
            `profit_offset` and `discard_degenerate`.
    """
    generator = to_json({"family": family, **settings})
    return list(map(wrap, _native.generate(generator, whole("seed", seed), whole("count", count))))


def wrap(
    native: _native.Instance,
    notes: Sequence[str] = (),
    doubts: Sequence[str] = (),
    index: Labels | None = None,
) -> Instance:
    """The instance around a native one."""
    instance = Instance.__new__(Instance)
    vars(instance).update(_native=native, _notes=notes, _warnings=doubts, _index=index)
    return instance


def unwrap(instance: Instance) -> _native.Instance:
    """The native instance inside one."""
    if not isinstance(instance, Instance):
        raise TypeError(f"expected an Instance, not {type(instance).__name__}")
    return instance._native


def unwrap_all(instances: Instance | Iterable[Instance]) -> list[_native.Instance]:
    """The native instances of one instance or of several, of which there must be some."""
    natives = list(map(unwrap, [instances] if isinstance(instances, Instance) else instances))
    if not natives:
        raise ValueError("there are no instances")
    return natives


def _announced(loaded: list[Loaded]) -> list[Instance]:
    """The instances, after a warning of each doubt."""
    for doubt in dict.fromkeys(doubt for one in loaded for doubt in one.doubts):
        warn(doubt)
    return [wrap(*one) for one in loaded]


def _frozen(values: list[Any]) -> NDArray[Any]:
    array = np.array(values)
    array.flags.writeable = False
    return array
