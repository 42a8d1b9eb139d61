//! The choice of a step's candidates, by looking ahead from the most promising items.

use super::completion::{Completer, Pattern};
use super::fit_index::members;
use super::window::Window;
use crate::env::features::shortlist::Shortlist;

/// Dives start from this many items, and from each candidate that none of them found.
const SEEDS: usize = 24;
/// There are no dives while the target's reach is above this: with other knapsacks open, and alone.
const HORIZON: f32 = 12.0;
const LAST_HORIZON: f32 = 16.0;

#[derive(Debug, Default)]
pub(super) struct Lookahead {
    /// For each entry of the window: its worth with its best follower, and its best pattern.
    pub paired: Vec<f32>,
    pub closings: Vec<Pattern>,
    /// What each dive found.
    pub patterns: Vec<Pattern>,
    pub completer: Completer,
    shortlist: Shortlist,
}

impl Lookahead {
    /// Fills the empty `candidates` with up to `limit` of the window's entries.
    pub fn choose(&mut self, window: &Window, limit: usize, candidates: &mut Vec<usize>) {
        let Self { paired, closings, patterns, completer, shortlist } = self;
        let (reduced, entries) = (&window.program.reduced, &window.entries);
        let everyone = 0..entries.len();
        paired.clear();
        paired.extend(everyone.clone().map(|item| completer.with_one(window, item)));
        closings.clear();
        closings.resize(entries.len(), Pattern::default());
        patterns.clear();

        let horizon = if window.share < 1.0 { HORIZON } else { LAST_HORIZON };
        let is_near = window.reach(&window.index.room) < horizon;
        let mut dive = |item: usize, closings: &mut [Pattern]| {
            let pattern = completer.dive(window, item);
            patterns.push(pattern);
            for member in members(pattern.items) {
                if pattern.worth >= closings[member].worth {
                    closings[member] = pattern;
                }
            }
        };
        let bulky = |item: usize| entries[item].cost + 8.0 * reduced[item];
        if is_near {
            candidates.extend(everyone.clone());
            let promise = |item: usize| [reduced[item], paired[item], bulky(item)].map(f64::from);
            shortlist.cut(candidates, SEEDS, promise);
            candidates.drain(..).for_each(|item| dive(item, closings));
        }
        candidates.extend(everyone);
        shortlist.cut(candidates, limit, |item| {
            let closing = closings[item].worth + 0.01 * reduced[item];
            [closing, bulky(item), entries[item].surplus].map(f64::from)
        });
        for &item in candidates.iter() {
            if is_near && closings[item].items == 0 {
                dive(item, closings);
            }
        }
    }
}
