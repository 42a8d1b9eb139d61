//! The groups that are not packed yet, to draw from at random or by how well they fill a bin.

use itertools::{Itertools, izip};
use rand::seq::IndexedRandom;

use super::bin::Bin;
use super::model::RuleModel;
use crate::problem::Random;
use crate::solvers::kd_tree::KdTree;

/// If the rules keep this many of the nearest groups out of a bin, the search gives up.
const REFUSALS: usize = 8;

pub(super) struct Pool<'a> {
    model: &'a RuleModel<'a>,
    groups: Vec<usize>,
    /// Where each group is among those.
    positions: Vec<Option<usize>>,
    /// A point for each: its weights, and the same negated.
    tree: KdTree,
    total_size: f64,
}

impl<'a> Pool<'a> {
    /// All groups of the model that are allowed anywhere.
    pub fn new(model: &'a RuleModel) -> Self {
        let coordinates = model.groups.iter().flat_map(|group| {
            let weights = group.weights.iter().map(|&weight| weight as f64);
            weights.clone().chain(weights.map(|weight| -weight))
        });
        let mut pool = Self {
            model,
            groups: (0..model.groups.len()).collect(),
            positions: (0..model.groups.len()).map(Some).collect(),
            tree: KdTree::new(&coordinates.collect_vec(), 2 * model.dimensions()),
            total_size: model.size(&model.totals),
        };
        let confined = model.groups.iter().positions(|group| group.allowed.is_some());
        confined.for_each(|group| pool.remove(group));
        pool
    }

    pub fn has(&self, group: usize) -> bool {
        self.positions[group].is_some()
    }

    pub fn mean_size(&self) -> f64 {
        self.total_size / self.groups.len().max(1) as f64
    }

    /// Moves a group into a bin.
    pub fn put(&mut self, group: usize, bin: &mut Bin) {
        self.remove(group);
        bin.add(self.model, group);
    }

    fn remove(&mut self, group: usize) {
        let position = self.positions[group].take().expect("the group is in the pool");
        self.groups.swap_remove(position);
        if let Some(&moved) = self.groups.get(position) {
            self.positions[moved] = Some(position);
        }
        self.tree.remove(group);
        self.total_size -= self.model.groups[group].size;
    }

    /// A random group, if the bin takes it.
    pub fn draw(&self, bin: &Bin, rng: &mut Random) -> Option<usize> {
        let group = *self.groups.choose(rng)?;
        bin.takes(self.model, &self.model.groups[group]).then_some(group)
    }

    /// The group that leaves the least room in a bin, if that is at most the size `limit`. The
    /// bin's last group may be there on trial, and so is passed over.
    pub fn nearest(&mut self, bin: &Bin, limit: f64) -> Option<usize> {
        let model = self.model;
        let room_left = |corner: &[f64]| {
            let (lightest, negated) = corner.split_at(bin.rooms.len());
            let fits = izip!(lightest, &bin.rooms).all(|(&weight, &room)| weight <= room as f64);
            let parts = izip!(&bin.rooms, negated, &model.unit_sizes);
            let parts = parts.map(|(&room, negated, unit)| (room as f64 + negated).max(0.0) * unit);
            fits.then(|| parts.sum()).filter(|&size| size <= limit)
        };
        self.tree.rewind();
        let listed = std::iter::from_fn(|| self.tree.next(limit, room_left));
        let mut others = listed.filter(|group| bin.groups.last() != Some(group)).take(REFUSALS);
        others.find(|&group| bin.takes(model, &model.groups[group]))
    }
}
