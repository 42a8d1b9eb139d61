//! The exact solver for one knapsack.
//!
//! It starts from the greedy packing and lets a core of items around the break item change sides,
//! one more at a time, on a Pareto list that bounds keep short (Pisinger 1997). When the list grows
//! long all the same, it tightens the bound by counting items, and pairs each state with one item
//! outside the core (Martello, Pisinger and Toth 1999). Its cost follows the number of states, not
//! the capacity.

use super::pareto::State;
use super::ranking::Ranking;
use super::relaxation::cardinality_bound;
use super::{Item, ParetoList, dantzig};
use crate::solvers::Budget;
use crate::solvers::engine::Limit;

/// The length of the list at which the extra bound and the pairing are first tried.
const LONG_LIST: usize = 500;

/// The best packing found for one knapsack.
#[derive(Clone, Debug)]
pub(crate) struct Selection {
    pub items: Vec<Item>,
    pub profit: i64,
    /// No packing has more. It equals `profit` unless a limit was reached.
    pub bound: i64,
    pub limit: Option<Limit>,
    /// The states that were merged.
    pub effort: usize,
}

/// The most profitable of `items` that fit in `capacity` together. Items without profit stay out.
pub(crate) fn select(
    items: impl IntoIterator<Item = Item>,
    capacity: i64,
    budget: &Budget,
) -> Selection {
    select_within(items, capacity, usize::MAX, budget)
}

/// Like [`select`], but it gives up, as if out of time, after merging `effort` states.
pub(crate) fn select_within(
    items: impl IntoIterator<Item = Item>,
    capacity: i64,
    effort: usize,
    budget: &Budget,
) -> Selection {
    let useful = items.into_iter().filter(|item| item.profit > 0 && item.weight <= capacity);
    let (mut chosen, items): (Vec<_>, Vec<_>) = useful.partition(|item| item.weight == 0);
    let free: i64 = chosen.iter().map(|item| item.profit).sum();
    let mut search = Search::new(items, capacity);
    let limit = search.run(effort, budget).err();
    let items = &search.ranking.items;
    let mut packed: Vec<_> = (0..items.len()).map(|index| index < search.split).collect();
    let paired = search.paired.and_then(|(paired, inside)| {
        let side = if inside { 0..search.split } else { search.split..items.len() };
        side.into_iter().find(|&index| items[index] == paired)
    });
    for index in search.changes.iter().copied().chain(paired) {
        packed[index] ^= true;
    }
    chosen.extend(items.iter().zip(packed).filter_map(|(&item, packed)| packed.then_some(item)));
    let bound = if limit.is_some() { search.bound } else { search.best };
    Selection {
        items: chosen,
        profit: free + search.best,
        bound: free + bound,
        limit,
        effort: search.work,
    }
}

struct Search {
    ranking: Ranking,
    capacity: i64,
    /// The index of the break item, and the totals of the items before it.
    split: usize,
    greedy: (i64, i64),
    list: ParetoList,
    /// The items that the list has seen.
    core: std::ops::Range<usize>,
    best: i64,
    /// The items of the core in which the best packing differs from the greedy one.
    changes: Vec<usize>,
    /// The same for one item outside the core, which may yet move, and whether it was packed.
    paired: Option<(Item, bool)>,
    bound: i64,
    /// Every total profit is a multiple of this.
    profit_step: i64,
    work: usize,
}

impl Search {
    fn new(items: Vec<Item>, capacity: i64) -> Self {
        let capacity = capacity - capacity % common_divisor(items.iter().map(|item| item.weight));
        let ranking = Ranking::new(items, capacity);
        let items = &ranking.items;
        let (mut split, mut weight, mut profit) = (0, 0, 0);
        while let Some(item) = items.get(split).filter(|item| weight + item.weight <= capacity) {
            (split, weight, profit) = (split + 1, weight + item.weight, profit + item.profit);
        }
        let mut cut: Vec<_> = items.get(split).copied().into_iter().collect();
        Self {
            capacity,
            split,
            greedy: (weight, profit),
            list: ParetoList::new(weight, profit),
            core: split..split,
            best: profit,
            changes: Vec::new(),
            paired: None,
            work: 0,
            bound: profit + dantzig(&mut cut, capacity - weight),
            profit_step: common_divisor(items.iter().map(|item| item.profit)),
            ranking,
        }
    }

