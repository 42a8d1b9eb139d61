"""Online packing: the policies beside the rules, the slow rivals and hindsight."""

from __future__ import annotations

import json
import random
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from scripts import runner
from scripts.benchmarks.streams import (
    BIN_KINDS,
    PROFIT_KINDS,
    Bench,
    gain,
    microseconds,
    profits,
    used,
)
from scripts.runner import Json

BID_STEPS = {"scale": 0.04, "fall": 0.3, "room": 0.3, "imbalance": 0.6, "alignment": 1.5}
SQUARES_STEPS = {"power": 0.5, "finish": 0.4, "floor": 0.015}
PROFIT_RIVALS = ["bid-price", "consensus", "consensus futures=64"]
BIN_RIVALS = ["sum-of-squares", "replan", "replan horizon=120 iterations=200"]
HOST = [32, 128, 2000]


def percent(values: Sequence[float], base: Sequence[float]) -> str:
    return f"{gain(values, base)[0]:.1f}"


def interval(values: Sequence[float], base: Sequence[float]) -> str:
    return "{:+.2f} ± {:.2f}".format(*gain(values, base))


def profit(bench: Bench) -> None:
    def row(kind: str) -> list[str]:
        past = bench.profit_streams(kind, 500, "past")
        model = bench.train("online", past)
        tuned = bench.tune("bid-price", BID_STEPS, bench.profit_streams(kind, 150, "past"))
        unseen = bench.profit_streams(kind, 1500, "unseen")
        methods = [["--solver=first-fit"], ["--solver=bid-price", f"--history={past}"]]
        methods += [[*tuned, f"--history={past}"], [], [f"--history={past}"]]
        first_fit, *others = [profits(bench.solve(unseen, *flags)) for flags in methods]
        trained = profits(bench.solve(unseen, "--model", model))
        few = bench.profit_streams(kind, 30, "unseen")
        best = runner.run_json(bench.mkp, "solve", few, "--json", "--time-limit=0.3", "--threads=1")
        share = f"{100 * sum(trained[:30]) / sum(profits(best)):.0f}%"
        figures = [percent(values, first_fit) for values in others]
        return [kind, *figures, "{:.2f} ± {:.2f}".format(*gain(trained, first_fit)), share]

    header = ["Kind", "Bid prices", "Tuned to the kind", "Shipped", "Shipped, with the history"]
    runner.print_table([*header, "Trained", "Of hindsight"], runner.each(row, PROFIT_KINDS))


def bin_flags(kind: str) -> list[str]:
    return [f"--capacities=nx{100 if kind == 'Weibull' else 150}", "--minimize=knapsacks"]


