"""Arguments with labels, which are matched by them and never by their order."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any, TypeAlias

from ._arguments import warn
from ._values import plain

# A dict's keys as a list, a pandas index, or a range for rows that are only numbered.
Labels: TypeAlias = Any


def labels_of(values: Any) -> Labels | None:
    """The keys of a dict, or the index of a pandas column or table."""
    if isinstance(values, Mapping):
        return list(values)
    if not hasattr(values, "iloc"):
        return None
    index = values.index
    is_numbering = index.name is None and index.dtype.kind == "i" and _counts_up(index.tolist())
    return range(len(index)) if is_numbering else index


def unlabelled(values: Any) -> Any:
    """The values of a dict, or anything else as it is."""
    return list(values.values()) if isinstance(values, Mapping) else values


def names_in(labels: Labels | None) -> list[str] | None:
    """The labels as names, unless they only number rows."""
    if labels is None or isinstance(labels, range):
        return None
    is_names = isinstance(labels, list) or any(labels.names) or labels.dtype.kind not in "iu"
    return list(map(str, labels)) if is_names else None


class Axis:
    """The items, the knapsacks or the resources, with all that they are known by.

    Args:
        what: What a message calls one of them.
        index: Their labels. Without any, they take those of the first argument that has some.
        names: Other lists that may name them, such as the columns of their table.
    """

    def __init__(self, what: str, index: Labels | None, names: Iterable[Sequence[Any]] = ()):
        self.what, self.index, self._names = what, index, list(names)
        self._places: dict[Any, int | None] | None = None
        # Whether a label has been turned into a position.
        self.is_used = False

    def order(self, name: str, labels: Labels | None) -> list[int] | None:
        """Where each of ours is among the labels of an argument, or None if in its own place."""
        if labels is None:
            return None
        self.is_used = True
        theirs = list(labels)
        if self.index is not None and theirs == list(self.index):
            return None
        places = {label: place for place, label in enumerate(theirs)}
        for ours in self._known():
            if len(ours) == len(theirs) == len(places) and set(ours) == places.keys():
                self.index = labels_of(dict.fromkeys(ours)) if self.index is None else self.index
                return [places[label] for label in ours]
        words = {label for label in theirs if isinstance(label, str)}
        if not any(words.intersection(names) for names in self._names):
            if self.index is None:
                self.index = labels
                return None
            # Numbered rows say nothing against names.
            pairs = [(labels, self.index), (self.index, labels)]
            if any(isinstance(a, range) and not _has_integer(b) for a, b in pairs):
                return None
        raise ValueError(
            f"{name} has the labels {_some(theirs)}, but the {self.what}s have "
            f"{_some(self._known()[0])}; give each label once, or give a plain list"
        )

    def matched(self, name: str, values: Any) -> Any:
        """The plain values of an argument, in our order."""
        return reordered(plain(unlabelled(values)), self.order(name, labels_of(values)))

    def spread(self, name: str, values: Any) -> Any:
        """As `matched`, but the values stay as they are, and a dict may leave some of ours out."""
        if not isinstance(values, Mapping):
            order = self.order(name, labels_of(values))
            return values if order is None else reordered(list(values), order)
        places = [self._place(name, label) for label in values]
        given = dict(zip(places, values.values(), strict=True))
        return [given.get(place) for place in range(len(self._known()[0]) if given else 0)]

    def positions(self, name: str, members: Any) -> Any:
        """The positions of some of ours. Whole numbers are positions, unless in a pandas index."""
        if hasattr(members, "get_indexer") and self.index is not None:
            return [self._place(name, label) for label in members]
        entries = plain(members)
        if not isinstance(entries, list):
            return [self._place(name, entries)] if isinstance(entries, str) else entries
        numbers = [entry for entry in entries if type(entry) is int]
        if numbers and self.index is not None and not isinstance(self.index, range):
            places = [self._lookup().get(number) for number in numbers]
            if None not in places and set(places) != set(numbers):
                warn(
                    f"the numbers in {name} are positions from 0, and not the {self.what}s' "
                    "labels; for labels, give a pandas index"
                )
        return [self._place(name, one) if isinstance(one, str) else one for one in entries]

    def _place(self, name: str, label: Any) -> int:
        self.is_used = True
        place = self._lookup().get(label)
        if place is None:
            count = "several" if label in self._lookup() else "none"
            raise ValueError(f"{name}: {count} of the {self.what}s have the label {label!r}")
        return place

    def _lookup(self) -> dict[Any, int | None]:
        """Each label's position, or None if it stands twice. The first list with it counts."""
        if self._places is None:
            self._places = {}
            for labels in reversed(self._known()):
                own: dict[Any, int | None] = {}
                for place, label in enumerate(labels):
                    own[label] = None if label in own else place
                self._places.update(own)
        return self._places

    def _known(self) -> list[Sequence[Any]]:
        return self._names if self.index is None else [self.index, *self._names]


def reordered(values: Any, order: list[int] | None) -> Any:
    """The values at these positions."""
    return values if order is None else [values[place] for place in order]


def require_order(name: str, names: Sequence[Any], labels: Labels | None) -> None:
    """Refuses a plain list of names that would hand the labels to others."""
    own = names_in(labels)
    if own is not None and own != list(names) and set(own) == set(map(str, names)):
        raise ValueError(f"{name} has the labels {_some(own)} in another order; leave it out")


def _counts_up(numbers: list[int]) -> bool:
    return numbers == list(range(len(numbers)))


def _has_integer(labels: Labels) -> bool:
    return any(isinstance(label, Integral) for label in labels)


def _some(labels: Sequence[Any]) -> str:
    return ", ".join(map(repr, list(labels[:4]))) + (", ..." if len(labels) > 4 else "")
