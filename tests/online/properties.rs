//! What holds for every stream: no peeking, and the same decisions however they are asked for.

use std::ops::Range;

use mkp_rl::online::{Arrival, History, Knapsacks, Online, OnlineEnv, Placer};
use mkp_rl::problem::{Constraints, Instance, Objective, Resource, Scale, check};
use mkp_rl::solvers::{Options, solve};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::methods;

/// Amounts are in thousandths.
#[derive(Clone, Debug)]
struct Item {
    weights: Vec<i64>,
    profit: i64,
    allowed: Option<Vec<usize>>,
    label: Option<usize>,
}

#[derive(Clone, Debug)]
struct Job {
    capacities: Vec<Vec<i64>>,
    max_items: Option<usize>,
    minimizes: bool,
    has_rules: bool,
    items: Vec<Item>,
}

impl Job {
    /// Every tenth job has enough knapsacks for the index and the shortlist to come into play.
    fn draw(seed: u64, rng: &mut Pcg64Mcg) -> Self {
        let (resources, minimizes) = (rng.random_range(1..=3), rng.random_bool(0.5));
        let count = if seed.is_multiple_of(10) { 300 } else { rng.random_range(1..40) };
        let knapsacks =
            if minimizes { 2 * count } else { rng.random_range(count / 4..=count / 3 + 1) };
        let least = if rng.random_bool(0.5) { 20 } else { 12 };
        let capacity = |_| (0..resources).map(|_| 1000 * rng.random_range(least..=20)).collect();
        let mut job = Self {
            capacities: (0..knapsacks.max(1)).map(capacity).collect(),
            max_items: rng.random_bool(0.2).then(|| rng.random_range(1..4)),
            minimizes,
            has_rules: rng.random_bool(0.4),
            items: Vec::new(),
        };
        job.items = job.items(0..count, 1000, rng);
        job
    }

    /// Items whose amounts are multiples of `unit`.
    fn items(&self, range: Range<usize>, unit: i64, rng: &mut Pcg64Mcg) -> Vec<Item> {
        let item = |index: usize| Item {
            weights: self.capacities[0]
                .iter()
                .map(|_| rng.random_range(0..=12_000) / unit * unit)
                .collect(),
            profit: rng.random_range(0..30_000) / unit * unit,
            // For bins, an item's own knapsacks are always enough.
            allowed: (self.has_rules && rng.random_bool(0.3)).then(|| {
                let is_allowed =
                    |&k: &usize| (self.minimizes && k % 2 == index % 2) || rng.random_bool(0.4);
                (0..self.capacities.len()).filter(is_allowed).collect()
            }),
            label: (self.has_rules && rng.random_bool(0.5)).then(|| rng.random_range(0..6)),
        };
        range.map(item).collect()
    }

    /// As a reader would scale it: by as few decimals as all its items allow.
    fn instance(&self) -> Instance {
        let is_whole = self.items.iter().all(|item| item.profit % 1000 == 0);
        let is_whole =
            is_whole && self.items.iter().flat_map(|item| &item.weights).all(|w| w % 1000 == 0);
        let (unit, scale) =
            if is_whole { (1000, Scale::WHOLE) } else { (1, Scale::new(3).unwrap()) };
        let resource = |at: usize| {
            let weights = self.items.iter().map(|item| item.weights[at] / unit).collect();
            Resource::new("weight", weights, self.capacities.iter().map(|c| c[at] / unit).collect())
                .with_scale(scale)
        };
        let labelled = |label| {
            (0..self.items.len()).filter(|&at| self.items[at].label == Some(label)).collect()
        };
        let rules = Constraints {
            allowed: self.items.iter().map(|item| item.allowed.clone()).collect(),
            max_items: vec![self.max_items; self.capacities.len()],
            apart: (0..6).map(labelled).collect(),
            ..Constraints::default()
        };
        let profits = self.items.iter().map(|item| item.profit / unit).collect();
        let instance = Instance::with_resources(
            profits,
            (0..self.capacities[0].len()).map(resource).collect(),
        );
        let instance = instance.unwrap().with_profit_scale(scale).with_constraints(rules).unwrap();
        instance
            .with_objective(if self.minimizes { Objective::Knapsacks } else { Objective::Profit })
            .unwrap()
    }

    fn methods(&self) -> Vec<Online> {
        methods(self.minimizes, self.capacities[0].len())
    }

    fn solve(&self, method: &Online) -> Vec<Option<usize>> {
        let mut options = Options::default();
        options.tidy = true;
        solve(method, &self.instance(), &options).unwrap().solution.assignment().to_vec()
    }

