//! The linear program over the patterns found so far.
//!
//! ```text
//! maximize    Σ profit[i] · chosen[i]
//! subject to  Σ chosen[i] over a class = Σ copies[p, class] · used[p]   for each class
//!             Σ used[p] over a kind    = its open knapsacks             for each kind
//!             Σ chosen[i]              = total
//!             0 ≤ chosen ≤ 1,  used ≥ 0,  total within the node's limits
//! ```
//!
//! Here `i` is an item and `p` a pattern. Each row may be violated at a cost, which keeps the
//! program feasible and its duals in a box around the best prices so far (Marsten's boxstep).

use std::sync::Arc;

use itertools::Itertools;
use rand::RngExt;

use super::bound::Duals;
use super::domain::Domain;
use super::fractional::{Fractional, INTEGRALITY};
use super::model::{Pattern, PatternModel};
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::lp::Simplex;

/// Idle patterns beyond this many for each row are dropped.
const PATTERNS_PER_ROW: usize = 2;
/// The work after which the simplex method lets other searches have a turn.
const TURN: u64 = 20_000_000;

#[derive(Clone, Copy)]
enum Row {
    Class(usize),
    Kind(usize),
    Total,
}

#[derive(Clone)]
enum Column {
    /// A violation of a row in this direction; 0 for its logical variable.
    Violation(Row, f64),
    Item {
        class: usize,
        rank: usize,
    },
    Total,
    Pattern(Arc<Pattern>),
}

/// How far a turn of the simplex method came.
pub(super) enum Progress {
    Optimal(Fractional),
    /// Its optimum is below the cutoff, and its duals show that.
    CutOff,
    Paused,
}

#[derive(Clone)]
pub(super) struct Master {
    simplex: Simplex<Column>,
    rows: Vec<Row>,
    class_rows: Vec<u32>,
    kind_rows: Vec<u32>,
    /// Costs are perturbed by up to this much, against the many ties.
    noise: f64,
}

impl Master {
    /// A program without patterns, whose first duals are `prices`.
    pub fn new(model: &PatternModel, domain: &Domain, prices: &Duals, rng: &mut Random) -> Self {
        let rows = live_rows(domain).collect_vec();
        let noise = (0.02 / model.scale.unit / rows.len() as f64).max(1e-11);
        let logicals =
            rows.iter().map(|&row| (Column::Violation(row, 0.0), dual(model, prices, row)));
        let mut simplex = Simplex::new(logicals, noise / 100.0);
        let mut class_rows = vec![u32::MAX; model.classes.len()];
        let mut kind_rows = vec![u32::MAX; model.kinds.len()];
        let total_row = rows.len() as u32 - 1;
        for (index, &row) in (0..).zip(&rows) {
            let reach = match row {
                Row::Class(class) => {
                    class_rows[class] = index;
                    for rank in domain.undecided(class) {
                        let profit = model.classes[class].profits[rank] as f64 / model.scale.unit;
                        let cost = profit + noise * rng.random::<f64>();
                        let column = [(index, 1.0), (total_row, 1.0)];
                        simplex.add(Column::Item { class, rank }, cost, 1.0, column);
                    }
                    domain.available(class)
                }
                Row::Kind(kind) => {
                    kind_rows[kind] = index;
                    domain.open[kind]
                }
                Row::Total => domain.most.iter().sum(),
            };
            for sign in [1.0, -1.0] {
                let column = Column::Violation(row, sign.into());
                simplex.add(column, 0.0, 4.0 * reach as f64 + 4.0, [(index, sign)]);
            }
        }
        simplex.add(Column::Total, 0.0, 0.0, [(total_row, -1.0)]);
        Self { simplex, rows, class_rows, kind_rows, noise }
    }

