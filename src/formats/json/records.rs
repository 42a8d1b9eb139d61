//! JSON with an object per item. It is a table, whose headings are the keys.

use std::collections::HashMap;

use itertools::Itertools;
use serde_json::value::RawValue;

use super::lists;
use super::values::{Object, for_each_entry, text_of};
use crate::formats::draft::{Draft, default_resource_name};
use crate::formats::table::{self, Capacities, Cell, Content, Sheet};
use crate::formats::{Notes, Parsed, ReadSettings, within_limit};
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
    match object.get(lists::WEIGHTS)? {
        Some(_) => Ok(None),
        None => Ok(object.get(ITEMS)?.filter(|items| is_nested(items))),
    }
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

fn knapsack_field<'a>(object: &Object<'a>) -> Parsed<Option<&'a RawValue>> {
    Ok(object.get(KNAPSACKS)?.filter(|value| is_nested(value)).or(object.get(CAPACITIES)?))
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
    fn of(field: &RawValue) -> Parsed<Self> {
        let mut records = Self::default();
        records.add_all(field).map(|()| records)
    }

    /// Adds an array of objects, an object with one under each name, or a single one.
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
            _ => for_each_entry(field, |entry| {
                let object = Object::parse(entry.get());
                self.add(&object.map_err(|cause| {
                    format!(r#"{cause}; write each as in {{"weight": 4, "profit": 9}}"#)
                })?)
            }),
        }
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
