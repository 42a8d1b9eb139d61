//! JSON with an object per item. It is a table, whose headings are the keys.

use std::collections::HashMap;

use itertools::Itertools;
use serde_json::value::RawValue;

use super::lists;
use super::values::{Object, for_each_entry, has_objects, text_of};
use crate::formats::draft::{Draft, default_resource_name};
use crate::formats::table::{
    self, Capacities, Cell, Content, Sheet, is_attribute, names_items, names_knapsacks,
};
use crate::formats::{Knapsacks, Notes, Parsed, ReadSettings, units, within_limit};
use crate::problem::limits::{MAX_CELLS, MAX_COLUMNS};

const ITEMS: &[&str] =
    &["items", "objects", "products", "parcels", "packages", "jobs", "tasks", "cargo", "data"];
pub(super) const KNAPSACKS: &[&str] = &[
    "knapsacks",
    "bins",
    "containers",
    "bags",
    "vans",
    "trucks",
    "vehicles",
    "servers",
    "fleet",
    "boxes",
    "knapsack",
    "bin",
];
pub(super) const CAPACITIES: &[&str] = &[
    "capacities",
    "capacity",
    "max_weight",
    "maxWeight",
    "weight_limit",
    "bin_capacities",
    "bin_capacity",
    "knapsack_capacities",
    "knapsack_capacity",
    "stock_length",
    "stockLength",
];

/// Whether an object is one item, and not an instance.
pub(super) fn is_item(object: &Object) -> bool {
    let has = |names| !matches!(object.get(names), Ok(None));
    let has_list = |names| object.get(names).is_ok_and(|value| value.is_some_and(is_nested));
    let lists = object.0.iter().filter(|(_, value)| is_nested(value)).count();
    let is_instance = has(lists::WEIGHTS)
        || has(lists::PROFITS)
        || [ITEMS, KNAPSACKS, lists::OTHER_PROFITS].into_iter().any(has_list)
        || (lists > 0 && has(CAPACITIES));
    lists < object.0.len() && !is_instance
}

/// The field with an object per item, in an instance that has no lists of weights instead.
pub(super) fn items<'a>(object: &Object<'a>) -> Parsed<Option<&'a RawValue>> {
    if object.get(lists::WEIGHTS)?.is_some() {
        return Ok(None);
    }
    let usual = object.get(ITEMS)?.filter(|items| is_nested(items));
    if usual.is_some() || object.get(lists::OTHER_WEIGHTS)?.is_some_and(is_nested) {
        return Ok(usual);
    }
    let tables = object.0.iter().filter(|(key, value)| has_objects(value) && !holds_knapsacks(key));
    let likeliest = tables.max_set_by_key(|(key, _)| names_items(key));
    Ok(likeliest.into_iter().exactly_one().ok().map(|&(_, items)| items))
}

/// Whether a key is such as `bins`, `hostList` or `stock`.
fn holds_knapsacks(key: &str) -> bool {
    let key_is = |name: &&str| key.eq_ignore_ascii_case(name);
    names_knapsacks(key) || KNAPSACKS.iter().chain(&["stock", "stocks"]).any(key_is)
}

/// A file that is nothing but sizes: an array of them, or an object with one under each name.
pub(super) fn bare_sizes(text: &str) -> Option<&RawValue> {
    // This spares instances a second pass.
    let start = text.trim_start();
    let is_list =
        start.strip_prefix('[').map(|rest| !rest.trim_start().starts_with(['[', ']', '{']));
    let has_list = || start.split(':').skip(1).any(|value| value.trim_start().starts_with('['));
    if !is_list.unwrap_or_else(|| !has_list()) {
        return None;
    }
    let sizes: &RawValue = serde_json::from_str(text).ok()?;
    (is_list.is_some() || Object::parse(sizes.get()).is_ok_and(|object| has_sizes(&object)))
        .then_some(sizes)
}

/// Whether an object has a size under each name, or under most, so that the others get an error.
fn has_sizes(object: &Object) -> bool {
    let sizes = object.0.iter().filter(|(_, value)| units::parse(&text_of(value)).is_ok());
    object.0.iter().all(|(key, value)| !is_nested(value) && !is_attribute(key))
        && 3 * sizes.count() >= 2 * object.0.len().max(3)
}

pub(super) fn is_nested(value: &RawValue) -> bool {
    value.get().starts_with(['[', '{'])
}

/// Reads the instance `object`, whose field `items` is given.
pub(super) fn read(
    object: &Object,
    items: &RawValue,
    given: Option<&Capacities>,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Draft> {
    let items = Records::of(items).map_err(|cause| format!("the items: {cause}"))?;
    let own = match given {
        None => knapsacks(object)?,
        Some(_) => {
            if knapsack_field(object)?.is_some() {
                notes.push("--capacities replaces the file's own knapsacks".into());
            }
            None
        }
    };
    items.read(given.or(own.as_ref()), settings, notes)
}

/// An instance's knapsacks, as objects or as numbers.
pub(super) fn knapsacks(object: &Object) -> Parsed<Option<Capacities>> {
    let Some(field) = knapsack_field(object)? else { return Ok(None) };
    if !field.get().trim_start_matches(['[', ' ', '\t', '\r', '\n']).starts_with('{') {
        return Ok(Some(Capacities::List(lists::knapsacks_of(field, object)?)));
    }
    let records = Records::of(field).map_err(|cause| format!("the knapsacks: {cause}"))?;
    Ok(Some(Capacities::Table(vec![records.sheet()?])))
}

/// The knapsacks of an even split, which has their number and no capacities.
pub(super) fn counted_knapsacks(object: &Object) -> Parsed<Option<Capacities>> {
    let (Some(count), None) = (object.get(&["knapsacks"])?, knapsack_field(object)?) else {
        return Ok(None);
    };
    let count = text_of(count).parse().map_err(|_| "`knapsacks` must be a whole number")?;
    let names = lists::names(object, "knapsack_names", count)?;
    Ok(Some(Capacities::List(Knapsacks { names, ..Knapsacks::without_limits(count)? })))
}

fn knapsack_field<'a>(object: &Object<'a>) -> Parsed<Option<&'a RawValue>> {
    let usual = object.get(KNAPSACKS)?.filter(|value| is_nested(value));
    Ok(usual.or(object.get(CAPACITIES)?).or(knapsack_list(object)?))
}

