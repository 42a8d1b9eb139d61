//! Which items fit a room, as bit sets.

use crate::solvers::many_resources::model::{Demand, SparseModel};

/// Weights are told apart by this many leading bits.
const LEVEL_BITS: u32 = 6;

/// Sets are handled in blocks that fill a vector register or two.
pub(super) type Block = [u64; 4];
const BLOCK_BITS: usize = 8 * size_of::<Block>();

/// How one resource's amounts are rounded to levels.
#[derive(Clone, Copy)]
struct Levels {
    shift: u32,
    top: usize,
    /// The number of the set for level 0.
    first: usize,
}

impl Levels {
    #[inline]
    fn set(self, amount: i64) -> usize {
        self.first + self.top.min((amount >> self.shift) as usize)
    }
}

/// For each resource and level, the slots whose weight is at that level or below. A set holds all
/// that fit a room at its level, and a few that just fail to.
pub(super) struct Fits {
    levels: Vec<Levels>,
    sets: Vec<Block>,
    /// The blocks in a set.
    pub width: usize,
}

impl Fits {
    pub fn new(model: &SparseModel) -> Self {
        let mut next = 0;
        let levels = model.instance.resources().iter().map(|resource| {
            let heaviest = resource.weights().iter().copied().max().unwrap_or(0);
            let shift = (i64::BITS - heaviest.leading_zeros()).saturating_sub(LEVEL_BITS);
            let (first, top) = (next, (heaviest >> shift) as usize);
            next += top + 1;
            Levels { shift, top, first }
        });
        Self { levels: levels.collect(), sets: Vec::new(), width: 0 }
    }

    /// Lists slots with these demands, and returns the work done.
    pub fn load<'a>(&mut self, slots: impl ExactSizeIterator<Item = &'a [Demand]>) -> usize {
        let width = slots.len().div_ceil(BLOCK_BITS).max(1);
        let count = self.levels.last().map_or(0, |levels| levels.first + levels.top + 1);
        self.width = width;
        self.sets.clear();
        self.sets.resize(count * width, [!0; _]);
        // A slot leaves the set just below its level, and then all further down.
        for (slot, demands) in slots.enumerate() {
            for &(resource, weight) in demands {
                let levels = self.levels[resource];
                let set = levels.set(weight);
                if set > levels.first {
                    remove(&mut self.sets[(set - 1) * width..], slot);
                }
            }
        }
        for levels in &self.levels {
            for index in (levels.first * width..(levels.first + levels.top) * width).rev() {
                self.sets[index] = both(self.sets[index], self.sets[index + width]);
            }
        }
        2 * self.sets.len()
    }

    /// One word of the set for this much room.
    #[inline]
    pub fn word(&self, resource: usize, room: i64, index: usize) -> u64 {
        self.sets.as_flattened()
            [self.levels[resource].set(room) * self.width * BLOCK_BITS / 64 + index]
    }

    /// One word of a set of slots that are all lighter than `weight`.
    #[inline]
    pub fn word_below(&self, resource: usize, weight: i64, index: usize) -> u64 {
        let room = weight.saturating_sub(1 << self.levels[resource].shift);
        if room < 0 { 0 } else { self.word(resource, room, index) }
    }

    /// One block of the set for this much room.
    #[inline]
    pub fn block(&self, resource: usize, room: i64, index: usize) -> Block {
        self.sets[self.levels[resource].set(room) * self.width + index]
    }
}

/// The block that holds a slot, and the later slots in it.
#[inline]
pub(super) fn after(slot: usize) -> (usize, Block) {
    const LATER: [Block; BLOCK_BITS] = {
        let (mut sets, mut slot) = ([[0; _]; _], BLOCK_BITS - 1);
        while slot > 0 {
            sets[slot - 1] = sets[slot];
            sets[slot - 1][slot / 64] |= 1 << (slot % 64);
            slot -= 1;
        }
        sets
    };
    (slot / BLOCK_BITS, LATER[slot % BLOCK_BITS])
}

#[inline]
pub(super) fn both(a: Block, b: Block) -> Block {
    std::array::from_fn(|word| a[word] & b[word])
}

/// The set of the first `count` slots, in `width` blocks.
pub(super) fn all(count: usize, width: usize) -> impl Iterator<Item = Block> {
    let word = move |index: usize| !u64::MAX.unbounded_shl(count.saturating_sub(64 * index) as u32);
    (0..width).map(move |block| std::array::from_fn(|index| word(block * BLOCK_BITS / 64 + index)))
}

pub(super) fn remove(set: &mut [Block], slot: usize) {
    set.as_flattened_mut()[slot / 64] &= !(1 << (slot % 64));
}
