//! The quick end to an episode that ran out of time.

use std::collections::BTreeSet;

use super::Env;
use crate::problem::Solution;

/// With several resources a room of enough size may not take the item; this many are tried.
const TRIES: usize = 16;

impl Env {
    /// The packing so far, completed by best fit: the usable items by falling efficiency, each into
    /// the smallest room that takes it. It takes O(n log m).
    pub(crate) fn completed_greedily(&self) -> Solution {
        let items = &self.items;
        let mut assignment = self.solution().assignment().to_vec();
        let mut rooms: Vec<Vec<i64>> = self.knapsacks.rooms().map(<[i64]>::to_vec).collect();
        let mut open: BTreeSet<_> =
            self.knapsacks.open.iter().map(|open| (open.size, open.index)).collect();
        for rank in self.relaxation.ranks() {
            let large_enough = || open.range((items.sizes[rank], 0)..).copied();
            let mut tried = large_enough().take(TRIES).chain(large_enough().rev().take(TRIES));
            if let Some(home @ (_, index)) =
                tried.find(|&(_, index)| items.fits(rank, &rooms[index]))
            {
                let room = &mut rooms[index];
                room.iter_mut().zip(items.amounts(rank)).for_each(|(room, amount)| *room -= amount);
                open.remove(&home);
                open.insert((items.measure.size(room), index));
                assignment[items.original[rank]] = Some(index);
            }
        }
        Solution::new(assignment)
    }
}
