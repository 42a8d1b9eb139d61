//! The part that each column of a table of items plays.

use itertools::Itertools;

use super::header::{HEADER_ROWS, Table};
use super::heading::{COMPOSED, COUNT, Heading};
use super::numbers::is_amount;
use super::rules::RuleColumns;
use super::sample::Sample;
use super::vocabulary::Role;
use super::weight;
use crate::formats::units::Unit;
use crate::formats::{Parsed, ReadSettings, Worth, within_limit};
use crate::problem::limits::MAX_RESOURCES;

pub(super) struct Columns<'a> {
    /// The profit, or the price for the hybrid value.
    pub profit: Option<&'a Heading>,
    pub weights: Vec<&'a Heading>,
    pub name: Option<&'a Heading>,
    pub quantity: Option<&'a Heading>,
    pub rules: RuleColumns<'a>,
}

impl<'a> Columns<'a> {
    /// `limited` are the columns that a table of knapsacks limits, if it shows them, and `unit` is
    /// that of a list of capacities.
    pub fn find(
        table: &'a Table,
        limited: Vec<&'a Heading>,
        unit: Option<Unit>,
        settings: &ReadSettings,
    ) -> Parsed<Self> {
        let required = |choice: &Option<String>, role, flag, remedy| {
            let found = match choice {
                Some(choice) => Some(table.chosen(choice, flag)?),
                None => guessed(table, role, flag)?,
            };
            found.ok_or_else(|| missing(table, flag, remedy))
        };
        let chosen = |choice: &String| match table.chosen(choice, "--weight") {
            Err(_)
                if choice == COUNT
                    && table.headings.iter().all(|h| h.distance(COUNT).is_none()) =>
            {
                Ok(Heading::count())
            }
            found => found,
        };
        let mut weights: Vec<_> = settings.weight.iter().map(chosen).try_collect()?;
        weights.extend(limited);
        if weights.is_empty() {
            let usual = usual(table, Role::Weight, "--weight")?;
            let remedy = ", or pass --weight count for a weight of 1 each";
            weights.push(
                weight::guessed(table, usual, unit)
                    .ok_or_else(|| missing(table, "--weight", remedy))?,
            );
        }
        within_limit(weights.len(), MAX_RESOURCES, "resources")?;
        let profit = match settings.worth() {
            Worth::Profit if settings.minimizes() && settings.profit.is_none() => {
                required(&None, Role::Profit, "", "").ok()
            }
            Worth::Profit => {
                let remedy =
                    ", or pass --maximize count, --maximize weight or --minimize knapsacks";
                Some(required(&settings.profit, Role::Profit, "--profit", remedy)?)
            }
            Worth::Hybrid => Some(required(&settings.price, Role::Price, "--price", "")?),
            Worth::Count | Worth::Weight => None,
        };
        let rules = RuleColumns::find(table, settings)?;
        let mut taken = weights.iter().copied().chain(profit).map(|h| h.column).collect_vec();
        taken.extend(rules.roles().map(|(_, heading)| heading.column));
        let named = settings.name.as_deref().and_then(|name| table.chosen(name, "").ok());
        let is_count = |heading: &Heading| {
            !taken.contains(&heading.column)
                && heading.measure.is_none()
                && named.is_none_or(|name| name.column != heading.column)
                && Sample::of(table, heading).has_amounts()
        };
        let rank = |heading: &Heading| heading.rank(Role::Quantity).filter(|_| is_count(heading));
        let quantity = table.optional(settings.quantity.as_deref(), rank, "--quantity")?;
        taken.extend(quantity.map(|heading| heading.column));
        let is_free = |heading: &Heading| !taken.contains(&heading.column);
        let rank = |heading: &Heading| heading.rank(Role::Name).filter(|_| is_free(heading));
        let name = match table.optional(settings.name.as_deref(), rank, "--name")? {
            None if settings.name.is_none() => table
                .column_of_words()
                .filter(|heading| is_free(heading) && !is_rule(table, heading)),
            name => name,
        };
        Ok(Self { profit, weights, name, quantity, rules })
    }

