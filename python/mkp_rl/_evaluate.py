"""Comparing solvers, models and agents with the optimum."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Callable, Iterable, Mapping
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._arguments import MAX_THREADS, Path, assignments, limits, seconds, warn, whole
from ._check import as_assignment
from ._display import framed
from ._instance import Instance, unwrap_all, wrap
from ._interrupt import finish
from ._method import Method, past_streams
from ._model import Model
from ._values import to_json

if TYPE_CHECKING:
    import pandas

Contender: TypeAlias = str | Model | Callable[[Instance], Iterable[Any]]

_TABLES = ("measures", "runs", "tests")


class Evaluation:
    """What `evaluate` found. It prints as the tables of `mkp eval`; a notebook shows the report.

    It pickles.

    Attributes:
        summary: Every measure and test, as `mkp eval --json` prints them.
    """

    def __init__(self, results: _native.Results) -> None:
        self._results = results
        self.summary: dict[str, Any] = json.loads(results.json)

    @property
    def closeness(self) -> dict[str, float]:
        """Each contender's mean result in percent of the reference, if it ran on any instance."""
        rows = self.summary["overall"]["solvers"]
        return {row["solver"]: row["closeness"]["mean"] for row in rows if row.get("closeness")}

    def to_frame(self, table: str = "measures") -> pandas.DataFrame:
        """A pandas table with a row per group and solver, per run, or per pair of solvers."""
        import pandas

        if table not in _TABLES:
            raise ValueError(f"choose measures, runs or tests, not {table!r}")
        text = getattr(self._results, table).removeprefix("\ufeff")
        return pandas.read_csv(io.StringIO(text)) if text.strip() else pandas.DataFrame()

    def to_html(self) -> str:
        """The page that `mkp eval --report` writes."""
        return self._results.page

    def _repr_html_(self) -> str:
        return framed(self.to_html())

    def __repr__(self) -> str:
        return self._results.markdown.rstrip()

    def __getstate__(self) -> dict[str, Any]:
        forms = {key: getattr(self._results, key) for key in ("markdown", "page", *_TABLES)}
        return {**vars(self), "_results": SimpleNamespace(**forms)}


def evaluate(
    solvers: Contender | Iterable[Any],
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
    online: bool = False,
    history: Any = None,
) -> Evaluation:
    """Runs every contender on every instance, and measures them against proven optima.

    Every packing passes the checker, and one that fails counts as nothing. Ctrl-C raises a
    KeyboardInterrupt, whose `result` covers the instances that were finished.

    Args:
        solvers: Names of solvers, models, `Agent`s, and functions from an instance to its
            assignment. A dict gives them labels. Functions run on the calling thread.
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
        online: The items arrive in their order, and the reference is the optimum in hindsight. The
            solvers are then "policy" and the online rules. A function sees the whole instance, and
            must not look ahead.
        history: Online: past streams for every solver and model, as instances or paths. Without
            it, models keep their own, and the others get the first model's.
    """
    suites = [suite] if isinstance(suite, str) else list(suite)
    if instances is None and not suites:
        raise TypeError("give instances or a suite")
    if isinstance(instances, str | os.PathLike):
        raise TypeError("give a suite as suite=..., and files as read(path)")
    if history is not None and not online:
        raise TypeError("history goes only with online=True")
    if count is not None and not suites:
        raise TypeError("count goes only with a suite")
    if not isinstance(instances, Mapping):
        groups = [] if instances is None else [("instances", unwrap_all(instances))]
    else:
        groups = [(str(name), unwrap_all(group)) for name, group in instances.items()]
    labelled, lines = _labelled(solvers), assignments(parameters)
    names = {"policy" if isinstance(one, Model) else str(one) for _, one in labelled}
    for unused in sorted(
        {line.partition(".")[0] for line in lines if "." in line.partition("=")[0]} - names
    ):
        warn(f"the parameters of {unused} are not used, since it is no contender")
    if suite_seed and not suites:
        warn("suite_seed is not used without a suite")
    if cache is not None and reference_limit is None:
        warn("cache is not used without a reference_limit")
    reference_limit = seconds("reference_limit", reference_limit)
    subjects = [*(f"suite {name}" for name in suites), *(name for name, _ in groups)]
    settings = {
        "title": ", ".join([*subjects, "online against hindsight"] if online else subjects),
        "suites": suites,
        "count": None if count is None else whole("count", count, 1, 1_000_000),
        "suite_seed": whole("suite_seed", suite_seed),
        "runs": whole("runs", runs, 1, 10_000),
        "threads": whole("threads", threads, 1, MAX_THREADS),
        "reference_limit": reference_limit and min(reference_limit, 1e18),
        "cache": cache,
        "best_known": [best_known] if isinstance(best_known, str | os.PathLike) else best_known,
    }
    past = past_streams(history)
    first = next((one._native for _, one in labelled if online and isinstance(one, Model)), None)
    common = Method("policy", lines, None, online, past)
    results, exception = _native.evaluate(
        [(label, _entrant(one, common, first)) for label, one in labelled],
        [(name, [one.ample() if online else one for one in group]) for name, group in groups],
        to_json(settings),
        limits(time_limit, iterations, memory_limit, seed, 1),
    )
    if exception is not None and results.instance_count == 0:
        raise exception
    for warning in results.warnings:
        warn(warning)
    return finish(Evaluation(results), exception)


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


def _entrant(contender: Contender, common: Method, first: _native.Model | None) -> Any:
    if isinstance(contender, str):
        return common._replace(name=contender, history=common.history or first)
    if isinstance(contender, Model):
        return common._replace(model=contender._native)
    if not callable(contender):
        raise TypeError(f"expected a solver's name, a Model or a function, not {contender!r}")

    def pack(native: _native.Instance) -> list[int | None]:
        instance = wrap(native)
        return as_assignment(instance, contender(instance))

    return pack
