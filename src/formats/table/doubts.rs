//! Warnings about columns that were not used, although they could change the answer.

use itertools::Itertools;

use super::header::Table;
use super::heading::{Heading, argument};
use super::limits::{counterpart, may_be_resource};
use super::numbers::is_dash;
use super::rules::Names;
use super::sample::{COLUMNS, Sample};
use super::vocabulary::Role;
use super::words::yes_or_no;
use crate::formats::units::{Dimension, split_unit};
use crate::formats::{Knapsacks, Notes, ReadSettings};

/// What is known of a table of items once it has been read.
pub(super) struct Items<'a> {
    pub table: &'a Table<'a>,
    pub weights: &'a [&'a Heading],
    pub quantity: Option<&'a Heading>,
    pub name: Option<&'a Heading>,
    /// Whether a table of knapsacks says which columns are limited.
    pub has_limits: bool,
    pub knapsacks: Option<&'a Knapsacks>,
}

pub(super) fn among_items(
    items: &Items,
    unused: &[&Heading],
    settings: &ReadSettings,
    notes: &mut Notes,
) {
    stock(items.quantity.filter(|_| settings.quantity.is_none()), "--quantity", notes);
    let names = items.knapsacks.filter(|_| !unused.is_empty()).map(Names::new);
    let mut measures = Vec::new();
    if let Some(name) = items.name.filter(|name| name.mentions(Role::Class))
        && let sample = Sample::of(items.table, name)
        && !sample.texts().all_unique()
        && let Some(advice) = class(name, &sample, items, settings)
    {
        notes.warn(format!("the column {name} only names the items; {advice}"));
    }
    for &heading in unused.iter().take(COLUMNS) {
        let sample = Sample::of(items.table, heading);
        if sample.is_empty() {
            continue;
        }
        let is_known = |text: &str| names.as_ref().is_some_and(|names| names.list(text).is_ok());
        let names_knapsacks =
            !sample.has_amounts() && sample.texts().all(is_known) && !sample.texts().all(is_dash);
        let advice = if heading.mentions(Role::Kerf) && sample.has_amounts() {
            let Some(advice) = kerf(heading, &sample, settings) else { continue };
            advice
        } else if let Some(advice) = rule(heading, &sample, names_knapsacks, settings)
            .or_else(|| class(heading, &sample, items, settings))
        {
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
    // The sides of a box are not added up, but a bar may be cut along its length.
    match measures.iter().filter(|heading| heading.has_side()).count() {
        0 | 1 => {}
        2 => measures.retain(|heading| !heading.has_side() || heading.measure == Some("length")),
        _ => measures.retain(|heading| !heading.has_side()),
    }
    let instead = measures.iter().max_by_key(|heading| heading.measure == Some("length"));
    if let Some(&instead) = instead.filter(|_| settings.weight.is_empty() && !items.has_limits) {
        notes.warn(format!(
            "nothing limits {}; for that, pass --weight {} with a capacity for each; if the \
             capacities are for {instead}, pass --weight {}",
            measures.iter().format(" or "),
            argument(items.weights.iter().chain(&measures).copied()),
            argument([instead])
        ));
    }
}

/// What to pass for a column of kerfs, unless a kerf was given.
fn kerf(heading: &Heading, sample: &Sample, settings: &ReadSettings) -> Option<String> {
    let width = sample.texts().find(|&text| text != "0").filter(|_| settings.kerf.is_none())?;
    let (number, unit) = split_unit(width);
    let unit = unit.or(heading.unit).map_or("", |unit| unit.symbol());
    Some(format!("if it is the saw's cut, pass --kerf {}{unit}", number.replace(',', ".")))
}

/// What to pass for a column such as `Material`, whose items may not mix.
fn class(
    heading: &Heading,
    sample: &Sample,
    items: &Items,
    settings: &ReadSettings,
) -> Option<String> {
    let is_length = |weight: &&Heading| {
        let is_in_length = weight.unit.is_some_and(|unit| unit.dimension() == Dimension::Length);
        weight.measure == Some("length") || is_in_length
    };
    let is_cut = settings.kerf.is_some() || items.weights.iter().all(is_length);
    let is_other =
        [Role::Price, Role::Profit, Role::Quantity].into_iter().any(|r| heading.mentions(r))
            || heading.measure == Some("length");
    let is_class = heading.mentions(Role::Class) || (is_cut && heading.mentions(Role::Section));
    if !is_class
        || (is_other && sample.has_amounts())
        || sample.texts().map(str::to_lowercase).all_equal()
    {
        return None;
    }
    let remedy = match settings.class.as_deref() {
        Some("none") => return None,
        Some(_) => "join it with the column of --class".into(),
        None => format!("pass --class {}", argument([heading])),
    };
    Some(format!("if items that differ in it must not share a knapsack, {remedy}"))
}

/// Says so if a quantity was guessed from a word such as `available`.
pub(super) fn stock(quantity: Option<&Heading>, flag: &str, notes: &mut Notes) {
    if let Some(heading) = quantity.filter(|heading| heading.is_stock()) {
        notes.warn(format!("{heading} is read as how many there are; if not, pass {flag} none"));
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
    let says_number = ["number", "num", "n", "nb"].contains(&&*heading.subject);
    let is_numbering = (sample.identifies_rows() && (heading.is_index() || heading.column == 0))
        || (sample.ascends() && heading.is_index() && !says_number);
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
    let is_plain =
        heading.measure.is_none() && heading.unit.is_none_or(|unit| unit.symbol() == "pc");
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
        if heading.mentions(Role::Usable) && sample.texts().any(|t| yes_or_no(t) == Some(false)) {
            let advice = "delete the rows of knapsacks that are not to be used";
            notes.warn(format!("the column {heading} is not used; {advice}"));
            continue;
        }
        if heading.mentions(Role::Kerf) && sample.has_amounts() {
            let advice = kerf(heading, &sample, settings);
            notes
                .warnings
                .extend(advice.map(|to| format!("the column {heading} is not used; {to}")));
            continue;
        }
        let is_taken = heading.mentions(Role::Taken);
        let is_repeat =
            heading.measure.is_some() && limits.iter().any(|l| l.measure == heading.measure);
        if !sample.has_amounts() || (is_repeat && !heading.is_limit && !is_taken) {
            continue;
        }
        let column = argument([heading]);
        let may_limit = heading.is_limit || (may_be_resource(heading) && !sample.counts_rows());
        let may_count = heading.counts_pieces() || is_quantity(heading, &sample, false);
        let is_free = |other: &&Heading| resources.iter().all(|used| used.column != other.column);
        let advice = match items.and_then(|items| counterpart(heading, items)) {
            _ if is_taken => "if it takes up a part of the capacity, subtract it from that".into(),
            _ if heading.limits_other_than_load() && !heading.mentions(Role::Gross) => {
                "leave out the items that it forbids, or say where they may go with --allowed"
                    .into()
            }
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
                format!(
                    "if it is a limit, choose the limits with --limit and --weight; if it counts \
                     items or knapsacks, pass {column} to --max-items or --knapsack-quantity"
                )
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
