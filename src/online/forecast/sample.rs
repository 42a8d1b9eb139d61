//! The latest items, digested so that those which fit a room are found in a few instructions.

use std::collections::VecDeque;
use std::sync::Arc;

use itertools::Itertools;

use super::lower;

/// The items that are kept. A history fills the window at first, and the stream pushes it out.
const WINDOW: usize = 256;
/// The digest is renewed when this part of the sample is new.
const RENEWAL: usize = 3;
/// The steps in which a room is compared with the sample's sizes.
const CELLS: usize = 256;
/// Keeps ratios finite where a resource or the profit is zero throughout.
const TINY: f32 = 1e-9;

/// The items by falling profit, in this many blocks of equal share.
pub const BLOCKS: usize = 8;
/// A set of the sample's items, with a word for each block.
pub type FitSet = [u32; BLOCKS];

#[derive(Clone, Debug)]
pub struct Sample {
    resources: usize,
    /// For each item its profit and then its sizes, the oldest first.
    window: VecDeque<f32>,
    /// The items that the digest has not seen.
    fresh: usize,
    pub digest: Arc<Digest>,
}

#[derive(Debug, Default)]
pub struct Digest {
    /// By falling profit: each item's profit, and a column of sizes for each resource. All are
    /// divided by their means.
    pub profits: Vec<f32>,
    pub columns: Vec<Vec<f32>>,
    pub mean_profit: f32,
    pub mean_sizes: Vec<f32>,
    /// By how much each block's mean profit exceeds the next one's.
    pub drops: [f32; BLOCKS],
    /// The profit of the item at each bit of a set, and 0 after the last.
    profit_at: Vec<f32>,
    /// For each resource: the factor from a share to its squared cell, and the items that fit each cell.
    cells: Vec<(f32, Vec<FitSet>)>,
}

impl Sample {
    pub fn new(resources: usize) -> Self {
        Self { resources, window: VecDeque::new(), fresh: 0, digest: Arc::default() }
    }

    pub fn observe(&mut self, profit: f32, sizes: &[f32]) {
        if self.window.len() == WINDOW * (1 + self.resources) {
            self.window.drain(..=self.resources);
        }
        self.window.push_back(profit);
        self.window.extend(sizes);
        self.fresh += 1;
    }

    /// Renews the digest if enough is new, and says whether it did.
    pub fn renew(&mut self) -> bool {
        let is_due = RENEWAL * self.fresh > self.digest.len();
        if is_due {
            self.digest = Arc::new(Digest::new(self.window.make_contiguous(), self.resources));
            self.fresh = 0;
        }
        is_due
    }
}

impl Digest {
    fn new(window: &[f32], resources: usize) -> Self {
        let key = |(at, item): (usize, &[f32])| u64::from(!item[0].to_bits()) << 32 | at as u64;
        let keys = window.chunks_exact(1 + resources).enumerate().map(key).sorted_unstable();
        let items = keys.map(|key| &window[key as u32 as usize * (1 + resources)..]).collect_vec();
        let count = items.len();
        let normalized = |field: usize| {
            let mut values = items.iter().map(|item| item[field]).collect_vec();
            let mean = (values.iter().sum::<f32>() / count as f32).max(TINY);
            values.iter_mut().for_each(|value| *value /= mean);
            (values, mean)
        };
        let (profits, mean_profit) = normalized(0);
        let (columns, mean_sizes) = (1..=resources).map(normalized).unzip();
        let mut digest = Self { profits, columns, mean_profit, mean_sizes, ..Self::default() };

        let bits = (0..count).map(|item| digest.bit(item)).collect_vec();
        digest.profit_at = vec![0.0; WINDOW + 1];
        bits.iter().zip(&digest.profits).for_each(|(&bit, &profit)| digest.profit_at[bit] = profit);
        let block_mean = |block: usize| {
            let start = (block * count).div_ceil(BLOCKS).min(count - 1);
            let end = ((block + 1) * count).div_ceil(BLOCKS).max(start + 1);
            digest.profits[start..end].iter().sum::<f32>() / (end - start) as f32
        };
        let mean_or_zero = |block| if block < BLOCKS { block_mean(block) } else { 0.0 };
        digest.drops = std::array::from_fn(|block| block_mean(block) - mean_or_zero(block + 1));

        for field in 1..=resources {
            let largest = items.iter().map(|item| item[field]).fold(TINY, |a, b| -lower(-a, -b));
            let factor = ((CELLS - 1) * (CELLS - 1)) as f32 / largest;
            let mut sets = vec![FitSet::default(); CELLS];
            for (item, &bit) in items.iter().zip(&bits) {
                sets[cell(item[field], factor)][bit / 32] |= 1 << (bit % 32);
            }
            let mut smaller = FitSet::default();
            for set in &mut sets {
                (0..BLOCKS).for_each(|word| smaller[word] |= set[word]);
                *set = smaller;
            }
            digest.cells.push((factor, sets));
        }
        digest
    }

    pub fn len(&self) -> usize {
        self.profits.len()
    }

    /// A small sample is spread over all blocks.
    #[inline]
    fn bit(&self, item: usize) -> usize {
        (item as u32 * WINDOW as u32 / self.len() as u32) as usize
    }

    /// The set of the items whose value is above zero.
    pub fn positive(&self, values: &[f32]) -> FitSet {
        let mut set = FitSet::default();
        if self.len() == WINDOW {
            for (word, values) in set.iter_mut().zip(values.as_chunks::<32>().0) {
                *word = (0..32).fold(0, |word, bit| word | u32::from(values[bit] > 0.0) << bit);
            }
            return set;
        }
        for (item, &value) in values[..self.len()].iter().enumerate() {
            let bit = self.bit(item);
            set[bit / 32] |= u32::from(value > 0.0) << (bit % 32);
        }
        set
    }

    /// The items that fit a room, to the precision of a cell.
    #[inline(always)]
    pub fn fitting(&self, room: impl Iterator<Item = f32>) -> FitSet {
        let mut set = [u32::MAX; BLOCKS];
        for ((factor, sets), share) in self.cells.iter().zip(room) {
            set.iter_mut().zip(&sets[cell(share, *factor)]).for_each(|(word, fits)| *word &= fits);
        }
        set
    }

    /// The greatest profit in a set, or 0.
    #[inline(always)]
    pub fn best_profit(&self, set: &FitSet) -> f32 {
        let first = |later, (block, word): (usize, &u32)| match word {
            0 => later,
            _ => 32 * block + word.trailing_zeros() as usize,
        };
        self.profit_at[set.iter().enumerate().rev().fold(WINDOW, first)]
    }
}

/// Cells follow the square root, so that small sizes are told apart beside a few large ones.
#[inline(always)]
fn cell(share: f32, factor: f32) -> usize {
    let root = (share * factor).sqrt();
    // Adding 2^23 rounds to a whole number, which is then in the lowest bits.
    (lower(root, (CELLS - 1) as f32) + 8_388_608.0).to_bits() as usize % CELLS
}
