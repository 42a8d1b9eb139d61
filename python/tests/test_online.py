"""Items that arrive one by one: the placer, solves, evaluations, training and the environment."""

import pickle

import gymnasium
import numpy as np
import onnxruntime
import pandas as pd
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence

import mkp_rl
from mkp_rl import Model, Placer, evaluate, solve

NAME = "mkp_rl/OnlineKnapsack-v0"
DAY, *PAST = mkp_rl.generate("machines", items=40, knapsacks=3, count=6)
SIZES = np.random.default_rng(0).integers(20, 100, (2, 40, 2))
BINS = mkp_rl.Instance(None, SIZES[0, :, 0], "nx150", minimize="knapsacks")
VECTOR_BINS = mkp_rl.Instance(None, SIZES[1], "nx150:150", minimize="knapsacks")
SETTINGS = [
    {"family": "machines", "items": 20, "knapsacks": 2, "history": PAST},
    {"family": "uniform", "items": 12},
    {"instances": BINS},
    {"instances": VECTOR_BINS},
]


def placed(placer, stream):
    return list(map(placer.place, stream.weights, stream.profits))


@pytest.mark.parametrize("solver", ["policy", "first-fit", "best-fit", "bid-price"])
@pytest.mark.parametrize("history", [None, PAST])
def test_the_placer_decides_as_a_solve_does(solver, history):
    placer = Placer(DAY.capacities, arrivals=40, solver=solver, history=history)
    result = solve(DAY, online=True, solver=solver, history=history)
    assert placed(placer, DAY) == result.assignment
    assert result.profit == mkp_rl.check(DAY, result.assignment).profit < result.upper_bound


def test_a_solve_is_that_of_the_command(mkp, tmp_path):
    past = tmp_path / "past.jsonl"
    past.write_text("\n".join(stream.to_json() for stream in PAST), encoding="utf-8")
    (line,) = mkp("solve", "-", "--online", "--json", "--history", past, stdin=DAY.to_json())
    for history in (PAST, past, [str(past)]):
        assert solve(DAY, online=True, history=history).assignment == line["assignment"]


def test_a_history_of_tables_is_read_as_the_items_are():
    items = pd.DataFrame({"kg": 1, "margin": [1] * 10 + [9] * 10})
    arguments = {"weight": "kg", "profit": "margin", "online": True, "solver": "bid-price"}
    assert solve(items, [5], history=[items, items], **arguments).profit == 45
    assert solve(items, [5], **arguments).profit < 45


def test_an_unlimited_supply_is_packed_into_few_knapsacks(tmp_path):
    pd.DataFrame({"weight": BINS.weights}).to_csv(tmp_path / "past.csv", index=False)
    placer = Placer("nx150", arrivals=40, history=tmp_path / "past.csv")
    result = solve(BINS.weights, "nx150", minimize="knapsacks", online=True, history=BINS)
    assert list(map(placer.place, BINS.weights)) == result.assignment
    assert result.lower_bound <= result.knapsacks_used < 25


def test_an_unlimited_supply_does_not_run_out_online():
    """Two knapsacks would do, but first fit takes three."""
    stream = mkp_rl.Instance(None, [3, 3, 7, 7], "nx10", minimize="knapsacks")
    assert solve(stream, online=True, solver="first-fit").knapsacks_used == 3
    env = mkp_rl.OnlineKnapsackEnv(instances=BINS)
    wasteful = mkp_rl.Agent(lambda _, mask: mask.sum() - 1, env)
    assert wasteful(stream) == [0, 1, 2, 3]
    runs = evaluate(["first-fit", wasteful], stream, online=True).to_frame("runs")
    assert runs.violations.sum() == 0


def test_items_leave_and_knapsacks_close():
    placer = Placer([0.3, 0.3], solver="first-fit")
    assert [placer.place(np.float32(0.1), name=7), placer.place(0.2), placer.place(0.1)] == [
        0,
        0,
        1,
    ]
    assert (placer.release(7), placer.place(0.1)) == (0, 0)
    placer.close(1)
    assert placer.place(0.1) is None


def test_rules_and_recorded_decisions_bind():
    placer = Placer("3x4Gi", solver="first-fit", max_items=2)
    placer.record(0, "512Mi", apart="db")
    places = [placer.place("1Gi", apart=["db", "web"]), placer.place(1, allowed=[2])]
    assert [*places, placer.place(1), placer.place(1)] == [1, 2, 0, 1]


