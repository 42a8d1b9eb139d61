"""The assignment model of the problem, solved by CP-SAT or HiGHS. Needs `ortools` and `highspy`.

The two packages bring different builds of one library, so a process may use only one of them.
"""

from __future__ import annotations

import json
import math
import time
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from pathlib import Path
from typing import Any

from scripts.runner import Json

Pairs = list[tuple[int, int]]


@dataclass
class Problem:
    """An instance in integers. Weights and capacities have one entry per resource."""

    profits: list[int]
    weights: list[list[int]]
    capacities: list[list[int]]
    # What one unit of the file's profits became.
    scale: int = 1

    @staticmethod
    def from_text(file: Path) -> Problem:
        """From the layout of Dell'Amico et al."""
        knapsacks, _, *numbers = map(int, file.read_text().split())
        capacities, pairs = numbers[:knapsacks], numbers[knapsacks:]
        return Problem(pairs[1::2], [[w] for w in pairs[::2]], [[c] for c in capacities])

    @staticmethod
    def from_json(line: str) -> Problem:
        """From a line of JSON with whole weights, and profits of at most six decimals."""
        data = json.loads(line, parse_float=Decimal)
        scale = 1 if all(isinstance(profit, int) for profit in data["profits"]) else 10**6
        weights, capacities = (
            [row if isinstance(row, list) else [row] for row in data[key]]
            for key in ("weights", "capacities")
        )
        profits = [int(profit * scale) for profit in data["profits"]]
        return Problem(profits, weights, capacities, scale)

    def pairs(self) -> Pairs:
        """Each item with each knapsack that it fits."""
        every = product(enumerate(self.weights), enumerate(self.capacities))
        return [
            (item, knapsack)
            for (item, weights), (knapsack, capacities) in every
            if all(w <= c for w, c in zip(weights, capacities, strict=True))
        ]

    def answer(self, packed: Pairs, bound: float, seconds: float) -> Json:
        """The fields of `mkp solve --json`. A packing that breaks a limit is an error."""
        if len({item for item, _ in packed}) < len(packed):
            raise ValueError("a peer packed an item twice")
        for knapsack, capacities in enumerate(self.capacities):
            for resource, capacity in enumerate(capacities):
                if sum(self.weights[i][resource] for i, k in packed if k == knapsack) > capacity:
                    raise ValueError("a peer overloaded a knapsack")
        profit = sum(self.profits[item] for item, _ in packed)
        upper = math.floor(min(bound, sum(self.profits)) + 1e-6)
        return {
            "profit": profit / self.scale,
            "upper_bound": upper / self.scale,
            "optimal": profit >= upper,
            "seconds": seconds,
        }


def by_item_and_knapsack(problem: Problem) -> tuple[list[Pairs], list[Pairs]]:
    """The pairs of each item, and those of each knapsack."""
    items: list[Pairs] = [[] for _ in problem.profits]
    knapsacks: list[Pairs] = [[] for _ in problem.capacities]
    for item, knapsack in problem.pairs():
        items[item].append((item, knapsack))
        knapsacks[knapsack].append((item, knapsack))
    return items, knapsacks


def cp_sat(problem: Problem, seconds: float, threads: int = 1) -> Json:
    """Building the model is not counted in the time."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    placed = {pair: model.new_bool_var("") for pair in problem.pairs()}
    items, knapsacks = by_item_and_knapsack(problem)
    for pairs in items:
        model.add_at_most_one(placed[pair] for pair in pairs)
    for pairs, capacities in zip(knapsacks, problem.capacities, strict=True):
        for resource, capacity in enumerate(capacities):
            load = sum(problem.weights[pair[0]][resource] * placed[pair] for pair in pairs)
            model.add(load <= capacity)
    model.maximize(sum(problem.profits[pair[0]] * x for pair, x in placed.items()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = threads
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return problem.answer([], math.inf, solver.wall_time)
    packed = [pair for pair, x in placed.items() if solver.value(x)]
    return problem.answer(packed, solver.best_objective_bound, solver.wall_time)


def highs(problem: Problem, seconds: float, threads: int = 1) -> Json:
    """Building the model is not counted in the time."""
    import highspy

    # Its stubs are incomplete, and absent where it is not installed.
    solver_type: Any = highspy.Highs
    solver = solver_type()
    options = {"output_flag": False, "time_limit": seconds, "threads": threads, "mip_rel_gap": 0.0}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    column = {pair: index for index, pair in enumerate(problem.pairs())}
    for pair, index in column.items():
        solver.addCol(-problem.profits[pair[0]], 0, 1, 0, [], [])
        solver.changeColIntegrality(index, highspy.HighsVarType.kInteger)
    items, knapsacks = by_item_and_knapsack(problem)
    for pairs in items:
        solver.addRow(0, 1, len(pairs), [column[pair] for pair in pairs], [1] * len(pairs))
    for pairs, capacities in zip(knapsacks, problem.capacities, strict=True):
        for resource, capacity in enumerate(capacities):
            weights = [problem.weights[item][resource] for item, _ in pairs]
            solver.addRow(0, capacity, len(pairs), [column[pair] for pair in pairs], weights)
    start = time.perf_counter()
    solver.run()
    elapsed = time.perf_counter() - start
    solution = solver.getSolution()
    values = solution.col_value if solution.value_valid else [0] * len(column)
    packed = [pair for pair, value in zip(column, values, strict=True) if value > 0.5]
    return problem.answer(packed, -solver.getInfo().mip_dual_bound, elapsed)
