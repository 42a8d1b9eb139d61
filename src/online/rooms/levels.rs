//! Open bins of one resource, by how much room they have.

use std::collections::BTreeSet;

/// Rooms fall into this many steps of the capacity, so whole sizes up to 256 are told apart.
pub const STEPS: usize = 256;
/// The length of a table with an entry for each level, padded for vector instructions.
pub const LEVELS: usize = STEPS + 8;

/// The level of a share of the capacity. What is larger than the capacity has one above the top.
#[inline(always)]
pub fn level(share: f32) -> usize {
    ((share * STEPS as f32 + 0.01) as u16 as usize).min(STEPS + 1)
}

#[derive(Clone, Debug)]
pub struct Levels {
    /// For each level, the exact room and the slot of its bins.
    bins: Vec<BTreeSet<(i128, usize)>>,
    /// A bit for each level that has a bin, and the slot of its fullest one.
    occupied: [u64; STEPS / 64 + 1],
    fullest: [usize; STEPS + 1],
    /// For each level, the number of bins at it, and at or below it.
    pub counts: [f32; LEVELS],
    pub totals: [f32; LEVELS],
}

impl Levels {
    pub fn new() -> Self {
        Self {
            bins: vec![BTreeSet::new(); STEPS + 1],
            occupied: [0; _],
            fullest: [0; _],
            counts: [0.0; _],
            totals: [0.0; _],
        }
    }

    /// Adds a bin, or takes it out.
    pub fn set(&mut self, slot: usize, room: i128, share: f32, is_present: bool) {
        let level = level(share);
        match is_present {
            true => self.bins[level].insert((room, slot)),
            false => self.bins[level].remove(&(room, slot)),
        };
        let fullest = self.bins[level].first();
        self.fullest[level] = fullest.map_or(0, |bin| bin.1);
        self.occupied[level / 64] &= !(1 << (level % 64));
        self.occupied[level / 64] |= u64::from(fullest.is_some()) << (level % 64);
        let change = if is_present { 1.0 } else { -1.0 };
        self.counts[level] += change;
        self.totals[level..].iter_mut().for_each(|total| *total += change);
    }

    /// For each level in turn, the fullest bin that has room for the weight. If there is a rule,
    /// it must also be one that the rule admits.
    #[inline]
    pub fn fitting(
        &self,
        weight: i128,
        share: f32,
        rule: Option<impl Fn(usize) -> bool>,
    ) -> impl Iterator<Item = usize> {
        let (own, mut next) = (level(share), level(share));
        std::iter::from_fn(move || {
            while next <= STEPS {
                let later = self.occupied[next / 64] >> (next % 64);
                if later == 0 {
                    next = (next + 1).next_multiple_of(64);
                    continue;
                }
                let at = next + later.trailing_zeros() as usize;
                next = at + 1;
                if at > own && rule.is_none() {
                    return Some(self.fullest[at]);
                }
                let mut slots = self.bins[at].range((weight, 0)..).map(|bin| bin.1);
                if let Some(slot) =
                    slots.find(|&slot| rule.as_ref().is_none_or(|admits| admits(slot)))
                {
                    return Some(slot);
                }
            }
            None
        })
    }
}
