"""Instances from tables, files and generators."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from mkp_rl import Instance, generate, read, solve

DATA = Path(__file__).parents[2] / "examples/data"


def amounts(instance):
    return [array.tolist() for array in (instance.profits, instance.weights, instance.capacities)]


@pytest.mark.parametrize(
    ("items", "knapsacks", "settings"),
    [("cargo", "vans", {}), ("jobs", "servers", {"weight": ["CPU", "Memory (GB)"]})],
)
def test_a_table_is_read_as_its_file_is(items, knapsacks, settings):
    files = [DATA / f"{name}.csv" for name in (items, knapsacks)]
    (expected,) = read(*files, **settings)
    instance = Instance.from_table(*map(pd.read_csv, files), **settings)
    assert {**instance.to_dict(), "name": items} == expected.to_dict()


def test_a_table_has_names_in_its_index_and_rules_in_its_columns():
    columns = {"kg": np.float32([0.1, 0.2, 0.3]), "value": [1, 1, 9], "must": [True, False, False]}
    items = pd.DataFrame(columns, index=["a", "b, c", "d"])
    frame = solve(items, capacities=[0.3], weight="kg", required="must").to_frame()
    assert frame.dropna().name.tolist() == ["a", "b, c"]


def test_three_decimals_in_a_table_are_not_thousands():
    instance = Instance.from_table(pd.DataFrame({"weight": [1.234], "profit": [2.125]}), 5)
    assert amounts(instance) == [[2.125], [1.234], [5]]


def test_numbered_columns_are_not_an_item():
    instance = Instance.from_table(pd.DataFrame([[3, 9], [4, 7]]), 10, profit="1", weight="2")
    assert amounts(instance) == [[3, 4], [9, 7], [10]]


def test_a_column_may_go_by_its_number():
    table = pd.DataFrame({"a": [4, 7], "b": [9, 3], "c": [2, 1]})
    assert solve(table, capacities=[10], weight=1, profit=2, quantity=3).profit == 18


def test_columns_in_different_orders_are_refused():
    table = pd.DataFrame({"weight": [4, 7], "value": [9, 3]})
    with pytest.raises(ValueError, match="different orders"):
        solve(table.value.sort_values(), table.weight, [5])


def test_a_blank_amount_is_an_error():
    with pytest.raises(ValueError, match="weight"):
        solve(pd.DataFrame({"weight": [1, None], "profit": [2, 3]}), [5])


def test_a_column_that_looks_like_a_rule_is_a_warning():
    items = pd.DataFrame({"weight": [1, 2], "profit": [2, 3], "required": ["yes", "no"]})
    with pytest.warns(UserWarning, match="required"):
        assert solve(items, [2]).profit == 3


def test_reading_fails_as_python_does(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"none\.csv"):
        read(tmp_path / "none.csv")
    with pytest.raises(TypeError, match="colour"):
        read(DATA / "small.json", colour="red")
    with pytest.raises(ValueError, match="capacities"):
        read(DATA / "cargo.csv")


def test_generated_instances_are_those_of_the_command(mkp):
    ours = generate("li", items=9, knapsacks=2, capacity=12, count=3, seed=5)
    flags = "--family li --items 9 --knapsacks 2 --capacity 12 --count 3 --seed 5"
    assert [instance.to_dict() for instance in ours] == mkp("generate", *flags.split())
    assert generate("vectors", items=7, resources=4)[0].weights.shape == (7, 4)


@pytest.mark.parametrize(
    ("settings", "error"),
    [({"family": "easy"}, ValueError), ({"items": -1}, ValueError), ({"size": 3}, TypeError)],
)
def test_bad_generator_settings_are_named(settings, error):
    with pytest.raises(error, match=next(iter(settings))):
        generate(**settings)


def test_an_instance_pickles_with_its_rules_and_objective():
    rules = {"apart": [[0, 1]], "max_items": [1, None]}
    instance = Instance(None, [[1, 0.5], [2, 1]], [[3, 3], [4, 4]], costs=[1, 2.5], rules=rules,
                        minimize="cost", name="job", item_names=["ä", "b"])  # fmt: skip
    for twin in (pickle.loads(pickle.dumps(instance)), copy.copy(instance)):
        assert twin == instance
        assert hash(twin) == hash(instance)
        assert solve(twin).cost == 3.5


@pytest.mark.parametrize("rules", [None, {"allowed": [[1], None, [0]] + [None] * 37}])
def test_a_pickle_keeps_an_unlimited_supply(rules):
    """Online, such a supply is packed for the fewest knapsacks, and nothing is refused."""
    instance = Instance([1, 90] * 20, [3, 3, 7, 7, 5, 4, 6, 2] * 5, "7,nx10", rules=rules)
    twin = pickle.loads(pickle.dumps(instance))
    assert twin == instance
    there, here = (solve(one, online=True) for one in (twin, instance))
    assert here.all_packed
    assert there == here


def test_an_instance_never_changes(tiny):
    with pytest.raises(ValueError, match="read-only"):
        tiny.weights[0] = 1
    assert repr(tiny) == "<Instance items=4 knapsacks=2 resources=1>"
