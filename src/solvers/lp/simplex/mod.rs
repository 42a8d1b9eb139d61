//! A small dual simplex method for column generation.
//!
//! Every variable has two finite bounds, so any basis is dual feasible once each nonbasic variable
//! sits at the bound that its reduced cost prefers. That one method therefore resumes after new
//! columns, bounds, costs and right-hand sides alike. The inverse is dense, which makes exact
//! steepest-edge weights free and a copy for a child node cheap.
//!
//! It is not a crate because microlp, the simplex method in pure Rust, gives no duals and takes no
//! new column. Solving each program and its dual afresh with it proves far fewer instances.
//!
//! Its answers only guide the search. No bound or proof relies on their accuracy.

mod pivoting;

use std::ops::Range;

use multiversion::multiversion;

use self::pivoting::Pivoting;
use crate::solvers::engine::{Limit, Meter};

const FEASIBILITY_TOLERANCE: f64 = 1e-7;
/// Rows of the inverse are padded to a multiple of this.
const LANES: usize = 8;

/// A row and the coefficient in it. A column may name a row several times.
pub(crate) type Entry = (u32, f32);

#[derive(Clone)]
pub(crate) struct Variable<T> {
    pub tag: T,
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub value: f64,
    pub reduced_cost: f64,
    pub basic: bool,
    entries: Range<u32>,
}

/// Maximises `cost · x` subject to `A x = rhs` and the bounds of `x`.
#[derive(Clone)]
pub(crate) struct Simplex<T> {
    /// The first variables are the logical ones: one per row, fixed at zero.
    pub variables: Vec<Variable<T>>,
    pub rhs: Vec<f64>,
    pub duals: Vec<f64>,
    entries: Vec<Entry>,
    /// The basic variable, the row of the inverse and its squared norm, by position in the basis.
    basis: Vec<usize>,
    inverse: Vec<f64>,
    norms: Vec<f64>,
    stride: usize,
    cost_tolerance: f64,
}

impl<T> Simplex<T> {
    /// A program with one row for each logical variable. Their costs are the first duals.
    pub fn new(logicals: impl ExactSizeIterator<Item = (T, f64)>, cost_tolerance: f64) -> Self {
        let rows = logicals.len();
        let mut simplex = Self {
            variables: Vec::new(),
            rhs: vec![0.0; rows],
            duals: vec![0.0; rows],
            entries: Vec::new(),
            basis: Vec::new(),
            inverse: Vec::new(),
            norms: Vec::new(),
            stride: rows.next_multiple_of(LANES),
            cost_tolerance,
        };
        for (row, (tag, cost)) in logicals.enumerate() {
            simplex.add(tag, cost, 0.0, [(row as u32, 1.0)]);
        }
        simplex.reset_basis();
        simplex
    }

    /// Adds a variable between zero and `upper`.
    pub fn add(&mut self, tag: T, cost: f64, upper: f64, column: impl IntoIterator<Item = Entry>) {
        let start = self.entries.len() as u32;
        self.entries.extend(column);
        let entries = start..self.entries.len() as u32;
        let (lower, value, reduced_cost, basic) = (0.0, 0.0, 0.0, false);
        self.variables.push(Variable {
            tag,
            cost,
            lower,
            upper,
            value,
            reduced_cost,
            basic,
            entries,
        });
    }

    /// Removes the variables that `keep` refuses, unless they are basic or logical.
    pub fn retain(&mut self, mut keep: impl FnMut(&Variable<T>) -> bool) {
        let (rows, entries) = (self.rhs.len(), &mut self.entries);
        let mut moved = Vec::with_capacity(self.variables.len());
        let (mut count, mut end) = (0, 0);
        self.variables.retain_mut(|variable| {
            moved.push(count);
            let stays = count < rows || variable.basic || keep(variable);
            if stays {
                let Range { start, end: stop } = variable.entries;
                entries.copy_within(start as usize..stop as usize, end as usize);
                variable.entries = end..end + stop - start;
                (count, end) = (count + 1, variable.entries.end);
            }
            stays
        });
        entries.truncate(end as usize);
        self.basis.iter_mut().for_each(|variable| *variable = moved[*variable]);
    }

    /// Once there are half as many again, keeps only about `keep` of the nonbasic `generated`
    /// columns: those nearest to entering the basis.
    pub fn drop_idle(&mut self, keep: usize, generated: impl Fn(&T) -> bool) {
        let distance = |variable: &Variable<T>| match variable.lower < variable.upper {
            true => -variable.reduced_cost,
            false => variable.reduced_cost.abs(),
        };
        let idle = self.variables.iter().filter(|v| generated(&v.tag) && !v.basic);
        let mut distances: Vec<f64> = idle.map(distance).collect();
        if 2 * distances.len() > 3 * keep {
            let cutoff = distances.select_nth_unstable_by(keep, f64::total_cmp).1.max(0.0);
            self.retain(|variable| !generated(&variable.tag) || distance(variable) <= cutoff);
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.inverse) + size_of_val(&*self.variables) + size_of_val(&*self.entries)
    }

