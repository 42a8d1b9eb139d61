"""Whatever has labels is matched by them or refused, and nothing is lost without a word."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from mkp_rl import Instance, Knapsack, check, read, solve

COLUMNS = {"weight": [9, 7, 6, 1, 30], "profit": [3, 2, 7, 5, 1]}
FEWEST = {"minimize": "knapsacks"}
TABLES = [
    pd.DataFrame,
    pl.DataFrame,
    pl.LazyFrame,
    pa.table,
    lambda columns: pd.DataFrame(columns).convert_dtypes(dtype_backend="pyarrow"),
    lambda columns: pd.DataFrame(columns).to_dict("records"),
    lambda columns: pd.DataFrame(columns).to_dict("index"),
    lambda columns: pd.DataFrame(columns).to_records(index=False),
    dict,
]


@pytest.mark.parametrize(
    "arranged",
    [
        lambda f: f.sort_values("weight"),
        lambda f: f[f.profit != 2].copy(),
        lambda f: f.set_axis(list("edcba")),
        lambda f: f.set_axis([7, 7, 3, 3, 1]),
        lambda f: f.set_axis(pd.date_range("2026-01-01", periods=5)[::-1]),
        lambda f: f.set_axis(pd.MultiIndex.from_arrays([list("aabbc"), [2, 1, 2, 1, 1]])),
        lambda f: f.assign(name=list("edcba")).set_index("name"),
    ],
)
@pytest.mark.parametrize("arguments", [lambda f: [f], lambda f: [f.profit, f.weight]])
def test_a_result_goes_back_onto_the_frame(arranged, arguments):
    frame = arranged(pd.DataFrame(COLUMNS))
    result = pickle.loads(pickle.dumps(solve(*arguments(frame), [10, 7])))
    assert result.to_frame().index.equals(frame.index)
    frame["truck"] = result.to_frame()["knapsack"]
    assert (frame.groupby("truck").weight.sum() <= [10, 7]).all()
    assert frame.dropna().profit.sum() == result.profit == 15


def test_each_copy_of_a_row_has_its_label():
    frame = pd.DataFrame({"weight": [6, 9, 4], "quantity": [2, 0, 1]}, index=[30, 20, 10])
    assert solve(frame, "nx10", **FEWEST).to_frame().index.tolist() == [30, 30, 10]
    assert solve(pl.from_pandas(frame), "nx10", **FEWEST).to_polars()["item"].to_list() == [0, 0, 2]


@pytest.mark.parametrize(
    ("columns", "lost"),
    [
        ({"weight": [6, None, 4]}, 1),
        ({"name": ["a", "b", None], "weight": [2, 4, 6]}, 2),
        ({"name": ["a", "b", "Total"], "weight": [2, 4, 6]}, 2),
        ({"name": ["a", "# b", "c"], "weight": [2, None, 6]}, 1),
    ],
)
@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame])
def test_a_row_that_is_left_out_is_named_and_shifts_no_other(table, columns, lost):
    with pytest.warns(UserWarning) as caught:
        frame = solve(table(columns), "nx10", **FEWEST).to_frame()
    assert str(caught[-1].message).endswith(f"index {lost}")
    assert caught[-1].filename == __file__
    assert frame.weight.to_dict() == {i: w for i, w in enumerate(columns["weight"]) if i != lost}


def test_so_is_a_row_of_knapsacks():
    with pytest.warns(UserWarning, match="knapsacks are left out.*index 1"):
        solve([1], [1], pd.DataFrame({"capacity": [5, None, 7]}))


def test_two_columns_of_one_heading_are_not_merged():
    with pytest.raises(ValueError, match="ambiguous"):
        solve(pd.DataFrame([[1, 2, 3]], columns=["weight", "weight", "profit"]), [5])


@pytest.mark.parametrize("table", TABLES)
def test_every_kind_of_table_is_read_alike(table):
    result = solve(table(COLUMNS), [10, 7])
    assert result.to_polars()["weight"].to_list() == COLUMNS["weight"]
    assert result.profit == 15
    assert solve(table(COLUMNS), [10, 7], rules={"required": [0, 1]}).profit == 10


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame])
def test_a_table_without_rows_has_no_items(table):
    assert solve(table(COLUMNS)[:0], [10]).assignment == []


@pytest.mark.parametrize("cell", [list, tuple, set, np.array])
def test_lists_in_a_rules_column_are_labels(cell):
    frame = pd.DataFrame({"weight": 1, "hazard": map(cell, [["x", "y"], ["x"], ["y"], []])})
    instance = Instance.from_table(frame, "nx10", apart="hazard", **FEWEST)
    assert instance.to_dict()["rules"] == {"apart": [[0, 1], [0, 2]]}


def test_other_columns_may_hold_anything():
    others = {"due": pd.Timestamp(0), "thing": object(), "extra": [{"a": np.nan}] * 5}
    assert solve(pd.DataFrame({"name": "x", **COLUMNS, **others}), [10, 7]).profit == 15


def test_lists_in_a_polars_column_are_labels_and_knapsacks():
    frame = pl.DataFrame({"weight": 1, "hazard": [[7, 8], [7]], "vans": [["b"], ["a", "b"]]})
    result = solve(frame, {"a": 5, "b": 5}, apart="hazard", allowed="vans", **FEWEST)
    assert result.assignment == [1, 0]


@pytest.mark.parametrize("knapsacks", [pd.DataFrame, pl.DataFrame, pa.table, dict])
@pytest.mark.parametrize("items", [pd.DataFrame, pl.DataFrame])
def test_resources_are_paired_by_their_headings(items, knapsacks):
    weights, capacities = {"cpu": [1, 1], "mem": [8, 8]}, knapsacks({"mem": [16], "cpu": [2]})
    assert solve([1, 1], items(weights), capacities).all_packed
    assert solve(items(weights), capacities, weight=["cpu", "mem"], maximize="count").all_packed


def test_one_knapsack_may_be_a_column_of_its_limits():
    weights = pd.DataFrame({"cpu": [1, 1], "mem": [8, 8]})
    assert solve([1, 1], weights, pd.Series({"mem": 16, "cpu": 2})).assignment == [0, 0]


def test_rows_without_headings_are_paired_by_position():
    assert solve([1], [[1, 8]], pl.DataFrame({"a": [1], "b": [8]})).all_packed


def test_names_and_costs_in_another_order_find_their_owners():
    weights = pd.Series([6, 4], index=[20, 10])
    names = pd.Series(["lamp", "bed"], index=[10, 20])
    fleet, costs = {"van": 10, "truck": 20}, {"truck": 9, "van": 2}
    table = pd.DataFrame({"name": fleet.keys(), "capacity": fleet.values()})
    for items in (weights, weights.to_frame("weight")):
        tables = (table, pl.from_pandas(table), table.to_dict("list"))
        for capacities in (fleet, pd.Series(fleet), *tables):
            for kind in (dict, pd.Series):
                arguments = {"item_names": names, "costs": kind(costs), "minimize": "cost"}
                result = solve(items, capacities=capacities, **arguments)
                assert (result.cost, result.knapsacks) == (
                    2,
                    [Knapsack(0, "van", ["bed", "lamp"], 10)],
                )


def test_a_dict_of_weights_gives_knapsacks_with_names_and_loads():
    result = solve({"bed": 0.6, "desk": 0.7, ("box", 1): 0.3, 4: 0.4}, "nx1", **FEWEST)
    assert {(*one.items, one.load) for one in result.knapsacks} == {
        ("bed", 4, 1),
        ("desk", ("box", 1), 1),
    }
    (server,) = solve({"a": [1, 2], "b": [3, 4]}, "nx4:6", **FEWEST).knapsacks
    assert (server.items, server.load) == (["a", "b"], [4, 6])
    assert solve({"b": 1, "a": 9}, {"a": 5, "b": 5}, [5]).knapsacks[0].items == ["a"]


def test_rules_go_by_names_and_by_labels():
    rules = {"apart": [["a", "c"]], "allowed": {"a": ["bike"]}, "max_items": {"bike": 1}}
    result = solve({"a": 1, "b": 1, "c": 1}, {"van": 9, "bike": 9}, rules=rules, **FEWEST)
    assert result.assignment == [1, 0, 0]
    frame = pd.DataFrame(COLUMNS).sort_values("weight")
    required = solve(frame, [10], rules={"required": frame.index[frame.weight == 9]})
    assert required.to_frame().dropna().weight.tolist() == [1, 9]
    with pytest.warns(UserWarning, match="positions"):
        solve(frame, [10], rules={"required": [0]})


def test_a_path_may_stand_for_the_items(tmp_path):
    pd.DataFrame(COLUMNS).to_csv(tmp_path / "items.csv", index=False)
    for path in (tmp_path / "items.csv", str(tmp_path / "items.csv")):
        result = solve(path, {"van": 10, "bike": 7})
        assert (result.profit, [one.name for one in result.knapsacks]) == (15, ["van", "bike"])


AB = pd.Series([1, 2], index=["a", "b"])


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({"profits": AB.set_axis(["a", "c"])}, ValueError, "'c'"),
        ({"profits": {"a": 1}}, ValueError, "labels"),
        ({"profits": pd.Series([1, 2]), "weights": AB.set_axis([1, 2])}, ValueError, "labels"),
        ({"item_names": ["b", "a"]}, ValueError, "another order"),
        ({"capacities": AB, "knapsack_names": ["b", "a"]}, ValueError, "another order"),
        ({"capacities": AB, "costs": {"a": 1, "x": 2}}, ValueError, "'x'"),
        ({"capacities": "2x5@1", "costs": [1, 2]}, TypeError, "costs"),
        (
            {"weights": AB.to_frame("x").assign(y=1), "resource_names": ["y", "x"]},
            ValueError,
            "order",
        ),
        ({"rules": {"apart": [["a", "z"]]}}, ValueError, "'z'"),
        ({"quantity": [2, 3]}, TypeError, "quantity"),
        ({"quantity": "count"}, TypeError, "quantity"),
        ({"weight": "kg"}, TypeError, "weight"),
        ({"capacities": None, "minimize": "knapsacks"}, TypeError, "capacities="),
    ],
)
def test_what_cannot_be_matched_is_refused(arguments, error, cause):
    with pytest.raises(error, match=cause):
        solve(**{"profits": [1, 1], "weights": AB, "capacities": [5], **arguments})


def test_rules_by_position_are_refused_where_rows_are_not_items():
    frame = pd.DataFrame({"weight": [1, 2], "quantity": [2, 1]})
    with pytest.raises(ValueError, match="as a column"):
        solve(frame, "nx5", rules={"apart": [[0, 1]]}, **FEWEST)
    vans = pd.DataFrame({"name": ["a", "b"], "capacity": 5, "quantity": [2, 1]})
    with pytest.raises(ValueError, match="each row is one"):
        solve([1], [1], vans, rules={"allowed": [["b"]]})


@pytest.mark.parametrize("unused", [{"sheet": "March"}, {"encoding": "utf-8"}, {"costs": [1]}])
def test_an_argument_without_effect_is_a_warning(unused):
    with pytest.warns(UserWarning, match=next(iter(unused))):
        solve([1], [1], [5], **unused)


def test_so_is_a_column_of_a_file_that_is_no_table(tmp_path, tiny):
    (tmp_path / "tiny.json").write_text(tiny.to_json(), encoding="utf-8")
    with pytest.warns(UserWarning, match="quantity="):
        read(tmp_path / "tiny.json", quantity="count")


def test_the_checker_matches_a_column_and_refuses_a_dict():
    instance = Instance([1, 1], AB * 3, [3, 6])
    assert check(instance, pd.Series([1, 0], index=["b", "a"]))
    assert check(instance, pd.Series([None, 0], index=["b", "a"])).profit == 1
    for places in ({0: 0, 1: 0}, {0, 1}, "01", None):
        with pytest.raises(TypeError, match="assignment"):
            check(instance, places)
