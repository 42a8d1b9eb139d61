//! The rules that a packing must keep, beside the capacities.

use serde::{Deserialize, Serialize};

/// The user's rules. Items and knapsacks go by their index, and an empty field is no rule.
///
/// ```
/// use mkp_rl::problem::{Constraints, Instance};
///
/// let rules = Constraints { required: vec![1], apart: vec![vec![0, 3]], ..Constraints::default() };
/// let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
/// assert!(!instance.with_constraints(rules)?.is_plain());
/// # Ok::<(), mkp_rl::problem::InstanceError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Constraints {
    /// These items must be packed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub required: Vec<usize>,
    /// For each item, the knapsacks that may take it, or `None` for any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub allowed: Vec<Option<Vec<usize>>>,
    /// For each knapsack, the most items that it may hold, or `None` for no limit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub max_items: Vec<Option<usize>>,
    /// Each list goes whole into one knapsack, or stays out whole. Lists may overlap.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub together: Vec<Vec<usize>>,
    /// No two items of a list share a knapsack.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub apart: Vec<Vec<usize>>,
}

impl Constraints {
    /// Whether there is no rule.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether `allowed` lets the knapsack take the item. The lists must be sorted.
    pub(crate) fn allows(&self, item: usize, knapsack: usize) -> bool {
        let list = self.allowed.get(item).and_then(Option::as_ref);
        list.is_none_or(|list| list.binary_search(&knapsack).is_ok())
    }

    /// The most items that the knapsack may hold.
    pub(crate) fn item_limit(&self, knapsack: usize) -> Option<usize> {
        self.max_items.get(knapsack).copied().flatten()
    }

    /// What is wrong with the rules for so many items and knapsacks.
    pub(super) fn problems(&self, items: usize, knapsacks: usize) -> Vec<String> {
        let lengths = [
            ("allowed", self.allowed.len(), "item", items),
            ("max_items", self.max_items.len(), "knapsack", knapsacks),
        ];
        let lengths =
            lengths.into_iter().filter(|&(_, length, _, count)| ![0, count].contains(&length));
        let lengths = lengths.map(|(rule, length, kind, count)| {
            format!("`{rule}` has {length} entries for {count} {kind}s; give one per {kind}")
        });
        let indices = [
            ("required", self.required.iter().max(), "item", items),
            ("allowed", self.allowed.iter().flatten().flatten().max(), "knapsack", knapsacks),
            ("together", self.together.iter().flatten().max(), "item", items),
            ("apart", self.apart.iter().flatten().max(), "item", items),
        ];
        let indices = indices.into_iter().filter_map(|(rule, greatest, kind, count)| {
            let index = greatest.filter(|&&index| index >= count)?;
            Some(format!(
                "`{rule}` names the {kind} index {index}, but there are {count} {kind}s, counted \
                 from 0"
            ))
        });
        lengths.chain(indices).collect()
    }

    /// The same rules with each list as a sorted set, and without the parts that say nothing.
    pub(super) fn normalized(mut self) -> Self {
        let groups = self.together.iter_mut().chain(&mut self.apart);
        for list in groups.chain(self.allowed.iter_mut().flatten()).chain([&mut self.required]) {
            list.sort_unstable();
            list.dedup();
        }
        self.together.retain(|list| list.len() > 1);
        self.apart.retain(|list| list.len() > 1);
        if self.allowed.iter().all(Option::is_none) {
            self.allowed.clear();
        }
        if self.max_items.iter().all(Option::is_none) {
            self.max_items.clear();
        }
        self
    }
}
