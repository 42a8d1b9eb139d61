//! What the key of a field in JSON says, read as a heading.

use super::heading::Heading;
use super::vocabulary::Role;

/// What a field of JSON that is not read may be meant for.
pub(crate) enum Hint {
    Rule,
    Quantity,
    /// Their number.
    Knapsacks,
    Limit,
}

pub(crate) fn hint(key: &str) -> Option<Hint> {
    use Role::{Allowed, Apart, Knapsack, MaxItems, Name, Quantity, Required, Together};
    let heading = Heading::new(0, key);
    if [Required, Allowed, Together, Apart].into_iter().any(|role| heading.mentions(role))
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
