//! The knapsacks that the user gives beside a file.

use itertools::Itertools;

use super::heading::{COUNT, Heading};
use super::sheet::Sheet;
use super::{knapsacks, sheets};
use crate::formats::decimal::Decimal;
use crate::formats::draft::Draft;
use crate::formats::{Knapsacks, Notes, Parsed, ReadSettings};

/// Knapsacks that come apart from the items.
#[derive(Clone, Debug)]
pub(crate) enum Capacities {
    List(Knapsacks),
    /// The sheets of a file. Which columns count depends on the items.
    Table(Vec<Sheet>),
}

/// Applies the user's knapsacks and settings to an instance that did not come from a table.
pub(crate) fn with_given(
    mut draft: Draft,
    given: Option<&Capacities>,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Draft> {
    if settings.rule_columns().into_iter().flatten().any(|column| column != "none") {
        return Err("this is not a table, so no column holds a rule; JSON has `rules`".into());
    }
    let counts = settings.weight == [COUNT];
    if counts {
        let items = draft.weights.first().map_or(0, Vec::len);
        draft.weights = vec![vec![Decimal::new(1, 0); items]];
        draft.resource_names = vec![COUNT.into()];
    }
    if settings.item_columns().nth(usize::from(counts)).is_some() {
        notes.push("this is not a table, so the choice of columns does not apply".into());
    }
    if given.is_some() && draft.knapsacks.is_some() {
        notes.push("--capacities replaces the file's own knapsacks".into());
    }
    draft.knapsacks = match given {
        Some(Capacities::Table(sheets)) => {
            let mut resources =
                draft.resource_names().iter().map(|name| Heading::new(0, name)).collect_vec();
            if counts {
                resources = vec![Heading::count().clone()];
            } else if draft.resource_names.is_empty() {
                // What the file calls a weight may be any kind of size.
                resources.iter_mut().for_each(|resource| resource.measure = None);
            }
            let table = sheets::of_knapsacks(sheets, settings)?;
            Some(knapsacks::read(&table, &resources, None, settings, notes)?)
        }
        Some(Capacities::List(list)) => Some(listed(list.clone(), settings)?),
        None => draft.knapsacks.map(|own| listed(own, settings)).transpose()?,
    };
    Ok(draft)
}

/// Knapsacks without a table have no columns to choose, but a number of items limits them all.
pub(super) fn listed(mut knapsacks: Knapsacks, settings: &ReadSettings) -> Parsed<Knapsacks> {
    let most = settings.max_items.as_deref().and_then(|most| most.parse().ok());
    if let Some(column) = settings.knapsack_columns().nth(usize::from(most.is_some())) {
        return Err(format!(
            "the knapsacks are not a table, so they have no column `{column}`; give --capacities \
             a table of knapsacks"
        ));
    }
    if most.is_some() {
        knapsacks.max_items = vec![most; knapsacks.count()];
    }
    Ok(knapsacks)
}
