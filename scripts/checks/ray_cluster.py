"""Checks ray_sweep.py on a two-node Ray cluster on loopback.

The merged results must equal those of `mkp sweep` in all but times, also when a job gets SIGTERM, and
when the worker node is killed in the middle of a job and another takes its place. The head node
offers no CPU, so every job has to travel. The cluster contacts no other address.
"""

from __future__ import annotations

import contextlib
import json
import os
import re
import site
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from scripts import runner

SOLVERS = """
seeds = [1, 2]
[eval]
paths = ["instances"]
best_known = ["best.csv"]
solvers = ["greedy", "random"]
shards = 2
flags = ["--iterations", "50000"]
"""

TRAININGS = """
[grid]
problem.family = ["ri", "qi"]
[train]
config = "paper"
[train.set]
problem = { knapsacks = 1, capacity = 10 }
budget.episodes = 30
validation.instances = 5
[eval]
suite = "paper/{problem.family}-m1-c10"
instances = 20
solvers = ["greedy"]
"""

PATIENCE = 180

# A node that states it has no TPU asks no metadata server about one.
NODE: dict[str, Any] = {"node_ip_address": "127.0.0.1", "resources": {"TPU": 0}}


def confine_ray(home: Path) -> None:
    """Keeps Ray on loopback. It reads these settings when it is imported."""
    # Without this file Ray asks the cloud metadata addresses where it runs, even with usage
    # reporting off.
    (home / "ray_bootstrap_config.yaml").write_text("{}\n")
    os.environ.update(
        PYTHONUSERBASE=site.getuserbase(),
        HOME=str(home),
        TMPDIR=str(home),
        RAY_TMPDIR=str(home),
        RAY_USAGE_STATS_ENABLED="0",
        # With reporting off, Ray would still send one report that says so.
        RAY_USAGE_STATS_REPORT_URL="",
        # Despite its name, this is what makes every node 127.0.0.1 on Linux too. Otherwise Ray
        # finds its address by a route to a public name server.
        RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER="0",
        GRPC_VERBOSITY="ERROR",
        MKP_CACHE="off",
    )


def timeless(value: Any) -> Any:
    """A summary without its times."""
    if isinstance(value, dict):
        return {key: timeless(inner) for key, inner in value.items() if key != "seconds"}
    return [timeless(inner) for inner in value] if isinstance(value, list) else value


def catch_job(node: Any, driver: subprocess.Popen[str]) -> tuple[Any, list[Any]]:
    """Suspends a job once it handles signals. Returns it, and all the node's processes."""
    import psutil  # Ray brings it.

    raylet = psutil.Process(node.all_processes["raylet"][0].process.pid)
    deadline = time.monotonic() + PATIENCE
    while driver.poll() is None and time.monotonic() < deadline:
        processes = raylet.children(recursive=True)
        for process in processes:
            with contextlib.suppress(psutil.NoSuchProcess, psutil.AccessDenied):
                if process.name() == "mkp" and process.num_threads() > 1:
                    process.suspend()
                    return process, [raylet, *processes]
        time.sleep(0.01)
    sys.exit("no job was seen on the worker node")


def terminate_job(node: Any, driver: subprocess.Popen[str]) -> str:
    """Sends SIGTERM to a running job. Returns its name."""
    process, _ = catch_job(node, driver)
    job = Path(process.cwd()).name
    process.terminate()
    process.resume()
    return job


def kill_node(cluster: Any, node: Any, driver: subprocess.Popen[str]) -> str:
    """Kills all of the node while it runs a job, and starts another. Returns the job's name."""
    import psutil

    process, processes = catch_job(node, driver)
    job = Path(process.cwd()).name
    for doomed in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            doomed.kill()
    cluster.remove_node(node, allow_graceful=False)
    cluster.add_node(**NODE, num_cpus=2)
    return job


def ray_sweep(mkp: Path, sweep: Path, out: Path, cluster: Any) -> list[str]:
    """The command that runs the sweep on the cluster."""
    command = [sys.executable, runner.ROOT / "scripts/ray_sweep.py", sweep, "--json"]
    return list(map(str, [*command, "--mkp", mkp, "--out", out, "--address", cluster.address]))


