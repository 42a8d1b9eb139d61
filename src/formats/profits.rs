//! What the items are worth, also where the file gives no profits, or negative ones.

use itertools::Itertools;

use super::decimal::Decimal;
use super::names::quote;
use super::scaling::to_integers;
use super::{Notes, Parsed, ReadSettings, Worth};
use crate::problem::{HybridValue, Instance, Resource, Scale};

/// The items' profits, none below zero.
pub(super) struct Profits {
    pub values: Vec<i64>,
    pub scale: Scale,
    /// The items whose profit was below zero.
    pub losses: Vec<usize>,
}

impl Profits {
    /// `given` are the file's profits, or its prices for the hybrid value.
    pub fn new(
        given: Option<Vec<Decimal>>,
        first: &Resource,
        settings: &ReadSettings,
        are_optional: bool,
        notes: &mut Notes,
    ) -> Parsed<Self> {
        let weights = first.weights();
        let gains = |values, scale| Ok(Self { values, scale, losses: Vec::new() });
        let mut given = match (settings.worth(), given) {
            (Worth::Count, _) => return gains(vec![1; weights.len()], Scale::WHOLE),
            (Worth::Weight, _) => return gains(weights.to_vec(), first.scale()),
            (_, None) if are_optional => return gains(vec![0; weights.len()], Scale::WHOLE),
            (_, given) => given.ok_or(
                "the field `profits` is missing; without profits, pass --maximize count, \
                 --maximize weight or --minimize knapsacks",
            )?,
        };
        let losses = given.iter().positions(|profit| profit.is_negative()).collect_vec();
        losses.iter().for_each(|&item| given[item] = Decimal::default());
        let ([values], scale) = to_integers("profit", [given], [1], notes)?;
        if settings.worth() != Worth::Hybrid || values.len() != weights.len() {
            return Ok(Self { values, scale, losses });
        }
        if let Some(item) = losses.first() {
            return Err(format!("item {} has a negative price; use zero or more", item + 1));
        }
        let hybrid = settings.hybrid_weights.unwrap_or_default();
        gains(hybrid.profits(&values, weights), HybridValue::SCALE)
    }
}

/// Allows the items that make a loss in no knapsack, since no best packing holds them.
pub(super) fn without_losses(
    instance: Instance,
    losses: &[usize],
    notes: &mut Notes,
) -> Parsed<Instance> {
    let Some(&first) = losses.first() else { return Ok(instance) };
    let name = |item| quote(&instance.item_name(item));
    let losers = match losses.len() {
        1 => name(first),
        count => format!("{} and {} more", name(first), count - 1),
    };
    if instance.objective().minimizes() {
        notes.warn(format!("the negative profit of {losers} counts as 0"));
        return Ok(instance);
    }
    let mut constraints = instance.stated_rules().clone();
    let mut bound = constraints.required.iter().chain(constraints.together.iter().flatten());
    if let Some(&item) = bound.find(|item| losses.binary_search(item).is_ok()) {
        return Err(format!(
            "{} has a negative profit, but is required or goes together with other items; give it \
             a profit of 0, and take its loss off an item that is packed whenever it is",
            name(item)
        ));
    }
    notes.warn(format!("left out for a negative profit, which is shown as 0: {losers}"));
    constraints.allowed.resize(instance.item_count(), None);
    losses.iter().for_each(|&item| constraints.allowed[item] = Some(Vec::new()));
    let supply = instance.supply().clone();
    Ok(instance
        .with_constraints(constraints)
        .map_err(|error| error.to_string())?
        .with_supply(supply))
}
