//! Tiny jobs with every mix of kerf, classes, rules and objective, against all their packings.

use itertools::Itertools;
use mkp_rl::catalog;
use mkp_rl::formats::{Reader, to_json};
use mkp_rl::problem::{Instance, Objective, Resource, Solution, check};
use mkp_rl::solvers::{Options, SolveError, solve};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::rules;

type Places = [Option<usize>];

/// `MKP_JOBS_CASES` asks for more.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("MKP_JOBS_CASES").map_or(1_000, |cases| cases.parse().unwrap())
}

fn tiny(seed: u64) -> Instance {
    let mut rng = Pcg64Mcg::seed_from_u64(!seed);
    // Most mixes of many rules have no packing, so half the jobs have one rule at most.
    let mix = if rng.random_bool(0.5) { 31 } else { 1 << rng.random_range(0..8) & 31 };
    let mut job = rules::tiny(seed * 32 + (rng.random_range(0..32) & mix));
    if rng.random_bool(0.6) {
        let labels = [Some("oak"), Some("pine"), Some("ash"), None];
        let labels = &labels[..rng.random_range(2..=4)];
        let classes = (0..job.item_count()).map(|_| labels[rng.random_range(0..labels.len())]);
        job = job.with_classes(&classes.collect_vec()).unwrap();
    }
    if rng.random_bool(0.4) {
        let kerf = rng.random_range(0..=job.weights().iter().max().map_or(0, |most| most / 8 + 1));
        job = job.with_kerf(kerf).unwrap();
    }
    let is_small = job.resources().iter().flat_map(Resource::weights).all(|&weight| weight < 1_000);
    match rng.random_range(0..4) {
        0 if is_small => job.with_even_split(),
        0 | 1 => job.with_objective(Objective::Load).unwrap(),
        _ => job,
    }
}

/// What some items use of a resource, laid end to end.
fn length(job: &Instance, resource: usize, items: &[usize]) -> i128 {
    let gaps = if resource == 0 { items.len().saturating_sub(1) as i64 * job.kerf() } else { 0 };
    (items.iter().map(|&item| job.resources()[resource].weights()[item]).sum::<i64>() + gaps).into()
}

fn inside(places: &Places, knapsack: usize) -> Vec<usize> {
    places.iter().positions(|&place| place == Some(knapsack)).collect()
}

/// The job with its rules, but with knapsacks that hold anything.
fn rules_alone(job: &Instance) -> Instance {
    let (items, knapsacks) = (vec![0; job.item_count()], vec![0; job.knapsack_count()]);
    let objective =
        if job.objective().minimizes() { Objective::Knapsacks } else { job.objective() };
    let weightless = Instance::new(items.clone(), items, knapsacks).unwrap();
    weightless
        .with_constraints(job.constraints().clone())
        .unwrap()
        .with_objective(objective)
        .unwrap()
}

fn last_is_legal(job: &Instance, ruled: &Instance, places: &Places) -> bool {
    rules::last_is_legal(ruled, places)
        && places[places.len() - 1].is_none_or(|knapsack| {
            let items = inside(places, knapsack);
            let fits = |(r, own): (usize, &Resource)| {
                length(job, r, &items) <= own.capacities()[knapsack].into()
            };
            items.iter().filter_map(|&item| job.class(item)).all_equal()
                && (!job.has_limits() || job.resources().iter().enumerate().all(fits))
        })
}

fn value(job: &Instance, places: &Places) -> i64 {
    if job.objective() != Objective::Load {
        return rules::value(job, places);
    }
    let all = (0..job.item_count()).collect_vec();
    let pairs = (0..job.resources().len()).cartesian_product(0..job.knapsack_count());
    let loads = pairs.map(|(resource, knapsack)| {
        let used = length(job, resource, &inside(places, knapsack));
        let whole = match (job.has_limits(), job.resources()) {
            (false, [_]) => return used,
            (false, _) => length(job, resource, &all),
            (true, resources) => resources[resource].capacities()[knapsack].into(),
        };
        (used * 10_i128.pow(18) + whole.max(1) - 1) / whole.max(1)
    });
    loads.max().unwrap() as i64
}

