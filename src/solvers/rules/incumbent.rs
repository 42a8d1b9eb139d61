//! The engine's incumbent in terms of bins and their loss, which is its profit negated.

use std::sync::Arc;

use super::bin::Bin;
use super::first_fit::{complete, downsize};
use super::model::RuleModel;
use crate::solvers::knapsack::common_divisor;
use crate::solvers::{Budget, Context, engine};

/// A packing without an empty bin, if one is known.
pub(super) type Bins = Option<Arc<[Bin]>>;
pub(super) type Incumbent<'a> = engine::Incumbent<'a, Bins>;
pub(super) type Task<'a> = engine::Task<'a, Bins>;

impl<'a> Incumbent<'a> {
    /// Starts without a packing, and so with a loss above that of any. It is proven once its
    /// packing is optimal, or none can exist.
    pub(super) fn unpacked(model: &'a RuleModel, context: &'a Context) -> Self {
        let profits = || model.groups_that_are(false).map(|group| model.groups[group].profit);
        let costs = model.kinds.iter().map(|kind| kind.cost);
        let step = common_divisor(profits().chain(costs)).max(1);
        let all_costs = model.kinds.iter().map(|kind| kind.cost * kind.knapsacks.len() as i64);
        let unpacked = -(profits().chain(all_costs).sum::<i64>() + step);
        let total = model.total_profit();
        let report = move |profit: i64, bound: i64| {
            let is_packed = profit > unpacked;
            if model.minimizes {
                context.report_minimized(is_packed.then_some(-profit), Some(-bound));
            } else if is_packed {
                context.report(total + profit, Some(total + bound));
            }
        };
        let mut incumbent = Self::new(None, unpacked, report);
        incumbent.step = step;
        incumbent.raise_bound(0);
        incumbent
    }

    pub(super) fn loss(&self) -> i64 {
        -self.profit()
    }

    pub(super) fn lower_bound(&self) -> i64 {
        -self.bound()
    }

    /// Whether a packing that loses `bound` or more can still be better.
    pub(super) fn is_beatable_from(&self, bound: i64) -> bool {
        bound <= self.loss() - self.step
    }

    /// Records that no packing better than the best so far loses less than `bound`.
    pub(super) fn raise_bound(&self, bound: i64) {
        self.tighten(-bound);
    }

    /// Keeps these feasible bins if they hold all required groups and are the best so far.
    pub(super) fn offer_bins(&self, model: &RuleModel, bins: &[Bin]) {
        debug_assert!(bins.iter().all(Bin::is_feasible));
        let used = || bins.iter().filter(|bin| !bin.groups.is_empty());
        let packed = || bins.iter().flat_map(|bin| &bin.groups).map(|&group| &model.groups[group]);
        if holds_required(model, bins) {
            let cost: i64 = used().map(|bin| model.kinds[bin.kind].cost).sum();
            let loss =
                cost + model.total_profit() - packed().map(|group| group.profit).sum::<i64>();
            self.offer(-loss, || Some(used().cloned().collect()));
        }
    }

    /// Offers these feasible bins, after first fit has added the groups that they lack, and each
    /// has moved to the cheapest knapsack that holds it.
    pub(super) fn offer_completed(&self, model: &RuleModel, mut bins: Vec<Bin>, budget: &Budget) {
        bins.retain(|bin| !bin.groups.is_empty());
        complete(model, &mut bins, budget);
        if holds_required(model, &bins) {
            downsize(model, &mut bins, budget);
            self.offer_bins(model, &bins);
        }
    }
}

fn holds_required(model: &RuleModel, bins: &[Bin]) -> bool {
    let packed = bins.iter().flat_map(|bin| &bin.groups);
    packed.filter(|&&group| model.groups[group].required).count()
        == model.groups_that_are(true).count()
}
