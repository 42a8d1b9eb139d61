"""The environments under Gymnasium's wrappers, Stable-Baselines3 and TorchRL."""

import gymnasium
import numpy as np
import pytest
import torch
from gymnasium.utils.env_checker import data_equivalence
from sb3_contrib import MaskablePPO
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.utils import check_for_correct_spaces
from stable_baselines3.common.vec_env import VecMonitor

import mkp_rl
from mkp_rl.sb3 import NativeVecEnv

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")
each_id = pytest.mark.parametrize("name", [key for key in gymnasium.registry if "mkp_rl/" in key])
SMALL = {"family": "weak", "items": 10, "knapsacks": 2}
PPO = {"n_steps": 16, "batch_size": 16, "n_epochs": 1, "seed": 0, "device": "cpu"}


@each_id
def test_sb3_opens_an_environment_by_its_id_and_learns(name):
    native = VecMonitor(NativeVecEnv(gymnasium.make_vec(name, 2, **SMALL)))
    for env in (name, make_vec_env(name, 2), native):
        ppo = MaskablePPO("MlpPolicy", env, **PPO)
        before = ppo.policy.parameters_to_vector()
        assert (ppo.learn(32).policy.parameters_to_vector() != before).any()
    assert ppo.ep_info_buffer


@each_id
@pytest.mark.parametrize("limit", [None, 3])
def test_the_native_batch_gives_sb3_what_its_own_does(name, limit):
    settings = {**SMALL, "max_episode_steps": limit, "render_mode": "rgb_array"}
    native = NativeVecEnv(gymnasium.make_vec(name, 3, **settings))
    own = make_vec_env(name, 3, env_kwargs=settings)
    for envs in (native, own):
        envs.seed(5)
    assert np.array_equal(native.reset(), own.reset())
    ends = 0
    for _ in range(30):
        masks = np.stack(own.env_method("action_masks"))
        assert np.array_equal(native.env_method("action_masks"), masks)
        *ours, infos = native.step(masks.argmax(axis=1))
        *theirs, expected = own.step(masks.argmax(axis=1))
        assert data_equivalence(ours, theirs, exact=True)
        for info, other in zip(infos, expected, strict=True):
            other.pop("episode", None)
            assert data_equivalence({"TimeLimit.truncated": False, **info}, other, exact=True)
        ends += ours[2].sum()
    assert ends >= 6
    assert np.array_equal(native.render(), own.render())


def test_an_agent_that_was_saved_with_unbounded_observations_finds_its_spaces():
    env = mkp_rl.MultipleKnapsackEnv()
    saved = gymnasium.spaces.Box(0, np.finfo(np.float32).max, env.observation_space.shape)
    check_for_correct_spaces(env, saved, gymnasium.spaces.Discrete(50))
    assert env.observation_space != gymnasium.spaces.Box(0, 1, saved.shape)


@each_id
@pytest.mark.parametrize("settings", [{}, {"instances": mkp_rl.generate(**SMALL)}])
def test_torchrl_opens_an_environment_by_its_id(name, settings):
    from torchrl.envs import GymEnv, check_env_specs

    env = GymEnv(name, **settings)
    check_env_specs(env)
    assert env.rollout(1000)["next", "done"][-1]


@each_id
@pytest.mark.parametrize("mode", ["vector_entry_point", "sync"])
def test_masks_can_be_sampled_through_the_ends_of_episodes(name, mode):
    envs, ends = gymnasium.make_vec(name, 4, vectorization_mode=mode, **SMALL), 0
    _, info = envs.reset(seed=0)
    for _ in range(40):
        mask = info["action_mask"]
        actions = envs.action_space.sample(mask=mask)
        assert mask[range(4), actions].all()
        assert mask[1, envs.single_action_space.sample(mask=mask[1])]
        torch.distributions.Categorical(probs=torch.tensor(mask).float())
        *_, terminated, _, info = envs.step(actions)
        ends += terminated.sum()
    assert ends >= 8


@each_id
def test_a_loop_that_runs_while_an_action_is_allowed_ends(name):
    env = gymnasium.make(name, **SMALL)
    _, info = env.reset(seed=0)
    for _ in range(11):
        *_, info = env.step(info["action_mask"].argmax())
    assert not info["action_mask"].any()


@each_id
def test_rescaled_observations_keep_their_differences(name):
    env = gymnasium.wrappers.RescaleObservation(gymnasium.make(name), np.float32(-1), np.float32(1))
    observation, _ = env.reset(seed=0)
    assert observation in env.observation_space
    assert np.ptp(observation) > 0.1


@each_id
def test_a_step_limit_and_a_given_instance_work_as_in_gymnasiums_own_batch(name):
    settings = {**SMALL, "max_episode_steps": 3}
    native = gymnasium.make_vec(name, 2, **settings)
    own = gymnasium.make_vec(name, 2, vectorization_mode="sync", **settings)
    options = {"instance": mkp_rl.generate(**SMALL, seed=9)[0]}
    first = native.reset(seed=1, options=options)
    assert data_equivalence(first, own.reset(seed=1, options=options), exact=True)
    assert np.array_equal(*first[0])
    for count in range(1, 9):
        actions = native.action_masks().argmax(axis=1)
        step = native.step(actions)
        assert data_equivalence(step, own.step(actions), exact=True)
        assert step[3].all() == (count % 4 == 3)


@each_id
def test_rendering_shows_the_loads(name):
    instance = mkp_rl.Instance([1, 1], [[5, 1], [50, 1]], [[10, 4], [2, 2]])
    frames = {}
    for mode in ("ansi", "rgb_array"):
        env = gymnasium.make(name, instances=instance, render_mode=mode)
        _, info = env.reset(seed=0)
        empty = env.render()
        env.step(info["action_mask"].argmax())
        frames[mode] = env.render()
    assert "[##########..........] 5/10  [#####...............] 1/4" in frames["ansi"]
    assert (frames["rgb_array"].shape, empty.dtype) == (empty.shape, np.uint8)
    ink = [(picture[..., 0] == 0).sum(axis=0) for picture in (empty, frames["rgb_array"])]
    assert (set(ink[0]), set(ink[1])) == ({0}, {0, 288 // 2, 288 // 4})
