//! A sheet that has both the items and the knapsacks.

use std::collections::HashSet;

use itertools::Itertools;

use super::body::is_decoration;
use super::header::{HEADER_ROWS, Table};
use super::heading::Heading;
use super::numbers::{is_amount, is_numeric};
use super::sheet::{Row, Sheet};
use super::sheets::{capacities, names_knapsacks};
use super::totals::is_plainly_total;
use super::vocabulary::Role;
use crate::formats::{Notes, Parsed, ReadSettings};

/// The items and the knapsacks, if one table stands below the other, after a blank row.
pub(super) fn stacked(sheet: &Sheet) -> Option<[Sheet; 2]> {
    let headers = sheet.rows().tuple_windows().filter_map(|(row, next): (Row, Row)| {
        let is_words = !row.cells().rev().any(|cell| is_numeric(cell.text));
        is_words.then(|| {
            let cells = row.cells().filter(|cell| is_amount(next.get(cell.column)));
            (row.number(), cells.map(|cell| Heading::new(cell.column, cell.text)).collect_vec())
        })
    });
    let headers = headers.take(HEADER_ROWS).collect_vec();
    let first = |has_limit: bool, is_sought: fn(&Heading) -> bool| {
        let header = headers.iter().find(|(_, headings)| {
            headings.iter().any(Heading::is_capacity) == has_limit && headings.iter().any(is_sought)
        });
        header.map(|&(number, _)| number)
    };
    let knapsacks = first(true, |h| h.mentions(Role::Capacity) || h.measure.is_some())?;
    let items = first(false, |heading| heading.is(Role::Weight))?;
    // The lower table may have a title.
    let (upper, lower) = (items.min(knapsacks), items.max(knapsacks));
    let between = sheet.rows().filter(|row| (upper + 1..=lower).contains(&row.number()));
    let cut = between.rev().take(3).find(|row| row.follows_gap())?.number();
    let part = |header| sheet.part(|row| (row.number() < cut) == (header < cut), |_| true);
    Some([part(items), part(knapsacks)])
}

/// The items and the knapsacks, if they stand side by side.
pub(super) fn side_by_side(
    table: &Table,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Option<[Sheet; 2]>> {
    let is_chosen = |heading: &Heading| is_chosen(table, heading, settings);
    let limits = capacities(table, settings).into_iter().filter(|h| !is_chosen(h)).collect_vec();
    let Some(&first) = limits.first() else { return Ok(None) };
    // Without a blank column between the two, each column must say whose it is.
    let block = set_apart(table, first, settings);
    let columns: HashSet<usize> = match block {
        Some(block) => block.iter().map(|heading| heading.column).collect(),
        None => {
            let chosen =
                settings.knapsack_columns().filter_map(|choice| table.chosen(choice, "").ok());
            let own = table
                .headings
                .iter()
                .filter(|heading| is_of_knapsacks(heading) && !is_chosen(heading));
            own.chain(chosen).chain(limits.iter().copied()).map(|heading| heading.column).collect()
        }
    };
    let rows = table.body().filter(|&row| !is_decoration(table, row) && !is_plainly_total(row));
    let rows = rows.filter(|row| row.cells().len() > 1).collect_vec();
    let limits_in = |row: &Row<'_>| {
        limits.iter().map(|limit| row.get(limit.column).text.to_owned()).collect_vec()
    };
    let is_both = |row: &Row| {
        !row.get(first.column).text.is_empty()
            && row.cells().any(|cell| !columns.contains(&cell.column))
    };
    let mut last_row = usize::MAX;
    if block.is_none() && rows.len() > 1 && rows.iter().all(is_both) {
        if !rows.iter().map(limits_in).all_equal() {
            return Err(format!(
                "every item has its own {first}, so it is not clear what the knapsacks are; list \
                 them with --capacities; or set them apart from the items by a blank column"
            ));
        }
        notes.warn(format!(
            "every row repeats its {first}, which is read as one knapsack; for more, pass \
             --capacities"
        ));
        last_row = rows[0].number();
    }
    let items = table.sheet.part(|_| true, |column| !columns.contains(&column));
    let is_kept = |row: Row| row.number() <= last_row && !is_plainly_total(row);
    Ok(Some([items, table.sheet.part(is_kept, |column| columns.contains(&column))]))
}

/// The items without a table of knapsacks beside them, if they have one that others replace.
pub(super) fn without_knapsacks(table: &Table, settings: &ReadSettings) -> Option<Sheet> {
    let limit = table.headings.iter().find(|heading| heading.is_capacity())?;
    let block = set_apart(table, limit, settings)?;
    let is_theirs = |column| block.iter().any(|heading| heading.column == column);
    let is_wanted = block.iter().any(|heading| is_chosen(table, heading, settings));
    (!is_wanted).then(|| table.sheet.part(|_| true, |column| !is_theirs(column)))
}

/// The columns around a `limit`, if a blank column sets them apart from the items.
fn set_apart<'a>(
    table: &'a Table,
    limit: &Heading,
    settings: &ReadSettings,
) -> Option<&'a [Heading]> {
    let blocks = table.headings.chunk_by(|a, b| a.column + 1 == b.column);
    let (own, others): (Vec<_>, Vec<_>) =
        blocks.partition(|block| block.iter().any(|heading| heading.column == limit.column));
    let is_of_items = |h: &Heading| h.is(Role::Weight) || is_chosen(table, h, settings);
    own.first().copied().filter(|_| others.into_iter().flatten().any(is_of_items))
}

/// Whether a flag for the items names this column.
fn is_chosen(table: &Table, heading: &Heading, settings: &ReadSettings) -> bool {
    let mut chosen = settings.item_columns().filter_map(|choice| table.chosen(choice, "").ok());
    chosen.any(|chosen| chosen.column == heading.column)
}

/// Whether a column beside the items is `van`, `max items` or `bin cost`.
fn is_of_knapsacks(heading: &Heading) -> bool {
    names_knapsacks(&heading.text) || (heading.is(Role::MaxItems) && !heading.is(Role::Quantity))
}
