//! The pattern bound, in exact integer arithmetic.
//!
//! Put any price on each class, and any fee on choosing an item. A packing's profit is what its
//! items earn above price and fee, plus the fees, plus the prices of its patterns. Maximising each
//! part alone gives a bound, however the prices were found.

use super::domain::{Decision, Domain};
use super::model::PatternModel;

/// The dual values of the master problem, as integer prices.
#[derive(Clone)]
pub(super) struct Duals {
    pub classes: Vec<i64>,
    pub fee: i64,
    /// For each kind with an open knapsack, a price that no pattern exceeds.
    pub kinds: Vec<i64>,
}

impl Duals {
    /// The bound, in its own unit.
    pub fn value(&self, model: &PatternModel, domain: &Domain) -> i128 {
        let times = |price: i64, count: usize| model.scale.exact_price(price) * count as i128;
        let mut value = times(self.fee, domain.total.0).max(times(self.fee, domain.total.1));
        for (class, &price) in self.classes.iter().enumerate() {
            let surplus = |rank| self.surplus(model, class, rank);
            value += times(price, domain.placed[class]);
            value += (0..domain.least[class]).map(surplus).sum::<i128>();
            value += domain.undecided(class).map(|rank| surplus(rank).max(0)).sum::<i128>();
        }
        value + self.kinds.iter().zip(&domain.open).map(|(&p, &open)| times(p, open)).sum::<i128>()
    }

    /// Decides each item whose other choice would take the bound below `target`.
    pub fn fix_items(&self, model: &PatternModel, domain: &mut Domain, target: i64) {
        let margin = self.value(model, domain) - model.scale.exact_profit(target);
        for (class, ranks) in
            (0..self.classes.len()).map(|k| (k, domain.undecided(k))).collect::<Vec<_>>()
        {
            let surplus = |&rank: &usize| self.surplus(model, class, rank);
            if let Some(rank) = ranks.clone().rfind(|rank| surplus(rank) > margin) {
                domain.decide(model, Decision::AtLeast(class, rank + 1));
            }
            if let Some(rank) = ranks.clone().find(|rank| -surplus(rank) > margin) {
                domain.decide(model, Decision::AtMost(class, rank));
            }
        }
    }

    fn surplus(&self, model: &PatternModel, class: usize, rank: usize) -> i128 {
        let price = model.scale.exact_price(self.classes[class] + self.fee);
        model.scale.exact_profit(model.classes[class].profits[rank]) - price
    }
}