    fn run(&mut self, effort: usize, budget: &Budget) -> Result<(), Limit> {
        let (mut next_look, mut next_pairing) = (0, LONG_LIST + self.ranking.items.len() / 64);
        let mut counted = false;
        while self.target() <= self.bound && !self.list.states().is_empty() {
            self.ranking.surround(&self.core);
            let (left, right) = (self.core.start, self.ranking.items.len() - self.core.end);
            let index = if right > 0 && (left == 0 || self.core.len().is_multiple_of(2)) {
                self.core.end += 1;
                self.core.end - 1
            } else if left > 0 {
                self.core.start -= 1;
                self.core.start
            } else {
                break;
            };
            if !self.may_change(index) {
                continue;
            }
            self.ranking.surround(&self.core);
            self.merge(index, budget)?;
            self.work += self.list.states().len();
            let work = self.work;
            if work >= next_pairing * 8 {
                next_pairing *= 2;
                self.pair();
                if !std::mem::replace(&mut counted, true) && self.target() <= self.bound {
                    let bound = cardinality_bound(&self.ranking.items, self.capacity, budget);
                    self.bound = self.bound.min(bound);
                }
            }
            if work >= next_look + 4096 {
                next_look = work;
                if work > effort || budget.expired() {
                    return Err(Limit::Time);
                }
            }
        }
        Ok(())
    }

    /// The least profit that improves on the best packing.
    fn target(&self) -> i64 {
        self.best + self.profit_step
    }

    /// What changing the item's side adds to a state.
    fn change(&self, index: usize) -> Item {
        let sign = if index < self.split { -1 } else { 1 };
        let item = self.ranking.items[index];
        Item { id: index, profit: sign * item.profit, weight: sign * item.weight }
    }

    /// Dembo and Hammer's test of whether a better packing can have this item on the other side.
    fn may_change(&self, index: usize) -> bool {
        let (change, (weight, profit)) = (self.change(index), self.greedy);
        let room = self.capacity - weight - change.weight;
        covers(room, self.ranking.items[self.split], self.target() - profit - change.profit)
    }

    fn merge(&mut self, index: usize, budget: &Budget) -> Result<(), Limit> {
        let (capacity, target) = (self.capacity, self.target());
        let next_in = self.ranking.items.get(self.core.end).copied();
        let next_out = self.core.start.checked_sub(1).map(|index| self.ranking.items[index]);
        self.list.merge(self.change(index), budget, |weight, profit| {
            match if weight <= capacity { next_in } else { next_out } {
                Some(rate) => covers(capacity - weight, rate, target - profit),
                None => weight <= capacity && profit >= target,
            }
        })?;
        if let Some(state) = self.list.best_within(capacity) {
            self.offer(state, None);
        }
        Ok(())
    }

    /// Tries each item outside the core with the state that suits it best.
    fn pair(&mut self) {
        for index in (0..self.core.start).chain(self.core.end..self.ranking.items.len()) {
            let change = self.change(index);
            if let Some(state) = self.list.best_within(self.capacity - change.weight) {
                self.offer(state, Some(change));
            }
        }
    }

    fn offer(&mut self, state: State, change: Option<Item>) {
        let profit = state.profit + change.map_or(0, |change| change.profit);
        if profit > self.best {
            self.best = profit;
            self.changes.clear();
            self.changes.extend(self.list.items(state));
            self.paired = change.map(|Item { id, .. }| (self.ranking.items[id], id < self.split));
        }
    }
}

/// Whether `room`, at the efficiency of `rate`, is worth at least `missing`.
fn covers(room: i64, rate: Item, missing: i64) -> bool {
    i128::from(room) * i128::from(rate.profit) >= i128::from(missing) * i128::from(rate.weight)
}

/// The greatest common divisor, or 1 if there is no positive amount.
pub(crate) fn common_divisor(amounts: impl Iterator<Item = i64>) -> i64 {
    let mut divisor = 0;
    for mut amount in amounts {
        while amount != 0 {
            (divisor, amount) = (amount, divisor % amount);
        }
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}
