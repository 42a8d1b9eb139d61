//! The linear relaxation of one knapsack, by the dual simplex method with bound flipping.
//!
//! It has a few dense rows and is copied for every node, which the sparse method of the pattern
//! programs is too slow for. Its answers only guide the search.

use itertools::Itertools;

use super::model::DenseModel;
use crate::solvers::engine::{Limit, Meter};

/// A value this near a bound or a whole number is taken to be there.
pub(super) const TOLERANCE: f64 = 1e-7;

/// How many of some equal items are packed, or a row's slack. It lies between zero and `upper`.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    /// Its column in the model: the first of the items.
    pub column: u32,
    pub basic: bool,
    pub upper: f64,
    pub value: f64,
    pub reduced_cost: f64,
}

impl Variable {
    pub fn is_fractional(&self) -> bool {
        self.basic && (self.value - self.value.round()).abs() > TOLERANCE
    }
}

/// A program with a dual feasible basis. Its first variables are the slacks.
#[derive(Clone)]
pub(super) struct ItemRelaxation {
    pub variables: Vec<Variable>,
    pub duals: Vec<f64>,
    /// The basic variable and the row of the inverse, by position in the basis.
    basis: Vec<usize>,
    inverse: Vec<f64>,
}

/// Buffers that outlive a solve.
#[derive(Default)]
pub(super) struct Scratch {
    pivot_row: Vec<f64>,
    /// The dual step at which a variable's reduced cost changes its sign.
    breakpoints: Vec<(f64, usize)>,
    column: Vec<f64>,
    direction: Vec<f64>,
}

pub(super) enum Solved {
    Optimal,
    /// These duals show that the objective falls by more than was allowed.
    CutOff(Vec<f64>),
    /// The pivots ran out; the basis is still dual feasible.
    Unfinished,
}

impl ItemRelaxation {
    /// Starts with every item packed and every slack basic.
    pub fn new(model: &DenseModel) -> Self {
        let (rows, items) = (model.rows, model.item_count());
        let slack = |row: usize| {
            let upper = model.capacities[row] as f64 * model.scales[row];
            let value = upper - (0..items).map(|item| model.column(item)[row]).sum::<f64>();
            Variable { column: (items + row) as u32, basic: true, upper, value, reduced_cost: 0.0 }
        };
        let kind = |(first, count): (usize, usize)| {
            let (upper, reduced_cost) = (count as f64, model.profits[first] as f64);
            Variable { column: first as u32, basic: false, upper, value: upper, reduced_cost }
        };
        Self {
            variables: (0..rows).map(slack).chain(model.kinds().into_iter().map(kind)).collect(),
            duals: vec![0.0; rows],
            basis: (0..rows).collect(),
            inverse: (0..rows).flat_map(|row| model.column(items + row)).copied().collect(),
        }
    }

    /// Narrows a variable to `least..=most`, and counts it from `least` from now on.
    pub fn restrict(&mut self, model: &DenseModel, index: usize, least: f64, most: f64) {
        let variable = &mut self.variables[index];
        let value = variable.value;
        let moved = if variable.basic { value } else { value.clamp(least, most) };
        (variable.value, variable.upper) = (moved - least, most - least);
        if moved != value {
            let column = model.column(variable.column as usize);
            self.shift_basis(column, moved - value);
        }
    }

    /// Forgets the items that are fixed, unless they are basic.
    pub fn drop_fixed(&mut self) {
        let mut kept = self.duals.len();
        for index in self.duals.len()..self.variables.len() {
            let variable = self.variables[index];
            if variable.basic {
                self.basis.iter_mut().filter(|basic| **basic == index).for_each(|b| *b = kept);
            }
            self.variables[kept] = variable;
            kept += usize::from(variable.basic || variable.upper > 0.0);
        }
        self.variables.truncate(kept);
    }

    /// Pivots until the values are feasible, or the objective has fallen by `allowance`.
    pub fn solve(
        &mut self,
        model: &DenseModel,
        mut allowance: f64,
        scratch: &mut Scratch,
        meter: &mut Meter,
    ) -> Result<Solved, Limit> {
        let rows = model.rows;
        for _ in 0..20 + 10 * rows {
            let Some((position, excess)) = self.leaving() else { return Ok(Solved::Optimal) };
            meter.spend((rows / 4 + 8) * self.variables.len() + rows * rows + 300)?;
            let sign = excess.signum();
            self.find_breakpoints(model, position, sign, scratch);

            // The objective falls along the dual step, less steeply past each breakpoint.
            let (mut slope, mut step, mut flips) = (excess.abs(), 0.0, 0);
            let entering = loop {
                let next = nearest(&mut scratch.breakpoints, flips);
                let Some((at, index)) = next.filter(|(at, _)| (at - step) * slope <= allowance)
                else {
                    let step = -sign * (step + allowance / slope);
                    let moved = self.duals.iter().zip(self.inverse_row(position));
                    let duals = moved.map(|(dual, rate)| dual + step * rate).collect();
                    return Ok(Solved::CutOff(duals));
                };
                (allowance, step) = (allowance - (at - step) * slope, at);
                slope -= scratch.pivot_row[index].abs() * self.variables[index].upper;
                if slope <= TOLERANCE {
                    break index;
                }
                flips += 1;
            };
            self.flip(model, flips, scratch);
            self.move_duals(position, -sign * step, scratch);
            self.pivot(model, position, entering, sign, scratch);
        }
        Ok(Solved::Unfinished)
    }

