//! A table of items.

use std::iter::repeat_n;

use itertools::Itertools;

use super::header::Table;
use super::heading::{Heading, NAME, PRICE, PROFIT, QUANTITY, WEIGHT};
use super::knapsacks;
use super::records::Records;
use super::sheet::Sheet;
use crate::formats::ReadSettings;
use crate::formats::draft::Draft;
use crate::formats::names::quote;
use crate::formats::{Knapsacks, Notes, Parsed, Worth, within_limit};
use crate::problem::limits::{MAX_ITEMS, MAX_RESOURCES};

/// The knapsacks that the user gave beside the file.
#[derive(Clone, Debug)]
pub(crate) enum Capacities {
    List(Knapsacks),
    /// The sheets of a file. Which columns count depends on the items.
    Table(Vec<Sheet>),
}

/// Reads the items of a file, with the knapsacks of the reader's table or of another sheet.
pub(crate) fn read(
    sheets: &[Sheet],
    given: Option<&Capacities>,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Draft> {
    let table = choose_sheet(sheets, settings)?;
    let others = sheets.iter().filter(|sheet| sheet.name != table.sheet.name);
    let knapsack_table = match given {
        Some(Capacities::List(_)) => None,
        Some(Capacities::Table(sheets)) => Some(knapsacks::given(sheets, settings)?),
        None => knapsacks::among(others, settings)?,
    };
    let sheet = table.sheet.name.as_deref().map(|name| format!("sheet {}: ", quote(name)));
    let in_sheet = |text| format!("{}{text}", sheet.as_deref().unwrap_or_default());
    let columns =
        Columns::find(&table, knapsack_table.as_ref(), given, settings).map_err(in_sheet)?;
    notes.push(in_sheet(columns.describe(&table, settings.worth())));
    let (mut draft, resources) = columns.read(&table, settings, notes).map_err(in_sheet)?;
    if let Some(table) = &knapsack_table {
        draft.knapsacks = Some(knapsacks::read(table, &resources, settings, notes)?);
    }
    Ok(draft)
}

fn choose_sheet<'a>(sheets: &'a [Sheet], settings: &ReadSettings) -> Parsed<Table<'a>> {
    let name = |sheet: &'a Sheet| sheet.name.as_deref().unwrap_or_default();
    let names = || sheets.iter().map(name).map(quote).join(", ");
    let mut tables = sheets.iter().map(|sheet| Table::find(sheet, settings)).collect_vec();
    if let Some(wanted) =
        settings.sheet.as_ref().filter(|_| sheets.iter().any(|s| s.name.is_some()))
    {
        let table = tables.into_iter().find(|t| name(t.sheet).eq_ignore_ascii_case(wanted));
        return table
            .ok_or_else(|| format!("no sheet is called {}; there are {}", quote(wanted), names()));
    }
    // A column of profits or weights tells a sheet of items from notes and from knapsacks.
    let merit = |table: &Table| {
        let has = |names| table.recognised() > 0 && table.headings.iter().any(|h| h.is(names));
        let has_chosen = |choice| table.chosen(choice, "").is_ok();
        let is_complete = settings.item_columns().all(has_chosen);
        let has_amounts = has(WEIGHT) || has(PROFIT);
        (is_complete, has_amounts, !knapsacks::has_limits(table), table.body().next().is_some())
    };
    let best = tables.iter().map(merit).max();
    tables.retain(|table| Some(merit(table)) == best);
    tables.into_iter().exactly_one().map_err(|tables| match tables.len() {
        0 => "the workbook has no visible sheet".into(),
        _ => format!("it is ambiguous which sheet has the items; pass --sheet one of {}", names()),
    })
}

/// The part that each column plays.
struct Columns<'a> {
    /// The profit, or the price for the hybrid value.
    profit: Option<&'a Heading>,
    weights: Vec<&'a Heading>,
    name: Option<&'a Heading>,
    quantity: Option<&'a Heading>,
}

