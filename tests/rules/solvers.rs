//! No solver ignores a rule.

use mkp_rl::policy::Policy;
use mkp_rl::problem::{Constraints, Instance, Solution};
use mkp_rl::solvers::{
    Context, Ffde, Found, Ga, Greedy, Mthm, Options, Pso, Random, Sa, SolveError, Solver, Ugga,
    solve,
};

use crate::{fewest, small};

fn second_required() -> Instance {
    small(Constraints { required: vec![1], ..Constraints::default() })
}

/// A user's solver that passes the instance on, or else packs nothing.
struct Own {
    takes_constraints: bool,
    inner: Option<Box<dyn Solver>>,
}

impl Solver for Own {
    fn name(&self) -> &str {
        "own"
    }

    fn takes_constraints(&self) -> bool {
        self.takes_constraints
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        let nothing = || Ok(Solution::empty(instance.item_count()).into());
        self.inner.as_ref().map_or_else(nothing, |inner| inner.search(instance, context))
    }
}

#[test]
fn baselines_refuse_even_when_called_directly() {
    let baselines: [Box<dyn Solver>; _] = [
        Box::new(Greedy::default()),
        Box::new(Ffde::default()),
        Box::new(Mthm::default()),
        Box::new(Ugga::default()),
        Box::new(Random::default()),
        Box::new(Ga::default()),
        Box::new(Pso::default()),
        Box::new(Sa::default()),
    ];
    for baseline in baselines {
        let caller = Own { takes_constraints: true, inner: Some(baseline) };
        for instance in [second_required(), fewest(vec![1], vec![1])] {
            let answer = solve(&caller, &instance, &Options::default());
            assert!(matches!(answer, Err(SolveError::Unsupported { .. })), "{answer:?}");
        }
    }
}

#[test]
fn a_users_solver_is_refused_or_checked() {
    let error = |takes_constraints| {
        let own = Own { takes_constraints, inner: None };
        solve(&own, &second_required(), &Options::default()).unwrap_err().to_string()
    };
    assert!(error(false).contains("`own` cannot keep rules"));
    assert!(error(true).contains("item 2 must be packed, but is left out"));
}

#[test]
fn any_solver_keeps_out_an_item_of_no_profit() {
    let rules = Constraints { allowed: vec![Some(vec![]), None], ..Constraints::default() };
    let instance = Instance::new(vec![0, 4], vec![1, 1], vec![5]).unwrap();
    let outcome =
        solve(&Greedy::default(), &instance.with_constraints(rules).unwrap(), &Options::default());
    assert_eq!(outcome.unwrap().solution.assignment(), [None, Some(0)]);
}

#[test]
fn the_policy_says_what_it_did_not_place_itself() {
    let outcome = solve(&Policy::shipped(), &second_required(), &Options::default()).unwrap();
    assert!(outcome.note.unwrap().contains("first fit or a search 1"));
}
