//! Every mix of rules and objectives, against brute force. `MKP_RULES_CASES` asks for more cases.

use itertools::Itertools;
use mkp_rl::policy::Policy;
use mkp_rl::problem::{Constraints, Instance, Resource, Solution, check, sufficient_copies};
use mkp_rl::solvers::{Exact, Options, Outcome, SolveError, Solver, Status, solve};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::brute_force::{last_is_legal, optimum, tiny, value};
use crate::{auto, exact};

/// So many instances of each of the 96 mixes.
fn cases(rounds: u64) -> impl Iterator<Item = (u64, Instance)> {
    let asked = std::env::var("MKP_RULES_CASES").map(|cases| cases.parse().unwrap());
    (0..asked.unwrap_or(96 * rounds)).map(|seed| (seed, tiny(seed)))
}

/// Asserts that an answer contradicts nothing that brute force knows, and gives its status.
#[track_caller]
fn status(seed: u64, instance: &Instance, answer: Result<Outcome, SolveError>) -> Status {
    match (answer, optimum(instance)) {
        (Ok(outcome), Some(best)) => {
            let own = value(instance, outcome.solution.assignment());
            assert_eq!(own, outcome.minimized.unwrap_or(outcome.profit), "seed {seed}");
            let range = outcome.lower_bound.map_or(own..=outcome.upper_bound, |bound| bound..=own);
            assert!(range.contains(&best), "seed {seed}: {best} is not in {range:?}");
            outcome.status()
        }
        (Err(SolveError::Impossible { .. }), None) => Status::Infeasible,
        (Err(SolveError::NotFound { .. }), _) => Status::Unknown,
        (answer, best) => panic!("seed {seed}: {answer:?}, but the optimum is {best:?}"),
    }
}

#[test]
fn exact_proves_the_optimum_or_that_there_is_none() {
    let statuses = cases(8).map(|(seed, instance)| {
        let status = status(seed, &instance, exact(&instance));
        assert!(matches!(status, Status::Optimal | Status::Infeasible), "seed {seed}: {status}");
        status
    });
    let counts = statuses.counts();
    assert!(counts[&Status::Optimal] > counts[&Status::Infeasible], "{counts:?}");
}

#[test]
fn auto_does_the_same_on_two_threads_and_tidied() {
    let mut options = Options::default().with_iterations(20_000);
    (options.threads, options.tidy) = (2, true);
    for (seed, instance) in cases(4) {
        let status = status(seed, &instance, solve(&*auto(), &instance, &options));
        assert!(matches!(status, Status::Optimal | Status::Infeasible), "seed {seed}: {status}");
    }
}

#[test]
fn the_policy_packs_whenever_there_is_a_packing() {
    for (seed, instance) in cases(4) {
        let answer = solve(&Policy::shipped(), &instance, &Options::default());
        assert_ne!(status(seed, &instance, answer), Status::Unknown, "seed {seed}");
    }
}

#[test]
fn no_search_at_all_claims_nothing_false() {
    let solver: &dyn Solver = &Exact::default();
    let options = Options::default().with_time_limit(std::time::Duration::ZERO);
    let statuses = cases(8).map(|(seed, i)| status(seed, &i, solve(solver, &i, &options)));
    assert_eq!(statuses.unique().count(), 4);
}

#[test]
fn the_checker_accepts_just_the_legal_packings() {
    let mut rng = Pcg64Mcg::seed_from_u64(0);
    for (seed, instance) in cases(10) {
        let knapsacks = instance.knapsack_count();
        for _ in 0..20 {
            let place = |_| rng.random_bool(0.8).then(|| rng.random_range(0..knapsacks));
            let places = (0..instance.item_count()).map(place).collect_vec();
            let is_legal = (1..=places.len()).all(|end| last_is_legal(&instance, &places[..end]));
            assert_eq!(check(&instance, &Solution::new(places)).is_ok(), is_legal, "seed {seed}");
        }
    }
}

/// The instance with so many copies of each knapsack, unless that overflows.
fn with_copies(instance: &Instance, copies: impl Fn(usize) -> usize) -> Option<Instance> {
    let knapsacks = 0..instance.knapsack_count();
    let originals = knapsacks.flat_map(|k| vec![k; copies(k)]).collect_vec();
    let copied = |amounts: &[i64]| originals.iter().map(|&k| amounts[k]).collect_vec();
    let resource =
        |r: &Resource| Resource::new(r.name(), r.weights().into(), copied(r.capacities()));
    let rules = instance.constraints();
    let copies_of = |list: &Vec<usize>| originals.iter().positions(|k| list.contains(k)).collect();
    let rules = Constraints {
        allowed: rules.allowed.iter().map(|list| list.as_ref().map(copies_of)).collect(),
        max_items: originals.iter().filter_map(|&k| rules.max_items.get(k).copied()).collect(),
        ..rules.clone()
    };
    Instance::with_resources(
        instance.profits().into(),
        instance.resources().iter().map(resource).collect(),
    )
    .and_then(|copy| copy.with_costs(copied(instance.costs().unwrap()), instance.cost_scale()))
    .and_then(|copy| copy.with_constraints(rules)?.with_objective(instance.objective()))
    .ok()
}

#[test]
fn sufficient_copies_are_as_good_as_one_per_item() {
    let best = |instance: &Instance| exact(instance).ok().map(|o| (o.profit, o.minimized));
    for (seed, instance) in cases(4) {
        let few = with_copies(&instance, |knapsack| sufficient_copies(&instance, knapsack));
        let many = with_copies(&instance, |_| instance.item_count().max(1));
        if let Some((few, many)) = few.zip(many) {
            assert_eq!(best(&few), best(&many), "seed {seed}");
        }
    }
}
