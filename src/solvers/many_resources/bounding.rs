//! The search for a bound: column generation by class if the items have classes, then by item, with
//! more and more effort at pricing until the bound is that of the linear program.

use std::rc::Rc;

use itertools::izip;

use super::guide::Shared;
use super::model::SparseModel;
use super::packing::Packing;
use super::pricing::{Pricer, Table};
use super::relaxation::{FIRST_EFFORT, PatternRelaxation, Progress};
use super::rows::Rows;
use crate::problem::Random;
use crate::solvers::engine::{Incumbent, Limit, Meter, Search, Step};

/// The simplex method's inverse is dense, which limits the rows of a master program: in general,
/// and where a program by class has already given most of what there is to gain.
const MAX_ROWS: usize = 512;
const MAX_ROWS_AFTER_CLASSES: usize = 160;
/// The most items in a program by class.
const MAX_ITEMS: usize = 2500;
/// Without a table, pricing does not end if more mean items than this fill a knapsack, unless there
/// are only a few to choose from.
const MAX_LENGTH: f64 = 9.0;
const FEW_ITEMS: usize = 50;
/// The error that will do, as a part of the knapsacks' worth.
const TOLERANCE: f64 = 1.5e-4;
/// The most work for one search for patterns.
const MAX_EFFORT: u64 = 4096 * FIRST_EFFORT;

pub(super) struct Bounding<'a> {
    model: Rc<SparseModel<'a>>,
    guide: Shared<'a>,
    pricer: Pricer<'a>,
    table: Option<Table>,
    relaxation: PatternRelaxation<'a>,
    /// Whether the program is by class, and whether one by item is small enough.
    by_class: bool,
    items_fit: bool,
    /// The effort of the last round that was there for its bound; 0 before the first.
    effort: u64,
}

impl<'a> Bounding<'a> {
    /// The search, unless the instance is too large for it or for this much memory.
    pub fn new(model: &Rc<SparseModel<'a>>, guide: &Shared<'a>, memory: usize) -> Option<Self> {
        let items = Some(model.charges.len()).filter(|&items| items <= MAX_ITEMS)?;
        // This search, the root of the dives and a dive each hold an inverse.
        let most = MAX_ROWS.min((memory / 8 / size_of::<f64>()).isqrt());
        let kinds = model.kinds().len();
        let table = Table::new(model, memory / 2);
        let length = model.knapsack_worth() / model.mean_charge;
        if table.is_none() && length > MAX_LENGTH && items > FEW_ITEMS {
            return None;
        }
        let classes = table.as_ref().and_then(|table| Rows::by_class(model, table.axes));
        let classes = classes.filter(|rows| rows.len() + kinds <= most);
        let by_class = classes.is_some();
        let items_fit =
            items + kinds <= if by_class { most.min(MAX_ROWS_AFTER_CLASSES) } else { most };
        let rows = classes.or_else(|| items_fit.then(|| Rows::by_item(model, &model.charges)))?;
        Some(Self {
            model: model.clone(),
            guide: guide.clone(),
            pricer: Pricer::new(model),
            table,
            relaxation: PatternRelaxation::new(model, rows, TOLERANCE),
            by_class,
            items_fit,
            effort: 0,
        })
    }

    /// Hands the prices to the other searches, and goes on to a finer program or to more effort.
    fn settle(&mut self, incumbent: &Incumbent) -> Step {
        let Self { model, relaxation, .. } = self;
        let mut guide = self.guide.borrow_mut();
        let charges = guide.prices.get_or_insert_with(|| model.charges.clone());
        for (charge, &price, &profit) in izip!(&mut *charges, relaxation.prices(), model.profits())
        {
            // A row of its own never prices an item above its profit, however poor that is.
            let capped = !self.by_class && price >= 0.999_999 * profit as f64;
            *charge = if capped { charge.max(price) } else { price.max(0.0) };
        }
        if !self.by_class {
            guide.root = Some(relaxation.clone());
        } else if self.items_fit {
            *relaxation = PatternRelaxation::new(model, Rows::by_item(model, charges), TOLERANCE);
            (self.by_class, self.effort) = (false, 0);
            return Step::Worked;
        }
        let reached = incumbent.bound() as f64 <= relaxation.estimate() + 2.0 * relaxation.slack();
        if reached || self.effort >= MAX_EFFORT {
            return Step::Finished;
        }
        self.effort *= 4;
        relaxation.certify(self.effort);
        relaxation.effort = (self.effort / 16).max(FIRST_EFFORT);
        Step::Worked
    }
}

impl Search for Bounding<'_> {
    fn name(&self) -> &'static str {
        "bounding"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        if self.effort == 0 {
            self.effort = FIRST_EFFORT;
            self.relaxation
                .learn(&Packing::new(self.model.instance, &incumbent.solution()).contents);
        }
        match self.relaxation.step(&mut self.pricer, self.table.as_mut(), rng, meter)? {
            Progress::Working => {}
            Progress::Bound(bound) => incumbent.tighten(bound),
            Progress::Settled => return Ok(self.settle(incumbent)),
        }
        Ok(Step::Worked)
    }
}
