//! The groups, split among the knapsacks.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::differencing;
use super::gauge::{Gauge, OVERLOADED};
use super::model::Model;
use crate::problem::Solution;
use crate::solvers::Budget;

/// Among unequal knapsacks, longest-first compares this many of the emptiest that take a group.
const CANDIDATES: usize = 32;

pub(super) struct Split<'a> {
    pub model: &'a Model<'a>,
    /// For each knapsack: its groups, their amount in each dimension, and its load.
    pub groups: Vec<Vec<usize>>,
    pub amounts: Vec<Vec<i64>>,
    pub loads: Vec<i64>,
    /// The loads with their knapsacks.
    pub ranking: BTreeSet<(i64, usize)>,
}

impl<'a> Split<'a> {
    /// The split with each group in the knapsack that `places` gives it, if any.
    fn new(model: &'a Model, places: impl Iterator<Item = Option<usize>>) -> Self {
        let knapsacks = model.instance.knapsack_count();
        let mut groups = vec![Vec::new(); knapsacks];
        places
            .zip(0..)
            .for_each(|(place, group)| place.into_iter().for_each(|k| groups[k].push(group)));
        let mut split = Self {
            model,
            groups: vec![Vec::new(); knapsacks],
            amounts: vec![vec![0; model.dimensions()]; knapsacks],
            loads: vec![0; knapsacks],
            ranking: BTreeSet::new(),
        };
        groups.into_iter().enumerate().for_each(|(knapsack, groups)| split.set(knapsack, groups));
        split
    }

    pub fn of(model: &'a Model, packing: &Solution) -> Self {
        Self::new(model, model.groups.iter().map(|group| packing.assignment()[group.items[0]]))
    }

    /// Graham's rule: each group, the largest first, goes where the load is then least. It gives up
    /// on a group that no knapsack takes, and where the rules make it outlast the budget.
    pub fn longest_first(model: &'a Model, budget: &Budget) -> Option<Self> {
        let size = |group: usize| {
            let weights = model.groups[group].weights.iter().zip(&model.gauges);
            weights.map(|(&weight, gauge)| weight as f64 / gauge.total.max(1) as f64).sum::<f64>()
        };
        let key = |&group: &usize| Reverse((size(group).to_bits(), model.groups[group].weights[0]));
        let is_simple = model.gauges.len() == 1 && model.gauges[0].has_equal_knapsacks();
        let mut split = Self::new(model, std::iter::empty());
        let (mut classes, mut listed) = (vec![None; split.loads.len()], FxHashSet::default());
        for number in (0..model.groups.len()).sorted_by_cached_key(key) {
            let (group, class) = (&model.groups[number], model.classes[number]);
            let in_time = split.ranking.iter().enumerate();
            let in_time = in_time.take_while(|(tried, _)| tried % 256 != 255 || !budget.expired());
            let takers = in_time.filter_map(|(_, &(_, knapsack))| {
                let takes = class.zip(classes[knapsack]).is_none_or(|(own, other)| own == other)
                    && model.allows(number, knapsack)
                    && group.lists.iter().all(|&list| !listed.contains(&(knapsack, list)));
                let amount = |d: usize| split.amounts[knapsack][d] + group.weights[d];
                let load = takes.then(|| model.load(knapsack, amount))?;
                (load < OVERLOADED).then_some((load, knapsack))
            });
            let (_, knapsack) = takers.take(if is_simple { 1 } else { CANDIDATES }).min()?;
            classes[knapsack] = classes[knapsack].or(class);
            listed.extend(group.lists.iter().map(|&list| (knapsack, list)));
            split.add(knapsack, number);
            split.rank(knapsack);
        }
        Some(split)
    }

    /// The split by differencing, for equal knapsacks and one resource. It may break a rule.
    pub fn by_differencing(model: &'a Model) -> Option<Self> {
        model.gauges.iter().exactly_one().is_ok_and(Gauge::has_equal_knapsacks).then(|| {
            let weights = model.groups.iter().map(|group| group.weights[0]).collect_vec();
            let places = differencing::split(&weights, model.instance.knapsack_count());
            Self::new(model, places.into_iter().map(Some))
        })
    }

    /// Replaces the contents of a knapsack.
    pub fn set(&mut self, knapsack: usize, groups: Vec<usize>) {
        self.groups[knapsack].clear();
        self.amounts[knapsack].fill(0);
        groups.into_iter().for_each(|group| self.add(knapsack, group));
        self.rank(knapsack);
    }

    fn add(&mut self, knapsack: usize, group: usize) {
        self.groups[knapsack].push(group);
        let weights = &self.model.groups[group].weights;
        self.amounts[knapsack].iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight);
    }

    fn rank(&mut self, knapsack: usize) {
        self.ranking.remove(&(self.loads[knapsack], knapsack));
        self.loads[knapsack] = self.model.load(knapsack, |d| self.amounts[knapsack][d]);
        self.ranking.insert((self.loads[knapsack], knapsack));
    }

    pub fn solution(&self) -> Solution {
        let mut places = vec![None; self.model.instance.item_count()];
        for (knapsack, groups) in self.groups.iter().enumerate() {
            let items = groups.iter().flat_map(|&group| &self.model.groups[group].items);
            items.for_each(|&item| places[item] = Some(knapsack));
        }
        Solution::new(places)
    }
}
