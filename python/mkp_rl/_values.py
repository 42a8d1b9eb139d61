"""Numbers of any type, in any container, as the plain lists and numbers of JSON.

A whole float stands for itself, and any other for the shortest decimal of its own type.
"""

from __future__ import annotations

import decimal
import json
import math
import os
from collections.abc import Iterator, Mapping
from collections.abc import Set as AbstractSet
from numbers import Integral, Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

# From here on, a float's shortest decimal is no longer the whole number that it holds.
_EXACT = 2**53
# The reader cuts a recurring decimal where it must, and cuts weights and capacities alike.
_RECURRING = decimal.Context(prec=30, rounding=decimal.ROUND_DOWN)
_AS_THEY_ARE = {int, str, bool, type(None)}


def plain(value: Any) -> Any:
    """The lists, dicts, text, numbers and Nones that stand for a value."""
    if type(value) in _AS_THEY_ARE:
        return value
    if isinstance(value, float):
        return int(value) if _EXACT <= abs(value) < math.inf else float(value)
    if isinstance(value, list | tuple):
        return _plain_list(value)
    if hasattr(value, "__array__"):
        return _plain_array(value)
    if isinstance(value, Mapping):
        return {key: plain(inner) for key, inner in value.items()}
    if isinstance(value, str | decimal.Decimal):
        return value if isinstance(value, str) else str(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Rational):
        return str(_RECURRING.divide(int(value.numerator), int(value.denominator)))
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, AbstractSet):
        return plain(sorted(value, key=lambda entry: (isinstance(entry, str), entry)))
    if isinstance(value, Iterator | range) or hasattr(value, "__reversed__"):
        return plain(list(value))
    raise TypeError(f"expected numbers or lists of them, not {type(value).__name__}")


to_json = json.JSONEncoder(default=plain, ensure_ascii=False, separators=(",", ":")).encode


def cells(column: Any) -> list[Any]:
    """A table's column, with None for what is missing, and text for what is no number or list."""
    try:
        values = plain(column)
    except TypeError:
        values = list(map(_cell, column))
    return list(values if set(map(type, values)) <= _AS_THEY_ARE else map(_finite, values))


def _cell(value: object) -> Any:
    try:
        return plain(value)
    except TypeError:
        return str(value)


def _finite(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_finite, value))
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return str(value) if isinstance(value, dict) else value


def is_finite(value: Any) -> bool:
    """Whether a plain value is free of NaN and infinity."""
    if isinstance(value, list):
        return set(map(type, value)) <= _AS_THEY_ARE or all(map(is_finite, value))
    return not isinstance(value, float) or math.isfinite(value)


def whole_or_none(value: Any) -> Any:
    """Takes back what pandas makes of whole numbers with a gap: floats, and NaN."""
    if isinstance(value, list):
        return list(map(whole_or_none, value))
    if isinstance(value, float) and (math.isnan(value) or value.is_integer()):
        return None if math.isnan(value) else int(value)
    return value


def _plain_list(values: list[Any] | tuple[Any, ...]) -> Any:
    types = set(map(type, values))
    if types <= _AS_THEY_ARE or (types == {float} and sum(map(abs, values)) < _EXACT):
        return list(values)
    if types in ({np.float16}, {np.float32}):
        return _plain_array(values)
    return list(map(plain, values))


def _plain_array(values: Any) -> Any:
    # Those of pandas' types that can mark a value as missing would turn into objects.
    dtype = getattr(getattr(values, "dtype", None), "numpy_dtype", None)
    is_float = dtype is not None and dtype.kind == "f"
    array = values.to_numpy(dtype, na_value=np.nan) if is_float else np.asanyarray(values)
    if array.dtype.kind in "mM":
        raise TypeError(f"expected numbers or lists of them, not {array.dtype}")
    if array.dtype.kind in "iub":
        return array.tolist()
    if array.dtype.kind != "f":
        return plain(array.tolist())
    if array.dtype.itemsize != 8:
        return plain(_widened(np.ma.filled(array, np.nan)).tolist())
    # Integers with a gap have become floats in the array, but not in the library's own list.
    own = getattr(values, "to_pylist", None) or getattr(values, "to_list", array.tolist)
    return plain(own())


def _widened(array: NDArray[Any]) -> NDArray[Any]:
    """The decimals of floats of another size. Widening alone would turn 0.1 into 0.10000000149."""
    decimals = np.where(array == np.floor(array), array, array.astype(str).astype(float))
    decimals = decimals.astype(float)
    sizes = np.abs(np.nan_to_num(decimals, posinf=0, neginf=0))
    # The least of many values have more places than their exact total has room for. They lose
    # those beyond its sixteenth digit. A value with ten digits before that place has none there.
    totals = np.maximum(np.atleast_1d(sizes).sum(axis=0), 0.001)
    unit = 10.0 ** np.maximum(np.floor(np.log10(_EXACT / totals)), 0)
    return np.where(sizes * unit < 1e9, np.rint(decimals * unit) / unit, decimals)
