"""The choice of a solver, with its model and its history."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

from . import _native
from ._arguments import assignments
from ._instance import Instance, read, unwrap_all
from ._items import instance_of, is_stream


class Trained(Protocol):
    """A `Model`."""

    _native: _native.Model


class Method(NamedTuple):
    """A solver as the native module takes it. A model may stand for the history that it keeps."""

    name: str
    parameters: list[str]
    model: _native.Model | None = None
    online: bool = False
    history: list[_native.Instance] | _native.Model | None = None

    @classmethod
    def chosen(cls, solver: object, parameters: Mapping[str, Any] | None, model: Any) -> Method:
        """The method of the arguments of these names."""
        if not isinstance(solver, str):
            raise TypeError(f"solver must be a name, not {solver!r}")
        native = None if model is None else native_model(model)
        return cls(solver, assignments(parameters, f"{solver}."), native)


def native_model(model: Any) -> _native.Model:
    """The native model of a `Model`, or of a path."""
    native = getattr(model, "_native", None)
    return native if isinstance(native, _native.Model) else _native.Model.load(model)


def past_streams(
    history: Any, capacities: Any = None, **settings: Any
) -> list[_native.Instance] | None:
    """The streams of a `history`. Files and tables are read with these capacities and settings."""
    if history is None:
        return None
    streams = []
    for one in [history] if is_stream(history) else history:
        if isinstance(one, str | os.PathLike):
            streams += read(one, capacities, **settings)
        elif isinstance(one, Instance):
            streams.append(one)
        elif is_stream(one) and capacities is not None:
            streams.append(instance_of(one, None, capacities, settings))
        else:
            kind = type(one).__name__
            raise TypeError(
                f"history takes instances, paths, or tables with capacities, not {kind}"
            )
    if not any(stream._native.sizes[0] for stream in streams):
        raise ValueError("the history has no items")
    return unwrap_all(streams)
