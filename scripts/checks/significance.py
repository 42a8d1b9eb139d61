"""Checks the statistics of `mkp eval --json` against SciPy, from the rows of `--csv-runs`.

The cases reach the exact and the normal forms of the rank tests, ties, and samples without
variance; the check fails if one of these is not met. It needs SciPy 1.15 or later.
"""

from __future__ import annotations

import csv
import itertools
import math
import statistics
import sys
import tempfile
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

from scripts import runner
from scripts.runner import Json

# Each is a cell, its instances and the runs on each. LI has real profits, so it has few ties.
CASES = [
    ("ri-m3-c20", 1, 30),
    ("li-m3-c20", 1, 30),
    ("qi-m1-c10", 1, 5),
    ("ri-m3-c100", 1, 2),
    ("li-m3-c20", 6, 1),
    ("li-m5-c20", 40, 1),
    ("li-m1-c10", 12, 1),
    ("ri-m1-c10", 11, 1),
    ("ri-m1-c40", 30, 1),
    ("ri-m3-c100", 2, 1),
    ("qi-m3-c20", 300, 1),
    ("li-m3-c40", 20, 3),
]
SOLVERS = ["exact", "greedy", "random"]
REQUIRED = ["ties", "no ties, small", "no ties, large", "one constant", "two constants", "equal"]

# A name, our value and SciPy's.
Check = tuple[str, Any, Any]


def describe(name: str, ours: Json, values: list[float]) -> Iterator[Check]:
    """The description of one sample."""
    mean = statistics.fmean(values)
    yield name, [ours["mean"], ours["min"], ours["max"]], [mean, min(values), max(values)]
    yield f"{name} quartiles", ours["quartiles"], np.percentile(values, [25, 50, 75])
    if len(values) > 1:
        deviation = statistics.stdev(values)
        margin = stats.t.ppf(0.975, len(values) - 1) * deviation / math.sqrt(len(values))
        yield f"{name} deviation", ours["deviation"], deviation
        yield f"{name} interval", ours["interval"], [mean - margin, mean + margin]


def compare(
    ours: Json, a: list[float], b: list[float], paired: bool, pairs: int
) -> Iterator[Check]:
    """The tests of one pair. The moments are exact, so that a constant has no variance."""
    means = [statistics.mean(a), statistics.mean(b)]
    deviations = [statistics.stdev(a), statistics.stdev(b)]
    moments = [means[0], deviations[0], len(a), means[1], deviations[1], len(b)]
    expected = {
        "welch": stats.ttest_ind_from_stats(*moments, equal_var=False),
        "mann_whitney": stats.mannwhitneyu(a, b) if len({*a, *b}) > 1 else (len(a) ** 2 / 2, 1.0),
        "paired_t": stats.ttest_rel(a, b) if paired else None,
        "wilcoxon": stats.wilcoxon(a, b) if paired and a != b else None,
    }
    for name, result in expected.items():
        if result is None or math.isnan(result[1]):
            yield f"{name} is undefined", ours[name] is None, True
            continue
        statistic, p = result
        yield f"{name} statistic", ours[name]["statistic"], statistic
        yield f"{name} p", [ours[name]["p"], ours[name]["p_adjusted"]], [p, min(1, p * pairs)]
    pooled = np.sqrt(np.mean(np.square(deviations)))
    yield "Cohen's d", ours["cohens_d"], (means[0] - means[1]) / pooled


def kind(a: list[float], b: list[float]) -> str:
    """What makes a pair of samples worth checking."""
    if len({*a, *b}) == 1:
        return "equal"
    if constants := (len(set(a)) == 1) + (len(set(b)) == 1):
        return "one constant" if constants == 1 else "two constants"
    if len({*a, *b}) < len(a) + len(b):
        return "ties"
    return "no ties, small" if len(a) <= 8 else "no ties, large"


def agree(name: str, ours: Any, theirs: Any) -> bool:
    """JSON has null for what is not finite. A p-value must agree however small it is."""
    if ours is None:
        return not math.isfinite(theirs)
    return bool(np.allclose(ours, theirs, rtol=1e-7, atol=1e-300 if name[-2:] == " p" else 1e-9))


def check_case(mkp: Path, case: tuple[str, int, int], kinds: Counter[str]) -> Iterator[Check]:
    """Everything that one evaluation prints."""
    cell, instances, runs = case
    flags = ["--suite", f"paper/{cell}", "--instances", instances, "--runs", runs, "--no-cache"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "runs.csv")
        flags += ["--solvers", ",".join(SOLVERS), "--csv-runs", path, "--json"]
        (summary,) = runner.run_json(mkp, "eval", *flags)
        with path.open(newline="") as file:
            rows = list(csv.DictReader(file))

    def means(solver: str, measure: str, by: str) -> list[float]:
        values = defaultdict(list)
        for row in rows:
            if row["solver"] == solver:
                values[row[by]].append(float(row[measure]))
        return [statistics.mean(own) for own in values.values()]

    unit = "instance" if instances > 1 else "seed"
    for row in summary["overall"]["solvers"]:
        yield from describe("runs", row["runs"], means(row["solver"], "profit", "seed"))
        for measure in ("profit", "closeness"):
            yield from describe(measure, row[measure], means(row["solver"], measure, unit))
    pairs = list(itertools.combinations(SOLVERS, 2))
    for pair, ours in zip(pairs, summary["overall"]["comparisons"], strict=True):
        a, b = (means(solver, "closeness", unit) for solver in pair)
        kinds[kind(a, b)] += 1
        yield from compare(ours, a, b, instances > 1, len(pairs))


def main() -> None:
    args = runner.parser(__doc__).parse_args()
    warnings.simplefilter("ignore", RuntimeWarning)
    kinds: Counter[str] = Counter()
    checks = [(case, *check) for case in CASES for check in check_case(args.mkp, case, kinds)]
    wrong = [check for check in checks if not agree(*check[1:])]
    runner.print_table(["Samples", "Pairs"], ([name, kinds[name]] for name in REQUIRED))
    print(f"{len(checks) - len(wrong)} of {len(checks)} values agree with SciPy.")
    for case, name, ours, theirs in wrong:
        print(f"{case}: {name} is {ours}, and SciPy has {theirs}", file=sys.stderr)
    if wrong or not all(kinds[name] for name in REQUIRED):
        sys.exit("the check failed")


if __name__ == "__main__":
    main()
