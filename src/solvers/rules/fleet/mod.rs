//! The cheapest mix of kinds, by a linear program that lets groups be cut.
//!
//! The [`program`] gives a bound, and fractional counts. Then come trials. Each makes a [`choice`]
//! of whole counts that cost less than the best packing, lets the program say which kind takes
//! which group, [deals](deal) the groups out, and leaves the excess to the [`Overload`] search.
//! What that cannot place goes in by first fit, so even a failed trial gives a packing near its
//! aim.

mod choice;
mod program;
mod rows;
mod shapes;

use std::iter::repeat_n;

use itertools::Itertools;
use rand::RngExt;

use self::choice::Choice;
use self::program::Program;
use self::rows::{MOST_ROWS, Rows};
use super::bin::Bin;
use super::deal::{DRAWS, deal};
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use super::overload::Overload;
use super::sampled_fit::LEAST_GROUPS;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter, Search, Step};

/// After so many choices in a row without room, no cheaper fleet is likely to exist.
const MOST_REFUSALS: u32 = 200;

/// How the trials go.
struct Tuning {
    /// The first trial aims this share above the program's cost, at most.
    first_margin: f64,
    /// A later one aims to close up to this share of the gap, and mostly far less.
    boldness: f64,
    /// The room that a knapsack is expected to waste, in mean groups. It turns the program to the
    /// larger of kinds that cost about the same for their size.
    waste: f64,
    /// The work of one step, and what each group adds to it.
    step: u64,
    step_per_group: u64,
    /// Progress is to mend one in so many of the violated bins.
    least_progress: usize,
    /// A trial ends after so many steps without progress. Each trial that gains nothing multiplies
    /// that by the growth.
    patience: f64,
    patience_growth: f64,
}

const TUNING: Tuning = Tuning {
    first_margin: 0.01,
    boldness: 0.6,
    waste: 0.1,
    step: 200_000,
    step_per_group: 500,
    least_progress: 16,
    patience: 4.0,
    patience_growth: 1.1,
};

struct Trial<'a> {
    fleet: Vec<usize>,
    search: Overload<'a>,
    /// The loss when it began.
    loss: i64,
    /// Its steps, the fewest violated bins so far, and the step that reached those.
    steps: usize,
    fewest: usize,
    last_gain: usize,
}

/// What the next step works on.
enum Stage<'a> {
    Bounding,
    Choosing,
    Examining(Vec<usize>),
    Packing(Box<Trial<'a>>),
}

pub(super) struct Fleet<'a> {
    model: &'a RuleModel<'a>,
    program: Option<Program<'a>>,
    /// One that takes every knapsack to be filled, and one that expects waste. They take turns.
    choices: Vec<Choice<'a>>,
    stage: Stage<'a>,
    trials: usize,
    /// The choices in a row that the program has refused.
    refusals: u32,
    patience: f64,
}

impl<'a> Fleet<'a> {
    /// The search, if the model is one that it suits. With one kind there is no choice, but on a
    /// large job its trials save many knapsacks at once.
    pub fn new(model: &'a RuleModel) -> Option<Self> {
        let is_large = model.groups.len() >= LEAST_GROUPS && model.tight_dimensions() > 1;
        let suits = model.minimizes
            && !model.groups.is_empty()
            && (model.kinds.len() > 1 || is_large)
            && model.kinds.len() * model.dimensions() <= MOST_ROWS;
        suits.then(|| Self {
            model,
            program: None,
            choices: Vec::new(),
            stage: Stage::Bounding,
            trials: 0,
            refusals: 0,
            patience: TUNING.patience,
        })
    }

    /// The cost that the next trial aims at.
    fn aim(&self, incumbent: &Incumbent, rng: &mut Random) -> i64 {
        let least = self.choices[0].least_cost().max(incumbent.lower_bound() as f64);
        let most = incumbent.loss() - incumbent.step;
        let gap = (most as f64 - least).max(0.0);
        let aim = match self.trials + self.refusals as usize {
            0 => least + (TUNING.first_margin * least).min(gap / 2.0),
            _ => most as f64 - gap * TUNING.boldness * rng.random::<f64>().powi(2),
        };
        (aim as i64).min(most)
    }

    /// Deals the groups out to a fleet that the program has examined.
    fn begin(
        &self,
        fleet: Vec<usize>,
        program: &Program,
        loss: i64,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Option<Trial<'a>>, Limit> {
        let model = self.model;
        let bins =
            fleet.iter().enumerate().flat_map(|(kind, &n)| repeat_n(Bin::new(model, kind), n));
        let (mut bins, kinds) = (bins.collect_vec(), program.assignment());
        meter.spend(program.pass_work())?;
        let kind = |group: usize| {
            kinds[group].as_ref().filter(|&&kind| fleet[kind] > 0).map(std::slice::from_ref)
        };
        let loose = deal(model, &mut bins, kind, rng);
        meter.spend(model.groups.len() * DRAWS * (30 + 10 * model.dimensions()))?;
        let search = Overload::new(model, bins, &loose, rng, meter)?;
        Ok(search.map(|search| Trial {
            fleet,
            search,
            loss,
            steps: 0,
            fewest: usize::MAX,
            last_gain: 0,
        }))
    }

