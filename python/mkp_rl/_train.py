"""Training a policy."""

from __future__ import annotations

import json
import os
import pathlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from tempfile import TemporaryDirectory
from typing import Any

from . import _native
from ._arguments import Path, assignments, stops, warn
from ._instance import Instance, unwrap_all
from ._interrupt import finish
from ._model import Model

_RUN_CONFIG = "config.toml"


def train(
    config: Path | Mapping[str, Any] = "quick",
    out: Path | None = None,
    *,
    instances: Iterable[Instance] | None = None,
    overrides: Mapping[str, Any] | None = None,
    resume: bool = False,
    callback: Callable[[dict[str, Any]], object] | None = None,
) -> Model:
    """Trains a policy, and returns its best checkpoint.

    Ctrl-C saves the run and raises a KeyboardInterrupt, whose `result` is the best model so far.

    Args:
        config: The name of a built-in config, the path of a TOML file, or its content as a dict.
            "online" and "online-bins" train for items that arrive one by one.
        out: The folder for the logs and checkpoints. Without one, only the model is kept.
        instances: Instances to train on in place of the config's `problem`. A fifth is held out.
        overrides: Keys to change, such as {"budget.seconds": 60, "seed": 3}.
        resume: Go on with the run in `out`, under its own config and the overrides.
        callback: Hears each line of the metrics, and stops the run by returning True.
    """
    if resume and out is None:
        raise ValueError("resume needs the run's folder as `out`")
    if resume and out is not None and pathlib.Path(out, _RUN_CONFIG).is_file():
        if config != "quick" and (unused := _keys_set(_toml(config)) - _keys_set(_toml(out))):
            warn(f"a resumed run keeps its own config, and not {min(unused)}; use overrides")
        config = out
    natives = [] if instances is None else unwrap_all(instances)

    def listener(text: str) -> bool:
        event = json.loads(text)
        if "warning" in event:
            warn(event["warning"])
        return callback is not None and "metrics" in event and stops(callback(event["metrics"]))

    with TemporaryDirectory() if out is None else nullcontext(os.fspath(out)) as folder:
        summary, exception = _native.train(
            _toml(config), assignments(overrides), natives, folder, resume, listener
        )
        return finish(Model(_native.Model.load(folder), json.loads(summary)), exception)


def _keys_set(config: str) -> set[str]:
    """The lines of a config that differ from the defaults."""
    own, default = (set(_native.full_config(text).splitlines()) for text in (config, ""))
    return own - default


def _toml(config: Path | Mapping[str, Any]) -> str:
    if isinstance(config, Mapping):
        return "\n".join(assignments(config))
    path = pathlib.Path(config)
    for file in (path, path / _RUN_CONFIG):
        if file.is_file():
            return file.read_text(encoding="utf-8-sig")
    text = _native.built_in_config(path.as_posix())
    if text is None:
        raise ValueError(
            f"{path} is neither a file nor a built-in config; `mkp config` lists those"
        )
    return text
