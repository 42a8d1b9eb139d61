//! The limits that the fleet's program puts on each kind, and on the number of knapsacks.

use std::cmp::Reverse;
use std::ops::Range;

use itertools::Itertools;

use crate::solvers::rules::groups::Group;
use crate::solvers::rules::model::RuleModel;

/// The most rows of all kinds together, as the program is dense in them, and the most that rows
/// for large groups may bring them to.
pub(super) const MOST_ROWS: usize = 600;
const MOST_WITH_PARTS: usize = 150;
/// Weights are large if fewer than this many fit a capacity.
const LARGE: i64 = 16;
/// A row of parts must count the largest weight at this many times its share at least.
const LEAST_GAIN: f64 = 1.02;
/// The longest `apart` lists that are looked at, and the most that get a row.
const LISTS_SEEN: usize = 200;
const MOST_LISTS: usize = 16;

/// A measure of groups under which the contents of a knapsack sum to at most 1.
#[derive(Clone, Copy)]
struct Row {
    dimension: usize,
    capacity: i64,
    /// Without it, the measure is the share of the capacity. With it, a weight counts the whole
    /// parts that it takes of this many, which together are just too much for the capacity. That
    /// sees the room which large groups must waste.
    parts: Option<i64>,
}

impl Row {
    fn share(self, weight: i64) -> f64 {
        match self.parts {
            None => weight as f64 / self.capacity.max(1) as f64,
            Some(parts) => {
                let taken = match weight.checked_mul(parts) {
                    Some(product) => product / (self.capacity + 1),
                    None => weight / (self.capacity / parts + 1),
                };
                taken as f64 / (parts - 1) as f64
            }
        }
    }
}

/// An `apart` list, which needs a knapsack for each of its groups.
pub(super) struct List {
    pub length: usize,
    /// Whether each kind can take one of them.
    pub takers: Vec<bool>,
}

pub(super) struct Rows {
    rows: Vec<Row>,
    /// Where each kind's rows start, and the last one's end.
    starts: Vec<usize>,
    pub lists: Vec<List>,
}

impl Rows {
    pub fn new(model: &RuleModel) -> Self {
        let mut by_kind = vec![Vec::new(); model.kinds.len()];
        let mut rounded = Vec::new();
        for dimension in 0..model.dimensions() {
            let weights = model.groups.iter().map(|group| group.weights[dimension]);
            let weights = weights.sorted_unstable().dedup().collect_vec();
            for (number, kind) in model.kinds.iter().enumerate() {
                let row = Row { dimension, capacity: kind.capacities[dimension], parts: None };
                by_kind[number].push(row);
                let fitting = &weights[..weights.partition_point(|&w| w <= row.capacity)];
                let Some(&largest) = fitting.last().filter(|&&w| w > row.capacity / LARGE) else {
                    continue;
                };
                for halvings in 0..3 {
                    let parts =
                        Row { parts: Some((row.capacity / largest + 1) << halvings), ..row };
                    let gain = parts.share(largest) / row.share(largest);
                    rounded.extend((gain >= LEAST_GAIN).then_some((number, parts)));
                }
            }
        }
        // Kinds are in the order of their value, so the best get these rows first.
        let room = MOST_WITH_PARTS.saturating_sub(model.kinds.len() * model.dimensions());
        for (kind, row) in rounded.into_iter().sorted_by_key(|entry| entry.0).take(room) {
            by_kind[kind].push(row);
        }
        let mut starts = vec![0];
        by_kind.iter().for_each(|rows| starts.push(starts[starts.len() - 1] + rows.len()));
        Self { rows: by_kind.concat(), starts, lists: lists(model) }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The rows of a kind.
    pub fn of(&self, kind: usize) -> Range<usize> {
        self.starts[kind]..self.starts[kind + 1]
    }

    /// What a group takes of each row of a kind.
    pub fn shares(&self, kind: usize, group: &Group) -> impl Iterator<Item = f64> {
        self.rows[self.of(kind)].iter().map(|row| row.share(group.weights[row.dimension]))
    }

    /// The kind in which a group pays least at these rates, and what it pays.
    pub fn cheapest(
        &self,
        model: &RuleModel,
        group: &Group,
        rates: &[f64],
    ) -> Option<(usize, f64)> {
        let price = |kind: usize| {
            let terms = self.shares(kind, group).zip(&rates[self.of(kind)]);
            (kind, terms.map(|(share, rate)| share * rate).sum::<f64>())
        };
        let kinds = (0..model.kinds.len()).filter(|&kind| model.admits(kind, group));
        kinds.map(price).min_by(|a, b| a.1.total_cmp(&b.1))
    }
}

/// The longest list for each set of kinds that can take one of a list's groups.
fn lists(model: &RuleModel) -> Vec<List> {
    let mut members = vec![Vec::new(); model.instance.stated_rules().apart.len()];
    for group in &model.groups {
        group.lists.iter().for_each(|&list| members[list].push(group));
    }
    members.sort_by_key(|groups| Reverse(groups.len()));
    let lists = members.iter().take(LISTS_SEEN).map(|groups| {
        let takes_one = |kind| groups.iter().any(|group| model.admits(kind, group));
        List { length: groups.len(), takers: (0..model.kinds.len()).map(takes_one).collect() }
    });
    lists.unique_by(|list| list.takers.clone()).take(MOST_LISTS).collect()
}
