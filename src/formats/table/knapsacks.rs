//! A table of knapsacks, and which of its columns limits which resource.

use itertools::Itertools;

use super::header::Table;
use super::heading::{Heading, KNAPSACK, NAME, PRICE, PROFIT, QUANTITY, WEIGHT};
use super::records::Records;
use super::sheet::Sheet;
use crate::formats::ReadSettings;
use crate::formats::names::quote;
use crate::formats::{Knapsacks, Notes, Parsed};
use crate::problem::limits::MAX_KNAPSACKS;

const REMEDY: &str = "distinct headings";

/// Reads the knapsacks for resources of these names from the sheet that has them.
pub(crate) fn read_for(
    resources: &[String],
    sheets: &[Sheet],
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Knapsacks> {
    let resources = resources.iter().map(|name| Heading::new(0, name)).collect_vec();
    read(&given(sheets, settings)?, &resources, settings, notes)
}

/// The table in a file of knapsacks.
pub(super) fn given<'a>(sheets: &'a [Sheet], settings: &ReadSettings) -> Parsed<Table<'a>> {
    match sheets {
        [only] => Ok(Table::find(only, settings)),
        _ => among(sheets, settings)?.ok_or("no sheet of knapsacks has a capacity column".into()),
    }
}

/// The one sheet that has limits, if there is one.
pub(super) fn among<'a>(
    sheets: impl IntoIterator<Item = &'a Sheet>,
    settings: &ReadSettings,
) -> Parsed<Option<Table<'a>>> {
    let tables = sheets.into_iter().map(|sheet| Table::find(sheet, settings));
    tables.filter(has_limits).at_most_one().map_err(|tables| {
        let names = tables.filter_map(|table| table.sheet.name.as_deref().map(quote)).join(", ");
        format!("the sheets {names} all have capacities; give --capacities a list or one table")
    })
}

pub(super) fn has_limits(table: &Table) -> bool {
    table.recognised() > 0 && table.headings.iter().any(|heading| heading.is_limit)
}

/// The columns of `items` that the knapsacks limit by name.
pub(super) fn limited<'a>(knapsacks: &Table, items: &'a Table) -> Parsed<Vec<&'a Heading>> {
    let has_capacity = knapsacks.headings.iter().any(is_bare_capacity);
    // Beside a capacity, a plain `weight` is the knapsack's own. So is a plain `cost`, always.
    let may_limit = |heading: &&Heading| {
        let is_other = [KNAPSACK, NAME, QUANTITY, PROFIT, PRICE].iter().any(|n| heading.is(n));
        heading.is_limit || !(has_capacity || is_other)
    };
    let limits = knapsacks.headings.iter().filter(may_limit).collect_vec();
    let mut columns = Vec::new();
    for limit in &limits {
        let has_amounts = || {
            let first = knapsacks.body().next().map(|row| row.get(limit.column).text);
            first.is_some_and(|text| text.starts_with(|c: char| c.is_ascii_digit()))
        };
        match items.best(|column| fit(limit, column), "--weight")? {
            Some(column) if limit.is_limit || has_amounts() => columns.push(column),
            None if limit.is_limit && limits.iter().filter(|l| l.is_limit).count() > 1 => {
                return Err(format!(
                    "the knapsacks' column {limit} matches no column of the items; choose the \
                     limited columns with --weight; {}",
                    items.list()
                ));
            }
            _ => {}
        }
    }
    Ok(columns.into_iter().unique_by(|heading| heading.column).collect())
}

/// How loosely a column of knapsacks limits a column of items, if it does.
fn fit(limit: &Heading, resource: &Heading) -> Option<usize> {
    match limit.subject.as_str() {
        subject if subject == resource.subject && !resource.is_limit => Some(0),
        "budget" => resource.rank(PRICE).map(|rank| rank + 1),
        "" | "load" if limit.is_limit => resource.rank(WEIGHT).map(|rank| rank + 1),
        _ => None,
    }
}

fn is_bare_capacity(heading: &Heading) -> bool {
    heading.is_limit && heading.subject.is_empty()
}

