//! The pattern bound, in exact integer arithmetic.
//!
//! Put any price on each kind, and any fee on choosing an item. A packing's profit is what its
//! items earn above price and fee, plus the fees, plus the prices of its patterns. Maximising each
//! part alone gives a bound, however the prices were found.

use super::domain::{Decision, Domain};
use super::model::Model;

/// The dual values of the master problem, as integer prices.
#[derive(Clone)]
pub(super) struct Duals {
    pub kinds: Vec<i64>,
    pub fee: i64,
    /// For each size with an open knapsack, a price that no pattern exceeds.
    pub sizes: Vec<i64>,
}

impl Duals {
    /// The bound, in its own unit.
    pub fn value(&self, model: &Model, domain: &Domain) -> i128 {
        let times = |price: i64, count: usize| model.scale.exact_price(price) * count as i128;
        let mut value = times(self.fee, domain.total.0).max(times(self.fee, domain.total.1));
        for (kind, &price) in self.kinds.iter().enumerate() {
            let surplus = |rank| self.surplus(model, kind, rank);
            value += times(price, domain.placed[kind]);
            value += (0..domain.least[kind]).map(surplus).sum::<i128>();
            value += domain.undecided(kind).map(|rank| surplus(rank).max(0)).sum::<i128>();
        }
        value + self.sizes.iter().zip(&domain.open).map(|(&p, &open)| times(p, open)).sum::<i128>()
    }

    /// Decides each item whose other choice would take the bound below `target`.
    pub fn fix_items(&self, model: &Model, domain: &mut Domain, target: i64) {
        let margin = self.value(model, domain) - model.scale.exact_profit(target);
        for (kind, ranks) in
            (0..self.kinds.len()).map(|k| (k, domain.undecided(k))).collect::<Vec<_>>()
        {
            let surplus = |&rank: &usize| self.surplus(model, kind, rank);
            if let Some(rank) = ranks.clone().rfind(|rank| surplus(rank) > margin) {
                domain.decide(model, Decision::AtLeast(kind, rank + 1));
            }
            if let Some(rank) = ranks.clone().find(|rank| -surplus(rank) > margin) {
                domain.decide(model, Decision::AtMost(kind, rank));
            }
        }
    }

    fn surplus(&self, model: &Model, kind: usize, rank: usize) -> i128 {
        let price = model.scale.exact_price(self.kinds[kind] + self.fee);
        model.scale.exact_profit(model.kinds[kind].profits[rank]) - price
    }
}
