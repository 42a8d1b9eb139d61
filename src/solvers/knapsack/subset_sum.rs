//! The sums that subsets of weights reach, whatever their profits.

use std::ops::RangeInclusive;

use itertools::Itertools;

/// How many of the first weights that fit together [`completions`] reconsiders.
const RECONSIDERED: usize = 16;
/// The number of sums at which it settles for the subsets found so far.
const LONG_LISTS: usize = 1 << 15;

/// The sums up to a limit that subsets reach, one bit each. The caller keeps the limit small.
pub(crate) struct SubsetSums(Vec<u64>);

impl SubsetSums {
    pub fn new(weights: &[i64], limit: i64) -> Self {
        let mut bits = vec![0_u64; limit as usize / 64 + 1];
        bits[0] = 1;
        for &weight in weights {
            let (words, shift) = (weight as usize / 64, weight % 64);
            for word in (words..bits.len()).rev() {
                let below = if word > words { bits[word - words - 1] } else { 0 };
                bits[word] |= bits[word - words] << shift | below >> 1 >> (63 - shift);
            }
        }
        Self(bits)
    }

    /// The greatest reached sum up to `sum`, which is at most the limit.
    pub fn best_within(&self, sum: i64) -> i64 {
        let mut word = sum as usize / 64;
        let mut bits = self.0[word] & u64::MAX >> (63 - sum % 64);
        while bits == 0 {
            word -= 1;
            bits = self.0[word];
        }
        word as i64 * 64 + i64::from(bits.ilog2())
    }
}

/// Subsets of `weights` with a sum in `range`: the fullest first, and of those the smallest.
/// With them comes the number of sums that were listed.
///
/// The weights go, in order, on two lists whose sums meet in the middle (Horowitz and Sahni 1974),
/// until there are `wanted` subsets or the lists are long. So it prefers early weights, takes about
/// the square root of the range's end, and may miss subsets.
pub(crate) fn completions(
    weights: &[i64],
    range: RangeInclusive<i64>,
    wanted: usize,
) -> (Vec<Vec<usize>>, usize) {
    let totals = weights.iter().scan(0, |total, weight| {
        *total += weight;
        Some(*total)
    });
    let fitting = totals.take_while(|total| total <= range.end()).count();
    let fixed = fitting.saturating_sub(RECONSIDERED);
    let base: i64 = weights[..fixed].iter().sum();
    let (low, high) = (range.start() - base, range.end() - base);
    let mut halves = [(); 2].map(|()| Half { positions: Vec::new(), sums: vec![(0, 0)] });
    let (mut matches, mut effort) = (Vec::new(), 0);
    let mut candidates = (fixed..weights.len()).filter(|&position| weights[position] <= high);
    loop {
        matches.clear();
        let mut partners = &halves[1].sums[..];
        for &(sum, members) in &halves[0].sums {
            while partners[partners.len() - 1].0 > high - sum {
                partners = &partners[..partners.len() - 1];
            }
            let suitable = partners.iter().rev().take_while(|partner| sum + partner.0 >= low);
            matches.extend(
                suitable.take(wanted).map(|&(rest, others)| (sum + rest, [members, others])),
            );
        }
        let length = halves[0].sums.len() + halves[1].sums.len();
        effort += length;
        let open = halves.iter_mut().filter(|half| half.positions.len() < u64::BITS as usize);
        match (open.min_by_key(|half| half.sums.len()), candidates.next()) {
            (Some(half), Some(position)) if matches.len() < wanted && length < LONG_LISTS => {
                half.add(position, weights[position], high);
            }
            _ => break,
        }
    }
    matches.sort_by_key(|&(sum, [first, second])| (-sum, first.count_ones() + second.count_ones()));
    let subset = |&(_, [first, second]): &(i64, [u64; 2])| {
        (0..fixed).chain(halves[0].members(first)).chain(halves[1].members(second)).collect()
    };
    (matches.iter().take(wanted).map(subset).collect(), effort)
}

/// The positions of the subset of a few dozen weights whose sum is greatest within `limit`.
pub(crate) fn fullest_subset(weights: &[i64], limit: i64) -> Vec<usize> {
    let mut halves = [(); 2].map(|()| Half { positions: Vec::new(), sums: vec![(0, 0)] });
    for (position, &weight) in weights.iter().enumerate() {
        halves[position % 2].add(position, weight, limit);
    }
    let mut partners = halves[1].sums.iter().rev().peekable();
    let matches = halves[0].sums.iter().filter_map(|&(sum, members)| {
        while partners.next_if(|partner| sum + partner.0 > limit).is_some() {}
        partners.peek().map(|&&(rest, others)| (sum + rest, members, others))
    });
    let (_, first, second) = matches.max().unwrap_or_default();
    halves[0].members(first).chain(halves[1].members(second)).collect()
}

/// The subsets of some weights by rising sum, each with one bit for each weight.
struct Half {
    positions: Vec<usize>,
    sums: Vec<(i64, u64)>,
}

impl Half {
    fn add(&mut self, position: usize, weight: i64, limit: i64) {
        let bit = 1 << self.positions.len();
        let with = self.sums.iter().map(|&(sum, members)| (sum + weight, members | bit));
        let with = with.take_while(|subset| subset.0 <= limit);
        self.sums = self.sums.iter().copied().merge_by(with, |a, b| a.0 <= b.0).collect();
        self.positions.push(position);
    }

    fn members(&self, bits: u64) -> impl Iterator<Item = usize> + '_ {
        let positions = self.positions.iter().enumerate();
        positions.filter_map(move |(bit, &position)| (bits >> bit & 1 == 1).then_some(position))
    }
}
