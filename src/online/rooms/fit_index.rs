//! Finds the knapsacks that may fit an item among very many, 64 at a time.
//!
//! Rooms are graded on a logarithmic scale. For each resource and grade, a bit set holds the
//! knapsacks of at least that grade, so an item's candidates are the intersection of one set per
//! resource. Those of the item's own grade may still be too small, and the caller checks them.

/// Eight grades to each halving of the room, down to 1 / 4,096 of the largest capacity.
const GRADES: usize = 98;
const GRADE_SHIFT: u32 = 20;
/// Further resources are left to the caller's check, as each takes 12 bytes per knapsack.
const MAX_RESOURCES: usize = 8;
/// The words that are intersected at once.
pub const BLOCK: usize = 16;

#[derive(Clone, Debug)]
pub struct FitIndex {
    resources: usize,
    /// For each resource and then each grade.
    sets: Vec<Vec<[u64; BLOCK]>>,
    /// For each slot and then each resource, the number of sets that hold it.
    heights: Vec<u8>,
}

impl FitIndex {
    pub fn new(resources: usize) -> Self {
        let resources = resources.min(MAX_RESOURCES);
        Self { resources, sets: vec![Vec::new(); resources * GRADES], heights: Vec::new() }
    }

    /// Enters a slot's room, or takes the slot out.
    pub fn set(&mut self, slot: usize, room: Option<&[f32]>) {
        let (block, word) = (slot / 64 / BLOCK, slot / 64 % BLOCK);
        if block >= self.blocks() {
            self.sets.iter_mut().for_each(|set| set.resize(block + 1, [0; BLOCK]));
            self.heights.resize((block + 1) * BLOCK * 64 * self.resources, 0);
        }
        for resource in 0..self.resources {
            let new = room.map_or(0, |room| grade(room[resource]) + 1);
            let old =
                std::mem::replace(&mut self.heights[slot * self.resources + resource], new as u8);
            for set in &mut self.sets[resource * GRADES..][new.min(old.into())..new.max(old.into())]
            {
                set[block][word] ^= 1 << (slot % 64);
            }
        }
    }

    pub fn blocks(&self) -> usize {
        self.sets[0].len()
    }

    /// The candidates for an item of these sizes among the slots of one block.
    #[inline]
    pub fn candidates(&self, block: usize, sizes: &[f32]) -> [u64; BLOCK] {
        let mut words = [u64::MAX; BLOCK];
        for (sets, &size) in self.sets.chunks_exact(GRADES).zip(sizes) {
            words.iter_mut().zip(&sets[grade(size)][block]).for_each(|(word, set)| *word &= set);
        }
        words
    }
}

/// The leading bits of a float are its logarithm.
fn grade(share: f32) -> usize {
    let below_full =
        (1.0_f32.to_bits() >> GRADE_SHIFT).saturating_sub(share.to_bits() >> GRADE_SHIFT);
    (GRADES - 1).saturating_sub(below_full as usize)
}
