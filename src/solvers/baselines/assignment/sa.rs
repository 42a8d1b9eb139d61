//! The simulated annealing baseline of Rizqa et al. (2025, Table 3).
//!
//! The paper speaks only of hybrid neighbourhoods. Ours gives one item a random place or swaps the
//! places of two, equally often, and then repairs. A move takes time for the items of the knapsacks
//! that it touches. Cooling after every move would end the run after 225 of its 100,000, so each
//! temperature gets an equal share of the iterations, or of the time.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::encoding::{Encoding, OUT, Place, Repair};
use crate::problem::{Instance, Random, random};
use crate::solvers::baselines::parameter::require;
use crate::solvers::baselines::run::Run;
use crate::solvers::{Context, Found, SolveError, Solver};

/// The moves between two updates of the temperature.
const MOVES_PER_UPDATE: u64 = 32;

/// Simulated annealing over assignment vectors. An iteration is one move. Temperatures are in the
/// units in which the instance gives its profits.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Sa {
    /// The first temperature.
    pub initial_temperature: f64,
    /// The factor from each temperature to the next.
    pub cooling: f64,
    /// The run ends where the temperature would fall below this.
    pub final_temperature: f64,
    /// Which items leave an overloaded knapsack.
    pub repair: Repair,
}

impl Default for Sa {
    fn default() -> Self {
        Self {
            initial_temperature: 1000.0,
            cooling: 0.95,
            final_temperature: 0.01,
            repair: Repair::LeastProfit,
        }
    }
}

impl Solver for Sa {
    fn name(&self) -> &str {
        "sa"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        SolveError::require_plain(self.name(), instance)?;
        let Self { initial_temperature: hottest, cooling, final_temperature: coldest, .. } = *self;
        require(self, "initial_temperature", hottest, 1e-9..=1e18)?;
        require(self, "cooling", cooling, 0.001..=0.999_999)?;
        require(self, "final_temperature", coldest, 1e-9..=hottest)?;
        let stages = (coldest / hottest).log(cooling).floor() + 1.0;
        let unit = instance.profit_scale().factor() as f64;

        let mut rng = random(context.seed, 0);
        let mut state = State::draw(Encoding::new(instance, self.repair), &mut rng);
        let (items, last) = (state.places.len(), state.encoding.last_place());
        let mut run = Run::start(instance, context, 100_000, 64);
        run.improves(state.profit);
        let (mut moves, mut temperature) = (0, 0.0);
        while run.proceed() {
            if moves % MOVES_PER_UPDATE == 0 {
                let stage = (run.progress() * stages).floor().min(stages - 1.0);
                temperature = unit * hottest * cooling.powf(stage);
            }
            moves += 1;
            let (before, item) = (state.profit, rng.random_range(0..items));
            if rng.random() {
                state.try_move(&[(item, rng.random_range(OUT..=last))]);
            } else {
                let other = rng.random_range(0..items);
                state.try_move(&[(item, state.places[other]), (other, state.places[item])]);
            }
            let gain = (state.profit - before) as f64;
            if gain < 0.0 && rng.random::<f64>() >= (gain / temperature).exp() {
                state.undo();
            } else if run.improves(state.profit) {
                state.keep_as_best();
            }
        }
        Ok(run.finish(state.encoding.decode(&state.best)))
    }
}

/// A feasible packing that can take back its last move.
struct State {
    encoding: Encoding,
    places: Vec<Place>,
    /// The items of each place but [`OUT`], the most valuable first.
    contents: Vec<Vec<usize>>,
    profit: i64,
    /// The items of the last move, and where they came from.
    journal: Vec<(usize, Place)>,
    best: Vec<Place>,
    /// The items moved since the best packing, until they are as many as there are items.
    moved: Vec<usize>,
}

impl State {
    /// A random packing, which is the best so far.
    fn draw(mut encoding: Encoding, rng: &mut Random) -> Self {
        let mut best = vec![OUT; encoding.len()];
        encoding.draw(&mut best, rng);
        encoding.empty();
        let places = vec![OUT; encoding.len()];
        let contents = vec![Vec::new(); encoding.last_place() as usize + 1];
        let (journal, moved) = (Vec::new(), Vec::new());
        let mut state = Self { encoding, places, contents, profit: 0, journal, best, moved };
        (0..state.places.len()).for_each(|item| state.relocate(item, state.best[item]));
        state
    }

    /// Puts these items in these places, then drops the least valuable of what is overloaded.
    fn try_move(&mut self, changes: &[(usize, Place)]) {
        self.journal.clear();
        changes.iter().for_each(|&(item, place)| self.record(item, place));
        for &(_, place) in changes {
            while let Some(&cheapest) = self.contents[place as usize].last()
                && self.encoding.is_overloaded(place)
            {
                self.record(cheapest, OUT);
            }
        }
    }

    fn undo(&mut self) {
        while let Some((item, place)) = self.journal.pop() {
            self.relocate(item, place);
        }
    }

    fn keep_as_best(&mut self) {
        if self.moved.len() < self.places.len() {
            self.moved.iter().for_each(|&item| self.best[item] = self.places[item]);
        } else {
            self.best.copy_from_slice(&self.places);
        }
        self.moved.clear();
    }

    fn record(&mut self, item: usize, place: Place) {
        self.journal.push((item, self.places[item]));
        if self.moved.len() < self.places.len() {
            self.moved.push(item);
        }
        self.relocate(item, place);
    }

    fn relocate(&mut self, item: usize, to: Place) {
        let from = std::mem::replace(&mut self.places[item], to);
        if from != OUT {
            let contents = &mut self.contents[from as usize];
            contents.remove(contents.partition_point(|&other| other < item));
            self.encoding.take(item, from);
            self.profit -= self.encoding.profit(item);
        }
        if to != OUT {
            let contents = &mut self.contents[to as usize];
            contents.insert(contents.partition_point(|&other| other < item), item);
            self.encoding.put(item, to);
            self.profit += self.encoding.profit(item);
        }
    }
}
