//! How many copies stand for a knapsack in unlimited supply.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::iter::repeat_n;

use itertools::{Itertools, izip};

use super::limits::MAX_KNAPSACKS;
use super::runs::{Run, Supply};
use super::{Constraints, Instance, InstanceError, Objective, Resource};

/// Where copies are rationed, a knapsack that another can replace gets this many times fewer.
const REPLACEABLE_RATIO: usize = 20;
/// The most knapsacks that each one is compared with, to see whether it can be replaced.
const RIVALS: usize = 256;

impl Instance {
    /// The instance with a run of copies for each `unlimited` knapsack, and at most `most`
    /// knapsacks in all. The caller names them anew.
    pub(crate) fn with_unlimited(
        &self,
        unlimited: &[usize],
        most: usize,
    ) -> Result<Self, InstanceError> {
        let mut rules = self.constraints().clone();
        for allowed in &mut rules.allowed {
            allowed.take_if(|list| list.len() == self.knapsack_count());
        }
        self.with_runs(Supply::new(self, unlimited, most), rules)
    }

    /// The instance with one copy for each item of every knapsack in unlimited supply, as far as
    /// the limits allow.
    ///
    /// A reader lists as many copies as the best packing may need. One made
    /// [online](crate::online) may need more, and `--online` calls this.
    pub fn with_ample_supply(&self) -> Cow<'_, Self> {
        let runs = &self.supply().0;
        let unlimited = runs.iter().filter(|run| run.is_unlimited).count();
        let spare = (MAX_KNAPSACKS - self.knapsack_count()) / unlimited.max(1);
        let mut end = 0;
        let grow = |run: &Run| {
            let (start, listed) = (end, run.knapsacks.len());
            end += self.item_count().clamp(listed, listed + spare * usize::from(run.is_unlimited));
            Run { knapsacks: start..end, ..run.clone() }
        };
        let grown = runs.iter().map(grow).collect_vec();
        if grown.is_empty() || end == self.knapsack_count() {
            return Cow::Borrowed(self);
        }
        let names = izip!(runs, &grown).flat_map(|(run, grown)| {
            let (first, copies) = (self.knapsack_name(run.knapsacks.start), grown.knapsacks.len());
            let is_named = first != format!("knapsack {}", run.knapsacks.start + 1);
            let suffix = if run.knapsacks.len() > 1 { " 1" } else { "" };
            (1..=copies).map(move |copy| match first.strip_suffix(suffix).filter(|_| is_named) {
                Some(name) if copies > 1 => format!("{name} {copy}"),
                name => name.unwrap_or_default().into(),
            })
        });
        let names = names.collect();
        // It fails only if the total capacity would overflow.
        self.with_runs(Supply(grown), self.stated_rules().clone())
            .map_or(Cow::Borrowed(self), |ample| Cow::Owned(ample.with_knapsack_names(names)))
    }

    /// The instance with a run of `supply` in place of each of its own, under `rules` that are
    /// stated for its own.
    fn with_runs(&self, supply: Supply, mut rules: Constraints) -> Result<Self, InstanceError> {
        let firsts = self.runs().map(|run| run.knapsacks.start).collect_vec();
        let originals = || {
            izip!(&firsts, &supply.0).flat_map(|(&first, run)| repeat_n(first, run.knapsacks.len()))
        };
        let repeated = |list: &[i64]| originals().map(|knapsack| list[knapsack]).collect();
        if !rules.max_items.is_empty() {
            rules.max_items = originals().map(|knapsack| rules.item_limit(knapsack)).collect();
        }
        for knapsack in rules.allowed.iter_mut().flatten().flatten() {
            *knapsack = supply.0[firsts.partition_point(|first| first < knapsack)].knapsacks.start;
        }
        let resources = self.resources().iter().map(|resource| {
            let (weights, capacities) = (resource.weights(), repeated(resource.capacities()));
            Resource::new(resource.name(), weights.to_vec(), capacities)
                .with_scale(resource.scale())
        });
        // The old rules go first, or setting the costs would list every copy that they allow.
        let mut instance = self
            .with_amounts(resources.collect(), self.kerf())?
            .with_constraints(Constraints::default())?;
        if let Some(costs) = self.costs() {
            instance = instance.with_costs(repeated(costs), self.cost_scale())?;
        }
        Ok(instance.with_constraints(rules)?.with_supply(supply))
    }

    /// The least number or cost of a packing that uses more copies than are listed. A bound that
    /// counts on the list holds up to this.
    pub(crate) fn cost_beyond_rations(&self) -> i64 {
        let costs = self.costs().filter(|_| self.objective() == Objective::Cost);
        let rationed = self.supply().0.iter().filter(|run| run.is_rationed);
        let beyond = |Run { knapsacks, .. }: &Run| {
            costs.map_or(1, |costs| costs[knapsacks.start]) * (knapsacks.len() as i64 + 1)
        };
        rationed.map(beyond).min().unwrap_or(i64::MAX)
    }
}

