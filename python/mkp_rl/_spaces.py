"""Gymnasium's spaces, with the little that the environments need beyond them."""

from __future__ import annotations

from copy import deepcopy
from typing import Any

import numpy as np
from gymnasium import spaces
from gymnasium.vector.utils import batch_space


class Observations(spaces.Box):
    """A box with bounds that are near the values.

    It also equals the box of all floats, which an agent that was saved with that must find again.
    """

    def __eq__(self, other: object) -> bool:
        most = np.finfo(np.float32).max
        is_all = isinstance(other, spaces.Box) and bool((other.high == most).all())
        return super().__eq__(other) or (is_all and getattr(other, "shape", None) == self.shape)


class Actions(spaces.Discrete):
    """Actions that can be sampled under a mask of booleans."""

    def sample(self, mask: Any = None, probability: Any = None) -> Any:
        return super().sample(None if mask is None else np.asarray(mask, np.int8), probability)


class BatchActions(spaces.MultiDiscrete):
    """An action for each environment, sampled under an array with a mask for each."""

    def sample(self, mask: Any = None, probability: Any = None) -> Any:
        masks = None if mask is None else tuple(np.asarray(mask, np.int8))
        return super().sample(masks, probability)


@batch_space.register(Actions)
def _batched(space: Actions, n: int = 1) -> BatchActions:
    return BatchActions(np.full(n, space.n), seed=deepcopy(space.np_random))
