"""Buayen and Werapun's Tables 12 and 13 on the same public files, and the time of filtering."""

from __future__ import annotations

from pathlib import Path
from statistics import mean

from scripts.runner import parser, print_table, run, run_json, solve

# The optima of FK_1/random10_100_4_1000_1_{1..10}, and what their mGH+ reached.
TABLE_12 = [26797, 24116, 25828, 24004, 23958, 24650, 23911, 26612, 24588, 24617]
TABLE_12_MGH = [26763, 24093, 25812, 23977, 23933, 24614, 23886, 26579, 24565, 24591]

TABLE_13_FILES = [
    *(f"FK_2/random20_200_1_1000_1_{seed}" for seed in range(1, 8)),
    *(f"FK_3/random30_300_1_1000_1_{seed}" for seed in range(1, 9)),
    *(f"FK_4/random50_500_1_1000_1_{seed}" for seed in range(1, 4)),
    *(f"FK_4/random50_500_2_1000_1_{seed}" for seed in (4, 5)),
]
# The bound, and the six columns that COLUMNS names.
TABLE_13 = [
    (80260, 80205, 80205, 80163, 80196, 80121, 79606),
    (80171, 80122, 80122, 80122, 80121, 80069, 79488),
    (79101, 79083, 79083, 79061, 79083, 79041, 78561),
    (76264, 76208, 76208, 76174, 76174, 76149, 75823),
    (79619, 79619, 79619, 79581, 79581, 79515, 78886),
    (76749, 76711, 76711, 76711, 76711, 76612, 76203),
    (76543, 76474, 76474, 76429, 76474, 76402, 75959),
    (121806, 121756, 121742, 121742, 121756, 121654, 120842),
    (119877, 119828, 119828, 119795, 119828, 119743, 118938),
    (119806, 119762, 119762, 119756, 119749, 119684, 118937),
    (115567, 115556, 115529, 115516, 115556, 115434, 114767),
    (117204, 117175, 117175, 117160, 117168, 117065, 116350),
    (118516, 118493, 118493, 118493, 118450, 118386, 117737),
    (115793, 115752, 115752, 115706, 115693, 115641, 115093),
    (123664, 123624, 123624, 123620, 123620, 123552, 122570),
    (205672, 205645, 205645, 205645, 205645, 205488, 204132),
    (199868, 199781, 199775, 199775, 199781, 199681, 198462),
    (202321, 202286, 202286, 202277, 202277, 202164, 201102),
    (136669, 136657, 136657, 136653, 136652, 136595, 135409),
    (135806, 135796, 135795, 135795, 135796, 135736, 134793),
]
# Each of the paper's columns, and the solvers of which ours is the best.
COLUMNS = {
    "Best of this study": ["multi-dpt", "filtering"],
    "mDPT-L, Best + extra": ["multi-dpt"],
    "mDPT-L, Best": ["multi-dpt --set policies=3"],
    "Filter, Best": ["filtering"],
    "Filter, 9m": ["filtering --set orders=latin"],
    "mGH+, 9m": ["mgh"],
}


def profits(mkp: Path, files: list[Path], command: str) -> list[int]:
    """The profit of a solver, with its flags, on each file."""
    return [solve(mkp, file, *command.split(), "--threads", 1)["profit"] for file in files]


def table_12(mkp: Path, folder: Path) -> None:
    files = [folder / f"FK_1/random10_100_4_1000_1_{seed}.txt" for seed in range(1, 11)]
    rows = []
    for command, paper in [
        ("multi-dpt", TABLE_12),
        ("filtering", TABLE_12),
        ("filtering --set orders=latin", TABLE_12),
        ("filtering --set orders=top-nine", TABLE_12),
        ("mgh", TABLE_12_MGH),
    ]:
        row: list[object] = [f"`{command}`"]
        for found in (profits(mkp, files, command), paper):
            row += [sum(a == b for a, b in zip(found, TABLE_12, strict=True)), f"{mean(found):.1f}"]
        rows.append(row)
    print_table(["Table 12", "Optima of 10", "Mean", "Paper's optima", "Paper's mean"], rows)


def table_13(mkp: Path, folder: Path) -> None:
    files = [folder / f"{name}.txt" for name in TABLE_13_FILES]
    rows = []
    for column, (name, commands) in enumerate(COLUMNS.items(), start=1):
        runs = [profits(mkp, files, command) for command in commands]
        ours = mean(max(found) for found in zip(*runs, strict=True))
        paper = mean(row[column] for row in TABLE_13)
        solvers = " or ".join(f"`{command}`" for command in commands)
        rows.append([name, solvers, f"{ours:.1f}", f"{paper:.1f}", f"{ours / paper - 1:+.4%}"])
    print_table(["Table 13", "Solver", "Mean", "Paper's mean", "Difference"], rows)


def filtering_time(mkp: Path) -> None:
    rows = []
    for family in ("uncorrelated", "weak", "strong", "subset-sum"):
        instances = run(mkp, "generate", "--family", family, "-n", 20000, "-m", 20, "--count", 5)
        flags = ("--solver", "filtering", "--threads", 1, "--json")
        answers = run_json(mkp, "solve", "-", *flags, stdin=instances)
        seconds = [answer["seconds"] for answer in answers]
        gap = mean(1 - answer["profit"] / answer["upper_bound"] for answer in answers)
        rows.append([family, f"{mean(seconds):.3f}", f"{max(seconds):.3f}", f"{gap:.4%}"])
    header = ["`filtering`, n = 20,000, m = 20", "Mean s", "Worst s", "Gap to the linear bound"]
    print_table(header, rows)


def main() -> None:
    arguments = parser(__doc__, data=True).parse_args()
    table_12(arguments.mkp, arguments.data / "dellamico")
    table_13(arguments.mkp, arguments.data / "dellamico")
    filtering_time(arguments.mkp)


if __name__ == "__main__":
    main()
