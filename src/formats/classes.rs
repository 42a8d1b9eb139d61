//! Knapsacks that have a class, as a rule on where the items are allowed.

use itertools::Itertools;

use super::Parsed;
use super::supply::count_allowed;
use crate::problem::Constraints;

/// Allows an item of a class only in the knapsacks of that class or of none. Case does not matter.
pub(super) fn keep_to_own_class(
    constraints: &mut Constraints,
    of_items: &[Option<String>],
    of_knapsacks: &[Option<String>],
) -> Parsed<()> {
    if of_knapsacks.iter().all(Option::is_none) {
        return Ok(());
    }
    let key = |class: &Option<String>| class.as_deref().map(str::to_lowercase);
    let by_class = of_knapsacks.iter().map(key).zip(0..).into_group_map();
    let own = |class| by_class.get(&class).into_iter().flatten().copied();
    if constraints.allowed.is_empty() {
        constraints.allowed.resize(of_items.len(), None);
    }
    let mut pairs = 0;
    for (allowed, class) in constraints.allowed.iter_mut().zip(of_items).filter(|e| e.1.is_some()) {
        let takers = own(key(class)).merge(own(None));
        let is_allowed = |knapsack: &usize| allowed.as_ref().is_none_or(|l| l.contains(knapsack));
        let takers = takers.filter(is_allowed).collect_vec();
        pairs = count_allowed(pairs + takers.len())?;
        *allowed = Some(takers);
    }
    Ok(())
}
