//! First fit under the rules: the first packing, and the way to complete a partial one.

use itertools::Itertools;

use super::bin::{Bin, free_supplies, places, places_by_kind};
use super::groups::Group;
use super::model::RuleModel;
use super::stock::{GaveUp, Stock};
use crate::solvers::Budget;
use crate::solvers::min_tree::MinTree;

/// About how many bins all groups together may try in vain.
const PROBES: usize = 20_000_000;
/// The groups between two looks at the clock.
const CLOCK_GROUPS: usize = 32;
/// The part of the time after which it hurries, unless it has no more than these few groups.
const CAREFUL_TIME: f64 = 0.3;
const FEW_GROUPS: usize = 512;
/// The kinds that a group may try once the budget has ended.
const LATE_KINDS: usize = 4_000;
/// The part of the time that moving to cheaper knapsacks may take.
const DOWNSIZING_TIME: f64 = 0.5;
/// The bins that each group may try at least.
const LEAST_PROBES: usize = 16;

/// Adds to `bins` each group that they lack and that fits: the required ones by falling size, and
/// then the others by falling profit per size.
pub(super) fn complete(model: &RuleModel, bins: &mut Vec<Bin>, budget: &Budget) {
    let places = places(model, bins);
    let merit = |number: usize| match &model.groups[number] {
        group if group.required => group.size,
        group => group.profit as f64 / group.size.max(1e-30),
    };
    let groups = [true, false].into_iter().flat_map(|required| {
        let loose = model.groups_that_are(required).filter(|&group| places[group].is_none());
        loose.map(|group| (merit(group), group)).sorted_by(|a, b| b.0.total_cmp(&a.0))
    });
    first_fit(model, bins, &groups.map(|(_, group)| group).collect_vec(), budget);
}

/// The required groups alone, those with the fewest choices first.
pub(super) fn most_restricted_first(model: &RuleModel, budget: &Budget) -> Vec<Bin> {
    let choices = |group: &Group| model.allowed_kinds(group).map_or(usize::MAX, <[usize]>::len);
    let apart = &model.instance.stated_rules().apart;
    let rivals = |group: &Group| group.lists.iter().map(|&l| apart[l].len() - 1).sum::<usize>();
    let groups = model.groups_that_are(true).sorted_by_cached_key(|&number| {
        let group = &model.groups[number];
        (choices(group), std::cmp::Reverse((rivals(group), group.size.to_bits())))
    });
    let mut bins = Vec::new();
    first_fit(model, &mut bins, groups.as_slice(), budget);
    bins
}

/// The groups that `allowed` confines, in bins, and then all other knapsacks, empty. A search that
/// fills bin after bin starts from these, and with the other groups.
pub(super) fn bins_to_fill<'a>(
    model: &'a RuleModel,
    budget: &Budget,
) -> impl Iterator<Item = Bin> + use<'a> {
    let mut bins = Vec::new();
    let confined = model.groups.iter().positions(|group| group.allowed.is_some());
    first_fit(model, &mut bins, &confined.collect_vec(), budget);
    let spare = Bin::spare(model, &bins);
    bins.into_iter().chain(spare)
}

/// Puts each group into the first bin that takes it, or else into a new one of the best kind. A
/// tree over the scarcest dimension skips the bins that are too full in it.
///
/// When time runs short it hurries: each group tries few bins, and takes any new one. Past the end
/// of the budget, it stops at the first group for which a new one is hard to find.
pub(super) fn first_fit(model: &RuleModel, bins: &mut Vec<Bin>, groups: &[usize], budget: &Budget) {
    if groups.is_empty() {
        return;
    }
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
    let mut by_kind = places_by_kind(model, bins);
    let (careful, mut effort) = (budget.part(CAREFUL_TIME), None);
    let mut probes = (PROBES / groups.len().max(1)).max(LEAST_PROBES);

    for (index, &number) in groups.iter().enumerate() {
        if index % CLOCK_GROUPS == 0 && groups.len() > FEW_GROUPS && careful.expired() {
            probes = LEAST_PROBES;
            effort = Some(if budget.expired() { LATE_KINDS } else { usize::MAX });
        }
        let group = &model.groups[number];
        let next = |from: usize| tree.first_within(from, -group.weights[key]);
        let from = |start| std::iter::successors(next(start), |&bin| next(bin + 1));
        let allowed = model.allowed_kinds(group);
        // Where the oldest bins all fail, the newest and the allowed ones are the likeliest.
        let newest = from(bins.len().saturating_sub(probes));
        let own = allowed.into_iter().flatten().flat_map(|&kind| by_kind[kind].iter().rev());
        let others = (bins.len() > probes).then(|| own.copied().take(probes).chain(newest));
        let takes = |&bin: &usize| bins[bin].takes(model, group);
        let is_few = |kinds: &&[usize]| {
            kinds.len() <= probes
                && kinds.iter().map(|&k| by_kind[k].len()).sum::<usize>() <= probes
        };
        let open = match allowed.filter(is_few) {
            Some(kinds) => {
                kinds.iter().flat_map(|&kind| &by_kind[kind]).copied().filter(takes).min()
            }
            None => from(0).take(probes).chain(others.into_iter().flatten()).find(takes),
        };
        let new_kind = || match effort {
            Some(effort) => stock.any_for(group, allowed, effort),
            None => Ok(stock.first_for(group, allowed)),
        };
        let place = match open.ok_or_else(new_kind) {
            Ok(place) => place,
            Err(Ok(Some(kind))) => {
                stock.take(kind);
                by_kind[kind].push(bins.len());
                bins.push(Bin::new(model, kind));
                bins.len() - 1
            }
            Err(Ok(None)) => continue,
            Err(Err(GaveUp)) => return,
        };
        bins[place].add(model, number);
        tree.set(place, fullness(&bins[place]));
    }
}

/// Moves each bin's contents into the cheapest free knapsack that holds them.
pub(super) fn downsize(model: &RuleModel, bins: &mut [Bin], budget: &Budget) {
    let cost = |kind: usize| model.kinds[kind].cost;
    let by_cost = (0..model.kinds.len()).sorted_by_key(|&kind| cost(kind)).collect_vec();
    let (mut free, budget) = (free_supplies(model, bins), budget.part(DOWNSIZING_TIME));
    for (index, bin) in bins.iter_mut().enumerate() {
        if index % CLOCK_GROUPS == CLOCK_GROUPS - 1 && budget.expired() {
            return;
        }
        let holds = |kind: usize| {
            free[kind] > 0
                && bin.loads(model).zip(&model.kinds[kind].capacities).all(|(load, &c)| load <= c)
                && bin.groups.iter().all(|&group| model.allows(kind, &model.groups[group]))
        };
        let is_cheaper = |&kind: &usize| cost(kind) < cost(bin.kind);
        let cheapest = match bin.groups.iter().find_map(|&g| model.allowed_kinds(&model.groups[g]))
        {
            Some(kinds) => kinds
                .iter()
                .copied()
                .filter(|&k| is_cheaper(&k) && holds(k))
                .min_by_key(|&k| cost(k)),
            None => by_cost.iter().copied().take_while(is_cheaper).find(|&kind| holds(kind)),
        };
        if let Some(kind) = cheapest {
            free[bin.kind] += 1;
            free[kind] -= 1;
            *bin = Bin::with(model, kind, bin.groups.iter().copied());
        }
    }
}