/// The field that lists the knapsacks.
pub(super) fn knapsack_list<'a>(object: &Object<'a>) -> Parsed<Option<&'a RawValue>> {
    let tables = object.0.iter().filter(|(key, value)| has_objects(value) && holds_knapsacks(key));
    let other = tables.exactly_one().ok().map(|&(_, knapsacks)| knapsacks);
    Ok(object.get(KNAPSACKS)?.filter(|value| is_nested(value)).or(other))
}

/// Objects as rows.
#[derive(Default)]
pub(super) struct Records {
    /// Each key's column, in order of appearance.
    columns: HashMap<String, usize>,
    /// Each value with its row and its column.
    cells: Vec<(usize, usize, String, Content)>,
    rows: usize,
    /// How many numbers a weight has, if it is a list.
    resources: usize,
}

impl Records {
    pub fn of(field: &RawValue) -> Parsed<Self> {
        let mut records = Self::default();
        records.add_all(field).map(|()| records)
    }

    /// Adds an array of objects, an object with one under each name, or a single one. A size may
    /// stand for an object.
    pub fn add_all(&mut self, field: &RawValue) -> Parsed<()> {
        match Object::parse(field.get()) {
            Ok(named) if named.0.iter().all(|(_, value)| value.get().starts_with('{')) => {
                named.0.iter().try_for_each(|(name, value)| {
                    let object = Object::parse(value.get())?;
                    self.add(&object)?;
                    match object.get(&["name"])? {
                        None => self.put("name", name.to_string(), Content::Text),
                        Some(_) => Ok(()),
                    }
                })
            }
            Ok(named) if has_sizes(&named) => named.0.iter().try_for_each(|(name, size)| {
                self.add_size(size)?;
                self.put("name", name.to_string(), Content::Text)
            }),
            _ => for_each_entry(field, |entry| {
                if !is_nested(entry) {
                    return self.add_size(entry);
                }
                let object = Object::parse(entry.get());
                self.add(&object.map_err(|cause| {
                    format!(r#"{cause}; write each as in {{"weight": 4, "profit": 9}}"#)
                })?)
            }),
        }
    }

    fn add_size(&mut self, size: &RawValue) -> Parsed<()> {
        // A row without any cell would vanish.
        if text_of(size).trim().is_empty() {
            return Err(format!("entry {}: the value is missing", self.rows + 1));
        }
        self.add(&Object(vec![("size".into(), size)]))
    }

    pub fn add(&mut self, object: &Object) -> Parsed<()> {
        self.rows += 1;
        for (key, value) in &object.0 {
            let mut entries = Vec::new();
            for_each_entry(value, |entry| {
                let is_number = entry.get().starts_with(|c: char| c == '-' || c.is_ascii_digit());
                entries.push((
                    text_of(entry),
                    if is_number { Content::Number } else { Content::Text },
                ));
                Ok(())
            })?;
            let prefix = match key.to_lowercase().as_str() {
                "weight" | "weights" | "size" | "sizes" if entries.len() > 1 => Some(""),
                "capacity" | "capacities" if entries.len() > 1 => Some("max "),
                _ => None,
            };
            if let Some(prefix) = prefix {
                self.resources = self.resources.max(entries.len());
                for (index, (text, content)) in entries.into_iter().enumerate() {
                    self.put(
                        &format!("{prefix}{}", default_resource_name(index, 2)),
                        text,
                        content,
                    )?;
                }
            } else if let [(text, content)] = &mut entries[..] {
                self.put(key, std::mem::take(text), *content)?;
            } else if entries.is_empty() {
                self.put(key, "none".into(), Content::Text)?;
            } else {
                self.put(key, entries.into_iter().map(|(text, _)| text).join("; "), Content::Text)?;
            }
        }
        Ok(())
    }

    fn put(&mut self, key: &str, text: String, content: Content) -> Parsed<()> {
        let next = self.columns.len();
        let column = *self.columns.entry(key.into()).or_insert(next);
        within_limit(self.columns.len(), MAX_COLUMNS, "different keys")?;
        self.cells.push((self.rows, column, text, content));
        within_limit(self.cells.len(), MAX_CELLS, "values").map(drop)
    }

    /// The keys are row 0, so that each object's row is its number.
    pub fn sheet(mut self) -> Parsed<Sheet> {
        let headings =
            self.columns.into_iter().map(|(key, column)| (0, column, key, Content::Text));
        self.cells.extend(headings);
        self.cells.sort_by_key(|&(row, column, ..)| (row, column));
        let mut sheet = Sheet::new(None, None);
        for (row, column, text, content) in self.cells {
            sheet.push(row, Cell { column, text: &text, content })?;
        }
        Ok(sheet)
    }

    /// Reads the rows as items.
    pub fn read(
        self,
        knapsacks: Option<&Capacities>,
        settings: &ReadSettings,
        notes: &mut Notes,
    ) -> Parsed<Draft> {
        let mut settings = settings.clone();
        if settings.weight.is_empty() {
            settings
                .weight
                .extend((0..self.resources).map(|index| default_resource_name(index, 2)));
        }
        table::read_items(&[self.sheet()?], knapsacks, &settings, notes)
    }
}
