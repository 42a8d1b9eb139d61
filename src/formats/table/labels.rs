//! A column of labels, which put its rows into groups.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use itertools::Itertools;

use super::numbers::is_dash;
use super::words::{is_nothing, yes_or_no};
use crate::formats::names::quote;

/// Each label with its rows, in order of appearance.
pub(super) struct Labels<'a>(Vec<(&'a str, Vec<usize>)>);

impl<'a> Labels<'a> {
    /// From cells in lower case. One may have several labels. A comma separates them only if one
    /// of them also stands alone, as `Smith` in `Smith, Ann` does not.
    pub fn new(cells: &'a [String]) -> Self {
        let whole: HashSet<&str> =
            cells.iter().flat_map(|cell| cell.split([';', '|'])).map(str::trim).collect();
        // `N` is a label among `A` and `B`, and no label among `Y`.
        let is_yes_or_no = whole.iter().all(|text| yes_or_no(text).is_some())
            && whole.iter().any(|text| yes_or_no(text) == Some(true));
        let says_no = |label: &str| is_yes_or_no && label != "0" && yes_or_no(label) == Some(false);
        let is_label = |label: &&str| {
            !label.is_empty() && !is_dash(label) && !is_nothing(label) && !says_no(label)
        };
        let (mut places, mut groups) = (HashMap::new(), Vec::new());
        for (row, cell) in cells.iter().enumerate() {
            let is_list =
                cell.contains(',') && cell.split(',').any(|part| whole.contains(part.trim()));
            let labels = cell.split(|c| c == ';' || c == '|' || (c == ',' && is_list));
            for label in labels.map(str::trim).filter(is_label).unique() {
                let place = *places.entry(label).or_insert_with(|| {
                    groups.push((label, Vec::new()));
                    groups.len() - 1
                });
                groups[place].1.push(row);
            }
        }
        Self(groups)
    }

    /// The items of each label, given those of each row.
    pub fn groups(&self, items: &[Range<usize>]) -> Vec<Vec<usize>> {
        let group = |rows: &[usize]| rows.iter().flat_map(|&row| items[row].clone()).collect();
        self.0.iter().map(|(_, rows)| group(rows)).collect()
    }

    /// What the user may have meant otherwise, given the names of the rows.
    pub fn doubt<'b>(&self, names: impl Iterator<Item = &'b str>) -> Option<String> {
        if self.0.iter().any(|(label, rows)| *label == "0" && rows.len() > 1) {
            return Some("0 is a label like any other; leave a cell blank for none".into());
        }
        let lists = self.0.iter().filter(|(label, _)| label.contains(','));
        if lists.flat_map(|(label, _)| label.split(',').map(str::trim)).duplicates().count() > 0 {
            return Some("a comma is part of a label; separate labels with semicolons".into());
        }
        let rows_by_name: HashMap<_, _> = names.map(str::to_lowercase).zip(0..).collect();
        let names_another = |(label, rows): &&(&str, Vec<usize>)| {
            // Numbers and letters often serve as both names and labels.
            let is_telling =
                rows.len() == 1 || label.chars().filter(|c| c.is_alphabetic()).count() > 1;
            is_telling && rows_by_name.get(*label).is_some_and(|row| !rows.contains(row))
        };
        let (label, _) = self.0.iter().find(names_another)?;
        let label = quote(label);
        Some(format!(
            "{label} is a label, and does not stand for that item; give the item the same label"
        ))
    }
}
