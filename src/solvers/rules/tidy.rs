//! A packing of the greatest profit, made fit for use.

use std::time::Duration;

use itertools::Itertools;

use super::bin::solution;
use super::incumbent::Incumbent;
use super::model::RuleModel;
use super::portfolio::{improve, start};
use crate::problem::{Instance, Solution};
use crate::solvers::Context;

/// The iterations that the search for fewer knapsacks gets.
const ITERATIONS: u64 = 100;
/// About the time that first fit takes for an item, and how far it may run past the time limit.
const TIME_PER_ITEM: Duration = Duration::from_micros(2);
const GRACE: Duration = Duration::from_millis(50);
/// About the bytes that it takes for an item.
const BYTES_PER_ITEM: usize = 500;

/// The packing with its weightless items, and in few knapsacks if nothing else is left out.
pub(crate) fn tidy(instance: &Instance, packing: Solution, context: &Context) -> Solution {
    let packing = with_weightless(instance, packing);
    let repacked = holds_all(instance, &packing).then(|| repack(instance, &packing, context));
    let is_better =
        |other: &Solution| other.used_knapsacks().len() < packing.used_knapsacks().len();
    repacked.flatten().filter(is_better).unwrap_or(packing)
}

/// Adds the items of no weight and no profit. They are nothing to a solver, but to someone who asks
/// whether everything fits, they must not seem left over. Those under a rule are the search's.
fn with_weightless(instance: &Instance, packing: Solution) -> Solution {
    let rules = instance.stated_rules();
    let is_unruled =
        rules.max_items.is_empty() && rules.together.is_empty() && rules.apart.is_empty();
    if !is_unruled || instance.knapsack_count() == 0 {
        return packing;
    }
    let first_used = packing.packed().map(|(_, knapsack)| knapsack).min().unwrap_or(0);
    let is_free = |item: usize| {
        instance.profits()[item] == 0
            && instance.resources().iter().all(|resource| resource.weights()[item] == 0)
            && instance.allows(item, first_used)
    };
    let places = packing.assignment().iter().enumerate();
    Solution::new(
        places.map(|(item, place)| place.or(is_free(item).then_some(first_used))).collect(),
    )
}

/// Whether every item is packed, apart from those of no profit and those too large for any
/// knapsack.
fn holds_all(instance: &Instance, packing: &Solution) -> bool {
    let resources = instance.resources();
    let largest: Vec<_> = resources.iter().map(|r| r.capacities().iter().max()).collect();
    packing.assignment().iter().enumerate().all(|(item, place)| {
        place.is_some()
            || instance.profits()[item] == 0
            || resources.iter().zip(&largest).any(|(r, &most)| Some(&r.weights()[item]) > most)
    })
}

fn repack(instance: &Instance, packing: &Solution, context: &Context) -> Option<Solution> {
    let (items, budget) = (instance.item_count(), &context.budget);
    let is_late =
        budget.remaining().is_some_and(|left| TIME_PER_ITEM * items as u32 > left + GRACE);
    if is_late
        || items * BYTES_PER_ITEM > budget.memory()
        || packing.packed().map(|p| p.1).all_equal()
    {
        return None;
    }
    let model = RuleModel::repacking(instance, packing).ok()?;
    let mut context = context.nested(budget.with_iterations(ITERATIONS), None);
    context.threads = 1;
    let incumbent = Incumbent::unpacked(&model, &context);
    start(&model, &incumbent, &context).ok()?;
    improve(&model, &incumbent, Vec::new(), &context);
    Some(solution(&model, &incumbent.solution()?))
}
