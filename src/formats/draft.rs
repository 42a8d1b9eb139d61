//! An instance as a file states it, before its decimals are scaled.

use super::decimal::Decimal;
use super::scaling::to_integers;
use super::{Knapsacks, Notes, Parsed};
use crate::problem::{HybridValue, Instance, Resource, Scale};

/// What an item is worth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Objective {
    #[default]
    Profit,
    Count,
    /// Its use of the first resource.
    Weight,
    Hybrid(HybridValue),
}

/// What every reader fills in.
#[derive(Debug, Default)]
pub(super) struct Draft {
    pub name: Option<String>,
    /// The profits, or the prices for the hybrid value.
    pub profits: Option<Vec<Decimal>>,
    /// One list per resource.
    pub weights: Vec<Vec<Decimal>>,
    pub item_names: Vec<String>,
    pub resource_names: Vec<String>,
    pub knapsacks: Option<Knapsacks>,
}

impl Draft {
    pub fn resource_names(&self) -> Vec<String> {
        let count = self.weights.len().max(1);
        let given = |index| self.resource_names.get(index).cloned();
        (0..count).map(|i| given(i).unwrap_or_else(|| default_resource_name(i, count))).collect()
    }

    pub fn finish(mut self, objective: Objective, notes: &mut Notes) -> Parsed<Instance> {
        let Knapsacks { mut capacities, names } = self.knapsacks.take().ok_or(
            "there are no capacities; give them as in --capacities 100,100,80, or give \
             --capacities a table of knapsacks",
        )?;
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
        let lists = std::iter::zip(self.resource_names(), self.weights.into_iter().zip(capacities));
        for (name, lists) in lists {
            let ([weights, capacities], scale) = to_integers(&name, lists.into(), notes)?;
            resources.push(Resource::new(name, weights, capacities).with_scale(scale));
        }
        let (profits, scale) = objective.profits(self.profits, &resources[0], notes)?;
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

impl Objective {
    fn profits(
        self,
        given: Option<Vec<Decimal>>,
        first: &Resource,
        notes: &mut Notes,
    ) -> Parsed<(Vec<i64>, Scale)> {
        let weights = first.weights();
        let given = match self {
            Self::Count => return Ok((vec![1; weights.len()], Scale::WHOLE)),
            Self::Weight => return Ok((weights.to_vec(), first.scale())),
            _ => given.ok_or(
                "the field `profits` is missing; add it, or pass --maximize count or --maximize \
                 weight",
            )?,
        };
        let ([given], scale) = to_integers("profit", [given], notes)?;
        Ok(match self {
            Self::Hybrid(value) if given.len() == weights.len() => {
                (value.profits(&given, weights), HybridValue::SCALE)
            }
            _ => (given, scale),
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
