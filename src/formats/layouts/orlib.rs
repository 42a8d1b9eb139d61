//! OR-Library's layouts for one knapsack with several resources. Their line breaks are free.

use itertools::Itertools;

use super::lines::Lines;
use crate::formats::decimal::Decimal;
use crate::formats::draft::Draft;
use crate::formats::{Format, Knapsacks, Parsed};
use crate::problem::limits::{MAX_FILE_INSTANCES, MAX_ITEMS};

/// One instance, or a count and as many instances.
pub(super) fn mknap(text: &str) -> Parsed<Vec<Draft>> {
    let read = |is_counted| {
        let mut lines = Lines::new(text);
        let count = if is_counted { lines.count("instances", MAX_FILE_INSTANCES)? } else { 1 };
        let drafts = (0..count).map(|_| instance(&mut lines)).collect::<Parsed<Vec<_>>>()?;
        lines.end(count, "instances")?;
        if count == 0 { Err("there are no instances".to_owned()) } else { Ok(drafts) }
    };
    let is_counted = Lines::new(text).width() == 1;
    read(is_counted).or_else(|cause| read(!is_counted).map_err(|_| cause))
}

/// The item count, the resource count, the optimum or 0, the profits, each resource's weights, and
/// the capacities.
fn instance(lines: &mut Lines) -> Parsed<Draft> {
    let items = lines.count("items", MAX_ITEMS)?;
    let resources = lines.resources()?;
    lines.amount("the optimum")?;
    let profits = lines.profits(items)?;
    let weights = (0..resources).map(|_| lines.amounts(items, "a weight")).try_collect()?;
    let knapsacks = Some(Knapsacks::single(lines.amounts(resources, "a capacity")?));
    Ok(Draft { profits: Some(profits), weights, knapsacks, ..Draft::default() })
}

/// The resource count, the item count, the profits, the capacities, each resource's weights, and
/// the optimum.
pub(super) fn mknap2(text: &str) -> Parsed<Draft> {
    let mut lines = Lines::new(text);
    let resources = lines.resources()?;
    let items = lines.count("items", MAX_ITEMS)?;
    let profits = lines.profits(items)?;
    let knapsacks = Some(Knapsacks::single(lines.amounts(resources, "a capacity")?));
    let weights = (0..resources).map(|_| lines.amounts(items, "a weight")).try_collect()?;
    lines.amount("the optimum")?;
    lines.end(items, "items")?;
    Ok(Draft { profits: Some(profits), weights, knapsacks, ..Draft::default() })
}

/// Both layouts have equally many numbers, so whatever fits one fits the other. The header tells
/// them apart if it has its own line. Otherwise, weights that are taken for capacities do.
pub(super) fn require_plausible(text: &str, format: Format, draft: &Draft) -> Parsed<()> {
    let mut lines = Lines::new(text);
    let has_three = match lines.width() {
        1 => lines.line().is_some() && lines.width() == 3 && mknap2(text).is_err(),
        width => width == 3,
    };
    let capacities = draft.knapsacks.iter().flat_map(|knapsacks| knapsacks.capacities.concat());
    let holds_mean = |(weights, capacity): (&Vec<Decimal>, Decimal)| {
        let total: f64 = weights.iter().map(|weight| weight.to_f64()).sum();
        weights.len() > 1 && total <= capacity.to_f64() * weights.len() as f64
    };
    match (format, has_three) {
        (Format::Orlib, true) => Ok(()),
        (_, true) => Err("the first line should have two numbers".into()),
        _ if draft.weights.len() == 1 => Err("there would be only one resource".into()),
        _ if draft.weights.iter().zip(capacities).all(holds_mean) => Ok(()),
        _ => Err("the items would hardly fit the capacities".into()),
    }
}
