//! Simulated annealing for the greatest profit under the rules.
//!
//! A move shifts a few groups between bins and the outside. The rules always hold, but a
//! bin may be overloaded at a penalty. Each penalty adapts so that its bin is overloaded for a set
//! share of the time, and that share falls to nothing as a cooling ends.

use itertools::{Itertools, izip};
use rand::RngExt;

use super::bin::{Bin, places};
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use super::moves::{Moves, Shift};
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter, Search, Step};

/// The stages of a cooling. Each has one temperature, and ends by adapting the penalties.
const STAGES: usize = 2_000;
/// The highest first temperature, as a share of the mean profit.
const HEAT: f64 = 0.1;
/// The last temperature, as a share of the first.
const COOLING: f64 = 0.015;
/// The share of the time for which a limit is exceeded, until near a cooling's end.
const EXCEEDED: f64 = 0.35;
/// The most moves of a stage, for each group.
const MOST_MOVES: usize = 20;

pub(super) struct Annealing<'a> {
    model: &'a RuleModel<'a>,
    moves: Moves<'a>,
    shifts: Vec<Shift>,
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
    length: usize,
}

impl Search<Bins> for Annealing<'_> {
    fn name(&self) -> &'static str {
        "annealing"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        if self.stage == 0 && !self.restart(incumbent) {
            return meter.spend(100_000).map(|()| Step::Worked);
        }
        let groups = self.model.groups.len();
        let progress = self.stage as f64 / STAGES as f64;
        // The more groups there are, the less disorder a cooling has the time to undo.
        let hottest = self.mean_profit * HEAT.min(20.0 / groups as f64);
        let temperature = hottest * COOLING.powf(progress);
        let mut record = incumbent.loss();
        for _ in 0..self.length {
            meter.spend(120 + 20 * self.model.dimensions())?;
            self.try_move(temperature, rng);
            if self.overloaded == 0 && self.loss < record {
                incumbent.offer_bins(self.model, &self.bins);
                meter.add(20 * groups);
                // Copying a large packing takes long, so it happens once in a stage.
                record = if groups < 2_000 { self.loss } else { 0 };
            }
        }
        self.adapt(EXCEEDED * (4.0 * (0.95 - progress)).clamp(0.0, 1.0));
        meter.add(5 * self.bins.len() * self.model.dimensions());
        self.stage = (self.stage + 1) % STAGES;
        if self.stage == 0 {
            self.length = (self.length * 3 / 2).min(MOST_MOVES * groups);
        }
        Ok(Step::Worked)
    }
}

impl<'a> Annealing<'a> {
    pub fn new(model: &'a RuleModel) -> Self {
        let groups = &model.groups;
        let mean_profit =
            model.groups_that_are(false).map(|g| groups[g].profit as f64).sum::<f64>()
                / model.groups_that_are(false).count().max(1) as f64;
        let usual_rate = |&total: &i64| mean_profit * groups.len() as f64 / total.max(1) as f64;
        Self {
            model,
            moves: Moves::new(model),
            shifts: Vec::new(),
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
            length: (groups.len() / 2).clamp(8, 2_000),
        }
    }

    /// Starts a cooling from the best packing, if there is one.
    fn restart(&mut self, incumbent: &Incumbent) -> bool {
        let Some(best) = incumbent.solution() else { return false };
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
        let mut shifts = std::mem::take(&mut self.shifts);
        if self.moves.draw(&self.bins, &self.places, &mut shifts, rng).is_some() {
            let rise = self.rise(&shifts);
            if rise <= 0.0
                || rise < 12.0 * temperature && rng.random::<f64>() < (-rise / temperature).exp()
            {
                self.make(&mut shifts);
                if !self.keeps_rules(&shifts) {
                    self.make(&mut shifts);
                }
            }
        }
        self.shifts = shifts;
    }

    /// How much a move would raise loss and penalties.
    fn rise(&self, shifts: &[Shift]) -> f64 {
        let groups = &self.model.groups;
        // What the move adds to a place, of an amount that each group has.
        let gain = |place: Option<usize>, amount: &dyn Fn(usize) -> i64| -> i64 {
            let sign = |&(group, to): &Shift| {
                i64::from(to == place) - i64::from(self.places[group] == place)
            };
            shifts.iter().map(|shift| sign(shift) * amount(shift.0)).sum()
        };
        let mut rise = gain(None, &|group| groups[group].profit) as f64;
        let touched = || shifts.iter().flat_map(|&(group, to)| [self.places[group], to]).flatten();
        for (position, bin) in touched().enumerate() {
            if touched().take(position).all(|earlier| earlier != bin) {
                for (resource, &room, rate) in
                    izip!(0_usize.., &self.bins[bin].rooms, &self.rates[bin])
                {
                    let added = gain(Some(bin), &|group| groups[group].weights[resource]);
                    rise += rate * ((added - room).max(0) - (-room).max(0)) as f64;
                }
            }
        }
        rise
    }

    /// Makes a move, and turns it into the one that undoes it.
    fn make(&mut self, shifts: &mut [Shift]) {
        for (group, to) in shifts {
            let from = self.places[*group];
            self.shift(*group, std::mem::replace(to, from));
        }
    }

    /// Whether the groups that have just moved keep `apart` and `max_items`.
    fn keeps_rules(&self, shifts: &[Shift]) -> bool {
        shifts.iter().all(|&(number, _)| {
            let group = &self.model.groups[number];
            self.places[number].map(|place| &self.bins[place]).is_none_or(|bin| {
                bin.rooms.get(self.usual_rates.len()).is_none_or(|&items| items >= 0)
                    && bin.clashes(group, Some(group)).next().is_none()
            })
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