impl<'a> Columns<'a> {
    fn find(
        table: &'a Table,
        knapsacks: Option<&Table>,
        given: Option<&Capacities>,
        settings: &ReadSettings,
    ) -> Parsed<Self> {
        let required = |choice: &Option<String>, names, flag, remedy| {
            table.column(choice.as_deref(), names, flag)?.ok_or_else(|| {
                let role = flag.trim_start_matches('-');
                format!(
                    "there is no {role} column; choose one with {flag}{remedy}; {}",
                    table.list()
                )
            })
        };
        let optional = |choice: &Option<String>, names, flag| match choice.as_deref() {
            Some("none") => Ok(None),
            choice => table.column(choice, names, flag),
        };
        let mut weights = match knapsacks {
            Some(knapsacks) if settings.weight.is_empty() => knapsacks::limited(knapsacks, table)?,
            _ => settings.weight.iter().map(|w| table.chosen(w, "--weight")).try_collect()?,
        };
        if weights.is_empty() {
            weights.push(required(&None, WEIGHT, "--weight", "")?);
        }
        within_limit(weights.len(), MAX_RESOURCES, "resources")?;
        let profit = match settings.worth() {
            Worth::Profit if settings.minimizes() => None,
            Worth::Profit => {
                let remedy = ", or pass --maximize count or --maximize weight";
                Some(required(&settings.profit, PROFIT, "--profit", remedy)?)
            }
            Worth::Hybrid => Some(required(&settings.price, PRICE, "--price", "")?),
            Worth::Count | Worth::Weight => None,
        };
        if let Some(Capacities::List(list)) = given
            && list.capacities.len() != weights.len()
        {
            return Err(format!(
                "each knapsack has {} capacities, for {} weight columns; name one column per \
                 resource, as in --weight weight,price --capacities 10:300,7:200",
                list.capacities.len(),
                weights.len()
            ));
        }
        let is_free = |heading: &&Heading| {
            weights.iter().chain(&profit).all(|used| used.column != heading.column)
        };
        let quantity = optional(&settings.quantity, QUANTITY, "--quantity")?;
        let quantity = quantity.filter(|heading| settings.quantity.is_some() || is_free(heading));
        let name = match optional(&settings.name, NAME, "--name")? {
            None if settings.name.is_none() => table.column_of_words().filter(is_free),
            name => name,
        };
        Ok(Self { profit, weights, name, quantity })
    }

    fn describe(&self, table: &Table, objective: Worth) -> String {
        let profit = if objective == Worth::Profit { "profit" } else { "price" };
        let weight = if self.weights.len() == 1 { "weight" } else { "a resource" };
        let roles = (self.name.iter().map(|heading| ("name", heading)))
            .chain(self.profit.iter().map(|heading| (profit, heading)))
            .chain(self.weights.iter().map(|heading| (weight, heading)))
            .chain(self.quantity.iter().map(|heading| ("quantity", heading)))
            .map(|(role, &heading)| (role.to_owned(), heading));
        format!("columns: {}", table.describe(&roles.collect_vec()))
    }

    /// The items, and the weight columns with the units that their cells showed.
    fn read(
        &self,
        table: &Table,
        settings: &ReadSettings,
        notes: &mut Notes,
    ) -> Parsed<(Draft, Vec<Heading>)> {
        let numeric = self.weights.iter().copied().chain(self.profit).chain(self.quantity);
        let records = Records::new(table, &numeric.collect_vec(), settings.decimal, notes)?;
        let copies = records.copies(self.quantity, self.name, (MAX_ITEMS, "items"))?;
        let (mut draft, mut resources) = (Draft::default(), Vec::new());
        for &heading in &self.weights {
            let amounts = records.amounts(heading)?;
            draft.weights.push(repeated(amounts.values, &copies));
            draft.resource_names.push(heading.text.clone());
            resources.push(Heading { unit: amounts.unit, ..heading.clone() });
        }
        if let Some(heading) = self.profit {
            draft.profits = Some(repeated(records.amounts(heading)?.values, &copies));
        }
        if let Some(heading) = self.name {
            draft.item_names = repeated(records.texts(heading).map(String::from), &copies);
        }
        Ok((draft, resources))
    }
}

fn repeated<T: Clone>(values: impl IntoIterator<Item = T>, copies: &[usize]) -> Vec<T> {
    let mut all = Vec::with_capacity(copies.iter().sum());
    all.extend(values.into_iter().zip(copies).flat_map(|(value, &count)| repeat_n(value, count)));
    all
}
