//! The linear program over the patterns found so far. It chooses items, and as many patterns of
//! each kind as there are knapsacks, so that the patterns have places for the items.
//!
//! ```text
//! maximize    Σ profit[i] · chosen[i] + Σ lowest[r] · sold[r] − Σ highest[r] · bought[r]
//! subject to  Σ entry[r, i] · chosen[i] + sold[r] = Σ entry[r, p] · used[p] + bought[r]
//!             Σ used[p] over a kind ≤ its knapsacks
//!             0 ≤ chosen ≤ 1,  used, sold, bought ≥ 0
//! ```
//!
//! The first holds for each `r`, and the second for each kind. Here `i` is an item, `p` a pattern
//! and `r` one of the [`Rows`]. A pattern's entry is the sum of its items'.
//!
//! Its duals are kept in a box, as in the boxstep method of Marsten, Hogan and Blankenship: places
//! can be sold at their lowest price, and bought at their highest.

use std::rc::Rc;

use itertools::Itertools;

use super::model::SparseModel;
use super::rows::Rows;
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::lp::Simplex;

/// The work of one turn.
const TURN: u64 = 2_000_000;
/// The idle patterns that are kept for each row.
const PATTERNS_PER_ROW: usize = 4;
/// Half the width of the box, relative to the charge of a row's items.
const RADIUS: f64 = 0.02;

/// A pattern for the knapsacks of one kind.
#[derive(Clone)]
pub(super) struct Column {
    pub kind: usize,
    pub items: Vec<usize>,
}

#[derive(Clone)]
enum Variable {
    Slack,
    Item(usize),
    Sale(usize),
    Purchase(usize),
    Pattern(Rc<Column>),
}

#[derive(Clone)]
pub(super) struct Master {
    pub rows: Rc<Rows>,
    simplex: Simplex<Variable>,
    /// The profit that a cost of 1 stands for: the mean charge of an item.
    unit: f64,
}

impl Master {
    /// A program without patterns, for so many knapsacks of each kind.
    pub fn new(model: &SparseModel, rows: Rows, counts: &[usize]) -> Self {
        let unit = model.mean_charge;
        let duals = rows.start.iter().map(|dual| dual / unit).chain(counts.iter().map(|_| 0.0));
        let logicals = duals.map(|dual| (Variable::Slack, dual)).collect_vec();
        let mut simplex = Simplex::new(logicals.into_iter(), 1e-9);
        let mut members = vec![0.0; rows.len()];
        for (item, (entries, &profit)) in rows.entries.iter().zip(model.profits()).enumerate() {
            simplex.add(Variable::Item(item), profit as f64 / unit, 1.0, entries.iter().copied());
            entries.iter().for_each(|&(row, _)| members[row as usize] += 1.0);
        }
        // These upper bounds are out of reach, so that the rows carry the whole dual.
        let plenty = counts.iter().sum::<usize>() as f64 + 2.0;
        for (row, members) in members.into_iter().enumerate() {
            simplex.add(Variable::Sale(row), 0.0, plenty * members, [(row as u32, 1.0)]);
            simplex.add(Variable::Purchase(row), 0.0, plenty * members, [(row as u32, -1.0)]);
        }
        for (row, &count) in (rows.len()..).zip(counts) {
            simplex.rhs[row] = count as f64;
            simplex.add(Variable::Slack, 0.0, plenty, [(row as u32, 1.0)]);
        }
        Self { rows: Rc::new(rows), simplex, unit }
    }

    pub fn add(&mut self, column: Column) {
        let row = self.rows.len() + column.kind;
        let places = column.items.iter().flat_map(|&item| &self.rows.entries[item]);
        let entries = places.map(|&(row, entry)| (row, -entry)).chain([(row as u32, 1.0)]);
        let (entries, upper) = (entries.collect_vec(), self.simplex.rhs[row] + 0.5);
        self.simplex.add(Variable::Pattern(Rc::new(column)), 0.0, upper, entries);
    }

    /// Keeps the duals close to `centre`.
    pub fn confine(&mut self, centre: &[f64]) {
        let Self { rows, simplex, unit } = self;
        let radius = |row: usize| RADIUS * (0.8 * rows.charges[row] + 0.2 * *unit);
        for variable in &mut simplex.variables {
            variable.cost = match variable.tag {
                Variable::Sale(row) => (centre[row] - radius(row)).max(0.0),
                Variable::Purchase(row) => -(centre[row] + radius(row)).min(rows.limits[row]),
                _ => continue,
            } / *unit;
        }
    }

    /// Takes away a knapsack of this kind, and these items.
    pub fn remove(&mut self, Column { kind, items }: &Column) {
        let Simplex { rhs, variables, .. } = &mut self.simplex;
        let open = &mut rhs[self.rows.len()..];
        open[*kind] -= 1.0;
        for variable in variables {
            let gone = match &variable.tag {
                Variable::Item(item) => items.contains(item),
                Variable::Pattern(other) => {
                    open[other.kind] == 0.0 || other.items.iter().any(|item| items.contains(item))
                }
                _ => false,
            };
            if gone {
                variable.upper = 0.0;
            }
        }
        self.simplex.retain(|variable| variable.upper > 0.0);
    }

    /// Works for one turn, and returns the optimum if that was enough.
    pub fn solve(&mut self, meter: &mut Meter) -> Result<Option<f64>, Limit> {
        if !self.simplex.solve(TURN, meter)? {
            return Ok(None);
        }
        let keep = PATTERNS_PER_ROW * self.simplex.rhs.len() + 200;
        self.simplex.drop_idle(keep, |tag| matches!(tag, Variable::Pattern(_)));
        Ok(Some(self.unit * self.simplex.objective()))
    }

    /// The duals of the rows for items.
    pub fn duals(&self) -> impl Iterator<Item = f64> {
        let duals = self.simplex.duals.iter().zip(&self.rows.limits);
        duals.map(|(dual, &limit)| (dual * self.unit).max(0.0).min(limit))
    }

    /// The patterns, and how much of each the solution takes.
    pub fn columns(&self) -> impl Iterator<Item = (&Rc<Column>, f64)> {
        self.simplex.variables.iter().filter_map(|variable| match &variable.tag {
            Variable::Pattern(column) if variable.upper > 0.0 => Some((column, variable.value)),
            _ => None,
        })
    }

    /// The patterns that the solution uses.
    pub fn solution(&self) -> impl Iterator<Item = (&Rc<Column>, f64)> {
        self.columns().filter(|&(_, amount)| amount > 1e-6)
    }
}
