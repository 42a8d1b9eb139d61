"""Runs the jobs of `mkp sweep` on a Ray cluster, and merges their results here.

Ray schedules the jobs and retries those whose worker dies. The binary, the inputs and the results
all travel through Ray, so the nodes share no disk. Flags that this script does not know, such as
--json or --brief, go to the `mkp sweep` that merges.

    python scripts/ray_sweep.py configs/sweeps/paper.toml --out runs/paper --address HEAD:6379
"""

from __future__ import annotations

import argparse
import contextlib
import fcntl
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import ray

Json = dict[str, Any]

PLAN_VERSION = 1
LOG = "log.txt"
INTERRUPTED = 130
BUILT = Path(__file__).resolve().parent.parent / "target/release/mkp"


def pack(path: Path) -> bytes:
    """A file or folder as an archive. Links are followed, since their targets stay behind."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w", dereference=True) as archive:
        if path.exists():
            archive.add(path, arcname=path.name)
    return buffer.getvalue()


def unpack(data: bytes, folder: Path) -> None:
    """Puts what `pack` took into the folder."""
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        # Python before 3.11.4 has no filters. These archives are all made by `pack`.
        if hasattr(tarfile, "data_filter"):
            archive.extraction_filter = tarfile.data_filter
        archive.extractall(folder)


def relocate(argument: str, places: dict[str, Path]) -> str:
    """The argument, with an input's path replaced by that of its copy."""
    for path, copy in places.items():
        if argument == path or argument.endswith(f"={path}"):
            return argument.removesuffix(path) + str(copy)
    return argument


def was_signalled(status: int, log: Path) -> bool:
    """Whether mkp was killed, or stopped by itself on a signal, as when a node is drained."""
    said_so = status == 1 and b"\nerror: interrupted" in log.read_bytes()
    return status < 0 or status == INTERRUPTED or said_so


def run_job(job: Json, binary: bytes | str, earlier: bytes, *inputs: bytes) -> tuple[str, bytes]:
    """On a worker: runs the job in a scratch folder. Returns the node and the job's folder."""
    with tempfile.TemporaryDirectory(prefix="mkp-job-") as name:
        scratch = Path(name)
        if isinstance(binary, bytes):
            (scratch / "mkp").write_bytes(binary)
            (scratch / "mkp").chmod(0o755)
            binary = str(scratch / "mkp")
        # The copies keep their whole paths, because groups are named after folders.
        places = {path: scratch / "inputs" / path.lstrip("/") for path in job["inputs"]}
        for copy, data in zip(places.values(), inputs, strict=True):
            unpack(data, copy.parent)
        unpack(earlier, scratch)
        folder = scratch / job["name"]
        folder.mkdir(exist_ok=True)
        with (folder / LOG).open("w") as log:
            for command in job["commands"]:
                arguments = [relocate(argument, places) for argument in command]
                print("$ mkp", *arguments, file=log, flush=True)
                done = subprocess.run(
                    [binary, *arguments], cwd=folder, stdout=log, stderr=log, check=False
                )
                if was_signalled(done.returncode, folder / LOG):
                    raise InterruptedError("a signal stopped mkp")
                if done.returncode != 0:
                    break
        return ray.get_runtime_context().get_node_id(), pack(folder)


def store(job: Json, data: bytes) -> bool:
    """Replaces the job's folder with the one from the worker. Returns whether it has the result."""
    folder = Path(job["folder"])
    folder.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".partial-") as staging:
        unpack(data, Path(staging))
        if folder.exists():
            folder.rename(Path(staging) / "replaced")
        (Path(staging) / job["name"]).rename(folder)
    return is_finished(job)


def is_finished(job: Json) -> bool:
    """Whether the job's result is here."""
    return Path(job["folder"], job["result"]).is_file()


