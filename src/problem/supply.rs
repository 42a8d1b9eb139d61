//! Knapsacks in unlimited supply, as a finite number of copies.

use super::Instance;

/// How many copies of a knapsack are as good as an unlimited supply, under the instance's rules
/// and any objective. It is at least 1, and takes linear time.
///
/// Some optimal packing has no two copies that could be merged. So all its copies but one are more
/// than half full in a resource or in their number of items, or hold an item of an `apart` list.
pub fn sufficient_copies(instance: &Instance, knapsack: usize) -> usize {
    let (constraints, resources) = (instance.constraints(), instance.resources());
    let fits = |&item: &usize| {
        constraints.allows(item, knapsack)
            && resources.iter().all(|r| r.weights()[item] <= r.capacities()[knapsack])
    };
    let items: Vec<usize> = (0..instance.item_count()).filter(fits).collect();
    let over_half_full = resources.iter().map(|resource| {
        let total: i64 = items.iter().map(|&item| resource.weights()[item]).sum();
        (total / (resource.capacities()[knapsack] / 2 + 1)) as usize
    });
    let crowded = constraints.item_limit(knapsack).map_or(0, |most| items.len() / (most / 2 + 1));
    let kept_apart: usize = constraints.apart.iter().map(Vec::len).sum();
    (over_half_full.sum::<usize>() + crowded + kept_apart + 1).min(items.len()).max(1)
}
