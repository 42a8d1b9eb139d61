//! What the key of a field in JSON says, read as a heading.

use super::heading::Heading;
use super::vocabulary::{Role, measure};
use crate::formats::units::Column;

/// What the name of a resource says about its unit.
pub(crate) fn column_named(name: &str) -> Column<'_> {
    let heading = Heading::new(0, name);
    Column { name, unit: heading.unit, dimension: heading.dimension() }
}

/// What a field of JSON that is not read may be meant for.
pub(crate) enum Hint {
    Rule,
    Quantity,
    /// Their number.
    Knapsacks,
    Limit,
    Kerf,
    Class,
}

pub(crate) fn hint(key: &str) -> Option<Hint> {
    use Role::{Allowed, Apart, Knapsack, MaxItems, Name, Quantity, Required, Together};
    let heading = Heading::new(0, key);
    if heading.mentions(Role::Kerf) {
        Some(Hint::Kerf)
    } else if heading.is(Role::Class) || ["class", "classe"].contains(&&*heading.subject) {
        Some(Hint::Class)
    } else if [Required, Allowed, Together, Apart].into_iter().any(|role| heading.mentions(role))
        || heading.is(MaxItems)
        || heading.subject == "constraint"
    {
        Some(Hint::Rule)
    } else if key == "m"
        || (heading.mentions(Knapsack) && !heading.is_limit && !heading.mentions(Name))
    {
        Some(Hint::Knapsacks)
    } else if heading.is(Quantity) {
        Some(Hint::Quantity)
    } else {
        let is_limit =
            heading.mentions(Role::Capacity) || heading.measure.is_some_and(|own| own != "time");
        (heading.is_limit && is_limit || key == "budget").then_some(Hint::Limit)
    }
}

/// Whether a key is such as `weight` or `capacity`, and so not the name of an item.
pub(crate) fn is_attribute(key: &str) -> bool {
    let heading = Heading::new(0, key);
    let roles = [Role::Weight, Role::Profit, Role::Quantity, Role::Kerf];
    key.len() > 1 && roles.into_iter().any(|role| heading.is(role))
        || measure(&heading.subject).is_some()
        || (heading.is_limit && heading.subject.is_empty())
}

/// Whether a key has a word for items, as `taskList` does.
pub(crate) fn names_items(key: &str) -> bool {
    Heading::new(0, key).counts_pieces()
}
