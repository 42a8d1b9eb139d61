//! The dominance test of Proposition 1 and section V-A.
//!
//! A knapsack's packing is dominated if one item from outside can take the place of a subset of it,
//! weighing no less and earning no less. An item equal to the one it replaces does not count.

use std::iter::successors;

use crate::solvers::single::Item;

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
        let mut index = 0;
        while let Some(&subset) = self.subsets.get(index) {
            let Subset { weight, profit, size, end, .. } = subset;
            self.steps += 1;
            let lightest = items.partition_point(|item| item.weight < weight);
            for (entrant, item) in items.iter().enumerate().skip(lightest) {
                if item.weight > weight + room {
                    break;
                }
                self.steps += 1;
                let is_twin = size == 1 && (item.weight, item.profit) == (weight, profit);
                if item.profit >= profit && !is_twin && outside(entrant) {
                    return Some(Exchange { entrant, subset: index });
                }
            }
            if size < max_size {
                let larger = packing.iter().enumerate().skip(end).map(|(at, member)| Subset {
                    weight: weight + member.weight,
                    profit: profit + member.profit,
                    size: size + 1,
                    parent: index,
                    end: at + 1,
                });
                let larger = larger.take(MAX_SUBSETS - self.subsets.len());
                self.steps += larger.len();
                self.subsets.extend(larger.filter(|subset| subset.weight <= heaviest));
            }
            index += 1;
        }
        None
    }

    /// The indices in the packing, falling, of the items that leave in the exchange found last.
    pub fn leavers(&self, exchange: Exchange) -> impl Iterator<Item = usize> {
        successors(Some(self.subsets[exchange.subset]), |subset| Some(self.subsets[subset.parent]))
            .map_while(|subset| subset.end.checked_sub(1))
    }
}
