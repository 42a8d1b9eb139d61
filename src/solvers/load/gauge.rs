//! Between amounts of one resource and loads.

use itertools::Itertools;

use crate::problem::{Instance, Scale, share};
use crate::solvers::knapsack::common_divisor;

/// Amounts here have a kerf after every item, so that they add up.
pub(super) struct Gauge {
    /// What a load is a share of, in each knapsack. For an absolute load, that is [`WHOLE`].
    wholes: Vec<i64>,
    /// Each of those once, with the number of its knapsacks.
    distinct: Vec<(usize, i64)>,
    has_limits: bool,
    pub kerf: i64,
    /// The amount of all groups, and a number that divides each group's.
    pub total: i64,
    step: i64,
    /// Some knapsack must hold this much.
    peak: i64,
}

/// The load of a full knapsack.
pub(super) const WHOLE: i64 = 10_i64.pow(18);
/// The load of a knapsack over its limit.
pub(super) const OVERLOADED: i64 = i64::MAX;

impl Gauge {
    /// The gauge of a resource, of which the groups use these amounts.
    pub fn new(instance: &Instance, resource: usize, amounts: impl Iterator<Item = i64>) -> Self {
        debug_assert_eq!(WHOLE, Scale::FINEST.factor());
        let knapsacks = instance.knapsack_count();
        let wholes = match instance.has_limits() {
            true => instance.resources()[resource].capacities().to_vec(),
            false if instance.has_absolute_loads() => vec![WHOLE; knapsacks],
            false => vec![instance.usage(resource, 0..instance.item_count()); knapsacks],
        };
        let falling = amounts.sorted_unstable().rev().collect_vec();
        // Of the k m + 1 largest groups, one of the m knapsacks has k + 1.
        let crowded = (0..falling.len()).step_by(knapsacks.max(1)).enumerate();
        let sums =
            falling.iter().scan(0, |sum, amount| Some(std::mem::replace(sum, *sum + amount)));
        let before = sums.collect_vec();
        let peak = crowded.map(|(k, last)| before[last] + falling[last] - before[last - k]).max();
        Self {
            distinct: wholes.iter().copied().sorted_unstable().dedup_with_count().collect(),
            wholes,
            has_limits: instance.has_limits(),
            kerf: if resource == 0 { instance.kerf() } else { 0 },
            total: falling.iter().sum(),
            step: common_divisor(falling.iter().copied()).max(1),
            peak: peak.unwrap_or(0),
        }
    }

    pub fn has_equal_knapsacks(&self) -> bool {
        self.distinct.len() == 1
    }

    /// The load of a knapsack that holds this amount.
    pub fn load(&self, knapsack: usize, amount: i64) -> i64 {
        self.load_of(self.wholes[knapsack], amount)
    }

    fn load_of(&self, whole: i64, amount: i64) -> i64 {
        match (amount - self.kerf).max(0) {
            used if used > whole && self.has_limits => OVERLOADED,
            used if whole == WHOLE => used,
            used => share(used, whole),
        }
    }

    /// Each knapsack's capacity, cut down to a load. These are without the kerf, as an instance's.
    pub fn capacities(&self, load: i64) -> Vec<i64> {
        self.wholes.iter().map(|&whole| self.most(whole, load).max(self.kerf) - self.kerf).collect()
    }

    /// The greatest amount within a load.
    fn most(&self, whole: i64, load: i64) -> i64 {
        let part = i128::from(whole) * i128::from(load) / i128::from(WHOLE);
        (part as i64 + self.kerf) / self.step * self.step
    }

    /// Whether the knapsacks are large enough at this load, one by one and together.
    pub fn may_fit(&self, load: i64) -> bool {
        let held = |&(count, whole): &(usize, i64)| count as i128 * self.most(whole, load) as i128;
        self.distinct.iter().map(held).sum::<i128>() >= self.total.into()
            && self.distinct.last().map_or(0, |last| self.most(last.1, load)) >= self.peak
    }

    /// The least load at which some knapsack holds more than at this one.
    pub fn next_above(&self, load: i64) -> i64 {
        let next =
            |&(_, whole): &(usize, i64)| self.load_of(whole, self.most(whole, load) + self.step);
        self.distinct.iter().map(next).min().unwrap_or(OVERLOADED)
    }

    /// Twice the amount that would level two knapsacks by moving from the first to the second.
    pub fn excess(&self, knapsacks: [usize; 2], amounts: [i64; 2]) -> i64 {
        let [first, second] = knapsacks.map(|knapsack| i128::from(self.wholes[knapsack]));
        let [own, other] = amounts.map(|amount| i128::from(amount - self.kerf));
        (2 * (own * second - other * first) / (first + second).max(1)) as i64
    }
}
