//! What is known of an instance's optimum from all sources, and where they contradict each other.

use std::fmt;

use serde::Serialize;

use super::finding::{IMPOSSIBLE, Score};
use super::record::Record;

const KNOWN: &str = "the best-known file";
const REFERENCE: &str = "the reference";

/// The optimal score lies between `best` and `bound`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// The greatest score from the reference, the best-known file or any run, if one has a packing.
    pub best: Option<Score>,
    pub bound: Score,
    /// Whether the two meet or there can be no packing, with no claim against it.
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
    /// A packing beats a bound, so one of them is wrong.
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
            FlagKind::AboveBestKnown => "better than the best known",
        };
        write!(formatter, "{kind} on {}: {}", self.instance, self.message)
    }
}

/// A score, and who states it.
type Claim<'a> = (Score, &'a str);

impl Bounds {
    /// Weighs the claims about one instance, and adds what is amiss to `flags`.
    pub fn of(record: &Record, flags: &mut Vec<Flag>) -> Self {
        let mut flag = |kind, message| {
            let (group, instance) = (record.group.clone(), record.name.clone());
            flags.push(Flag { kind, group, instance, message });
        };
        let show = |score: Score| record.value_scale().format(score.saturating_abs());
        let minimizes = record.objective().minimizes();

        for trial in &record.trials {
            if trial.runs.iter().any(|run| run.violations > 0) {
                flag(FlagKind::Violation, format!("{} gave an infeasible packing", trial.solver));
            }
        }
        let (mut best, mut bounds) = claims(record);
        if let Some(known) = record.known {
            let listed = if minimizes { -known.best } else { known.best };
            let listed_bound = known.upper_bound.or(known.lower_bound.map(|bound| -bound));
            bounds.extend(listed_bound.map(|bound| (bound, KNOWN)));
            match best {
                Some((score, source)) if score >= listed - known.rounding => {
                    if score > listed + known.rounding && listed_bound.is_none_or(|b| score <= b) {
                        let (value, listed) = (show(score), show(listed));
                        let message = format!("{source} has {value}, and the file lists {listed}");
                        flag(FlagKind::AboveBestKnown, message);
                    }
                }
                _ => {
                    // A value that was rounded past a bound contradicts nothing.
                    let least_bound = bounds.iter().map(|bound| bound.0).fold(listed, Score::min);
                    best = Some((least_bound.max(listed - known.rounding), KNOWN));
                }
            }
        }

        let score = best.map(|best| best.0);
        let broken = bounds.iter().filter(|bound| Some(bound.0) < score).min();
        if let Some((&(bound, source), (score, holder))) = broken.zip(best) {
            let limit = match bound {
                IMPOSSIBLE => "there is no packing".into(),
                _ if minimizes => format!("the optimum is at least {}", show(bound)),
                _ => format!("the optimum is at most {}", show(bound)),
            };
            let message = format!("{holder} has {}, but by {source} {limit}", show(score));
            flag(FlagKind::Contradiction, message);
        }
        let unbroken = bounds.iter().map(|bound| bound.0).filter(|&bound| Some(bound) >= score);
        let target = score.unwrap_or(IMPOSSIBLE);
        let bound = unbroken.min().unwrap_or(target);
        Self { best: score, bound, proven: bound == target && broken.is_none() }
    }

    /// A score in percent of the best, and 0 for no packing. It is undefined if nobody has one.
    pub fn closeness(self, score: Option<Score>) -> Option<f64> {
        let best = self.best?;
        Some(score.map_or(0.0, |score| 100.0 * lesser_share(score, best)))
    }

    /// How far the best lies from the bound, in percent of the greater.
    pub fn gap(self) -> Option<f64> {
        let (best, bound) = (self.best?.unsigned_abs(), self.bound.unsigned_abs());
        Some(100.0 * best.abs_diff(bound) as f64 / best.max(bound).max(1) as f64)
    }
}

/// The best packing of any solve, and every bound.
fn claims(record: &Record) -> (Option<Claim<'_>>, Vec<Claim<'_>>) {
    let mut best = record.variant.is_none().then_some((0, "the empty packing"));
    let mut bounds = vec![match record.objective().minimizes() {
        true => (0, "its definition"),
        false => (record.total_profit, "the sum of all profits"),
    }];
    let runs = record
        .trials
        .iter()
        .flat_map(|trial| trial.runs.iter().map(|run| (run.finding, trial.solver.as_str())));
    for (finding, source) in runs.chain(record.reference.map(|one| (one.finding, REFERENCE))) {
        if finding.score() > best.map(|best| best.0) {
            best = finding.score().map(|score| (score, source));
        }
        bounds.push((finding.score_bound(), source));
    }
    (best, bounds)
}

/// The lesser of two values of an objective, as a share of the greater.
fn lesser_share(one: Score, other: Score) -> f64 {
    let (one, other) = (one.saturating_abs(), other.saturating_abs());
    share(one.min(other), one.max(other))
}

/// `part / whole`, where nothing is all of nothing.
pub(super) fn share(part: i64, whole: i64) -> f64 {
    if whole == 0 { 1.0 } else { part as f64 / whole as f64 }
}
