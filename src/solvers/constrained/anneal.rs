//! Simulated annealing for the greatest profit under the rules.
//!
//! A move shifts a group, or swaps two, between bins and the outside. The rules always hold, but a
//! bin may be overloaded at a penalty. Each penalty adapts so that its bin is overloaded for a set
//! share of the time, and that share falls to nothing as a cooling ends.

use itertools::{Itertools, izip};
use rand::RngExt;

use super::bin::{Bin, places};
use super::groups::Group;
use super::incumbent::Incumbent;
use super::model::Model;
use super::search::Search;
use crate::problem::Random;
use crate::solvers::reference::meter::Meter;
use crate::solvers::single::Limit;

/// The stages of a cooling. Each has one temperature, and ends by adapting the penalties.
const STAGES: usize = 2_000;
/// How far apart in the order of size two groups count as alike.
const NEAR: usize = 12;
/// The first temperature as a share of the mean profit, at most, and the last as a share of that.
const HEAT: f64 = 0.1;
const COOLING: f64 = 0.015;
/// The share of the time for which a limit is exceeded, until near a cooling's end.
const EXCEEDED: f64 = 0.35;
/// The most moves of a stage, for each group.
const MOST_MOVES: usize = 20;

pub(super) struct Annealing<'a> {
    model: &'a Model<'a>,
    by_size: Vec<usize>,
    bins: Vec<Bin>,
    places: Vec<Option<usize>>,
    loss: i64,
    /// The number of overloaded bins, and each bin's penalty per unit of each resource.
    overloaded: usize,
    rates: Vec<Vec<f64>>,
    /// The profit per unit of each resource, over all groups.
    usual_rates: Vec<f64>,
    mean_profit: f64,
    stage: usize,
    /// The moves of a stage. Each cooling has more than the last.
    moves: usize,
}

impl Search for Annealing<'_> {
    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        if self.stage == 0 && !self.restart(incumbent) {
            return meter.spend(100_000).map(|()| true);
        }
        let groups = self.model.groups.len();
        let progress = self.stage as f64 / STAGES as f64;
        // The more groups there are, the less disorder a cooling has the time to undo.
        let hottest = self.mean_profit * HEAT.min(20.0 / groups as f64);
        let temperature = hottest * COOLING.powf(progress);
        let mut record = incumbent.loss();
        for _ in 0..self.moves {
            meter.spend(40 + 5 * self.model.dimensions())?;
            self.try_move(temperature, rng);
            if self.overloaded == 0 && self.loss < record {
                incumbent.offer(&self.bins);
                meter.add(20 * groups);
                // Copying a large packing takes long, so it happens once in a stage.
                record = if groups < 2_000 { self.loss } else { 0 };
            }
        }
        self.adapt(EXCEEDED * (4.0 * (0.95 - progress)).clamp(0.0, 1.0));
        meter.add(5 * self.bins.len() * self.model.dimensions());
        self.stage = (self.stage + 1) % STAGES;
        if self.stage == 0 {
            self.moves = (self.moves * 3 / 2).min(MOST_MOVES * groups);
        }
        Ok(true)
    }
}

impl<'a> Annealing<'a> {
    pub fn new(model: &'a Model) -> Self {
        let groups = &model.groups;
        let by_size =
            (0..groups.len()).sorted_by(|&a, &b| groups[a].size.total_cmp(&groups[b].size));
        let mean_profit =
            model.groups_that_are(false).map(|g| groups[g].profit as f64).sum::<f64>()
                / model.groups_that_are(false).count().max(1) as f64;
        let usual_rate = |&total: &i64| mean_profit * groups.len() as f64 / total.max(1) as f64;
        Self {
            model,
            by_size: by_size.collect(),
            bins: Vec::new(),
            places: Vec::new(),
            loss: 0,
            overloaded: 0,
            rates: Vec::new(),
            usual_rates: model.totals[..model.instance.resources().len()]
                .iter()
                .map(usual_rate)
                .collect(),
            mean_profit,
            stage: 0,
            moves: (groups.len() / 2).clamp(8, 2_000),
        }
    }

