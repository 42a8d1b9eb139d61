//! Bin by bin with almost no waste, for many groups of one weight each.
//!
//! Each bin takes the heaviest group left, then random ones, and last the heaviest that still fits.
//! Of many such draws it keeps the first that wastes little enough, or else the best. Random groups
//! leave the rest as varied as it was, so that late bins fill as well as early ones. It is the
//! minimum bin slack heuristic, with sampling in place of enumeration.

use std::cmp::Reverse;

use itertools::Itertools;
use rand::RngExt;

use super::first_fit::bins_to_fill;
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter, Search, Step};
use crate::solvers::min_tree::MinTree;

/// How hard a pass tries to fill each bin.
struct Pass {
    /// The share of the bin that may be wasted.
    waste: f64,
    /// The groups that it may draw.
    draws: usize,
}

/// Which waste is within reach depends on the weights, so the passes try several.
const PASSES: [Pass; 4] = [
    Pass { waste: 2e-4, draws: 100 },
    Pass { waste: 1e-3, draws: 100 },
    Pass { waste: 5e-5, draws: 400 },
    Pass { waste: 5e-3, draws: 400 },
];

pub(super) struct Filling<'a> {
    model: &'a RuleModel<'a>,
    passes: std::slice::Iter<'static, Pass>,
    /// The groups by falling weight, their weights, and those of the ones that are left.
    order: Vec<usize>,
    weights: Vec<i64>,
    left: MinTree,
}

impl Search<Bins> for Filling<'_> {
    fn name(&self) -> &'static str {
        "filling"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let Some(&Pass { waste, draws }) = self.passes.next() else { return Ok(Step::Finished) };
        let model = self.model;
        self.left = MinTree::new(self.weights.iter().copied());
        let mut bins = Vec::new();
        for mut bin in bins_to_fill(model, &meter.budget) {
            let rooms = &bin.rooms;
            let Some(first) = self.left.first_within(0, rooms[0]) else {
                bins.extend((!bin.groups.is_empty()).then_some(bin));
                continue;
            };
            self.left.set(first, MinTree::ABSENT);
            let (room, tolerance) =
                (rooms[0] - self.weights[first], (waste * rooms[0] as f64) as i64);
            let (mut best, mut drawn) = ((room, Vec::new()), 0);
            while (drawn == 0 || best.0 > tolerance) && drawn < draws && self.left.min() <= room {
                let draw = self.draw(room, tolerance, rng);
                drawn += draw.1.len().max(1);
                if draw.0 <= best.0 && self.keeps_apart(draw.1.iter().chain([&first])) {
                    best = draw;
                }
            }
            best.1.iter().for_each(|&position| self.left.set(position, MinTree::ABSENT));
            let groups = best.1.into_iter().chain([first]).map(|position| self.order[position]);
            groups.for_each(|group| bin.add_if_taken(model, group));
            bins.push(bin);
            meter.spend(400 * (drawn + 1))?;
        }
        incumbent.offer_completed(model, bins, &meter.budget);
        Ok(Step::Worked)
    }
}

impl<'a> Filling<'a> {
    /// The search, if the model is one that it suits.
    pub fn new(model: &'a RuleModel) -> Option<Self> {
        (model.minimizes
            && model.tight_dimensions() == 1
            && model.is_light(|group| group.allowed.is_some()))
        .then(|| {
            let weight = |&group: &usize| model.groups[group].weights[0];
            let order = model
                .groups
                .iter()
                .positions(|group| group.allowed.is_none())
                .sorted_by_cached_key(|g| Reverse(weight(g)))
                .collect_vec();
            let weights = order.iter().map(weight).collect();
            Self {
                model,
                passes: PASSES.iter(),
                order,
                weights,
                left: MinTree::new(std::iter::empty()),
            }
        })
    }

    /// Whether no two groups at these positions are on one `apart` list.
    fn keeps_apart<'p>(&self, positions: impl Iterator<Item = &'p usize>) -> bool {
        positions.flat_map(|&position| &self.model.groups[self.order[position]].lists).all_unique()
    }

    /// The waste and the positions of one way to fill `room`.
    fn draw(&mut self, mut room: i64, tolerance: i64, rng: &mut Random) -> (i64, Vec<usize>) {
        let mut chosen = Vec::new();
        while let Some(heaviest) = self.left.first_within(0, room) {
            let closes = room - self.weights[heaviest] <= tolerance;
            let random = (!closes).then(|| self.random_within(room - self.left.min(), rng));
            let position = random.flatten().unwrap_or(heaviest);
            self.left.set(position, MinTree::ABSENT);
            room -= self.weights[position];
            chosen.push(position);
        }
        chosen.iter().for_each(|&position| self.left.set(position, self.weights[position]));
        (room, chosen)
    }

    /// A group that is left and weighs at most `limit`, each about as likely as another.
    fn random_within(&self, limit: i64, rng: &mut Random) -> Option<usize> {
        let first = self.left.first_within(0, limit)?;
        let positions = (0..8).map(|_| rng.random_range(first..self.weights.len()));
        let position = positions.find_or_last(|&p| self.left.get(p) != MinTree::ABSENT)?;
        self.left.first_within(position, limit).or(Some(first))
    }
}
