//! A bound for pricing that is exact in two resources of few units, such as CPUs and memory. The
//! other resources are charged for by a fee, as in a Lagrangian relaxation.

use itertools::Itertools;
use multiversion::multiversion;

use super::Slot;
use crate::solvers::bounds::Tariff;
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::many_resources::model::SparseModel;

/// The most cells for one slot, and for all.
const MAX_SLOT_CELLS: i64 = 1 << 14;
const MAX_CELLS: usize = 10_000_000;
/// The share of the capacity's worth that the two resources must have.
const LEAST_SHARE: f64 = 0.4;

pub(in crate::solvers::many_resources) struct Table {
    /// The two resources, and how many amounts of room each can have.
    pub axes: [usize; 2],
    extents: [usize; 2],
    /// The best fee so far for the other resources, as a multiple of their rates.
    pub(super) factor: f64,
    tariff: Tariff,
    /// Each slot's fee, and its weights in the two resources.
    pub(super) fees: Vec<i64>,
    weights: Vec<[usize; 2]>,
    /// For each slot and room, the most that the slots from there on add, net of their fees.
    cells: Vec<i64>,
}

impl Table {
    /// A table within this much memory, if two resources suit one.
    pub fn new(model: &SparseModel, memory: usize) -> Option<Self> {
        let resources = model.instance.resources();
        let extents = resources.iter().map(|r| r.capacities().iter().max().map_or(1, |c| c + 1));
        let (extents, worths) = (extents.collect_vec(), model.worths());
        let rows = model.instance.item_count() + 1;
        let most = MAX_SLOT_CELLS.min((MAX_CELLS.min(memory / size_of::<i64>()) / rows) as i64);
        let pairs = (0..resources.len()).array_combinations();
        let small = pairs.filter(|&[a, b]| extents[a].saturating_mul(extents[b]) <= most);
        let worth = |&[a, b]: &[usize; 2]| worths[a] + worths[b];
        let mut axes = small.max_by(|a, b| worth(a).total_cmp(&worth(b)))?;
        axes.sort_by_key(|&resource| extents[resource]);
        (worth(&axes) >= LEAST_SHARE * worths.iter().sum::<f64>()).then(|| Self {
            axes,
            extents: axes.map(|resource| extents[resource] as usize),
            factor: model.scale as f64,
            tariff: Tariff::new(model.instance, &[]),
            fees: Vec::new(),
            weights: Vec::new(),
            cells: Vec::new(),
        })
    }

    /// Fills the table, with fees of `factor` times the model's rates.
    pub(super) fn fill(
        &mut self,
        model: &SparseModel,
        slots: &[Slot],
        factor: f64,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let weights = self.axes.map(|axis| model.instance.resources()[axis].weights());
        self.weights = slots.iter().map(|slot| weights.map(|w| w[slot.item] as usize)).collect();
        let mut rates = model.rates.iter().map(|rate| rate * factor).collect_vec();
        self.axes.iter().for_each(|&resource| rates[resource] = 0.0);
        self.tariff = Tariff::new(model.instance, &rates);
        self.fees =
            slots.iter().map(|s| self.tariff.cost(model.demands(s.item).iter().copied())).collect();
        let area = self.area();
        self.cells.resize(self.cells.len().max((slots.len() + 1) * area), 0);
        self.cells[slots.len() * area..][..area].fill(0);
        for (index, slot) in slots.iter().enumerate().rev() {
            let (weights, gain) = (self.weights[index], slot.value - self.fees[index]);
            let (layer, below) = self.cells[index * area..][..2 * area].split_at_mut(area);
            extend(layer, below, self.extents[1], weights, gain);
            meter.spend(area / 3)?;
        }
        Ok(())
    }

    /// What the fees of a pattern within these rooms can add up to.
    pub(super) fn allowance(&self, rooms: &[i64]) -> i64 {
        self.tariff.cost(rooms.iter().copied().enumerate())
    }

    /// The most that the slots from `first` on can add in these rooms, net of their fees.
    #[inline]
    pub(super) fn gain(&self, first: usize, rooms: &[i64]) -> i64 {
        self.cells[first * self.area() + self.cell(self.axes.map(|axis| rooms[axis] as usize))]
    }

    /// The same for the slots after one that is taken, less its fee; nothing if it does not fit.
    #[inline]
    pub(super) fn gain_after(&self, slot: usize, rooms: &[i64]) -> Option<i64> {
        let left =
            |axis: usize| (rooms[self.axes[axis]] as usize).checked_sub(self.weights[slot][axis]);
        Some(
            self.cells[(slot + 1) * self.area() + self.cell([left(0)?, left(1)?])]
                - self.fees[slot],
        )
    }

    fn cell(&self, rooms: [usize; 2]) -> usize {
        rooms[0] * self.extents[1] + rooms[1]
    }

    fn area(&self) -> usize {
        self.extents[0] * self.extents[1]
    }
}

/// Fills a slot's layer, in rows of `width` cells, from the layer below it.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn extend(layer: &mut [i64], below: &[i64], width: usize, weights: [usize; 2], gain: i64) {
    layer.copy_from_slice(below);
    let rows = layer.chunks_exact_mut(width).skip(weights[0]);
    for (row, source) in rows.zip(below.chunks_exact(width)) {
        for (cell, &rest) in row[weights[1].min(width)..].iter_mut().zip(source) {
            *cell = (rest + gain).max(*cell);
        }
    }
}
