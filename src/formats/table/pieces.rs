//! Amounts of a whole row, which a quantity would count once more for each piece.

use itertools::Itertools;

use super::columns::Columns;
use super::header::Table;
use super::heading::{Heading, argument, has_any};
use super::numbers::rough_number;
use super::sample;
use super::sheet::Row;
use super::vocabulary::Role;
use super::words::words;
use crate::formats::{Notes, ReadSettings, Worth};

/// The words that make an amount that of one piece.
const OF_ONE: [&str; 6] = ["unit", "each", "piece", "pc", "item", "stuckgewicht"];

/// Replaces a guessed profit of whole rows with that of a piece, and warns of other such columns.
pub(super) fn prefer_those_of_one<'a>(
    columns: &mut Columns<'a>,
    table: &'a Table,
    settings: &ReadSettings,
    notes: &mut Notes,
) {
    let Some(quantity) = columns.quantity else { return };
    let rows = sample::rows(table).collect_vec();
    let unused = table.unused(&columns.roles(settings.worth()));
    let of_one = |whole: &Heading| {
        let mut others = unused.iter().take(sample::COLUMNS).copied();
        others.find(|one| is_product(&rows, [whole, quantity, one]))
    };
    if let Some(whole) = columns.profit.filter(|_| settings.profit.is_none())
        && settings.worth() == Worth::Profit
        && let Some(one) = of_one(whole)
    {
        notes.warn(format!("{whole} is {quantity} times {one}, so the profit is {one}"));
        columns.profit = Some(one);
    }
    let is_of_orders = columns.name.is_some_and(|name| name.mentions(Role::Lot));
    let is_of_row = |whole: &Heading| {
        let says = |roles: &[Role]| words(&whole.text).iter().any(|w| has_any(roles, w));
        let is_of_one = words(&whole.text).iter().any(|word| OF_ONE.contains(&&**word));
        let is_load = matches!(whole.measure, Some("weight" | "volume"));
        let seems_so = || is_load && (is_of_orders || grows_with(&rows, whole, quantity));
        says(&[Role::Total]) || !is_of_one && (says(&[Role::Lot]) || seems_so())
    };
    let profit = columns.profit.filter(|_| !settings.minimizes());
    for &whole in columns.weights.iter().chain(&profit) {
        let remedy = match of_one(whole) {
            Some(one) => format!("choose the column {} instead", argument([one])),
            None if is_of_row(whole) => {
                format!("divide it by {quantity}")
            }
            None => continue,
        };
        notes.warn(format!(
            "{whole} counts for each piece; if it is that of a whole row, {remedy}; or keep each \
             row whole with --quantity none"
        ));
    }
}

/// Whether the first column is the product of the others, in most of the rows where that shows.
fn is_product(rows: &[Row], columns: [&Heading; 3]) -> bool {
    let amounts = rows.iter().filter_map(|row| {
        let [whole, count, one] = columns.map(|heading| rough_number(row.get(heading.column).text));
        Some((whole?, count?, one?))
    });
    let telling = amounts.filter(|&(_, count, one)| count > 1.0 && one != 0.0 && one != 1.0);
    let verdicts = telling.map(|(whole, count, one)| (count * one / whole - 1.0).abs() < 0.005);
    let (rows, products) = verdicts.fold((0, 0), |(a, b), is| (a + 1, b + usize::from(is)));
    products > 1 && 4 * products >= 3 * rows
}

/// Whether a column varies far less once it is divided by the quantity.
fn grows_with(rows: &[Row], whole: &Heading, quantity: &Heading) -> bool {
    let amounts = rows.iter().filter_map(|row| {
        let [whole, count] = [whole, quantity].map(|h| rough_number(row.get(h.column).text));
        whole.zip(count).filter(|&(whole, count)| whole > 0.0 && count > 0.0)
    });
    let amounts = amounts.collect_vec();
    let spread = |of: fn(&(f64, f64)) -> f64| {
        amounts.iter().map(of).minmax().into_option().map_or(1.0, |(least, most)| most / least)
    };
    amounts.len() >= 4 && 3.0 * spread(|(whole, count)| whole / count) < spread(|&(whole, _)| whole)
}
