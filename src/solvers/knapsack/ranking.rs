//! Items by falling efficiency, sorted only as far from the break item as they are looked at.

use std::ops::Range;

use super::Item;
use super::relaxation::split_at_break;

/// This many items are sorted at once, and then keep their order among equals.
const FEW: usize = 1 << 14;

pub(super) struct Ranking {
    /// Those before `sorted` are at least as efficient as those in it, and those after at most.
    pub items: Vec<Item>,
    sorted: Range<usize>,
}

impl Ranking {
    pub fn new(mut items: Vec<Item>, capacity: i64) -> Self {
        if items.len() <= FEW {
            items.sort_by(Item::by_efficiency);
            return Self { sorted: 0..items.len(), items };
        }
        let (split, _) = split_at_break(&mut items, capacity);
        Self { sorted: split..items.len().min(split + 1), items }
    }

    /// Puts the items next to `core` in their final places. Nothing inside it moves.
    pub fn surround(&mut self, core: &Range<usize>) {
        let batch = FEW.max(4 * self.sorted.len());
        if core.start <= self.sorted.start && self.sorted.start > 0 {
            let better = &mut self.items[..self.sorted.start];
            self.sorted.start = better.len().saturating_sub(batch);
            better.select_nth_unstable_by(self.sorted.start, Item::by_efficiency);
            better[self.sorted.start..].sort_unstable_by(Item::by_efficiency);
        }
        if core.end >= self.sorted.end && self.sorted.end < self.items.len() {
            let worse = &mut self.items[self.sorted.end..];
            let count = worse.len().min(batch);
            worse.select_nth_unstable_by(count - 1, Item::by_efficiency);
            worse[..count].sort_unstable_by(Item::by_efficiency);
            self.sorted.end += count;
        }
    }
}
