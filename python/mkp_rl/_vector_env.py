"""A batch of environments that steps in Rust."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import whole
from ._env import SEEDS, Flags, Info, MultipleKnapsackEnv, Observation, reset_option

_MAX_ENVIRONMENTS = 2**20


class MultipleKnapsackVectorEnv(VectorEnv[Observation, ArrayLike, NDArray[Any]]):
    """A batch of `MultipleKnapsackEnv` that steps in Rust.

    It behaves as Gymnasium's `SyncVectorEnv` of them does: the step after an episode's last ignores
    its action, and returns the first observation of the next with a reward of 0.

    Args:
        num_envs: The number of environments.
        **settings: Those of `MultipleKnapsackEnv`.
    """

    metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP}  # noqa: RUF012

    def __init__(self, num_envs: int = 1, **settings: Any) -> None:
        single = MultipleKnapsackEnv(**settings)
        self.num_envs = whole("num_envs", num_envs, 1, _MAX_ENVIRONMENTS)
        self.single_observation_space = single.observation_space
        self.single_action_space = single.action_space
        self.observation_space = batch_space(single.observation_space, self.num_envs)
        self.action_space = batch_space(single.action_space, self.num_envs)
        self._batch = _native.Environments(self.num_envs, single._source, single._process)
        self._shape = (self.num_envs, *single._shape)
        self._everywhere = np.ones(self.num_envs, np.bool_)
        self._is_seeded = False

    def reset(
        self,
        *,
        seed: int | Sequence[int | None] | None = None,
        options: dict[str, Any] | None = None,
    ) -> tuple[Observation, Info]:
        """Starts every environment anew, or those of `options["reset_mask"]`.

        One seed stands for `seed`, `seed + 1` and so on.
        """
        chosen = reset_option(options, "reset_mask")
        chosen = self._everywhere if chosen is None else np.asarray(chosen, bool)
        seeds = self._seeds(seed)
        if not chosen.shape == (len(seeds),) == (self.num_envs,):
            raise ValueError(f"expected a seed and a flag for each of {self.num_envs} environments")
        for index in np.flatnonzero(chosen).tolist():
            self._batch.reset(index, seeds[index], None)
        self._is_seeded = True
        return self._observe()

    def step(
        self, actions: ArrayLike
    ) -> tuple[Observation, NDArray[np.float64], Flags, Flags, Info]:
        """Takes an action in each environment."""
        if not self._is_seeded:
            raise gymnasium.error.ResetNeeded("call reset before step")
        array = np.asarray(actions)
        if array.shape != (self.num_envs,):
            raise ValueError(f"expected {self.num_envs} actions, not the shape {array.shape}")
        if array.dtype.kind not in "iu":
            raise TypeError(f"actions must be whole numbers, not {array.dtype}")
        rewards, *flags = self._batch.step(array.astype(np.int64, copy=False).tobytes(), True)
        terminated, truncated = (np.frombuffer(flag, np.bool_) for flag in flags)
        observations, info = self._observe()
        return observations, np.frombuffer(rewards, np.float64), terminated, truncated, info

    def action_masks(self) -> Flags:
        """Which actions are allowed now, with a row per environment."""
        return np.frombuffer(self._batch.masks(), np.bool_).reshape(self.num_envs, -1)

    def _seeds(self, seed: int | Sequence[int | None] | None) -> list[int | None]:
        if seed is None:
            seed = [None] * self.num_envs
        elif not isinstance(seed, Iterable):
            first = whole("seed", seed, most=SEEDS - self.num_envs)
            super().reset(seed=first)
            seed = range(first, first + self.num_envs)
        seeds = [None if one is None else whole("seed", one) for one in seed]
        if self._is_seeded:
            return seeds
        drawn = self.np_random.integers(SEEDS, size=len(seeds), dtype=np.uint64).tolist()
        return [other if one is None else one for one, other in zip(seeds, drawn, strict=True)]

    def _observe(self) -> tuple[Observation, Info]:
        observations = np.frombuffer(self._batch.observations(), np.float32).reshape(self._shape)
        info = {"action_mask": self.action_masks(), "profit": np.frombuffer(self._batch.profits())}
        # Gymnasium marks the environments that have a key under that key with an underscore.
        present = {f"_{key}": self._everywhere.copy() for key in info}
        return observations, {**info, **present}
