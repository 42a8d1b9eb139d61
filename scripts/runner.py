"""What the scripts share: their flags, running `mkp`, best-known values and Markdown tables."""

from __future__ import annotations

import argparse
import csv
import json
import math
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent

PUBLIC_SETS = ["SMALL", "FK_1", "FK_2", "FK_3", "FK_4"]
SINGLE_SETS = ["plain", "pisinger", "kplib", "jooken"]

Json = dict[str, Any]
T = TypeVar("T")
R = TypeVar("R")

# Jobs of one thread each that run at a time.
JOBS = int(os.environ.get("MKP_JOBS", "2"))


def parser(description: str | None, *, data: bool = False) -> argparse.ArgumentParser:
    """A parser with `--mkp` and, for scripts that read the public instances, `--data`."""
    result = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    result.add_argument(
        "--mkp", type=Path, default=ROOT / "target/release/mkp", help="the mkp binary"
    )
    if data:
        folder = os.environ.get("MKP_DATA") or None
        result.add_argument(
            "--data",
            type=Path,
            default=folder,
            required=folder is None,
            help="the folder of public instances (default: $MKP_DATA)",
        )
    return result


def add_parts(parser: argparse.ArgumentParser, parts: Mapping[str, object]) -> None:
    """Adds `--part`, which picks some of a script's parts by name."""
    parser.add_argument("--part", action="append", choices=parts, help="default: all")


def run_parts(
    args: argparse.Namespace, parts: Mapping[str, Callable[..., object]], *arguments: object
) -> None:
    """Calls each part that `--part` picked, or else every one, with the arguments."""
    for name in args.part or parts:
        parts[name](*arguments)


def run(mkp: Path, *arguments: object, stdin: str | None = None) -> str:
    """What `mkp ARGUMENTS` prints. If it fails, the script ends with its message."""
    command = [str(mkp), *map(str, arguments)]
    try:
        done = subprocess.run(command, input=stdin, capture_output=True, text=True, check=False)
    except OSError as error:
        sys.exit(f"cannot run {mkp}: {error}; run `cargo build --release`, or pass --mkp")
    if done.returncode != 0:
        sys.exit(f"`{' '.join(command)}` failed:\n{done.stderr}")
    return done.stdout


def run_json(mkp: Path, *arguments: object, stdin: str | None = None) -> list[Json]:
    """The JSON lines that `mkp ARGUMENTS` prints."""
    return [json.loads(line) for line in run(mkp, *arguments, stdin=stdin).splitlines() if line]


def solve(mkp: Path, file: Path, solver: str, *flags: object) -> Json:
    """The answer of `mkp solve` for a file that holds one instance."""
    (answer,) = run_json(mkp, "solve", file, "--solver", solver, "--json", *flags)
    return answer


def each(job: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """The job's result for each item, `JOBS` at a time. For jobs that wait for `mkp`."""
    with ThreadPoolExecutor(JOBS) as pool:
        return list(pool.map(job, items))


def each_in_process(job: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """As `each`, in new processes. For the peers, which cannot share one."""
    with ProcessPoolExecutor(JOBS) as pool:
        return list(pool.map(job, items))


def best_known_rows(folder: Path) -> dict[str, dict[str, str]]:
    """The rows of the folder's best_known.csv, by instance name."""
    with (folder / "best_known.csv").open(newline="", encoding="utf-8") as file:
        return {row["name"]: row for row in csv.DictReader(file)}


def best_known(folder: Path) -> dict[str, float]:
    """The best known profits by instance name: from best_known.csv or Pisinger's `z` lines."""
    if (folder / "best_known.csv").exists():
        return {name: float(row["best"]) for name, row in best_known_rows(folder).items()}
    lines = [line for file in folder.glob("*.csv") for line in file.read_text().splitlines()]
    pairs = zip(lines, lines[3:], strict=False)
    return {name.strip(): float(line.split()[1]) for name, line in pairs if line.startswith("z ")}


def require_known_optima(proven: Iterable[Json], known: dict[str, float]) -> None:
    """Ends the script if a proven profit is not the known one."""
    for answer in proven:
        # One file has decimals, and its published optimum is rounded.
        if not math.isclose(answer["profit"], known[answer["name"]], rel_tol=0, abs_tol=1e-4):
            sys.exit(f"{answer['name']}: {answer['profit']} is not {known[answer['name']]}")


def public_set(data: Path, name: str) -> list[Path]:
    """The files of one of `PUBLIC_SETS`, by name."""
    return sorted((data / "dellamico" / name).glob("*.txt"))


def evenly_spread(items: Sequence[T], count: int) -> list[T]:
    """At most `count` of the items, at equal distances."""
    count = min(count, len(items))
    return [items[index * len(items) // count] for index in range(count)]


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown table, and a blank line after it."""
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