    fn placer(&self, method: &Online) -> Placer {
        let written = |capacities: &Vec<i64>| {
            capacities.iter().map(|c| (c / 1000).to_string()).collect::<Vec<_>>().join(":")
        };
        let list: Vec<_> = self.capacities.iter().map(written).collect();
        let knapsacks: Knapsacks = list.join(",").parse().unwrap();
        let knapsacks = self.max_items.into_iter().fold(knapsacks, Knapsacks::with_max_items);
        let knapsacks = if self.minimizes { knapsacks.minimized() } else { knapsacks };
        Placer::new(&knapsacks, method, Some(self.items.len())).unwrap()
    }
}

fn arrival(item: &Item) -> Arrival {
    let arrival = Arrival::new(item.weights.iter().map(|&weight| weight as f64 / 1000.0));
    let arrival = item.allowed.iter().cloned().fold(arrival, Arrival::allowed_in);
    item.label
        .iter()
        .map(usize::to_string)
        .fold(arrival, Arrival::apart)
        .with_profit(item.profit as f64 / 1000.0)
}

fn jobs() -> impl Iterator<Item = (Job, Pcg64Mcg)> {
    (0..120).map(|seed| {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        (Job::draw(seed, &mut rng), rng)
    })
}

/// The later items change their sizes, profits, rules and decimals, and so the instance's scale.
#[test]
fn changing_later_items_never_changes_an_earlier_decision() {
    let mut differing = 0;
    for (job, mut rng) in jobs() {
        let (mut other, count) = (job.clone(), job.items.len());
        let kept = rng.random_range(0..count);
        other.items.splice(kept.., job.items(kept..count, 1, &mut rng));
        for method in job.methods() {
            let (first, second) = (job.solve(&method), other.solve(&method));
            assert_eq!(first[..kept], second[..kept], "{method:?} on {job:?}");
            differing += usize::from(first != second);
        }
    }
    assert!(differing > 300, "the later items did change");
}

#[test]
fn a_placer_decides_as_a_solve_does_with_a_history_or_without() {
    for (mut job, mut rng) in jobs() {
        let past = Job { items: job.items(0..400, 1, &mut rng), minimizes: false, ..job.clone() };
        let history = if rng.random_bool(0.5) {
            History::new([&past.instance()]).unwrap()
        } else {
            History::default()
        };
        let count = job.items.len();
        job.items.splice(count / 2.., job.items(count / 2..count, 10, &mut rng));
        for method in job.methods() {
            let method = method.with_history(history.clone());
            let mut placer = job.placer(&method);
            let placed: Vec<_> =
                job.items.iter().map(|item| placer.place(&arrival(item)).unwrap()).collect();
            assert_eq!(placed, job.solve(&method), "{job:?}");
        }
    }
}

#[test]
fn a_replayed_log_leads_to_the_same_later_decisions() {
    for (job, _) in jobs().step_by(3) {
        for method in job.methods() {
            let (decisions, mut restarted) = (job.solve(&method), job.placer(&method));
            for (at, (item, &knapsack)) in job.items.iter().zip(&decisions).enumerate() {
                match at < job.items.len() / 2 {
                    true => restarted.record(&arrival(item), knapsack).unwrap(),
                    false => assert_eq!(restarted.place(&arrival(item)).unwrap(), knapsack),
                }
            }
        }
    }
}

#[test]
fn any_actions_in_the_environment_keep_the_rules_and_earn_what_was_packed() {
    for (job, mut rng) in jobs().filter(|(job, _)| job.items.len() < 100) {
        let instance = job.instance();
        let [actions, width] = OnlineEnv::shape(instance.objective(), instance.resources().len());
        let (mut env, mut earned) = (OnlineEnv::new(&instance, &History::default()).unwrap(), None);
        while let Some(item) = env.item() {
            assert_eq!((env.observation().len(), env.mask().len()), (actions * width, actions));
            assert!(env.observation().iter().all(|value| value.abs() < 100.0));
            let (choices, action) = (env.choices(), rng.random_range(0..4));
            assert!(choices.len() > 1 && env.mask()[choices.len() - 1]);
            *earned.get_or_insert(0.0) += f64::from(env.step(action));
            assert_eq!(env.solution().assignment()[item], choices[action.min(choices.len() - 1)]);
        }
        let profit = check(&instance, &env.solution()).unwrap() as f64;
        let mean = instance.profits().iter().sum::<i64>() as f64 / instance.item_count() as f64;
        if let Some(earned) = earned.filter(|_| !job.minimizes) {
            assert!((earned * mean - profit).abs() <= 1e-3 * profit);
        }
    }
}
