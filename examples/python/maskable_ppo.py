"""Train sb3-contrib's MaskablePPO on the environment, and evaluate it beside our A3C.

    pip install sb3-contrib
    python examples/python/maskable_ppo.py [--steps N] [--observation features]

Both learn on one thread, on the same family and for the same time. The test instances are new.
"""

import argparse
import time
from typing import Any

import gymnasium
import torch
from sb3_contrib import MaskablePPO

import mkp_rl
from mkp_rl.sb3 import NativeVecEnv

NAME = "mkp_rl/MultipleKnapsack-v0"
PROBLEM: dict[str, Any] = {"family": "qi", "items": 50, "knapsacks": 3, "capacity": 20}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--steps", type=int, default=300_000)
parser.add_argument("--observation", default="scaled", choices=["paper", "scaled", "features"])
arguments = parser.parse_args()
torch.set_num_threads(1)
settings = {"observation": arguments.observation, **PROBLEM}

start = time.perf_counter()
envs = NativeVecEnv(gymnasium.make_vec(NAME, 32, **settings))
ppo = MaskablePPO("MlpPolicy", envs, n_steps=64, batch_size=256, gamma=1, seed=0)
ppo.learn(arguments.steps)
seconds = time.perf_counter() - start
print(f"MaskablePPO: {ppo.num_timesteps:,} steps in {seconds:.0f} s")

ours = mkp_rl.train({"workers": 1, "problem": PROBLEM, "budget": {"seconds": seconds}})
print("A3C: {steps:,} steps in {seconds:.0f} s\n".format_map(ours.summary))

agent = mkp_rl.Agent(
    lambda observation, mask: ppo.predict(observation, action_masks=mask, deterministic=True)[0],
    gymnasium.make(NAME, **settings),
)
contenders = {"MaskablePPO": agent, "A3C": ours, "greedy": "greedy"}
print(mkp_rl.evaluate(contenders, suite="paper/qi-m3-c20"))
