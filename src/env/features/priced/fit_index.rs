//! Which of up to 128 items fit into a room, by one look-up per resource.

/// A set of the window's items, one bit each.
pub(super) type Set = u128;

/// Amounts are rounded down to one of this many levels.
const LEVELS: usize = 128;

/// The members of a set, rising.
#[inline(always)]
pub(super) fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

#[derive(Debug, Default)]
pub(super) struct FitIndex {
    /// The whole room, and each item's amounts in turn.
    pub room: Vec<i64>,
    amounts: Vec<i64>,
    /// For each resource, the shift from an amount to its level, and the items up to each level.
    tables: Vec<(u32, [Set; LEVELS])>,
}

impl FitIndex {
    /// Indexes these `resources` of items that fit the room.
    pub fn fill<'a>(
        &mut self,
        resources: &[usize],
        room: &[i64],
        items: impl Iterator<Item = &'a [i64]>,
    ) {
        self.room.clear();
        self.room.extend(resources.iter().map(|&r| room[r]));
        self.amounts.clear();
        items.for_each(|amounts| self.amounts.extend(resources.iter().map(|&r| amounts[r])));
        self.tables.resize(resources.len(), (0, [0; LEVELS]));
        for (r, (shift, table)) in self.tables.iter_mut().enumerate() {
            *shift = (i64::BITS - self.room[r].leading_zeros()).saturating_sub(LEVELS.ilog2());
            let table = &mut table[..=(self.room[r] >> *shift) as usize];
            table.fill(0);
            let mut bit: Set = 1;
            for amount in self.amounts[r..].iter().step_by(resources.len()) {
                table[(amount >> *shift) as usize] |= bit;
                bit <<= 1;
            }
            (1..table.len()).for_each(|level| table[level] |= table[level - 1]);
        }
    }

    #[inline(always)]
    pub fn amounts(&self, item: usize) -> &[i64] {
        &self.amounts[item * self.room.len()..][..self.room.len()]
    }

    #[inline(always)]
    pub fn fits(&self, item: usize, room: &[i64]) -> bool {
        room.iter().zip(self.amounts(item)).fold(0, |signs, (room, amount)| signs | (room - amount))
            >= 0
    }

    /// Sets `left` to the room after an item, and returns the items `among` these that fit it or
    /// nearly do. Returns nothing if the item does not fit.
    #[inline(always)]
    pub fn beside(&self, item: usize, room: &[i64], among: Set, left: &mut [i64]) -> Option<Set> {
        let (mut set, mut signs) = (among, 0);
        let rooms = left.iter_mut().zip(room).zip(self.amounts(item));
        for (((left, room), amount), (shift, table)) in rooms.zip(&self.tables) {
            *left = room - amount;
            signs |= *left;
            set &= table[(*left >> shift) as usize % LEVELS];
        }
        (signs >= 0).then_some(set)
    }
}
