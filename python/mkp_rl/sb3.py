"""The native batches as vector environments of Stable-Baselines3, which this module imports.

envs = mkp_rl.sb3.NativeVecEnv(gymnasium.make_vec("mkp_rl/MultipleKnapsack-v0", 64))
MaskablePPO("MlpPolicy", envs).learn(100_000)
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from stable_baselines3.common.vec_env import VecEnv

from ._episodes import Flags, Info, Observation
from ._vector_env import PackingVectorEnv

__all__ = ["NativeVecEnv"]


class NativeVecEnv(VecEnv):
    """Gives what a `DummyVecEnv` of the single environments does, but steps them all in Rust.

    For the episodes' returns in the log, wrap it in `VecMonitor`.

    Args:
        envs: A batch from `gymnasium.make_vec`, without wrappers.
    """

    def __init__(self, envs: Any) -> None:
        if not isinstance(envs, PackingVectorEnv):
            raise TypeError(f"envs must be a native batch of mkp_rl, not {envs!r}")
        self._envs = envs
        super().__init__(envs.num_envs, envs.single_observation_space, envs.single_action_space)
        self.metadata = envs.metadata

    def reset(self) -> Observation:
        """Starts every environment anew, with the seeds and options that were set."""
        observations, info = self._envs.reset(seed=self._seeds)
        for index, options in enumerate(self._options):
            if options:
                chosen = {**options, "reset_mask": np.arange(self.num_envs) == index}
                observations, info = self._envs.reset(seed=self._seeds, options=chosen)
        self.reset_infos = _each(info)
        self._reset_seeds()
        self._reset_options()
        return observations

    def step_async(self, actions: NDArray[Any]) -> None:
        """Keeps the actions for `step_wait`."""
        self._actions = actions

    def step_wait(self) -> tuple[Observation, NDArray[np.float32], Flags, list[Info]]:
        """Takes the actions. An environment that ends starts anew at once."""
        observations, rewards, terminated, truncated, info = self._envs._step(self._actions, False)
        infos, dones = _each(info), terminated | truncated
        ended = np.flatnonzero(dones).tolist()
        for index in ended:
            infos[index]["TimeLimit.truncated"] = not terminated[index]
            infos[index]["terminal_observation"] = observations[index].copy()
            self._envs._batch.reset(index, None, None)
        if ended:
            observations, info = self._envs._observe()
            for index in ended:
                self.reset_infos[index] = {key: info[key][index] for key in _KEYS}
        return observations, rewards.astype(np.float32), dones, infos

    def close(self) -> None:
        """Closes the batch."""
        self._envs.close()

    def get_images(self) -> tuple[Any, ...]:
        """What each environment renders."""
        return self._envs.render()

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        """The batch's attribute, once for each environment."""
        return [getattr(self._envs, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        """Refuses, since the environments of a native batch have no attributes of their own."""
        raise AttributeError(f"cannot set {attr_name} in a native batch")

    def env_method(self, method_name: str, *args: Any, indices: Any = None, **kwargs: Any) -> Any:
        """Each environment's `action_masks` or `render`."""
        if method_name not in ("action_masks", "render"):
            raise AttributeError(f"a native batch has action_masks and render, not {method_name}")
        each = getattr(self._envs, method_name)(*args, **kwargs)
        return each if indices is None else [each[index] for index in self._get_indices(indices)]

    def env_is_wrapped(self, wrapper_class: type, indices: Any = None) -> list[bool]:
        """No environment has a wrapper."""
        return [False for _ in self._get_indices(indices)]


_KEYS = ("action_mask", "profit")


def _each(info: Info) -> list[Info]:
    pairs = zip(info["action_mask"], info["profit"].tolist(), strict=True)
    return [{"action_mask": mask, "profit": profit} for mask, profit in pairs]
