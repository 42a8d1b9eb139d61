//! Bin by bin with almost no waste, for many groups of one weight each.
//!
//! Each bin takes the heaviest group left, then random ones, and last the heaviest that still fits.
//! Of many such draws it keeps the first that wastes little enough, or else the best. Random groups
//! leave the rest as varied as it was, so that late bins fill as well as early ones. It is the
//! minimum bin slack heuristic, with sampling in place of enumeration.

use std::cmp::Reverse;

use itertools::Itertools;
use rand::RngExt;

use super::bin::Bin;
use super::first_fit::{complete, downsize};
use super::incumbent::Incumbent;
use super::model::Model;
use super::search::Search;
use crate::problem::Random;
use crate::solvers::min_tree::MinTree;
use crate::solvers::reference::meter::Meter;
use crate::solvers::single::Limit;

/// For each pass, the share of a bin that may be wasted, and the groups that it may draw.
const PASSES: [(f64, usize); 4] = [(2e-4, 100), (1e-3, 100), (5e-5, 400), (5e-3, 400)];

pub(super) struct Fill<'a> {
    model: &'a Model<'a>,
    passes: std::slice::Iter<'static, (f64, usize)>,
    /// The groups by falling weight, their weights, and those of the ones that are left.
    order: Vec<usize>,
    weights: Vec<i64>,
    left: MinTree,
}

impl Search for Fill<'_> {
    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let Some(&(waste, draws)) = self.passes.next() else { return Ok(false) };
        let model = self.model;
        self.left = MinTree::new(self.weights.iter().copied());
        let mut bins = Vec::new();
        for Bin { kind, rooms, .. } in Bin::spare(model, &[]) {
            let Some(first) = self.left.first_within(0, rooms[0]) else { continue };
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
            bins.push(Bin::with(model, kind, groups));
            meter.spend(400 * (drawn + 1))?;
        }
        complete(model, &mut bins);
        downsize(model, &mut bins, &meter.budget);
        incumbent.offer(&bins);
        Ok(true)
    }
}

impl<'a> Fill<'a> {
    /// The search, if the model is one that it suits.
    pub fn new(model: &'a Model) -> Option<Self> {
        (model.minimizes && model.dimensions() == 1 && model.allowed_sets.is_empty()).then(|| {
            let weight = |&group: &usize| model.groups[group].weights[0];
            let order =
                (0..model.groups.len()).sorted_by_cached_key(|g| Reverse(weight(g))).collect_vec();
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