/// Reads the knapsacks, with a capacity for each of `resources`.
pub(super) fn read(
    table: &Table,
    resources: &[Heading],
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Knapsacks> {
    let mut own_notes = Notes::new();
    let knapsacks = read_columns(table, resources, settings, &mut own_notes);
    let origin = match &table.sheet.name {
        Some(name) => format!("the knapsacks in sheet {}", quote(name)),
        None => "the table of knapsacks".into(),
    };
    notes.absorb(&origin, own_notes);
    knapsacks.map_err(|cause| format!("{origin}: {cause}"))
}

fn read_columns(
    table: &Table,
    resources: &[Heading],
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Knapsacks> {
    let limits = limit_columns(table, resources)?;
    let quantity = table.column(None, QUANTITY, REMEDY)?;
    let is_free = |heading: &&Heading| {
        limits.iter().chain(&quantity).all(|used| used.column != heading.column)
    };
    let name = table.column(None, KNAPSACK, REMEDY)?.or(table.column_of_words().filter(is_free));
    let numeric = limits.iter().copied().chain(quantity).collect_vec();
    let records = Records::new(table, &numeric, settings.decimal, notes)?;
    let mut capacities = Vec::new();
    for (limit, resource) in limits.iter().zip(resources) {
        let amounts = records.amounts(limit)?;
        if let Some((a, b)) = amounts.unit.zip(resource.unit).filter(|(a, b)| a != b) {
            return Err(format!(
                "{limit} is in {a}, but the items' {resource} is in {b}; use one unit"
            ));
        }
        capacities.push(amounts.values);
    }
    let mut names = name.into_iter().flat_map(|name| records.texts(name));
    let mut knapsacks = Knapsacks::default();
    let copies = records.copies(quantity, name, (MAX_KNAPSACKS, "knapsacks"))?;
    if copies.is_empty() {
        return Err("the table has no rows".into());
    }
    for (record, copies) in copies.into_iter().enumerate() {
        let limits = capacities.iter().map(|list| list[record]).collect_vec();
        knapsacks.add(crate::formats::capacities::Kind {
            name: names.next().unwrap_or_default(),
            limits,
            copies: Some(copies),
            ..Default::default()
        })?;
    }
    let limits = resources.iter().map(|resource| format!("the limit on {resource}")).zip(limits);
    let roles = (name.map(|name| ("name".into(), name)).into_iter().chain(limits))
        .chain(quantity.map(|quantity| ("quantity".into(), quantity)));
    notes.push(table.describe(&roles.collect_vec()));
    Ok(knapsacks)
}

/// Each resource's column: by name, or in order if no name matches and the counts do.
fn limit_columns<'a>(table: &'a Table, resources: &[Heading]) -> Parsed<Vec<&'a Heading>> {
    let by_name = resources.iter().map(|resource| {
        let unmarked = |limit: &Heading| if limit.is_limit { 0 } else { WEIGHT.len() + 1 };
        table.best(|limit| Some(fit(limit, resource)? + unmarked(limit)), REMEDY)
    });
    let by_name: Vec<_> = by_name.try_collect()?;
    let mut in_order = table.headings.iter().filter(|heading| heading.is_limit).collect_vec();
    if in_order.is_empty() && (table.headings.len() == 1 || table.recognised() > 0) {
        let is_size = |heading: &&Heading| table.headings.len() == 1 || heading.is(WEIGHT);
        in_order = table.headings.iter().filter(is_size).collect();
    }
    match by_name.iter().position(Option::is_none) {
        None if by_name.iter().flatten().map(|limit| limit.column).all_unique() => {
            Ok(by_name.into_iter().flatten().collect())
        }
        _ if by_name.iter().all(Option::is_none) && in_order.len() == resources.len() => {
            Ok(in_order)
        }
        missing => {
            let resource = &resources[missing.unwrap_or(resources.len() - 1)];
            Err(format!(
                "no column limits {resource}; head one `capacity` or {}; {}",
                quote(&format!("max {}", resource.subject)),
                table.list()
            ))
        }
    }
}
