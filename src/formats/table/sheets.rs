//! Which sheet or file has the items, and which the knapsacks.

use itertools::Itertools;

use super::header::Table;
use super::heading::Heading;
use super::sheet::Sheet;
use super::vocabulary::Role;
use super::words::words;
use crate::formats::names::quote;
use crate::formats::{Parsed, ReadSettings};

pub(super) fn of_items<'a>(sheets: &'a [Sheet], settings: &ReadSettings) -> Parsed<Table<'a>> {
    if let Some(sheet) = called(sheets, settings.sheet.as_deref())? {
        return Ok(Table::find(sheet, settings));
    }
    let reserved = called(sheets, settings.knapsack_sheet.as_deref()).unwrap_or_default();
    let mut tables = sheets.iter().map(|sheet| Table::find(sheet, settings)).collect_vec();
    // A column of profits or weights tells a sheet of items from notes and from knapsacks.
    let merit = |table: &Table| {
        let is_free = reserved.is_none_or(|sheet| sheet.name != table.sheet.name);
        let is_complete = settings.item_columns().all(|choice| table.chosen(choice, "").is_ok());
        let has_amounts = has(table, Role::Weight) || has(table, Role::Profit);
        let has_rows = table.body().next().is_some();
        let is_named = table.sheet.name.as_deref().is_some_and(names_knapsacks);
        (
            is_free,
            is_complete,
            has_amounts,
            !has_limits(table),
            has_rows,
            !is_named,
            has(table, Role::Weight),
        )
    };
    let best = tables.iter().map(merit).max();
    tables.retain(|table| Some(merit(table)) == best);
    tables.into_iter().exactly_one().map_err(|tables| match tables.len() {
        0 => "the workbook has no visible sheet".into(),
        _ => format!(
            "it is ambiguous which sheet has the items; pass --sheet one of {}",
            names(sheets)
        ),
    })
}

/// The table in a file of knapsacks.
pub(super) fn of_knapsacks<'a>(sheets: &'a [Sheet], settings: &ReadSettings) -> Parsed<Table<'a>> {
    match sheets {
        [only] if settings.knapsack_sheet.is_none() || only.name.is_none() => {
            Ok(Table::find(only, settings))
        }
        _ => with_limits(sheets, None, settings)?.ok_or_else(|| {
            let sheets = names(sheets);
            format!("no sheet has a capacity column; pass --knapsack-sheet one of {sheets}")
        }),
    }
}

/// The sheet that the user chose for the knapsacks, or the one beside the `items` that has limits,
/// or else the one that is named for them.
pub(super) fn with_limits<'a>(
    sheets: &'a [Sheet],
    items: Option<&Sheet>,
    settings: &ReadSettings,
) -> Parsed<Option<Table<'a>>> {
    if let Some(sheet) = called(sheets, settings.knapsack_sheet.as_deref())? {
        return Ok(Some(Table::find(sheet, settings)));
    }
    let others = sheets.iter().filter(|sheet| items.is_none_or(|items| items.name != sheet.name));
    let mut tables = others.map(|sheet| Table::find(sheet, settings)).collect_vec();
    let is_limited =
        |table: &Table| !capacities(table, settings).is_empty() || has(table, Role::MaxItems);
    let is_named = |table: &Table| table.sheet.name.as_deref().is_some_and(names_knapsacks);
    let is_marked = tables.iter().any(is_limited);
    tables.retain(|table| if is_marked { is_limited(table) } else { is_named(table) });
    tables.into_iter().at_most_one().map_err(|tables| {
        let names = names(tables.map(|table| table.sheet));
        format!("the sheets {names} all have capacities; choose one with --knapsack-sheet")
    })
}

/// The worksheet of this name. Other files have no sheets to choose from.
fn called<'a>(sheets: &'a [Sheet], wanted: Option<&str>) -> Parsed<Option<&'a Sheet>> {
    let Some(wanted) = wanted.filter(|_| sheets.iter().any(|sheet| sheet.name.is_some())) else {
        return Ok(None);
    };
    let is_wanted =
        |sheet: &&Sheet| sheet.name.as_ref().is_some_and(|n| n.eq_ignore_ascii_case(wanted));
    let unknown = || format!("no sheet is called {}; there are {}", quote(wanted), names(sheets));
    sheets.iter().find(is_wanted).map(Some).ok_or_else(unknown)
}

fn names<'a>(sheets: impl IntoIterator<Item = &'a Sheet>) -> String {
    sheets.into_iter().filter_map(|sheet| sheet.name.as_deref()).map(quote).join(", ")
}

fn has(table: &Table, role: Role) -> bool {
    table.recognised() > 0 && table.headings.iter().any(|heading| heading.is(role))
}

fn has_limits(table: &Table) -> bool {
    table.recognised() > 0 && table.headings.iter().any(Heading::is_capacity)
}

/// The columns of capacities that the user chose, or else those that are headed so.
pub(super) fn capacities<'a>(table: &'a Table, settings: &ReadSettings) -> Vec<&'a Heading> {
    if settings.limit.is_empty() {
        let headings = table.headings.iter().filter(|_| table.recognised() > 0);
        return headings.filter(|heading| heading.is_capacity()).collect();
    }
    settings.limit.iter().map(|choice| table.chosen(choice, "")).try_collect().unwrap_or_default()
}

/// Whether a name has a word such as `vans`, which no item goes by.
pub(crate) fn names_knapsacks(name: &str) -> bool {
    let is_only_theirs = |word: &String| !Role::Name.has(word) && !Role::Piece.has(word);
    words(name).iter().any(|word| Role::Knapsack.has(word) && is_only_theirs(word))
}

/// What a table file in a folder holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// Items without knapsacks.
    Items,
    Knapsacks,
    /// Knapsacks by the file's name, although no heading marks a limit.
    PerhapsKnapsacks,
    /// Both, or something that is no table.
    Instances,
}

impl Holds {
    pub fn of(sheets: &[Sheet], stem: &str, settings: &ReadSettings) -> Self {
        let tables = sheets.iter().map(|sheet| Table::find(sheet, settings)).collect_vec();
        let has_items = |table: &Table| {
            let is_chosen = settings.weight.first().is_some_and(|w| table.chosen(w, "").is_ok());
            match capacities(table, settings).is_empty() {
                true => is_chosen || has(table, Role::Weight) || has(table, Role::Profit),
                false => has(table, Role::Weight) && has(table, Role::Profit),
            }
        };
        let has_knapsacks = tables.iter().any(|table| !capacities(table, settings).is_empty());
        let is_named = names_knapsacks(stem);
        match (has_knapsacks, tables.iter().any(has_items)) {
            (true, true) if !is_named || sheets.len() > 1 => Self::Instances,
            (true, _) => Self::Knapsacks,
            (false, _) if is_named => Self::PerhapsKnapsacks,
            (false, _) => Self::Items,
        }
    }
}

/// The words of a file's name but those for items and knapsacks: `day` and `1` for `day1_vans`.
pub(crate) fn distinctive_words(name: &str) -> Vec<String> {
    let runs = name.chars().chunk_by(char::is_ascii_digit);
    let all = runs.into_iter().flat_map(|(_, run)| words(&run.collect::<String>()));
    let roles = [Role::Piece, Role::Knapsack, Role::Capacity];
    all.filter(|word| !roles.iter().any(|role| role.has(word))).collect()
}