def excess(answers: Sequence[Json], streams: Sequence[Sequence[int]], capacity: int) -> str:
    """The percent by which the bins exceed the total size over the capacity, rounded up."""
    least = sum(-(-sum(sizes) // capacity) for sizes in streams)
    return f"{100 * (sum(map(used, answers)) / least - 1):.2f}"


def sizes_of(file: Path) -> list[list[int]]:
    text = file.read_text(encoding="utf-8")
    if file.suffix == ".jsonl":
        return [json.loads(line)["weights"] for line in text.splitlines()]
    words, streams = text.split()[1:], []
    while words:
        end = 4 + int(words[2])
        streams.append([round(float(word)) for word in words[4:end]])
        words = words[end:]
    return streams


def bins(bench: Bench) -> None:
    def column(kind: str) -> list[str]:
        _, items, name = BIN_KINDS[kind]
        flags, capacity = bin_flags(kind), 100 if kind == "Weibull" else 150
        past = bench.bin_streams(kind, min(500, 500_000 // items), 1)
        few = bench.bin_streams(kind, 40_000 // items, 1)
        tuned = bench.tune("sum-of-squares", SQUARES_STEPS, few, *flags)
        methods = [["--solver=first-fit"], ["--solver=best-fit"], ["--solver=sum-of-squares"], []]
        methods += [[*tuned, f"--history={past}"], [f"--history={past}"]]
        methods.append([f"--model={bench.train('online-bins', past)}"])
        files = [bench.data / "online/bins" / name, bench.bin_streams(kind, 150_000 // items, 2)]
        sizes = {file: sizes_of(file) for file in files}

        def figures(method: Sequence[str]) -> str:
            answers = {file: bench.solve(file, *flags, *method) for file in files}
            return "{} ({})".format(*(excess(answers[f], sizes[f], capacity) for f in files))

        return [figures(method) for method in methods]

    names = ["First fit", "Best fit", "Sum of squares", "Shipped"]
    names += ["Sum of squares, tuned, with the history", "Shipped, with the history", "Trained"]
    runner.print_table(["", *BIN_KINDS], zip(names, *runner.each(column, BIN_KINDS), strict=True))


def vector_bins(bench: Bench) -> None:
    rows = []
    for family, resources in (("machines", 3), ("pieces", 2), ("pieces", 5)):
        shape = ["--family", family, "--resources", resources, "--items=250", "--knapsacks=250"]
        file = bench.write("vector", runner.run(bench.mkp, "generate", *shape, "--count=200"))
        first_fit, best_fit, shipped = (
            [used(answer) for answer in bench.solve(file, "--minimize=knapsacks", "--solver", name)]
            for name in ("first-fit", "best-fit", "policy")
        )
        figures = [interval(values, first_fit) for values in (best_fit, shipped)]
        rows.append([f"`{family}`, {resources} resources", *figures])
    runner.print_table(["Streams", "Best fit", "Shipped"], rows)


def rivals(bench: Bench) -> None:
    def rows(kind: str) -> list[list[str]]:
        if kind in BIN_KINDS:
            past, unseen = bench.bin_streams(kind, 500, 1), bench.bin_streams(kind, 60, 2)
            config, rules, flags = "online-bins", BIN_RIVALS, bin_flags(kind)
        else:
            past = bench.profit_streams(kind, 500, "past")
            unseen = bench.profit_streams(kind, 60, "unseen")
            config, rules, flags = "online", PROFIT_RIVALS, []
        methods = {"Shipped": [f"--history={past}"]}
        for rule, *settings in map(str.split, rules):
            own = [f"--solver={rule}", f"--history={past}", *(f"--set={one}" for one in settings)]
            methods[f"`{' '.join([rule, *settings])}`"] = own
        methods["Trained"] = [f"--model={bench.train(config, past)}"]
        runs = [bench.solve(unseen, *flags, *method) for method in methods.values()]
        values = [[used(answer) for answer in run] if flags else profits(run) for run in runs]

        def beyond(own: Sequence[float]) -> list[str]:
            return ["" if own is base else interval(own, base) for base in (values[0], values[-1])]

        return [
            [kind, name, *beyond(own), f"{microseconds(run):,.0f}"]
            for name, own, run in zip(methods, values, runs, strict=True)
        ]

    tables = runner.each(rows, ["machines-n80-m6", "weak-n60-m20-d1", "OR1"])
    header = ["Kind", "Method", "Percent beyond shipped", "Beyond trained", "µs a decision"]
    runner.print_table(header, [row for table in tables for row in table])


def bookings(rng: random.Random, rise: float = 1.0, growth: float = 1.0) -> Json:
    """Many small cheap orders and a few large dear ones. From half-way, all pay `rise` times as
    much and are `growth` times as large."""
    weights, prices = [], []
    for index in range(160):
        is_large, is_late = rng.random() < 0.15, index >= 80
        size = rng.gauss(46, 3) if is_large else rng.gauss(9, 3)
        size = max(1.0, size) * (growth if is_late else 1)
        weights.append([round(size), round(size * rng.uniform(0.3, 1.2))])
        rate = rng.uniform(1.4, 2.2) if is_large else rng.uniform(0.5, 1.5)
        prices.append(round(10 * size * rate * (rise if is_late else 1)))
    return {"profits": prices, "weights": weights, "capacities": [[100, 80]] * 12}


def shifts(bench: Bench) -> None:
    draws: dict[str, Callable[[random.Random], Json]] = {
        "steady": bookings,
        "dearer": partial(bookings, rise=1.5),
        "larger": partial(bookings, growth=1.5),
    }
    pasts = {name: bench.own_streams(f"{name}-past", 500, draw) for name, draw in draws.items()}
    trained = runner.each(partial(bench.train, "online"), pasts.values())
    models = dict(zip(draws, trained, strict=True))
    tunings = [bench.own_streams(f"{name}-tuning", 150, draw) for name, draw in draws.items()]
    settings = runner.each(partial(bench.tune, "bid-price", BID_STEPS), tunings)
    tuned = dict(zip(draws, settings, strict=True))
    rows = []
    for name, draw in draws.items():
        unseen = bench.own_streams(f"{name}-unseen", 1000, draw)
        first_fit = profits(bench.solve(unseen, "--solver=first-fit"))
        untaught = [profits(bench.solve(unseen, *flags)) for flags in (["--solver=bid-price"], [])]
        rows.append([name, "none", *(percent(own, first_fit) for own in untaught), "", "", ""])
        for past in dict.fromkeys(["steady", name]):
            history = f"--history={pasts[past]}"
            methods = [[*tuned[past], history], [history], [f"--model={models[past]}"]]
            values = [profits(bench.solve(unseen, *flags)) for flags in methods]
            figures = [percent(own, first_fit) for own in values]
            rows.append([name, past, *figures, *(interval(values[2], base) for base in values[:2])])
    header = ["Streams", "History", "Bid prices", "Shipped", "Trained"]
    runner.print_table([*header, "That over bid prices", "That over shipped"], rows)


def machine(rng: random.Random) -> Json:
    cpu = rng.choice([1, 2, 2, 4, 4, 8, 16])
    weight = [cpu, cpu * rng.choice([1, 2, 4, 8]), rng.randint(10, 500)]
    price = 30 * weight[0] + 4 * weight[1] + weight[2] / 10
    return {"weight": weight, "profit": round(price * rng.uniform(0.8, 1.2))}


def releases(bench: Bench) -> None:
    def row(case: tuple[int, int, float]) -> list[str]:
        hosts, resources, load = case
        rng, lines, ends = random.Random(1), [], dict[int, list[str]]()
        for step in range(20_000):
            lines += [json.dumps({"release": name}) for name in ends.pop(step, [])]
            item = machine(rng)
            item |= {"weight": item["weight"][:resources], "name": str(step)}
            lines.append(json.dumps(item))
            # A host holds about six machines.
            stay = 1 + round(rng.expovariate(1 / (6 * hosts * load)))
            ends.setdefault(step + stay, []).append(str(step))
        capacities = f"{hosts}x{':'.join(map(str, HOST[:resources]))}"
        counts = []
        for name in ("first-fit", "best-fit", "policy"):
            flags = ["--capacities", capacities, "--solver", name]
            answers = runner.run_json(bench.mkp, "place", *flags, stdin="\n".join(lines))
            counts.append(f"{answers.count({'knapsack': None}):,}")
        return [f"`{capacities}`", f"{load:.0%}", *counts]

    cases = [(8, 3, 0.7), (32, 3, 0.85), (32, 3, 1.1), (32, 1, 0.95), (300, 3, 0.95)]
    header = ["Hosts", "Load", "First fit", "Best fit", "Policy"]
    runner.print_table(header, runner.each(row, cases))


def speed(bench: Bench) -> None:
    rows = []
    cases = [("machines", 400, 32, 100), ("machines", 4000, 32, 10), ("machines", 40_000, 32, 1)]
    cases += [("machines", 125_000, 10_000, 1), ("machines", 1_250_000, 100_000, 1)]
    cases += [("weibull", 10_000, 0, 10), ("weibull", 100_000, 0, 1)]
    for family, items, knapsacks, count in cases:
        shape = ["--family", family, "--items", items, "--knapsacks", knapsacks or 1]
        file = bench.write("speed", runner.run(bench.mkp, "generate", *shape, "--count", count))
        flags = [] if knapsacks else bin_flags("Weibull")
        times = []
        for name in (
            "policy",
            "bid-price" if knapsacks else "sum-of-squares",
            "first-fit",
            "best-fit",
        ):
            # Best fit looks at every knapsack that fits, which among so many takes too long.
            is_skipped = name == "best-fit" and knapsacks > 10_000
            answers = [] if is_skipped else bench.solve(file, *flags, "--solver", name)
            times.append(f"{microseconds(answers):.1f}" if answers else "")
        rows.append(
            [f"`{family}`", f"{knapsacks:,}" if knapsacks else "bins", f"{items:,}", *times]
        )
    header = ["Family", "Knapsacks", "Arrivals", "Policy", "Bid prices or squares"]
    runner.print_table([*header, "First fit", "Best fit"], rows)


PARTS = {
    "profit": profit,
    "bins": bins,
    "vector-bins": vector_bins,
    "rivals": rivals,
    "shifts": shifts,
    "releases": releases,
    "speed": speed,
}


def main() -> None:
    parser = runner.parser(__doc__, data=True)
    runner.add_parts(parser, PARTS)
    parser.add_argument("--seconds", type=float, default=120, help="the length of each training")
    parser.add_argument("--workers", type=int, default=1, help="the workers of each training")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the streams and the runs")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = args.keep or Path(temporary)
        folder.mkdir(exist_ok=True)
        runner.run_parts(
            args, PARTS, Bench(args.mkp, args.data, folder, args.seconds, args.workers)
        )


if __name__ == "__main__":
    main()