def test_weights_with_labels_find_their_resources():
    placer = Placer(pd.DataFrame({"cpu": [2], "mem": [16]}), solver="first-fit")
    assert placer.place({"mem": 8, "cpu": 1}) == placer.place(pd.Series({"mem": 8, "cpu": 1})) == 0
    with pytest.raises(ValueError, match="'disk'"):
        placer.place({"cpu": 0, "disk": 0})


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        (lambda placer: placer.place([1, 1]), "2 weights"),
        (lambda placer: placer.place(-1), "negative"),
        (lambda placer: placer.place(np.nan), "nan"),
        (lambda placer: placer.place(1, np.inf), "profit"),
        (lambda placer: placer.place(1, name="a"), "already"),
        (lambda placer: placer.record(0, 7), "no room"),
        (lambda placer: placer.release("b"), "`b`"),
        (lambda placer: placer.close(1), "no knapsack 1"),
    ],
)
def test_a_bad_request_changes_nothing(request_, cause):
    placer = Placer([10])
    placer.place(4, name="a")
    with pytest.raises(ValueError, match=cause):
        request_(placer)
    assert [placer.place(6), placer.place(1)] == [0, None]


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({"history": PAST}, TypeError, "online"),
        ({"online": True, "start": [None]}, TypeError, "start"),
        ({"online": True, "history": [3]}, TypeError, "history"),
        ({"online": True, "history": []}, ValueError, "no items"),
        ({"online": True, "history": PAST}, ValueError, "resources"),
        ({"online": True, "solver": "exact"}, ValueError, "first-fit"),
        ({"online": True, "rules": {"required": [0]}}, ValueError, "required"),
        ({"online": True, "model": Model.shipped()}, ValueError, "all items known"),
        ({"solver": "policy", "model": Model.shipped(online=True)}, ValueError, "online"),
    ],
)
def test_what_cannot_be_done_online_is_refused(arguments, error, cause):
    with pytest.raises(error, match=cause):
        solve([1], [1], [1], **arguments)


def test_a_trained_model_is_served_and_shares_its_history_with_the_rules(tmp_path):
    overrides = {"workers": 1, "budget.steps": 500, "es.pairs": 2, "validation.instances": 1}
    overrides["validation.reference_seconds"] = 0.001
    model = pickle.loads(pickle.dumps(mkp_rl.train("online", instances=PAST, overrides=overrides)))
    model.export(tmp_path / "mine.safetensors")
    assert model.online
    result = model.solve(DAY)
    assert (
        placed(Placer(DAY.capacities, tmp_path / "mine.safetensors", 40), DAY) == result.assignment
    )

    def profits(solvers, **arguments):
        evaluation = evaluate(solvers, [DAY], online=True, reference_limit=None, **arguments)
        return evaluation.to_frame("runs").profit.tolist()

    together = profits([model, "bid-price"])
    assert together[0] == result.profit
    assert together[1:] != profits("bid-price")


def test_an_evaluation_is_against_hindsight():
    stream = mkp_rl.Instance([1, 4], [5, 5], [5])
    env = mkp_rl.OnlineKnapsackEnv(instances=stream)
    patient = mkp_rl.Agent(lambda _, mask: env.choices.index(None if env.item == 0 else 0), env)
    evaluation = evaluate({"first": "first-fit", "patient": patient}, stream, online=True)
    assert evaluation.closeness == {"first": 25, "patient": 100}


@pytest.mark.parametrize("settings", SETTINGS)
def test_gymnasiums_checker_passes(settings):
    check_env(gymnasium.make(NAME, **settings).unwrapped)


@pytest.mark.parametrize("settings", SETTINGS)
def test_the_batch_is_gymnasiums_own_but_native_and_pickles(settings):
    native = gymnasium.make_vec(NAME, 2, **settings)
    plain = gymnasium.make_vec(NAME, 2, vectorization_mode="sync", **settings)
    assert isinstance(native, mkp_rl.OnlineKnapsackVectorEnv)
    assert data_equivalence(native.reset(seed=4), plain.reset(seed=4), exact=True)
    plain.action_space.seed(0)
    ends = 0
    for count in range(45):
        actions = plain.action_space.sample(mask=native.action_masks())
        native = pickle.loads(pickle.dumps(native)) if count == 3 else native
        step = native.step(actions)
        assert data_equivalence(step, plain.step(actions), exact=True)
        assert step[0] in native.observation_space
        ends += step[2].sum()
    assert ends >= 2


@pytest.mark.parametrize(
    ("stream", "minimize"), [(DAY, None), (BINS, "knapsacks"), (VECTOR_BINS, "knapsacks")]
)
def test_onnxruntime_plays_the_environment_as_the_policy_solves(stream, minimize, tmp_path):
    model = Model.shipped(stream.weights[0].size, online=True, minimize=minimize)
    model.export(tmp_path / "model.onnx")
    session = onnxruntime.InferenceSession(tmp_path / "model.onnx")

    def act(rows, mask):
        inputs = {"features": rows[None], "mask": mask[None].astype(np.float32)}
        return session.run(["logits"], inputs)[0].argmax()

    env = mkp_rl.OnlineKnapsackEnv(instances=stream, model=model)
    assert mkp_rl.Agent(act, env)(stream) == model.solve(stream).assignment


def test_the_info_has_the_profit_so_far():
    env = mkp_rl.OnlineKnapsackEnv(instances=DAY)
    env.reset()
    while env.item is not None:
        *_, info = env.step(0)
        assert info["profit"] == mkp_rl.check(DAY, env.assignment).profit
    assert info["profit"] > 0


def test_an_environment_refuses_another_job():
    with pytest.raises(ValueError, match="another objective"):
        mkp_rl.OnlineKnapsackEnv(instances=[DAY, BINS])
    with pytest.raises(ValueError, match="all items known"):
        mkp_rl.OnlineKnapsackEnv(model=Model.shipped())
