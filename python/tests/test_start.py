"""A packing to start from."""

import pandas as pd
import pytest

import mkp_rl
from mkp_rl import solve

# First fit by falling weight takes three knapsacks of 12, and two are enough.
WEIGHTS, TWO = [5, 5, 4, 4, 3, 3], [0, 1, 0, 1, 0, 1]
FEWEST = {"minimize": "knapsacks"}


@pytest.mark.parametrize("solver", mkp_rl.solvers())
def test_no_solver_returns_less_than_its_start(solver):
    (instance,) = mkp_rl.generate("strong", items=12, knapsacks=1)
    best = solve(instance)
    assert solve(instance, solver=solver, iterations=1, start=best).profit == best.profit


@pytest.mark.parametrize("solver", ["auto", "exact"])
@pytest.mark.parametrize(
    ("problem", "first"),
    [
        ({"maximize": "weight"}, {"profit": 24}),
        ({"maximize": "weight", "rules": {"apart": [[0, 1]]}}, {"profit": 24}),
        ({"capacities": "nx12", **FEWEST}, {"minimized": 2}),
    ],
)
def test_the_search_goes_on_from_the_start(solver, problem, first):
    heard = []
    problem = {"weights": WEIGHTS, "capacities": [12, 12], **problem}
    assert solve(**problem, solver=solver, start=TWO, callback=heard.append).optimal
    packings = [vars(one) for one in heard if one.profit or one.minimized]
    assert first.items() <= packings[0].items()


def test_a_poor_start_is_improved():
    assert solve(WEIGHTS, WEIGHTS, [12, 12], start=[None] * 6).profit == 24


def test_a_start_stands_where_the_time_finds_no_packing():
    problem = {"capacities": [12, 12], "maximize": "count", "rules": {"required": range(6)}}
    assert solve(WEIGHTS, **problem, solver="policy", time_limit=0, start=TWO).assignment == TWO


@pytest.mark.parametrize("start", [range(6), [70, 90] * 3])
def test_a_start_may_use_any_copies_of_an_unlimited_knapsack(start):
    assert solve(WEIGHTS, "nx12", start=start, **FEWEST).knapsacks_used == 2


def test_a_start_follows_the_labels():
    frame = pd.DataFrame({"weight": WEIGHTS})
    shuffled = frame.iloc[[0, 2, 1, 3, 4, 5]]
    for start in (pd.Series(TWO), solve(frame, "nx12", **FEWEST)):
        assert solve(shuffled, "nx12", start=start, time_limit=0, **FEWEST).knapsacks_used == 2


@pytest.mark.parametrize(
    ("start", "error", "cause"),
    [
        ([0] * 6, ValueError, "start from is infeasible.*24"),
        ([0, 1], ValueError, "start from is infeasible"),
        ([0, 1, 2, 3, 4, None], ValueError, "item 6"),
        (dict(enumerate(TWO)), TypeError, "dict"),
    ],
)
def test_a_bad_start_is_refused(start, error, cause):
    with pytest.raises(error, match=cause):
        solve(WEIGHTS, "nx12", start=start, **FEWEST)
