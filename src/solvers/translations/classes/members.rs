//! The items of each class, once those that stay together have taken each other's.

use itertools::Itertools;

use crate::problem::Instance;
use crate::solvers::SolveError;
use crate::solvers::rules::Group;

/// Items that must stay together with one of another class can never be packed, and are in no list.
pub(super) struct Members {
    pub of_classes: Vec<Vec<usize>>,
    /// The items that go with any class.
    pub free: Vec<usize>,
    /// The groups among those that must be packed.
    pub required_free: Vec<Vec<usize>>,
}

impl Members {
    pub fn new(instance: &Instance) -> Result<Self, SolveError> {
        let (classes, required) = (instance.classes(), &instance.constraints().required);
        let of_classes = vec![Vec::new(); classes.names.len()];
        let mut members = Self { of_classes, free: Vec::new(), required_free: Vec::new() };
        for Group { items, .. } in Group::all(instance, false) {
            let is_required = instance.objective().minimizes()
                || items.iter().any(|item| required.binary_search(item).is_ok());
            let classed = items.iter().filter_map(|&item| Some((classes.of(item)?, item)));
            match classed.dedup_by(|a, b| a.0 == b.0).take(2).collect_vec()[..] {
                [] => {
                    members.free.extend(&items);
                    members.required_free.extend(is_required.then_some(items));
                }
                [(class, _)] => members.of_classes[class].extend(items),
                [(_, first), (_, second)] if is_required => {
                    let [first, second] = [first, second].map(|item| instance.item_name(item));
                    let cause = format!(
                        "{first} and {second} must be packed together, but are of different classes"
                    );
                    return Err(SolveError::Impossible { cause });
                }
                _ => {}
            }
        }
        Ok(members)
    }
}
