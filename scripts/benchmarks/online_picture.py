"""Draws docs/online.svg: the mean profit so far along a day of 80 virtual machines on 6 hosts."""

from __future__ import annotations

import itertools
import json
import tempfile
from pathlib import Path

from scripts import runner

ITEMS, DAYS = 80, 200
LEFT, RIGHT, TOP, BOTTOM = 56, 520, 40, 260
METHODS = {"first-fit": "#777777", "bid-price": "#d9822b", "policy": "#1f6fd0"}


def curves(mkp: Path, folder: Path) -> tuple[dict[str, list[float]], float]:
    """Each method's mean profit after each arrival, and the mean in hindsight."""
    shape = ["--family=machines", f"--items={ITEMS}", "--knapsacks=6", f"--count={DAYS}"]
    past, days = folder / "past.jsonl", folder / "days.jsonl"
    for seed, file in enumerate((past, days)):
        runner.run(mkp, "generate", *shape, "--seed", seed, "--out", file)
    profits = [json.loads(line)["profits"] for line in days.read_text().splitlines()]
    result = {}
    for name in METHODS:
        flags = ["--online", "--json", "--solver", name, "--history", past]
        earned = [0.0] * ITEMS
        for day, answer in zip(profits, runner.run_json(mkp, "solve", days, *flags), strict=True):
            for item, knapsack in enumerate(answer["assignment"]):
                earned[item] += 0 if knapsack is None else day[item] / DAYS
        result[name] = [0.0, *itertools.accumulate(earned)]
    best = runner.run_json(mkp, "solve", days, "--json", "--time-limit=0.1", "--threads=1")
    return result, sum(answer["profit"] for answer in best) / DAYS


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{words}</text>'


def draw(lines: dict[str, list[float]], hindsight: float) -> str:
    def x(arrival: float) -> float:
        return LEFT + (RIGHT - LEFT) * arrival / ITEMS

    def y(profit: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * profit / hindsight

    middle, end = 'text-anchor="middle"', 'text-anchor="end"'
    parts = [
        (
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 680 300" width="680" '
            'font-family="sans-serif" font-size="13"><rect width="680" height="300" fill="white"/>'
        ),
        text(LEFT, 20, f"Profit so far, in percent of hindsight: the mean of {DAYS} days"),
        f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="#444"/>',
        f'<path d="M{LEFT} {TOP}H{RIGHT}" stroke="#444" stroke-dasharray="4"/>',
        text(RIGHT + 8, TOP, "hindsight"),
        text((LEFT + RIGHT) / 2, BOTTOM + 34, "virtual machines that have arrived", middle),
        *(text(x(at), BOTTOM + 16, str(at), middle) for at in range(0, ITEMS + 1, 20)),
        *(text(LEFT - 6, y(hindsight * at / 100) + 4, str(at), end) for at in (0, 50, 100)),
    ]
    for name, colour in METHODS.items():
        points = " ".join(f"{x(at):.0f},{y(profit):.1f}" for at, profit in enumerate(lines[name]))
        parts.append(
            f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>'
        )
        label = f"{name}: {100 * lines[name][-1] / hindsight:.0f}%"
        parts.append(
            text(
                RIGHT + 8,
                y(lines[name][-1]) + (0 if name == "policy" else 6),
                label,
                f'fill="{colour}"',
            )
        )
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    mkp = runner.parser(__doc__).parse_args().mkp
    with tempfile.TemporaryDirectory() as folder:
        picture = draw(*curves(mkp, Path(folder)))
    (runner.ROOT / "docs/online.svg").write_text(picture, encoding="utf-8")


if __name__ == "__main__":
    main()
