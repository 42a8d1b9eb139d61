"""Tables of any library, as columns of plain cells."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._labels import Labels, labels_of, names_in
from ._values import cells


@dataclass
class Table:
    """A table of items or of knapsacks.

    Attributes:
        headings: Each column's heading, of any type.
        columns: Each column, as its library has it.
        index: The rows' labels, if the library has any.
    """

    headings: list[Any]
    columns: list[Any]
    index: Labels | None = None

    @classmethod
    def of(cls, value: Any) -> Table | None:
        """The table in a frame of pandas, polars or Arrow, or in records. None is imported."""
        if hasattr(value, "iloc") and hasattr(value, "columns"):
            columns = [column for _, column in value.items()]
            return cls(list(value.columns), columns, labels_of(value))
        if hasattr(value, "collect_schema") and hasattr(value, "collect"):
            value = value.collect()
        if hasattr(value, "get_columns"):
            return cls(value.columns, value.get_columns())
        if hasattr(value, "column_names") and hasattr(value, "columns"):
            return cls(value.column_names, value.columns)
        if isinstance(value, np.ndarray) and value.dtype.names:
            return cls(list(value.dtype.names), [value[name] for name in value.dtype.names])
        records = value.values() if isinstance(value, Mapping) else value
        if not isinstance(value, Mapping | list | tuple) or not value:
            return None
        if not all(isinstance(record, Mapping) for record in records):
            return None
        headings = list(dict.fromkeys(key for record in records for key in record))
        columns = [[record.get(key) for record in records] for key in headings]
        return cls(headings, columns, labels_of(value))

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.columns[0]) if self.columns else 0

    @property
    def has_headings(self) -> bool:
        """Whether the columns are named, and not only numbered."""
        return any(isinstance(heading, str) for heading in self.headings)

    def names(self) -> list[list[Any]]:
        """The columns of text, by which other arguments may call the rows."""
        texts = (column for column in self.columns if isinstance(next(iter(column), 0), str))
        return list(map(cells, texts))

    def add(self, heading: str, column: Any) -> None:
        """Adds a column for the argument of this name."""
        if not isinstance(column, list) or len(column) != self.height:
            raise ValueError(f"{heading} must have an entry for each of the {self.height} rows")
        self.headings, self.columns = [*self.headings, heading], [*self.columns, column]

    def records(self) -> list[dict[str, Any]]:
        """An object of JSON for each row. An index of names is one more column."""
        numbered = (f"column {number + 1}" for number in range(len(self.headings)))
        named = zip(self.headings if self.has_headings else numbered, self.columns, strict=True)
        columns: dict[str, list[Any]] = {}
        for heading, column in [*self._index_columns(), *named]:
            key = str(heading)
            # The reader trims headings, and refuses to choose between two equal ones.
            while key in columns:
                key += " "
            columns[key] = cells(column)
        if any(len(column) != self.height for column in columns.values()):
            raise ValueError("the columns of the table differ in length")
        rows = zip(*columns.values(), strict=True)
        return [dict(zip(columns, row, strict=True)) for row in rows] or [dict.fromkeys(columns)]

    def _index_columns(self) -> list[tuple[Any, Any]]:
        index: Any = self.index
        levels = getattr(index, "names", ())
        if any(levels) and not set(levels) & set(self.headings):
            headings = [name or f"level_{level}" for level, name in enumerate(levels)]
            return [(name, index.get_level_values(level)) for level, name in enumerate(headings)]
        is_words = isinstance(index, list) or getattr(index, "inferred_type", None) == "string"
        return [("name", names_in(index))] if is_words and "name" not in self.headings else []
