//! First fit under the rules: the first packing, and the way to complete a partial one.

use itertools::Itertools;

use super::bin::{Bin, free_supplies, places};
use super::groups::Group;
use super::model::Model;
use super::stock::Stock;
use crate::solvers::Budget;
use crate::solvers::min_tree::MinTree;

/// About how many bins all groups together may try in vain.
const PROBES: usize = 20_000_000;
/// The bins that each group may try at least.
const LEAST_PROBES: usize = 16;

/// Adds to `bins` each group that they lack and that fits: the required ones by falling size, and
/// then the others by falling profit per size.
pub(super) fn complete(model: &Model, bins: &mut Vec<Bin>) {
    let places = places(model, bins);
    let merit = |number: usize| match &model.groups[number] {
        group if group.required => group.size,
        group => group.profit as f64 / group.size.max(1e-30),
    };
    let groups = [true, false].into_iter().flat_map(|required| {
        let loose = model.groups_that_are(required).filter(|&group| places[group].is_none());
        loose.map(|group| (merit(group), group)).sorted_by(|a, b| b.0.total_cmp(&a.0))
    });
    first_fit(model, bins, &groups.map(|(_, group)| group).collect_vec());
}

/// The required groups alone, those with the fewest choices first.
pub(super) fn most_restricted_first(model: &Model) -> Vec<Bin> {
    let choices = |group: &Group| model.allowed_kinds(group).map_or(usize::MAX, <[usize]>::len);
    let apart = &model.instance.constraints().apart;
    let rivals = |group: &Group| group.lists.iter().map(|&l| apart[l].len() - 1).sum::<usize>();
    let groups = model.groups_that_are(true).sorted_by_cached_key(|&number| {
        let group = &model.groups[number];
        (choices(group), std::cmp::Reverse((rivals(group), group.size.to_bits())))
    });
    let mut bins = Vec::new();
    first_fit(model, &mut bins, groups.as_slice());
    bins
}

/// Puts each group into the first bin that takes it, or else into a new one of the best kind. A
/// tree over the scarcest dimension skips the bins that are too full in it.
pub(super) fn first_fit(model: &Model, bins: &mut Vec<Bin>, groups: &[usize]) {
    let scarcity =
        |&dimension: &usize| model.unit_sizes[dimension] * model.totals[dimension] as f64;
    let key = (0..model.dimensions()).max_by(|a, b| scarcity(a).total_cmp(&scarcity(b)));
    let key = key.unwrap_or(0);
    let least = |d: usize| groups.iter().map(|&g| model.groups[g].weights[d]).min().unwrap_or(0);
    let lightest = (0..model.dimensions()).map(least).collect_vec();
    let fullness = |bin: &Bin| {
        let has_room = bin.rooms.iter().zip(&lightest).all(|(room, weight)| room >= weight);
        if has_room { -bin.rooms[key] } else { MinTree::ABSENT }
    };
    let leaves = 0..bins.len() + groups.len();
    let mut tree = MinTree::new(leaves.map(|bin| bins.get(bin).map_or(MinTree::ABSENT, fullness)));
    let mut stock = Stock::new(&model.kinds, free_supplies(model, bins));
    let mut by_kind = vec![Vec::new(); model.kinds.len()];
    bins.iter().enumerate().for_each(|(place, bin)| by_kind[bin.kind].push(place));
    let probes = (PROBES / groups.len().max(1)).max(LEAST_PROBES);

    for &number in groups {
        let group = &model.groups[number];
        let next = |from: usize| tree.first_within(from, -group.weights[key]);
        let from = |start| std::iter::successors(next(start), |&bin| next(bin + 1));
        let allowed = model.allowed_kinds(group);
        // Where the oldest bins all fail, the newest and the allowed ones are the likeliest.
        let newest = from(bins.len().saturating_sub(probes));
        let own = allowed.into_iter().flatten().flat_map(|&kind| by_kind[kind].iter().rev());
        let others = (bins.len() > probes).then(|| own.copied().take(probes).chain(newest));
        let takes = |&bin: &usize| bins[bin].takes(model, group);
        let open = from(0).take(probes).chain(others.into_iter().flatten()).find(takes);
        let place = open.or_else(|| {
            let kind = stock.first_for(group, allowed)?;
            stock.take(kind);
            by_kind[kind].push(bins.len());
            bins.push(Bin::new(model, kind));
            Some(bins.len() - 1)
        });
        if let Some(place) = place {
            bins[place].add(model, number);
            tree.set(place, fullness(&bins[place]));
        }
    }
}

/// Moves each bin's contents into the cheapest free knapsack that holds them.
pub(super) fn downsize(model: &Model, bins: &mut [Bin], budget: &Budget) {
    let cost = |kind: usize| model.kinds[kind].cost;
    let by_cost = (0..model.kinds.len()).sorted_by_key(|&kind| cost(kind)).collect_vec();
    let mut free = free_supplies(model, bins);
    for (index, bin) in bins.iter_mut().enumerate() {
        if index % 64 == 63 && budget.expired() {
            return;
        }
        let holds = |kind: usize| {
            free[kind] > 0
                && bin.loads(model).zip(&model.kinds[kind].capacities).all(|(load, &c)| load <= c)
                && bin.groups.iter().all(|&group| model.allows(kind, &model.groups[group]))
        };
        let mut cheaper = by_cost.iter().copied().take_while(|&kind| cost(kind) < cost(bin.kind));
        if let Some(kind) = cheaper.find(|&kind| holds(kind)) {
            free[bin.kind] += 1;
            free[kind] -= 1;
            *bin = Bin::with(model, kind, bin.groups.iter().copied());
        }
    }
}
