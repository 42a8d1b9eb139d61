//! The layouts of bin packing: every item is to go into the fewest equal knapsacks.

use std::iter::repeat_n;

use itertools::Itertools;

use super::lines::Lines;
use crate::formats::decimal::Decimal;
use crate::formats::draft::Draft;
use crate::formats::{Format, Knapsacks, Parsed, within_limit};
use crate::problem::Objective;
use crate::problem::limits::{MAX_CELLS, MAX_FILE_INSTANCES, MAX_ITEMS};

fn draft(weights: Vec<Vec<Decimal>>, capacities: Vec<Decimal>) -> Draft {
    let knapsacks = Some(Knapsacks::bins(capacities));
    Draft { weights, knapsacks, objective: Objective::Knapsacks, ..Draft::default() }
}

/// The item count, the capacity, and a weight on each line.
pub(super) fn bpplib(text: &str) -> Parsed<Draft> {
    let mut lines = Lines::new(text);
    let items = lines.count("items", MAX_ITEMS)?;
    let capacity = lines.amount("the capacity")?;
    let weights = lines.items(items, &["weight"])?.weights;
    lines.end(items, "items")?;
    Ok(draft(weights, vec![capacity]))
}

/// Cutting stock: the number of sizes, the capacity, and `weight quantity` lines.
pub(super) fn csp(text: &str) -> Parsed<Draft> {
    let mut lines = Lines::new(text);
    let sizes = lines.count("sizes", MAX_ITEMS)?;
    let capacity = lines.amount("the capacity")?;
    with_quantities(lines, sizes, vec![capacity])
}

/// The resource count, the capacities, the number of sizes, and lines of weights and a quantity.
pub(super) fn vbp(text: &str) -> Parsed<Draft> {
    let mut lines = Lines::new(text);
    let resources = lines.resources()?;
    let capacities = lines.amounts(resources, "a capacity")?;
    let sizes = lines.count("sizes", MAX_ITEMS)?;
    with_quantities(lines, sizes, capacities)
}

fn with_quantities(mut lines: Lines, sizes: usize, capacities: Vec<Decimal>) -> Parsed<Draft> {
    let resources = capacities.len();
    let (mut rows, mut items) = (Vec::new(), 0);
    for size in 0..sizes {
        lines.start_item(size, sizes, resources + 1, "weights and a quantity")?;
        let weights = lines.amounts(resources, "a weight")?;
        let quantity = lines.count("items", MAX_ITEMS)?;
        items = within_limit(items + quantity, MAX_ITEMS, "items")?;
        rows.push((weights, quantity));
    }
    lines.end(sizes, "sizes")?;
    within_limit(items * resources, MAX_CELLS, "weights")?;
    let weights = (0..resources).map(|resource| {
        rows.iter().flat_map(|(weights, copies)| repeat_n(weights[resource], *copies)).collect()
    });
    Ok(draft(weights.collect(), capacities))
}

/// Whether the text starts as OR-Library's files of bin packing do.
pub(super) fn is_binpack(text: &str) -> bool {
    let mut lines = Lines::new(text);
    let mut numbers = || {
        let words = lines.line()?.split_whitespace();
        Some(words.take(4).map(|word| word.parse::<f64>().is_ok()).collect_vec())
    };
    let name = numbers().and_then(|first| if first == [true] { numbers() } else { Some(first) });
    name.is_some_and(|name| name == [false])
        && numbers().is_some_and(|header| header == [true; 3])
        && numbers().is_some_and(|weight| weight == [true])
}

/// A count of instances, unless there is one. Each has a name, a line of the capacity, the item
/// count and the best known number of bins, and then its weights.
pub(super) fn binpack(text: &str) -> Parsed<Vec<Draft>> {
    let mut lines = Lines::new(text);
    let is_counted = lines.clone().amount("").is_ok();
    let count = if is_counted { lines.count("instances", MAX_FILE_INSTANCES)? } else { 1 };
    let mut instance = |_| {
        let name = lines.expect("an instance's name")?;
        let capacity = lines.amount("the capacity")?;
        let items = lines.count("items", MAX_ITEMS)?;
        lines.amount("the best number of bins")?;
        let weights = lines.items(items, &["weight"])?.weights;
        Ok(Draft { name: Some(name.into()), ..draft(weights, vec![capacity]) })
    };
    let drafts = (0..count).map(&mut instance).collect::<Parsed<_>>()?;
    lines.end(count, "instances")?;
    Ok(drafts)
}

/// There are items, and each fits a bin. Cutting stock also lists the largest first.
pub(super) fn require_plausible(format: Format, draft: &Draft) -> Parsed<()> {
    let capacities = draft.knapsacks.iter().flat_map(|knapsacks| knapsacks.capacities.concat());
    let holds_each = |(weights, capacity): (&Vec<Decimal>, Decimal)| {
        weights.iter().all(|weight| weight.to_f64() <= capacity.to_f64())
    };
    let first = &draft.weights[0];
    if first.is_empty() {
        Err("there would be no items".into())
    } else if !draft.weights.iter().zip(capacities).all(holds_each) {
        Err("an item would be larger than the bins".into())
    } else if format == Format::Csp && !first.iter().rev().map(|w| w.to_f64()).is_sorted() {
        Err("the sizes would not be in descending order".into())
    } else {
        Ok(())
    }
}