def run_jobs(jobs: list[Json], binary: bytes | str, retries: int) -> int:
    """Runs the jobs on the connected cluster. Returns how many failed."""
    paths = {path for job in jobs for path in job["inputs"]}
    inputs = {path: ray.put(pack(Path(path))) for path in paths}
    shared_binary = ray.put(binary)
    task: Any = ray.remote(run_job)
    running = {}
    for job in jobs:
        options = task.options(
            name=job["name"],
            num_cpus=job["threads"],
            max_retries=retries,
            retry_exceptions=[InterruptedError],
        )
        files = [pack(Path(job["folder"])), *(inputs[path] for path in job["inputs"])]
        running[options.remote(job, shared_binary, *files)] = job

    failures = 0
    while running:
        (ready,), _ = ray.wait(list(running))
        job = running.pop(ready)
        try:
            node, data = ray.get(ready)
        except ray.exceptions.RayError as error:
            state = f"failed: {error}"
        else:
            state = f"on node {node[:8]}" if store(job, data) else f"failed; see its {LOG}"
        failures += not is_finished(job)
        print(f"[{len(jobs) - len(running)}/{len(jobs)}] {job['name']} {state}", file=sys.stderr)
    return failures


def connect(address: str) -> None:
    """Joins the cluster. Ray's driver works through a node on its own machine."""
    try:
        ray.init(address=address, log_to_driver=False)
    except ConnectionError as error:
        sys.exit(f"cannot reach Ray at `{address}`: {error}")
    except RuntimeError as error:
        sys.exit(
            f"cannot join Ray at `{address}`: {error}\nThis script must run on a node of the "
            "cluster; `ray start --address HEAD:6379 --num-cpus 0` makes this machine one."
        )


def require_cpus(threads: int) -> None:
    """Ends the script if the workers are too small for a job, which Ray would hold for ever."""
    nodes: Any = ray.nodes
    largest = max(node["Resources"].get("CPU", 0) for node in nodes() if node["Alive"])
    if largest == 0:
        print("no node has a CPU yet; the jobs wait for one", file=sys.stderr)
    elif threads > largest:
        sys.exit(
            f"a job needs {threads} CPUs, and the largest node has {largest:g}; pass "
            f"--set threads={largest:g}, or --wait-for-nodes if larger nodes will join"
        )


def plan(sweep: list[str]) -> list[Json]:
    """The jobs of this `mkp sweep` command."""
    try:
        done = subprocess.run([*sweep, "--plan"], stdout=subprocess.PIPE, check=False)
    except OSError as error:
        sys.exit(f"cannot run {sweep[0]}: {error}; install mkp, or pass --mkp")
    if done.returncode != 0:
        sys.exit(done.returncode)
    jobs = [json.loads(line) for line in done.stdout.splitlines()]
    if any(job["version"] > PLAN_VERSION for job in jobs):
        sys.exit("this mkp is newer than this script; take both from one release")
    return jobs


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", help="the sweep file, or a built-in name")
    parser.add_argument("--out", type=Path, required=True, help="the folder of the results")
    parser.add_argument("--set", action="append", default=[], help="as in `mkp sweep`")
    parser.add_argument("--address", default="auto", help="the cluster's head, as HOST:PORT")
    parser.add_argument("--retries", type=int, default=3, help="per job, after a worker's death")
    parser.add_argument("--wait-for-nodes", action="store_true", help="if none fits a job yet")
    parser.add_argument("--mkp", default=BUILT if BUILT.exists() else "mkp", help="the mkp binary")
    parser.add_argument("--worker-mkp", help="an mkp on the workers to use in place of this one")
    args, merge_flags = parser.parse_known_args()

    sweep = ["sweep", args.file, f"--out={args.out}", *(f"--set={one}" for one in args.set)]
    jobs = plan([str(args.mkp), *sweep, *merge_flags])

    args.out.mkdir(parents=True, exist_ok=True)
    with (args.out / ".lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(f"another sweep is running in {args.out}")
        except OSError as error:
            print(f"cannot lock {args.out}: {error}; going on without", file=sys.stderr)
        pending = [job for job in jobs if not is_finished(job)]
        print(f"{len(pending)} of {len(jobs)} jobs go to Ray", file=sys.stderr)
        if pending:
            binary = args.worker_mkp or Path(shutil.which(args.mkp) or args.mkp).read_bytes()
            # Ray prints its news, such as a node's death, where the results belong.
            with contextlib.redirect_stdout(sys.stderr):
                connect(args.address)
                if not args.wait_for_nodes:
                    require_cpus(max(job["threads"] for job in pending))
                failures = run_jobs(pending, binary, args.retries)
                ray.shutdown()
            if failures:
                sys.exit(f"{failures} jobs failed; the same command runs them again")
    os.execvp(args.mkp, [str(args.mkp), *sweep, *merge_flags])


if __name__ == "__main__":
    main()
