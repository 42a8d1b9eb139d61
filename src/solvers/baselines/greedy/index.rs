//! The unpacked items in a k-d tree, so that a knapsack finds its own without a look at all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::{Itertools, izip};

use super::{cost, fits, mean_limits, weights};
use crate::problem::Instance;
use crate::solvers::kd_tree::KdTree;

/// Keeps an estimate of a cost below the cost, whatever the rounding.
const SHRINK: f64 = 1.0 - 1e-12;
/// Stands for the weight per profit of an item that has no profit.
const DEAREST: f64 = 1e100;

pub(super) struct Index<'a> {
    instance: &'a Instance,
    /// A point for each set of equal items: its cost in a mean knapsack, its weights, and its
    /// weights per profit.
    tree: KdTree,
    /// The items with equal ones side by side, and each point's unpacked ones among them.
    items: Vec<usize>,
    copies: Vec<std::ops::Range<usize>>,
    mean_limits: Vec<f64>,
}

impl<'a> Index<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (profits, resources) = (instance.profits(), instance.resources());
        let mean_limits = mean_limits(instance).into_iter().map(|limit| limit as f64).collect_vec();
        let compare = |&a: &usize, &b: &usize| {
            profits[a].cmp(&profits[b]).then_with(|| weights(instance, a).cmp(weights(instance, b)))
        };
        let items = (0..instance.item_count()).sorted_by(compare).collect_vec();
        let (mut copies, mut coordinates, mut start) = (Vec::new(), Vec::new(), 0);
        for equal in items.chunk_by(|a, b| compare(a, b).is_eq()) {
            let weights = weights(instance, equal[0]).map(|weight| weight as f64);
            let ratios = weights.clone().map(|w| (w / profits[equal[0]] as f64).min(DEAREST));
            coordinates.push(izip!(ratios.clone(), &mean_limits).map(|(r, limit)| r / limit).sum());
            coordinates.extend(weights.chain(ratios));
            copies.push(start..start + equal.len());
            start += equal.len();
        }
        let tree = KdTree::new(&coordinates, 1 + 2 * resources.len());
        Self { instance, tree, items, copies, mean_limits }
    }

    /// Takes out the items that a knapsack takes.
    pub fn fill(&mut self, limits: &[i64]) -> Vec<usize> {
        let Self { instance, tree, items, copies, mean_limits } = self;
        // A cost is a multiple of that in a mean knapsack, plus a rate on each weight per profit.
        let rates = limits.iter().map(|&limit| 1.0 / limit.max(1) as f64);
        let multiples = izip!(rates.clone(), &*mean_limits).map(|(rate, mean)| rate * mean);
        let multiple = multiples.fold(f64::MAX, f64::min);
        let rates =
            izip!(rates, &*mean_limits).map(|(rate, mean)| (rate - multiple / mean).max(0.0));
        let rates = rates.collect_vec();

        let (mut rooms, mut chosen, mut listed) = (limits.to_vec(), Vec::new(), BinaryHeap::new());
        tree.rewind();
        loop {
            let least_cost = |corner: &[f64]| {
                let (weights, ratios) = corner[1..].split_at(rooms.len());
                izip!(weights, &rooms).all(|(&weight, &room)| weight <= room as f64).then(|| {
                    let rest: f64 = izip!(ratios, &rates).map(|(ratio, rate)| ratio * rate).sum();
                    SHRINK * (multiple * corner[0] + rest)
                })
            };
            let best = listed.peek().map(|&Reverse((cost, _, _))| f64::from_bits(cost));
            if let Some(point) = tree.next(best.unwrap_or(f64::INFINITY), least_cost) {
                let item = items[copies[point].start];
                listed.push(Reverse((cost(instance, item, limits), item, point)));
                continue;
            }
            let Some(Reverse((cost, item, point))) = listed.pop() else { return chosen };
            if fits(instance, item, &rooms) {
                izip!(&mut rooms, weights(instance, item)).for_each(|(room, w)| *room -= w);
                chosen.push(item);
                copies[point].start += 1;
                match items[copies[point].clone()].first() {
                    Some(&next) => listed.push(Reverse((cost, next, point))),
                    None => tree.remove(point),
                }
            }
        }
    }
}
