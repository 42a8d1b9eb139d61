"""`dpt` on the public one-knapsack files. It fails if a claimed optimum is not the known one."""

from __future__ import annotations

from scripts.runner import (
    SINGLE_SETS,
    best_known,
    parser,
    print_table,
    require_known_optima,
    run_json,
)


def main() -> None:
    flags = parser(__doc__, data=True)
    flags.add_argument("--seconds", type=float, default=3, help="the limit per instance")
    arguments = flags.parse_args()
    rows = []
    for name in SINGLE_SETS:
        folder = arguments.data / "single" / name
        options = ("--solver", "dpt", "--time-limit", arguments.seconds, "--json")
        answers = run_json(arguments.mkp, "solve", folder, *options)
        proven = [answer for answer in answers if answer["optimal"]]
        require_known_optima(proven, best_known(folder))
        notes = [answer["note"] for answer in answers if not answer["optimal"]]
        stops = [sum(f"{limit} limit" in note for note in notes) for limit in ("time", "memory")]
        slowest = max(answer["seconds"] for answer in answers)
        rows.append([name, len(answers), len(proven), *stops, f"{slowest:.2f}"])
    stopped = ["Stopped at the time limit", "At the memory limit"]
    print_table(["Set", "Instances", "Known optimum proven", *stopped, "Slowest s"], rows)


if __name__ == "__main__":
    main()
