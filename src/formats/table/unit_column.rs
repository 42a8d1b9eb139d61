//! A column that holds the unit of another.

use itertools::Itertools;

use super::header::Table;
use super::heading::Heading;
use super::sample::{self, Sample};
use super::units::{measured_in, unit};
use super::vocabulary::Role;
use crate::formats::Parsed;

/// The heading of weights or capacities, with the unit that another column gives all of them.
pub(super) fn with_unit(table: &Table, amounts: &Heading) -> Parsed<Heading> {
    let mut amounts = amounts.clone();
    if amounts.unit.is_some() || amounts.mentions(Role::Price) || amounts.subject == "budget" {
        return Ok(amounts);
    }
    let shows_unit = |heading: &&Heading| {
        let mut first_cells = table.body().take(20).map(|row| row.get(heading.column));
        !heading.is(Role::Name) && first_cells.any(|cell| unit(cell.text).is_some())
    };
    for heading in table.headings.iter().take(sample::COLUMNS).filter(shows_unit) {
        let units = Sample::of(table, heading).texts().map(unit).collect::<Option<Vec<_>>>();
        let units = units.unwrap_or_default().into_iter().unique().collect_vec();
        let Ok(Some(measure)) = units.iter().map(|unit| measured_in(unit)).all_equal_value() else {
            continue;
        };
        match units[..] {
            _ if amounts.measure.is_some_and(|own| own != "size" && own != measure) => {}
            [first, second, ..] => {
                return Err(format!(
                    "the column {heading} has both {first} and {second}; write all of {amounts} \
                     in one unit"
                ));
            }
            [only] if heading.mentions(Role::Unit) => amounts.unit = Some(only),
            _ => {}
        }
    }
    Ok(amounts)
}
