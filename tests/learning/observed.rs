//! Episodes under a view: observations, masks, and the items behind the actions.

use mkp_rl::env::{Effect, ObservedEnv, Rules, View};
use mkp_rl::policy::Model;
use mkp_rl::problem::{Family, Generator, check};
use proptest::prelude::*;

use crate::instances;

proptest! {
    #[test]
    fn an_allowed_action_packs_the_item_that_it_stands_for(
        instance in instances(12),
        kind in 0..3_usize,
        pick in 0..12_usize,
    ) {
        let features = View::features(instance.resources().len(), 4);
        let view = [View::state(12, 3), View::scaled_state(12, 4), features][kind];
        let mut episode = ObservedEnv::new(&instance, Rules::default(), view).unwrap();
        while !episode.env().is_done() {
            prop_assert_eq!(episode.observation().len(), view.shape().iter().product::<usize>());
            let allowed: Vec<_> = (0..view.actions()).filter(|&a| episode.mask()[a]).collect();
            let action = allowed[pick % allowed.len()];
            let (item, knapsack) = (episode.choices()[action], episode.env().target().unwrap());
            prop_assert_eq!(episode.step(action).effect, Effect::Packed { item, knapsack });
        }
        prop_assert!(!episode.mask().contains(&true));
        prop_assert_eq!(check(&instance, &episode.env().solution()), Ok(episode.env().profit()));
    }
}

#[test]
fn a_restart_leaves_nothing_of_the_episode_before() {
    let draw = |items| Generator::new(Family::Qi, items, 3).generate(1, 0).unwrap();
    for view in [View::state(50, 3), Model::embedded(1).view()] {
        let start = |items| ObservedEnv::new(&draw(items), Rules::default(), view).unwrap();
        let (mut used, fresh) = (start(50), start(8));
        used.step(0);
        used.restart(&draw(8)).unwrap();
        assert_eq!((used.observation(), used.mask()), (fresh.observation(), fresh.mask()));
    }
}

#[test]
fn a_view_refuses_what_it_cannot_show() {
    let parcels = Generator::new(Family::Parcels, 20, 3).generate(1, 0).unwrap();
    let refusal = |view: View| view.admit(&parcels).unwrap_err().to_string();
    assert!(refusal(View::state(19, 3)).contains("holds 19 items, and this instance has 20"));
    assert!(refusal(View::state(20, 2)).contains("holds 2 knapsacks"));
    assert!(refusal(View::features(1, 8)).contains("for one resource"));
}

#[test]
fn a_model_survives_its_bytes() {
    let model = Model::embedded(2);
    assert_eq!(Model::from_bytes(&model.to_bytes()).unwrap(), model);
    assert!(Model::from_bytes(b"no model").is_err());
}
