//! Warnings about columns that were not used, although they could change the answer.

use itertools::Itertools;

use super::header::Table;
use super::heading::{Heading, argument};
use super::limits::{counterpart, may_be_resource};
use super::numbers::is_dash;
use super::rules::Names;
use super::sample::Sample;
use super::units::{measured_in, unit};
use super::vocabulary::{Role, is_side};
use crate::formats::{Knapsacks, Notes, Parsed, ReadSettings};

/// Only so many of the unused columns are looked at.
const COLUMNS: usize = 50;

/// What is known of a table of items once it has been read.
pub(super) struct Items<'a> {
    pub table: &'a Table<'a>,
    pub weights: &'a [&'a Heading],
    pub quantity: Option<&'a Heading>,
    /// Whether a table of knapsacks says which columns are limited.
    pub has_limits: bool,
    pub knapsacks: Option<&'a Knapsacks>,
}

pub(super) fn among_items(
    items: &Items,
    unused: &[&Heading],
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<()> {
    stock(items.quantity.filter(|_| settings.quantity.is_none()), "--quantity", notes);
    let names = items.knapsacks.filter(|_| !unused.is_empty()).map(Names::new);
    let mut measures = Vec::new();
    for &heading in unused.iter().take(COLUMNS) {
        let sample = Sample::of(items.table, heading);
        if sample.is_empty() {
            continue;
        }
        require_one_unit(heading, &sample, items.weights)?;
        let is_known = |text: &str| names.as_ref().is_some_and(|names| names.list(text).is_ok());
        let names_knapsacks =
            !sample.has_amounts() && sample.texts().all(is_known) && !sample.texts().all(is_dash);
        let advice = if let Some(advice) = rule(heading, &sample, names_knapsacks, settings) {
            advice
        } else if is_quantity(heading, &sample, items.quantity.is_some()) {
            if settings.quantity.is_some() {
                continue;
            }
            let column = argument([heading]);
            format!("if it says how many there are of each item, pass --quantity {column}")
        } else if heading.is_limit && sample.has_amounts() {
            "if it holds capacities, give them to --capacities".into()
        } else {
            let is_new = items.weights.iter().all(|used| used.measure != heading.measure);
            let is_measure = heading.measure.is_some() && is_new && may_be_resource(heading);
            measures.extend((is_measure && sample.has_amounts()).then_some(heading));
            continue;
        };
        notes.warn(format!("the column {heading} is not used; {advice}"));
    }
    // The sides of a box are not added up.
    let is_box_side = |heading: &&Heading| heading.measure.is_some_and(is_side);
    if measures.iter().copied().filter(is_box_side).count() > 1 {
        measures.retain(|heading| !is_box_side(heading));
    }
    if settings.weight.is_empty() && !items.has_limits && !measures.is_empty() {
        notes.warn(format!(
            "nothing limits {}; for that, pass --weight {} with a capacity for each",
            measures.iter().format(" or "),
            argument(items.weights.iter().chain(&measures).copied())
        ));
    }
    Ok(())
}

/// Says so if a quantity was guessed from a word such as `available`.
pub(super) fn stock(quantity: Option<&Heading>, flag: &str, notes: &mut Notes) {
    if let Some(heading) = quantity.filter(|heading| heading.is_stock()) {
        notes.warn(format!("{heading} is read as how many there are; if not, pass {flag} none"));
    }
}

/// Refuses a column that gives the weights different units.
fn require_one_unit(heading: &Heading, sample: &Sample, weights: &[&Heading]) -> Parsed<()> {
    let units = sample.texts().map(unit).collect::<Option<Vec<_>>>().unwrap_or_default();
    let Ok(Some(measure)) = units.iter().map(|unit| measured_in(unit)).all_equal_value() else {
        return Ok(());
    };
    let is_open = |weight: &&&Heading| {
        weight.unit.is_none() && weight.measure.is_none_or(|own| own == "size" || own == measure)
    };
    match (weights.iter().find(is_open), units.iter().unique().next_tuple()) {
        (Some(weight), Some((first, second))) => Err(format!(
            "the column {heading} has both {first} and {second}; write all of {weight} in one unit"
        )),
        _ => Ok(()),
    }
}

/// What to pass for a column that looks like a rule, unless that rule's flag was given.
fn rule(
    heading: &Heading,
    sample: &Sample,
    names_knapsacks: bool,
    settings: &ReadSettings,
) -> Option<String> {
    let ReadSettings { required, allowed, together, apart, .. } = settings;
    let column = argument([heading]);
    let is_amount =
        heading.measure.is_some() || heading.is_limit || heading.mentions(Role::Quantity);
    let says = |role| heading.mentions(role) && !(is_amount && sample.has_amounts());
    let is_unknown = may_be_resource(heading) && !sample.texts().all(|text| text == "1");
    let (flags, advice) = if says(Role::Apart) {
        ([apart; 2], format!("to keep items with the same label apart, pass --apart {column}"))
    } else if says(Role::Together) {
        let advice = "to keep items with the same label together";
        ([together; 2], format!("{advice}, pass --together {column}"))
    } else if says(Role::Allowed) || names_knapsacks {
        let advice = "if it names the knapsacks that may take an item";
        ([allowed; 2], format!("{advice}, pass --allowed {column}"))
    } else if says(Role::Group) {
        let advice = "if its labels are a rule";
        ([together, apart], format!("{advice}, pass --together {column} or --apart {column}"))
    } else if sample.is_yes_or_no() && (says(Role::Required) || is_unknown)
        || says(Role::Required) && !sample.has_amounts()
    {
        let advice = "if it marks the items that must be packed";
        ([required; 2], format!("{advice}, pass --required {column}"))
    } else {
        return None;
    };
    flags.iter().all(|flag| flag.as_deref() != Some("none")).then_some(advice)
}

/// Whether a column's heading or its small whole numbers suggest a quantity.
fn is_quantity(heading: &Heading, sample: &Sample, has_quantity: bool) -> bool {
    let is_numbering = sample.identifies_rows() && (heading.is_index() || heading.column == 0);
    if heading.mentions(Role::Quantity)
        && !heading.mentions(Role::Price)
        && !heading.mentions(Role::Profit)
    {
        let is_count =
            heading.is(Role::Quantity) && !heading.mentions(Role::Unit) && !heading.is(Role::Name);
        return !is_numbering && (is_count || (heading.measure.is_none() && sample.has_amounts()));
    }
    let is_other = [Role::Price, Role::Profit, Role::Total, Role::Capacity]
        .into_iter()
        .any(|role| heading.mentions(role));
    let may_count =
        may_be_resource(heading) || heading.is(Role::Index) || heading.text.ends_with('s');
    let is_plain = heading.measure.is_none() && heading.unit.is_none_or(|unit| unit == "pc");
    !has_quantity && !is_other && !is_numbering && may_count && is_plain && sample.has_counts()
}

/// `limits` are the columns that were used, and `resources` what they limit.
pub(super) fn among_knapsacks(
    table: &Table,
    unused: &[&Heading],
    (limits, resources): (&[&Heading], &[Heading]),
    items: Option<&Table>,
    settings: &ReadSettings,
    notes: &mut Notes,
) {
    for &heading in unused.iter().take(COLUMNS) {
        let sample = Sample::of(table, heading);
        let is_repeat =
            heading.measure.is_some() && limits.iter().any(|l| l.measure == heading.measure);
        if !sample.has_amounts() || (is_repeat && !heading.is_limit) {
            continue;
        }
        let column = argument([heading]);
        let may_limit = heading.is_limit || (may_be_resource(heading) && !sample.counts_rows());
        let may_count = heading.counts_pieces() || is_quantity(heading, &sample, false);
        let is_free = |other: &&Heading| resources.iter().all(|used| used.column != other.column);
        let advice = match items.and_then(|items| counterpart(heading, items)) {
            Some(other) if may_limit && is_free(&other) => format!(
                "if it limits the items' {other}, pass --weight {} --limit {}",
                argument(resources.iter().chain([other])),
                argument(limits.iter().copied().chain([heading]))
            ),
            Some(_) if may_limit => "if it is the capacity, choose it with --limit".into(),
            _ if heading.mentions(Role::MaxItems) || heading.is(Role::MaxItems) => {
                if settings.max_items.is_some() {
                    continue;
                }
                format!("if it is the most items in a knapsack, pass --max-items {column}")
            }
            _ if heading.is_capacity() || (may_limit && heading.measure.is_some()) => {
                "if it is a limit, choose the limits with --limit and --weight".into()
            }
            _ if may_count && settings.knapsack_quantity.is_none() => {
                format!(
                    "if it says how many there are of a knapsack, pass --knapsack-quantity \
                     {column}; if it is the most items in one, pass --max-items {column}"
                )
            }
            _ => continue,
        };
        notes.warn(format!("the column {heading} is not used; {advice}"));
    }
}
