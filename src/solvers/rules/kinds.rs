//! Knapsacks that no rule or objective tells apart.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::problem::{Instance, Objective, Run, replaceable};

pub(super) struct Kind {
    pub knapsacks: Vec<usize>,
    /// One for each of a group's weights.
    pub capacities: Vec<i64>,
    pub cost: i64,
    /// The share of the total weight that one of them holds, in the dimension where that is least.
    pub reach: f64,
    /// Whether no packing could use more of them.
    is_plentiful: bool,
    /// Whether there are more than the instance lists, which only bounds must count on.
    pub is_rationed: bool,
    /// The `allowed` sets that it is in, in order.
    sets: Vec<usize>,
}

impl Kind {
    /// The kinds for groups of these `totals`, the best value for money first, and the `sets` of
    /// knapsacks as sets of kinds. When minimizing, it leaves out a kind if a plentiful one is as
    /// good in every way.
    pub fn all(
        instance: &Instance,
        objective: Objective,
        totals: &[i64],
        sets: &[Vec<usize>],
    ) -> (Vec<Self>, Vec<Vec<usize>>) {
        let mut kinds = Self::distinct(instance, objective, totals, sets);
        let price = |kind: &Self| kind.cost as f64 / kind.reach.max(1e-30);
        kinds.sort_by(|a, b| price(a).total_cmp(&price(b)).then(b.reach.total_cmp(&a.reach)));
        if objective.minimizes() {
            let offers = kinds.iter().map(|kind| (kind.cost, &kind.capacities[..])).collect_vec();
            let is_allowed_too = |rival: usize, own: usize| {
                kinds[own].sets.iter().all(|set| kinds[rival].sets.binary_search(set).is_ok())
            };
            for kind in replaceable(&offers, |kind| kinds[kind].is_plentiful, is_allowed_too) {
                kinds[kind].knapsacks.clear();
            }
            kinds.retain(|kind| !kind.knapsacks.is_empty());
        }
        let mut allowed_sets = vec![Vec::new(); sets.len()];
        for (number, kind) in kinds.iter().enumerate() {
            kind.sets.iter().for_each(|&set| allowed_sets[set].push(number));
        }
        (kinds, allowed_sets)
    }

    /// The kinds in the order of their first knapsacks.
    fn distinct(
        instance: &Instance,
        objective: Objective,
        totals: &[i64],
        sets: &[Vec<usize>],
    ) -> Vec<Self> {
        let mut memberships: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for (number, set) in sets.iter().enumerate() {
            set.iter().for_each(|&first| memberships.entry(first).or_default().push(number));
        }
        let mut alike: FxHashMap<_, Vec<Run>> = FxHashMap::default();
        for run in instance.runs() {
            let first = run.knapsacks.start;
            let limit = instance.stated_rules().item_limit(first);
            let count = limit.and_then(|limit| i64::try_from(limit).ok()).unwrap_or(i64::MAX);
            let limits = instance.resources().iter().map(|r| r.capacities()[first]).chain([count]);
            let capacities =
                limits.zip(totals).map(|(limit, &total)| limit.min(total)).collect_vec();
            let cost = match (objective, instance.costs()) {
                (Objective::Cost, Some(costs)) => costs[first],
                _ => i64::from(objective.minimizes()),
            };
            let sets = memberships.remove(&first).unwrap_or_default();
            alike.entry((capacities, cost, sets)).or_default().push(run);
        }
        let kind = |((capacities, cost, sets), runs): ((Vec<i64>, _, _), Vec<Run>)| {
            let shares = capacities.iter().zip(totals).map(|(&c, &total)| c as f64 / total as f64);
            let knapsacks = runs.iter().flat_map(|run| run.knapsacks.clone()).collect_vec();
            Self {
                reach: shares.fold(1.0, f64::min),
                is_plentiful: knapsacks.len() >= instance.item_count()
                    || runs.iter().any(|run| run.is_unlimited),
                is_rationed: runs.iter().any(|run| run.is_rationed),
                knapsacks,
                capacities,
                cost,
                sets,
            }
        };
        alike.into_iter().map(kind).sorted_by_cached_key(|kind| kind.knapsacks[0]).collect()
    }
}

/// Whether some knapsack has room for more of the lightest items than its limit on items.
pub(super) fn item_limits_bind(instance: &Instance) -> bool {
    let rules = instance.stated_rules();
    if rules.max_items.is_empty() {
        return false;
    }
    let running_totals = |weights: &[i64]| {
        let mut totals = weights.iter().copied().sorted_unstable().collect_vec();
        (1..totals.len()).for_each(|index| totals[index] += totals[index - 1]);
        totals
    };
    let lightest = instance.resources().iter().map(|r| running_totals(r.weights())).collect_vec();
    instance.runs().map(|run| run.knapsacks.start).any(|knapsack| {
        rules.item_limit(knapsack).is_some_and(|limit| {
            instance.resources().iter().zip(&lightest).all(|(resource, totals)| {
                totals.get(limit).is_some_and(|&total| total <= resource.capacities()[knapsack])
            })
        })
    })
}
