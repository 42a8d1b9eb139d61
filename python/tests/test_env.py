"""The Gymnasium environments."""

import copy
import pickle

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence

import mkp_rl

NAME = "mkp_rl/MultipleKnapsack-v0"
SETTINGS = [
    {"family": "qi", "items": 50, "knapsacks": 3, "capacity": 20},
    {"family": "li", "items": 9, "knapsacks": 2, "observation": "scaled", "reward": "afshar"},
    {"family": "ri", "items": 9, "placement": "largest", "masking": False},
    {"family": "weak", "items": 12, "knapsacks": 3, "observation": "features", "candidates": 5},
    {"family": "machines", "items": 12, "knapsacks": 2, "observation": "features"},
    {"family": "vectors", "items": 12, "knapsacks": 2},
    {"instances": mkp_rl.generate(items=8, knapsacks=2, count=3) + mkp_rl.generate("ri", items=5)},
]


def first_allowed(masks):
    return np.argmax(masks, axis=-1)


@pytest.mark.parametrize("settings", SETTINGS)
def test_gymnasiums_checker_passes(settings):
    check_env(gymnasium.make(NAME, **settings).unwrapped)


@pytest.mark.parametrize("settings", [*SETTINGS, {"family": "uniform", "items": 9}])
def test_observations_keep_their_bounds(settings):
    envs = gymnasium.make_vec(NAME, 16, **settings)
    observations, info = envs.reset(seed=1)
    envs.action_space.seed(1)
    for _ in range(60):
        assert observations in envs.observation_space
        observations, *_, info = envs.step(envs.action_space.sample(mask=info["action_mask"]))


def test_an_episode_by_hand(tiny):
    env = mkp_rl.MultipleKnapsackEnv(instances=[tiny])
    observation, info = env.reset()
    # Four items, rooms of 10 and 7, the totals, and the items by falling efficiency.
    pairs = [5 / 7, 1 / 7, 1, 6 / 7, 3 / 7, 1, 3 / 7, 9 / 7]
    assert observation == pytest.approx([4, 10, 7, 18, 23, *pairs])
    assert (env.choices, env.target) == ([3, 2, 1, 0], 1)
    assert info["action_mask"].tolist() == [True, True, True, False]
    steps = [env.step(action)[1:] for action in (3, 0, 0, 0)]
    assert [step[0] for step in steps] == pytest.approx([-0.001, 5 / 7, 1, 3 / 7])
    assert [step[1] for step in steps] == [False, False, False, True]
    assert mkp_rl.check(tiny, env.assignment).profit == steps[-1][3]["profit"] == 15


def test_a_seed_names_the_instances_of_generate():
    env = mkp_rl.MultipleKnapsackEnv("weak", items=9, knapsacks=2)
    for index, expected in enumerate(
        mkp_rl.generate("weak", items=9, knapsacks=2, seed=7, count=3)
    ):
        env.reset(seed=None if index else 7)
        assert env.instance.weights.tolist() == expected.weights.tolist()


def test_unseeded_environments_differ():
    for make in (mkp_rl.MultipleKnapsackEnv, mkp_rl.MultipleKnapsackVectorEnv):
        assert not np.array_equal(make().reset()[0], make().reset()[0])


def test_masked_actions_end_in_truncation(tiny):
    env = mkp_rl.MultipleKnapsackEnv(instances=tiny)
    env.reset()
    flags = [env.step(3)[2:4] for _ in range(200)]
    assert flags == [(False, False)] * 199 + [(False, True)]


@pytest.mark.parametrize("settings", [*SETTINGS, {"family": "ri", "capacity": 0}])
def test_the_vector_environment_is_gymnasiums_own_but_native(settings):
    native = gymnasium.make_vec(NAME, 3, **settings)
    plain = gymnasium.make_vec(NAME, 3, vectorization_mode="sync", **settings)
    assert isinstance(native, mkp_rl.MultipleKnapsackVectorEnv)
    assert native.metadata["autoreset_mode"] == plain.metadata["autoreset_mode"]
    assert native.observation_space == plain.observation_space
    assert data_equivalence(native.reset(seed=4), plain.reset(seed=4), exact=True)
    episodes = 0
    for _ in range(60):
        actions = first_allowed(native.action_masks())
        step = native.step(actions)
        assert data_equivalence(step, plain.step(actions), exact=True)
        episodes += step[2].sum()
    assert episodes >= 6


