//! The knapsacks of an instance, and their short form on the command line.

use std::iter::repeat_n;
use std::str::FromStr;

use super::Parsed;
use super::decimal::Decimal;
use super::draft::within_limit;
use super::names::quote;
use super::table::Sheet;
use crate::problem::limits::{MAX_KNAPSACKS, MAX_RESOURCES};

/// The knapsacks that the user gave beside the file.
#[derive(Clone, Debug)]
pub(super) enum Capacities {
    List(Knapsacks),
    /// The sheets of a file. Which columns count depends on the items.
    Table(Vec<Sheet>),
}

/// Capacities as they were written, with the names that came with them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Knapsacks {
    /// One list per resource.
    pub capacities: Vec<Vec<Decimal>>,
    /// Empty, or one per knapsack.
    pub names: Vec<String>,
}

impl Knapsacks {
    /// Unnamed knapsacks with one resource.
    pub(super) fn unnamed(capacities: Vec<Decimal>) -> Self {
        Self { capacities: vec![capacities], names: Vec::new() }
    }

    pub(super) fn count(&self) -> usize {
        self.capacities.first().map_or(0, Vec::len)
    }

    /// Adds `copies` equal knapsacks. Several of one name are numbered.
    pub(super) fn add(&mut self, name: &str, limits: &[Decimal], copies: usize) -> Parsed<()> {
        let before = self.count();
        within_limit(before.saturating_add(copies), MAX_KNAPSACKS, "knapsacks")?;
        if self.capacities.is_empty() {
            self.capacities = vec![vec![]; within_limit(limits.len(), MAX_RESOURCES, "resources")?];
        } else if self.capacities.len() != limits.len() {
            return Err("every knapsack needs the same number of capacities".into());
        }
        for (list, &limit) in self.capacities.iter_mut().zip(limits) {
            list.extend(repeat_n(limit, copies));
        }
        if !name.is_empty() {
            self.names.resize(before, String::new());
            self.names.extend((1..=copies).map(|copy| match copies {
                1 => name.to_owned(),
                _ => format!("{name} {copy}"),
            }));
        }
        Ok(())
    }
}

impl FromStr for Knapsacks {
    type Err = String;

    /// Reads a comma-separated list of `[NAME=][COUNTx]CAPACITY[:CAPACITY]...`.
    fn from_str(text: &str) -> Parsed<Self> {
        let mut knapsacks = Self::default();
        for entry in text.trim().trim_matches(['[', ']']).trim_end_matches(',').split(',') {
            let (name, entry) = entry.split_once('=').unwrap_or(("", entry));
            let (copies, limits) = entry.split_once(['x', 'X', '*', '×']).unwrap_or(("1", entry));
            let copies = copies.trim().parse().map_err(|_| {
                format!("{} is not COUNTxCAPACITY, as in 3x100 for three of 100", quote(entry))
            })?;
            let limits: Vec<_> = limits.split(':').map(capacity).collect::<Parsed<_>>()?;
            knapsacks.add(name.trim(), &limits, copies)?;
        }
        Ok(knapsacks)
    }
}

fn capacity(text: &str) -> Parsed<Decimal> {
    let text = text.trim();
    if matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]) {
        return Err(format!(
            "{} looks like part of a number; commas separate knapsacks, so write 1000 for 1,000",
            quote(text)
        ));
    }
    text.parse()
}
