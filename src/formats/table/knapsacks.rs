//! A table of knapsacks.

use itertools::Itertools;

use super::header::Table;
use super::heading::{COMPOSED, Heading};
use super::numbers::is_dash;
use super::records::Records;
use super::sample::Sample;
use super::vocabulary::Role;
use super::words::is_nothing;
use super::{doubts, limits, rules};
use crate::formats::capacities::{Kind, is_unlimited};
use crate::formats::decimal::Decimal;
use crate::formats::names::quote;
use crate::formats::{Knapsacks, Notes, Parsed, ReadSettings};
use crate::problem::Objective;
use crate::problem::limits::MAX_KNAPSACKS;
use crate::text::count;

/// Reads the knapsacks, with a capacity for each of `resources`, which may be columns of `items`.
pub(super) fn read(
    table: &Table,
    resources: &[Heading],
    items: Option<&Table>,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Knapsacks> {
    let mut own = Notes::new();
    let knapsacks = Columns::find(table, resources, settings).and_then(|columns| {
        let roles = columns.roles(resources);
        own.push(table.describe(&roles));
        let guessed = columns.quantity.filter(|_| settings.knapsack_quantity.is_none());
        doubts::stock(guessed, "--knapsack-quantity", &mut own);
        let lists_kinds = columns.name.is_some_and(|name| name.ends_in(Role::Label));
        let has_supply = columns.quantity.is_some() || settings.knapsack_quantity.is_some();
        if settings.minimizes() && lists_kinds && !has_supply {
            let advice = "for as many as are needed, pass --knapsack-quantity unlimited";
            own.warn(format!("each row is one knapsack; {advice}"));
        }
        let unused = table.unused(&roles);
        doubts::among_knapsacks(
            table,
            &unused,
            (&columns.limits, resources),
            items,
            settings,
            &mut own,
        );
        columns.read(table, resources, settings, &mut own)
    });
    let origin = match &table.sheet.name {
        Some(name) => format!("the knapsacks in sheet {}", quote(name)),
        None => "the table of knapsacks".into(),
    };
    notes.absorb(&origin, own);
    knapsacks.map_err(|cause| format!("{origin}: {cause}"))
}

/// The part that each column plays.
struct Columns<'a> {
    limits: Vec<&'a Heading>,
    name: Option<&'a Heading>,
    quantity: Option<&'a Heading>,
    max_items: Option<&'a Heading>,
    cost: Option<&'a Heading>,
    class: Option<&'a Heading>,
}

impl<'a> Columns<'a> {
    fn find(table: &'a Table, resources: &[Heading], settings: &ReadSettings) -> Parsed<Self> {
        let limits = limits::columns(table, resources, settings)?;
        let chosen = settings.knapsack_columns().filter_map(|choice| table.chosen(choice, "").ok());
        let mut taken = chosen.chain(limits.iter().copied()).map(|h| h.column).collect_vec();
        // A number means a column of the items.
        let class = settings.class.as_deref().filter(|name| name.parse::<usize>().is_err());
        let class = class.and_then(|name| table.chosen(name, "").ok());
        let mut find = |choice: Option<&str>, flag, rank: &dyn Fn(&Heading) -> Option<usize>| {
            let rank =
                |heading: &Heading| rank(heading).filter(|_| !taken.contains(&heading.column));
            let found = table.optional(choice, rank, flag)?;
            taken.extend(found.map(|heading| heading.column));
            Parsed::Ok(found)
        };
        let max_items =
            find(settings.max_items.as_deref(), "--max-items", &|h| h.rank(Role::MaxItems))?;
        let choice = settings.knapsack_quantity.as_deref();
        let choice = choice.map(|choice| if choice == UNLIMITED { "none" } else { choice });
        let quantity = find(choice, "--knapsack-quantity", &|h| supply_rank(table, h))?;
        let cost = match (settings.cost.as_deref(), settings.minimize) {
            _ if settings.costs_capacity() => None,
            (None, None | Some(Objective::Profit | Objective::Load)) => None,
            (None, Some(Objective::Knapsacks)) => find(None, "", &cost_rank).unwrap_or_default(),
            (choice, _) => find(choice, "--cost", &cost_rank)?,
        };
        let name = find(settings.knapsack_name.as_deref(), "--knapsack-name", &|heading| {
            let is_count = heading.text.ends_with('s') && Sample::of(table, heading).has_amounts();
            let has_words = || {
                table.column_of_words().is_some_and(|h| h.column == heading.column)
                    && !Sample::of(table, heading).is_yes_or_no()
            };
            // Rules call the knapsacks by the numbers that the table gives them.
            let is_called = settings.allowed.is_some() && heading.is_index();
            (heading.rank(Role::Knapsack).filter(|_| !is_count))
                .or_else(|| has_words().then_some(COMPOSED))
                .or(is_called.then_some(COMPOSED + 1 + heading.column))
        })?;
        Ok(Self { limits, name, quantity, max_items, cost, class })
    }

