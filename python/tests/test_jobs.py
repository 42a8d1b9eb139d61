"""A kerf, classes and even splits."""

import pickle

import numpy as np
import pandas as pd
import pytest

import mkp_rl
from mkp_rl import Instance, check, solve

DURATIONS = {"a": 50, "b": 40, "c": 35, "d": 30, "e": 25, "f": 20, "g": 10}
CUTS = pd.DataFrame(
    {"length": [1500, 450, 900], "quantity": [2, 4, 2], "wood": ["oak", "pine", None]},
    index=["post", "slat", "wedge"],
)


@pytest.mark.parametrize(
    ("kerf", "boards"), [(None, 2), (0, 2), (3, 3), (0.5, 3), (np.float32(0.5), 3), ("3mm", 3)]
)
def test_a_kerf_costs_a_board(kerf, boards):
    result = solve(["600mm"] * 8, "nx2400", minimize="knapsacks", kerf=kerf)
    assert (result.knapsacks_used, result.optimal) == (boards, True)


@pytest.mark.parametrize(
    "classes",
    [
        ["oak", "pine", None],
        [True, False, None],
        np.array([1, 2, np.nan]),
        {"y": "pine", "x": "oak"},
        pd.Series({"z": None, "y": "pine", "x": "oak"}),
        pd.Series({"z": None, "y": "pine", "x": "oak"}, dtype="category"),
    ],
)
def test_classes_go_by_position_or_by_label(classes):
    for given in ({"classes": classes}, {"rules": {"classes": classes}}):
        job = Instance(None, {"x": 5, "y": 5, "z": 5}, [10, 10], minimize="knapsacks", **given)
        assert check(job, [0, 1, 0])
        assert check(job, [0, 1, 1])
        assert "different classes" in check(job, [0, 0, 1]).problems[0]


@pytest.mark.parametrize(
    "classes", ["wood", CUTS["wood"].iloc[::-1], {"slat": "pine", "post": "oak"}, [1, 2, None]]
)
def test_a_rows_class_holds_for_each_of_its_pieces(classes):
    cuts = CUTS if isinstance(classes, str) else CUTS.drop(columns="wood")
    result = solve(cuts, "nx2400", minimize="knapsacks", weight="length", classes=classes)
    boards = result.to_frame()["knapsack"]
    assert result.knapsacks_used == 3
    assert not set(boards["post"]) & set(boards["slat"])


def test_an_even_split_has_its_load_and_its_groups(tmp_path):
    table = pd.DataFrame({"duration": DURATIONS})
    table.to_csv(tmp_path / "tests.csv", index_label="test")
    for items in (DURATIONS, list(DURATIONS.values()), table, tmp_path / "tests.csv"):
        result = solve(items, knapsacks=np.int64(3), minimize="load")
        assert (result.load, result.lower_bound, result.optimal) == (70, 70, True)
        assert [group.load for group in result.knapsacks] == [70] * 3
    assert "load=70" in repr(pickle.loads(pickle.dumps(result)))
    assert solve(DURATIONS, knapsacks=2).load == 105
    assert solve(DURATIONS, [200, 100], minimize="load").load == 0.7
    assert solve([1], [1], [1]).load is None


def test_a_split_takes_rules_and_a_start():
    rules = {"together": [["a", "b"]], "max_items": [2, 3, 3]}
    heard = []
    start = [0, 0, 1, 1, 1, 2, 2]
    result = solve(DURATIONS, knapsacks=3, rules=rules, start=start, callback=heard.append)
    assert result.load == heard[-1].minimized == 90


def test_each_job_pickles_and_is_refused_by_an_environment():
    jobs = {
        "kerf": Instance([1, 1], [5, 5], [10], kerf=0.5),
        "classes": Instance([1, 1], [5, 5], [10], classes=["a", "b"]),
        "load": Instance(weights=[5, 5], knapsacks=2),
    }
    assert jobs["load"].capacities.tolist() == [np.inf] * 2
    for name, job in jobs.items():
        assert pickle.loads(pickle.dumps(job)) == job
        with pytest.raises(ValueError, match=name):
            mkp_rl.MultipleKnapsackEnv(instances=[job]).reset()


@pytest.mark.parametrize(
    ("given", "error", "cause"),
    [
        ({"capacities": [99], "knapsacks": 2}, TypeError, "give it or capacities"),
        ({"knapsacks": 0}, ValueError, "1 or more"),
        ({"knapsacks": 2.5}, TypeError, "knapsacks"),
        ({"knapsacks": 2, "kerf": -1}, ValueError, "kerf"),
        ({"knapsacks": 2, "classes": "wood"}, TypeError, "one per item"),
        ({"knapsacks": 2, "classes": ["oak", "pine"]}, ValueError, "2 entries for 7 items"),
        ({"knapsacks": 2, "classes": {"z": "oak"}}, ValueError, "label 'z'"),
    ],
)
def test_a_job_that_is_stated_wrongly_is_refused(given, error, cause):
    with pytest.raises(error, match=cause):
        solve(DURATIONS, **given)
