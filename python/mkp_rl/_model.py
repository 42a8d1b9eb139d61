"""Trained policies."""

from __future__ import annotations

from typing import Any

from . import _native
from ._arguments import Path, whole
from ._result import Result
from ._solve import solve


class Model:
    """A trained policy. Get one from `load`, `shipped` or `mkp_rl.train`. It pickles.

    Attributes:
        summary: What `mkp train --json` prints, if `train` returned the model; else empty.
    """

    def __init__(self, native: _native.Model, summary: dict[str, Any] | None = None) -> None:
        if not isinstance(native, _native.Model):
            raise TypeError("get a model from Model.load, Model.shipped or train")
        self._native = native
        self.summary = summary or {}

    @classmethod
    def load(cls, path: Path) -> Model:
        """The model of a .safetensors export, of a checkpoint, or the best of a run's folder."""
        return cls(_native.Model.load(path))

    @classmethod
    def shipped(
        cls, resources: int = 1, *, online: bool = False, minimize: str | None = None
    ) -> Model:
        """The built-in policy for this many resources; online, also for the fewest "knapsacks"."""
        if minimize is not None and not (online and minimize == "knapsacks"):
            raise ValueError('only the online policies have one for minimize="knapsacks"')
        count = whole("resources", resources, 1, 2**32 - 1)
        if online:
            return cls(_native.Model.shipped_online(count, minimize is not None))
        return cls(_native.Model.shipped(count))

    @property
    def online(self) -> bool:
        """Whether it places items as they arrive."""
        return (self._native.task or "").startswith("online")

    @property
    def config(self) -> str:
        """The config that trained it, as TOML."""
        return self._native.config

    def export(self, path: Path) -> None:
        """Writes it as .safetensors, which `load` reads, or as .onnx for other runtimes."""
        self._native.export(path)

    def solve(self, *problem: Any, **options: Any) -> Result:
        """Packs by the policy alone, online if it is for that. It takes what `solve` does."""
        return solve(
            *problem, **{"solver": "policy", "model": self, "online": self.online, **options}
        )

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, Model) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.config)

    def __repr__(self) -> str:
        if self._native.task:
            return f"<Model for the task {self._native.task!r}>"
        return f"<Model of observations {tuple(self._native.shape)}>"
