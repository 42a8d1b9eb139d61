//! One episode: the transition and its reward.

use std::sync::Arc;

use super::items::Items;
use super::knapsacks::{Knapsacks, Open};
use super::prices::Pricing;
use super::relaxation::Relaxation;
use super::{EnvError, Placement, Reward, Rules};
use crate::problem::{Instance, Solution};

/// The paper's η and ξ, as in its authors' program.
const OVERWEIGHT_PENALTY: f64 = 0.001;
const NO_ITEM_PENALTY: f64 = 0.02;
/// An episode is cut off after this many actions that changed nothing.
const MAX_IGNORED: u32 = 200;

/// What an action did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// The item went into the knapsack. Both are indices of the instance.
    Packed {
        /// The chosen item.
        item: usize,
        /// The target knapsack.
        knapsack: usize,
    },
    /// The item did not fit the target, and is gone.
    Discarded {
        /// The chosen item.
        item: usize,
    },
    /// Nothing changed: the action was past the last item or masked, or the episode was over.
    Ignored,
}

/// The result of an action.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// What the action did.
    pub effect: Effect,
    /// What it earned.
    pub reward: f32,
    /// Whether the episode is over.
    pub done: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Waiting,
    /// Still listed in the state, but larger than every room.
    TooLarge,
    Discarded,
    Packed(u32),
}

/// An episode on one instance. Cloning it branches the episode.
///
/// Action `a` chooses the `a`-th remaining item by falling efficiency, counted from 0. The episode
/// ends when no remaining item fits any knapsack, or after 200 actions that changed nothing.
///
/// With several resources, items and knapsacks are ordered by a priced sum of their amounts,
/// which also stands for weight and capacity in the state. Fitting is tested on every resource.
#[derive(Clone, Debug)]
pub struct Env {
    pub(super) items: Arc<Items>,
    pub(super) rules: Rules,
    pub(super) knapsacks: Knapsacks,
    pub(super) relaxation: Relaxation,
    pub(super) fates: Vec<Fate>,
    /// Each group's first waiting item, as a place in `items.members`.
    pub(super) heads: Vec<u32>,
    /// The part of `items.by_size` from the smallest waiting item to the largest.
    waiting: std::ops::Range<usize>,
    /// The mean profit and size of the items that were usable at the start, at least 1.
    pub(super) mean_profit: f64,
    pub(super) mean_size: f64,
    /// Set by the features that use it.
    pub(super) pricing: Option<Pricing>,
    profit: i64,
    ignored: u32,
}

impl Env {
    /// Starts an episode with empty knapsacks.
    ///
    /// # Panics
    ///
    /// If the instance has constraints, or another objective than profit. For one that may, such
    /// as an instance from a file, [`try_new`](Self::try_new) gives an error instead.
    pub fn new(instance: &Instance, rules: Rules) -> Self {
        Self::try_new(instance, rules).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Starts an episode, unless the instance has constraints or another objective than profit.
    pub fn try_new(instance: &Instance, rules: Rules) -> Result<Self, EnvError> {
        EnvError::check(instance)?;
        let items = Items::new(instance);
        let mut env = Self {
            rules,
            knapsacks: Knapsacks::new(instance, &items.measure),
            relaxation: Relaxation::new(&items),
            fates: vec![Fate::Waiting; items.len()],
            heads: items.group_starts[..items.group_count()].to_vec(),
            waiting: 0..items.len(),
            mean_profit: 1.0,
            mean_size: 1.0,
            pricing: None,
            profit: 0,
            ignored: 0,
            items: Arc::new(items),
        };
        env.settle();
        let usable = env.relaxation.usable;
        let mean = |total: i64| (total as f64 / usable.count.max(1) as f64).max(1.0);
        (env.mean_profit, env.mean_size) = (mean(usable.profit), mean(usable.size));
        Ok(env)
    }

    /// Whether the episode is over.
    pub fn is_done(&self) -> bool {
        self.knapsacks.open.is_empty() || self.is_cut_off()
    }

    /// Whether the episode was ended by too many actions that changed nothing.
    pub fn is_cut_off(&self) -> bool {
        self.ignored >= MAX_IGNORED
    }

    /// The knapsack that receives the next item, until the episode is over.
    pub fn target(&self) -> Option<usize> {
        self.target_knapsack().map(|target| target.index)
    }

    /// The instance's indices of the remaining items, in the order of the actions.
    pub fn remaining(&self) -> impl Iterator<Item = usize> + '_ {
        self.remaining_ranks().map(|rank| self.items.original[rank])
    }

    /// The profit packed so far, in the instance's scaled units.
    pub fn profit(&self) -> i64 {
        self.profit
    }

    /// The packing so far. It is always feasible.
    pub fn solution(&self) -> Solution {
        let mut assignment = vec![None; self.items.len()];
        for (fate, &item) in self.fates.iter().zip(&self.items.original) {
            if let Fate::Packed(knapsack) = *fate {
                assignment[item] = Some(knapsack as usize);
            }
        }
        Solution::new(assignment)
    }

    /// Takes an action. Any number is accepted.
    pub fn step(&mut self, action: usize) -> Step {
        let rank = self.remaining_ranks().nth(action);
        self.choose(rank)
    }

