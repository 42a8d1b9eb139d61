"""Solve the 0/1 multiple knapsack problem by reinforcement learning, and prove the result.

>>> import mkp_rl
>>> result = mkp_rl.solve([3, 3, 7, 5], [9, 7, 6, 1], [10, 7])
>>> result.profit, result.optimal
(15, True)

Importing the package registers the Gymnasium environments `mkp_rl/MultipleKnapsack-v0` and
`mkp_rl/OnlineKnapsack-v0`.
"""

import gymnasium as _gymnasium

from ._agent import Agent
from ._check import Verdict, check
from ._env import MultipleKnapsackEnv
from ._evaluate import Evaluation, evaluate
from ._instance import Instance, Rules, generate, read
from ._model import Model
from ._native import __version__
from ._online_env import OnlineKnapsackEnv
from ._placer import Placer
from ._result import Knapsack, Result
from ._solve import Progress, solve, solvers
from ._train import train
from ._vector_env import MultipleKnapsackVectorEnv, OnlineKnapsackVectorEnv

__all__ = [
    "Agent",
    "Evaluation",
    "Instance",
    "Knapsack",
    "Model",
    "MultipleKnapsackEnv",
    "MultipleKnapsackVectorEnv",
    "OnlineKnapsackEnv",
    "OnlineKnapsackVectorEnv",
    "Placer",
    "Progress",
    "Result",
    "Rules",
    "Verdict",
    "__version__",
    "check",
    "evaluate",
    "generate",
    "read",
    "solve",
    "solvers",
    "train",
]

_gymnasium.register(
    "mkp_rl/MultipleKnapsack-v0",
    entry_point="mkp_rl:MultipleKnapsackEnv",
    vector_entry_point="mkp_rl:MultipleKnapsackVectorEnv",
)
_gymnasium.register(
    "mkp_rl/OnlineKnapsack-v0",
    entry_point="mkp_rl:OnlineKnapsackEnv",
    vector_entry_point="mkp_rl:OnlineKnapsackVectorEnv",
)
