"""Instances: from lists, tables, files and generators."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import Path, to_json, whole
from ._reading import load_lists, load_table, reader

if TYPE_CHECKING:
    import pandas

Amounts: TypeAlias = ArrayLike | Iterable[Any]
Capacities: TypeAlias = Amounts | Path


class Rules(TypedDict, total=False):
    """What a packing must obey beside the capacities. Indices count from 0."""

    required: Iterable[int]
    allowed: Iterable[Iterable[int] | None]
    max_items: Iterable[int | None]
    together: Iterable[Iterable[int]]
    apart: Iterable[Iterable[int]]


class Instance:
    """Items, knapsacks, rules and an objective. It never changes, and it pickles.

    A float stands for its shortest decimal, so 0.1 and 0.2 together fit 0.3.

    Args:
        profits: One per item. It may be absent under `minimize` or `maximize`.
        weights: One per item, or a row per item with one for each resource.
        capacities: Likewise per knapsack; or text such as "3x100" or "nx100@5", a pandas table of
            knapsacks, or the path of one.
        costs: One per knapsack.
        rules: A dict of `required`, `allowed`, `max_items`, `together` and `apart`.
        minimize: Pack every item, into the fewest "knapsacks" or at the least "cost".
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

    def __init__(
        self,
        profits: Amounts | None = None,
        weights: Amounts | None = None,
        capacities: Capacities | None = None,
        *,
        costs: Amounts | None = None,
        rules: Rules | None = None,
        minimize: Literal["knapsacks", "cost"] | None = None,
        maximize: Literal["profit", "count", "weight", "hybrid"] | None = None,
        name: str | None = None,
        item_names: Iterable[str] | None = None,
        knapsack_names: Iterable[str] | None = None,
        resource_names: Iterable[str] | None = None,
        **settings: Any,
    ) -> None:
        if weights is None or capacities is None:
            raise TypeError("an instance needs weights and capacities")
        fields = {
            "profits": profits,
            "weights": weights,
            "capacities": capacities,
            "costs": costs,
            "rules": rules,
            "name": name,
            "item_names": item_names,
            "knapsack_names": knapsack_names,
            "resource_names": resource_names,
        }
        if minimize is not None or maximize is not None:
            settings.update(minimize=minimize, maximize=maximize)
        given = {key: value for key, value in fields.items() if value is not None}
        [self._native], self._notes, self._warnings = load_lists(given, settings)
        _warn(self._warnings)

    @classmethod
    def from_table(
        cls, items: pandas.DataFrame, capacities: Capacities | None = None, **settings: Any
    ) -> Instance:
        """The instance of a pandas table with a row per item, which is read as a CSV file is.

        Args:
            items: The table. Columns are found by their headings, unless settings name them.
            capacities: The knapsacks, as for an `Instance`.
            **settings: As in `read`.
        """
        [native], notes, doubts = load_table(items, capacities, settings)
        _warn(doubts)
        return wrap(native, notes, doubts)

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
        """Each knapsack's capacity, or its row of them with several resources."""
        return _frozen(self._fields["capacities"])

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
        return wrap, (self._native, self._notes, self._warnings)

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
            `minimize="cost"`, `required="must go"`, `sheet="March"` and so on.
    """
    files = reader(capacities, settings).load(path)
    _warn(dict.fromkeys(doubt for _, _, doubts in files for doubt in doubts))
    return [wrap(native, notes, doubts) for natives, notes, doubts in files for native in natives]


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
    native: _native.Instance, notes: Sequence[str] = (), doubts: Sequence[str] = ()
) -> Instance:
    """The instance around a native one."""
    instance = Instance.__new__(Instance)
    instance._native, instance._notes, instance._warnings = native, notes, doubts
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


def _warn(doubts: Iterable[str]) -> None:
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)


def _frozen(values: list[Any]) -> NDArray[Any]:
    array = np.array(values)
    array.flags.writeable = False
    return array
