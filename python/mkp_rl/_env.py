"""The decision process as a Gymnasium environment."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from . import _native
from ._arguments import Path, to_json, whole
from ._instance import Instance, unwrap, unwrap_all, wrap
from ._model import Model
from ._solve import native_model

Observation: TypeAlias = NDArray[np.float32]
Flags: TypeAlias = NDArray[np.bool_]
Info: TypeAlias = dict[str, Any]

SEEDS = 2**64
_MAX_CANDIDATES = 4096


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
        candidates: The rows of "features"; by default as many as the shipped policy sees.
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
        instance = reset_option(options, "instance")
        super().reset(seed=seed)
        if seed is None and not self._is_seeded:
            seed = int(self.np_random.integers(SEEDS, dtype=np.uint64))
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
    candidates = chosen.pop("candidates", None)
    if candidates is not None:
        if observation != "features":
            raise TypeError('candidates go only with observation="features"')
        whole("candidates", candidates, 1, _MAX_CANDIDATES)
    return to_json({"observation": observation, "candidates": candidates, "rules": chosen})


def reset_option(options: dict[str, Any] | None, key: str) -> Any:
    """The value of the only option that a `reset` takes."""
    for unknown in (options or {}).keys() - {key}:
        raise ValueError(f"reset has no option {unknown!r}, only {key!r}")
    return (options or {}).get(key)
