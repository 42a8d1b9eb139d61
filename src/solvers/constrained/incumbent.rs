//! The best packing and the best bound on the loss, shared by all searches.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::bin::Bin;
use super::model::Model;
use crate::solvers::single::common_divisor;
use crate::solvers::{Context, StopFlag};

struct Best {
    bins: Option<Arc<[Bin]>>,
    loss: i64,
    bound: i64,
}

/// What is known so far: the least loss lies between a bound and a packing's loss.
pub(super) struct Incumbent<'a> {
    model: &'a Model<'a>,
    context: &'a Context,
    best: Mutex<Best>,
    /// The profit of all groups.
    pub total_profit: i64,
    /// Every loss is a multiple of this.
    pub step: i64,
    /// Raised when the packing is proven optimal, or none is proven to exist.
    pub proven: StopFlag,
}

impl<'a> Incumbent<'a> {
    /// Starts without a packing, and so with a loss above that of any.
    pub fn new(model: &'a Model, context: &'a Context) -> Self {
        let profits = model.groups_that_are(false).map(|group| model.groups[group].profit);
        let costs = model.kinds.iter().flat_map(|kind| kind.knapsacks.iter().map(|_| kind.cost));
        let losses: Vec<i64> = profits.chain(costs).collect();
        let step = common_divisor(losses.iter().copied()).max(1);
        let best = Best { bins: None, loss: losses.iter().sum::<i64>() + step, bound: 0 };
        let total_profit = model.groups.iter().map(|group| group.profit).sum();
        let (best, proven) = (Mutex::new(best), StopFlag::default());
        Self { model, context, best, total_profit, step, proven }
    }

    pub fn loss(&self) -> i64 {
        self.lock().loss
    }

    pub fn bound(&self) -> i64 {
        self.lock().bound
    }

    /// The best packing, which has no empty bin.
    pub fn bins(&self) -> Option<Arc<[Bin]>> {
        self.lock().bins.clone()
    }

    /// Keeps these feasible bins if they hold all required groups and are the best so far.
    pub fn offer(&self, bins: &[Bin]) {
        debug_assert!(bins.iter().all(Bin::is_feasible));
        let Model { groups, kinds, .. } = self.model;
        let used = || bins.iter().filter(|bin| !bin.groups.is_empty());
        let packed = || bins.iter().flat_map(|bin| &bin.groups).map(|&group| &groups[group]);
        if packed().filter(|g| g.required).count() < self.model.groups_that_are(true).count() {
            return;
        }
        let cost: i64 = used().map(|bin| kinds[bin.kind].cost).sum();
        let loss = cost + self.total_profit - packed().map(|group| group.profit).sum::<i64>();
        let mut best = self.lock();
        if loss < best.loss {
            debug_assert!(loss >= best.bound, "a loss of {loss} beats the bound {}", best.bound);
            (best.bins, best.loss) = (Some(used().cloned().collect()), loss);
            self.announce(&best);
        }
    }

    /// The least loss that is possible from `bound` on.
    pub fn round_up(&self, bound: i64) -> i64 {
        bound.saturating_add((-bound).rem_euclid(self.step))
    }

    /// Records that no packing better than the best so far loses less than `bound`.
    pub fn tighten(&self, bound: i64) {
        let mut best = self.lock();
        if bound > best.bound {
            best.bound = self.round_up(bound).min(best.loss);
            self.announce(&best);
        }
    }

    fn announce(&self, Best { bins, loss, bound }: &Best) {
        if self.model.minimizes {
            self.context.report_minimized(bins.as_ref().map(|_| *loss), Some(*bound));
        } else if bins.is_some() {
            self.context.report(self.total_profit - loss, Some(self.total_profit - bound));
        }
        if bound >= loss {
            self.proven.raise();
        }
    }

    fn lock(&self) -> MutexGuard<'_, Best> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
