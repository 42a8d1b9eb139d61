//! Which column of the knapsacks limits which column of the items.

use itertools::Itertools;

use super::header::Table;
use super::heading::{Heading, argument};
use super::sample::Sample;
use super::vocabulary::{Role, is_computing};
use crate::formats::{Notes, Parsed, ReadSettings};

/// Ranks of a match, beyond those of the usual headings. Less is better.
const SAME_MEASURE: usize = 200;
const OTHER_MEASURE: usize = 400;
const UNMARKED: usize = 1000;

/// The columns of `items` that the knapsacks limit, or none if that is just the usual weight.
pub(super) fn limited<'a>(
    knapsacks: &Table,
    items: &'a Table,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Vec<&'a Heading>> {
    let counterpart = |limit: &Heading| items.best(|column| fit(limit, column), "--weight");
    let limits = match chosen(knapsacks, settings)? {
        chosen if chosen.is_empty() => guessed(knapsacks, items, settings, notes)?,
        chosen => chosen,
    };
    let mut columns = Vec::new();
    for limit in &limits {
        let found = counterpart(limit).map_err(|cause| {
            let others = limits.iter().filter_map(|limit| counterpart(limit).ok().flatten());
            match argument(others) {
                others if others.is_empty() => cause,
                others => format!(
                    "it is not clear which column {limit} limits: {}; to leave it aside, pass \
                     --weight {others}; or else add the right one to that list",
                    cause.split(';').next().unwrap_or_default()
                ),
            }
        });
        match found? {
            Some(column) => columns.push(column),
            None if limits.len() == 1 => {}
            None => {
                return Err(format!(
                    "the knapsacks' column {limit} matches no column of the items; choose the \
                     limited columns with --weight and their limits with --limit; if it counts \
                     items or knapsacks, pass it to --max-items or --knapsack-quantity; {}",
                    items.list()
                ));
            }
        }
    }
    Ok(columns.into_iter().unique_by(|heading| heading.column).collect())
}

fn chosen<'a>(knapsacks: &'a Table, settings: &ReadSettings) -> Parsed<Vec<&'a Heading>> {
    settings.limit.iter().map(|choice| knapsacks.chosen(choice, "--limit")).collect()
}

/// The columns that may be limits, and that no flag gave another role.
fn unclaimed<'a>(knapsacks: &'a Table, settings: &ReadSettings) -> Vec<&'a Heading> {
    let claimed =
        settings.knapsack_columns().filter_map(|choice| knapsacks.chosen(choice, "").ok());
    let claimed = claimed.map(|heading| heading.column).collect_vec();
    let mut free = knapsacks
        .headings
        .iter()
        .filter(|heading| !claimed.contains(&heading.column))
        .collect_vec();
    // Beside a capacity, `max speed` and `max item weight` limit no sum.
    let is_other = |heading: &Heading| {
        let is_label =
            heading.measure.is_none() && heading.unit.is_none() && heading.ends_in(Role::Label);
        heading.limits_other_than_load() || (heading.is_capacity() && is_label)
    };
    let is_weight = |heading: &&Heading| heading.measure.is_none_or(|own| own == "weight");
    if free.iter().copied().filter(is_weight).any(|h| h.is_capacity() && !is_other(h)) {
        free.retain(|heading| !is_other(heading) || !(is_weight(heading) || heading.has_side()));
    }
    free
}

/// The limits that the knapsacks mark as such, or else the resources that both tables have.
fn guessed<'a>(
    knapsacks: &'a Table,
    items: &Table,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Vec<&'a Heading>> {
    let headings = unclaimed(knapsacks, settings);
    let counterpart = |limit: &Heading| counterpart(limit, items);
    // `max pallets` counts items, unless they say how many pallets each takes.
    let has_capacity = headings.iter().any(|heading| heading.is_capacity());
    let is_resource = |column: &Heading| !has_capacity || !column.is(Role::Quantity);
    let is_marked = |limit: &Heading| {
        limit.is_limit && (!limit.is(Role::MaxItems) || counterpart(limit).is_some_and(is_resource))
    };
    let shared = |limit: &'a Heading| {
        let may_limit = !limit.is_limit && may_be_resource(limit);
        let column = counterpart(limit).filter(|_| may_limit)?;
        let counts_rows =
            Sample::of(knapsacks, limit).counts_rows() && Sample::of(items, column).counts_rows();
        let is_numbering = counts_rows && limit.measure.is_none();
        (Sample::of(knapsacks, limit).has_amounts() && !is_numbering).then_some((limit, column))
    };
    if headings.iter().any(|&heading| is_marked(heading)) {
        let has_bare =
            headings.iter().any(|heading| heading.is_limit && heading.subject.is_empty());
        let is_offered = |limit: &'a Heading| {
            !has_bare && limit.measure.is_some_and(is_computing) && shared(limit).is_some()
        };
        let limits = headings.into_iter().filter(|&h| is_marked(h) || is_offered(h)).collect_vec();
        let sides = limits.iter().filter(|limit| limits.len() > 1 && limit.has_side()).join(", ");
        if !sides.is_empty() {
            notes.warn(format!(
                "the items are added up against {sides}; if each only has to fit, name the \
                 columns that do add up with --weight"
            ));
        }
        return Ok(limits);
    }
    let shared = headings.into_iter().filter_map(shared).collect_vec();
    let sides = shared.iter().filter(|(limit, _)| limit.has_side()).count();
    for &(limit, column) in &shared {
        // The sides of a box must each fit, and are not added up.
        let is_box_side = sides > 1 && limit.has_side();
        if is_surely_resource(limit) && !is_box_side {
            continue;
        }
        let is_rival = |other: &Heading| other.is(Role::Weight) && other.column != column.column;
        let is_alone = shared.len() == 1 && !items.headings.iter().any(is_rival);
        let is_likely = is_alone || limit.measure.is_some();
        let (least, greatest) = Sample::of(knapsacks, limit).range();
        // Labels have the same range in both tables, and room is greater than what takes it.
        let is_roomy =
            if is_likely { greatest } else { least } > Sample::of(items, column).range().1;
        let remedy = "name the columns that must fit with --weight";
        if is_box_side || !is_roomy {
            return Err(format!(
                "both tables have a column {limit}, and it is not clear whether it limits the sum \
                 over a knapsack's items; {remedy}; or start each limit's heading with `max`"
            ));
        } else if !is_alone {
            notes
                .warn(format!("{limit} is in both tables, and taken as a limit; if not, {remedy}"));
        }
    }
    Ok(shared.into_iter().map(|(limit, _)| limit).collect())
}

