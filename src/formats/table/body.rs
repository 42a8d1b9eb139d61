//! Which rows below the header are data, and which are comments, footnotes or hidden.

use itertools::Itertools;

use super::header::Table;
use super::heading::Heading;
use super::numbers::{is_amount, is_dash, is_plain};
use super::sheet::{Cell, Content, Row};
use super::sheets::names_knapsacks;
use super::vocabulary::Role;
use super::words::words;
use crate::formats::names::quote;
use crate::formats::{Notes, Parsed};

/// The body without repeated headers, rules, comments and footnotes. `numeric` are the columns
/// whose amounts will be read.
pub(super) fn data_rows<'a>(
    table: &Table<'a>,
    numeric: &[&Heading],
    notes: &mut Notes,
) -> Parsed<Vec<Row<'a>>> {
    note_titles(table, numeric, notes);
    let mut rows: Vec<_> = table.body().filter(|&row| !is_decoration(table, row)).collect();
    if let Some(start) = second_table(table, &rows, numeric)? {
        let row = rows[start].number();
        notes.warn(format!("a second table begins in row {row}, and is not read"));
        rows.truncate(start);
    }
    if let Some(row) = rows.pop_if(|&mut last| states_kerf(last)) {
        notes.warn(unused_kerf(row));
    }
    // A formula that only numbers or checks a blank row does not make it an item.
    let is_spare = |cell: Cell| {
        cell.content == Content::Uncalculated && numeric.iter().all(|h| h.column != cell.column)
    };
    rows.retain(|row| !row.cells().all(is_spare));
    if let Some(row) = rows.pop_if(|&mut last| states_optimum(last)) {
        notes.push(format!("skipped row {}, the optimum", row.number()));
    }
    let has_items = !numeric.iter().any(|heading| heading.is_limit);
    while let Some(row) = rows.pop_if(|&mut last| has_items && states_capacity(last)) {
        let row = row.number();
        notes.warn(format!("row {row} states a capacity, and is skipped; --capacities gives them"));
    }
    let has_amounts = |row: &Row| numeric.iter().any(|heading| is_amount(row.get(heading.column)));
    let tail = rows.iter().rposition(has_amounts).map_or(0, |last| last + 1);
    if let Some(first) = rows.get(tail).filter(|first| tail > 0 && first.follows_gap())
        && rows[tail..].iter().all(|row| row.cells().len() == 1)
    {
        notes.push(format!("skipped the text from row {} on", first.number()));
        rows.truncate(tail);
    }
    if table.sheet.delimiter.is_some() {
        rows.iter().try_for_each(|&row| require_no_extra_cell(table, row))?;
    }
    Ok(rows)
}

fn note_titles(table: &Table, numeric: &[&Heading], notes: &mut Notes) {
    let Some(last) = table.titles().last() else { return };
    notes.push(format!("skipped all above the header, up to row {}", last.number()));
    let is_item = |row: &Row| {
        let has_amounts = numeric.iter().all(|heading| is_amount(row.get(heading.column)));
        has_amounts && row.cells().len() == table.headings.len() && !states_capacity(*row)
    };
    if let Some(row) = table.titles().find(|&row| states_kerf(row)) {
        notes.warn(unused_kerf(row));
    } else if let Some(row) = table.titles().find(is_item).filter(|_| !numeric.is_empty()) {
        notes.warn(format!(
            "row {} looks like an item, but is above the header {}, and so not read",
            row.number(),
            table.headings[0]
        ));
    }
}

/// The index among `rows` at which another table begins, after a title or a blank row.
fn second_table(table: &Table, rows: &[Row], numeric: &[&Heading]) -> Parsed<Option<usize>> {
    let Some(first) = numeric.first() else { return Ok(None) };
    let lacks_amount = |row: &Row| {
        let cell = row.get(first.column);
        row.cells().len() > 1 && (cell.text.is_empty() || !(is_plain(cell.text) || is_amount(cell)))
    };
    let Some(header) = rows.iter().position(lacks_amount) else { return Ok(None) };
    let has_title = header > 0
        && rows[header - 1].cells().len() == 1
        && !is_amount(rows[header - 1].get(first.column));
    let (start, row) = (header - usize::from(has_title), rows[header]);
    let is_header = (has_title || row.follows_gap())
        && !row.cells().any(is_amount)
        && rows.get(header + 1).is_some_and(|next| next.cells().len() > 1);
    let is_alike = |cell: Cell| first.distance(cell.text).is_some();
    if start == 0 || !is_header {
        Ok(None)
    } else if row.cells().len() == table.headings.len() || row.cells().any(is_alike) {
        Err(format!(
            "row {} has no numbers, as if a second table begins there; put all rows under one \
             header, or each table into a file of its own",
            row.number()
        ))
    } else {
        Ok(Some(start))
    }
}

