"""A packing so far as text or as a picture of the knapsacks' loads."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._instance import Instance

MODES = ["ansi", "rgb_array"]

_HEIGHT, _WIDTH, _MARGIN = 320, 480, 16
_PAPER, _ROOM, _TARGET = (255, 255, 255), (230, 230, 230), (250, 228, 170)
# A colour for each resource, in turn.
_INKS = np.array([(0, 114, 178), (0, 158, 115), (213, 94, 0), (204, 121, 167), (86, 180, 233)])
_BAR = 20


def render(
    mode: str, instance: Instance, assignment: list[int | None], target: int | None
) -> str | NDArray[np.uint8]:
    """The loads under this assignment, with the target knapsack marked."""
    capacities = instance.capacities.astype(float)
    capacities = capacities[:, None] if capacities.ndim == 1 else capacities
    weights = instance.weights.reshape(len(assignment), capacities.shape[1])
    loads = np.zeros(capacities.shape)
    for item, place in enumerate(assignment):
        if place is not None:
            loads[place] += weights[item]
    shares = np.divide(loads, capacities, out=np.zeros(loads.shape), where=capacities > 0)
    if mode == "rgb_array":
        return _picture(shares, target)
    lines = [f"{len(assignment) - assignment.count(None)} of {len(assignment)} items are packed"]
    for knapsack, amounts in enumerate(zip(shares, loads, capacities, strict=True)):
        mark = ">" if knapsack == target else " "
        lines.append(f"{mark}{knapsack:>4}  " + "  ".join(map(_bar, *amounts)))
    return "\n".join(lines) + "\n"


def _bar(share: float, load: float, capacity: float) -> str:
    return f"[{'#' * round(share * _BAR):.<{_BAR}}] {load:.10g}/{capacity:.10g}"


def _picture(shares: NDArray[Any], target: int | None) -> NDArray[np.uint8]:
    """A bar for each knapsack and resource, filled from below, in a frame of fixed size."""
    picture = np.full((_HEIGHT, _WIDTH, 3), _PAPER, np.uint8)
    plot = picture[_MARGIN:-_MARGIN, _MARGIN:-_MARGIN]
    (height, width, _), (knapsacks, resources) = plot.shape, shares.shape
    if knapsacks == 0:
        return picture
    knapsack, within = np.divmod((np.arange(width) + 0.5) * knapsacks / width, 1)
    knapsack = knapsack.astype(int)
    # Knapsacks have a gap between them, as long as there are pixels to spare.
    within /= 0.8 if width >= 5 * knapsacks else 1
    resource = np.minimum(within * resources, resources - 1).astype(int)
    is_filled = np.arange(height, 0, -1)[:, None] - 0.5 < shares[knapsack, resource] * height
    room = np.where((knapsack == target)[:, None], _TARGET, _ROOM)
    bars = np.where(is_filled[..., None], _INKS[resource % len(_INKS)], room)
    plot[:, within < 1] = bars[:, within < 1]
    return picture