/// Whether a measure is always added up. An `area` or a `size` may be a label.
fn is_surely_resource(heading: &Heading) -> bool {
    heading.measure.is_some_and(|measure| match measure {
        "weight" | "volume" => true,
        "time" => heading.is_duration() || heading.mentions(Role::Usable),
        _ => heading.unit.is_some() || is_computing(measure),
    })
}

/// The column of amounts among the items that a column of knapsacks would limit.
pub(super) fn counterpart<'a>(limit: &Heading, items: &'a Table) -> Option<&'a Heading> {
    let fits = items.headings.iter().filter_map(|column| Some((fit(limit, column)?, column)));
    let (_, column) = fits.min_by_key(|&(rank, _)| rank)?;
    let is_name = column.is(Role::Name) || column.is_index();
    (!is_name && Sample::of(items, column).has_amounts()).then_some(column)
}

/// Whether a heading leaves it open that its column is added up.
pub(super) fn may_be_resource(heading: &Heading) -> bool {
    use Role::{Group, Knapsack, Label, Name, Price, Profit, Quantity};
    let is_other =
        [Name, Knapsack, Quantity, Profit, Price].into_iter().any(|role| heading.is(role));
    let is_label = [Label, Group, Name].into_iter().any(|role| heading.ends_in(role));
    !is_other
        && !heading.mentions(Role::Kerf)
        && (heading.measure.is_some() || !(is_label || heading.is_index()))
}

/// How loosely a column of knapsacks limits a column of items, if it does.
fn fit(limit: &Heading, resource: &Heading) -> Option<usize> {
    let by_name = match limit.subject.as_str() {
        _ if resource.subject.is_empty() => None,
        subject if subject == resource.subject && !resource.is_limit => Some(0),
        "budget" => resource.rank(Role::Price).map(|rank| rank + 1),
        "" | "available" | "remaining" | "load" | "last" | "charge" | "carga" if limit.is_limit => {
            let penalty = if differ(limit, resource) { OTHER_MEASURE } else { 1 };
            resource.rank(Role::Weight).map(|rank| rank + penalty)
        }
        _ => None,
    };
    let is_alike = limit.measure.is_some() && limit.measure == resource.measure;
    let is_each =
        !resource.is_limit && !resource.mentions(Role::Total) && !resource.mentions(Role::Kerf);
    by_name.or((is_alike && is_each).then_some(SAME_MEASURE))
}

/// Whether two headings measure different things. A size may be anything.
fn differ(a: &Heading, b: &Heading) -> bool {
    a.measure.zip(b.measure).is_some_and(|(a, b)| a != b && a != "size" && b != "size")
}

/// Each resource's limit: as the user chose, by name, or in order if no name says otherwise.
pub(super) fn columns<'a>(
    table: &'a Table,
    resources: &[Heading],
    settings: &ReadSettings,
) -> Parsed<Vec<&'a Heading>> {
    match chosen(table, settings)? {
        chosen if chosen.is_empty() => {}
        chosen if chosen.len() == resources.len() => return Ok(chosen),
        chosen => {
            return Err(format!(
                "--limit names {} columns, for the resources {}; name one for each, in that order",
                chosen.len(),
                resources.iter().format(", ")
            ));
        }
    }
    let headings = unclaimed(table, settings);
    let by_name = resources.iter().map(|resource| {
        let rank = |limit: &Heading| {
            let is_free = headings.iter().any(|free| free.column == limit.column);
            let rank = fit(limit, resource).filter(|_| is_free)?;
            Some(rank + if limit.is_limit && !differ(limit, resource) { 0 } else { UNMARKED })
        };
        table.best(rank, "--limit")
    });
    let by_name: Vec<_> = by_name.try_collect()?;
    let mut in_order =
        headings.iter().copied().filter(|heading| heading.is_capacity()).collect_vec();
    if in_order.is_empty() && (table.headings.len() == 1 || table.recognised() > 0) {
        let is_size = |heading: &&Heading| table.headings.len() == 1 || heading.is(Role::Weight);
        in_order = headings.iter().copied().filter(is_size).collect();
    }
    let is_in_order = by_name.iter().all(Option::is_none)
        && in_order.len() == resources.len()
        && !in_order.iter().zip(resources).any(|(limit, resource)| differ(limit, resource));
    match by_name.iter().position(Option::is_none) {
        None if by_name.iter().flatten().map(|limit| limit.column).all_unique() => {
            Ok(by_name.into_iter().flatten().collect())
        }
        _ if is_in_order => Ok(in_order),
        missing => Err(format!(
            "no column limits {}; choose the limits on {} with --limit; or head one `capacity`, \
             with its unit; {}",
            resources[missing.unwrap_or(resources.len() - 1)],
            argument(resources),
            table.list()
        )),
    }
}
