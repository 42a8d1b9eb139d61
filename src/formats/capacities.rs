//! The knapsacks of an instance, and their short form on the command line.

use std::iter::repeat_n;
use std::str::FromStr;

use super::decimal::Decimal;
use super::names::{copy_name, quote};
use super::{Parsed, units, within_limit};
use crate::problem::limits::{MAX_KNAPSACKS, MAX_RESOURCES};

/// Knapsacks as they were written. A list that stops short says nothing of the later ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct Knapsacks {
    /// One list per resource.
    pub capacities: Vec<Vec<Decimal>>,
    pub names: Vec<String>,
    pub costs: Vec<Decimal>,
    pub max_items: Vec<Option<usize>>,
    /// The knapsacks that stand for as many as are needed, in order.
    pub unlimited: Vec<usize>,
    /// The names of knapsacks of which there are none.
    pub absent: Vec<String>,
    /// Each one's class, if a table gives them classes.
    pub classes: Vec<Option<String>>,
    /// Whether they are only counted, for an even split. Their one list of capacities is zeros.
    pub lack_limits: bool,
    /// In a table, each row's number and quantity.
    pub rows: Vec<(usize, usize)>,
}

/// Equal knapsacks: a row of a table, or an entry of a list.
#[derive(Default)]
pub(super) struct Kind<'a> {
    pub name: &'a str,
    pub limits: Vec<Decimal>,
    /// How many there are, or `None` for as many as are needed.
    pub copies: Option<usize>,
    pub cost: Option<Decimal>,
    pub max_items: Option<usize>,
}

impl Knapsacks {
    /// Unnamed knapsacks with one resource.
    pub(super) fn unnamed(capacities: Vec<Decimal>) -> Self {
        Self { capacities: vec![capacities], ..Self::default() }
    }

    /// One knapsack, with a limit for each resource.
    pub(super) fn single(limits: Vec<Decimal>) -> Self {
        let capacities = limits.into_iter().map(|limit| vec![limit]).collect();
        Self { capacities, ..Self::default() }
    }

    /// As many equal knapsacks as are needed.
    pub(super) fn bins(limits: Vec<Decimal>) -> Self {
        Self { unlimited: vec![0], ..Self::single(limits) }
    }

    /// The groups of an even split.
    pub(super) fn without_limits(count: usize) -> Parsed<Self> {
        let zeros = vec![Decimal::default(); within_limit(count, MAX_KNAPSACKS, "knapsacks")?];
        Ok(Self { lack_limits: true, ..Self::unnamed(zeros) })
    }

    pub(super) fn count(&self) -> usize {
        self.capacities.first().map_or(0, Vec::len)
    }

    /// Adds equal knapsacks. Several of one name are numbered.
    pub(super) fn add(&mut self, kind: Kind) -> Parsed<()> {
        let (before, copies) = (self.count(), kind.copies.unwrap_or(1));
        within_limit(before.saturating_add(copies), MAX_KNAPSACKS, "knapsacks")?;
        if self.capacities.is_empty() {
            let resources = within_limit(kind.limits.len(), MAX_RESOURCES, "resources")?;
            self.capacities = vec![Vec::new(); resources];
        } else if self.capacities.len() != kind.limits.len() {
            return Err("every knapsack needs the same number of capacities".into());
        }
        if self.costs.len() != if kind.cost.is_some() { before } else { 0 } {
            return Err("give every knapsack a cost, or none".into());
        }
        for (list, &limit) in self.capacities.iter_mut().zip(&kind.limits) {
            list.extend(repeat_n(limit, copies));
        }
        self.costs.extend(repeat_n(kind.cost, copies).flatten());
        self.unlimited.extend(kind.copies.is_none().then_some(before));
        if kind.max_items.is_some() {
            self.max_items.resize(before, None);
            self.max_items.extend(repeat_n(kind.max_items, copies));
        }
        if !kind.name.is_empty() {
            self.absent.extend((copies == 0).then(|| kind.name.into()));
            self.names.resize(before, String::new());
            self.names.extend((0..copies).map(|copy| copy_name(kind.name, copy, copies)));
        }
        Ok(())
    }
}

impl FromStr for Knapsacks {
    type Err = String;

    /// Reads a comma-separated list of `[NAME=][COUNTx]CAPACITY[:CAPACITY]...[@COST]`. A capacity
    /// may have a unit.
    fn from_str(text: &str) -> Parsed<Self> {
        let mut knapsacks = Self::default();
        for entry in text.trim().trim_matches(['[', ']']).trim_end_matches(',').split(',') {
            let (name, entry) = entry.split_once('=').unwrap_or(("", entry));
            let (copies, rest) = entry.split_once(['x', 'X', '*', '×']).unwrap_or(("1", entry));
            let copies = match copies.trim() {
                word if is_unlimited(word) => None,
                count => Some(count.parse().map_err(|_| {
                    format!(
                        "{} is not COUNTxCAPACITY, as in 3x100 for three of 100, or nx100 for as \
                         many as are needed",
                        quote(entry)
                    )
                })?),
            };
            let (limits, cost) = rest.split_once('@').map_or((rest, None), |(a, b)| (a, Some(b)));
            knapsacks.add(Kind {
                name: name.trim(),
                limits: self::limits(limits)?,
                copies,
                cost: cost.map(|cost| amount(cost, str::parse)).transpose()?,
                max_items: None,
            })?;
        }
        Ok(knapsacks)
    }
}

/// Whether a word in place of a count means that there is no limit.
pub(super) fn is_unlimited(word: &str) -> bool {
    const WORDS: &str = "n,unlimited,no limit,any,many,inf,infinite,infinity,∞,*,unbegrenzt,\
        beliebig,illimité,ilimitado,illimitato,onbeperkt";
    !word.starts_with(|c: char| c.is_ascii_digit())
        && WORDS.split(',').any(|known| known == word.to_lowercase())
}

/// A knapsack's capacities, with colons between them.
fn limits(text: &str) -> Parsed<Vec<Decimal>> {
    let limits = text.split(':').map(|limit| amount(limit, units::parse));
    limits.collect::<Parsed<_>>().map_err(|cause| match text.split_once(':') {
        Some((first, _)) if units::parse(text).is_ok() => format!(
            "colons separate resources, so {} is no duration; write one as in {first}min, \
             {first}h or 1h30min",
            quote(text)
        ),
        _ => cause,
    })
}

fn amount(text: &str, parse: fn(&str) -> Parsed<Decimal>) -> Parsed<Decimal> {
    let text = text.trim();
    if matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]) {
        return Err(format!(
            "{} looks like part of a number; commas separate knapsacks, so write 1000 for 1,000",
            quote(text)
        ));
    }
    parse(text)
}
