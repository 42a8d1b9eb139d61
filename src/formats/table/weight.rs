//! Which column of items is the weight, where neither a flag nor the knapsacks name one.

use itertools::Itertools;

use super::header::Table;
use super::heading::Heading;
use super::sample::{COLUMNS, Sample};
use super::vocabulary::Role;
use crate::formats::units::{Dimension, Unit, split_unit};

/// The weight, given the column with a `usual` heading and the unit of the capacities.
pub(super) fn guessed<'a>(
    table: &'a Table,
    usual: Option<&'a Heading>,
    wanted: Option<Unit>,
) -> Option<&'a Heading> {
    let takes_any_unit = |heading: &Heading| {
        matches!(heading.measure, None | Some("size")) && unit(table, heading).is_none()
    };
    let suits = |heading: &Heading| wanted.is_some_and(|unit| is_in(table, heading, unit));
    if usual.is_some_and(|usual| wanted.is_none() || takes_any_unit(usual) || suits(usual)) {
        return usual;
    }
    // Our own answers have a profit and `seconds`, and are no items.
    let is_answer = table.headings.iter().any(|heading| heading.text == "upper_bound");
    let sizes = table.headings.iter().take(COLUMNS).filter(|h| !is_answer && is_size(table, h));
    let sizes = sizes.collect_vec();
    let only = |is_sought: &dyn Fn(&Heading) -> bool| {
        sizes.iter().copied().filter(|heading| is_sought(heading)).exactly_one().ok()
    };
    // A board is cut along its length, but no side of a box is added up.
    let is_box = sizes.iter().filter(|heading| heading.has_side()).count() > 2;
    let is_length = |heading: &Heading| heading.measure == Some("length") && !is_box;
    (only(&suits).or_else(|| only(&|heading| suits(heading) && is_length(heading))))
        .or(usual)
        .or_else(|| only(&|heading| heading.measure == Some("weight") || heading.is_duration()))
        .or_else(|| only(&is_length))
        .or_else(|| only(&|_| true))
        // Its first cell then gets the error.
        .or_else(|| {
            table.headings.iter().filter(|h| !is_answer && h.is_duration()).exactly_one().ok()
        })
}

/// Whether a column has amounts of something that items use up.
fn is_size(table: &Table, heading: &Heading) -> bool {
    let is_measure = match heading.measure {
        Some("time") => {
            heading.is_duration() || heading.subject == "time" || heading.unit.is_some()
        }
        Some(_) => true,
        None => unit(table, heading).is_some_and(Unit::is_measure),
    };
    let is_other = [Role::Total, Role::Kerf, Role::Moment].into_iter().any(|r| heading.mentions(r))
        || [Role::Name, Role::Profit, Role::Price].into_iter().any(|role| heading.is(role));
    is_measure && !heading.is_limit && !is_other && Sample::of(table, heading).has_amounts()
}

/// The unit that a column's heading or its first cell shows.
fn unit(table: &Table, heading: &Heading) -> Option<Unit> {
    heading.unit.or_else(|| split_unit(table.body().next()?.get(heading.column).text).1)
}

/// Whether a column shows that it measures what `wanted` does.
fn is_in(table: &Table, heading: &Heading, wanted: Unit) -> bool {
    match unit(table, heading) {
        Some(own) => Dimension::shared(&[own, wanted], None).is_some(),
        None => heading.dimension().is_some_and(|own| wanted.within(own).is_some()),
    }
}
