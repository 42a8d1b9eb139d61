//! The bounds and the matching for one resource, each alone against brute force.

use std::cell::RefCell;
use std::rc::Rc;

use proptest::prelude::*;

use super::dual_feasible::DualFeasible;
use super::{Matching, cardinality};
use crate::problem::{Instance, Solution, check, random};
use crate::solvers::brute_force::{Tiny, seeded, tiny};
use crate::solvers::engine::{Incumbent, Meter, Search, Step};
use crate::solvers::lp::prices;
use crate::solvers::reduce::Reduced;
use crate::solvers::{Context, Options, bounds};

/// The reduced instance and its optimum, an incumbent that has packed nothing, and a meter.
fn setting(tiny: &Tiny) -> (Instance, i64, Incumbent<'static>, Meter) {
    let (weights, capacities) = tiny.resources[0].clone();
    let reduced = Reduced::new(&Instance::new(tiny.profits.clone(), weights, capacities).unwrap());
    let optimum = reduced.reduced_profit(tiny.optimum());
    let incumbent = Incumbent::new(Solution::empty(reduced.instance.item_count()), 0, |_, _| {});
    (reduced.instance, optimum, incumbent, Meter::new(Context::start(&Options::default()).budget))
}

fn dual_feasible_bound(instance: &Instance, incumbent: &Incumbent, meter: &mut Meter) -> i64 {
    let rate = prices::pooled(instance, meter).rates[0];
    let mut search = DualFeasible::new(instance, rate, Rc::default());
    while search.step(incumbent, &mut random(0, 0), meter).unwrap() == Step::Worked {}
    incumbent.bound()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_cardinality_bound_holds(tiny in tiny(10, 1)) {
        let (instance, optimum, incumbent, meter) = setting(&tiny);
        if optimum > 0 {
            cardinality::tighten(&instance, &incumbent, &meter.budget);
            prop_assert!((optimum..i64::MAX).contains(&incumbent.bound()));
        }
    }

    /// A knapsack far larger than the others is beyond the grid.
    #[test]
    fn the_dual_feasible_bound_holds(mut tiny in tiny(10, 1), shrink in 1..5_i64) {
        tiny.resources[0].1.iter_mut().skip(1).for_each(|capacity| *capacity /= shrink);
        let (instance, optimum, incumbent, mut meter) = setting(&tiny);
        if optimum > 0 {
            prop_assert!(dual_feasible_bound(&instance, &incumbent, &mut meter) >= optimum);
        }
    }

    #[test]
    fn matching_finds_a_packing_and_keeps_it_feasible(tiny in tiny(10, 1)) {
        let (instance, optimum, incumbent, mut meter) = setting(&tiny);
        let surplus = Rc::new(RefCell::new(vec![1.0; instance.item_count()]));
        let (mut matching, mut rng) = (Matching::new(&instance, surplus), random(0, 0));
        for _ in 0..20 {
            matching.step(&incumbent, &mut rng, &mut meter).unwrap();
            prop_assert_eq!(check(&instance, &incumbent.solution()), Ok(incumbent.profit()));
        }
        prop_assert!((optimum.min(1)..=optimum).contains(&incumbent.profit()));
    }
}

#[test]
fn a_dual_feasible_function_sees_what_counting_does_not() {
    // Light items raise the count, but a knapsack still holds only one heavy item.
    let resource = (vec![60, 60, 60, 60, 21, 21], vec![110, 110]);
    let tiny = Tiny { profits: vec![100, 100, 100, 100, 3, 3], resources: vec![resource] };
    let (instance, optimum, incumbent, mut meter) = setting(&tiny);
    incumbent.tighten(bounds::linear(&instance));
    cardinality::tighten(&instance, &incumbent, &meter.budget);
    assert!(incumbent.bound() > 300);
    assert_eq!((optimum, dual_feasible_bound(&instance, &incumbent, &mut meter)), (206, 206));
}
