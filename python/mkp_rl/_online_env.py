"""The decision process over arrivals, as a Gymnasium environment."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._arguments import Path
from ._episodes import PackingEnv, source_of
from ._instance import Instance
from ._method import native_model, past_streams
from ._model import Model

# No feature of an arrival goes beyond this.
_BOUND = 24


class OnlineKnapsackEnv(PackingEnv):
    """Items arrive one by one. Pick a knapsack for each, or refuse it.

    An observation has a row of the shipped policy's features for each choice: the most promising
    knapsacks that take the item, and then a refusal or, under `minimize`, a new knapsack. A masked
    action stands for that last choice. An arrival that leaves no choice takes no step.

    A step earns its profit over the stream's mean profit. Under `minimize`, it earns its item's
    share of a knapsack, less 1 if it opens one. Seeds, options and the info are those of
    `MultipleKnapsackEnv`.

    Args:
        family: The family to draw streams from; "machines" unless there are `instances`.
        instances: Streams to draw from instead, at random. They bring their rules and objective.
        history: Past streams for the features to estimate from, as instances or paths.
        model: Take the history from a trained model, or its path.
        render_mode: "ansi" or "rgb_array".
        **generator: The family's settings, as for `generate`.
    """

    def __init__(
        self,
        family: str | None = None,
        *,
        instances: Instance | Iterable[Instance] | None = None,
        history: Any = None,
        model: Model | Path | None = None,
        render_mode: str | None = None,
        **generator: Any,
    ) -> None:
        if model is not None and history is not None:
            raise TypeError("a model brings its own `history`")
        past = past_streams(history) if model is None else native_model(model)
        source = source_of(family, "machines", instances, generator)
        source = source if isinstance(source, str) else [stream.ample() for stream in source]
        super().__init__(source, (past,), render_mode)

    @property
    def choices(self) -> list[int | None]:
        """The knapsack that each allowed action stands for, or None for a refusal."""
        return self._batch.choices(0)

    @property
    def item(self) -> int | None:
        """The position in the instance of the arrival at hand, until the episode is over."""
        return self._batch.item(0)

    def _bounds(self) -> tuple[Any, Any]:
        return -_BOUND, _BOUND
