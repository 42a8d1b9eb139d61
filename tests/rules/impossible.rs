//! When there is no packing, the answer says why.

use mkp_rl::problem::{Constraints, Instance, Objective, Scale};
use mkp_rl::solvers::{Exact, Options, SolveError, Status, solve};

use crate::{exact, fewest, proven, small};

#[track_caller]
fn cause(instance: Instance) -> String {
    let names = ["Generator", "Tent", "Stove", "Fuel"].map(String::from);
    match exact(&instance.with_item_names(names.into())) {
        Err(SolveError::Impossible { cause }) => cause,
        other => panic!("{other:?}"),
    }
}

fn requiring(required: &[usize]) -> Constraints {
    Constraints { required: required.into(), ..Constraints::default() }
}

#[test]
fn an_item_without_a_place_is_named() {
    let allowed = vec![Some(vec![1]), None, None, None];
    assert_eq!(
        cause(small(Constraints { allowed, ..requiring(&[0]) })),
        "Generator is required, and fits no knapsack that it is allowed in"
    );
    assert_eq!(
        cause(small(Constraints { together: vec![vec![0, 3], vec![3, 2]], ..requiring(&[2]) })),
        "Stove is required, and together with Generator and Fuel fits no knapsack"
    );
    assert_eq!(
        cause(fewest(vec![3, 12], vec![10, 10])),
        "Tent must be packed, and fits no knapsack"
    );
}

#[test]
fn rules_that_contradict_each_other_are_named() {
    let (together, apart) = (vec![vec![2, 3]], vec![vec![1, 2, 3]]);
    assert_eq!(
        cause(small(Constraints { together, apart, ..requiring(&[3]) })),
        "Fuel is required, but Stove and Fuel must be both together and apart"
    );
}

#[test]
fn a_lack_of_room_is_given_in_figures() {
    assert_eq!(
        cause(small(requiring(&[0, 1, 2]))),
        "the required items need 22 of weight, but all knapsacks together hold 17"
    );
    let max_items = vec![Some(1), Some(1)];
    assert_eq!(
        cause(small(Constraints { max_items, ..requiring(&[1, 2, 3]) })),
        "the required items number 3, but all knapsacks together take at most 2 items"
    );
    let allowed = vec![None, Some(vec![0]), Some(vec![0]), None];
    assert_eq!(
        cause(small(Constraints { allowed, ..requiring(&[1, 2]) })),
        "Tent and Stove must be packed, and need 13 of weight, but the knapsacks that they are \
         allowed in hold 10"
    );
    assert_eq!(
        cause(small(Constraints { apart: vec![vec![1, 2, 3]], ..requiring(&[1, 2, 3]) })),
        "Tent, Stove and Fuel must be packed and kept apart, which takes 3 knapsacks, but only 2 \
         can take them"
    );
}

/// Five items in a ring, each apart from the next, do not go into two knapsacks.
fn ring() -> Instance {
    let apart = (0..5).map(|item| vec![item, (item + 1) % 5]).collect();
    let rules = Constraints { apart, ..Constraints::default() };
    fewest(vec![1; 5], vec![10; 2]).with_constraints(rules).unwrap()
}

#[test]
fn impossible_takes_a_proof() {
    assert_eq!(
        cause(ring()),
        "there is no way to fit all the items into the knapsacks under the rules (`apart`)"
    );
    let unsearched = solve(&Exact::default(), &ring(), &Options::default().with_iterations(0));
    assert_eq!(unsearched.unwrap_err().status(), Some(Status::Unknown));
}

#[test]
fn no_knapsacks_hold_no_items_only() {
    assert_eq!(proven(&fewest(vec![], vec![])).minimized, Some(0));
    assert_eq!(cause(fewest(vec![0], vec![])), "Generator must be packed, and fits no knapsack");
}

#[test]
fn faulty_rules_are_refused_all_at_once() {
    let plain = || small(Constraints::default());
    let rules =
        Constraints { allowed: vec![Some(vec![2])], apart: vec![vec![0, 4]], ..requiring(&[]) };
    let error = plain().with_constraints(rules).unwrap_err().to_string();
    for part in ["1 entries for 4 items", "knapsack index 2", "`apart` names the item index 4"] {
        assert!(error.contains(part), "{error}");
    }
    let error = plain().with_costs(vec![-1], Scale::WHOLE).unwrap_err().to_string();
    assert!(
        error.contains("2 knapsacks but 1 costs") && error.contains("negative cost"),
        "{error}"
    );
    assert!(plain().with_objective(Objective::Cost).unwrap_err().to_string().contains("no costs"));
}
