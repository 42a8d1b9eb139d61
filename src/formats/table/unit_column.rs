//! A column that holds the unit of another.

use itertools::Itertools;

use super::header::Table;
use super::heading::Heading;
use super::sample::{self, Sample};
use super::vocabulary::{Role, measured_in};
use crate::formats::units::{Dimension, Unit};

/// The column that gives each row's weight or capacity its unit.
pub(super) fn unit_column<'a>(table: &'a Table, amounts: &Heading) -> Option<&'a Heading> {
    if amounts.unit.is_some() || amounts.mentions(Role::Price) || amounts.subject == "budget" {
        return None;
    }
    let shows_unit = |heading: &&Heading| {
        let mut first_cells = table.body().take(20).map(|row| row.get(heading.column));
        !heading.is(Role::Name) && first_cells.any(|cell| Unit::after_number(cell.text).is_some())
    };
    let suits = |heading: &&Heading| {
        // Spaces between the cells also part `700 MB`.
        let is_parted = table.sheet.delimiter == Some(b' ') && heading.column == amounts.column + 1;
        let is_headed = heading.mentions(Role::Unit) || is_parted;
        let unit = if is_headed { Unit::after_number } else { Unit::named };
        let units = Sample::of(table, heading).texts().map(unit).collect::<Option<Vec<_>>>();
        let units = units.unwrap_or_default().into_iter().unique().collect_vec();
        let Some(dimension) = Dimension::shared(&units, amounts.dimension()) else { return false };
        let Some(first) = units.first().and_then(|unit| unit.within(dimension)) else {
            return false;
        };
        let is_alike = match amounts.measure {
            None | Some("size") => true,
            own => own == measured_in(first) || amounts.dimension() == Some(dimension),
        };
        let is_others = heading.measure.is_some() && heading.measure != amounts.measure;
        // Without such a heading, `M` and `L` are more likely sizes of shirts.
        first.is_measure() && is_alike && !is_others && (is_headed || units.len() > 1)
    };
    table.headings.iter().take(sample::COLUMNS).filter(shows_unit).find(suits)
}
