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
        let items = &self.items;
        let mut rooms: Vec<i64> =
            self.knapsacks.rooms().map(|room| items.measure.size(room)).collect();
        rooms.sort_unstable_by(|a, b| b.cmp(a));
        let target = self.target_knapsack().map(|target| target.size);
        let room = target.or(rooms.first().copied()).unwrap_or(0).max(1) as f64;
        let total = |amounts: &[i64]| self.remaining_ranks().map(|rank| amounts[rank]).sum::<i64>();

        let length = 2 * actions + rooms.len() + 3;
        let mut state = Vec::with_capacity(length);
        state.push(self.remaining_ranks().count() as f32);
        state.extend(rooms.iter().map(|&room| (room as f64 / items.size_unit) as f32));
        state.push((total(&items.profits) as f64 / items.profit_unit) as f32);
        state.push((total(&items.sizes) as f64 / items.size_unit) as f32);
        for rank in self.remaining_ranks().take(actions) {
            state.push((items.profits[rank] as f64 / items.max_profit) as f32);
            state.push((items.sizes[rank] as f64 / room) as f32);
        }
        state.resize(length, 0.0);
        state
    }

    /// Which of the first `actions` actions the rules allow: with masking, the items that fit the
    /// target, and otherwise all.
    pub fn mask(&self, actions: usize) -> Vec<bool> {
        let room = self.target().map(|target| self.knapsacks.room(target));
        let fits = |rank| room.is_some_and(|room| self.items.fits(rank, room));
        let fitting = self.remaining_ranks().map(fits).chain(std::iter::repeat(false));
        fitting.take(actions).map(|fits| fits || !self.rules.masking).collect()
    }

    /// Appends the input of the paper's network: the state, padded to `knapsacks`, with its
    /// unbounded fields brought near 1, after a zero if that keeps each item's pair together.
    pub(crate) fn write_scaled_state(&self, actions: usize, knapsacks: usize, out: &mut Vec<f32>) {
        let items = &self.items;
        let state = self.state(actions);
        let (summary, pairs) = state.split_at(state.len() - 2 * actions);
        let (rooms, totals) = summary[1..].split_at(summary.len() - 3);
        let heaviest = items.by_size.last().map_or(1, |&rank| items.sizes[rank as usize].max(1));
        let weight = (heaviest as f64 / items.size_unit) as f32;
        let (profit, slots) = ((items.max_profit / items.profit_unit) as f32, actions as f32);
        if knapsacks.is_multiple_of(2) {
            out.push(0.0);
        }
        out.push(summary[0] / slots);
        out.extend((0..knapsacks).map(|index| rooms.get(index).map_or(0.0, |room| room / weight)));
        out.extend([totals[0] / (profit * slots), totals[1] / (weight * slots)]);
        out.extend(pairs);
    }
}
