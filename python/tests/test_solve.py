"""`solve`: its inputs, its solvers, rules and objectives, and its result."""

import json
import math
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import mkp_rl
from mkp_rl import check, solve

PROFITS, WEIGHTS, CAPACITIES = [3, 3, 7, 5], [9, 7, 6, 1], [10, 7]


def test_the_result_has_the_fields_of_the_commands_json(tiny, mkp):
    result = solve(tiny, solver="exact")
    (line,) = mkp("solve", "-", "--solver=exact", "--threads=1", "--json", stdin=tiny.to_json())
    for key in line.keys() - {"seconds", "name"}:
        assert getattr(result, key) == line[key], key
    assert (result.profit, result.upper_bound, result.status) == (15, 15, "optimal")
    assert json.loads(result.to_json()).keys() == line.keys()


@pytest.mark.parametrize(
    "kind",
    [tuple, iter, np.array, pd.Series, np.uint8, np.float32, lambda xs: list(np.array(xs))],
)
def test_any_kind_of_list_will_do(kind):
    assert solve(kind(PROFITS), kind(WEIGHTS), kind(CAPACITIES)).profit == 15


@pytest.mark.parametrize("number", [float, np.float64, np.float32, np.float16, Decimal])
def test_a_float_means_its_shortest_decimal(number):
    weights, capacity = [number("0.1"), number("0.2")], number("0.3")
    assert solve([1, 1], weights, [capacity]).all_packed
    assert solve([1, 1], np.array(weights), capacity).all_packed


def test_plain_lists_and_others_are_read_alike():
    """Plain lists take a quicker way than tuples do."""
    rng = np.random.default_rng(0)
    for scale in (1e-7, 1, 1e9):
        for places in (0, 2, 30):
            amounts = [(scale * rng.random(shape)).round(places) for shape in (9, (9, 2), (3, 2))]
            quick, other = mkp_rl.Instance(*amounts), mkp_rl.Instance(*map(tuple, amounts))
            assert (quick, quick.notes) == (other, other.notes)


def test_large_integers_stay_exact():
    assert solve([2**53 + 1, 1], [1, 2], [1]).profit == 2**53 + 1


def test_several_resources_are_rows_or_columns_of_a_table():
    rows, servers = [[8, 2], [2, 8], [6, 6]], [[10, 10]]
    assert solve([4, 4, 7], rows, servers).assignment == [0, 0, None]
    result = solve([4, 4, 7], pd.DataFrame(rows, columns=["cpu", "memory"]), np.array(servers))
    assert list(result.to_frame().columns) == ["name", "knapsack", "profit", "cpu", "memory"]


@pytest.mark.parametrize("solver", mkp_rl.solvers())
def test_every_solver_gives_a_checked_packing(solver):
    instance = mkp_rl.Instance(PROFITS, WEIGHTS, [10])
    result = solve(instance, solver=solver, iterations=20)
    assert 0 < result.profit == check(instance, result.assignment).profit <= result.upper_bound


def test_parameters_and_seeds_reach_the_solver():
    (instance,) = mkp_rl.generate("weak", items=40, knapsacks=4)

    def packing(seed, particles):
        settings = {"seed": seed, "parameters": {"particles": particles}}
        return solve(instance, solver="pso", iterations=3, **settings).assignment

    assert packing(1, 5) == packing(1, 5)
    assert packing(1, 5) not in (packing(2, 5), packing(1, 50))


@pytest.mark.parametrize(
    ("rules", "profit"),
    [
        ({"required": [0, 1]}, 11),
        ({"allowed": [None, None, [], None]}, 11),
        ({"max_items": np.array([1, 1])}, 12),
        ({"together": [(0, 1)]}, 12),
        ({"apart": [{0, 1, 2, 3}]}, 12),
    ],
)
def test_each_rule_changes_the_optimum(rules, profit):
    result = solve(PROFITS, WEIGHTS, CAPACITIES, rules=rules)
    assert (result.profit, result.optimal) == (profit, True)


def test_fewest_and_cheapest_knapsacks():
    sizes = [6, 6, 4, 4]
    fewest = solve(weights=sizes, capacities="nx10", minimize="knapsacks")
    assert (fewest.knapsacks_used, fewest.lower_bound, fewest.optimal) == (2, 2, True)
    cheapest = solve(None, sizes, [20, 10, 10], costs=[5, 2.25, 2.25], minimize="cost")
    assert (cheapest.cost, cheapest.optimal) == (4.5, True)
    assert "cost=4.5" in repr(cheapest)


