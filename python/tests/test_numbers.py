"""A whole float stands for itself and any other for its shortest decimal, wherever it is kept."""

from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from mkp_rl import Instance, solve

CONTAINERS = [
    np.asarray,
    list,
    pd.Series,
    lambda array: pd.Series(array).astype(array.dtype.name.title()),
    lambda array: pd.Series(array, dtype=pd.ArrowDtype(pa.from_numpy_dtype(array.dtype))),
    lambda array: pd.Series(array, dtype="category"),
    pl.Series,
    pa.array,
    lambda array: pa.chunked_array([array]),
]


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize(("dtype", "whole"), [(np.float32, 2**28), (np.float64, 2**57)])
def test_floats_are_exact_in_every_container(container, dtype, whole):
    for weights in ([whole] * 4, [0.1, 0.2]):
        column = container(np.array(weights, dtype))
        assert Instance([1] * len(weights), column, [whole]).weights.tolist() == weights
        table = Instance.from_table({"weight": column}, [whole], maximize="count")
        assert table.weights.tolist() == weights
    assert solve([1] * 4, [whole] * 4, container(np.array([4 * whole], dtype))).profit == 4


def test_so_are_half_floats_and_python_floats():
    assert Instance([1, 1], np.float16([0.1, 32768]), [9]).weights.tolist() == [0.1, 32768]
    assert Instance([1, 1], [2.0**57, 1], [1]).weights.tolist() == [2**57, 1]


@pytest.mark.parametrize("container", [np.asarray, list])
def test_many_narrow_floats_do_not_overflow(container):
    weights = np.random.default_rng(0).random(100_000, np.float32)
    instance = Instance(None, container(weights), [20_000], maximize="count")
    assert instance.weights == pytest.approx(weights, rel=1e-7, abs=1e-10)


def test_large_labels_beside_a_gap_stay_apart():
    orders = [2**60, 2**60 + 1, None]
    for table in (pl.DataFrame({"order": orders}), pd.DataFrame({"order": orders}, dtype="Int64")):
        columns = {"weight": [6, 6, 1], "order": table["order"]}
        assert solve(columns, "nx7", together="order", minimize="knapsacks").knapsacks_used == 2


@pytest.mark.parametrize("parts", [3, 4, 6, 7])
def test_fractions_that_add_up_to_the_capacity_fit(parts):
    assert solve([1] * 9, [Fraction(1, parts)] * 9, [1]).profit == parts
    assert solve([1] * 9, [Fraction(1, parts)] * 9, [Fraction(2, parts)]).profit == 2


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        ({"weights": np.array([1, np.nan])}, r"weights\[1\], of item 2"),
        ({"weights": [[1, 1], [1, np.inf]]}, r"weights\[1\]"),
        ({"profits": pd.Series({"a": 1, "b": np.nan})}, r"profits\['b'\]"),
        ({"capacities": np.float32([np.nan])}, r"capacities\[0\], of knapsack 1"),
    ],
)
def test_what_is_not_a_number_is_named(arguments, place):
    with pytest.raises(ValueError, match=place):
        solve(**{"profits": [1, 1], "weights": [1, 1], "capacities": [5], **arguments})