fn optimum(job: &Instance, ruled: &Instance, places: &mut Vec<Option<usize>>) -> Option<i64> {
    if places.len() == job.item_count() {
        return Some(value(job, places));
    }
    let values = (0..job.knapsack_count()).map(Some).chain([None]).filter_map(|place| {
        places.push(place);
        let best = last_is_legal(job, ruled, places).then(|| optimum(job, ruled, places)).flatten();
        places.pop();
        best
    });
    if job.objective().minimizes() { values.min() } else { values.max() }
}

#[test]
fn the_optimum_is_found_and_proven_or_there_is_none() {
    let solvers = ["exact", "auto"].map(|name| catalog::solver(name).unwrap());
    let mut packable = 0;
    for seed in seeds() {
        let job = tiny(seed);
        let mut options = Options::default().with_seed(seed);
        options.tidy = seed % 4 < 2;
        let found = match solve(&*solvers[seed as usize % 2], &job, &options) {
            Ok(outcome) => {
                assert!(outcome.is_optimal(), "seed {seed}: {}", to_json(&job));
                Some(outcome.minimized.unwrap_or(outcome.profit))
            }
            Err(SolveError::Impossible { .. }) => None,
            Err(error) => panic!("seed {seed}: {error}"),
        };
        let best = optimum(&job, &rules_alone(&job), &mut Vec::new());
        assert_eq!(found, best, "seed {seed}: {}", to_json(&job));
        packable += u64::from(best.is_some());
    }
    assert!(packable > seeds().end / 3, "only {packable} jobs have a packing");
}

#[test]
fn a_solve_that_is_cut_short_has_a_valid_bound() {
    let exact = catalog::solver("exact").unwrap();
    for seed in seeds().step_by(3) {
        let job = tiny(seed);
        let best = optimum(&job, &rules_alone(&job), &mut Vec::new());
        match solve(&*exact, &job, &Options::default().with_iterations(seed % 2)) {
            Ok(outcome) if job.objective().minimizes() => {
                assert!(outcome.lower_bound <= best, "seed {seed}")
            }
            Ok(outcome) => assert!(Some(outcome.upper_bound) >= best, "seed {seed}"),
            Err(SolveError::Impossible { .. }) => assert_eq!(best, None, "seed {seed}"),
            Err(error) => {
                assert!(matches!(error, SolveError::NotFound { .. }), "seed {seed}: {error}")
            }
        }
    }
}

#[test]
fn the_checker_agrees_on_random_packings() {
    let mut feasible = 0;
    for seed in seeds() {
        let (job, mut rng) = (tiny(seed), Pcg64Mcg::seed_from_u64(seed));
        let (ruled, knapsacks) = (rules_alone(&job), job.knapsack_count());
        let choices = knapsacks + usize::from(!job.objective().minimizes());
        for _ in 0..10 {
            let place = |_| Some(rng.random_range(0..choices)).filter(|&place| place < knapsacks);
            let places = (0..job.item_count()).map(place).collect_vec();
            let is_legal =
                (1..=places.len()).all(|end| last_is_legal(&job, &ruled, &places[..end]));
            assert_eq!(check(&job, &Solution::new(places)).is_ok(), is_legal, "seed {seed}");
            feasible += u64::from(is_legal);
        }
    }
    assert!(feasible > seeds().end);
}

#[test]
fn a_job_is_read_back_from_its_json() {
    for job in seeds().map(tiny).filter(|job| job.item_count() > 0) {
        let json = to_json(&job);
        assert_eq!(Reader::default().parse(json.as_bytes()).unwrap(), [job], "{json}");
    }
}
