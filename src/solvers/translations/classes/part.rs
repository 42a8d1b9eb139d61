//! Some items and some knapsacks of an instance, as an instance of their own.

use rustc_hash::FxHashMap;

use crate::problem::{Constraints, Instance, InstanceError, Resource, Solution};

pub(super) struct Part {
    /// It has the whole's objective and rules, but no classes.
    pub instance: Instance,
    /// The numbers that its items and knapsacks have in the whole.
    pub items: Vec<usize>,
    pub knapsacks: Vec<usize>,
}

impl Part {
    /// Of items that stay together, `items` must have all or none.
    pub fn new(whole: &Instance, items: Vec<usize>, knapsacks: Vec<usize>) -> Self {
        let instance = restricted(whole, &items, &knapsacks).expect("no total has grown");
        Self { instance, items, knapsacks }
    }

    /// Copies a packing of the part into the `places` of the whole's items.
    pub fn place(&self, solution: &Solution, places: &mut [Option<usize>]) {
        for (&item, place) in self.items.iter().zip(solution.assignment()) {
            places[item] = place.map(|knapsack| self.knapsacks[knapsack]);
        }
    }

    /// The part's share of the `places` of the whole's items.
    pub fn view(&self, places: &[Option<usize>]) -> Solution {
        let numbers = numbers(&self.knapsacks);
        Solution::new(self.items.iter().map(|&i| numbers.get(&places[i]?).copied()).collect())
    }
}

fn restricted(
    whole: &Instance,
    items: &[usize],
    knapsacks: &[usize],
) -> Result<Instance, InstanceError> {
    let resources = whole.resources().iter().map(|resource| {
        let (weights, capacities) = (resource.weights(), resource.capacities());
        Resource::new(resource.name(), picked(weights, items), picked(capacities, knapsacks))
            .with_scale(resource.scale())
    });
    let (rules, own_items, own_knapsacks) =
        (whole.constraints(), numbers(items), numbers(knapsacks));
    let lists = |lists: &[Vec<usize>]| lists.iter().map(|list| among(list, &own_items)).collect();
    let allowed = items.iter().filter_map(|&item| rules.allowed.get(item)).map(|list| {
        let list = among(list.as_ref()?, &own_knapsacks);
        (list.len() < knapsacks.len()).then_some(list)
    });
    let rules = Constraints {
        required: among(&rules.required, &own_items),
        allowed: allowed.collect(),
        max_items: picked(&rules.max_items, knapsacks),
        together: lists(&rules.together),
        apart: lists(&rules.apart),
    };
    let mut part = Instance::with_resources(picked(whole.profits(), items), resources.collect())?
        .with_item_names(items.iter().map(|&item| whole.item_name(item).into()).collect())
        .with_constraints(rules)?;
    if let Some(costs) = whole.costs() {
        part = part.with_costs(picked(costs, knapsacks), whole.cost_scale())?;
    }
    part.with_objective(whole.objective())
}

/// The entries at these indices, or none from an empty list.
fn picked<T: Copy>(list: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().filter_map(|&index| list.get(index).copied()).collect()
}

fn numbers(indices: &[usize]) -> FxHashMap<usize, usize> {
    indices.iter().copied().zip(0..).collect()
}

/// The new numbers of those indices that have one.
fn among(indices: &[usize], numbers: &FxHashMap<usize, usize>) -> Vec<usize> {
    indices.iter().filter_map(|index| numbers.get(index).copied()).collect()
}
