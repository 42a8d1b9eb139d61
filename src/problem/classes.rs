//! Sorts of item that must not mix, such as the materials of a cutting list.

use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The items' classes, numbered in order of appearance. Both lists are empty if there are none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Classes {
    pub names: Vec<String>,
    /// Each item's class, or `None` if it goes with any.
    pub of_items: Vec<Option<usize>>,
}

impl Classes {
    /// One class alone keeps nothing apart, and is dropped.
    pub fn new<S: AsRef<str>>(labels: &[Option<S>]) -> Self {
        let labels = || labels.iter().map(|label| label.as_ref().map(S::as_ref));
        let names = labels().flatten().unique().collect_vec();
        if names.len() < 2 {
            return Self::default();
        }
        let numbers: FxHashMap<&str, usize> = names.iter().copied().zip(0..).collect();
        Self {
            names: names.into_iter().map(String::from).collect(),
            of_items: labels().map(|label| Some(numbers[label?])).collect(),
        }
    }

    pub fn of(&self, item: usize) -> Option<usize> {
        self.of_items.get(item).copied().flatten()
    }
}
