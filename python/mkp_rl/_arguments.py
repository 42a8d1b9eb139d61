"""Arguments on their way to the native module."""

from __future__ import annotations

import json
import operator
import os
from collections.abc import Iterator, Mapping
from collections.abc import Set as AbstractSet
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

Path: TypeAlias = str | os.PathLike[str]

MAX_THREADS = 1024


def whole(name: str, value: Any, least: int = 0, most: int = 2**64 - 1) -> int:
    """The value as an integer within a range."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not least <= number <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {number}")
    return number


def seconds(name: str, value: object) -> float | None:
    """The value as a time limit, if it is one."""
    if value is None:
        return None
    if not isinstance(value, float | int | Real):
        raise TypeError(f"{name} must be a number of seconds, not {value!r}")
    if not float(value) >= 0:
        raise ValueError(f"{name} must be zero seconds or more, not {value}")
    return float(value)


def limits(
    time_limit: object, iterations: object, memory_limit: object, seed: object, threads: object
) -> tuple[float | None, int | None, int | None, int, int]:
    """The checked limits of a solve."""
    return (
        seconds("time_limit", time_limit),
        None if iterations is None else whole("iterations", iterations),
        None if memory_limit is None else whole("memory_limit", memory_limit, 1, 2**32 - 1),
        whole("seed", seed),
        whole("threads", threads, 1, MAX_THREADS),
    )


def plain(value: object) -> Any:
    """The lists, text or number that stand for a value which JSON does not know."""
    if hasattr(value, "__array__"):
        if hasattr(value, "columns") and hasattr(value, "items"):
            # Column by column, since each has a type of its own.
            return list(zip(*(plain(column) for _, column in value.items()), strict=True))
        array = np.asanyarray(value)
        if array.dtype.kind == "f" and array.dtype.itemsize != 8:
            # Widening alone would turn 0.1 into 0.10000000149.
            array = array.astype(str).astype(float)
        if array.dtype.kind not in "mM":
            return array.tolist()
    if isinstance(value, Decimal | os.PathLike):
        return str(value) if isinstance(value, Decimal) else os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, AbstractSet):
        return sorted(value)
    if isinstance(value, Iterator | range) or hasattr(value, "__reversed__"):
        return list(value)  # type: ignore[call-overload]
    raise TypeError(f"expected numbers or lists of them, not {type(value).__name__}")


to_json = json.JSONEncoder(default=plain, ensure_ascii=False, separators=(",", ":")).encode


def assignments(settings: Mapping[str, Any] | None, prefix: str = "") -> list[str]:
    """Nested settings as lines of TOML, which are also the `key=value` of the command's `--set`."""
    if settings is None:
        return []
    if not isinstance(settings, Mapping):
        raise TypeError(f"expected a dict of settings, not {settings!r}")
    lines = []
    for key, value in settings.items():
        if isinstance(value, Mapping):
            lines += assignments(value, f"{prefix}{key}.")
        elif value is not None:
            lines.append(f"{prefix}{key}={_toml(value)}")
    return lines


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(assignments(value)) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return to_json(value)
