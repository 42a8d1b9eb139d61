"""What the Gymnasium environments share: one episode after another, stepped in Rust."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from typing import Any, SupportsIndex, TypeAlias

import gymnasium
import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import whole
from ._instance import Instance, unwrap, unwrap_all, wrap
from ._render import MODES, render
from ._spaces import Actions, Observations
from ._values import to_json

Observation: TypeAlias = NDArray[np.float32]
Flags: TypeAlias = NDArray[np.bool_]
Info: TypeAlias = dict[str, Any]
# A generator's settings as JSON, or instances.
Source: TypeAlias = str | list[_native.Instance]

SEEDS = 2**64


class PackingEnv(gymnasium.Env[Observation, Any]):
    """Episodes of one decision process, on instances from one source."""

    metadata = {"render_modes": MODES, "render_fps": 4}  # noqa: RUF012
    observation_space: Observations  # type: ignore[assignment]
    action_space: Actions

    def __init__(self, source: Source, process: _native._Process, render_mode: str | None):
        if render_mode not in (None, *MODES):
            raise ValueError(f"render_mode must be one of {MODES}, not {render_mode!r}")
        self.render_mode = render_mode
        self._source, self._process = source, process
        self._batch = _native.Environments(1, source, process)
        self._shape = tuple(self._batch.shape)
        self._is_seeded = False
        self.observation_space = Observations(*self._bounds(), self._shape, np.float32)
        self.action_space = Actions(self._batch.actions)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, Info]:
        """Starts an episode on the next instance, or on `options["instance"]`."""
        seed = None if seed is None else whole("seed", seed)
        (instance,) = reset_options(options, "instance")
        super().reset(seed=seed)
        if seed is None and not self._is_seeded:
            seed = int(self.np_random.integers(SEEDS, dtype=np.uint64))
        self._batch.reset(0, seed, None if instance is None else unwrap(instance))
        self._is_seeded = True
        return self._observe()

    def step(self, action: SupportsIndex) -> tuple[Observation, float, bool, bool, Info]:
        """Takes `choices[action]`."""
        packed = struct.pack("q", whole("the action", action, most=self._batch.actions - 1))
        rewards, terminated, truncated = self._batch.step(packed, False)
        observation, info = self._observe()
        if terminated[0]:
            np.minimum(observation, self.observation_space.high, out=observation)
        (reward,) = struct.unpack("d", rewards)
        return observation, reward, bool(terminated[0]), bool(truncated[0]), info

    def action_masks(self) -> Flags:
        """Which actions are allowed now. At an episode's end, the first is; it does nothing."""
        return np.frombuffer(self._batch.masks(), np.bool_)

    def render(self) -> Any:
        """The knapsacks' loads: as text under "ansi", and as a picture under "rgb_array"."""
        return frame(self.render_mode, self._batch, 0)

    @property
    def instance(self) -> Instance:
        """The episode's instance."""
        return wrap(self._batch.instance(0))

    @property
    def assignment(self) -> list[int | None]:
        """The packing so far: each item's knapsack, or None."""
        return self._batch.assignment(0)

    def _bounds(self) -> tuple[Any, Any]:
        """The least and the greatest values of an observation."""
        raise NotImplementedError

    def _observe(self) -> tuple[Observation, Info]:
        observation = np.frombuffer(self._batch.observations(), np.float32).reshape(self._shape)
        (profit,) = struct.unpack("d", self._batch.profits())
        return observation, {"action_mask": self.action_masks(), "profit": profit}


def source_of(
    family: str | None,
    default: str,
    instances: Instance | Iterable[Instance] | None,
    generator: dict[str, Any],
) -> Source:
    """The source that an environment's arguments name."""
    settings = to_json({"family": default if family is None else family, **generator})
    if instances is None:
        return settings
    if family is not None or generator:
        # A keyword that is unknown altogether gets the error by which libraries know to drop it.
        _native.generate(settings, 0, 0)
        raise TypeError(f"`{next(iter(generator), 'family')}` does not go with given instances")
    return unwrap_all(instances)


def frame(mode: str | None, batch: _native.Environments, index: int) -> Any:
    """What one environment of a batch renders."""
    if mode is None:
        return None
    return render(mode, wrap(batch.instance(index)), batch.assignment(index), batch.target(index))


def reset_options(options: dict[str, Any] | None, *keys: str) -> list[Any]:
    """The values of the only options that a `reset` takes."""
    for unknown in (options or {}).keys() - keys:
        raise ValueError(f"reset has no option {unknown!r}, only {' and '.join(map(repr, keys))}")
    return [(options or {}).get(key) for key in keys]
