//! The move of the local searches: a few items of two places are dealt out between them anew, and
//! every way of doing so is looked at. Its cost does not depend on the size of the numbers.

use multiversion::multiversion;
use rand::RngExt;

use super::Packing;
use crate::problem::Random;

const MAX_ITEMS: usize = 8;

/// A number for each deal. Bit i of a deal says that item i of the block changes places.
pub(crate) type Deals = [i64; 1 << MAX_ITEMS];

/// Some items at the ends of the lists of two places.
pub(crate) struct Block {
    places: [usize; 2],
    /// How many come from each place.
    counts: [usize; 2],
}

impl Block {
    /// Draws the items. `pick` chooses among those of a place that are not drawn yet.
    pub fn draw(
        packing: &mut Packing,
        places: [usize; 2],
        mut pick: impl FnMut(usize, &[usize]) -> usize,
    ) -> Self {
        let [first, second] = places.map(|place| packing.contents[place].len());
        let from_first = first.min(MAX_ITEMS - second.min(MAX_ITEMS / 2));
        let counts = [from_first, second.min(MAX_ITEMS - from_first)];
        for (place, count) in places.into_iter().zip(counts) {
            let items = &mut packing.contents[place];
            if count < items.len() {
                for end in (items.len() - count..items.len()).rev() {
                    let position = pick(place, &items[..=end]);
                    items.swap(position, end);
                }
            }
        }
        Self { places, counts }
    }

    pub fn deal_count(&self) -> usize {
        1 << (self.counts[0] + self.counts[1])
    }

    /// For each deal, how much of `amounts` the first place gains from the second.
    pub fn gains<'a>(&self, packing: &Packing, amounts: &[i64], deals: &'a mut Deals) -> &'a [i64] {
        let mut changes = [0; MAX_ITEMS];
        let mut count = 0;
        for (side, sign) in [(0, -1), (1, 1)] {
            for &item in packing.contents[self.places[side]].iter().rev().take(self.counts[side]) {
                changes[count] = sign * amounts[item];
                count += 1;
            }
        }
        subset_sums(&changes[..count], deals);
        &deals[..1 << count]
    }

    pub fn apply(&self, packing: &mut Packing, deal: usize) {
        let mut moves = [(0, 0); MAX_ITEMS];
        let (mut count, mut bit) = (0, 0);
        for side in 0..2 {
            let (place, other) = (self.places[side], self.places[1 - side]);
            for position in (0..packing.contents[place].len()).rev().take(self.counts[side]) {
                if deal >> bit & 1 == 1 {
                    moves[count] = (packing.take(place, position), other);
                    count += 1;
                }
                bit += 1;
            }
        }
        moves[..count].iter().for_each(|&(item, place)| packing.put(item, place));
    }
}

/// A set of deals, at first all that change something.
pub(crate) struct Shortlist([u64; (1 << MAX_ITEMS) / 64]);

impl Shortlist {
    pub fn new(block: &Block) -> Self {
        let mut words = std::array::from_fn(|word| {
            let count = block.deal_count().saturating_sub(64 * word).min(64);
            ((1_u128 << count) - 1) as u64
        });
        words[0] &= !1;
        Self(words)
    }

    /// Keeps the deals whose gain lies in `low..=high`, and tells whether any is left.
    pub fn keep(&mut self, gains: &[i64], low: i64, high: i64) -> bool {
        for (word, gains) in self.0.iter_mut().zip(gains.chunks(64)) {
            *word &= within(gains, low, high);
        }
        self.0.iter().any(|&word| word != 0)
    }

    /// One of the deals, of which there must be some.
    pub fn choose(&self, rng: &mut Random) -> usize {
        let mut skip =
            rng.random_range(0..self.0.iter().map(|word| word.count_ones()).sum::<u32>());
        let mut index = 0;
        while skip >= self.0[index].count_ones() {
            skip -= self.0[index].count_ones();
            index += 1;
        }
        let word = (0..skip).fold(self.0[index], |word, _| word & (word - 1));
        64 * index + word.trailing_zeros() as usize
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn subset_sums(amounts: &[i64], sums: &mut Deals) {
    sums[0] = 0;
    for (bit, &amount) in amounts.iter().enumerate() {
        let (without, with) = sums.split_at_mut(1 << bit);
        with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + amount);
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn within(gains: &[i64], low: i64, high: i64) -> u64 {
    let bits = gains.iter().enumerate();
    bits.fold(0, |word, (bit, &gain)| word | u64::from(low <= gain && gain <= high) << bit)
}
