"""What the tests share: a tiny instance, one that takes long, and the command."""

import json
import signal
import subprocess
import sys

import pytest

import mkp_rl


@pytest.fixture
def tiny():
    """Its optimum of 15 leaves out the first item or the second."""
    return mkp_rl.Instance([3, 3, 7, 5], [9, 7, 6, 1], [10, 7])


@pytest.fixture
def endless():
    """The arguments of a solve that runs until it is stopped."""
    (instance,) = mkp_rl.generate("weak", items=200, knapsacks=50)
    return {"profits": instance, "solver": "sa", "time_limit": 600}


@pytest.fixture
def mkp():
    """Runs the command, and returns the JSON lines that it prints."""

    def run(*arguments, stdin=""):
        command = [sys.executable, "-m", "_mkp_command", *map(str, arguments)]
        done = subprocess.run(command, input=stdin, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return [json.loads(line) for line in done.stdout.splitlines()]

    return run


@pytest.fixture(autouse=True, scope="session")
def hear_ctrl_c():
    """A script's background job starts with SIGINT ignored, and Python then leaves it so."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
