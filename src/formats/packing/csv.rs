//! Packings as a table with a row for each item, which people may sort and edit.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use crate::formats::Parsed;
use crate::formats::ReadSettings;
use crate::formats::names::quote;
use crate::formats::table::{Sheet, Table, clean, fault_at};
use crate::problem::{Instance, Solution};

/// What is left of a name after a trip through a spreadsheet.
fn key(name: &str) -> String {
    let kept = name.split(|c: char| c.is_control() || clean(c.encode_utf8(&mut [0; 4])).is_empty());
    kept.collect::<String>().trim_start_matches('\'').replace('"', "")
}

/// The names, with its number added to each that is blank or taken.
fn distinct<'a>(names: impl Iterator<Item = Cow<'a, str>>) -> Vec<String> {
    let mut taken = HashSet::from([String::new()]);
    let labels = names.zip(1..).map(|(name, number)| {
        let mut label = name.into_owned();
        while !taken.insert(key(&label)) {
            label = format!("{label} #{number}");
        }
        label
    });
    labels.collect()
}

/// What a table calls each instance.
pub(crate) fn instance_labels<'a>(
    instances: impl IntoIterator<Item = &'a Instance>,
) -> Vec<String> {
    distinct(instances.into_iter().map(|instance| instance.name().unwrap_or_default().into()))
}

/// What a table calls each knapsack.
pub(crate) fn knapsack_labels(instance: &Instance) -> Vec<String> {
    distinct((0..instance.knapsack_count()).map(|knapsack| instance.knapsack_name(knapsack)))
}

fn index(labels: &[String]) -> HashMap<String, usize> {
    labels.iter().map(|label| key(label)).zip(0..).collect()
}

/// Reads rows of an `item` number or a `name`, and a `knapsack`. Items not listed are left out.
pub(super) fn parse(sheet: &Sheet, instances: &[Instance]) -> Parsed<Vec<Solution>> {
    let table = Table::find(sheet, &ReadSettings::default());
    let column = |name: &str| table.headings.iter().find(|h| h.text.eq_ignore_ascii_case(name));
    let (Some(knapsack), Some(item)) = (column("knapsack"), column("item").or(column("name")))
    else {
        return Err("expected JSON, or a table with the columns `item` and `knapsack`".into());
    };
    let name = column("name").filter(|name| name.column != item.column);
    let is_numbered = name.is_some() || item.text.eq_ignore_ascii_case("item");
    let instance = match instances.len() {
        1 => None,
        _ => Some(column("instance").ok_or("several instances need an `instance` column")?),
    };
    let instance_index = index(&instance_labels(instances));
    let mut packings = instances.iter().map(Packing::new).collect_vec();
    for row in table.body() {
        let at = |heading| fault_at(row, heading);
        let packing = match instance {
            None => &mut packings[0],
            Some(heading) => {
                let text = row.get(heading.column).text;
                let found = instance_index.get(&key(text)).ok_or_else(|| unknown("instance", text));
                &mut packings[*found.map_err(at(heading))?]
            }
        };
        let name = name.map(|name| row.get(name.column).text);
        let found = packing.claim_item(row.get(item.column).text, is_numbered, name);
        let found = found.map_err(at(item))?;
        packing.places[found] =
            packing.knapsack(row.get(knapsack.column).text).map_err(at(knapsack))?;
    }
    Ok(packings.into_iter().map(|packing| Solution::new(packing.places)).collect())
}

fn unknown(kind: &str, text: &str) -> String {
    format!("there is no {kind} {}", quote(text))
}

/// One instance's packing while its rows are read.
struct Packing<'a> {
    instance: &'a Instance,
    places: Vec<Option<usize>>,
    listed: Vec<bool>,
    knapsacks: HashMap<String, usize>,
    /// The items of each name that no row has claimed, made when a row first needs it.
    unclaimed: Option<HashMap<String, Vec<usize>>>,
}

impl<'a> Packing<'a> {
    fn new(instance: &'a Instance) -> Self {
        let items = instance.item_count();
        let knapsacks = index(&knapsack_labels(instance));
        Self {
            instance,
            places: vec![None; items],
            listed: vec![false; items],
            knapsacks,
            unclaimed: None,
        }
    }

    /// The item with this number or name. Each may be listed once.
    fn claim_item(&mut self, text: &str, is_numbered: bool, name: Option<&str>) -> Parsed<usize> {
        let instance = self.instance;
        let item = match text.parse::<usize>() {
            Ok(number) if is_numbered => number.checked_sub(1).filter(|&i| i < self.places.len()),
            _ => {
                let names = (0..self.places.len()).rev().map(|i| (key(&instance.item_name(i)), i));
                let unclaimed = self.unclaimed.get_or_insert_with(|| names.into_group_map());
                let copies = unclaimed.get_mut(&key(text)).ok_or_else(|| unknown("item", text))?;
                Some(copies.pop().ok_or_else(|| format!("{} is listed too often", quote(text)))?)
            }
        };
        let item = item.ok_or_else(|| unknown("item", text))?;
        let actual = instance.item_name(item);
        if let Some(name) = name.filter(|name| !name.is_empty() && key(name) != key(&actual)) {
            return Err(format!("item {} is {}, not {}", item + 1, quote(&actual), quote(name)));
        }
        if std::mem::replace(&mut self.listed[item], true) {
            return Err(format!("item {} is listed twice", item + 1));
        }
        Ok(item)
    }

    /// The knapsack with this name or number from 1, and none for a blank.
    fn knapsack(&self, text: &str) -> Parsed<Option<usize>> {
        let numbered = || text.parse::<usize>().ok()?.checked_sub(1);
        match self.knapsacks.get(&key(text)).copied().or_else(numbered) {
            Some(knapsack) if knapsack < self.knapsacks.len() => Ok(Some(knapsack)),
            None if text.is_empty() => Ok(None),
            _ => Err(unknown("knapsack", text)),
        }
    }
}