    /// Starts a cooling from the best packing, if there is one.
    fn restart(&mut self, incumbent: &Incumbent) -> bool {
        let Some(best) = incumbent.bins() else { return false };
        self.bins = best.iter().cloned().chain(Bin::spare(self.model, &best)).collect();
        self.places = places(self.model, &self.bins);
        let outside = self.places.iter().positions(Option::is_none);
        self.loss = outside.map(|group| self.model.groups[group].profit).sum();
        self.overloaded = 0;
        let rates = self.usual_rates.iter().map(|rate| 4.0 * rate).collect_vec();
        self.rates = vec![rates; self.bins.len()];
        true
    }

    fn try_move(&mut self, temperature: f64, rng: &mut Random) {
        let count = self.by_size.len();
        let rank = rng.random_range(0..count);
        let first = self.by_size[rank];
        let second = match rng.random_range(0..8) {
            0 => None,
            1..4 => Some(rng.random_range(0..count)),
            _ => Some(rng.random_range(rank.saturating_sub(NEAR)..count.min(rank + NEAR + 1))),
        };
        let (second, from) = (second.map(|rank| self.by_size[rank]), self.places[first]);
        let to = match second {
            Some(second) => self.places[second],
            None if from.is_some() && rng.random_ratio(1, 4) => None,
            None => Some(rng.random_range(0..self.bins.len())),
        };
        if from == to {
            return;
        }
        let [leaving, entering] = [Some(first), second].map(|g| g.map(|g| &self.model.groups[g]));
        let rise = self.rise(from, leaving, entering) + self.rise(to, entering, leaving);
        let accepts = rise <= 0.0
            || rise < 12.0 * temperature && rng.random::<f64>() < (-rise / temperature).exp();
        if accepts
            && self.keeps_rules(from, leaving, entering)
            && self.keeps_rules(to, entering, leaving)
        {
            self.shift(first, to);
            second.into_iter().for_each(|second| self.shift(second, from));
        }
    }

    /// How much loss and penalty rise at a place where one group takes over from another.
    fn rise(&self, place: Option<usize>, leaving: Option<&Group>, entering: Option<&Group>) -> f64 {
        let gain =
            |amount: &dyn Fn(&Group) -> i64| entering.map_or(0, amount) - leaving.map_or(0, amount);
        let Some(bin) = place else { return gain(&|group| group.profit) as f64 };
        let dimensions = izip!(0.., &self.bins[bin].rooms, &self.rates[bin]);
        let rises = dimensions.map(|(dimension, &room, rate): (usize, _, _)| {
            let added = gain(&|group| group.weights[dimension]);
            rate * ((added - room).max(0) - (-room).max(0)) as f64
        });
        rises.sum()
    }

    fn keeps_rules(
        &self,
        place: Option<usize>,
        leaving: Option<&Group>,
        entering: Option<&Group>,
    ) -> bool {
        entering.is_none_or(|group| match place.map(|bin| &self.bins[bin]) {
            Some(bin) => {
                let count = self.usual_rates.len();
                let freed = || leaving.map_or(0, |leaving| leaving.weights[count]);
                bin.rooms.get(count).is_none_or(|room| group.weights[count] <= room + freed())
                    && self.model.admits(bin.kind, group)
                    && bin.clashes(group, leaving).next().is_none()
            }
            None => !group.required,
        })
    }

    fn shift(&mut self, group: usize, to: Option<usize>) {
        let from = std::mem::replace(&mut self.places[group], to);
        for (place, enters) in [(from, false), (to, true)] {
            let profit = self.model.groups[group].profit;
            let Some(bin) = place.map(|bin| &mut self.bins[bin]) else {
                self.loss += if enters { profit } else { -profit };
                continue;
            };
            self.overloaded -= usize::from(bin.is_overloaded());
            let change = if enters { Bin::add } else { Bin::remove };
            change(bin, self.model, group);
            self.overloaded += usize::from(bin.is_overloaded());
        }
    }

    /// Moves each penalty towards the rate at which its limit is exceeded this share of the time.
    fn adapt(&mut self, share: f64) {
        for (bin, rates) in self.bins.iter().zip(&mut self.rates) {
            for (&room, rate, usual) in izip!(&bin.rooms, rates, &self.usual_rates) {
                let factor = 1.0 + 0.05 * (f64::from(room < 0) - share);
                *rate = (*rate * factor).clamp(0.05 * usual, 1e9 * usual);
            }
        }
    }
}
