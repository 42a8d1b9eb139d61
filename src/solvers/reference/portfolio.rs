//! The course of a solve: reductions, the pooled knapsack, other solvers' packings, and then all
//! searches in turn.

use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;

use super::incumbent::Incumbent;
use super::local::Matching;
use super::meter::Meter;
use super::pooled::Pooled;
use super::reduce::Reduced;
use super::schedule::{self, ITERATION, Stop, Task};
use super::search::Worker;
use super::starts::{Starter, Starts};
use super::{cardinality, lagrangian, multidimensional, resources, standard};
use crate::problem::{Instance, Random, Solution, random};
use crate::solvers::single::Limit;
use crate::solvers::{Context, Found, SolveError, StopFlag, bounds};

/// The first attempt at the pooled knapsack cannot stop before about this much time.
const POOLING_PER_ITEM: Duration = Duration::from_nanos(200);
/// The parts of the time limit that this attempt gets, that one start gets, and by which all
/// starts have ended.
const POOLING_SHARE: f64 = 0.1;
const START_SHARE: f64 = 0.35;
const STARTS_END: f64 = 0.6;
/// A slower start gets one such part of the memory. On large weights its lists would take it all.
const START_MEMORY_PARTS: usize = 16;
/// Where matching applies, it overtakes the slower starts in less than the longer of these times.
const BEFORE_MATCHING: Duration = Duration::from_secs(1);
const MATCHING_PER_ITEM: Duration = Duration::from_micros(5);

/// Searches until the best packing is proven or the budget ends. With `learnt`, the searches may use
/// learnt models.
pub(super) fn run(
    original: &Instance,
    context: &Context,
    starts: Starts,
    learnt: bool,
) -> Result<Found, SolveError> {
    let reduced = Reduced::new(original);
    let instance = &reduced.instance;
    let report = |profit, bound| {
        context.report(reduced.original_profit(profit), Some(reduced.original_profit(bound)));
    };
    let incumbent = Incumbent::new(Solution::empty(instance.item_count()), 0, &report);
    let mut meter = Meter::new(context.budget.or_until(&incumbent.proven));
    let mut rng = random(context.seed, 0);

    let starter = Starter::new(original, &reduced, &incumbent);
    let pooled = open(instance, &incumbent, starts, starter, context, &mut rng, &mut meter)?;
    let mut stop = Stop::Limit(Limit::Time);
    if !meter.budget.expired() {
        let prices = lagrangian::by_knapsack(instance, &mut meter);
        incumbent.tighten(prices.bound);
        let profits = instance.profits().iter();
        let surplus = profits.zip(&prices.items).map(|(&p, price)| p as f64 - price).collect_vec();
        let (prices, surplus, incumbent) = (&prices, &surplus, &incumbent);
        let proof = &Arc::default();
        let worker =
            Worker { index: 0, instance, incumbent, prices, surplus, proof, learnt, context };
        stop = search_on_all_threads(worker, pooled, &mut rng, &mut meter);
    }

    let mut found = Found::from(reduced.original_solution(original, &incumbent.solution()));
    found.upper_bound = Some(reduced.original_profit(incumbent.bound()));
    found.iterations = Some(meter.spent() / ITERATION);
    found.note = (!incumbent.proven.is_raised()).then(|| stop.to_string());
    Ok(found)
}

/// Finds the first packings and bounds, the cheapest first, until there is a proof.
fn open<'a>(
    instance: &'a Instance,
    incumbent: &Incumbent,
    starts: Starts,
    mut starter: Starter,
    context: &Context,
    rng: &mut Random,
    meter: &mut Meter,
) -> Result<Option<Pooled<'a>>, SolveError> {
    let limit = context.budget.remaining().map(|remaining| remaining + context.budget.elapsed());
    let part = |share: f64| limit.map_or(Duration::MAX, |limit| limit.mul_f64(share));
    // Pooling often ends the solve, but where time is short it would crowd out the quick starts.
    let hurried = part(POOLING_SHARE) < POOLING_PER_ITEM * instance.item_count() as u32;
    let one_resource = instance.resources().len() == 1;
    if hurried || !one_resource {
        incumbent.tighten(bounds::linear(instance));
    }
    if hurried {
        starter.run(starts.quick, context, part(START_SHARE))?;
    }
    let pooled = (one_resource && !(hurried && meter.budget.expired()))
        .then(|| Pooled::open(instance, incumbent, part(POOLING_SHARE), rng, meter));
    if !hurried {
        starter.run(starts.quick, context, part(START_SHARE))?;
    }
    if !meter.budget.expired() {
        cardinality::tighten(instance, incumbent, &meter.budget);
    }
    let mut context = context.clone();
    context.budget = context.budget.shared_by(START_MEMORY_PARTS);
    if limit.is_some() {
        let mut left = part(STARTS_END).saturating_sub(context.budget.elapsed());
        if Matching::suits(instance) {
            left = left.min(BEFORE_MATCHING.max(MATCHING_PER_ITEM * instance.item_count() as u32));
        }
        context.budget = context.budget.at_most(left);
    }
    starter.run(starts.added.iter().chain(starts.slower), &context, part(START_SHARE))?;
    Ok(pooled)
}

/// Runs `first` on this thread and the other workers beside it, until `first` stops.
fn search_on_all_threads<'a>(
    first: Worker<'a>,
    pooled: Option<Pooled<'a>>,
    rng: &mut Random,
    meter: &mut Meter,
) -> Stop {
    let Worker { incumbent, context, .. } = first;
    let finished = StopFlag::default();
    meter.budget = meter.budget.shared_by(context.threads);
    std::thread::scope(|scope| {
        for index in 1..context.threads {
            let mut meter = Meter::new(meter.budget.or_until(&finished));
            let mut rng = random(context.seed, index as u64);
            // A thread that the system refuses is simply missed.
            let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                let tasks = tasks(Worker { index, ..first }, &mut rng);
                schedule::run(tasks, incumbent, &mut rng, &mut meter)
            });
        }
        let pooled = pooled.map(|pooled| pooled.into_task(standard::has_long_patterns(first)));
        let tasks = pooled.into_iter().chain(tasks(first, rng)).collect();
        let stop = schedule::run(tasks, incumbent, rng, meter).unwrap_or_else(Stop::Limit);
        finished.raise();
        stop
    })
}

/// The searches that suit the shape of the instance.
fn tasks<'a>(worker: Worker<'a>, rng: &mut Random) -> Vec<Task<'a>> {
    match (worker.instance.knapsack_count(), worker.instance.resources().len()) {
        (_, 1) => standard::tasks(worker, rng),
        (1, _) => multidimensional::tasks(worker, rng),
        _ => resources::tasks(worker, rng),
    }
}
