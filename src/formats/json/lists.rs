//! An instance as lists: of profits, of weights and of capacities.

use itertools::Itertools;
use serde_json::value::RawValue;

use super::values::{Object, for_each_entry, text_of};
use crate::formats::decimal::Decimal;
use crate::formats::draft::Draft;
use crate::formats::names::quote;
use crate::formats::{Knapsacks, Notes, Parsed, units, within_limit};
use crate::problem::limits::{MAX_ITEMS, MAX_KNAPSACKS, MAX_RESOURCES};

pub(super) const WEIGHTS: &[&str] = &["weights"];
pub(super) const PROFITS: &[&str] = &["profits", "values"];
/// The names that count where there are no `weights`.
pub(super) const OTHER_WEIGHTS: &[&str] = &["weight", "sizes", "size", "w", "lengths", "durations"];
pub(super) const OTHER_PROFITS: &[&str] =
    &["profits", "values", "profit", "value", "prices", "p", "v"];

/// What the entries of an array stand for, and how many there may be.
type Owner = (&'static str, usize);
const ITEM: Owner = ("item", MAX_ITEMS);
const KNAPSACK: Owner = ("knapsack", MAX_KNAPSACKS);

pub(super) fn read(object: &Object, notes: &mut Notes) -> Parsed<Draft> {
    let (array, profits) = match object.get(WEIGHTS)? {
        None => {
            let weights = object.get(OTHER_WEIGHTS)?.filter(|list| list.get().starts_with('['));
            (weights, object.get(OTHER_PROFITS)?)
        }
        weights => (weights, object.get(PROFITS)?),
    };
    let array = array.ok_or_else(|| {
        format!(
            "the field `weights` is missing; an instance has `profits`, `weights` and \
             `capacities`, or `items` with an object each; this one has {}",
            object.0.iter().take(10).map(|(key, _)| quote(key)).format(", ")
        )
    })?;
    let profits = profits.map(|array| numbers(array, "profits", ITEM, Decimal::signed));
    let profits = profits.transpose()?;
    let mut knapsacks = knapsacks(object)?;
    let by_item = amounts(array, "weights", ITEM, units::parse);
    let items = profits.as_ref().map(Vec::len);
    let items = items.filter(|&items| !by_item.as_ref().is_ok_and(|lists| count(lists) == items));
    let weights = match items.and_then(|items| by_resource(array, items)) {
        Some(weights) => {
            knapsacks = knapsacks.map(|given| beside(&weights, given, notes)).transpose()?;
            weights
        }
        None => by_item?,
    };
    let limits = knapsacks.as_ref().map_or(0, |knapsacks| knapsacks.capacities.len());
    Ok(Draft {
        item_names: names(object, "item_names", count(&weights))?,
        resource_names: match weights.len().max(limits) {
            0 => Vec::new(),
            resources => names(object, "resource_names", resources)?,
        },
        profits,
        weights,
        knapsacks,
        ..Draft::default()
    })
}

/// The knapsacks of the field `capacities`.
fn knapsacks(object: &Object) -> Parsed<Option<Knapsacks>> {
    let array = object.get(&["capacities", "capacity"])?;
    array.map(|array| knapsacks_of(array, object)).transpose()
}

pub(super) fn knapsacks_of(array: &RawValue, object: &Object) -> Parsed<Knapsacks> {
    let capacities = amounts(array, "capacities", KNAPSACK, units::parse)?;
    let names = names(object, "knapsack_names", count(&capacities))?;
    Ok(Knapsacks { capacities, names, ..Knapsacks::default() })
}

pub(super) fn costs(array: &RawValue, knapsacks: Option<&Knapsacks>) -> Parsed<Vec<Decimal>> {
    let costs = numbers(array, "costs", KNAPSACK, str::parse)?;
    match knapsacks.map(Knapsacks::count).filter(|&count| count != costs.len()) {
        Some(count) => Err(format!(
            "`costs` has {} numbers for {count} knapsacks; give one per knapsack",
            costs.len()
        )),
        None => Ok(costs),
    }
}

/// The weights, if they are one list of `items` numbers per resource, as OR-Tools takes them.
fn by_resource(array: &RawValue, items: usize) -> Option<Vec<Vec<Decimal>>> {
    let mut lists = Vec::new();
    let read = for_each_entry(array, |list| {
        lists.push(numbers(list, "weights", ITEM, units::parse)?);
        within_limit(lists.len(), MAX_RESOURCES, "resources").map(drop)
    });
    let fits = items > 1 && !lists.is_empty() && lists.iter().all(|list| list.len() == items);
    (read.is_ok() && fits).then_some(lists)
}

/// The knapsacks for `weights` that came by resource, which leaves their own order in doubt.
fn beside(weights: &[Vec<Decimal>], mut given: Knapsacks, notes: &mut Notes) -> Parsed<Knapsacks> {
    const FOUND: &str = "`weights` has one list per resource";
    match (weights.len(), given.capacities.len(), given.count()) {
        (1, 1, _) => notes.push(FOUND.into()),
        (resources, 1, limits) if limits == resources => {
            notes.warn(format!("{FOUND}, so `capacities` are the limits of one knapsack"));
            given = Knapsacks::single(given.capacities.remove(0));
        }
        (resources, limits, knapsacks) if limits == resources && knapsacks != resources => {
            notes.push(FOUND.into());
        }
        _ => {
            return Err(format!(
                "{FOUND}; give one list per item, and in `capacities` one list per knapsack"
            ));
        }
    }
    Ok(given)
}

fn count(lists: &[Vec<Decimal>]) -> usize {
    lists.first().map_or(0, Vec::len)
}

type Parser = fn(&str) -> Parsed<Decimal>;

/// An array with a number for each owner.
fn numbers(array: &RawValue, field: &str, owner: Owner, parse: Parser) -> Parsed<Vec<Decimal>> {
    let mut lists = amounts(array, field, owner, parse)?;
    match lists.len() {
        0 | 1 => Ok(lists.pop().unwrap_or_default()),
        _ => Err(format!("`{field}` must have one number per {}", owner.0)),
    }
}

/// One list per resource, from an array with a number or an array of numbers for each owner.
fn amounts(
    array: &RawValue,
    field: &str,
    (owner, limit): Owner,
    parse: Parser,
) -> Parsed<Vec<Vec<Decimal>>> {
    let mut lists: Vec<Vec<Decimal>> = Vec::new();
    let mut count = 0;
    for_each_entry(array, |entry| {
        count += 1;
        if count > limit {
            within_limit(count, limit, &format!("{owner}s"))?;
        }
        let mut width = 0;
        let read = for_each_entry(entry, |number| {
            width = within_limit(width + 1, MAX_RESOURCES, "resources")?;
            if count == 1 {
                lists.push(Vec::new());
            }
            if let Some(list) = lists.get_mut(width - 1) {
                list.push(match number.get().starts_with('"') {
                    true => parse(text_of(number).trim())?,
                    false => parse(number.get())?,
                });
            }
            Ok(())
        });
        let read = read.and_then(|()| match width {
            0 => Err("the value is missing".into()),
            _ if width == lists.len() => Ok(()),
            _ => Err(format!("it has {width} values, but the first has {}", lists.len())),
        });
        read.map_err(|cause| format!("`{field}`, {owner} {count}: {cause}"))
    })?;
    Ok(lists)
}

pub(super) fn names(object: &Object, field: &str, expected: usize) -> Parsed<Vec<String>> {
    let Some(array) = object.get(&[field])? else { return Ok(Vec::new()) };
    let (mut names, mut count) = (Vec::new(), 0);
    for_each_entry(array, |name| {
        count += 1;
        names.extend((count <= expected).then(|| text_of(name)));
        Ok(())
    })?;
    if count != expected {
        return Err(format!("`{field}` has {count} names, but {expected} are needed"));
    }
    Ok(names)
}
