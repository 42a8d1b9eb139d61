//! Tiny random instances with every mix of rules, and their optima by trying all packings. The
//! library's unit tests use this file too.

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::problem::{Constraints, Instance, Objective, Resource, Scale};

/// The seed's last five bits say which rules there are, and what is above them the objective.
pub fn tiny(seed: u64) -> Instance {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let objective =
        [Objective::Profit, Objective::Knapsacks, Objective::Cost][seed as usize / 32 % 3];
    let (items, knapsacks) = (rng.random_range(0..=8), rng.random_range(1..=4));
    // Small ranges give ties and zeros, and large units come near the limit of 64 bits.
    let amounts = |rng: &mut Pcg64Mcg, counts: [usize; 2], roominess: i64| {
        let most = [2, 9, 40][rng.random_range(0..3)];
        let unit = [1, 1, 200_000_000_000_000_000 / most / roominess][rng.random_range(0..3)];
        let mut draw =
            |low, high| rng.random_range(low..=high) * unit + rng.random_range(0..unit.min(3));
        let first = (0..counts[0]).map(|_| draw(0, most)).collect_vec();
        (first, (0..counts[1]).map(|_| draw(most / 2, roominess * most)).collect_vec())
    };
    let (profits, costs) =
        (amounts(&mut rng, [items, 0], 1).0, amounts(&mut rng, [knapsacks, 0], 1).0);
    let are_alike = rng.random_bool(0.3);
    let resources = (0..rng.random_range(1..=2)).map(|_| {
        let (mut weights, mut capacities) = amounts(&mut rng, [items, knapsacks], 3);
        if rng.random_bool(0.15) {
            let amounts = weights.iter_mut().chain(&mut capacities);
            amounts.filter(|_| rng.random_bool(0.5)).for_each(|amount| *amount = 0);
        }
        let alike = vec![capacities[0]; knapsacks];
        Resource::new("size", weights, if are_alike { alike } else { capacities })
    });
    let instance = Instance::with_resources(profits, resources.collect()).unwrap();
    let instance = instance.with_constraints(rules(seed, items, knapsacks, &mut rng)).unwrap();
    instance.with_costs(costs, Scale::WHOLE).unwrap().with_objective(objective).unwrap()
}

fn rules(mix: u64, items: usize, knapsacks: usize, rng: &mut Pcg64Mcg) -> Constraints {
    let some = |rng: &mut Pcg64Mcg, count, share| {
        (0..count).filter(|_| rng.random_bool(share)).collect_vec()
    };
    let mut rules = Constraints::default();
    if mix & 1 != 0 {
        rules.required = some(rng, items, 0.3);
    }
    if mix & 2 != 0 {
        let allowed = (0..items).map(|_| rng.random_bool(0.5).then(|| some(rng, knapsacks, 0.7)));
        rules.allowed = allowed.collect();
    }
    if mix & 4 != 0 {
        let limits = (0..knapsacks).map(|_| rng.random_bool(0.7).then(|| rng.random_range(0..=4)));
        rules.max_items = limits.collect();
    }
    if mix & 8 != 0 {
        rules.together = (0..2).map(|_| some(rng, items, 0.25)).collect();
    }
    if mix & 16 != 0 {
        rules.apart = (0..rng.random_range(1..=9)).map(|_| some(rng, items, 0.25)).collect();
    }
    rules
}

/// The best value of the objective, or `None` if there is no packing.
pub fn optimum(instance: &Instance) -> Option<i64> {
    fn best(instance: &Instance, places: &mut Vec<Option<usize>>) -> Option<i64> {
        if places.len() == instance.item_count() {
            return Some(value(instance, places));
        }
        let choices = (0..instance.knapsack_count()).map(Some).chain([None]);
        let values = choices.filter_map(|place| {
            places.push(place);
            let value = last_is_legal(instance, places).then(|| best(instance, places)).flatten();
            places.pop();
            value
        });
        if instance.objective().minimizes() { values.min() } else { values.max() }
    }
    best(instance, &mut Vec::new())
}

pub fn value(instance: &Instance, places: &[Option<usize>]) -> i64 {
    let used = (0..instance.knapsack_count()).filter(|&knapsack| places.contains(&Some(knapsack)));
    match instance.objective() {
        Objective::Knapsacks => used.count() as i64,
        Objective::Cost => used.map(|knapsack| instance.costs().unwrap()[knapsack]).sum(),
        _ => {
            places.iter().zip(instance.profits()).filter_map(|(place, p)| place.and(Some(p))).sum()
        }
    }
}

/// Whether the last of these places of the first items keeps the rules, if the others do.
pub fn last_is_legal(instance: &Instance, places: &[Option<usize>]) -> bool {
    let (rules, item) = (instance.constraints(), places.len() - 1);
    let earlier = |lists: &[Vec<usize>], same: bool| {
        let others = lists.iter().filter(|list| list.contains(&item)).flatten();
        others.filter(|&&other| other < item).any(|&other| (places[other] == places[item]) == same)
    };
    if earlier(&rules.together, false) {
        return false;
    }
    let Some(knapsack) = places[item] else {
        return !instance.objective().minimizes() && !rules.required.contains(&item);
    };
    let inside = || places.iter().positions(|&place| place == Some(knapsack));
    let load = |resource: &Resource| inside().map(|other| resource.weights()[other]).sum::<i64>();
    instance.resources().iter().all(|resource| load(resource) <= resource.capacities()[knapsack])
        && rules
            .allowed
            .get(item)
            .is_none_or(|list| list.as_ref().is_none_or(|l| l.contains(&knapsack)))
        && rules
            .max_items
            .get(knapsack)
            .is_none_or(|most| most.is_none_or(|m| inside().count() <= m))
        && !earlier(&rules.apart, true)
}
