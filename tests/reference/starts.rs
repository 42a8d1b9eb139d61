//! What `auto` adds to the exact search.

use mkp_rl::problem::{Family, Generator, Instance, Solution};
use mkp_rl::solvers::{
    Auto, Context, Ffde, Filtering, Found, Greedy, Mgh, Mthm, MultiDpt, Options, Rch, SolveError,
    Solver, solve,
};

use crate::{auto, hard, proven};

/// Answers with the same packing every time, or declines.
struct Fixed(Option<Solution>);

impl Solver for Fixed {
    fn name(&self) -> &str {
        "fixed"
    }

    fn search(&self, _: &Instance, _: &Context) -> Result<Found, SolveError> {
        let declined =
            SolveError::Unsupported { solver: "fixed".into(), reason: "declines".into() };
        self.0.clone().map(Found::from).ok_or(declined)
    }
}

/// The profit when no search is allowed.
fn start_profit(solver: &dyn Solver, instance: &Instance) -> Result<i64, SolveError> {
    Ok(solve(solver, instance, &Options::default().with_iterations(0))?.profit)
}

#[test]
fn it_is_never_below_a_constructive_solver() {
    let solvers: [&dyn Solver; _] = [
        &Greedy::default(),
        &Ffde::default(),
        &Mgh::default(),
        &Mthm::default(),
        &Rch::default(),
        &MultiDpt::default(),
        &Filtering::default(),
    ];
    for family in [Family::Uncorrelated, Family::Weak, Family::Strong, Family::SubsetSum] {
        // With more knapsacks than items, the reductions drop knapsacks that the others use.
        for knapsacks in [15, 30, 70] {
            let instance = Generator::new(family, 60, knapsacks).generate(2, 0).unwrap();
            let profit = start_profit(&Auto::default(), &instance).unwrap();
            for solver in solvers {
                let other = start_profit(solver, &instance).unwrap();
                assert!(profit >= other, "{} on {family:?}, m = {knapsacks}", solver.name());
            }
        }
    }
}

#[test]
fn it_is_not_below_ffde_without_any_time() {
    let instance = Generator::new(Family::Uncorrelated, 4_000, 1_000).generate(2, 0).unwrap();
    let options = Options::default().with_time_limit(std::time::Duration::ZERO);
    let profit = |solver: &dyn Solver| solve(solver, &instance, &options).unwrap().profit;
    assert!(profit(&Greedy::default()) < profit(&Ffde::default()));
    assert!(profit(&*auto()) >= profit(&Ffde::default()));
}

#[test]
fn an_added_start_is_used() {
    let instance = Generator::new(Family::Weak, 45, 15).generate(0, 0).unwrap();
    let best = proven(&instance);
    assert!(start_profit(&Auto::default(), &instance).unwrap() < best.profit);
    let auto = Auto::default().with_start(Box::new(Fixed(Some(best.solution))));
    assert_eq!(start_profit(&auto, &instance).unwrap(), best.profit);
}

#[test]
fn a_start_may_decline_but_not_cheat() {
    let instance = hard();
    let with =
        |answer| start_profit(&Auto::default().with_start(Box::new(Fixed(answer))), &instance);
    assert_eq!(with(None).unwrap(), start_profit(&Auto::default(), &instance).unwrap());
    let overfull = Solution::new(vec![Some(0); instance.item_count()]);
    assert!(matches!(with(Some(overfull)), Err(SolveError::Infeasible { .. })));
}

#[test]
fn parcels_come_within_half_a_percent_of_the_bound() {
    let instance = Generator::new(Family::Parcels, 213, 10).generate(11, 0).unwrap();
    let outcome =
        solve(&Auto::default(), &instance, &Options::default().with_iterations(300)).unwrap();
    assert!(outcome.profit as f64 > 0.995 * outcome.upper_bound as f64, "{outcome:?}");
}
