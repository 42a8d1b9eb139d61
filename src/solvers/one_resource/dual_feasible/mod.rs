//! A bound from a dual-feasible function, for instances with one resource that are too large for
//! the tree.
//!
//! Put any price on each weight. No packing earns more than the dearest fill of every knapsack,
//! plus each item's profit above its price. Prices in proportion to weight give the linear bound,
//! and the classical functions (Fekete and Schepers 2001) are other fixed choices. We instead look
//! for the best piecewise linear function, by Dantzig-Wolfe decomposition: the program mixes the
//! responses of groups of items and of knapsacks to the prices so far, until the knapsacks supply
//! the weights that the items demand. Its size does not depend on that of the instance.
//!
//! ```text
//! maximize    Σ profit[r] · mix[r] − Σ greatest profit · bought[k]
//! subject to  Σ demand[r, k] · mix[r] ≤ bought[k]   for each knot k of the function
//!             Σ mix[r] over a group's responses ≤ 1  for each group
//!             mix, bought ≥ 0
//! ```
//!
//! Here `r` is a response, and that of knapsacks has a negative demand. The duals of the knots are
//! the next prices.

mod grid;

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;

use self::grid::{Grid, Response};
use crate::problem::{Instance, Random};
use crate::solvers::engine::{Incumbent, Limit, Meter, Search, Step};
use crate::solvers::lp::Simplex;

/// The weight of the best prices so far in the next ones to try.
const SMOOTHING: f64 = 0.8;
/// The search ends when the bound is this close to the best possible, relative to its size.
const PRECISION: f64 = 1e-8;
const MAX_ROUNDS: usize = 1_000;
/// The work that the simplex method gets in one round.
const SIMPLEX_WORK: u64 = 50_000_000;
/// Idle responses beyond this many for each row are dropped.
const RESPONSES_PER_ROW: usize = 3;

pub(super) struct DualFeasible<'a> {
    instance: &'a Instance,
    /// Each item's profit above its price, which is revised at the end if the bound fell.
    surplus: Rc<RefCell<Vec<f64>>>,
    lowered: bool,
    grid: Grid,
    /// It has a row for each knot, and then one for each group. Responses are tagged `true`.
    program: Simplex<bool>,
    /// The prices at the knots, as shares of the greatest profit: the next to try, and the best.
    prices: Vec<f64>,
    best_prices: Vec<f64>,
    best_value: f64,
    /// The program counts items in this unit, so that its entries are near 1.
    unit: f64,
    rounds: usize,
}

impl<'a> DualFeasible<'a> {
    /// Starts from the price `rate` on each unit of weight.
    pub fn new(instance: &'a Instance, rate: f64, surplus: Rc<RefCell<Vec<f64>>>) -> Self {
        let grid = Grid::new(instance);
        let prices = grid.linear_prices(rate);
        let (knots, rows) = (prices.len(), prices.len() + grid.group_count());
        let mut program = Simplex::new((0..rows).map(|_| (false, 0.0)), 1e-9);
        program.rhs[knots..].fill(1.0);
        for row in 0..rows as u32 {
            program.add(false, 0.0, 1e4, [(row, 1.0)]);
        }
        // Room can be bought at the greatest profit, so no price is above that.
        for row in 0..knots as u32 {
            program.add(false, -1.0, 1e4, [(row, -1.0)]);
        }
        let unit = instance.item_count() as f64 / knots as f64;
        let best_prices = prices.clone();
        Self {
            instance,
            surplus,
            lowered: false,
            grid,
            program,
            prices,
            best_prices,
            best_value: f64::INFINITY,
            unit,
            rounds: 0,
        }
    }

    /// Adds the responses that would improve the program.
    fn add(&mut self, responses: Vec<Response>) {
        self.program.drop_idle(RESPONSES_PER_ROW * self.program.rhs.len(), |&tag| tag);
        for (row, Response { profit, demand }) in (self.prices.len()..).zip(responses) {
            let amounts = demand.iter().map(|amount| amount / self.unit).enumerate();
            let column = amounts.filter(|entry| entry.1 != 0.0).chain([(row, 1.0)]).collect_vec();
            let price: f64 = column.iter().map(|&(row, a)| a * self.program.duals[row]).sum();
            if profit / self.unit > price || self.rounds == 0 {
                let column = column.into_iter().map(|(row, amount)| (row as u32, amount as f32));
                self.program.add(true, profit / self.unit, 2.0, column);
            }
        }
    }
}

impl Search for DualFeasible<'_> {
    fn name(&self) -> &'static str {
        "dual-feasible bound"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        _: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let (bound, value, responses) = self.grid.respond(&self.prices, meter)?;
        self.lowered |= bound < incumbent.bound();
        incumbent.tighten(bound);
        if value < self.best_value {
            self.best_value = value;
            self.best_prices.clone_from(&self.prices);
        }
        self.add(responses);
        self.rounds += 1;
        let solved = self.program.solve(SIMPLEX_WORK, meter)?;
        let proposals = self.best_prices.iter().zip(&self.program.duals);
        for (price, (best, dual)) in self.prices.iter_mut().zip(proposals) {
            *price = SMOOTHING * best + (1.0 - SMOOTHING) * dual.clamp(0.0, 1.0);
        }
        // No prices give a bound below the value of the program.
        let least = self.unit * self.program.objective();
        let known = self.best_value.min(self.grid.share(incumbent.bound()));
        let converged = solved && least >= (1.0 - PRECISION) * known;
        if !converged && self.rounds < MAX_ROUNDS {
            return Ok(Step::Worked);
        }
        if self.lowered {
            self.surplus.replace(self.grid.surplus(self.instance, &self.best_prices));
        }
        Ok(Step::Finished)
    }
}
