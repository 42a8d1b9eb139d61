//! Bin by bin without waste, for one resource.
//!
//! Each bin takes the heaviest group left, and is completed by an exact subset sum among the
//! others. That prefers heavy groups, so that the light ones are left to complete the last bins.
//! After the first pass, each bin overlooks a few groups at random.

use std::cmp::Reverse;

use itertools::Itertools;
use rand::RngExt;

use super::bin::Bin;
use super::first_fit::bins_to_fill;
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter, Search, Step};
use crate::solvers::knapsack::completions;

/// With more groups a pass takes too long, and sampling fills as well.
const MOST_GROUPS: usize = 2_000;
/// About the most groups that a bin chooses from.
const CANDIDATES: usize = 200;
/// The chance that a bin overlooks a group.
const OVERLOOKED: f64 = 0.1;
/// The work of one step, which is enough for a pass over a few hundred groups.
const STEP: u64 = 2_000_000;
/// It gives up after so many passes.
const PASSES: usize = 200;

pub(super) struct Completion<'a> {
    model: &'a RuleModel<'a>,
    /// The groups that are allowed anywhere, by falling weight.
    order: Vec<usize>,
    passes: usize,
    pass: Option<Pass<'a>>,
}

/// The bins that a pass has filled, those that it has yet to, and the groups that are left.
struct Pass<'a> {
    filled: Vec<Bin>,
    open: Box<dyn Iterator<Item = Bin> + 'a>,
    left: Vec<usize>,
}

impl<'a> Completion<'a> {
    /// The search, if the model is one that it suits.
    pub fn new(model: &'a RuleModel) -> Option<Self> {
        let suits = model.minimizes
            && model.tight_dimensions() == 1
            && model.groups.len() <= MOST_GROUPS
            && model.is_light(|group| group.allowed.is_some());
        let free = model.groups.iter().positions(|group| group.allowed.is_none());
        let order = || free.sorted_by_key(|&g| Reverse(model.groups[g].weights[0])).collect();
        suits.then(|| Self { model, order: order(), passes: 0, pass: None })
    }

    /// Gives a bin the heaviest group that it takes, and completes it.
    fn fill(&self, bin: &mut Bin, left: &mut Vec<usize>, rng: &mut Random, meter: &mut Meter) {
        let (model, mut work) = (self.model, 0);
        let weight = |&group: &usize| model.groups[group].weights[0];
        if let Some(first) = left.iter().position(|&group| bin.takes(model, &model.groups[group])) {
            bin.add(model, left.remove(first));
            let fitting = &left[left.partition_point(|group| weight(group) > bin.rooms[0])..];
            let seen = if self.passes == 0 { 1.0 } else { 1.0 - OVERLOOKED };
            let seen = f64::min(seen, CANDIDATES as f64 / fitting.len().max(1) as f64);
            let candidates =
                fitting.iter().copied().filter(|_| rng.random_bool(seen)).collect_vec();
            let subset =
                fullest(&candidates.iter().map(weight).collect_vec(), bin.rooms[0], &mut work);
            subset.into_iter().for_each(|position| bin.add_if_taken(model, candidates[position]));
            left.retain(|group| !bin.groups.contains(group));
        }
        meter.add(work + 10 * left.len());
    }
}

impl Search<Bins> for Completion<'_> {
    fn name(&self) -> &'static str {
        "completion"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let model = self.model;
        let mut pass = self.pass.take().unwrap_or_else(|| Pass {
            filled: Vec::new(),
            open: Box::new(bins_to_fill(model, &meter.budget)),
            left: self.order.clone(),
        });
        let until = meter.spent() + STEP;
        while let Some(mut bin) = pass.open.next()
            && !(pass.left.is_empty() && bin.groups.is_empty())
        {
            self.fill(&mut bin, &mut pass.left, rng, meter);
            pass.filled.push(bin);
            if meter.spent() > until {
                self.pass = Some(pass);
                return Ok(Step::Worked);
            }
        }
        incumbent.offer_completed(model, pass.filled, &meter.budget);
        meter.add(300 * model.groups.len());
        self.passes += 1;
        Ok(if self.passes < PASSES { Step::Worked } else { Step::Finished })
    }
}

/// The positions of falling weights that fill the room as well as it can find.
fn fullest(weights: &[i64], room: i64, work: &mut usize) -> Vec<usize> {
    let mut waste = 0;
    loop {
        let (mut subsets, sums) = completions(weights, room - waste..=room, 1);
        *work += 8 * sums;
        if !subsets.is_empty() || waste == room {
            return subsets.pop().unwrap_or_default();
        }
        waste = waste.saturating_mul(4).max(1 + room / 100_000).min(room);
    }
}
