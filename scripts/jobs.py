"""Generated packing jobs with rules and costs, and their model for CP-SAT. Needs `ortools`."""

from __future__ import annotations

import json
import math
import random
import subprocess
import sys
from collections.abc import Collection
from itertools import pairwise
from pathlib import Path

from scripts.runner import Json

RULES = ("required", "allowed", "max_items", "together", "apart")
OBJECTIVES = ("profit", "knapsacks", "cost")
MEAN_WEIGHT = 550


def generate(
    seed: int, items: int, objective: str, rules: Collection[str], *, spare: float = 1.0
) -> Json:
    """An instance in our JSON, with about 3 to 25 items to a knapsack and one or two resources.

    For profit the knapsacks hold half of the items. Otherwise they are of one size or three, and
    hold all items and a `spare` share more.
    """
    rng = random.Random(seed)
    resources = rng.choice([1, 1, 2])
    weights = [[rng.randint(100, 1000) for _ in range(resources)] for _ in range(items)]
    spread = rng.choice([100, 1000])
    profits = [max(1, row[0] + rng.randint(-spread, spread)) for row in weights]
    if objective == "profit":
        count = max(2, round(math.sqrt(items) * rng.uniform(0.6, 1.2)))
        sizes = [MEAN_WEIGHT * items / 2 / count * rng.uniform(0.7, 1.3) for _ in range(count)]
    else:
        largest = rng.choice([2000, 3000]) * max(1, items // 300)
        shares = [1.0] if objective == "knapsacks" and rng.random() < 0.5 else [1.0, 0.7, 0.5]
        copies = math.ceil(MEAN_WEIGHT * items * (1 + spare) / largest / sum(shares))
        sizes = [largest * share for share in shares for _ in range(copies)]
    prices = {size: round(size**0.9 * rng.uniform(0.9, 1.1)) for size in sorted(set(sizes))}
    job: Json = {
        "version": 2,
        "profits": profits,
        "weights": weights,
        "capacities": [[round(size)] * resources for size in sizes],
        "costs": [prices[size] for size in sizes],
        "rules": {rule: draw_rule(rule, items, sizes, rng) for rule in rules},
    }
    if {"allowed", "together"} <= set(rules):
        # Partners with sets of their own would seldom have a knapsack in common.
        for _, partner in job["rules"]["together"]:
            job["rules"]["allowed"][partner] = None
    return job if objective == "profit" else job | {"minimize": objective}


def draw_rule(rule: str, items: int, sizes: list[float], rng: random.Random) -> object:
    """A rule that binds, but seldom makes the job impossible."""
    knapsacks = range(len(sizes))
    if rule == "required":
        return rng.sample(range(items), items // 5)
    if rule == "allowed":
        sets = (rng.sample(knapsacks, max(1, len(sizes) // 3)) for _ in range(items))
        return [allowed if rng.random() < 0.6 else None for allowed in sets]
    if rule == "max_items":
        return [math.ceil(size / MEAN_WEIGHT) for size in sizes]
    if rule == "together":
        paired = rng.sample(range(items), items // 4)
        return list(zip(paired[::2], paired[1::2], strict=False))
    return [rng.sample(range(items), rng.randint(2, 4)) for _ in range(items // 2)]


def value(job: Json, answer: Json) -> int | None:
    """The objective's value in an answer of `mkp solve`, if that has a packing."""
    field = {"knapsacks": "knapsacks_used", "cost": "cost"}.get(job.get("minimize", ""), "profit")
    return None if answer["assignment"] is None else int(answer[field])


def mkp_solve(mkp: Path, job: Json, seconds: float, solver: str = "auto") -> Json:
    """The `status`, `value` and `bound` of `mkp solve` on one thread, and its `seconds`."""
    flags = ["--solver", solver, "--threads", "1", "--time-limit", str(seconds), "--json"]
    # Without a packing the exit status is not 0, but there is an answer.
    done = subprocess.run(
        [mkp, "solve", "-", *flags],
        input=json.dumps(job),
        capture_output=True,
        text=True,
        check=False,
    )
    if not done.stdout:
        sys.exit(f"mkp failed: {done.stderr}")
    answer = json.loads(done.stdout)
    return {
        "status": answer["status"],
        "value": value(job, answer),
        "bound": answer.get("lower_bound" if "minimize" in job else "upper_bound"),
        "seconds": answer.get("seconds"),
    }


def cp_sat(job: Json, seconds: float) -> Json:
    """The same from CP-SAT on one thread. Building the model is not counted in the time."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    total, weighted = cp_model.LinearExpr.sum, cp_model.LinearExpr.weighted_sum
    rules, minimizes = job["rules"], "minimize" in job
    knapsacks = range(len(job["capacities"]))
    placed = [[model.new_bool_var("") for _ in knapsacks] for _ in job["weights"]]
    used = [model.new_bool_var("") if minimizes else model.new_constant(1) for _ in knapsacks]
    required = set(rules.get("required", ()))
    for item, row in enumerate(placed):
        (model.add_exactly_one if minimizes or item in required else model.add_at_most_one)(row)
    for row, allowed in zip(placed, rules.get("allowed", ()), strict=False):
        if allowed is not None:
            model.add_bool_and(~row[k] for k in set(knapsacks).difference(allowed))
    for knapsack, capacities in enumerate(job["capacities"]):
        column = [row[knapsack] for row in placed]
        for weights, capacity in zip(zip(*job["weights"], strict=True), capacities, strict=True):
            model.add(weighted(column, weights) <= capacity * used[knapsack])
        if "max_items" in rules:
            model.add(total(column) <= rules["max_items"][knapsack] * used[knapsack])
        for group in rules.get("together", ()):
            for first, second in pairwise(group):
                model.add(column[first] == column[second])
        for group in rules.get("apart", ()):
            model.add_at_most_one(column[item] for item in group)
    if minimizes:
        model.minimize(weighted(used, job["costs"]) if job["minimize"] == "cost" else total(used))
    else:
        model.maximize(weighted([total(row) for row in placed], job["profits"]))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 1
    status = solver.status_name(solver.solve(model)).lower()
    found = status in ("optimal", "feasible")
    return {
        "status": status,
        "value": round(solver.objective_value) if found else None,
        "bound": round(solver.best_objective_bound) if found else None,
        "seconds": solver.wall_time,
    }