    /// Works on a trial, and gives it back unless it has ended.
    fn pack(
        &mut self,
        mut trial: Box<Trial<'a>>,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Option<Box<Trial<'a>>>, Limit> {
        let model = self.model;
        let work = TUNING.step + TUNING.step_per_group * model.groups.len() as u64;
        let is_packed = trial.search.run(work, rng, meter)?;
        trial.steps += 1;
        if trial.search.violations() < trial.fewest - trial.fewest / TUNING.least_progress {
            (trial.fewest, trial.last_gain) = (trial.search.violations(), trial.steps);
        }
        let has_ended = is_packed || (trial.steps - trial.last_gain) as f64 > self.patience;
        if has_ended || trial.steps.is_power_of_two() {
            let mut bins = trial.search.bins.clone();
            bins.iter_mut().for_each(|bin| bin.shed(model));
            incumbent.offer_completed(model, bins, &meter.budget);
            meter.add(200 * model.groups.len());
        }
        if !has_ended {
            return Ok(Some(trial));
        }
        if incumbent.loss() == trial.loss {
            self.patience *= TUNING.patience_growth;
        }
        self.record_failure(&trial.fleet);
        Ok(None)
    }

    fn advance(
        &mut self,
        program: &mut Program,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Stage<'a>, Limit> {
        Ok(match std::mem::replace(&mut self.stage, Stage::Choosing) {
            Stage::Bounding if !program.advance(meter)? => Stage::Bounding,
            Stage::Bounding => {
                // The program is solved twice: at the true costs, and at costs that allow for
                // waste.
                let mut wastes = expected_wastes(self.model);
                let is_first = self.choices.is_empty();
                let counts = program.counts();
                if is_first {
                    incumbent.raise_bound(program.bound(&meter.budget));
                    meter.add(program.pass_work());
                    program.surcharge(&wastes);
                    wastes.fill(0.0);
                }
                self.choices.push(Choice::new(self.model, counts, wastes));
                if is_first { Stage::Bounding } else { Stage::Choosing }
            }
            Stage::Choosing => {
                let turn = (self.trials + self.refusals as usize + 1) % self.choices.len();
                let fleet =
                    self.choices[turn].within(self.aim(incumbent, rng), program, rng, meter);
                if Choice::room(&fleet, program) < -1e-9 {
                    return Ok(self.refuse(&fleet));
                }
                program.examine(&fleet);
                Stage::Examining(fleet)
            }
            Stage::Examining(fleet) if !program.advance(meter)? => Stage::Examining(fleet),
            Stage::Examining(fleet) if Choice::room(&fleet, program) < -1e-9 => self.refuse(&fleet),
            Stage::Examining(fleet) => {
                (self.trials, self.refusals) = (self.trials + 1, 0);
                let trial = self.begin(fleet, program, incumbent.loss(), rng, meter)?;
                trial.map_or(Stage::Choosing, |trial| Stage::Packing(Box::new(trial)))
            }
            Stage::Packing(trial) => {
                self.pack(trial, incumbent, rng, meter)?.map_or(Stage::Choosing, Stage::Packing)
            }
        })
    }

    fn record_failure(&mut self, fleet: &[usize]) {
        self.choices.iter_mut().for_each(|choice| choice.record_failure(fleet.to_vec()));
    }

    fn refuse(&mut self, fleet: &[usize]) -> Stage<'a> {
        self.record_failure(fleet);
        self.refusals += 1;
        Stage::Choosing
    }
}

impl Search<Bins> for Fleet<'_> {
    fn name(&self) -> &'static str {
        if matches!(self.stage, Stage::Packing(_)) { "fleet trials" } else { "fleet program" }
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let model = self.model;
        let mut program =
            self.program.take().unwrap_or_else(|| Program::new(model, Rows::new(model), meter));
        self.stage = self.advance(&mut program, incumbent, rng, meter)?;
        self.program = Some(program);
        Ok(if self.refusals < MOST_REFUSALS { Step::Worked } else { Step::Finished })
    }
}

/// The share of each kind's room that is likely to stay empty.
fn expected_wastes(model: &RuleModel) -> Vec<f64> {
    let groups = model.kinds.iter().map(|kind| kind.reach * model.groups.len() as f64);
    groups.map(|groups| TUNING.waste / groups.max(1.0)).collect()
}
