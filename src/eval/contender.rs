//! A solver under evaluation, and its runs on one instance.

use std::panic::resume_unwind;
use std::thread;
use std::time::Instant;

use rayon::prelude::*;

use super::finding::{Finding, Score};
use super::record::{Run, Trial};
use crate::problem::{Instance, Objective};
use crate::solvers::{Options, Outcome, SolveError, Solver, solve};

/// A solver, and its name in the results.
pub struct Contender {
    pub(super) label: String,
    solver: Box<dyn Solver>,
}

impl Contender {
    /// The solver, under a label that no other contender of the evaluation has.
    pub fn new(label: impl Into<String>, solver: Box<dyn Solver>) -> Self {
        Self { label: label.into(), solver }
    }

    /// Solves `runs` times, with seeds that count up, and calls `tick` after each.
    pub(super) fn trial(
        &self,
        instance: &Instance,
        runs: u32,
        options: &Options,
        tick: &(dyn Fn() + Sync),
    ) -> Result<Trial, SolveError> {
        let numbers = (0..runs).into_par_iter().filter(|_| !options.stop.is_raised());
        let runs = numbers.map(|number| {
            let seed = options.seed.wrapping_add(number.into());
            let start = Instant::now();
            let result = self.solve(instance, &options.clone().with_seed(seed));
            let unpacked = Run { seed, seconds: start.elapsed().as_secs_f64(), ..Run::default() };
            tick();
            match result {
                Ok(outcome) => Ok(measure(instance, &outcome, seed)),
                Err(SolveError::Infeasible { cause, .. }) => {
                    Ok(Run { finding: Finding::nothing(), violations: cause.0.len(), ..unpacked })
                }
                Err(error) => Ok(Run { finding: Finding::of_error(error)?, ..unpacked }),
            }
        });
        let solver = self.label.clone();
        match runs.collect() {
            Ok(runs) => Ok(Trial { solver, runs, unsupported: None }),
            Err(SolveError::Unsupported { reason, .. }) => {
                Ok(Trial { solver, runs: Vec::new(), unsupported: Some(reason) })
            }
            Err(error) => Err(error),
        }
    }

    /// A solve with several threads leaves the evaluation's pool. Inside it, rayon would give the
    /// solver no idle thread, and would run other solves on its clock while it waits.
    fn solve(&self, instance: &Instance, options: &Options) -> Result<Outcome, SolveError> {
        let run = || solve(&*self.solver, instance, options);
        if options.threads <= 1 {
            return run();
        }
        thread::scope(|scope| scope.spawn(run).join()).unwrap_or_else(|cause| resume_unwind(cause))
    }
}

fn measure(instance: &Instance, outcome: &Outcome, seed: u64) -> Run {
    let items = || outcome.solution.packed().map(|(item, _)| item);
    let mut packed = vec![0; instance.item_count().div_ceil(32)];
    items().for_each(|item| packed[item / 32] |= 1 << (item % 32));
    let knapsacks = match instance.objective() {
        Objective::Knapsacks | Objective::Cost => outcome.solution.used_knapsacks(),
        _ => (0..instance.knapsack_count()).collect(),
    };
    let usage = instance.resources().iter().enumerate().map(|(number, resource)| {
        let load: i64 = items().map(|item| resource.weights()[item]).sum();
        let room: i64 = knapsacks.iter().map(|&knapsack| resource.capacities()[knapsack]).sum();
        // Knapsacks without limits are all as large as the fullest.
        let fullest = || {
            let loads = outcome.solution.contents(instance).into_iter();
            loads.map(|items| instance.usage(number, items)).max().unwrap_or(0) as f64
        };
        let room =
            if instance.has_limits() { room as f64 } else { fullest() * knapsacks.len() as f64 };
        load as f64 / room.max(1.0)
    });
    let seconds = outcome.elapsed.as_secs_f64();
    Run {
        seed,
        finding: Finding::of(outcome),
        seconds,
        violations: 0,
        packed,
        usage: usage.collect(),
        trace: thinned_trace(outcome),
    }
}

/// The improvements made while the solver ran: the last one in each tenth of a decade of time.
fn thinned_trace(outcome: &Outcome) -> Vec<(f64, Score)> {
    let slot = |seconds: f64| (10.0 * seconds.log10()).floor();
    let mut trace: Vec<(f64, Score)> = Vec::new();
    for step in outcome.trace.iter().filter(|step| step.elapsed < outcome.elapsed) {
        let seconds = step.elapsed.as_secs_f64();
        let score = step.minimized.map(|value| -value).or((step.profit > 0).then_some(step.profit));
        if let Some(score) = score.filter(|&score| trace.last().is_none_or(|last| score > last.1)) {
            trace.pop_if(|last| slot(last.0) == slot(seconds));
            trace.push((seconds, score));
        }
    }
    trace
}
