//! The dynamic program over Pareto lists (Nemhauser and Ullmann 1969).
//!
//! The list holds the packings that no lighter one matches in profit. Merging an item takes time
//! linear in the list, whatever the capacity. Each new state leaves one step on a trail, from
//! which its items are recovered.

use super::Item;
use crate::solvers::Budget;
use crate::solvers::engine::Limit;

/// The end of every trail.
const START: u32 = 0;
/// States merged between two looks at the clock.
const CLOCK_INTERVAL: usize = 1 << 13;
/// A trail shorter than this is not worth compacting.
const SHORT_TRAIL: usize = 1 << 22;

/// The totals of one packing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct State {
    pub weight: i64,
    pub profit: i64,
    step: u32,
}

#[derive(Clone, Copy)]
struct Step {
    item: u32,
    previous: u32,
}

/// Undominated states, by rising weight and profit.
pub(crate) struct ParetoList {
    states: Vec<State>,
    merged: Vec<State>,
    trail: Vec<Step>,
    compact_at: usize,
}

impl ParetoList {
    /// The list of one state with these totals and no items; `(0, 0)` is the empty knapsack.
    pub fn new(weight: i64, profit: i64) -> Self {
        Self {
            states: vec![State { weight, profit, step: START }],
            merged: Vec::new(),
            trail: vec![Step { item: 0, previous: START }],
            compact_at: SHORT_TRAIL,
        }
    }

    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// The most profitable state that weighs at most `capacity`.
    pub fn best_within(&self, capacity: i64) -> Option<State> {
        self.states[..self.states.partition_point(|state| state.weight <= capacity)].last().copied()
    }

    /// The ids of the items in a state of the current list, the last merged first.
    pub fn items(&self, state: State) -> impl Iterator<Item = usize> + '_ {
        let previous = |&step: &u32| Some(self.trail[step as usize].previous);
        std::iter::successors(Some(state.step), previous)
            .take_while(|&step| step != START)
            .map(|step| self.trail[step as usize].item as usize)
    }

    /// Merges the list with a copy to which `item` is added; a negative item takes one out.
    ///
    /// Of the undominated states, old and new, those stay for which `keep(weight, profit)` holds.
    /// Of two equal states the old one stays. At a limit, the list is left as it was.
    pub fn merge(
        &mut self,
        item: Item,
        budget: &Budget,
        mut keep: impl FnMut(i64, i64) -> bool,
    ) -> Result<(), Limit> {
        self.make_room(budget.memory())?;
        let Self { states, merged, trail, .. } = self;
        merged.clear();
        let mut record = i64::MIN;
        let mut admit = |state: State| {
            let undominated = state.profit > record;
            record = record.max(state.profit);
            undominated && keep(state.weight, state.profit)
        };
        let mut old = states.iter().copied().peekable();
        for chunk in states.chunks(CLOCK_INTERVAL) {
            if chunk.len() == CLOCK_INTERVAL && budget.expired() {
                return Err(Limit::Time);
            }
            for source in chunk {
                let (weight, profit) = (source.weight + item.weight, source.profit + item.profit);
                while let Some(state) = old.next_if(|state| {
                    state.weight < weight || (state.weight == weight && state.profit >= profit)
                }) {
                    if admit(state) {
                        merged.push(state);
                    }
                }
                let state = State { weight, profit, step: trail.len() as u32 };
                if admit(state) {
                    merged.push(state);
                    trail.push(Step { item: item.id as u32, previous: source.step });
                }
            }
        }
        merged.extend(old.filter(|&state| admit(state)));
        std::mem::swap(states, merged);
        Ok(())
    }

    /// Checks that the next merge fits in `memory` even if it doubles the list.
    fn make_room(&mut self, memory: usize) -> Result<(), Limit> {
        if self.trail.len() >= self.compact_at {
            self.compact();
        }
        let steps = self.trail.len() + self.states.len();
        // Vectors grow by doubling, and compacting needs a table of its own.
        let bytes = 4 * self.states.len() * size_of::<State>() + 2 * steps * size_of::<Step>();
        if bytes > memory || steps > u32::MAX as usize { Err(Limit::Memory) } else { Ok(()) }
    }

    /// Drops the steps that lead to no state of the list.
    fn compact(&mut self) {
        const UNUSED: u32 = u32::MAX;
        let mut moved = vec![UNUSED; self.trail.len()];
        moved[START as usize] = START;
        for state in &self.states {
            moved[state.step as usize] = START;
        }
        for (index, step) in self.trail.iter().enumerate().rev() {
            if moved[index] != UNUSED {
                moved[step.previous as usize] = START;
            }
        }
        let mut kept = 1;
        for index in 1..self.trail.len() {
            if moved[index] != UNUSED {
                let Step { item, previous } = self.trail[index];
                self.trail[kept] = Step { item, previous: moved[previous as usize] };
                moved[index] = kept as u32;
                kept += 1;
            }
        }
        self.trail.truncate(kept);
        for state in &mut self.states {
            state.step = moved[state.step as usize];
        }
        self.compact_at = SHORT_TRAIL.max(2 * kept + 2 * self.states.len());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solvers::{Context, Options};

    #[test]
    fn compacting_keeps_the_items_of_every_state() {
        let budget = Context::start(&Options::default()).budget;
        let (profits, weights) = ([4, 10, 6, 9, 8], [8, 15, 4, 5, 12]);
        let mut list = ParetoList::new(0, 0);
        for item in Item::all(&profits, &weights) {
            list.merge(item, &budget, |weight, _| weight <= 18).unwrap();
        }
        let steps = list.trail.len();
        list.compact();
        assert!(list.trail.len() < steps);
        assert_eq!(list.best_within(18).unwrap().profit, 19);
        for &state in list.states() {
            assert_eq!(list.items(state).map(|item| profits[item]).sum::<i64>(), state.profit);
            assert_eq!(list.items(state).map(|item| weights[item]).sum::<i64>(), state.weight);
        }
    }
}
