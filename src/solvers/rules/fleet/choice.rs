//! A whole number of each kind, within a cost, with as much room as the cuts allow.

use itertools::{Itertools, izip};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rustc_hash::FxHashMap;

use super::program::Program;
use crate::problem::Random;
use crate::solvers::engine::Meter;
use crate::solvers::rules::model::RuleModel;

/// The exchanges that one choice tries, and the most knapsacks that one of them gives up.
const EXCHANGES: usize = 300;
const MOST_CLOSED: usize = 4;
/// The tightest cuts that a choice heeds.
const HEEDED_CUTS: usize = 64;
/// The room that a fleet counts less for each time that it could not be packed.
const FAILURE: f64 = 0.002;

pub(super) struct Choice<'a> {
    model: &'a RuleModel<'a>,
    supplies: Vec<usize>,
    /// The program's fractional counts, which every choice starts from.
    counts: Vec<f64>,
    /// The share of each kind's room that is taken to be lost.
    wastes: Vec<f64>,
    failures: FxHashMap<Vec<usize>, f64>,
}

impl<'a> Choice<'a> {
    pub fn new(model: &'a RuleModel, counts: Vec<f64>, wastes: Vec<f64>) -> Self {
        Self { model, supplies: model.supplies(), counts, wastes, failures: FxHashMap::default() }
    }

    pub fn record_failure(&mut self, fleet: Vec<usize>) {
        *self.failures.entry(fleet).or_default() += FAILURE;
    }

    /// The cost of the fractional counts.
    pub fn least_cost(&self) -> f64 {
        izip!(&self.counts, &self.model.kinds).map(|(count, kind)| count * kind.cost as f64).sum()
    }

    /// The share by which the fleet exceeds the tightest cut. It cannot be packed if that is
    /// negative.
    pub fn room(fleet: &[usize], program: &Program) -> f64 {
        program.cuts.iter().map(|cut| cut.room(fleet)).fold(f64::MAX, f64::min)
    }

    /// A fleet that costs at most `limit`, by a local search from the fractional counts.
    pub fn within(
        &self,
        limit: i64,
        program: &Program,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Vec<usize> {
        let kinds = &self.model.kinds;
        let growth = limit as f64 / self.least_cost().max(1e-9);
        let rounded = izip!(&self.counts, kinds, &self.supplies).map(|(count, kind, &supply)| {
            if kind.cost == 0 {
                supply.min((2.0 * count).ceil() as usize)
            } else {
                supply.min((count * growth) as usize)
            }
        });
        let mut best = rounded.collect_vec();
        let rooms = program.cuts.iter().map(|cut| (cut.room(&best), cut));
        let newest = program.cuts.iter().rev().take(HEEDED_CUTS);
        let tightest =
            rooms.k_smallest_by(HEEDED_CUTS, |a, b| a.0.total_cmp(&b.0)).map(|entry| entry.1);
        let cuts = tightest.chain(newest).collect_vec();
        let merit = |fleet: &Vec<usize>| {
            let lacks = program.rows().lists.iter().map(|list| {
                let takers =
                    izip!(fleet, &list.takers).filter_map(|(count, &takes)| takes.then_some(count));
                list.length.saturating_sub(takers.sum())
            });
            let room = cuts.iter().map(|cut| cut.room(fleet)).fold(f64::MAX, f64::min);
            let wasted = izip!(fleet, kinds, &self.wastes)
                .map(|(&n, kind, waste)| n as f64 * kind.cost as f64 * waste);
            room - wasted.sum::<f64>() / limit.max(1) as f64
                - lacks.sum::<usize>() as f64
                - self.failures.get(fleet).unwrap_or(&0.0)
        };
        let mut record = f64::MIN;
        for _ in 0..EXCHANGES {
            let fleet = self.exchanged(best.clone(), limit, rng);
            let merit = merit(&fleet);
            if merit >= record {
                (best, record) = (fleet, merit);
            }
        }
        meter.add(
            (EXCHANGES * cuts.len() + program.cuts.len()) * (kinds.len() + 4) + 400 * EXCHANGES,
        );
        best
    }

    /// Gives up a few random knapsacks, and spends what is left of `limit` on random others.
    fn exchanged(&self, mut fleet: Vec<usize>, limit: i64, rng: &mut Random) -> Vec<usize> {
        let kinds = &self.model.kinds;
        let in_use = (0..kinds.len())
            .filter(|&kind| fleet[kind] > 0 || self.counts[kind] > 0.0)
            .collect_vec();
        for _ in 0..rng.random_range(0..=MOST_CLOSED) {
            in_use
                .choose(rng)
                .into_iter()
                .for_each(|&kind| fleet[kind] = fleet[kind].saturating_sub(1));
        }
        let mut left = limit
            - izip!(&fleet, kinds).map(|(&count, kind)| count as i64 * kind.cost).sum::<i64>();
        for _ in 0..6 * MOST_CLOSED {
            let usual = in_use.choose(rng).copied().filter(|_| rng.random());
            let kind = usual.unwrap_or_else(|| rng.random_range(0..kinds.len()));
            if kinds[kind].cost <= left && fleet[kind] < self.supplies[kind] {
                fleet[kind] += 1;
                left -= kinds[kind].cost;
            }
        }
        fleet
    }
}
