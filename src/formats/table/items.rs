//! A table of items.

use std::iter::repeat_n;

use itertools::Itertools;

use super::columns::Columns;
use super::given::{Capacities, listed};
use super::header::Table;
use super::records::Records;
use super::sheet::Sheet;
use super::{doubts, knapsacks, limits, pieces, shared_sheet, sheets};
use crate::formats::decimal::Decimal;
use crate::formats::draft::Draft;
use crate::formats::names::quote;
use crate::formats::{Knapsacks, Notes, Parsed, ReadSettings};
use crate::problem::limits::MAX_ITEMS;
use crate::text::count;

/// Reads the items of a file, with the `given` knapsacks, or else those in the file.
pub(crate) fn read(
    sheets: &[Sheet],
    given: Option<&Capacities>,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Draft> {
    let items = sheets::of_items(sheets, settings)?;
    let knapsacks = match given {
        Some(Capacities::List(list)) => Source::List(list),
        Some(Capacities::Table(sheets)) => Source::Table(sheets::of_knapsacks(sheets, settings)?),
        None => sheets::with_limits(sheets, Some(items.sheet), settings)?
            .map_or(Source::Missing, Source::Table),
    };
    let stacked = shared_sheet::stacked(items.sheet);
    if let Source::Missing = knapsacks {
        let beside = || shared_sheet::side_by_side(&items, settings, notes).transpose();
        if let Some([items, knapsacks]) = stacked.map(Ok).or_else(beside).transpose()? {
            let knapsacks = Source::Table(Table::find(&knapsacks, settings));
            return read_table(&Table::find(&items, settings), &knapsacks, settings, notes);
        }
    } else if let Some(items) = stacked
        .map(|[items, _]| items)
        .or_else(|| shared_sheet::without_knapsacks(&items, settings))
    {
        notes.warn("the knapsacks beside the items are not used, since there are others".into());
        return read_table(&Table::find(&items, settings), &knapsacks, settings, notes);
    }
    read_table(&items, &knapsacks, settings, notes)
}

/// Where the knapsacks come from.
enum Source<'a> {
    List(&'a Knapsacks),
    Table(Table<'a>),
    Missing,
}

fn read_table(
    table: &Table,
    source: &Source,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Draft> {
    let sheet = table.sheet.name.as_deref().map(|name| format!("sheet {}: ", quote(name)));
    let in_sheet = |text| format!("{}{text}", sheet.as_deref().unwrap_or_default());
    let limited = match source {
        Source::Table(knapsacks) if settings.weight.is_empty() => {
            limits::limited(knapsacks, table, settings, notes).map_err(in_sheet)?
        }
        _ => Vec::new(),
    };
    let unit = match source {
        Source::List(list) => list.capacities.iter().flatten().find_map(|limit| limit.unit()),
        _ => None,
    };
    let mut columns = Columns::find(table, limited, unit, settings).map_err(in_sheet)?;
    pieces::prefer_those_of_one(&mut columns, table, settings, notes);
    let roles = columns.roles(settings.worth());
    notes.push(in_sheet(format!("columns: {}", table.describe(&roles))));
    let numeric = columns.weights.iter().copied().chain(columns.profit).chain(columns.quantity);
    let numeric = numeric.filter(|heading| !heading.is_count()).collect_vec();
    if numeric.is_empty()
        && table.recognised() == 0
        && table.body().len() < table.sheet.rows().len()
    {
        let first = &table.headings[0];
        notes.warn(format!(
            "{first} is read as a heading; if it is an item, put a heading above it"
        ));
    }
    let records = Records::new(table, &numeric, settings, notes).map_err(in_sheet)?;
    let copies = copies(&records, &columns, settings).map_err(in_sheet)?;
    let mut draft = items(&records, &columns, &copies, settings, notes).map_err(in_sheet)?;
    let resources = columns.weights.iter().copied().cloned().collect_vec();
    draft.knapsacks = match source {
        Source::List(list) if list.capacities.len() != resources.len() && !list.lack_limits => {
            return Err(format!(
                "each knapsack has {} capacities, for {} weight columns; name one column per \
                 resource, as in --weight weight,price --capacities 10:300,7:200; write a \
                 duration as in 30min or 1h30min",
                list.capacities.len(),
                resources.len()
            ));
        }
        Source::List(list) => Some(listed((*list).clone(), settings)?),
        Source::Table(own) => Some(knapsacks::read(own, &resources, Some(table), settings, notes)?),
        Source::Missing => None,
    };
    let knapsacks = draft.knapsacks.as_ref();
    draft.constraints =
        columns.rules.read(&records, &copies, columns.name, knapsacks, notes).map_err(in_sheet)?;
    let classes = columns.rules.classes(&records).map_err(in_sheet)?;
    draft.classes = repeated(classes, &copies);
    draft.item_rows = records.numbered(copies.iter().copied());
    let has_limits = matches!(source, Source::Table(_));
    let Columns { ref weights, quantity, name, .. } = columns;
    let read = doubts::Items { table, weights, quantity, name, has_limits, knapsacks };
    doubts::among_items(&read, &table.unused(&roles), settings, notes);
    Ok(draft)
}

/// How many items each record stands for.
fn copies(records: &Records, columns: &Columns, settings: &ReadSettings) -> Parsed<Vec<usize>> {
    let copies = match columns.quantity {
        None => vec![1; records.len()],
        Some(quantity) => {
            let counts = records.counts(quantity, |_| false).map_err(|cause| {
                match settings.quantity.is_none() && quantity.is_stock() {
                    true => format!("{cause}; if the column is no quantity, pass --quantity none"),
                    false => cause,
                }
            });
            counts?.into_iter().flatten().collect()
        }
    };
    records.require_room(copies.iter().copied(), columns.name, MAX_ITEMS, "items")?;
    Ok(copies)
}

fn items(
    records: &Records,
    columns: &Columns,
    copies: &[usize],
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Draft> {
    let quantities = match columns.quantity {
        Some(quantity) => format!(
            "quantity: {quantity}, which multiplies {} into {}",
            count(records.len(), "row"),
            count(copies.iter().sum(), "item")
        ),
        None => "no quantity, so each row is one item".into(),
    };
    let mut draft =
        Draft { dialect: records.dialect(), quantities: Some(quantities), ..Draft::default() };
    for &heading in &columns.weights {
        let sizes = match heading.is_count() {
            true => vec![Decimal::new(1, 0); records.len()],
            false => records.sizes(heading, notes)?,
        };
        draft.weights.push(repeated(sizes, copies));
        draft.resource_names.push(heading.text.clone());
    }
    let profits = |heading| records.values(heading, |_| false, |profit, _| Ok(profit), notes);
    match columns.profit.map(profits).transpose() {
        Ok(profits) => draft.profits = profits.map(|profits| repeated(profits, copies)),
        Err(cause) if settings.minimizes() && settings.profit.is_none() => {
            notes.push(format!("the profits are not needed, and not used: {cause}"));
        }
        Err(cause) => return Err(cause),
    }
    if let Some(heading) = columns.name {
        draft.item_names = repeated(records.texts(heading).map(String::from), copies);
    }
    Ok(draft)
}

fn repeated<T: Clone>(values: impl IntoIterator<Item = T>, copies: &[usize]) -> Vec<T> {
    let mut all = Vec::with_capacity(copies.iter().sum());
    all.extend(values.into_iter().zip(copies).flat_map(|(value, &count)| repeat_n(value, count)));
    all
}
