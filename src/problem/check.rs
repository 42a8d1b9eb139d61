//! The independent checker. It shares no code with any solver.

use itertools::Itertools;

use super::{Instance, Solution};

/// One way in which a packing breaks the rules.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum Violation {
    /// The assignment does not have one entry per item.
    #[error("the assignment has {entries} entries for {items} items")]
    WrongLength { entries: usize, items: usize },
    /// An item is in a knapsack that does not exist.
    #[error(
        "{item} is assigned to index {index}, but there are {knapsacks} knapsacks, counted from 0"
    )]
    UnknownKnapsack { item: String, index: usize, knapsacks: usize },
    /// A knapsack holds too much. Amounts are in the user's units.
    #[error("{knapsack} holds {load} of {resource}, over its capacity of {capacity}")]
    Overloaded { knapsack: String, resource: String, load: String, capacity: String },
}

/// All the violations of a packing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.iter().join("; "))]
pub struct Infeasible(pub Vec<Violation>);

/// The profit of a feasible packing, or everything that is wrong with it.
pub fn check(instance: &Instance, solution: &Solution) -> Result<i64, Infeasible> {
    let assignment = solution.assignment();
    let (items, knapsacks) = (instance.item_count(), instance.knapsack_count());
    if assignment.len() != items {
        return Err(Infeasible(vec![Violation::WrongLength { entries: assignment.len(), items }]));
    }
    let mut violations = Vec::new();
    let mut profit = 0;
    for (item, &place) in assignment.iter().enumerate() {
        match place {
            Some(index) if index >= knapsacks => {
                let item = instance.item_name(item).into();
                violations.push(Violation::UnknownKnapsack { item, index, knapsacks });
            }
            Some(_) => profit += instance.profits()[item],
            None => {}
        }
    }
    for resource in instance.resources() {
        let mut loads = vec![0; knapsacks];
        for (place, weight) in assignment.iter().zip(resource.weights()) {
            if let Some(load) = place.and_then(|knapsack| loads.get_mut(knapsack)) {
                *load += weight;
            }
        }
        for (knapsack, (&load, &capacity)) in loads.iter().zip(resource.capacities()).enumerate() {
            if load > capacity {
                violations.push(Violation::Overloaded {
                    knapsack: instance.knapsack_name(knapsack).into(),
                    resource: resource.name().into(),
                    load: resource.scale().format(load),
                    capacity: resource.scale().format(capacity),
                });
            }
        }
    }
    if violations.is_empty() { Ok(profit) } else { Err(Infeasible(violations)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(assignment: &[Option<usize>]) -> Result<i64, String> {
        let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7]).unwrap();
        check(&instance, &Solution::new(assignment.to_vec())).map_err(|error| error.to_string())
    }

    #[test]
    fn a_full_knapsack_is_feasible() {
        assert_eq!(verdict(&[Some(0), None, Some(1), Some(0)]), Ok(15));
    }

    #[test]
    fn every_violation_is_named() {
        let error = verdict(&[Some(2), Some(1), None, Some(1)]).unwrap_err();
        assert!(error.contains("item 1 is assigned to index 2"), "{error}");
        assert!(error.contains("knapsack 2 holds 8 of weight, over its capacity of 7"), "{error}");
        assert_eq!(verdict(&[None]).unwrap_err(), "the assignment has 1 entries for 4 items");
    }
}
