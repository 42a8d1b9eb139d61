"""The `mkp` command that the package installs."""

import signal
import subprocess
import sys

import pytest

import mkp_rl

COMMAND = [sys.executable, "-m", "_mkp_command"]


def run(*arguments):
    return subprocess.run([*COMMAND, *arguments], capture_output=True, text=True, check=False)


def test_it_has_the_packages_version_and_the_usual_exit_statuses():
    assert run("--version").stdout == f"mkp {mkp_rl.__version__}\n"
    assert run("solve", "none.json").returncode == 1
    assert run("fly").returncode == 2


def test_the_package_runs_as_a_module():
    assert subprocess.check_output([sys.executable, "-m", "mkp_rl", "-V"]).startswith(b"mkp ")


def test_a_sweep_starts_its_jobs_through_python(tmp_path):
    sweep = '[eval]\nsuite = "paper/qi-m3-c20"\ninstances = 2\nsolvers = ["greedy"]\n'
    (tmp_path / "sweep.toml").write_text(sweep, encoding="utf-8")
    done = run("sweep", tmp_path / "sweep.toml", "--out", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert "greedy" in done.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
def test_ctrl_c_prints_the_best_packing_without_a_traceback(tmp_path, endless):
    trivial = mkp_rl.Instance([1], [1], [1])
    file = tmp_path / "instances.jsonl"
    file.write_text(f"{trivial.to_json()}\n{endless['profits'].to_json()}", encoding="utf-8")
    arguments = ["solve", file, "--solver=exact", "--time-limit=600", "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, *arguments], text=True, **pipes) as process:
        assert '"optimal":true' in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate()
    assert "interrupted" in output + errors
    assert "Traceback" not in errors
