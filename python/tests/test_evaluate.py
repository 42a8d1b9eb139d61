"""`evaluate`, with names, models and agents."""

import pytest

import mkp_rl
from mkp_rl import evaluate


def without_times(value):
    if isinstance(value, dict):
        return {key: without_times(inner) for key, inner in value.items() if key != "seconds"}
    return list(map(without_times, value)) if isinstance(value, list) else value


def test_the_summary_is_that_of_the_command(mkp):
    ours = evaluate(["policy", "greedy"], suite="paper/qi-m3-c20", count=4)
    flags = "--suite paper/qi-m3-c20 --instances 4 --no-cache --threads 1 --json"
    (theirs,) = mkp("eval", *flags.split())
    assert without_times(ours.summary) == without_times(theirs)
    assert ours.summary["overall"]["reference"]["proven"] == 4


def test_models_agents_and_functions_stand_beside_solvers(tiny):
    env = mkp_rl.MultipleKnapsackEnv(instances=tiny)
    contenders = {
        "exact": "exact",
        "ours": mkp_rl.Model.shipped(),
        "first": mkp_rl.Agent(lambda _, mask: mask.argmax(), env),
        "one item": lambda instance: [0] + [None] * (len(instance.profits) - 1),
    }
    evaluation = evaluate(contenders, {"tiny": [tiny, tiny]}, threads=2)
    assert evaluation.closeness == {"exact": 100, "ours": 100, "first": 100, "one item": 20}
    assert evaluation.to_frame("runs").profit.tolist() == [15, 15, 15, 3] * 2
    for text in (str(evaluation), evaluation.to_html(), evaluation._repr_html_()):
        assert "one item" in text


def test_contenders_without_names_are_told_apart(tiny):
    models = [mkp_rl.Model.shipped(1), "greedy", mkp_rl.Model.shipped(2)]
    assert list(evaluate(models, tiny).closeness) == ["model 1", "greedy", "model 3"]


@pytest.mark.parametrize("unused", [{"suite_seed": 3}, {"parameters": {"pso": {"particles": 3}}}])
def test_an_argument_without_effect_is_a_warning(tiny, unused):
    with pytest.warns(UserWarning, match=next(iter(unused))):
        evaluate("greedy", tiny, **unused)


def test_an_overloaded_packing_counts_as_nothing(tiny):
    with pytest.warns(UserWarning, match="flagged"):
        evaluation = evaluate({"cheat": lambda _: [0, 0, 0, 0]}, tiny)
    assert evaluation.closeness == {"cheat": 0}


@pytest.mark.parametrize(
    ("solvers", "error", "cause"),
    [
        ("best", ValueError, "no solver"),
        ([], ValueError, "no solvers"),
        ([3], TypeError, "function"),
        (lambda _: None, TypeError, "assignment"),
        (lambda _: 1 / 0, ZeroDivisionError, "division"),
    ],
)
def test_bad_contenders_name_their_cause(tiny, solvers, error, cause):
    with pytest.raises(error, match=cause):
        evaluate(solvers, tiny)