def test_a_reset_mask_leaves_the_other_environments_alone():
    envs = mkp_rl.MultipleKnapsackVectorEnv(2)
    before, _ = envs.reset(seed=1)
    after, _ = envs.reset(options={"reset_mask": np.array([False, True])})
    assert (before == after).all(axis=1).tolist() == [True, False]


@pytest.mark.parametrize("make", [gymnasium.make, gymnasium.make_vec])
@pytest.mark.parametrize("settings", [*SETTINGS[3:], {"model": mkp_rl.Model.shipped()}])
def test_a_copy_goes_on_from_the_middle_of_an_episode(make, settings):
    env = make(NAME, **settings)
    env.reset(seed=3)
    env.step(first_allowed(env.unwrapped.action_masks()))
    twins = [env, pickle.loads(pickle.dumps(env)), copy.deepcopy(env)]
    action = first_allowed(env.unwrapped.action_masks())
    first, *others = [(twin.step(action), twin.reset()) for twin in twins]
    assert all(data_equivalence(first, other, exact=True) for other in others)


def test_subprocess_workers_take_given_instances():
    arguments = {"vectorization_mode": "async", "vector_kwargs": {"context": "spawn"}}
    workers = gymnasium.make_vec(NAME, 2, **arguments, **SETTINGS[-1])
    native = gymnasium.make_vec(NAME, 2, **SETTINGS[-1])
    assert data_equivalence(workers.reset(seed=2), native.reset(seed=2))
    assert np.array_equal(workers.call("action_masks"), native.action_masks())
    workers.close()


@pytest.mark.parametrize(
    ("settings", "error", "cause"),
    [
        ({"observation": "pixels"}, ValueError, "features"),
        ({"reward": "dense"}, ValueError, "afshar"),
        ({"candidates": 4}, TypeError, "features"),
        ({"knapsacks": 0}, ValueError, "knapsacks"),
        ({"item": 5}, TypeError, "item"),
        ({"instances": []}, ValueError, "no instances"),
        ({"instances": [[1, 2]]}, TypeError, "Instance"),
        ({"instances": mkp_rl.generate(), "items": 5}, TypeError, "items"),
        ({"instances": mkp_rl.Instance([1], [1], 1, rules={"required": [0]})}, ValueError, "rules"),
        ({"model": mkp_rl.Model.shipped(), "family": "machines"}, ValueError, "one resource"),
        ({"model": mkp_rl.Model.shipped(), "reward": "sur"}, TypeError, "reward"),
    ],
)
def test_bad_settings_name_their_cause(settings, error, cause):
    with pytest.raises(error, match=cause):
        mkp_rl.MultipleKnapsackEnv(**settings)


def test_bad_actions_and_instances_change_nothing(tiny):
    env, envs = mkp_rl.MultipleKnapsackEnv(instances=tiny), mkp_rl.MultipleKnapsackVectorEnv(2)
    env.reset()
    envs.reset(seed=0)
    masks = envs.action_masks()
    for action in (-1, 50):
        with pytest.raises(ValueError, match=str(action)):
            env.step(action)
        with pytest.raises(ValueError, match=str(action)):
            envs.step([0, action])
    with pytest.raises(TypeError, match="whole"):
        envs.step([0.5, 0])
    with pytest.raises(ValueError, match="holds 4 items"):
        env.reset(options={"instance": mkp_rl.generate()[0]})
    assert env.instance == tiny
    assert np.array_equal(masks, envs.action_masks())


@pytest.mark.parametrize(("family", "resources"), [("weak", 1), ("machines", 3)])
def test_the_default_features_are_what_the_shipped_policy_sees(family, resources):
    default = mkp_rl.MultipleKnapsackEnv(family, observation="features")
    shipped = mkp_rl.MultipleKnapsackEnv(family, model=mkp_rl.Model.shipped(resources))
    assert data_equivalence(default.reset(seed=1), shipped.reset(seed=1), exact=True)