/// Whether a row is `Kerf, 3` or `Blade width: 3 mm`.
fn states_kerf(row: Row) -> bool {
    let words = row.cells().next().map(|first| words(first.text)).unwrap_or_default();
    let is_named = words.iter().any(|word| word == "kerf")
        || (words.len() > 1
            && Role::Kerf.has(&words[0])
            && ["width", "thickness"].contains(&&*words[1]));
    is_named && row.cells().len() <= 3
}

fn unused_kerf(row: Row) -> String {
    format!("row {} states a kerf, and is skipped; only --kerf gives one", row.number())
}

/// Whether a row is a repeated header, a rule of dashes or a `#` comment.
pub(super) fn is_decoration(table: &Table, row: Row) -> bool {
    let is_rule = |text: &str| {
        let is_drawn = text.len() >= 2 && text.chars().all(|c| "-=:+`_~*| ".contains(c));
        is_drawn || is_dash(text)
    };
    let is_comment = row.cells().next().is_some_and(|first| first.text.starts_with("# "));
    table.is_header(row)
        || row.cells().all(|cell| is_rule(cell.text))
        || (is_comment && !row.cells().any(is_amount))
}

/// Whether a row is `optimum, 120` or `optimum: 120`, as ends some benchmark files.
fn states_optimum(row: Row) -> bool {
    let line = row.cells().take(3).map(|cell| cell.text.to_lowercase()).join(" ");
    let (label, number) = line.rsplit_once([' ', ':', '=']).unwrap_or_default();
    let label = label.trim_end_matches([' ', ':', '=']);
    ["opt", "optimum", "optimal", "optimal value", "optimal profit"].contains(&label)
        && number.parse::<f64>().is_ok()
}

/// Whether a row is `Capacity, 120` or `Max weight, 120`.
fn states_capacity(row: Row) -> bool {
    row.cells().collect_tuple().is_some_and(|(label, amount)| {
        let heading = Heading::new(0, label.text);
        let says_so = match heading.subject.as_str() {
            "" => heading.mentions(Role::Capacity) || label.text.to_lowercase().contains("limit"),
            subject => Role::Weight.has(subject) || names_knapsacks(subject),
        };
        heading.is_limit && says_so && is_amount(amount)
    })
}

/// A cell beyond the header means that a delimiter inside a value has shifted the row.
fn require_no_extra_cell(table: &Table, row: Row) -> Parsed<()> {
    let last = table.headings.last().map_or(0, |heading| heading.column);
    match row.cells().next_back().filter(|cell| cell.column > last) {
        Some(Cell { column, text, .. }) => Err(format!(
            "row {}, column {}: {} is beyond the last heading; quote values that contain the \
             delimiter, or give the column a heading",
            row.number(),
            column + 1,
            quote(text)
        )),
        None => Ok(()),
    }
}

/// The rows that the user sees, with a warning about the others.
pub(super) fn visible<'a>(mut rows: Vec<Row<'a>>, notes: &mut Notes) -> Parsed<Vec<Row<'a>>> {
    let hidden = rows.iter().filter(|row| row.is_hidden()).map(|row| row.number()).collect_vec();
    let (which, them) = match &hidden[..] {
        [] => return Ok(rows),
        all if all.len() == rows.len() => {
            return Err(
                "every row is hidden or filtered out; show some; or pass --hidden-rows".into()
            );
        }
        [only] => (format!("row {only} is"), "it"),
        [first, ..] if hidden.len() > 5 => {
            (format!("{} rows from row {first} on are", hidden.len()), "them")
        }
        few => (format!("rows {} are", few.iter().format(", ")), "them"),
    };
    notes.warn(format!(
        "{which} hidden or filtered out, and so not read; to include {them}, pass --hidden-rows"
    ));
    rows.retain(|row| !row.is_hidden());
    Ok(rows)
}
