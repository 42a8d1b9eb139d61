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
    /// An item is left out that a rule or the objective requires.
    #[error("{item} must be packed, but is left out")]
    LeftOut { item: String },
    /// An item is in a knapsack that may not take it.
    #[error("{item} is in {knapsack}, where it is not allowed")]
    NotAllowed { item: String, knapsack: String },
    /// A knapsack holds too many items.
    #[error("{knapsack} holds {count} items, over its limit of {limit}")]
    TooManyItems { knapsack: String, count: usize, limit: usize },
    /// Two items of a `together` list are in different places.
    #[error("{first} and {second} must stay together, but do not")]
    Separated { first: String, second: String },
    /// Two items of an `apart` list share a knapsack.
    #[error("{first} and {second} must be kept apart, but share {knapsack}")]
    NotApart { first: String, second: String, knapsack: String },
    /// Two items of different classes share a knapsack. Each is named with its class.
    #[error("{first} and {second} are of different classes, but share {knapsack}")]
    MixedClasses { first: String, second: String, knapsack: String },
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
    for (number, resource) in instance.resources().iter().enumerate() {
        // Each item but the first of its knapsack comes after a gap.
        let gap = if number == 0 { instance.kerf() } else { 0 };
        let mut loads = vec![-gap; knapsacks];
        for (place, weight) in assignment.iter().zip(resource.weights()) {
            if let Some(load) = place.and_then(|knapsack| loads.get_mut(knapsack)) {
                *load += gap + weight;
            }
        }
        for (knapsack, (&load, &capacity)) in loads.iter().zip(resource.capacities()).enumerate() {
            if load > capacity && instance.has_limits() {
                let kerf = if gap > 0 { " with the kerf" } else { "" };
                violations.push(Violation::Overloaded {
                    knapsack: instance.knapsack_name(knapsack).into(),
                    resource: format!("{}{kerf}", resource.name()),
                    load: resource.scale().format(load),
                    capacity: resource.scale().format(capacity),
                });
            }
        }
    }
    if !instance.is_plain() {
        violations.extend(broken_rules(instance, solution));
    }
    if violations.is_empty() { Ok(profit) } else { Err(Infeasible(violations)) }
}

fn broken_rules(instance: &Instance, solution: &Solution) -> Vec<Violation> {
    let (rules, places) = (instance.stated_rules(), solution.assignment());
    let item = |item| instance.item_name(item).into_owned();
    let knapsack = |knapsack| instance.knapsack_name(knapsack).into_owned();
    let mut violations = Vec::new();
    for (index, place) in places.iter().enumerate() {
        match *place {
            None if instance.objective().minimizes()
                || rules.required.binary_search(&index).is_ok() =>
            {
                violations.push(Violation::LeftOut { item: item(index) });
            }
            Some(place) if !instance.allows(index, place) => {
                violations
                    .push(Violation::NotAllowed { item: item(index), knapsack: knapsack(place) });
            }
            _ => {}
        }
    }
    for (count, &place) in places.iter().flatten().sorted_unstable().dedup_with_count() {
        if let Some(limit) = rules.item_limit(place).filter(|&limit| count > limit) {
            violations.push(Violation::TooManyItems { knapsack: knapsack(place), count, limit });
        }
    }
    for list in &rules.together {
        if let Some(&other) = list.iter().find(|&&other| places[other] != places[list[0]]) {
            violations.push(Violation::Separated { first: item(list[0]), second: item(other) });
        }
    }
    for list in &rules.apart {
        let packed = list.iter().filter_map(|&index| Some((places[index]?, index)));
        for ((place, first), (next_place, second)) in packed.sorted_unstable().tuple_windows() {
            if place == next_place {
                let (first, second) = (item(first), item(second));
                violations.push(Violation::NotApart { first, second, knapsack: knapsack(place) });
            }
        }
    }
    let classed = solution.packed().filter_map(|(i, place)| Some((place, instance.class(i)?, i)));
    for (one, other) in classed.sorted_unstable().tuple_windows() {
        if one.0 == other.0 && one.1 != other.1 {
            let [first, second] =
                [one, other].map(|(_, class, i)| format!("{} ({class})", item(i)));
            violations.push(Violation::MixedClasses { first, second, knapsack: knapsack(one.0) });
        }
    }
    violations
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
