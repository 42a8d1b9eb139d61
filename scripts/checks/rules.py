"""Holds `exact` against CP-SAT on jobs of 12 to 30 items, with every mix of rules and objectives.

Neither may have a packing beyond the other's bound, or one where the other proves that none exists.
"""

from __future__ import annotations

import random
import sys
from collections import Counter
from functools import partial
from pathlib import Path

from scripts import jobs, runner
from scripts.runner import Json


def job_of(seed: int) -> Json:
    """Every 96 seeds cover all mixes. Room is short, so that many jobs are impossible."""
    rng = random.Random(seed)
    rules = [rule for bit, rule in enumerate(jobs.RULES) if seed >> bit & 1]
    objective = jobs.OBJECTIVES[seed // 32 % 3]
    return jobs.generate(seed, rng.randint(12, 30), objective, rules, spare=rng.uniform(0, 0.6))


def contradicts(job: Json, finder: Json, prover: Json) -> bool:
    """Whether the first answer has a packing that the second says cannot exist."""
    if finder["value"] is None or prover["value"] is None:
        return finder["value"] is not None and prover["status"] == "infeasible"
    excess: int = finder["value"] - prover["bound"]
    return excess < 0 if "minimize" in job else excess > 0


def compare(mkp: Path, seconds: float, seed: int) -> tuple[str, str, bool]:
    """Both statuses, and whether the answers contradict each other."""
    job = job_of(seed)
    ours, theirs = jobs.mkp_solve(mkp, job, seconds, "exact"), jobs.cp_sat(job, seconds)
    differ = contradicts(job, ours, theirs) or contradicts(job, theirs, ours)
    if differ:
        print(f"seed {seed}: mkp {ours}, CP-SAT {theirs}", file=sys.stderr)
    return ours["status"], theirs["status"], differ


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--sample", type=int, default=1000, help="the number of jobs")
    parser.add_argument("--seconds", type=float, default=0.5, help="for each solver and job")
    args = parser.parse_args()
    results = runner.each_in_process(partial(compare, args.mkp, args.seconds), range(args.sample))
    counts = Counter((ours, theirs) for ours, theirs, _ in results)
    runner.print_table(["mkp", "CP-SAT", "Jobs"], [(*k, n) for k, n in sorted(counts.items())])
    if contradictions := sum(differ for *_, differ in results):
        sys.exit(f"{contradictions} contradictions")
    print("No contradiction.")


if __name__ == "__main__":
    main()