    /// Pivots for about `effort` units of work at most, and tells whether that was enough.
    pub fn solve(&mut self, effort: u64, meter: &mut Meter) -> Result<bool, Limit> {
        self.solve_down_to(None, effort, meter)
    }

    /// The value of the current solution. It falls with each pivot, and is never below the optimum.
    pub fn objective(&self) -> f64 {
        self.variables.iter().map(|variable| variable.cost * variable.value).sum()
    }

    /// Like [`solve`](Self::solve), but it also gives up once the objective is below `cutoff`.
    pub fn solve_down_to(
        &mut self,
        cutoff: Option<f64>,
        effort: u64,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let until = meter.spent() + effort;
        if !self.refresh() {
            self.reset_basis();
            self.refresh();
        }
        meter.spend(self.inverse.len() / 2 + 4 * self.entries.len())?;
        let Some(mut leaving) = self.leaving() else { return Ok(true) };
        let mut pivoting = Pivoting::new(self);
        let finished = loop {
            let Some(work) = pivoting.exchange(leaving) else { break true };
            meter.spend(work)?;
            let cut_off = cutoff.is_some_and(|cutoff| pivoting.simplex.objective() < cutoff);
            match pivoting.simplex.leaving() {
                Some(next) if !cut_off && meter.spent() <= until => leaving = next,
                next => break next.is_none(),
            }
        };
        pivoting.finish();
        self.compute_duals();
        Ok(finished)
    }

    /// The position whose variable is furthest out of bounds by steepest edge, and that bound.
    fn leaving(&self) -> Option<(usize, f64)> {
        let (mut choice, mut steepest) = (None, 0.0);
        for (position, (&variable, norm)) in self.basis.iter().zip(&self.norms).enumerate() {
            let Variable { value, lower, upper, .. } = self.variables[variable];
            let bound = value.max(lower).min(upper);
            let square = (value - bound).powi(2);
            if square > (steepest * norm).max(FEASIBILITY_TOLERANCE.powi(2)) {
                (choice, steepest) = (Some((position, bound)), square / norm);
            }
        }
        choice
    }

    fn reset_basis(&mut self) {
        let rows = self.rhs.len();
        self.basis = (0..rows).collect();
        self.norms = vec![1.0; rows];
        self.inverse = vec![0.0; rows * self.stride];
        self.inverse.iter_mut().step_by(self.stride + 1).for_each(|one| *one = 1.0);
        for (index, variable) in self.variables.iter_mut().enumerate() {
            variable.basic = index < rows;
        }
    }

    fn compute_duals(&mut self) {
        self.duals.clear();
        self.duals.resize(self.stride, 0.0);
        for (row, &variable) in self.inverse.chunks_exact(self.stride).zip(&self.basis) {
            subtract(&mut self.duals, -self.variables[variable].cost, row);
        }
    }

    /// Recomputes all values from the inverse, and tells whether that is still accurate.
    fn refresh(&mut self) -> bool {
        self.compute_duals();
        let mut rest = self.rhs.clone();
        for variable in &mut self.variables {
            let column = column(&self.entries, variable);
            variable.reduced_cost = variable.cost - dot(column, &self.duals);
            if !variable.basic {
                let was_up = variable.value >= variable.upper;
                let tolerance = if was_up { -self.cost_tolerance } else { self.cost_tolerance };
                let up = variable.reduced_cost > tolerance;
                variable.value = if up { variable.upper } else { variable.lower };
                scatter(column, -variable.value, &mut rest);
            }
        }
        let mut error = rest.clone();
        let rest: Vec<_> = rest.into_iter().enumerate().filter(|entry| entry.1 != 0.0).collect();
        for (row, &variable) in self.inverse.chunks_exact(self.stride).zip(&self.basis) {
            let variable = &mut self.variables[variable];
            variable.value = rest.iter().map(|&(index, amount)| row[index] * amount).sum();
            scatter(column(&self.entries, variable), -variable.value, &mut error);
        }
        error.iter().all(|error| error.abs() < 1e-6)
    }
}

fn column<'a, T>(entries: &'a [Entry], variable: &Variable<T>) -> &'a [Entry] {
    &entries[variable.entries.start as usize..variable.entries.end as usize]
}

fn dot(column: &[Entry], dense: &[f64]) -> f64 {
    column.iter().map(|&(row, entry)| f64::from(entry) * dense[row as usize]).sum()
}

fn scatter(column: &[Entry], factor: f64, dense: &mut [f64]) {
    for &(row, entry) in column {
        dense[row as usize] += factor * f64::from(entry);
    }
}

/// Takes `factor` times `source` from `target`, and returns the squared norm of the result.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn subtract(target: &mut [f64], factor: f64, source: &[f64]) -> f64 {
    let mut squares = [0.0; LANES];
    let sources = source.as_chunks::<LANES>().0;
    for (target, source) in target.as_chunks_mut::<LANES>().0.iter_mut().zip(sources) {
        let result: [f64; LANES] = std::array::from_fn(|lane| target[lane] - factor * source[lane]);
        squares = std::array::from_fn(|lane| squares[lane] + result[lane] * result[lane]);
        *target = result;
    }
    squares.iter().sum()
}
