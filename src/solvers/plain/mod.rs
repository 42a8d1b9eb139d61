//! The course of a solve: reductions, the pooled knapsack, other solvers' packings, and then all
//! searches in turn.

mod starts;

use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;

use self::starts::Starter;
pub(super) use self::starts::Starts;
use super::engine::{ITERATION, Incumbent, Limit, Meter, Stop, Task, schedule};
use super::lp::prices;
use super::one_resource::{self, Matching, Pooled, cardinality};
use super::reduce::Reduced;
use super::worker::Worker;
use super::{Context, Found, SolveError, bounds, many_resources, one_knapsack};
use crate::problem::{Instance, Random, Solution, random};

/// The first attempt at the pooled knapsack cannot stop before about this much time.
const POOLING_PER_ITEM: Duration = Duration::from_nanos(200);
/// The parts of the time limit that this attempt gets, that one start gets, and by which all
/// starts have ended.
const POOLING_SHARE: f64 = 0.1;
const START_SHARE: f64 = 0.35;
const STARTS_END: f64 = 0.6;
/// A slower start's memory is divided by this. On large weights its lists would take it all.
const START_MEMORY_PARTS: usize = 16;
/// Where matching applies, it overtakes the slower starts in less than the longer of these times.
const BEFORE_MATCHING: Duration = Duration::from_secs(1);
const MATCHING_PER_ITEM: Duration = Duration::from_micros(5);

/// Searches until the best packing is proven or the budget ends. With `learnt`, the searches may
/// use learnt models.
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
    let incumbent = Incumbent::new(Solution::empty(instance.item_count()), 0, report);
    let mut meter = Meter::new(context.budget.or_until(&incumbent.proven));
    let mut rng = random(context.seed, 0);

    if let Some(given) = context.given_for(original) {
        let given = reduced.reduced_solution(original, given);
        incumbent.offer(given.profit(instance), || given);
    }
    let starter = Starter::new(original, &reduced, &incumbent);
    let pooled = open(instance, &incumbent, starts, starter, context, &mut rng, &mut meter)?;
    let mut stop = Stop::Limit(Limit::Time);
    if !meter.budget.expired() {
        let prices = incumbent.credit("prices", &mut meter, |meter| {
            let prices = prices::by_knapsack(instance, meter);
            incumbent.tighten(prices.bound);
            prices
        });
        let profits = instance.profits().iter();
        let surplus = profits.zip(&prices.items).map(|(&p, price)| p as f64 - price).collect_vec();
        let (prices, surplus, incumbent) = (&prices, &surplus, &incumbent);
        let proof = &Arc::default();
        let worker =
            Worker { index: 0, instance, incumbent, prices, surplus, proof, learnt, context };
        stop = search(worker, pooled, &mut rng, &mut meter);
    }

    let mut found = Found::from(reduced.original_solution(original, &incumbent.solution()));
    found.upper_bound = Some(reduced.original_profit(incumbent.bound()));
    found.iterations = Some(meter.spent() / ITERATION);
    found.note = (!incumbent.proven.is_raised()).then(|| stop.to_string());
    found.statistics = incumbent.take_statistics();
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
        incumbent.credit("linear bound", meter, |_| incumbent.tighten(bounds::linear(instance)));
    }
    if hurried {
        starter.run(starts.quick, context, part(START_SHARE), meter)?;
    }
    let pooled = (one_resource && !(hurried && meter.budget.expired())).then(|| {
        incumbent.credit("pooling", meter, |meter| {
            Pooled::open(instance, incumbent, part(POOLING_SHARE), rng, meter)
        })
    });
    if !hurried {
        starter.run(starts.quick, context, part(START_SHARE), meter)?;
    }
    if one_resource && instance.knapsack_count() > 1 && !meter.budget.expired() {
        incumbent.credit("cardinality bound", meter, |meter| {
            cardinality::tighten(instance, incumbent, &meter.budget)
        });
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
    starter.run(starts.added.iter().chain(starts.slower), &context, part(START_SHARE), meter)?;
    Ok(pooled)
}

/// Runs `first` on this thread and the other workers beside it, until `first` stops.
fn search<'a>(
    first: Worker<'a>,
    pooled: Option<Pooled<'a>>,
    rng: &mut Random,
    meter: &mut Meter,
) -> Stop {
    let Worker { incumbent, context, .. } = first;
    meter.budget = meter.budget.shared_by(context.threads);
    let pooled = pooled.map(|pooled| pooled.into_task(first.has_long_patterns()));
    let own = pooled.into_iter().chain(tasks(first, rng)).collect();
    let helper = |index, rng: &mut Random| tasks(Worker { index, ..first }, rng);
    schedule::run(own, helper, context.team(), incumbent, rng, meter)
}

/// The searches that suit the shape of the instance.
fn tasks<'a>(worker: Worker<'a>, rng: &mut Random) -> Vec<Task<'a>> {
    match (worker.instance.knapsack_count(), worker.instance.resources().len()) {
        (_, 1) => one_resource::tasks(worker, rng),
        (1, _) => one_knapsack::tasks(worker, rng),
        _ => many_resources::tasks(worker, rng),
    }
}
