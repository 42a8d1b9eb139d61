"""A policy in Python as a solver."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, SupportsInt

import gymnasium

from ._episodes import Flags, PackingEnv
from ._instance import Instance


class Agent:
    """Plays an environment by a policy. Called with an instance, it returns the assignment.

    It pickles if `act` does.

    Args:
        act: From an observation and the action mask to an action.
        env: The environment that the policy knows, with any wrappers.
    """

    def __init__(self, act: Callable[[Any, Flags], SupportsInt], env: gymnasium.Env[Any, Any]):
        inner = getattr(env, "unwrapped", None)
        if not isinstance(inner, PackingEnv):
            raise TypeError(f"env must be an environment of mkp_rl, not {env!r}")
        self._act, self._env, self._inner = act, env, inner
        self._lock = threading.Lock()

    def __call__(self, instance: Instance) -> list[int | None]:
        """Plays one episode on the instance."""
        with self._lock:
            observation, _ = self._env.reset(options={"instance": instance})
            terminated, truncated = self._inner._batch.is_done(0), False
            while not (terminated or truncated):
                action = int(self._act(observation, self._inner.action_masks()))
                observation, _, terminated, truncated, _ = self._env.step(action)
            return self._inner.assignment

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._act, self._env)