def check_too_many_cpus(mkp: Path, sweep: Path, cluster: Any) -> None:
    """A job that fits no node must be refused, not queued for ever."""
    command = [*ray_sweep(mkp, sweep, sweep.with_suffix(".wide"), cluster), "--set", "threads=3"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=False)
    if "the largest node has 2" not in done.stderr:
        sys.exit(f"a job of 3 CPUs was not refused:\n{done.stderr}")


def check(mkp: Path, sweep: Path, cluster: Any, node: Any, fault: str = "none") -> list[object]:
    """Runs the sweep here and on Ray, and compares. Returns a row for the table."""
    (local,) = runner.run_json(mkp, "sweep", sweep, "--out", sweep.with_suffix(".local"), "--json")
    out, pipe, hit = sweep.with_suffix(f".{fault}"), subprocess.PIPE, ""
    command = ray_sweep(mkp, sweep, out, cluster)
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True) as driver:
        try:
            if fault == "terminated":
                hit = terminate_job(node, driver)
            elif fault == "killed":
                hit = kill_node(cluster, node, driver)
            output, progress = driver.communicate(timeout=PATIENCE)
        finally:
            driver.kill()
    if driver.returncode != 0:
        sys.exit(f"ray_sweep.py failed:\n{progress}")
    nodes = dict(re.findall(r"\] (\S+) on node (\w+)", progress))
    if len(nodes) != len(list((out / "jobs").iterdir())):
        sys.exit(f"not every job ran on Ray:\n{progress}")
    if fault == "killed" and node.node_id.startswith(nodes[hit]):
        sys.exit(f"{hit} was not run again on the new node:\n{progress}")
    if any(f" {sweep.parent}/instances" in log.read_text() for log in out.glob("jobs/*/log.txt")):
        sys.exit("a worker read the driver's files")
    if timeless(json.loads(output)) != timeless(local):
        sys.exit(f"the results of {sweep.name} differ:\n{output}\n{json.dumps(local)}")
    return [sweep.stem, len(nodes), f"{hit} {fault}".strip(), "equal"]


def main() -> None:
    parser = runner.parser(__doc__)
    parser.add_argument("--no-train", action="store_true", help="for a build that cannot train")
    args = parser.parse_args()
    mkp = args.mkp.resolve()
    # The name is short because Ray's sockets lie under it, and their paths are limited.
    with tempfile.TemporaryDirectory(prefix="", dir="/tmp", ignore_cleanup_errors=True) as name:
        home = Path(name).resolve()
        confine_ray(home)
        from ray.cluster_utils import Cluster

        (home / "instances").mkdir()
        for seed in range(24):
            shape = ["--family", "ri", "--items", 40, "--knapsacks", 3, "--capacity", 20]
            instance = runner.run(mkp, "generate", *shape, "--seed", seed)
            content = json.loads(instance) | {"name": f"case{seed}"}
            (home / f"instances/case{seed}.json").write_text(json.dumps(content))
        (home / "best.csv").write_text("name,best\ncase0,1\n")
        (home / "solvers.toml").write_text(SOLVERS)
        (home / "trainings.toml").write_text(TRAININGS)

        cluster: Any = Cluster()
        try:
            alert = {"health_check_initial_delay_ms": 0, "health_check_period_ms": 1000}
            cluster.add_node(**NODE, num_cpus=0, include_dashboard=False, _system_config=alert)
            worker = cluster.add_node(**NODE, num_cpus=2)
            check_too_many_cpus(mkp, home / "solvers.toml", cluster)
            rows = [check(mkp, home / "solvers.toml", cluster, worker, "terminated")]
            if not args.no_train:
                rows.append(check(mkp, home / "trainings.toml", cluster, worker))
            rows.append(check(mkp, home / "solvers.toml", cluster, worker, "killed"))
        finally:
            cluster.shutdown()
    runner.print_table(["Sweep", "Jobs", "Fault", "Against local"], rows)


if __name__ == "__main__":
    main()
