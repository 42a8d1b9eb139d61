//! The least greatest load: multiway number partitioning, or scheduling for the least makespan.
//!
//! Longest-first and Karmarkar and Karp's [`differencing`] give a first packing. Each round then
//! has two steps:
//!
//! 1. The [`balance`] search splits the contents of two knapsacks anew, again and again.
//! 2. The solver is asked to pack the items into knapsacks cut down to a trial load, as in MULTIFIT
//!    (Coffman, Garey and Johnson 1978). A packing lowers the load, and a proof that there is none
//!    raises the bound. The trials are just below the best load, and halfway down to the bound.

mod balance;
mod differencing;
mod gauge;
mod model;
mod split;

use self::balance::Balance;
use self::model::Model;
use self::split::Split;
use super::engine::{ITERATION, Meter};
use super::series::{Reply, Series};
use super::{Context, Found, SolveError, Solver};
use crate::problem::{Instance, random};

/// Each round has this many times the effort of the one before.
const GROWTH: u64 = 2;

pub(super) fn search(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    let model = Model::new(instance);
    let mut series = Series::new(solver, instance, context);
    series.credit("quick bounds", |series| series.tighten(model.bound()));
    series.credit("longest-first", |series| {
        offer(Split::longest_first(&model, &context.budget), series);
    });
    if !series.is_proven() && !context.budget.expired() {
        series.credit("differencing", |series| offer(Split::by_differencing(&model), series));
    }
    let mut balance = Balance::new(random(context.seed, 0), context.budget.memory());
    loop {
        if series.best().is_none() {
            let (ceiling, effort) = (model.ceiling(), series.effort());
            try_load(&model, &mut series, ceiling, effort)?;
        }
        if let Some((best, _)) = series.best().filter(|_| !series.is_over()) {
            let split = Split::of(&model, best);
            series.credit("balancing", |series| run_balance(&mut balance, split, series));
        }
        let is_gaining = run_trials(&model, &mut series)?;
        if !series.next_round(if is_gaining { 1 } else { GROWTH }) {
            break;
        }
    }
    if let Some((best, _)) = series.best() {
        let mut split = Split::of(&model, best);
        series.credit("balancing", |series| {
            balance.even_out(&mut split, &context.budget);
            series.offer(split.solution());
        });
    }
    series.conclude()
}

fn offer(split: Option<Split>, series: &mut Series) {
    if let Some(split) = split {
        series.offer(split.solution());
    }
}

fn run_balance(balance: &mut Balance, mut split: Split, series: &mut Series) {
    let mut meter = Meter::new(series.budget(series.bounded_effort(), 1));
    match balance.settle(&mut split) {
        true => series.tighten(split.loads[0].max(split.loads[1])),
        false => balance.lower(&mut split, series.bound(), &mut meter),
    }
    series.spend(meter.spent() / ITERATION);
    series.offer(split.solution());
}

/// Tries the load just below the best, and then raises the bound by bisection. That ends with an
/// undecided trial, or with a packing, on which the balance search gains more than further trials
/// do. Says whether the gap has shrunk by a quarter.
fn run_trials(model: &Model, series: &mut Series) -> Result<bool, SolveError> {
    let gap = |series: &Series| series.best().map_or(0, |best| best.1 - series.bound());
    let before = gap(series);
    // Only in the last round, where nothing follows, is this repeated.
    while gap(series) > 0
        && !series.is_over()
        && try_load(model, series, series.bound() + gap(series) - 1, series.effort())?
        && series.effort() == u64::MAX
    {}
    let mut halfway = 0;
    while !series.is_over() && series.bound() >= halfway && gap(series) > 1 {
        halfway = series.bound() + gap(series) / 2;
        try_load(model, series, halfway - 1, series.bounded_effort())?;
    }
    Ok(gap(series) < before - before / 4)
}

/// Asks for a packing within this load, and says whether the question was decided.
fn try_load(
    model: &Model,
    series: &mut Series,
    load: i64,
    effort: u64,
) -> Result<bool, SolveError> {
    let Some(trial) = model.cut_down_to(load) else { return Ok(false) };
    series.credit("trial loads", |series| {
        match series.ask_for_any(&trial, series.budget(effort, 1))? {
            Reply::Packed(found) => series.offer(found.solution),
            Reply::Impossible(cause) if load >= model.ceiling() => {
                return Err(SolveError::Impossible { cause });
            }
            Reply::Impossible(_) => series.tighten(model.next_above(load)),
            Reply::Unknown => return Ok(false),
        }
        Ok(true)
    })
}
