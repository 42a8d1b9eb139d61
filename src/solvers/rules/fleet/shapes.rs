//! The groups as the fleet's program sees them: in shapes, in blocks, and sampled if they are many.

use std::ops::Range;

use itertools::{Itertools, izip};
use rustc_hash::FxHashMap;

use super::rows::Rows;
use crate::solvers::rules::model::RuleModel;

/// More blocks take fewer rounds, but each is a row of the program.
const BLOCKS: usize = 64;
/// About the most shares that a round of responses reads. With more, it reads a sample.
const MOST_SHARES: usize = 600_000;

/// A shape that stands for some groups in the responses.
struct Sample {
    groups: f64,
    /// The kinds that admit it, and its shares of their rows, one kind after another.
    kinds: Vec<usize>,
    shares: Vec<f64>,
}

pub(super) struct Shapes {
    /// The groups of each shape: they have the same weights, and are allowed in the same kinds.
    pub all: Vec<Vec<usize>>,
    /// Runs of similar shapes, which respond together.
    pub blocks: Vec<Range<usize>>,
    samples: Vec<Vec<Sample>>,
    /// The work of a response of every block.
    pub work: usize,
}

impl Shapes {
    pub fn new(model: &RuleModel, rows: &Rows) -> Self {
        let mut alike: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (number, group) in model.groups.iter().enumerate() {
            alike.entry((&group.weights, group.allowed)).or_default().push(number);
        }
        // The proportions of its weights say most about where a shape goes.
        let similarity = |shape: &Vec<usize>| {
            let group = &model.groups[shape[0]];
            let first_part = model.size(&group.weights[..1]) / group.size.max(1e-100);
            (group.allowed, (first_part * 1e3) as u32, group.size.to_bits(), shape[0])
        };
        let all = alike.into_values().sorted_by_cached_key(similarity).collect_vec();
        let length = all.len().div_ceil(BLOCKS).max(1);
        let blocks =
            (0..all.len()).step_by(length).map(|start| start..all.len().min(start + length));
        let blocks = blocks.collect_vec();

        let stride = (all.len() * rows.len()).div_ceil(MOST_SHARES).max(1);
        let sample = |shapes: &[Vec<usize>]| {
            // The middle group stands for the others, so a shape's chance follows its number.
            let groups: usize = shapes.iter().map(Vec::len).sum();
            let group = &model.groups[*shapes.iter().flatten().nth(groups / 2).unwrap_or(&0)];
            let kinds =
                (0..model.kinds.len()).filter(|&kind| model.admits(kind, group)).collect_vec();
            let shares = kinds.iter().flat_map(|&kind| rows.shares(kind, group)).collect();
            Sample { groups: groups as f64, kinds, shares }
        };
        let samples =
            blocks.iter().map(|block| all[block.clone()].chunks(stride).map(sample).collect());
        let samples: Vec<Vec<Sample>> = samples.collect();
        let reads = samples.iter().flatten().map(|s| s.shares.len() + 4 * s.kinds.len());
        let work = reads.sum::<usize>() + 4 * blocks.len() * rows.len();
        Self { all, blocks, samples, work }
    }

    /// The load on each row when each group of a block goes where it pays least at these rates.
    pub fn respond(&self, block: usize, rates: &[f64], rows: &Rows) -> Vec<f64> {
        let mut loads = vec![0.0; rows.len()];
        for sample in &self.samples[block] {
            let (mut rest, mut cheapest) = (&sample.shares[..], (f64::INFINITY, 0..0, &[][..]));
            for own in sample.kinds.iter().map(|&kind| rows.of(kind)) {
                let shares = rest.split_off(..own.len()).unwrap_or_default();
                let price =
                    izip!(shares, &rates[own.clone()]).map(|(share, rate)| share * rate).sum();
                if price < cheapest.0 {
                    cheapest = (price, own, shares);
                }
            }
            let (_, own, shares) = cheapest;
            izip!(&mut loads[own], shares).for_each(|(load, share)| *load += sample.groups * share);
        }
        loads
    }
}
