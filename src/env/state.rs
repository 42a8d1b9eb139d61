//! The state vector of the paper's Figure 1, and the action mask.

use super::Env;

impl Env {
    /// The paper's state for N = `actions`, in the user's units. Its 2N + M + 3 fields are:
    ///
    /// - the number of remaining items;
    /// - the room in each of the M knapsacks, falling;
    /// - the total profit and the total weight of the remaining items;
    /// - for the first N remaining items by falling efficiency, the profit over the instance's
    ///   greatest and the weight over the target's room, then zeros.
    pub fn state(&self, actions: usize) -> Vec<f32> {
        let knapsacks = self.knapsacks.rooms().count();
        let mut state = vec![0.0; 2 * actions + knapsacks + 3];
        self.fill_state(self.remaining_ranks(), knapsacks, &mut state);
        state
    }

    /// Which of the first `actions` actions the rules allow: with masking, the items that fit the
    /// target, and otherwise all.
    pub fn mask(&self, actions: usize) -> Vec<bool> {
        let mut mask = vec![false; actions];
        self.fill_mask(self.remaining_ranks(), &mut mask);
        mask
    }

    /// Appends the input of the paper's network.
    pub(crate) fn write_scaled_state(&self, actions: usize, knapsacks: usize, out: &mut Vec<f32>) {
        let start = out.len();
        out.resize(start + (2 * actions + knapsacks + 3).next_multiple_of(2), 0.0);
        self.fill_scaled_state(self.remaining_ranks(), knapsacks, &mut out[start..]);
    }

    /// Writes the state over zeros, with its rooms padded to `knapsacks`.
    pub(super) fn fill_state(
        &self,
        remaining: impl Iterator<Item = usize>,
        knapsacks: usize,
        state: &mut [f32],
    ) {
        let items = &*self.items;
        let (summary, pairs) = state.split_at_mut(knapsacks + 3);
        let (rooms, mut largest) = (&mut summary[1..=knapsacks], 0);
        for (field, room) in rooms.iter_mut().zip(self.knapsacks.rooms()) {
            let size = items.measure.size(room);
            largest = largest.max(size);
            *field = (size as f64 / items.size_unit) as f32;
        }
        rooms.sort_unstable_by(|a, b| b.total_cmp(a));

        let room = self.target_knapsack().map_or(largest, |target| target.size).max(1) as f64;
        let (pairs, mut count, mut profit, mut size) = (pairs.as_chunks_mut().0, 0, 0, 0);
        for rank in remaining {
            let (own_profit, own_size) = (items.profits[rank], items.sizes[rank]);
            if let Some(pair) = pairs.get_mut(count) {
                let shares = [own_profit as f64 / items.max_profit, own_size as f64 / room];
                *pair = shares.map(|share| share as f32);
            }
            (count, profit, size) = (count + 1, profit + own_profit, size + own_size);
        }
        summary[0] = count as f32;
        summary[knapsacks + 1] = (profit as f64 / items.profit_unit) as f32;
        summary[knapsacks + 2] = (size as f64 / items.size_unit) as f32;
    }

    /// Writes the input of the paper's network over zeros: the state with its unbounded fields
    /// brought near 1, after a zero if that keeps each item's pair together.
    pub(super) fn fill_scaled_state(
        &self,
        remaining: impl Iterator<Item = usize>,
        knapsacks: usize,
        input: &mut [f32],
    ) {
        let items = &self.items;
        let state = &mut input[usize::from(knapsacks.is_multiple_of(2))..];
        self.fill_state(remaining, knapsacks, state);
        let heaviest = items.by_size.last().map_or(1, |&rank| items.sizes[rank as usize].max(1));
        let weight = (heaviest as f64 / items.size_unit) as f32;
        let profit = (items.max_profit / items.profit_unit) as f32;
        let slots = ((state.len() - knapsacks - 3) / 2) as f32;
        state[0] /= slots;
        state[1..=knapsacks].iter_mut().for_each(|room| *room /= weight);
        state[knapsacks + 1] /= profit * slots;
        state[knapsacks + 2] /= weight * slots;
    }

    /// Writes the mask of as many actions as there is room for.
    pub(super) fn fill_mask(&self, remaining: impl Iterator<Item = usize>, mask: &mut [bool]) {
        mask.fill(!self.rules.masking);
        let Some(target) = self.target_knapsack().filter(|_| self.rules.masking) else { return };
        let (items, room) = (&*self.items, self.knapsacks.room(target.index));
        let actions = mask.iter_mut().zip(remaining);
        match *room {
            [room] => actions.for_each(|(allowed, rank)| *allowed = items.sizes[rank] <= room),
            _ => actions.for_each(|(allowed, rank)| *allowed = items.fits(rank, room)),
        }
    }
}
