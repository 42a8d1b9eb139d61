"""Pack an instance with an exported policy, using onnxruntime (and its numpy) alone.

    mkp export shipped --out policy.onnx
    python scripts/onnx_solve.py policy.onnx instance.json

It takes an item-scoring model for one resource, and JSON instances, one to a line.
docs/features.md explains each step.
"""

from __future__ import annotations

import json
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime

GAINS = np.repeat(np.array([1, 31, 1023, 1, 31, 1023], np.float32), [12, 4, 8, 8, 2, 2])


def squash(rows: list[list[float]]) -> Any:
    def log(x: Any) -> Any:
        return ((np.float32(1) + x).view(np.int32) - 0x3F800000).astype(np.float32)

    values = np.array(rows, np.float32)
    return np.copysign(log(np.minimum(abs(values), np.float32(1e4)) * GAINS) / log(GAINS), values)


class Episode:
    """Items go by their rank in order of falling efficiency."""

    def __init__(self, profits: list[int], weights: list[int], capacities: list[int]) -> None:
        self.items = sorted(
            range(len(profits)),
            key=lambda i: (weights[i] > 0, -Fraction(profits[i], weights[i]) if weights[i] else 0),
        )
        self.p, self.w = [profits[i] for i in self.items], [weights[i] for i in self.items]
        distinct = sorted(set(weights))
        self.groups = min(len(distinct), 512)
        self.group = {w: index * self.groups // len(distinct) for index, w in enumerate(distinct)}
        self.usable = list(range(len(profits)))
        self.open = [(room, index) for index, room in enumerate(capacities)]
        self.settle()
        count = max(len(self.usable), 1)
        self.mean_p = max(sum(self.p[i] for i in self.usable) / count, 1)
        self.mean_w = max(sum(self.w[i] for i in self.usable) / count, 1)

    def settle(self) -> None:
        self.open.sort(key=lambda knapsack: -knapsack[0])
        self.open = [k for k in self.open if any(self.w[i] <= k[0] for i in self.usable)]
        self.usable = [i for i in self.usable if self.open and self.w[i] <= self.open[0][0]]

    def pack(self, rank: int, target: int) -> int:
        room, index = self.open.pop(target)
        self.open.append((room - self.w[rank], index))
        self.usable.remove(rank)
        self.settle()
        return index

    def pool(self, room: int) -> tuple[list[int], list[int]]:
        """The items on offer by rising weight, and those of them that lead their group."""
        members: list[list[int]] = [[] for _ in range(self.groups)]
        for i in self.usable:
            members[self.group[self.w[i]]].append(i)
        fitting = [group for group in members if group and self.w[group[0]] <= room]
        depth = 3 if self.groups <= 64 else 1
        pool = [i for g in fitting for k, i in enumerate(g[:depth], 1) if k * self.w[i] <= room]
        lightest = [min(self.usable, key=lambda i: self.w[i])]
        return pool or lightest, [group[0] for group in fitting] or lightest

    def describe(self, target: int, limit: int) -> tuple[list[int], list[list[float]]]:
        """The candidates for the target knapsack, and their features before squashing."""
        p, w, per_p, per_w = self.p, self.w, 1 / self.mean_p, 1 / self.mean_w
        room, rooms = self.open[target][0], [size for size, _ in self.open]
        others = [size for size, index in self.open if index != self.open[target][1]]
        scale, total, m = max(room, 1), max(sum(rooms), 1), len(rooms)
        filled = np.cumsum([w[i] for i in self.usable])
        favoured = self.usable[: int((filled <= sum(rooms)).sum())]
        break_rank = [*self.usable, len(p)][len(favoured)]
        last = min(break_rank, self.usable[-1])
        price, favoured_w = p[last] / max(w[last], 1), sum(w[i] for i in favoured)

        pool, chosen = self.pool(room)
        surplus = {i: p[i] - price * w[i] for i in pool}
        worth = {i: p[i] - (1 - scale / total) * max(surplus[i], 0) for i in pool}
        groups = [self.group[w[i]] for i in favoured]
        liked = {i: groups.count(self.group[w[i]]) * (i in chosen) for i in pool}
        beside = {i: [j for j in pool if w[i] + w[j] <= room] for i in chosen}
        one = {i: max([0.0] + [worth[j] for j in beside[i] if j != i]) for i in chosen}
        if len(chosen) > limit:
            rest, chosen = chosen, []
            keys = {
                i: (worth[i] + one[i], surplus[i], price * w[i] + 4 * min(surplus[i], 0))
                for i in rest
            }
            for k, quota in enumerate([limit // 2, limit // 4, limit - limit // 2 - limit // 4]):
                rest = [i for *_, i in sorted(((keys[i][k], w[i], i) for i in rest), reverse=True)]
                chosen, rest = chosen + rest[:quota], rest[quota:]
            chosen.sort(key=lambda i: w[i])

        two, with_best = {}, {}
        for i in chosen:
            pairs = combinations([j for j in beside[i] if j != i], 2)
            fits = [worth[a] + worth[b] for a, b in pairs if w[i] + w[a] + w[b] <= room]
            two[i] = max([one[i], *fits])
            with_best[i] = p[i] + max([0] + [p[j] for j in beside[i] if j != i])
        best = max(worth[i] + two[i] for i in chosen)
        liked_w = sum(liked[j] * w[j] for j in pool)
        shared = [
            *(scale * per_w, scale / total, (m - 1) / 4, len(favoured) / m / 2),
            *(int(filled[-1]) / total, price * self.mean_w * per_p),
            *(liked_w / total, sum(liked.values()) / m / 2),
            *((rooms[0] - room) * per_w, (sum(rooms) - favoured_w) * per_w),
            (price * scale - best) * per_p,
            (sum(p[i] for i in favoured) - price * favoured_w) * per_p / max(len(favoured), 1),
        ]

        def row(i: int) -> list[float]:
            gap, smaller = room - w[i], pool[: pool.index(i)]
            partner = max((j for j in beside[i] if worth[j] > 0), key=worth.__getitem__, default=-1)
            slack = min((size - w[i] for size in others if size >= w[i]), default=None)
            return [
                *(p[i] * per_p, w[i] * per_w, w[i] / scale, w[i] / max(w[pool[-1]], 1)),
                *(surplus[i] * per_p, gap == 0, beside[i] in ([], [i])),
                *(w[partner] / scale if partner >= 0 else 0, liked[i]),
                sum(liked[j] * w[j] for j in smaller) / max(liked_w, 1),
                *(sum(liked[j] for j in beside[i]) / m, (break_rank - i) / 8),
                surplus[i] / max(p[i] + price * w[i], 1),
                (p[i] - max((p[j] for j in smaller), default=0)) * per_p,
                (max(with_best.values()) - with_best[i]) * per_p,
                -1 if slack is None else slack * per_w,
                *(surplus[i] * per_p, gap * per_w),
                *((price * gap - followers) * per_p for followers in (one[i], two[i])),
                *((best - worth[i] - followers) * per_p for followers in (0, one[i], two[i])),
                (max(p[j] for j in pool) - p[i]) * per_p,
                *shared,
            ]

        return chosen, [row(i) for i in chosen]


def integers(*lists: list[Decimal]) -> list[list[int]]:
    """The numbers with their decimal points moved as far as the longest fraction needs."""
    places = max([0] + [-int(x.normalize().as_tuple().exponent) for xs in lists for x in xs])
    return [[int(x.scaleb(places)) for x in xs] for xs in lists]


def solve(session: onnxruntime.InferenceSession, line: str) -> list[int | None]:
    header = json.loads(session.get_modelmeta().custom_metadata_map["mkp"])
    if (header["feature_version"], header["architecture"].get("features")) != (1, "one-resource"):
        sys.exit("this example takes an item-scoring model for one resource, feature version 1")
    target = 0 if header["rules"]["placement"] == "largest" else -1
    data = json.loads(line, parse_float=Decimal, parse_int=Decimal)
    episode = Episode(*integers(data["profits"]), *integers(data["weights"], data["capacities"]))
    assignment: list[int | None] = [None] * len(episode.items)
    while episode.open:
        candidates, rows = episode.describe(target, header["architecture"]["candidates"])
        inputs = {"features": squash(rows)[None], "mask": np.ones((1, len(rows)), np.float32)}
        rank = candidates[int(session.run(["logits"], inputs)[0].argmax())]
        assignment[episode.items[rank]] = episode.pack(rank, target)
    return assignment


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    model = onnxruntime.InferenceSession(sys.argv[1])
    for text in Path(sys.argv[2]).read_text(encoding="utf-8").splitlines():
        print(json.dumps({"assignment": solve(model, text)}))
