//! RCH, the recursive core heuristic of Lalami et al. (2012).
//!
//! The knapsacks are filled from the smallest. A subset-sum problem on the core, the 2√n items
//! around the break item, fills each as far as possible, with ties broken by profit. The last
//! knapsack's core is solved for profit. Besides the sort, the time hardly depends on n.
//!
//! Where we depart from the paper:
//! - It skips the core if the greedy fill is exact. We take the greedy fill only where it is fuller
//!   than the core's, which leaves far smaller gaps.
//! - One list of changes to the break solution stands for its two lists of sums. A long list keeps
//!   only sums within one item's weight of the capacity, and the search ends at `max_states`.

use std::cmp::Reverse;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::parameter::require;
use super::sorting::{KnapsackOrder, to_solution, useful_items};
use super::stock::Stock;
use crate::problem::Instance;
use crate::solvers::knapsack::{Item, ParetoList, select_within};
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

/// A list of sums longer than this is cut down to those near the capacity.
const LONG_LIST: usize = 512;

/// Lalami et al.'s heuristic: fills each knapsack exactly from the items around its break item.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rch {
    /// The core reaches this many times √n items to each side of the break item.
    pub core_radius: f64,
    /// Whether each side of the core is sorted by falling weight, as in the paper's experiments,
    /// or left in order of efficiency.
    pub core_by_weight: bool,
    /// The number of sums at which the search of a core settles for the best so far.
    pub max_states: usize,
    /// Whether a greedy fill that leaves no room is taken without a look at the core, as in the
    /// paper. Its last items are often poor ones.
    pub accept_exact_greedy: bool,
}

impl Default for Rch {
    fn default() -> Self {
        Self {
            core_radius: 1.0,
            core_by_weight: true,
            accept_exact_greedy: false,
            max_states: 1 << 14,
        }
    }
}

impl Solver for Rch {
    fn name(&self) -> &str {
        "rch"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        require(self, "core_radius", self.core_radius, 0.0..=1000.0)?;
        require(self, "max_states", self.max_states, 1..=1 << 30)?;
        SolveError::require_one_resource(self.name(), instance)?;
        let items = useful_items(instance);
        let radius = (self.core_radius * (instance.item_count() as f64).sqrt()).ceil() as usize;
        let mut stock = Stock::new(&items);
        let mut homes = vec![None; items.len()];
        let mut note = None;
        let knapsacks = KnapsackOrder::Increasing.sort(instance.capacities());
        for &knapsack in &knapsacks {
            let capacity = instance.capacities()[knapsack];
            let mut chosen: Vec<usize> = stock.greedy(0, capacity).collect();
            let is_last = Some(&knapsack) == knapsacks.last();
            if context.budget.expired() {
                note.get_or_insert_with(|| {
                    "stopped early; some knapsacks are filled greedily".into()
                });
            } else if (is_last || !self.accept_exact_greedy || stock.weight(&chosen) < capacity)
                && let Some(core) = Core::around_break(&stock, capacity, radius)
            {
                chosen = if is_last {
                    let richest = self.richest(core, &stock, &context.budget);
                    std::cmp::max_by_key(chosen, richest, |fill| stock.profit(fill))
                } else {
                    let fullest = self.fullest(core, &context.budget);
                    std::cmp::max_by_key(chosen, fullest, |fill| stock.weight(fill))
                };
            }
            for position in chosen {
                stock.remove(position);
                homes[position] = Some(knapsack);
            }
        }
        Ok(Found { note, ..to_solution(instance, &items, homes).into() })
    }
}

/// One knapsack's items, split at its break item. Their ids are their positions in the stock.
struct Core {
    /// The items before the core, which are packed.
    fixed: Vec<usize>,
    /// The capacity that those leave.
    capacity: i64,
    before_break: Vec<Item>,
    from_break: Vec<Item>,
}

impl Core {
    /// There is no core if all the items fit.
    fn around_break(stock: &Stock, capacity: i64, radius: usize) -> Option<Self> {
        let (mut fixed, break_item) = stock.up_to_break(capacity);
        let item = |position| stock.item(position);
        let from_break = stock.each_within(break_item?, capacity).take(radius).map(item).collect();
        let before_break = fixed.drain(fixed.len().saturating_sub(radius)..).map(item).collect();
        Some(Self { capacity: capacity - stock.weight(&fixed), fixed, before_break, from_break })
    }

    fn items(&self) -> impl Iterator<Item = Item> + Clone {
        self.before_break.iter().chain(&self.from_break).copied()
    }
}

impl Rch {
    /// The subset-sum step (equations 12 to 15). It works outwards from the break item, and ends
    /// at the first exact fill.
    fn fullest(&self, mut core: Core, budget: &Budget) -> Vec<usize> {
        if self.core_by_weight {
            core.before_break.sort_by_key(|item| Reverse(item.weight));
            core.from_break.sort_by_key(|item| Reverse(item.weight));
        }
        // A unit of weight outranks all profits together, unless that would overflow.
        let (weights, profits) =
            core.items().fold((0, 0), |(w, p), i| (w + i.weight, p + i.profit));
        let unit = Some(profits + 1).filter(|&unit: &i64| unit.checked_mul(weights + 1).is_some());
        let change = |item: &Item, sign: i64| {
            let rank = unit.map_or(item.weight, |unit| unit * item.weight + item.profit);
            Item { id: item.id, weight: sign * item.weight, profit: sign * rank }
        };
        let additions = core.from_break.iter().map(|item| change(item, 1));
        let removals = core.before_break.iter().rev().map(|item| change(item, -1));

        let room = core.capacity - core.before_break.iter().map(|item| item.weight).sum::<i64>();
        let heaviest = core.items().map(|item| item.weight).max().unwrap_or(0);
        let mut list = ParetoList::new(0, 0);
        let best = |list: &ParetoList| list.best_within(room).expect("the fullest is always kept");
        for change in additions.interleave(removals) {
            let (length, fullest) = (list.states().len(), best(&list).weight);
            let reach = if length > LONG_LIST { heaviest } else { weights };
            let keep = |weight: i64, _| (weight - room).abs() <= reach;
            if fullest == room
                || length > self.max_states
                || list.merge(change, budget, keep).is_err()
            {
                break;
            }
        }
        let changed: Vec<usize> = list.items(best(&list)).sorted_unstable().collect();
        let is_changed = |item: &&Item| changed.binary_search(&item.id).is_ok();
        let kept = core.before_break.iter().filter(|item| !is_changed(item));
        core.fixed
            .extend(kept.chain(core.from_break.iter().filter(is_changed)).map(|item| item.id));
        core.fixed
    }

    /// The knapsack problem on the last core (equation 16), topped up from beyond it.
    fn richest(&self, mut core: Core, stock: &Stock, budget: &Budget) -> Vec<usize> {
        let effort = self.max_states.saturating_mul(1 << 10);
        let chosen = select_within(core.items(), core.capacity, effort, budget).items;
        let room = core.capacity - chosen.iter().map(|item| item.weight).sum::<i64>();
        let beyond = core.from_break.last().map_or(stock.items().len(), |item| item.id + 1);
        core.fixed.extend(chosen.iter().map(|item| item.id).chain(stock.greedy(beyond, room)));
        core.fixed
    }
}