    pub fn roles(&self, worth: Worth) -> Vec<(String, &'a Heading)> {
        let profit = if worth == Worth::Profit { "profit" } else { "price" };
        let weight = if self.weights.len() == 1 { "weight" } else { "a resource" };
        (self.name.map(|heading| ("name", heading)).into_iter())
            .chain(self.profit.map(|heading| (profit, heading)))
            .chain(self.weights.iter().map(|&heading| (weight, heading)))
            .chain(self.quantity.map(|heading| ("quantity", heading)))
            .chain(self.rules.roles())
            .map(|(role, heading)| (role.to_owned(), heading))
            .collect()
    }
}

/// The column with a usual heading for this role.
fn usual<'a>(table: &'a Table, role: Role, flag: &str) -> Parsed<Option<&'a Heading>> {
    let rank = |heading: &Heading| {
        let rank = heading.rank(role).filter(|_| !holds_units(table, heading))?;
        Some(if Sample::of(table, heading).has_amounts() { rank } else { rank + 2 * COMPOSED })
    };
    table.best(rank, flag)
}

/// The usual profit or price, or else the only column such as `Declared value`.
fn guessed<'a>(table: &'a Table, role: Role, flag: &str) -> Parsed<Option<&'a Heading>> {
    let is_alike = |heading: &&Heading| {
        let says_so = ["value", "profit"].iter().any(|word| heading.subject.ends_with(word));
        let is_other = heading.is_limit || heading.mentions(Role::Total) || role == Role::Price;
        says_so && !is_other && Sample::of(table, heading).has_amounts()
    };
    let only_alike = || table.headings.iter().filter(is_alike).exactly_one().ok();
    Ok(usual(table, role, flag)?.or_else(only_alike))
}

/// Whether a column is a `weight unit`, and not a `weight per unit`.
fn holds_units(table: &Table, heading: &Heading) -> bool {
    heading.mentions(Role::Unit) && {
        let sample = Sample::of(table, heading);
        !sample.is_empty() && sample.texts().all(|text| Unit::named(text).is_some())
    }
}

/// Whether a column of words is better left to a warning than taken for the items' names.
fn is_rule(table: &Table, heading: &Heading) -> bool {
    use Role::{Allowed, Apart, Group, Required, Together, Unit};
    [Required, Allowed, Together, Apart, Group, Unit].into_iter().any(|role| heading.mentions(role))
        || (heading.column > 0 && heading.is(Role::Knapsack))
        || Sample::of(table, heading).is_yes_or_no()
}

/// Says that the column for `flag` is missing, or else what the table looks like.
fn missing(table: &Table, flag: &str, remedy: &str) -> String {
    let heads_row = table.sheet.rows().take(HEADER_ROWS).any(|row| {
        let mut cells = row.cells();
        let heading = cells.next().map(|first| Heading::new(0, first.text));
        heading.is_some_and(|heading| heading.is(Role::Weight) && heading.text.len() > 1)
            && cells.len() > 1
            && cells.all(is_amount)
    });
    if heads_row {
        return "this looks like one column per item, with the headings down the side; transpose \
                the table, so that it has one row per item"
            .into();
    }
    let role = flag.trim_start_matches('-');
    // No flag can choose a column of numbers that is not there.
    if table.body().len() == 0 {
        return format!(
            "there is no {role} column, nor any row below the header; {}",
            table.list()
        );
    } else if !table.headings.iter().any(|heading| Sample::of(table, heading).has_amounts()) {
        let remedy = remedy.replacen(", or", ";", 1);
        return format!("there is no {role} column, nor any of numbers{remedy}; {}", table.list());
    }
    format!(
        "there is no {role} column; choose one with {flag}{remedy}; or head one `{role}`; {}",
        table.list()
    )
}
