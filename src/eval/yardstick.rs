//! What is known of an instance's optimum once every claim is heard, and which claims collide.

use std::fmt;

use serde::Serialize;

use super::record::Record;

const KNOWN: &str = "the best-known file";
const REFERENCE: &str = "the reference";

/// The optimum lies between `best` and `bound`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Yardstick {
    /// The greatest profit from the reference, the best-known file or any run.
    pub best: i64,
    pub bound: i64,
    /// Whether the two meet, with no claim against it.
    pub proven: bool,
}

/// Something about one instance that its owner must look at.
#[derive(Debug, Serialize)]
pub(crate) struct Flag {
    pub kind: FlagKind,
    pub group: String,
    pub instance: String,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FlagKind {
    /// A profit lies above a bound, so one of them is wrong.
    Contradiction,
    /// The checker refused a packing.
    Violation,
    /// A checked packing beats a best-known value that was not marked as proven.
    AboveBestKnown,
}

impl fmt::Display for Flag {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let kind = match self.kind {
            FlagKind::Contradiction => "contradiction",
            FlagKind::Violation => "violation",
            FlagKind::AboveBestKnown => "above the best known",
        };
        write!(formatter, "{kind} on {}: {}", self.instance, self.message)
    }
}

/// An amount, and who states it.
type Claim<'a> = (i64, &'a str);

impl Yardstick {
    /// Weighs the claims about one instance, and adds what is amiss to `flags`.
    pub fn of(record: &Record, flags: &mut Vec<Flag>) -> Self {
        let mut flag = |kind, message| {
            let (group, instance) = (record.group.clone(), record.name.clone());
            flags.push(Flag { kind, group, instance, message });
        };
        let show = |amount| record.scale().format(amount);

        let mut found: Claim = (0, "the empty packing");
        let mut bounds: Vec<Claim> = vec![(record.total_profit, "the sum of all profits")];
        let reference = record.reference.map(|one| (one.profit, one.upper_bound, REFERENCE));
        let runs = record.trials.iter().flat_map(|trial| {
            trial.runs.iter().map(|run| (run.profit, run.upper_bound, trial.solver.as_str()))
        });
        for (profit, bound, source) in runs.chain(reference) {
            found = if profit > found.0 { (profit, source) } else { found };
            bounds.push((bound, source));
        }
        for trial in &record.trials {
            if trial.runs.iter().any(|run| run.violations > 0) {
                flag(FlagKind::Violation, format!("{} gave an infeasible packing", trial.solver));
            }
        }

        let mut best = found;
        if let Some(known) = record.known {
            bounds.extend(known.upper_bound.map(|bound| (bound, KNOWN)));
            if known.best - known.rounding > found.0 {
                // A value that was rounded up past a bound contradicts nothing.
                let least_bound = bounds.iter().map(|bound| bound.0).fold(known.best, i64::min);
                best = (least_bound.max(known.best - known.rounding), KNOWN);
            } else if found.0 > known.best + known.rounding
                && known.upper_bound.is_none_or(|bound| found.0 <= bound)
            {
                let (source, profit, known) = (found.1, show(found.0), show(known.best));
                let message = format!("{source} has {profit}, and the file lists {known}");
                flag(FlagKind::AboveBestKnown, message);
            }
        }

        let broken = bounds.iter().filter(|bound| bound.0 < best.0).min();
        if let Some(&(bound, source)) = broken {
            let (holder, profit, bound) = (best.1, show(best.0), show(bound));
            let message =
                format!("{holder} has {profit}, but by {source} the optimum is at most {bound}");
            flag(FlagKind::Contradiction, message);
        }
        let standing = bounds.iter().map(|bound| bound.0).filter(|&bound| bound >= best.0);
        let bound = standing.min().unwrap_or(best.0);
        Self { best: best.0, bound, proven: bound == best.0 && broken.is_none() }
    }

    /// A profit in percent of the best.
    pub fn closeness(self, profit: i64) -> f64 {
        100.0 * share(profit, self.best)
    }

    /// How far the best lies under the bound, in percent of the bound.
    pub fn gap(self) -> f64 {
        100.0 * (self.bound - self.best) as f64 / self.bound.max(1) as f64
    }
}

/// `part / whole`, where nothing is all of nothing.
pub(super) fn share(part: i64, whole: i64) -> f64 {
    if whole == 0 { 1.0 } else { part as f64 / whole as f64 }
}
