"""The decision process as Gymnasium environments."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeAlias

import gymnasium
import numpy as np
from gymnasium import spaces
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import Path, to_json, whole
from ._instance import Instance, unwrap, unwrap_all, wrap
from ._model import Model
from ._solve import native_model

Observation: TypeAlias = NDArray[np.float32]
Flags: TypeAlias = NDArray[np.bool_]
Info: TypeAlias = dict[str, Any]

_SEEDS = 2**64
_MAX_CANDIDATES = 4096
_MAX_ENVIRONMENTS = 2**20


class MultipleKnapsackEnv(gymnasium.Env[Observation, int]):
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
        candidates: The rows of "features"; 24 by default.
        model: Take the five settings above from a trained model, or its path.
        render_mode: None; `Result.to_html` draws packings.
        **generator: The family's settings, as for `generate`.
    """

    def __init__(
        self,
        family: str | None = None,
        *,
        instances: Instance | Iterable[Instance] | None = None,
        observation: Literal["paper", "scaled", "features"] | None = None,
        reward: Literal["sur", "afshar"] | None = None,
        placement: Literal["smallest", "largest"] | None = None,
        masking: bool | None = None,
        candidates: int | None = None,
        model: Model | Path | None = None,
        render_mode: None = None,
        **generator: Any,
    ) -> None:
        if render_mode is not None:
            raise ValueError(f"the environment has no render mode {render_mode!r}")
        rules = {"reward": reward, "placement": placement, "masking": masking}
        self._source = _source(family, instances, generator)
        self._process = _process(model, observation=observation, candidates=candidates, **rules)
        self._batch = _native.Environments(1, self._source, self._process)
        self._shape = tuple(self._batch.shape)
        self._is_seeded = False
        most = np.finfo(np.float32).max
        least = 0 if len(self._shape) == 1 else -most
        self.observation_space = spaces.Box(least, most, self._shape, np.float32)
        self.action_space = spaces.Discrete(self._batch.actions)  # type: ignore[assignment]

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, Info]:
        """Starts an episode on the next instance, or on `options["instance"]`."""
        seed = None if seed is None else whole("seed", seed)
        instance = _option(options, "instance")
        super().reset(seed=seed)
        if seed is None and not self._is_seeded:
            seed = int(self.np_random.integers(_SEEDS, dtype=np.uint64))
        self._batch.reset(0, seed, None if instance is None else unwrap(instance))
        self._is_seeded = True
        return self._observe()

    def step(self, action: int) -> tuple[Observation, float, bool, bool, Info]:
        """Chooses the item `choices[action]`."""
        packed = struct.pack("q", whole("the action", action, most=self._batch.actions - 1))
        rewards, terminated, truncated = self._batch.step(packed, False)
        observation, info = self._observe()
        (reward,) = struct.unpack("d", rewards)
        return observation, reward, bool(terminated[0]), bool(truncated[0]), info

    def action_masks(self) -> Flags:
        """Which actions are allowed now."""
        return np.frombuffer(self._batch.masks(), np.bool_)

    @property
    def instance(self) -> Instance:
        """The episode's instance."""
        return wrap(self._batch.instance)

    @property
    def assignment(self) -> list[int | None]:
        """The packing so far: each item's knapsack, or None."""
        return self._batch.assignment

    @property
    def choices(self) -> list[int]:
        """The item that each action stands for. Later actions stand for none."""
        return self._batch.choices

    @property
    def target(self) -> int | None:
        """The knapsack that takes the next item, until the episode is over."""
        return self._batch.target

    def _observe(self) -> tuple[Observation, Info]:
        observation = np.frombuffer(self._batch.observations(), np.float32).reshape(self._shape)
        (profit,) = struct.unpack("d", self._batch.profits())
        return observation, {"action_mask": self.action_masks(), "profit": profit}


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
        chosen = _option(options, "reset_mask")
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
            first = whole("seed", seed, most=_SEEDS - self.num_envs)
            super().reset(seed=first)
            seed = range(first, first + self.num_envs)
        seeds = [None if one is None else whole("seed", one) for one in seed]
        if self._is_seeded:
            return seeds
        drawn = self.np_random.integers(_SEEDS, size=len(seeds), dtype=np.uint64).tolist()
        return [other if one is None else one for one, other in zip(seeds, drawn, strict=True)]

    def _observe(self) -> tuple[Observation, Info]:
        observations = np.frombuffer(self._batch.observations(), np.float32).reshape(self._shape)
        info = {"action_mask": self.action_masks(), "profit": np.frombuffer(self._batch.profits())}
        # Gymnasium marks the environments that have a key under that key with an underscore.
        present = {f"_{key}": self._everywhere.copy() for key in info}
        return observations, {**info, **present}


def _source(
    family: str | None, instances: Instance | Iterable[Instance] | None, generator: dict[str, Any]
) -> str | list[_native.Instance]:
    if instances is None:
        return to_json({"family": "qi" if family is None else family, **generator})
    if family is not None or generator:
        raise TypeError(f"`{next(iter(generator), 'family')}` does not go with given instances")
    return unwrap_all(instances)


def _process(model: Model | Path | None, **settings: Any) -> str | _native.Model:
    chosen = {key: value for key, value in settings.items() if value is not None}
    if model is not None:
        if chosen:
            raise TypeError(f"a model brings its own `{next(iter(chosen))}`")
        return native_model(model)
    observation = chosen.pop("observation", "paper")
    if "candidates" in chosen and observation != "features":
        raise TypeError('candidates go only with observation="features"')
    candidates = whole("candidates", chosen.pop("candidates", 24), 1, _MAX_CANDIDATES)
    return to_json({"observation": observation, "candidates": candidates, "rules": chosen})


def _option(options: dict[str, Any] | None, key: str) -> Any:
    for unknown in (options or {}).keys() - {key}:
        raise ValueError(f"reset has no option {unknown!r}, only {key!r}")
    return (options or {}).get(key)
