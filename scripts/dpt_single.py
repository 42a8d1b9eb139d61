"""`dpt` on the public one-knapsack files. It fails if a claimed optimum is not the known one."""

from __future__ import annotations

import math
import sys
from pathlib import Path

from common import best_known, parser, print_table, run_json


def known_optima(folder: Path) -> dict[str, float]:
    """From best_known.csv or, in Pisinger's files, the `z` line three below each name."""
    if (folder / "best_known.csv").exists():
        return best_known(folder)
    lines = [line for file in folder.glob("*.csv") for line in file.read_text().splitlines()]
    pairs = zip(lines, lines[3:], strict=False)
    return {name.strip(): float(line.split()[1]) for name, line in pairs if line.startswith("z ")}


def main() -> None:
    flags = parser(__doc__, data=True)
    flags.add_argument("--seconds", type=float, default=3, help="the limit per instance")
    arguments = flags.parse_args()
    rows = []
    for name in ("plain", "pisinger", "kplib", "jooken"):
        folder = arguments.data / "single" / name
        known = known_optima(folder)
        options = ("--solver", "dpt", "--time-limit", arguments.seconds, "--json")
        answers = run_json(arguments.mkp, "solve", folder, *options)
        proven = [answer for answer in answers if answer["optimal"]]
        for answer in proven:
            # One file has decimals, and its published optimum is rounded.
            if not math.isclose(answer["profit"], known[answer["name"]], rel_tol=0, abs_tol=1e-4):
                sys.exit(f"{answer['name']}: {answer['profit']} is not {known[answer['name']]}")
        notes = [answer["note"] for answer in answers if not answer["optimal"]]
        stops = [sum(f"{limit} limit" in note for note in notes) for limit in ("time", "memory")]
        slowest = max(answer["seconds"] for answer in answers)
        rows.append([name, len(answers), len(proven), *stops, f"{slowest:.2f}"])
    stopped = ["Stopped at the time limit", "At the memory limit"]
    print_table(["Set", "Instances", "Known optimum proven", *stopped, "Slowest s"], rows)


if __name__ == "__main__":
    main()
