"""Forks, other processes, and the thread on which a user's function runs."""

import os
import pickle
import subprocess
import sys
import threading

import joblib
import numpy as np
import pytest

import mkp_rl

FORKING = """
import multiprocessing
import mkp_rl

def work():
    (instance,) = mkp_rl.generate("weak", items=20, knapsacks=4)
    mkp_rl.train(overrides={"budget.steps": 200, "problem.items": 8, "validation.instances": 4})
    mkp_rl.evaluate(["greedy", "mthm"], [instance] * 2, threads=2, reference_limit=None)
    solvers = ["multi-dpt", "filtering", "policy", "auto"]
    return len([mkp_rl.solve(instance, solver=name, threads=2, iterations=4) for name in solvers])

work()
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(work).get(timeout=120))
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_forked_child_repeats_its_parents_parallel_work():
    assert subprocess.check_output([sys.executable, "-c", FORKING], text=True) == "4\n"


@pytest.mark.parametrize("threads", [1, 2])
def test_functions_run_on_the_callers_thread(tiny, threads):
    seen = []

    def note(_):
        seen.append(threading.get_ident())
        return [None] * 4

    config = {"workers": threads, "budget": {"steps": 100}, "validation": {"instances": 1}}
    for call in (
        lambda: mkp_rl.evaluate(note, [tiny] * 4, threads=threads),
        lambda: mkp_rl.solve(tiny, threads=threads, callback=note),
        lambda: mkp_rl.train({**config, "problem": {"items": 5}}, callback=note),
    ):
        seen.clear()
        call()
        assert set(seen) == {threading.get_ident()}


def test_a_function_in_an_evaluation_may_solve(tiny):
    def own(instance):
        return mkp_rl.solve(instance, threads=2, callback=lambda _: False).assignment

    assert mkp_rl.evaluate(own, tiny).closeness == {"own": 100}


def test_numpys_true_stops_a_search_and_other_values_do_not(endless):
    assert "interrupted" in mkp_rl.solve(**endless, callback=lambda _: np.True_).note
    for reply in (np.False_, 1, "text"):
        result = mkp_rl.solve(**endless, iterations=50, callback=lambda _, reply=reply: reply)
        assert result.iterations == 50


def test_agents_and_evaluations_cross_processes(tiny):
    agent = mkp_rl.Agent(lambda _, mask: mask.argmax(), mkp_rl.MultipleKnapsackEnv(instances=tiny))
    here = mkp_rl.evaluate({"first": agent, "exact": "exact"}, tiny)
    (there,) = joblib.Parallel(n_jobs=2)([joblib.delayed(mkp_rl.evaluate)(agent, tiny)])
    assert there.closeness == {"agent": 100}
    copy = pickle.loads(pickle.dumps(here))
    assert (str(copy), copy.to_html(), copy.summary) == (str(here), here.to_html(), here.summary)
    assert copy.to_frame("runs").equals(here.to_frame("runs"))
