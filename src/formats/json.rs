//! Instances in JSON: one object, one per line, or an array of them.
//!
//! Numbers are taken from their text, never through a float.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer as _, Error as _, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::decimal::Decimal;
use super::draft::{Draft, within_limit};
use super::names::quote;
use super::{Knapsacks, Parsed};
use crate::problem::limits::{MAX_ITEMS, MAX_KNAPSACKS, MAX_RESOURCES};

/// The newest version of the instance format.
const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Fields<'a> {
    #[serde(borrow)]
    version: Option<&'a RawValue>,
    name: Option<&'a RawValue>,
    #[serde(alias = "values")]
    profits: Option<&'a RawValue>,
    weights: Option<&'a RawValue>,
    #[serde(alias = "capacity")]
    capacities: Option<&'a RawValue>,
    item_names: Option<&'a RawValue>,
    knapsack_names: Option<&'a RawValue>,
    resource_names: Option<&'a RawValue>,
}

/// Whether text starts as JSON does, and not as a heading such as `[kg]`. JSON below a comment
/// counts, so that its error is about the comment.
pub(super) fn is_json(text: &str) -> bool {
    let is_comment = |line: &str| ["//", "#", "```"].iter().any(|mark| line.starts_with(mark));
    let mut lines = text.lines().map(str::trim_start);
    let start = lines.find(|line| !line.is_empty() && !is_comment(line)).unwrap_or_default();
    let in_array = start.strip_prefix('[').map(str::trim_start);
    start.starts_with('{') || in_array.is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
}

/// Calls `visit` with each object of a file, and adds the object's line to an error.
pub(super) fn for_each_object<'a>(
    text: &'a str,
    mut visit: impl FnMut(&'a str) -> Parsed<()>,
) -> Parsed<()> {
    let mut visit = |value: &'a RawValue| {
        let json = value.get();
        let result = match json.starts_with('{') {
            true => visit(json),
            false => Err(format!("expected an object in braces, not {}", quote(json))),
        };
        result.map_err(|cause| match json.len() == text.trim().len() {
            true => cause,
            false => {
                let before = &text[..json.as_ptr().addr() - text.as_ptr().addr()];
                format!("line {}: {cause}", before.matches('\n').count() + 1)
            }
        })
    };
    for value in serde_json::Deserializer::from_str(text).into_iter() {
        for_each_entry(value.map_err(|error| syntax_error(text, &error))?, &mut visit)?;
    }
    Ok(())
}

/// Reads one instance's object.
pub(super) fn parse(object: &str) -> Parsed<Draft> {
    let fields: Fields = serde_json::from_str(object).map_err(|error| error.to_string())?;
    require_version(fields.version, VERSION)?;
    let weights = fields
        .weights
        .ok_or("the field `weights` is missing; an instance has profits, weights and capacities")?;
    let weights = amounts(weights, "weights", "item", MAX_ITEMS)?;
    let profits = fields.profits.map(|profits| {
        let mut lists = amounts(profits, "profits", "item", MAX_ITEMS)?;
        match lists.len() {
            0 | 1 => Ok(lists.pop().unwrap_or_default()),
            _ => Err("`profits` must have one number per item".to_owned()),
        }
    });
    let count = |lists: &[Vec<Decimal>]| lists.first().map_or(0, Vec::len);
    let mut resources = weights.len();
    let mut knapsacks = None;
    if let Some(capacities) = fields.capacities {
        let capacities = amounts(capacities, "capacities", "knapsack", MAX_KNAPSACKS)?;
        let names = names(fields.knapsack_names, "knapsack_names", count(&capacities))?;
        resources = resources.max(capacities.len());
        knapsacks = Some(Knapsacks { capacities, names });
    }
    Ok(Draft {
        name: fields.name.map(text_of).filter(|name| !name.is_empty()),
        item_names: names(fields.item_names, "item_names", count(&weights))?,
        resource_names: match resources {
            0 => Vec::new(),
            _ => names(fields.resource_names, "resource_names", resources)?,
        },
        profits: profits.transpose()?,
        weights,
        knapsacks,
    })
}

/// Refuses a version above `newest`. An absent one is 1.
pub(super) fn require_version(version: Option<&RawValue>, newest: u64) -> Parsed<()> {
    let Some(text) = version.map(text_of) else { return Ok(()) };
    match text.trim_end_matches(".0").parse::<u64>() {
        Ok(version) if version > newest => Err(format!(
            "the file has format version {version}, and this mkp reads up to {newest}; upgrade mkp"
        )),
        Ok(1..) => Ok(()),
        _ => Err(format!("`version` must be a whole number from 1, not {}", quote(&text))),
    }
}

/// One list per resource, from an array with a number or an array of numbers for each `owner`.
fn amounts(array: &RawValue, field: &str, owner: &str, limit: usize) -> Parsed<Vec<Vec<Decimal>>> {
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
                list.push(number.get().trim_matches('"').trim().parse()?);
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

fn names(array: Option<&RawValue>, field: &str, expected: usize) -> Parsed<Vec<String>> {
    let Some(array) = array else { return Ok(Vec::new()) };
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

/// A string's content, nothing for `null`, and any other value as it is written.
fn text_of(value: &RawValue) -> String {
    let text: Result<Option<String>, _> = serde_json::from_str(value.get());
    text.map_or_else(|_| value.get().to_owned(), Option::unwrap_or_default)
}

/// Visits an array's entries without collecting them. Any other value is its own only entry.
pub(super) fn for_each_entry<'a>(
    value: &'a RawValue,
    mut visit: impl FnMut(&'a RawValue) -> Parsed<()>,
) -> Parsed<()> {
    struct Entries<F>(F);

    impl<'a, F: FnMut(&'a RawValue) -> bool> Visitor<'a> for Entries<F> {
        type Value = ();

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("an array")
        }

        fn visit_seq<A: SeqAccess<'a>>(mut self, mut entries: A) -> Result<(), A::Error> {
            while let Some(entry) = entries.next_element()? {
                if !self.0(entry) {
                    return Err(A::Error::custom("stopped"));
                }
            }
            Ok(())
        }
    }

    if !value.get().starts_with('[') {
        return visit(value);
    }
    let mut result = Ok(());
    let entries = Entries(|entry| {
        result = visit(entry);
        result.is_ok()
    });
    let walked = serde_json::Deserializer::from_str(value.get()).deserialize_seq(entries);
    result.and(walked.map_err(|error| error.to_string()))
}

/// Says what is wrong with text that is not JSON. Python writes `NaN` and `Infinity` into it.
fn syntax_error(text: &str, error: &serde_json::Error) -> String {
    let (line, column) = (error.line(), error.column());
    let content = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
    let (before, rest) = content.split_at(content.floor_char_boundary(column.saturating_sub(1)));
    match ["NaN", "Infinity"].iter().find(|word| rest.starts_with(**word)) {
        Some(word) => {
            let field = before.rsplit('"').nth(1).map(|field| format!(" in {}", quote(field)));
            let field = field.unwrap_or_default();
            format!("line {line}, column {column}: `{word}`{field} is not a finite number")
        }
        None if error.is_eof() => format!("the JSON ends early, at line {line}; is it cut short?"),
        None => format!("this is not valid JSON: {error}, near {}", quote(rest)),
    }
}