    /// Chooses a remaining item by its rank, or no item.
    pub(crate) fn choose(&mut self, rank: Option<usize>) -> Step {
        let Some(target) = self.target_knapsack() else {
            return Step { effect: Effect::Ignored, reward: 0.0, done: true };
        };
        let fits =
            rank.is_some_and(|rank| self.items.fits(rank, self.knapsacks.room(target.index)));
        let reward = self.reward(rank, fits, target.size) as f32;
        let effect = match rank {
            Some(rank) if fits => {
                let items = &self.items;
                self.profit += items.profits[rank];
                self.knapsacks.load(self.rules.placement, items.amounts(rank), &items.measure);
                self.retire(rank, Fate::Packed(target.index as u32));
                Effect::Packed { item: self.items.original[rank], knapsack: target.index }
            }
            Some(rank) if !self.rules.masking => {
                self.retire(rank, Fate::Discarded);
                Effect::Discarded { item: self.items.original[rank] }
            }
            _ => {
                self.ignored += 1;
                Effect::Ignored
            }
        };
        self.settle();
        Step { effect, reward, done: self.is_done() }
    }

    /// The linear bound on the profit still to come, to the precision of a float.
    pub(crate) fn bound(&self) -> f64 {
        self.relaxation.bound(&self.items, self.knapsacks.open_size)
    }

    /// The linear bound on the rewards still to come, or zero where rewards are not profits.
    #[cfg(feature = "train")]
    pub(crate) fn reward_bound(&self) -> f32 {
        match self.rules.reward {
            Reward::Sur => (self.bound() / self.items.max_profit) as f32,
            Reward::Afshar => 0.0,
        }
    }

    /// About how much memory a clone takes.
    pub(crate) fn bytes(&self) -> usize {
        let knapsack = size_of::<Open>() + 8 * self.items.resources;
        size_of::<Self>() + 24 * self.items.len() + knapsack * self.knapsacks.rooms().count()
    }

    /// The sizes of the open knapsacks, falling.
    pub(crate) fn open_sizes(&self) -> impl Iterator<Item = i64> + '_ {
        self.knapsacks.open.iter().map(|knapsack| knapsack.size)
    }

    pub(crate) fn remaining_ranks(&self) -> impl Iterator<Item = usize> + '_ {
        let fates = self.fates.iter().enumerate();
        fates
            .filter(|(_, fate)| matches!(fate, Fate::Waiting | Fate::TooLarge))
            .map(|(rank, _)| rank)
    }

    pub(super) fn target_knapsack(&self) -> Option<Open> {
        self.knapsacks.end(self.rules.placement).filter(|_| !self.is_done())
    }

    pub(super) fn is_waiting(&self, rank: usize) -> bool {
        self.fates[rank] == Fate::Waiting
    }

    /// The rank of the smallest waiting item.
    pub(super) fn smallest(&self) -> Option<usize> {
        self.items.by_size[self.waiting.clone()].first().map(|&rank| rank as usize)
    }

    fn reward(&self, rank: Option<usize>, fits: bool, room: i64) -> f64 {
        let items = &self.items;
        let weight = |size: i64| size.max(1) as f64 / items.size_unit;
        match (self.rules.reward, rank, fits) {
            (Reward::Sur, Some(rank), true) => items.profits[rank] as f64 / items.max_profit,
            (Reward::Sur, Some(_), false) => -OVERWEIGHT_PENALTY,
            (Reward::Sur, None, _) => -NO_ITEM_PENALTY,
            (Reward::Afshar, Some(rank), true) => {
                let profit = items.profits[rank] as f64 / items.profit_unit;
                profit / (weight(items.sizes[rank]) * weight(room))
            }
            (Reward::Afshar, Some(rank), false) => -weight(items.sizes[rank]) / weight(room),
            (Reward::Afshar, None, _) => -weight(room),
        }
    }

    fn retire(&mut self, rank: usize, fate: Fate) {
        let items = &self.items;
        if std::mem::replace(&mut self.fates[rank], fate) != Fate::Waiting {
            return;
        }
        self.relaxation.remove(items, rank);
        let group = usize::from(items.group[rank]);
        let head = &mut self.heads[group];
        while *head < items.group_starts[group + 1]
            && self.fates[items.members[*head as usize] as usize] != Fate::Waiting
        {
            *head += 1;
        }
    }

    /// Closes the knapsacks that take no item, and sets aside the items that no knapsack takes.
    fn settle(&mut self) {
        while self.smallest().is_some_and(|rank| self.fates[rank] != Fate::Waiting) {
            self.waiting.start += 1;
        }
        for end in [Placement::Smallest, self.rules.placement] {
            while self.knapsacks.end(end).is_some_and(|knapsack| !self.takes_an_item(knapsack)) {
                self.knapsacks.close(end);
            }
        }
        let largest = self.knapsacks.end(Placement::Largest).map_or(-1, |knapsack| knapsack.size);
        while let Some(&rank) = self.items.by_size[self.waiting.clone()].last()
            && self.items.sizes[rank as usize] > largest
        {
            if self.fates[rank as usize] == Fate::Waiting {
                self.retire(rank as usize, Fate::TooLarge);
            }
            self.waiting.end -= 1;
        }
        self.relaxation.refit(&self.items, self.knapsacks.open_size);
    }

    fn takes_an_item(&self, knapsack: Open) -> bool {
        let (items, room) = (&self.items, self.knapsacks.room(knapsack.index));
        items.by_size[self.waiting.clone()]
            .iter()
            .map(|&rank| rank as usize)
            .take_while(|&rank| items.sizes[rank] <= knapsack.size)
            .any(|rank| self.fates[rank] == Fate::Waiting && items.fits(rank, room))
    }
}
