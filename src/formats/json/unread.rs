//! Warnings about fields that are not read, although they sound as if they changed the answer.

use serde_json::value::RawValue;

use super::values::{Object, has_objects};
use super::{lists, records};
use crate::formats::Notes;
use crate::formats::draft::Draft;
use crate::formats::names::quote;
use crate::formats::table::{Hint, hint};

/// The fields that are read, beside those for the items and the knapsacks.
const OWN: &[&str] = &[
    "name",
    "version",
    "costs",
    "rules",
    "minimize",
    "kerf",
    "item_names",
    "knapsack_names",
    "resource_names",
];

pub(super) fn warn(object: &Object, draft: &Draft, notes: &mut Notes) {
    let knapsacks = draft.knapsacks.as_ref().map_or(0, |knapsacks| knapsacks.count());
    for (key, value) in object.0.iter().filter(|(key, value)| !is_read(key, value)) {
        let (is_list, number) = (value.get().starts_with('['), value.get().parse::<usize>().ok());
        let advice = match hint(key) {
            _ if ["null", "[]", "{}", "false"].contains(&value.get()) => continue,
            Some(Hint::Rule) => "a rule belongs inside `rules`",
            Some(Hint::Kerf) if draft.kerf.is_none() => "for a saw's cut, call it `kerf`",
            Some(Hint::Class) if is_list && draft.classes.is_empty() && !has_objects(value) => {
                "if items of different ones must not mix, list them as `classes` inside `rules`"
            }
            Some(Hint::Quantity) if is_list && !has_objects(value) => {
                "for quantities, give `items` an object per item"
            }
            Some(Hint::Knapsacks) if knapsacks == 1 && number > Some(1) => {
                "`capacities` needs a number for each knapsack"
            }
            Some(Hint::Limit) => {
                "for several limits, give each item a list of weights, and each knapsack a list \
                 of capacities"
            }
            _ => continue,
        };
        notes.warn(format!("the field {} is not used; {advice}", quote(key)));
    }
}

fn is_read(key: &str, value: &RawValue) -> bool {
    let is_among = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(key));
    [lists::WEIGHTS, lists::OTHER_PROFITS, records::CAPACITIES, OWN].into_iter().any(is_among)
        || (is_among(records::KNAPSACKS) && records::is_nested(value))
}
