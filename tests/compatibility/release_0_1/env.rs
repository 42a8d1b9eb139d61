use std::fmt::Debug;

use mkp_rl::env::*;
use mkp_rl::problem::Instance;
use mkp_rl::problem::Solution;
use serde::Serialize;
use serde::de::DeserializeOwned;

const _: fn() = || {
    implements!(Effect: Copy + Debug + Eq + Send + Sync);
    let _ = |item: usize, knapsack: usize| Effect::Packed { item, knapsack };
    let _ = |item: usize| Effect::Discarded { item };
    let _ = [Effect::Ignored];

    implements!(Env: Clone + Debug + Send + Sync);
    let _: fn(&Instance, Rules) -> Env = Env::new;
    let _: fn(&Env) -> bool = Env::is_done;
    let _: fn(&Env) -> Option<usize> = Env::target;
    let _: fn(&Env) -> Vec<usize> = |env| env.remaining().collect();
    let _: fn(&Env) -> i64 = Env::profit;
    let _: fn(&Env) -> Solution = Env::solution;
    let _: fn(&mut Env, usize) -> Step = Env::step;
    let _: fn(&Env, usize) -> Vec<f32> = Env::state;
    let _: fn(&Env, usize) -> Vec<bool> = Env::mask;

    implements!(Placement: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [Placement::Largest, Placement::Smallest];

    implements!(Reward: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [Reward::Sur, Reward::Afshar];

    implements!(Rules: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    fields!(Rules { placement: Placement, reward: Reward, masking: bool });
    let _: Rules = Rules::PAPER;

    implements!(Step: Copy + Debug + PartialEq + Send + Sync);
    fields!(Step { effect: Effect, reward: f32, done: bool });
};
