"""The decision process over known items, as a Gymnasium environment."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _native
from ._arguments import Path, whole
from ._episodes import PackingEnv, source_of
from ._instance import Instance
from ._method import native_model
from ._model import Model
from ._values import to_json

_MAX_CANDIDATES = 4096
# Features pass through a logarithm that stays below this.
_FEATURE_BOUND = 14
# The bounds of a state come from so many generated instances, or from fewer with so many items.
_SAMPLES, _SAMPLED_ITEMS = 256, 20_000


class MultipleKnapsackEnv(PackingEnv):
    """Pick an item, and it goes into the target knapsack, until no item fits.

    `reset(seed=s)` starts on the instances of `generate(..., seed=s)`, one per episode, and
    `reset(options={"instance": instance})` plays that one. The info holds the `action_mask` and the
    `profit` so far. An episode is truncated after 200 actions that changed nothing.

    Args:
        family: The family to draw instances from; "qi" unless there are `instances`.
        instances: Instances to draw from instead, at random.
        observation: "paper" (the default), the state vector of Sur et al.; "scaled", the same with
            every field near 1; or "features", a row for each of a few candidate items.
        reward: "sur" (the default), the profit over the greatest; or "afshar".
        placement: The target is the "smallest" knapsack that takes an item (the default), or the
            "largest".
        masking: Whether an item that does not fit is masked (the default), or is discarded.
        candidates: The rows of "features"; by default as many as the shipped policy sees.
        model: Take the five settings above from a trained model, or its path.
        render_mode: "ansi" or "rgb_array".
        **generator: The family's settings, as for `generate`.
    """

    def __init__(
        self,
        family: str | None = None,
        *,
        instances: Instance | Iterable[Instance] | None = None,
        observation: str | None = None,
        reward: str | None = None,
        placement: str | None = None,
        masking: bool | None = None,
        candidates: int | None = None,
        model: Model | Path | None = None,
        render_mode: str | None = None,
        **generator: Any,
    ) -> None:
        rules = {"reward": reward, "placement": placement, "masking": masking}
        source = source_of(family, "qi", instances, generator)
        process = _process(model, observation=observation, candidates=candidates, **rules)
        super().__init__(source, process, render_mode)

    @property
    def choices(self) -> list[int]:
        """The item that each action stands for. Later actions stand for none."""
        return self._batch.choices(0)

    @property
    def target(self) -> int | None:
        """The knapsack that takes the next item, until the episode is over."""
        return self._batch.target(0)

    def _bounds(self) -> tuple[Any, Any]:
        """A state's counts, rooms and totals only fall, so its bounds follow from first states.

        An item's weight over the target's room is at most that over the lightest item, as long as
        an item fits. The last state, in which none does, is cut to the bounds.
        """
        if len(self._shape) > 1:
            return -_FEATURE_BOUND, _FEATURE_BOUND
        probe, items = _native.Environments(1, self._source, self._process), self._batch.actions
        samples: list[Any] = [None] * min(_SAMPLES, _SAMPLED_ITEMS // items + 4)
        high = np.zeros(self._shape, np.float32)
        for instance in samples if isinstance(self._source, str) else self._source:
            probe.reset(0, None, instance)
            state = np.frombuffer(probe.observations(), np.float32)
            shares = state[1 - 2 * items :: 2]
            shares[:] = shares.max() / shares.min(where=shares > 0, initial=1)
            np.maximum(high, state, out=high)
        # Other instances of a family can exceed the samples.
        high = np.maximum(2 * high, 1)
        high[-2 * items :: 2] = 1
        return 0, high


def _process(model: Model | Path | None, **settings: Any) -> str | _native.Model:
    chosen = {key: value for key, value in settings.items() if value is not None}
    if model is not None:
        if chosen:
            raise TypeError(f"a model brings its own `{next(iter(chosen))}`")
        return native_model(model)
    observation = chosen.pop("observation", "paper")
    candidates = chosen.pop("candidates", None)
    if candidates is not None:
        if observation != "features":
            raise TypeError('candidates go only with observation="features"')
        whole("candidates", candidates, 1, _MAX_CANDIDATES)
    return to_json({"observation": observation, "candidates": candidates, "rules": chosen})