    /// Whether so many classes and kinds are used up that a new, smaller program would be quicker.
    pub fn is_oversized(&self, domain: &Domain) -> bool {
        10 * (live_rows(domain).count() + 8) < 7 * self.rows.len()
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn bytes(&self) -> usize {
        self.simplex.bytes()
    }

    /// The least gain, in the units of prices, for which a pattern is worth adding.
    pub fn least_gain(&self, model: &PatternModel) -> i64 {
        model.scale.price(1.5 * self.noise) + 1
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Arc<Pattern>> {
        self.simplex.variables.iter().filter_map(|variable| match &variable.tag {
            Column::Pattern(pattern) => Some(pattern),
            _ => None,
        })
    }

    /// Adds a pattern that the domain allows.
    pub fn add(&mut self, pattern: Arc<Pattern>, domain: &Domain, rng: &mut Random) {
        let items =
            pattern.counts().map(|(class, count)| (self.class_rows[class], -(count as f32)));
        let column = items.chain([(self.kind_rows[pattern.kind], 1.0)]);
        // The bound is out of reach, so that the row of the kind carries the whole dual.
        let upper = domain.open[pattern.kind] as f64 + 0.5;
        let cost = -self.noise * rng.random::<f64>();
        self.simplex.add(Column::Pattern(pattern.clone()), cost, upper, column);
    }

    /// Brings bounds and right-hand sides in line with a narrower domain.
    pub fn restrict(&mut self, domain: &Domain) {
        for variable in &mut self.simplex.variables {
            let (lower, upper) = match &variable.tag {
                &Column::Item { class, rank } => {
                    ((rank < domain.least[class]).into(), (rank < domain.most[class]).into())
                }
                Column::Total => domain.total,
                Column::Pattern(pattern) if !domain.allows(pattern) => (0, 0),
                Column::Pattern(_) | Column::Violation(..) => continue,
            };
            (variable.lower, variable.upper) = (lower as f64, upper as f64);
        }
        self.simplex.retain(|v| v.lower < v.upper || matches!(v.tag, Column::Total));
        // Chosen items that have no variable count on the right-hand side.
        let mut implied = domain.least.clone();
        for variable in &self.simplex.variables {
            if let Column::Item { class, .. } = variable.tag {
                implied[class] -= variable.lower as usize;
            }
        }
        for (rhs, &row) in self.simplex.rhs.iter_mut().zip(&self.rows) {
            *rhs = match row {
                Row::Class(class) => domain.placed[class] as f64 - implied[class] as f64,
                Row::Kind(kind) => domain.open[kind] as f64,
                Row::Total => -(implied.iter().sum::<usize>() as f64),
            };
        }
    }

    /// Keeps the duals within `radius` of `centre`, in the program's unit.
    pub fn confine(&mut self, model: &PatternModel, centre: &Duals, radius: f64) {
        for variable in &mut self.simplex.variables {
            if let Column::Violation(row, sign) = variable.tag
                && sign != 0.0
            {
                let radius = if matches!(row, Row::Kind(_)) { 8.0 * radius } else { radius };
                variable.cost = sign * dual(model, centre, row) - radius;
            }
        }
    }

    /// Works on the program for one turn, or until its profit is known to be below `cutoff`.
    pub fn solve(
        &mut self,
        model: &PatternModel,
        domain: &Domain,
        cutoff: Option<f64>,
        meter: &mut Meter,
    ) -> Result<Progress, Limit> {
        let cutoff = cutoff.map(|profit| profit - self.implied_profit(model, domain) as f64);
        let cutoff = cutoff.map(|profit| profit / model.scale.unit);
        if !self.simplex.solve_down_to(cutoff, TURN, meter)? {
            let cut_off = cutoff.is_some_and(|cutoff| self.simplex.objective() < cutoff);
            return Ok(if cut_off { Progress::CutOff } else { Progress::Paused });
        }
        let mut solution = Fractional {
            chosen: domain.least.iter().map(|&least| least as f64).collect(),
            patterns: Vec::new(),
            profit: model.profit(&domain.least) as f64,
            feasible: true,
        };
        for variable in self.simplex.variables.iter().filter(|variable| variable.value > 1e-9) {
            let significant = variable.value > INTEGRALITY;
            match &variable.tag {
                &Column::Item { class, rank } if rank >= domain.least[class] => {
                    solution.chosen[class] += variable.value;
                    solution.profit += variable.value * model.classes[class].profits[rank] as f64;
                }
                Column::Pattern(pattern) if significant => {
                    solution.patterns.push((pattern.clone(), variable.value));
                }
                Column::Violation(..) if significant => solution.feasible = false,
                _ => {}
            }
        }
        solution.patterns.sort_by(|a, b| b.1.total_cmp(&a.1));
        let keep = PATTERNS_PER_ROW * self.rows.len() + 20;
        self.simplex.drop_idle(keep, |tag| matches!(tag, Column::Pattern(_)));
        Ok(Progress::Optimal(solution))
    }

    /// Overwrites the prices that have a row with its dual.
    pub fn read_prices(&self, model: &PatternModel, prices: &mut Duals) {
        for (&row, &dual) in self.rows.iter().zip(&self.simplex.duals) {
            match row {
                Row::Class(class) => prices.classes[class] = model.scale.item_price(dual),
                Row::Kind(kind) => prices.kinds[kind] = model.scale.price(dual),
                Row::Total => prices.fee = model.scale.item_price(dual),
            }
        }
    }

    /// The profit of the chosen items that have no variable.
    fn implied_profit(&self, model: &PatternModel, domain: &Domain) -> i64 {
        let counted = self.simplex.variables.iter().map(|variable| match variable.tag {
            Column::Item { class, rank } if variable.lower > 0.0 => {
                model.classes[class].profits[rank]
            }
            _ => 0,
        });
        model.profit(&domain.least) - counted.sum::<i64>()
    }
}

fn live_rows(domain: &Domain) -> impl Iterator<Item = Row> + '_ {
    let classes =
        (0..domain.most.len()).filter(|&class| domain.available(class) > 0).map(Row::Class);
    let kinds = domain.open.iter().positions(|&open| open > 0).map(Row::Kind);
    classes.chain(kinds).chain([Row::Total])
}

fn dual(model: &PatternModel, prices: &Duals, row: Row) -> f64 {
    let price = match row {
        Row::Class(class) => prices.classes[class],
        Row::Kind(kind) => prices.kinds[kind],
        Row::Total => prices.fee,
    };
    model.scale.value(price)
}
