//! The dominance test of Proposition 1 and section V-A.
//!
//! A knapsack's packing is dominated if one item from outside can take the place of a subset of it,
//! weighing no less and earning no less. An item equal to the one it replaces does not count.

use std::iter::successors;

use crate::solvers::knapsack::Item;

/// The most subsets that one test looks at, the smallest first. That is all those of 12 items.
const MAX_SUBSETS: usize = 1 << 12;

/// A subset of the packing: an earlier subset and one more member.
#[derive(Clone, Copy, Default)]
struct Subset {
    weight: i64,
    profit: i64,
    size: usize,
    parent: usize,
    /// The index in the packing after that of its last member.
    end: usize,
}

/// An exchange that gives a dominating packing.
#[derive(Clone, Copy)]
pub(super) struct Exchange {
    /// The index of the item that comes in.
    pub entrant: usize,
    subset: usize,
}

/// Searches for exchanges, and keeps its memory between searches.
#[derive(Default)]
pub(super) struct Dominance {
    subsets: Vec<Subset>,
    /// The subsets and items looked at so far.
    pub steps: usize,
}

impl Dominance {
    /// An exchange of at most `max_size` of the `packing`, which leaves `room`, for one of the
    /// `items` that is `outside`. The items come by rising weight.
    pub fn find(
        &mut self,
        packing: &[Item],
        room: i64,
        items: &[Item],
        outside: impl Fn(usize) -> bool,
        max_size: usize,
    ) -> Option<Exchange> {
        let heaviest = items.last()?.weight;
        self.subsets.clear();
        self.subsets.push(Subset::default());
        let mut grown = 0;
        for index in 0.. {
            // Most packings fail on a small subset, so larger ones are made only when needed.
            while index == self.subsets.len() {
                self.subsets.get(grown).filter(|subset| subset.size < max_size)?;
                self.grow(grown, packing, heaviest);
                grown += 1;
            }
            let Subset { weight, profit, size, .. } = self.subsets[index];
            self.steps += 1;
            let lightest = items.partition_point(|item| item.weight < weight);
            let fitting = items[lightest..].iter().take_while(|item| item.weight <= weight + room);
            for (item, entrant) in fitting.zip(lightest..) {
                self.steps += 1;
                let is_twin = size == 1 && (item.weight, item.profit) == (weight, profit);
                if item.profit >= profit && !is_twin && outside(entrant) {
                    return Some(Exchange { entrant, subset: index });
                }
            }
        }
        None
    }

    /// Lists the subsets that add one later member to `parent` and weigh at most `heaviest`.
    fn grow(&mut self, parent: usize, packing: &[Item], heaviest: i64) {
        let subset = self.subsets[parent];
        let members =
            packing.iter().zip(1..).skip(subset.end).take(MAX_SUBSETS - self.subsets.len());
        for (member, end) in members {
            let (weight, profit) = (subset.weight + member.weight, subset.profit + member.profit);
            self.steps += 1;
            if weight <= heaviest {
                self.subsets.push(Subset { weight, profit, size: subset.size + 1, parent, end });
            }
        }
    }

    /// The indices in the packing, falling, of the items that leave in the exchange found last.
    pub fn leavers(&self, exchange: Exchange) -> impl Iterator<Item = usize> {
        successors(Some(self.subsets[exchange.subset]), |subset| Some(self.subsets[subset.parent]))
            .map_while(|subset| subset.end.checked_sub(1))
    }
}
