//! What each search has done for a solve.

use std::thread::{self, ThreadId};
use std::time::Duration;

use serde::Serialize;

use super::meter::ITERATION;

/// The work and the results of one search, over all threads.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SearchStatistics {
    /// The name of the search, or of a solver that gave a start.
    pub name: String,
    /// Its time.
    pub seconds: f64,
    /// Its counted work. That of a start is not counted.
    pub iterations: f64,
    /// How often it found a better packing.
    pub improvements: u64,
    /// How often it moved the bound.
    pub bound_moves: u64,
    /// Whether it found the final packing.
    pub final_packing: bool,
    /// Whether it found the final bound.
    pub final_bound: bool,
}

/// The statistics of all searches, in the order of their first turns.
#[derive(Default)]
pub(crate) struct Ledger {
    pub searches: Vec<SearchStatistics>,
    /// The search that each busy thread works on.
    turns: Vec<(ThreadId, usize)>,
}

impl Ledger {
    /// From now on, what this thread finds goes to the named search.
    pub fn begin_turn(&mut self, name: &str) {
        let known = self.searches.iter().position(|search| search.name == name);
        self.turns.push((thread::current().id(), known.unwrap_or(self.searches.len())));
        if known.is_none() {
            self.searches.push(SearchStatistics { name: name.into(), ..Default::default() });
        }
    }

    pub fn end_turn(&mut self, work: u64, time: Duration) {
        if let Some(turn) = self.own_turn() {
            let search = &mut self.searches[self.turns.remove(turn).1];
            search.iterations += work as f64 / ITERATION as f64;
            search.seconds += time.as_secs_f64();
        }
    }

    pub fn record_packing(&mut self) {
        self.record(|search, is_finder| {
            search.improvements += u64::from(is_finder);
            search.final_packing = is_finder;
        });
    }

    pub fn record_bound(&mut self) {
        self.record(|search, is_finder| {
            search.bound_moves += u64::from(is_finder);
            search.final_bound = is_finder;
        });
    }

    fn record(&mut self, update: impl Fn(&mut SearchStatistics, bool)) {
        let finder = self.own_turn().map(|turn| self.turns[turn].1);
        for (index, search) in self.searches.iter_mut().enumerate() {
            update(search, Some(index) == finder);
        }
    }

    fn own_turn(&self) -> Option<usize> {
        self.turns.iter().rposition(|turn| turn.0 == thread::current().id())
    }
}
