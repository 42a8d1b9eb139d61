//! The part of an episode that never changes: the items, sorted and grouped.
//!
//! Inside the environment an item goes by its *rank*, its place in order of falling efficiency.

use super::sizes::Measure;
use crate::problem::Instance;
use crate::solvers::order::by_efficiency;

/// With more distinct sizes than this, neighbouring sizes share a group.
const MAX_GROUPS: usize = 512;

#[derive(Debug)]
pub(super) struct Items {
    pub measure: Measure,
    pub resources: usize,
    /// Each rank's index in the instance.
    pub original: Vec<usize>,
    pub profits: Vec<i64>,
    pub sizes: Vec<i64>,
    /// Each rank's use of every resource; empty with one resource.
    amounts: Vec<i64>,
    /// Ranks by rising size.
    pub by_size: Vec<u32>,
    /// Each rank's group of equal or similar sizes. Groups are numbered by rising size.
    pub group: Vec<u16>,
    /// Ranks by group, and rising within each.
    pub members: Vec<u32>,
    /// Where each group starts in `members`, and where the last one ends.
    pub group_starts: Vec<u32>,
    /// The greatest profit, at least 1.
    pub max_profit: f64,
    /// The integers that stand for one user's unit of profit and of size.
    pub profit_unit: f64,
    pub size_unit: f64,
}

impl Items {
    pub fn new(instance: &Instance) -> Self {
        let measure = Measure::new(instance);
        let resources = instance.resources();
        let row = |item: usize| resources.iter().map(move |resource| resource.weights()[item]);
        let measured: Vec<i64>;
        let sizes = if resources.len() == 1 {
            instance.weights()
        } else {
            let size = |item| measure.size(&row(item).collect::<Vec<_>>());
            measured = (0..instance.item_count()).map(size).collect();
            &measured
        };
        let original = by_efficiency(instance.profits(), sizes);
        let sizes: Vec<i64> = original.iter().map(|&item| sizes[item]).collect();
        let mut by_size: Vec<u32> = (0..original.len() as u32).collect();
        by_size.sort_by_key(|&rank| sizes[rank as usize]);
        let (group, members, group_starts) = group_by_size(&by_size, &sizes);
        Self {
            measure,
            resources: resources.len(),
            profits: original.iter().map(|&item| instance.profits()[item]).collect(),
            amounts: match resources.len() {
                1 => Vec::new(),
                _ => original.iter().flat_map(|&item| row(item)).collect(),
            },
            original,
            sizes,
            by_size,
            group,
            members,
            group_starts,
            max_profit: instance.profits().iter().copied().fold(1, i64::max) as f64,
            profit_unit: instance.profit_scale().factor() as f64,
            size_unit: resources[0].scale().factor() as f64,
        }
    }

    pub fn len(&self) -> usize {
        self.sizes.len()
    }

    pub fn group_count(&self) -> usize {
        self.group_starts.len() - 1
    }

    /// How much of each resource the item uses.
    pub fn amounts(&self, rank: usize) -> &[i64] {
        match self.resources {
            1 => std::slice::from_ref(&self.sizes[rank]),
            count => &self.amounts[rank * count..][..count],
        }
    }

    /// Whether the item fits into this much room of each resource.
    pub fn fits(&self, rank: usize, room: &[i64]) -> bool {
        self.amounts(rank).iter().zip(room).all(|(amount, room)| amount <= room)
    }
}

fn group_by_size(by_size: &[u32], sizes: &[i64]) -> (Vec<u16>, Vec<u32>, Vec<u32>) {
    let classes = || by_size.chunk_by(|&a, &b| sizes[a as usize] == sizes[b as usize]);
    let distinct = classes().count();
    let groups = distinct.min(MAX_GROUPS);
    let mut group = vec![0; sizes.len()];
    let mut starts = vec![0; groups + 1];
    let mut end = 0;
    for (index, class) in classes().enumerate() {
        let number = index * groups / distinct;
        class.iter().for_each(|&rank| group[rank as usize] = number as u16);
        end += class.len() as u32;
        starts[number + 1] = end;
    }
    let mut members = by_size.to_vec();
    for range in starts.windows(2) {
        members[range[0] as usize..range[1] as usize].sort_unstable();
    }
    (group, members, starts)
}
