"""Comparing solvers, models and agents with the optimum."""

from __future__ import annotations

import io
import json
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _native
from ._arguments import MAX_THREADS, Path, assignments, limits, seconds, to_json, whole
from ._check import as_assignment
from ._display import framed
from ._instance import Instance, unwrap_all, wrap
from ._interrupt import finish
from ._model import Model

if TYPE_CHECKING:
    import pandas

Contender: TypeAlias = str | Model | Callable[[Instance], Iterable[int | None]]


class Evaluation:
    """What `evaluate` found. It prints as the tables of `mkp eval`; a notebook shows the report.

    Attributes:
        summary: Every measure and test, as `mkp eval --json` prints them.
    """

    def __init__(self, results: _native.Results, title: str) -> None:
        self._results, self._title = results, title
        self.summary: dict[str, Any] = json.loads(results.json())

    @property
    def closeness(self) -> dict[str, float]:
        """Each contender's mean result in percent of the reference, if it ran on any instance."""
        rows = self.summary["overall"]["solvers"]
        return {row["solver"]: row["closeness"]["mean"] for row in rows if row.get("closeness")}

    def to_frame(
        self, table: Literal["measures", "runs", "tests"] = "measures"
    ) -> pandas.DataFrame:
        """A pandas table with a row per group and solver, per run, or per pair of solvers."""
        import pandas

        text = self._results.csv(table).removeprefix("\ufeff")
        return pandas.read_csv(io.StringIO(text)) if text.strip() else pandas.DataFrame()

    def to_html(self) -> str:
        """The page that `mkp eval --report` writes."""
        return self._results.page(self._title)

    def _repr_html_(self) -> str:
        return framed(self.to_html())

    def __repr__(self) -> str:
        return self._results.markdown().rstrip()


def evaluate(
    solvers: Contender | Iterable[Contender] | Mapping[str, Contender],
    instances: Instance | Iterable[Instance] | Mapping[str, Iterable[Instance]] | None = None,
    *,
    suite: str | Iterable[str] = (),
    count: int | None = None,
    suite_seed: int = 0,
    runs: int = 1,
    time_limit: float | None = None,
    iterations: int | None = None,
    memory_limit: int | None = None,
    seed: int = 0,
    threads: int = 1,
    parameters: Mapping[str, Any] | None = None,
    reference_limit: float | None = 2,
    best_known: Path | Iterable[Path] = (),
    cache: Path | None = None,
) -> Evaluation:
    """Runs every contender on every instance, and measures them against proven optima.

    Every packing passes the checker, and one that fails counts as nothing. Ctrl-C raises a
    KeyboardInterrupt, whose `result` covers the instances that were finished.

    Args:
        solvers: Names of solvers, models, `Agent`s, and functions from an instance to its
            assignment. A dict gives them labels.
        instances: Instances, or a dict of named groups of them.
        suite: Built-in instances, such as "paper", "fk" or "paper/qi-m3-c20".
        count: The instances in each cell of a suite.
        suite_seed: Draws other instances for a suite.
        runs: Runs per contender and instance, with seeds that count up from `seed`.
        time_limit: The most seconds of a solve. It does not bind a function.
        iterations: The most iterations of a search.
        memory_limit: The megabytes for search tables.
        seed: The seed of the first run.
        threads: How many solves run at once, each on one thread.
        parameters: Those of each solver, such as {"policy": {"decoding": "beam"}}.
        reference_limit: The seconds per instance for proving its optimum, or None to measure
            against the best-known values and the best contender.
        best_known: CSV files of published results.
        cache: A folder that keeps the proofs for later evaluations.
    """
    suites = [suite] if isinstance(suite, str) else list(suite)
    if instances is None and not suites:
        raise TypeError("give instances or a suite")
    if isinstance(instances, str | os.PathLike):
        raise TypeError("give a suite as suite=..., and files as read(path)")
    if count is not None and not suites:
        raise TypeError("count goes only with a suite")
    if not isinstance(instances, Mapping):
        groups = [] if instances is None else [("instances", unwrap_all(instances))]
    else:
        groups = [(str(name), unwrap_all(group)) for name, group in instances.items()]
    reference_limit = seconds("reference_limit", reference_limit)
    settings = {
        "suites": suites,
        "count": None if count is None else whole("count", count, 1, 1_000_000),
        "suite_seed": whole("suite_seed", suite_seed),
        "runs": whole("runs", runs, 1, 10_000),
        "threads": whole("threads", threads, 1, MAX_THREADS),
        "reference_limit": reference_limit and min(reference_limit, 1e18),
        "cache": cache,
        "best_known": [best_known] if isinstance(best_known, str | os.PathLike) else best_known,
    }
    results, exception = _native.evaluate(
        [(label, _entrant(one, assignments(parameters))) for label, one in _labelled(solvers)],
        groups,
        to_json(settings),
        limits(time_limit, iterations, memory_limit, seed, 1),
    )
    if exception is not None and results.instance_count == 0:
        raise exception
    for warning in results.warnings:
        warnings.warn(warning, stacklevel=2)
    title = ", ".join([*(f"suite {name}" for name in suites), *(name for name, _ in groups)])
    return finish(Evaluation(results, title), exception)


def _labelled(solvers: Any) -> list[tuple[str, Contender]]:
    if isinstance(solvers, Mapping):
        labelled = [(str(label), one) for label, one in solvers.items()]
    else:
        is_one = isinstance(solvers, str) or not isinstance(solvers, Iterable)
        contenders = [solvers] if is_one else list(solvers)
        labels = list(map(_label, contenders))
        labelled = [
            (label if labels.count(label) == 1 else f"{label} {number}", one)
            for number, (label, one) in enumerate(zip(labels, contenders, strict=True), 1)
        ]
    if not labelled:
        raise ValueError("there are no solvers")
    return labelled


def _label(contender: object) -> str:
    if isinstance(contender, str):
        return contender
    return str(getattr(contender, "__name__", type(contender).__name__.lower())).strip("<>")


def _entrant(contender: Contender, parameters: list[str]) -> Any:
    if isinstance(contender, str):
        return contender, parameters, None
    if isinstance(contender, Model):
        return "policy", parameters, contender._native
    if not callable(contender):
        raise TypeError(f"expected a solver's name, a Model or a function, not {contender!r}")
    return lambda native: as_assignment(contender(wrap(native)))
