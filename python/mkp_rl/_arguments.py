"""Arguments on their way to the native module."""

from __future__ import annotations

import inspect
import operator
import os
import warnings
from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from numbers import Real
from typing import Any, TypeAlias

from ._values import to_json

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


def require_lists(**arguments: object) -> None:
    """Refuses text and sets, which iterate, but not as a list does."""
    for name, value in arguments.items():
        if isinstance(value, str | AbstractSet):
            raise TypeError(f"{name} must be a list or an array, not {type(value).__name__}")


def stops(reply: object) -> bool:
    """Whether a callback has returned True, be it Python's, numpy's or a tensor's."""
    return reply is True or ("bool" in str(getattr(reply, "dtype", "")) and bool(reply))


def warn(message: str) -> None:
    """Warns at the line that called into the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def without_none(**arguments: Any) -> dict[str, Any]:
    """The arguments that are not None."""
    return {key: value for key, value in arguments.items() if value is not None}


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