    fn inverse_row(&self, position: usize) -> &[f64] {
        let rows = self.duals.len();
        &self.inverse[position * rows..][..rows]
    }

    /// The basic variable that is out of its range by the steepest edge, and how far above it is.
    fn leaving(&self) -> Option<(usize, f64)> {
        let excesses = self.basis.iter().map(|&index| {
            let Variable { value, upper, .. } = self.variables[index];
            value - value.clamp(0.0, upper)
        });
        let outside = excesses.enumerate().filter(|(_, excess)| excess.abs() > TOLERANCE);
        let scored = outside.map(|(position, excess)| {
            let row = self.inverse_row(position);
            (excess * excess / dot(row, row), (position, excess))
        });
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, leaving)| leaving)
    }

    fn find_breakpoints(
        &self,
        model: &DenseModel,
        position: usize,
        sign: f64,
        scratch: &mut Scratch,
    ) {
        let Scratch { pivot_row, breakpoints, .. } = scratch;
        let row = self.inverse_row(position);
        pivot_row.clear();
        pivot_row.extend(self.variables.iter().map(|v| dot(row, model.column(v.column as usize))));
        breakpoints.resize(self.variables.len(), (0.0, 0));
        let mut count = 0;
        for (index, (variable, &entry)) in self.variables.iter().zip(&*pivot_row).enumerate() {
            let helps = if variable.value > 0.0 { -sign * entry } else { sign * entry };
            breakpoints[count] = ((variable.reduced_cost / entry).abs(), index);
            count += usize::from(!variable.basic & (variable.upper > 0.0) & (helps > TOLERANCE));
        }
        breakpoints.truncate(count);
    }

    /// Moves the variables of the first breakpoints to their other bounds.
    fn flip(&mut self, model: &DenseModel, flips: usize, scratch: &mut Scratch) {
        if flips == 0 {
            return;
        }
        scratch.column.clear();
        scratch.column.resize(model.rows, 0.0);
        for &(_, index) in &scratch.breakpoints[..flips] {
            let variable = &mut self.variables[index];
            let change = variable.upper - 2.0 * variable.value;
            variable.value = variable.upper - variable.value;
            add(&mut scratch.column, change, model.column(variable.column as usize));
        }
        self.shift_basis(&scratch.column, 1.0);
    }

    /// Makes room among the basic variables for `amount` times a column.
    fn shift_basis(&mut self, column: &[f64], amount: f64) {
        for (&basic, row) in self.basis.iter().zip(self.inverse.chunks_exact(column.len())) {
            self.variables[basic].value -= amount * dot(row, column);
        }
    }

    fn move_duals(&mut self, position: usize, step: f64, scratch: &Scratch) {
        let rows = self.duals.len();
        add(&mut self.duals, step, &self.inverse[position * rows..][..rows]);
        for (variable, entry) in self.variables.iter_mut().zip(&scratch.pivot_row) {
            variable.reduced_cost -= step * entry;
        }
    }

    /// Swaps the basic variable at `position`, which goes to the bound that it passed.
    fn pivot(
        &mut self,
        model: &DenseModel,
        position: usize,
        entering: usize,
        sign: f64,
        scratch: &mut Scratch,
    ) {
        let (rows, Scratch { direction, column: pivot_row, .. }) = (model.rows, scratch);
        let column = model.column(self.variables[entering].column as usize);
        direction.clear();
        direction.extend(self.inverse.chunks_exact(rows).map(|row| dot(row, column)));
        let leaving = self.variables[self.basis[position]];
        let bound = if sign > 0.0 { leaving.upper } else { 0.0 };
        let amount = (leaving.value - bound) / direction[position];
        pivot_row.clear();
        pivot_row.extend(self.inverse_row(position).iter().map(|x| x / direction[position]));
        for ((&basic, row), &rate) in
            self.basis.iter().zip(self.inverse.chunks_exact_mut(rows)).zip(&*direction)
        {
            self.variables[basic].value -= amount * rate;
            add(row, -rate, pivot_row);
        }
        self.inverse[position * rows..][..rows].copy_from_slice(pivot_row);
        self.variables[self.basis[position]] = Variable { basic: false, value: bound, ..leaving };
        self.variables[entering].basic = true;
        self.variables[entering].value += amount;
        self.basis[position] = entering;
    }

    pub fn bytes(&self) -> usize {
        size_of::<Variable>() * self.variables.capacity()
            + 8 * (self.inverse.len() + 2 * self.basis.len())
    }
}

/// Brings the nearest of the remaining breakpoints to `rank`. Most pivots pass only a few.
fn nearest(breakpoints: &mut [(f64, usize)], rank: usize) -> Option<(f64, usize)> {
    const SCANS: usize = 8;
    let rest = &mut breakpoints[rank..];
    if rank < SCANS {
        let least = rest.iter().position_min_by_key(|(at, _)| at.to_bits())?;
        rest.swap(0, least);
    } else if rank == SCANS {
        rest.sort_unstable_by_key(|(at, _)| at.to_bits());
    }
    rest.first().copied()
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((pairs_a, rest_a), (pairs_b, rest_b)) = (a.as_chunks::<2>(), b.as_chunks::<2>());
    let mut sums = [rest_a.first().zip(rest_b.first()).map_or(0.0, |(a, b)| a * b), 0.0];
    for (a, b) in pairs_a.iter().zip(pairs_b) {
        sums = [sums[0] + a[0] * b[0], sums[1] + a[1] * b[1]];
    }
    sums[0] + sums[1]
}

fn add(sum: &mut [f64], factor: f64, terms: &[f64]) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}