def test_no_packing_is_a_status_with_its_cause():
    result = solve([1], [9], [5], rules={"required": [0]}, item_names=["Generator"])
    assert (result.status, result.assignment, result.profit) == ("infeasible", None, None)
    assert "Generator" in result.note
    assert "Generator" in str(result)
    assert result.to_frame().empty


@pytest.mark.parametrize(
    ("change", "error", "cause"),
    [
        ({"weights": [9, -7, 6, 1]}, ValueError, "negative"),
        ({"profits": [3, 3]}, ValueError, "2 profits"),
        ({"profits": [3, 3, 7, 10**40]}, ValueError, "overflow"),
        ({"weights": [9, math.nan, 6, 1]}, ValueError, "not a finite number"),
        ({"weights": np.array([9, math.inf, 6, 1])}, ValueError, "not a finite number"),
        ({"weights": [9, None, 6, 1]}, ValueError, "missing"),
        ({"weights": np.ma.masked_equal(WEIGHTS, 7)}, ValueError, "missing"),
        ({"weights": [9, "heavy", 6, 1]}, ValueError, "not a number"),
        ({"weights": [9, 1j, 6, 1]}, TypeError, "complex"),
        ({"weights": [[9, 1], [7], [6, 1], [1, 1]]}, ValueError, "item 2"),
        ({"weights": np.ones((4, 1, 2))}, ValueError, "weights"),
        ({"weights": "9,7,6,1"}, TypeError, "weights must be a list"),
        ({"weights": set(WEIGHTS)}, TypeError, "weights must be a list"),
        ({"weights": bytes(WEIGHTS)}, TypeError, "bytes"),
        ({"capacities": None}, TypeError, "capacities"),
        ({"capacities": "ten"}, ValueError, "not a number"),
        ({"rules": {"apart": [[0, 9]]}}, ValueError, "apart"),
        ({"rules": {"near": [[0, 1]]}}, ValueError, "near"),
        ({"rules": {"required": [0]}, "solver": "greedy"}, ValueError, "greedy"),
        ({"minimize": "weight"}, ValueError, "knapsacks"),
        ({"minimize": "cost"}, ValueError, "cost"),
        ({"required": [0]}, TypeError, "rules="),
        ({"timelimit": 1}, TypeError, "timelimit"),
        ({"parameters": {"pso.particles": 3}}, ValueError, "pso"),
        ({"solver": "best"}, ValueError, "choose from"),
        ({"solver": "pso", "parameters": {"particle": 3}}, ValueError, "particle"),
        ({"solver": "greedy", "model": mkp_rl.Model.shipped()}, ValueError, "no model"),
        ({"model": "missing.safetensors"}, FileNotFoundError, "missing"),
        ({"time_limit": -1}, ValueError, "time_limit"),
        ({"time_limit": math.nan}, ValueError, "time_limit"),
        ({"time_limit": "2"}, TypeError, "time_limit"),
        ({"seed": -1}, ValueError, "seed"),
        ({"threads": 0}, ValueError, "threads"),
        ({"callback": 3}, TypeError, "callback"),
    ],
)
def test_bad_input_names_its_cause(change, error, cause):
    with pytest.raises(error, match=cause):
        solve(**{"profits": PROFITS, "weights": WEIGHTS, "capacities": CAPACITIES, **change})


def test_an_item_of_negative_profit_is_left_out_with_a_warning():
    with pytest.warns(UserWarning, match="negative profit"):
        assert solve([-1, 2], [1, 1], [5]).assignment == [None, 0]


def test_nothing_to_pack_and_no_limit_are_not_errors():
    assert solve([], [], [10]).assignment == []
    assert solve(PROFITS, WEIGHTS, CAPACITIES, time_limit=math.inf, solver="exact").optimal


def test_a_result_shows_itself_also_after_pickling():
    names = {"item_names": ["a", "b", "<c>", "d"], "knapsack_names": ["van", "bike"]}
    original = solve(PROFITS, WEIGHTS, [1, 6], **names)
    for result in (original, pickle.loads(pickle.dumps(original))):
        assert result == original
        assert repr(result) == "Result(status='optimal', profit=12, upper_bound=12, solver='auto')"
        assert "bike" in str(result)
        frame = result.to_frame().dropna()
        assert frame.values.tolist() == [["<c>", "bike", 7, 6], ["d", "van", 5, 1]]
        assert result._repr_html_().startswith("<iframe")
        assert "<c>" not in result.to_html()


def test_the_checker_names_each_fault(tiny):
    assert check(tiny, [0, None, 1, 0]) == mkp_rl.Verdict(True, 15, [])
    verdict = check(tiny, np.array([0, 0, 5, 1]))
    assert not verdict
    assert len(verdict.problems) == 2
    with pytest.raises(ValueError, match="not -1"):
        check(tiny, [0, -1, 1, 0])
