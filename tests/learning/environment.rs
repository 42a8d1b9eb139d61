use itertools::Itertools;
use mkp_rl::env::{Effect, Env, Placement, Reward, Rules};
use mkp_rl::problem::{Instance, check};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::brute_force::{Tiny, seeded};
use crate::instances;

/// By efficiency, the items are 3, 2, 1 and 0.
fn four_items() -> Instance {
    Instance::new(vec![3, 3, 8, 5], vec![9, 7, 6, 1], vec![7, 10]).unwrap()
}

fn rules(placement: Placement, masking: bool) -> Rules {
    let mut rules = Rules::PAPER;
    (rules.placement, rules.masking) = (placement, masking);
    rules
}

#[test]
fn an_episode_by_hand() {
    let mut env = Env::new(&four_items(), Rules::PAPER);
    let pairs = [0.625, 0.1, 1.0, 0.6, 0.375, 0.7, 0.375, 0.9, 0.0, 0.0];
    assert_eq!(env.state(5), [&[4.0, 10.0, 7.0, 19.0, 23.0][..], &pairs].concat());
    assert_eq!(env.remaining().collect_vec(), [3, 2, 1, 0]);

    // Item 2 goes into the larger knapsack, which then is the smaller.
    let step = env.step(1);
    assert_eq!(
        (step.effect, step.reward, step.done),
        (Effect::Packed { item: 2, knapsack: 1 }, 1.0, false)
    );
    let state =
        [3.0, 7.0, 4.0, 11.0, 17.0, 0.625, 1.0 / 7.0, 0.375, 1.0, 0.375, 9.0 / 7.0, 0.0, 0.0];
    assert_eq!(env.state(4), state);

    // There is no fourth item any more.
    let step = env.step(3);
    assert_eq!((step.effect, step.reward), (Effect::Ignored, -0.02));
    assert_eq!(env.state(4), state);

    // Item 0 weighs 9, and the room is 7.
    let step = env.step(2);
    assert_eq!((step.effect, step.reward), (Effect::Discarded { item: 0 }, -0.001));
    assert_eq!(env.state(2), [2.0, 7.0, 4.0, 8.0, 8.0, 0.625, 1.0 / 7.0, 0.375, 1.0]);

    // After item 3 the rooms are 6 and 4, and item 1 weighs 7.
    let step = env.step(0);
    assert_eq!(
        (step.effect, step.reward, step.done),
        (Effect::Packed { item: 3, knapsack: 0 }, 0.625, true)
    );
    assert_eq!(env.state(1), [1.0, 6.0, 4.0, 3.0, 7.0, 0.375, 7.0 / 6.0]);
    assert_eq!(
        (env.profit(), env.solution().assignment()),
        (13, &[None, None, Some(1), Some(0)][..])
    );
}

#[test]
fn afshars_reward_by_hand() {
    let mut afshar = Rules::PAPER;
    afshar.reward = Reward::Afshar;
    let mut env = Env::new(&four_items(), afshar);
    assert_eq!([1, 3, 2].map(|action| env.step(action).reward), [8.0 / 60.0, -7.0, -9.0 / 7.0]);
}

#[test]
fn the_smallest_knapsack_is_filled_first_and_the_mask_follows_it() {
    let mut env = Env::new(&four_items(), Rules::default());
    assert_eq!((env.target(), env.mask(5)), (Some(0), vec![true, true, true, false, false]));
    assert_eq!(env.step(3).effect, Effect::Ignored);
    env.step(1);
    assert_eq!((env.target(), env.mask(3)), (Some(0), vec![true, false, false]));
    env.step(0);
    assert_eq!((env.target(), env.mask(3)), (Some(1), vec![true, true, false]));
}

fn brute_force(instance: &Instance) -> i64 {
    let resources = instance.resources().iter();
    let resources = resources.map(|r| (r.weights().to_vec(), r.capacities().to_vec())).collect();
    Tiny { profits: instance.profits().to_vec(), resources }.optimum()
}

fn best_episode(env: &Env) -> i64 {
    let branch = |action| {
        let mut next = env.clone();
        (next.step(action).effect != Effect::Ignored).then(|| best_episode(&next))
    };
    (0..env.remaining().count()).filter_map(branch).fold(env.profit(), i64::max)
}

fn any_rules() -> impl Strategy<Value = Rules> {
    let placement = prop_oneof![Just(Placement::Largest), Just(Placement::Smallest)];
    (placement, any::<bool>()).prop_map(|(placement, masking)| rules(placement, masking))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_actions_stay_feasible_and_end(instance in instances(12), rules in any_rules(), actions in vec(0..14_usize, 1..30)) {
        let mut env = Env::new(&instance, rules);
        for &action in actions.iter().cycle().take(instance.item_count() + 200) {
            let reward = env.step(action).reward;
            prop_assert!(reward.is_finite() && env.state(12).iter().all(|field| field.is_finite()));
            prop_assert_eq!(check(&instance, &env.solution()), Ok(env.profit()));
        }
        prop_assert!(env.is_done());
    }

    #[test]
    fn some_episode_reaches_the_optimum(instance in instances(6), rules in any_rules()) {
        prop_assume!(instance.resources().len() == 1 || rules.placement == Placement::Smallest);
        prop_assert_eq!(best_episode(&Env::new(&instance, rules)), brute_force(&instance));
    }
}
