"""Callbacks, Ctrl-C and other threads, during work that would not end by itself."""

import _thread
import threading

import pytest

import mkp_rl


def test_the_callback_hears_each_improvement():
    (instance,) = mkp_rl.generate("li", items=30, knapsacks=3)
    heard = []
    result = mkp_rl.solve(instance, solver="sa", iterations=2000, callback=heard.append)
    profits = [progress.profit for progress in heard]
    assert profits == sorted(profits)
    assert profits[-1] == result.profit


def test_the_callback_stops_the_search_by_true(endless):
    assert "interrupted" in mkp_rl.solve(**endless, callback=lambda _: True).note


@pytest.mark.parametrize("threads", [1, 2])
def test_an_exception_in_the_callback_comes_through(endless, threads):
    with pytest.raises(ZeroDivisionError):
        mkp_rl.solve(**endless, threads=threads, callback=lambda _: 1 / 0)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_keeps_the_best_packing(endless, threads):
    """The timer's thread can press Ctrl-C only if the solve has released the GIL."""
    timer = threading.Timer(0.3, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt) as caught:
        timer.start()
        mkp_rl.solve(**endless, threads=threads)
    assert mkp_rl.check(endless["profits"], caught.value.result.assignment)


def test_ctrl_c_keeps_the_finished_part_of_an_evaluation(tiny):
    calls = []

    def agent(instance):
        calls.append(instance)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return [None] * 4

    with pytest.raises(KeyboardInterrupt) as caught:
        mkp_rl.evaluate(agent, [tiny] * 9)
    assert caught.value.result.summary["overall"]["instances"] == 2