    fn roles(&self, resources: &[Heading]) -> Vec<(String, &'a Heading)> {
        let role = |role: &str, heading: Option<&'a Heading>| Some((role.to_owned(), heading?));
        let limits = resources.iter().map(|resource| format!("the limit on {resource}"));
        (role("name", self.name).into_iter().chain(limits.zip(self.limits.iter().copied())))
            .chain(role("quantity", self.quantity))
            .chain(role("the most items", self.max_items))
            .chain(role("cost", self.cost))
            .chain(role("class", self.class))
            .collect()
    }

    fn read(
        &self,
        table: &Table,
        resources: &[Heading],
        settings: &ReadSettings,
        notes: &mut Notes,
    ) -> Parsed<Knapsacks> {
        let numeric = self.limits.iter().copied().chain(self.cost).chain(self.quantity);
        let records = Records::new(table, &numeric.collect_vec(), settings, notes)?;
        if records.len() == 0 {
            return Err("the table has no rows".into());
        }
        let mut capacities = Vec::new();
        for (limit, resource) in self.limits.iter().zip(resources) {
            let unit = |heading: &Heading| {
                heading.unknown_unit.clone().or(heading.unit.map(|unit| unit.to_string()))
            };
            let is_known = limit.unit.is_some() && resource.unit.is_some();
            if !is_known && unit(limit).zip(unit(resource)).is_some_and(|(a, b)| a != b) {
                notes.warn(format!("{limit} and the items' {resource} are taken to have one unit"));
            }
            capacities.push(records.sizes(limit, notes)?);
        }
        let needs_costs = settings.minimize == Some(Objective::Cost);
        let is_void = if needs_costs { is_unpriced } else { |_: &str| false };
        let costs = |cost| records.values(cost, is_void, Decimal::at_least_zero, notes);
        let costs = match self.cost.map(costs).transpose() {
            Err(_) if settings.cost.is_none() && !needs_costs => None,
            costs => costs?,
        };
        let is_open = |text: &str| text.is_empty() || is_dash(text) || is_unlimited(text);
        let max_items = self.max_items.map(|most| records.counts(most, is_open)).transpose()?;
        let each = (settings.knapsack_quantity.as_deref() != Some(UNLIMITED)).then_some(1);
        let mut copies = match self.quantity {
            Some(quantity) => records
                .counts(quantity, is_unlimited)
                .map_err(|cause| format!("{cause}; each knapsack needs a count, or `unlimited`"))?,
            None => vec![each; records.len()],
        };
        if let Some(cost) = self.cost.filter(|_| needs_costs) {
            let unpriced = records.texts(cost).positions(is_unpriced).collect_vec();
            if let Some(&first) = unpriced.first() {
                let (row, all) = (records.row_number(first), count(unpriced.len(), "row"));
                notes.warn(format!("left out {all} with no price in {cost}, from row {row} on"));
            }
            unpriced.into_iter().for_each(|record| copies[record] = Some(0));
        }
        let counts = copies.iter().map(|copies| copies.unwrap_or(1));
        records.require_room(counts, self.name, MAX_KNAPSACKS, "knapsacks")?;
        let mut names = self.name.into_iter().flat_map(|name| records.texts(name));
        let classes = self.class.map(|class| rules::classes(&records, class)).transpose()?;
        let rows = records.numbered(copies.iter().map(|copies| copies.unwrap_or(1)));
        let mut knapsacks = Knapsacks { rows, ..Knapsacks::default() };
        for (record, copies) in copies.into_iter().enumerate() {
            knapsacks.add(Kind {
                name: names.next().unwrap_or_default(),
                limits: capacities.iter().map(|list| list[record]).collect(),
                copies,
                cost: costs.as_ref().map(|costs| costs[record]),
                max_items: max_items.as_ref().and_then(|limits| limits[record]),
            })?;
            if let Some(classes) = &classes {
                knapsacks.classes.resize(knapsacks.count(), classes[record].clone());
            }
        }
        Ok(knapsacks)
    }
}

/// Whether a cell says that a knapsack is not for sale. A blank may be an oversight.
fn is_unpriced(text: &str) -> bool {
    let text = text.to_lowercase();
    let is_word = ["unavailable", "not available", "sold out", "on request"].contains(&&*text);
    is_word || (is_nothing(&text) && text != "none")
}

/// The quantity that makes every knapsack of a table unlimited.
const UNLIMITED: &str = "unlimited";

/// How surely a column says how many knapsacks there are. One of pieces may say what they hold.
fn supply_rank(table: &Table, heading: &Heading) -> Option<usize> {
    let rank =
        heading.rank(Role::Quantity).filter(|_| !heading.is_limit && !heading.counts_pieces())?;
    let sample = Sample::of(table, heading);
    let is_supply =
        sample.has_amounts() || (sample.texts().any(is_unlimited) && !sample.is_yes_or_no());
    is_supply.then_some(rank)
}

/// Among knapsacks, a cost comes before a price, and `cost per trip` will do.
fn cost_rank(heading: &Heading) -> Option<usize> {
    let is_each =
        !heading.is_limit && !heading.subject.ends_with(" rate") && !heading.mentions(Role::Total);
    let rank =
        heading.rank(Role::Price).map(|rank| if heading.subject == "cost" { 0 } else { rank + 1 });
    rank.or((is_each && heading.mentions(Role::Price)).then_some(COMPOSED))
}
