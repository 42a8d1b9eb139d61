//! Dives: a knapsack gets a pattern that the linear program uses, the program is solved again for
//! the rest, and so on until all are full.

use std::rc::Rc;

use rand::RngExt;

use super::guide::Shared;
use super::master::Column;
use super::model::SparseModel;
use super::packing::Packing;
use super::pricing::Pricer;
use super::relaxation::{FIRST_EFFORT, PatternRelaxation, Progress};
use crate::problem::{Random, Solution};
use crate::solvers::engine::{Incumbent, Limit, Meter, Search, Step};

/// The relative error that will do between two choices.
const TOLERANCE: f64 = 1e-3;
/// The most rounds between two choices.
const PATIENCE: usize = 200;

struct Dive<'a> {
    relaxation: PatternRelaxation<'a>,
    assignment: Vec<Option<usize>>,
    rounds: usize,
}

pub(super) struct Diving<'a> {
    model: Rc<SparseModel<'a>>,
    guide: Shared<'a>,
    pricer: Pricer<'a>,
    dive: Option<Dive<'a>>,
}

impl<'a> Diving<'a> {
    pub fn new(model: &Rc<SparseModel<'a>>, guide: &Shared<'a>) -> Self {
        Self { model: model.clone(), guide: guide.clone(), pricer: Pricer::new(model), dive: None }
    }

    fn start(&self) -> Option<Dive<'a>> {
        let mut relaxation = self.guide.borrow().root.clone()?;
        (relaxation.effort, relaxation.tolerance) = (FIRST_EFFORT, TOLERANCE);
        Some(Dive { relaxation, assignment: vec![None; self.model.charges.len()], rounds: 0 })
    }
}

/// One of the patterns that the solution uses most.
fn choose(relaxation: &PatternRelaxation, rng: &mut Random) -> Option<Rc<Column>> {
    let noisy = relaxation.master.solution().map(|(c, x)| (c, x * (1.0 + rng.random::<f64>())));
    noisy.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(column, _)| column.clone())
}

impl Search for Diving<'_> {
    fn name(&self) -> &'static str {
        "diving"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let Some(mut dive) = self.dive.take().or_else(|| self.start()) else {
            return Ok(Step::Idle);
        };
        let progress = dive.relaxation.step(&mut self.pricer, None, rng, meter)?;
        dive.rounds += usize::from(matches!(progress, Progress::Bound(_)));
        if matches!(progress, Progress::Settled) || dive.rounds > PATIENCE {
            let Some(column) = choose(&dive.relaxation, rng) else {
                let packing = Packing::new(self.model.instance, &Solution::new(dive.assignment));
                packing.offer_to(incumbent, meter);
                let start = &mut self.guide.borrow_mut().start;
                *start = start.take().into_iter().chain([packing]).max_by_key(|p| p.profit);
                return Ok(Step::Worked);
            };
            let knapsack = dive.relaxation.knapsack(column.kind);
            column.items.iter().for_each(|&item| dive.assignment[item] = Some(knapsack));
            dive.relaxation.fix(&column);
            dive.rounds = 0;
        }
        self.dive = Some(dive);
        Ok(Step::Worked)
    }
}
