"""The A3C of Sur et al. (2022) in PyTorch, as a peer for speed. Needs `pip install torch`.

Prints one JSON line: environment steps per second, and the trained policy's profit over greedy's.
"""

from __future__ import annotations

import argparse
import json
import time
from collections.abc import Callable, Iterable

import numpy as np
import numpy.typing as npt
import torch
import torch.multiprocessing as mp
from torch import nn

N, INTERVAL, GAMMA, ETA, XI = 50, 5, 0.9999999, 0.001, 0.02


class Env:
    def __init__(
        self, family: str, items: int, capacities: Iterable[int], rng: np.random.Generator
    ) -> None:
        w = rng.integers(1, 11, items).astype(np.float32)
        p = {"RI": rng.integers(1, 11, items), "LI": w + rng.random(items), "QI": w * (10 - w) + 1}[
            family
        ]
        order = np.argsort(-p / w, kind="stable")
        self.p, self.w = p[order].astype(np.float32), w[order]
        self.c = sorted(map(float, capacities), reverse=True)
        self.p_max, self.profit = float(p.max()), 0.0

    def done(self) -> bool:
        return len(self.w) == 0 or self.w.min() > self.c[0]

    def state(self) -> npt.NDArray[np.float32]:
        k, m = len(self.w), len(self.c)
        s = np.zeros(3 + m + 2 * N, np.float32)
        s[: 3 + m] = [
            k / N,
            *(c / 10 for c in self.c),
            self.p.sum() / self.p_max / N,
            self.w.sum() / 10 / N,
        ]
        s[3 + m : 3 + m + 2 * k : 2] = self.p / self.p_max
        s[4 + m : 4 + m + 2 * k : 2] = self.w / max(self.c[0], 1)
        return s

    def step(self, a: int) -> float:
        if a >= len(self.w):
            return -XI
        p, w = float(self.p[a]), float(self.w[a])
        self.p, self.w = np.delete(self.p, a), np.delete(self.w, a)
        if w > self.c[0]:
            return -ETA
        self.c[0] -= w
        self.c.sort(reverse=True)
        self.profit += p
        return p / self.p_max


class Net(nn.Module):
    def __init__(self, m: int) -> None:
        super().__init__()
        self.conv, self.hidden = nn.Conv1d(1, 1, 2, 2), nn.Linear((3 + m + 2 * N) // 2, 512)
        self.actor, self.critic = nn.Linear(512, N), nn.Linear(512, 1)
        for parameter in self.parameters():
            nn.init.uniform_(parameter, -0.08, 0.08)

    def forward(self, s: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        h = self.hidden(self.conv(s[:, None])[:, 0]).relu()
        score = self.actor(h).sigmoid() + 1e-8
        return score / score.sum(1, keepdim=True), self.critic(h)[:, 0]


def work(rank: int, shared: Net, args: argparse.Namespace, counts: torch.Tensor) -> None:
    torch.set_num_threads(1)
    rng, local = np.random.default_rng(rank), Net(args.knapsacks)
    optimizer = torch.optim.Adam(shared.parameters(), 1e-4, fused=True)
    pairs = list(zip(shared.parameters(), local.parameters(), strict=True))
    steps, episodes, start = 0, 0, time.perf_counter()
    while time.perf_counter() - start < args.seconds:
        env = Env(
            args.family,
            int(rng.integers(1, N + 1)),
            rng.integers(1, args.capacity + 1, args.knapsacks),
            rng,
        )
        episodes += 1
        while not env.done():
            states, rewards = [], []
            actions: list[int] = []
            with torch.no_grad():
                for source, target in pairs:
                    target.copy_(source)
                while len(actions) < INTERVAL and not env.done():
                    states.append(env.state())
                    cumulative = local(torch.from_numpy(states[-1])[None])[0][0].numpy().cumsum()
                    actions.append(min(int(cumulative.searchsorted(rng.random())), N - 1))
                    rewards.append(env.step(actions[-1]))
            pi, v = local(torch.from_numpy(np.stack([*states, env.state()])))
            following = v[1:].detach().clone()
            if env.done():
                following[-1] = 0
            td = torch.tensor(rewards) + GAMMA * following - v[:-1]
            local.zero_grad()
            (td**2 - pi[range(len(actions)), actions].log() * td.detach()).mean().backward()
            for source, target in pairs:
                source.grad = target.grad
            optimizer.step()
            steps += len(actions)
    counts[rank] = torch.tensor([steps / (time.perf_counter() - start), episodes])


def mean_profit(args: argparse.Namespace, choose: Callable[[Env], int]) -> float:
    rng, total = np.random.default_rng(10_000), 0.0
    for _ in range(200):
        env = Env(args.family, N, [args.capacity] * args.knapsacks, rng)
        while not env.done():
            env.step(choose(env))
        total += env.profit
    return total / 200


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--family", default="RI", choices=["RI", "LI", "QI"])
    for flag, default in [("knapsacks", 3), ("capacity", 20), ("workers", 2), ("seconds", 20)]:
        parser.add_argument(f"--{flag}", type=int, default=default)
    args = parser.parse_args()
    torch.set_num_threads(1)
    net, counts = Net(args.knapsacks).share_memory(), torch.zeros(args.workers, 2).share_memory_()
    mp.spawn(work, (net, args, counts), nprocs=args.workers)

    def likeliest(env: Env) -> int:
        return int(net(torch.from_numpy(env.state())[None])[0][0, : len(env.w)].argmax())

    with torch.no_grad():
        policy = mean_profit(args, likeliest)
    rate, episodes = counts.sum(0).tolist()
    greedy = mean_profit(args, lambda env: 0)
    print(
        json.dumps(
            {
                "steps_per_second": round(rate),
                "episodes": int(episodes),
                "over_greedy": round(policy / greedy, 4),
            }
        )
    )


if __name__ == "__main__":
    main()
