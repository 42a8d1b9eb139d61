//! From amounts as they were written to resources, each in one unit and on one scale.

use itertools::Itertools;

use super::decimal::Decimal;
use super::names::quote;
use super::scaling::to_integers;
use super::table::column_named;
use super::units::{Sizes, Unit};
use super::{Notes, Parsed};
use crate::problem::Resource;

/// A resource, and what was learnt in making it.
pub(super) struct Scaled {
    pub resource: Resource,
    pub kerf: i64,
    /// Its name as it was written.
    heading: String,
    unit: Option<Unit>,
}

impl Scaled {
    /// The scale leaves room for so many `copies` of each knapsack.
    pub fn new(
        heading: String,
        [mut weights, mut capacities]: [Vec<Decimal>; 2],
        mut kerf: Option<Decimal>,
        copies: usize,
        notes: &mut Notes,
    ) -> Parsed<Self> {
        let column = column_named(&heading);
        let unit =
            Sizes::new(column, &mut weights, &mut capacities).with_kerf(&mut kerf).align(notes)?;
        // Each item and each knapsack gets a kerf, and the scale must leave room for that.
        let gaps = kerf.map_or(Vec::new(), |kerf| vec![kerf; weights.len().max(capacities.len())]);
        let ([weights, capacities, gaps], scale) =
            to_integers(&heading, [weights, capacities, gaps], [1, copies, 1], notes)?;
        // A name must not claim another unit than that of its amounts.
        let name = match column.unit.zip(unit) {
            Some((own, unit)) if own.within(unit.dimension()) != Some(unit) => {
                format!("{heading} in {unit}")
            }
            _ => heading.clone(),
        };
        let resource = Resource::new(name, weights, capacities).with_scale(scale);
        Ok(Self { resource, kerf: gaps.first().copied().unwrap_or(0), heading, unit })
    }
}

/// Says what the sizes are, what the `rows` of a table stand for, and whether they look misread.
/// Plain lists of numbers leave nothing to say.
pub(super) fn describe(resources: &[Scaled], rows: Option<&str>, notes: &mut Notes) {
    if rows.is_none() && resources.iter().all(|scaled| scaled.unit.is_none()) {
        return;
    }
    let sizes = resources.iter().map(|Scaled { heading, unit, .. }| match unit {
        Some(unit) => format!("{} in {unit}", quote(heading)),
        None => format!("{} (no unit)", quote(heading)),
    });
    let rows = rows.map(|rows| format!("; {rows}")).unwrap_or_default();
    notes.reading = Some(format!("size: {}{rows}", sizes.format(", ")));
    notes.warnings.extend(resources.iter().find_map(|scaled| too_small(&scaled.resource)));
}

/// A doubt if no item fits any capacity, or one of a list such as `1,400`.
fn too_small(resource: &Resource) -> Option<String> {
    let (least, scale) = (*resource.weights().iter().min()?, resource.scale());
    let capacities = resource.capacities().iter().copied();
    let takes_none = |limit: i64| (1..least).contains(&limit);
    if capacities.clone().max().is_some_and(takes_none) {
        let doubt = "no item fits any knapsack; are weights and capacities in the same unit?";
        return Some(doubt.into());
    }
    let (first, second) = capacities.tuple_windows().find(|&(first, second)| {
        let is_group = (100.0..1000.0).contains(&scale.to_f64(second));
        first % scale.factor() == 0 && is_group && takes_none(first)
    })?;
    let (first, second) = (scale.format(first), scale.format(second));
    Some(format!(
        "no item fits the capacity {first}; in a list, commas separate knapsacks, so write \
         {first}{second} for {first},{second}"
    ))
}
