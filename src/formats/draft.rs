//! An instance as a file states it, before its decimals are scaled.

use super::decimal::Decimal;
use super::scaling::to_integers;
use super::{Knapsacks, Notes, Parsed};
use crate::problem::{Instance, Resource};

/// What every reader fills in.
#[derive(Debug, Default)]
pub(super) struct Draft {
    pub name: Option<String>,
    pub profits: Vec<Decimal>,
    /// One list per resource.
    pub weights: Vec<Vec<Decimal>>,
    pub item_names: Vec<String>,
    pub resource_names: Vec<String>,
    pub knapsacks: Option<Knapsacks>,
}

impl Draft {
    pub fn finish(mut self, notes: &mut Notes) -> Parsed<Instance> {
        let Knapsacks { mut capacities, names, .. } = self
            .knapsacks
            .ok_or("there are no capacities; give them, as in --capacities 100,100,80")?;
        // An empty list does not show how many resources there are.
        let count = self.weights.len().max(capacities.len()).max(self.resource_names.len()).max(1);
        for lists in [&mut self.weights, &mut capacities] {
            if lists.iter().all(Vec::is_empty) {
                lists.resize(count, Vec::new());
            }
        }
        if self.weights.len() != capacities.len() {
            return Err(format!(
                "each item has {} weights, but each knapsack has {} capacities; give one of each \
                 per resource",
                self.weights.len(),
                capacities.len()
            ));
        }
        let mut resources = Vec::new();
        for (index, lists) in self.weights.into_iter().zip(capacities).enumerate() {
            let name = self.resource_names.get(index).cloned();
            let name = name.unwrap_or_else(|| default_resource_name(index, count));
            let ([weights, capacities], scale) = to_integers(&name, lists.into(), notes)?;
            resources.push(Resource::new(name, weights, capacities).with_scale(scale));
        }
        let ([profits], scale) = to_integers("profit", [self.profits], notes)?;
        let instance = Instance::with_resources(profits, resources)
            .map_err(|error| error.to_string())?
            .with_profit_scale(scale)
            .with_item_names(self.item_names)
            .with_knapsack_names(names);
        Ok(match self.name {
            Some(name) => instance.with_name(name),
            None => instance,
        })
    }
}

/// The name of a resource that its file does not name.
pub(super) fn default_resource_name(index: usize, count: usize) -> String {
    if count == 1 { "weight".into() } else { format!("resource {}", index + 1) }
}

/// Refuses a count of items, knapsacks or resources that is past its limit.
pub(super) fn within_limit(count: usize, limit: usize, what: &str) -> Parsed<usize> {
    if count > limit {
        return Err(format!("there are more {what} than the limit of {limit}"));
    }
    Ok(count)
}
