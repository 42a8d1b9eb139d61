"""A batch of environments that steps in Rust."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import whole
from ._env import MultipleKnapsackEnv
from ._episodes import SEEDS, Flags, Info, Observation, PackingEnv, frame, reset_options
from ._instance import unwrap
from ._online_env import OnlineKnapsackEnv
from ._spaces import Observations

_MAX_ENVIRONMENTS = 2**20


class PackingVectorEnv(VectorEnv[Observation, ArrayLike, NDArray[Any]]):
    """A batch of one kind of environment that steps in Rust.

    It behaves as Gymnasium's `SyncVectorEnv` of them does: the step after an episode's last ignores
    its action, and returns the first observation of the next with a reward of 0.

    Args:
        num_envs: The number of environments.
        max_episode_steps: Truncates an episode after so many steps.
        **settings: Those of the single environment.
    """

    metadata = {**PackingEnv.metadata, "autoreset_mode": AutoresetMode.NEXT_STEP}  # noqa: RUF012
    single_observation_space: Observations
    _single: Callable[..., PackingEnv]

    def __init__(
        self, num_envs: int = 1, *, max_episode_steps: int | None = None, **settings: Any
    ) -> None:
        single = type(self)._single(**settings)
        # To Gymnasium, -1 also means that there is no limit.
        is_limited = max_episode_steps not in (None, -1)
        limit = whole("max_episode_steps", max_episode_steps, 1) if is_limited else None
        self.render_mode = single.render_mode
        self.num_envs = whole("num_envs", num_envs, 1, _MAX_ENVIRONMENTS)
        self.single_observation_space = single.observation_space
        self.single_action_space = single.action_space
        self.observation_space = batch_space(single.observation_space, self.num_envs)
        self.action_space = batch_space(single.action_space, self.num_envs)
        self._batch = _native.Environments(self.num_envs, single._source, single._process, limit)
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

        One seed stands for `seed`, `seed + 1` and so on. All play `options["instance"]`, if given.
        """
        chosen, instance = reset_options(options, "reset_mask", "instance")
        native = None if instance is None else unwrap(instance)
        chosen = self._everywhere if chosen is None else np.asarray(chosen, bool)
        seeds = self._seeds(seed)
        if not chosen.shape == (len(seeds),) == (self.num_envs,):
            raise ValueError(f"expected a seed and a flag for each of {self.num_envs} environments")
        for index in np.flatnonzero(chosen).tolist():
            self._batch.reset(index, seeds[index], native)
        self._is_seeded = True
        return self._observe()

    def step(
        self, actions: ArrayLike
    ) -> tuple[Observation, NDArray[np.float64], Flags, Flags, Info]:
        """Takes an action in each environment."""
        return self._step(actions, autoreset=True)

    def action_masks(self) -> Flags:
        """Which actions are allowed now, with a row per environment. Each row allows one."""
        return np.frombuffer(self._batch.masks(), np.bool_).reshape(self.num_envs, -1)

    def render(self) -> tuple[Any, ...]:
        """What each environment renders."""
        return tuple(frame(self.render_mode, self._batch, index) for index in range(self.num_envs))

    def _step(
        self, actions: ArrayLike, autoreset: bool
    ) -> tuple[Observation, NDArray[np.float64], Flags, Flags, Info]:
        if not self._is_seeded:
            raise gymnasium.error.ResetNeeded("call reset before step")
        array = np.asarray(actions)
        if array.shape != (self.num_envs,):
            raise ValueError(f"expected {self.num_envs} actions, not the shape {array.shape}")
        if array.dtype.kind not in "iu":
            raise TypeError(f"actions must be whole numbers, not {array.dtype}")
        rewards, *flags = self._batch.step(array.astype(np.int64, copy=False).tobytes(), autoreset)
        terminated, truncated = (np.frombuffer(flag, np.bool_) for flag in flags)
        observations, info = self._observe()
        if 1 in flags[0]:
            high = self.single_observation_space.high
            observations[terminated] = np.minimum(observations[terminated], high)
        return observations, np.frombuffer(rewards, np.float64), terminated, truncated, info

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


class MultipleKnapsackVectorEnv(PackingVectorEnv):
    """A batch of `MultipleKnapsackEnv`, by `num_envs`, `max_episode_steps` and its settings."""

    _single = MultipleKnapsackEnv


class OnlineKnapsackVectorEnv(PackingVectorEnv):
    """A batch of `OnlineKnapsackEnv`, by `num_envs`, `max_episode_steps` and its settings."""

    _single = OnlineKnapsackEnv
