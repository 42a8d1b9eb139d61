//! Finding the knapsacks in use that take an item.

use std::ops::ControlFlow;

use super::fit_index::{BLOCK, FitIndex};
use super::{Place, Rooms};
use crate::online::item::Item;

/// Up to this many slots are simply tried in turn.
const MAX_UNINDEXED: usize = 64;
/// A shortlist is picked from at most this many knapsacks that fit.
const MAX_PROBES: usize = 192;

impl Rooms {
    /// Calls `visit` with each slot that takes the item, until it breaks off. The slots come in
    /// order, but among thousands they start at a place that `turn` picks, and wrap around.
    #[inline]
    pub fn visit_fitting(
        &mut self,
        item: &Item,
        turn: usize,
        mut visit: impl FnMut(&Self, usize) -> ControlFlow<()>,
    ) {
        if self.index.is_none() && self.slots.len() > MAX_UNINDEXED {
            self.index = Some(FitIndex::new(self.resources()));
            (0..self.slots.len()).for_each(|slot| self.enter(slot));
        }
        let rooms = &*self;
        let mut check = |slot| match rooms.takes(Place::Slot(slot), item) {
            true => visit(rooms, slot),
            false => ControlFlow::Continue(()),
        };
        let listed =
            item.allowed.as_ref().filter(|allowed| allowed.iter().all(|range| range.len() == 1));
        let _ = match (listed, &rooms.index) {
            (Some(allowed), _) => {
                allowed.iter().try_for_each(|range| match rooms.place_of(range.start) {
                    Some(Place::Slot(slot)) => check(slot),
                    _ => ControlFlow::Continue(()),
                })
            }
            (None, None) => (0..rooms.slots.len()).try_for_each(check),
            (None, Some(index)) => {
                let start = turn % rooms.slots.len() / 64;
                let (first, blocks) = (start / BLOCK, index.blocks());
                (first..blocks).chain(0..first).try_for_each(|block| {
                    let words = index.candidates(block, &item.sizes);
                    if words == [0; BLOCK] {
                        return ControlFlow::Continue(());
                    }
                    (0..BLOCK).map(|word| (word + start) % BLOCK).try_for_each(|word| {
                        bits(words[word])
                            .try_for_each(|bit| check((block * BLOCK + word) * 64 + bit))
                    })
                })
            }
        };
    }

    /// Whether [`fitting_by_level`](Self::fitting_by_level) serves this item.
    pub fn has_levels_for(&self, item: &Item) -> bool {
        self.levels.is_some() && item.allowed.is_none()
    }

    /// For each level in turn, the fullest bin that takes the item.
    #[inline]
    pub fn fitting_by_level(&self, item: &Item) -> impl Iterator<Item = usize> {
        let rule = (!item.apart.is_empty()).then_some(move |slot| self.admits(slot, item));
        self.levels
            .iter()
            .flat_map(move |levels| levels.fitting(item.weights[0], item.sizes[0], rule))
    }

    /// Replaces `places` with up to `most` knapsacks in use that take the item, and at least one if
    /// any does. Of a longer list it keeps the tightest fits, and others evenly up to the roomiest.
    pub fn shortlist(&mut self, item: &Item, turn: usize, most: usize, places: &mut Vec<Place>) {
        places.clear();
        if self.has_levels_for(item) {
            places.extend(self.fitting_by_level(item).map(Place::Slot));
        } else {
            let (mut probes, mut last) = (0, None);
            self.visit_fitting(item, turn, |rooms, slot| {
                // Neighbours with equal rooms, as empty ones are, make one choice.
                if last
                    .replace(slot)
                    .is_none_or(|last| !rooms.room(last).iter().eq(rooms.room(slot)))
                {
                    places.push(Place::Slot(slot));
                }
                probes += 1;
                if probes < MAX_PROBES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            if places.len() > most {
                places.sort_by_cached_key(|&place| match place {
                    Place::Slot(slot) => self.shares(slot).iter().sum::<f32>().to_bits(),
                    Place::New(_) => u32::MAX,
                });
            }
        }
        if places.len() > most {
            let (tight, last) = (most / 2, places.len() - 1);
            for rank in tight..most {
                places[rank] = places[tight + (rank - tight) * (last - tight) / (most - 1 - tight)];
            }
            places.truncate(most);
        }
    }
}

/// The positions of a word's ones, rising.
fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
