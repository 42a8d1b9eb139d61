"""Ordinary use passes `mypy --strict`, and a slip does not."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]

PROGRAM = """
import numpy as np
import mkp_rl

env = mkp_rl.MultipleKnapsackEnv(render_mode="ansi")
env.step(env.action_masks().argmax())
env.step(env.action_space.sample(mask=env.action_masks()))
env.step(3)

rules, goal = {"apart": [[0, 1]], "required": [2]}, "knapsacks"
instance = mkp_rl.Instance([1, 2, 3], np.ones(3), [2], rules=rules)
result = mkp_rl.solve(instance, callback=lambda progress: progress.profit > 2)
gap: float = result.upper_bound - result.profit
print(result.assignment[0], mkp_rl.check(instance, result.assignment).profit + 1)
for knapsack in mkp_rl.solve({"a": 1}, "nx5", minimize=goal).knapsacks:
    print(knapsack.name.upper(), knapsack.load + 1, ", ".join(knapsack.items))

contenders = ["greedy", mkp_rl.Model.shipped(), mkp_rl.Agent(lambda _, mask: mask.argmax(), env)]
mkp_rl.evaluate(contenders, mkp_rl.generate(count=3))
placer = mkp_rl.Placer(instance.capacities, arrivals=3)
if (host := placer.place(np.float32(1), profit=2, name=7)) is not None:
    placer.close(host)
mkp_rl.solve(instance, seed="slip")
"""


def test_ordinary_code_passes_strict_mypy(tmp_path):
    program = tmp_path / "program.py"
    program.write_text(PROGRAM, encoding="utf-8")
    command = [sys.executable, "-m", "mypy", "--strict", "--no-error-summary", program]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    (error,) = done.stdout.splitlines()
    assert '"seed"' in error
