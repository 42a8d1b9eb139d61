//! How a solver's gap falls with time.

use std::collections::BTreeMap;

use super::{Records, Summary};

/// The moments in each decade of time at which the gap is taken.
const STEPS: f64 = 20.0;

/// Seconds, and the mean gap in percent of all the solver's runs by then. A run that has no
/// packing yet has a gap of 100.
pub(crate) fn convergence(solver: &str, records: &Records, summary: &Summary) -> Vec<(f64, f64)> {
    let step = |seconds: f64| (STEPS * seconds.max(1e-7).log10()).ceil() as i32;
    let mut gains = BTreeMap::<i32, f64>::new();
    let (mut runs, mut gap) = (0.0, 0.0);
    let instances = records.instances.iter().zip(&summary.bounds);
    for (record, bounds) in instances.filter(|(_, bounds)| bounds.best.is_some()) {
        for run in record.trial(solver).iter().flat_map(|trial| &trial.runs) {
            let (mut reached, last) = (0.0, run.finding.score());
            let earlier =
                run.trace.iter().map(|&(seconds, score)| (seconds, last.min(Some(score))));
            for (seconds, score) in earlier.chain([(run.seconds, last)]) {
                let closeness = bounds.closeness(score).unwrap_or(0.0);
                *gains.entry(step(seconds)).or_default() += closeness - reached;
                reached = closeness;
            }
            runs += 1.0;
            gap += 100.0 - reached;
        }
    }
    // Summing back from the final gap keeps a zero exactly zero.
    let mut curve = Vec::new();
    for (&step, gain) in gains.iter().rev() {
        let seconds = |step| 10_f64.powf(f64::from(step) / STEPS);
        curve.extend([(seconds(step), gap / runs), (seconds(step - 1), (gap + gain) / runs)]);
        gap += gain;
    }
    curve.reverse();
    curve.dedup();
    curve
}