impl Supply {
    /// Sufficient copies of each `unlimited` knapsack of `written`, rationed if that would make
    /// more than `most` knapsacks in all.
    fn new(written: &Instance, unlimited: &[usize], most: usize) -> Self {
        let (mut wanted, mut total) = (vec![1; written.knapsack_count()], 0);
        for &knapsack in unlimited {
            // Far past the limit, a closer count would not repay its time.
            wanted[knapsack] = match total > 4 * most {
                true => written.item_count().max(1),
                false => sufficient_copies(written, knapsack),
            };
            total += wanted[knapsack];
        }
        let copies = match wanted.iter().sum::<usize>() > most {
            true => rations(written, unlimited, &wanted, most),
            false => wanted.clone(),
        };
        let mut end = 0;
        let run = |(knapsack, copies): (usize, usize)| {
            end += copies;
            let is_unlimited = unlimited.binary_search(&knapsack).is_ok();
            Run {
                knapsacks: end - copies..end,
                is_unlimited,
                is_rationed: copies < wanted[knapsack],
            }
        };
        Self(copies.into_iter().enumerate().map(run).collect())
    }
}

/// The most copies, up to those `wanted`, that make `most` knapsacks in all.
fn rations(written: &Instance, unlimited: &[usize], wanted: &[usize], most: usize) -> Vec<usize> {
    let rules = written.constraints();
    let costs = written.costs().filter(|_| written.objective() == Objective::Cost);
    let offer = |&knapsack: &usize| {
        let count = rules.item_limit(knapsack).map_or(i64::MAX, |limit| limit as i64);
        let capacities = written.resources().iter().map(|r| r.capacities()[knapsack]);
        (costs.map_or(0, |costs| costs[knapsack]), capacities.chain([count]).collect_vec())
    };
    let offers = unlimited.iter().map(offer).collect_vec();
    let offers = offers.iter().map(|(cost, capacities)| (*cost, &capacities[..])).collect_vec();
    let mut weights = vec![REPLACEABLE_RATIO; wanted.len()];
    replaceable(&offers, |_| true, |_, _| true).into_iter().for_each(|k| weights[unlimited[k]] = 1);
    rules.allowed.iter().flatten().flatten().for_each(|&k| weights[k] = REPLACEABLE_RATIO);

    let at = |level: usize| {
        let shares = weights.iter().map(move |weight| level * weight / REPLACEABLE_RATIO);
        shares.zip(wanted).map(|(share, &wanted)| share.clamp(1, wanted))
    };
    let (mut level, mut too_high) = (0, REPLACEABLE_RATIO * most + 1);
    while too_high - level > 1 {
        let middle = level.midpoint(too_high);
        *(if at(middle).sum::<usize>() <= most { &mut level } else { &mut too_high }) = middle;
    }
    at(level).collect()
}

/// The positions of the `(cost, capacities)` for which a `plentiful` other is no dearer, is no
/// smaller, and `may_replace` it. Of equal ones the first stays. Among very many it may miss some.
pub(crate) fn replaceable(
    offers: &[(i64, &[i64])],
    plentiful: impl Fn(usize) -> bool,
    may_replace: impl Fn(usize, usize) -> bool,
) -> Vec<usize> {
    if !(0..offers.len()).any(&plentiful) {
        return Vec::new();
    }
    let mut rivals = Vec::new();
    let order = (0..offers.len()).sorted_by_key(|&k| (offers[k].0, Reverse(offers[k].1)));
    let is_replaced = |&own: &usize| {
        let replaces = |&rival: &usize| {
            let mut capacities = offers[rival].1.iter().zip(offers[own].1);
            capacities.all(|(rival, own)| rival >= own) && may_replace(rival, own)
        };
        let is_replaced = rivals.iter().rev().take(RIVALS).any(replaces);
        rivals.extend((!is_replaced && plentiful(own)).then_some(own));
        is_replaced
    };
    order.filter(is_replaced).collect()
}

/// How many copies of a knapsack are as good as an unlimited supply, under the instance's rules
/// and any objective. It is at least 1, and takes linear time.
///
/// Some optimal packing has no two copies that could be merged. So all its copies but one are more
/// than half full in a resource or in their number of items, or hold an item of an `apart` list.
/// That holds for the copies of each class, and with the kerf added to all amounts.
pub fn sufficient_copies(instance: &Instance, knapsack: usize) -> usize {
    let (constraints, resources) = (instance.stated_rules(), instance.resources());
    let fits = |&item: &usize| {
        instance.allows(item, knapsack)
            && resources.iter().all(|r| r.weights()[item] <= r.capacities()[knapsack])
    };
    let items: Vec<usize> = (0..instance.item_count()).filter(fits).collect();
    let over_half_full = resources.iter().enumerate().map(|(number, resource)| {
        let gap = if number == 0 { instance.kerf() } else { 0 };
        let total: i64 = items.iter().map(|&item| resource.weights()[item] + gap).sum();
        (total / ((resource.capacities()[knapsack] + gap) / 2 + 1)) as usize
    });
    let crowded = constraints.item_limit(knapsack).map_or(0, |most| items.len() / (most / 2 + 1));
    let kept_apart: usize = constraints.apart.iter().map(Vec::len).sum();
    let classes = instance.classes().names.len().max(1);
    (over_half_full.sum::<usize>() + crowded + kept_apart + classes).min(items.len()).max(1)
}
