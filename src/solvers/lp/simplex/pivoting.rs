//! The pivots of one solve, on arrays laid out for them.

use super::{FEASIBILITY_TOLERANCE, Simplex, Variable, column, dot, subtract};

const PIVOT_TOLERANCE: f64 = 1e-7;
/// Entries of a vector below this are rounding noise.
const ZERO: f64 = 1e-12;

/// A variable that could enter, and the dual step at which it would.
struct Candidate {
    index: usize,
    rate: f64,
    ratio: f64,
    /// The same, with Harris's tolerance.
    loose_ratio: f64,
    /// How much of the leaving variable's excess its change of bounds would remove.
    relief: f64,
}

pub(super) struct Pivoting<'a, T> {
    pub simplex: &'a mut Simplex<T>,
    /// The variables that are not fixed and their coefficients, by row, and where each row ends.
    by_row: Vec<(u32, f32)>,
    row_ends: Vec<usize>,
    /// For each variable, the direction in which it can move: 1, -1, or 0 if basic or fixed.
    directions: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// The leaving row of the inverse, and its product with each column.
    row: Vec<f64>,
    rates: Vec<f64>,
    candidates: Vec<Candidate>,
    /// A column in terms of the basis.
    column: Vec<f64>,
}

impl<'a, T> Pivoting<'a, T> {
    pub fn new(simplex: &'a mut Simplex<T>) -> Self {
        let free = || (0..).zip(&simplex.variables).filter(|(_, v)| v.lower < v.upper);
        let mut row_ends = vec![0; simplex.rhs.len()];
        for (_, variable) in free() {
            column(&simplex.entries, variable).iter().for_each(|e| row_ends[e.0 as usize] += 1);
        }
        let mut length = 0;
        for end in &mut row_ends {
            length += std::mem::replace(end, length);
        }
        let mut by_row = vec![(0, 0.0); length];
        for (index, variable) in free() {
            for &(row, entry) in column(&simplex.entries, variable) {
                by_row[row_ends[row as usize]] = (index, entry);
                row_ends[row as usize] += 1;
            }
        }
        Self {
            by_row,
            row_ends,
            directions: simplex.variables.iter().map(direction).collect(),
            reduced_costs: simplex.variables.iter().map(|v| v.reduced_cost).collect(),
            row: Vec::new(),
            rates: vec![0.0; simplex.variables.len()],
            candidates: Vec::new(),
            column: Vec::new(),
            simplex,
        }
    }

    /// Sends the variable at a position of the basis to a bound. Returns the work done, unless no
    /// variable can take its place.
    pub fn exchange(&mut self, (position, bound): (usize, f64)) -> Option<usize> {
        let leaving = self.simplex.basis[position];
        let excess = self.simplex.variables[leaving].value - bound;
        self.load_row(position);
        self.find_candidates(excess);
        let entering = self.ratio_test(excess.abs())?;
        self.express(entering);
        let pivot = self.column[position];
        if pivot.abs() < ZERO {
            return None;
        }
        self.shift(entering, (self.simplex.variables[leaving].value - bound) / pivot);
        let step = self.reduced_costs[entering] / pivot;
        self.reduced_costs
            .iter_mut()
            .zip(&self.rates)
            .for_each(|(cost, rate)| *cost -= step * rate);
        self.reduced_costs[leaving] = -step;

        let Simplex { variables, basis, inverse, norms, stride, .. } = &mut *self.simplex;
        variables[leaving].value = bound;
        basis[position] = entering;
        for index in [leaving, entering] {
            variables[index].basic = index == entering;
            self.directions[index] = direction(&variables[index]);
        }
        self.column[position] -= 1.0;
        let mut touched = 0;
        for ((target, norm), &entry) in
            inverse.chunks_exact_mut(*stride).zip(norms).zip(&self.column)
        {
            if entry.abs() > ZERO {
                *norm = subtract(target, entry / pivot, &self.row);
                touched += 1;
            }
        }
        Some((touched / 8 + 8) * *stride + self.by_row.len() + variables.len())
    }

    pub fn finish(self) {
        for (variable, cost) in self.simplex.variables.iter_mut().zip(self.reduced_costs) {
            variable.reduced_cost = cost;
        }
    }

    fn load_row(&mut self, position: usize) {
        let stride = self.simplex.stride;
        self.row.clear();
        self.row.extend_from_slice(&self.simplex.inverse[position * stride..][..stride]);
        let (rates, mut start) = (&mut self.rates[..], 0);
        rates.fill(0.0);
        for (&factor, &end) in self.row.iter().zip(&self.row_ends) {
            if factor.abs() > ZERO {
                for &(variable, entry) in &self.by_row[start..end] {
                    rates[variable as usize] += factor * f64::from(entry);
                }
            }
            start = end;
        }
    }

    /// Lists the variables that reduce the excess, up to the first that could remove all of it.
    fn find_candidates(&mut self, excess: f64) {
        self.candidates.clear();
        let (sign, mut reach) = (excess.signum(), f64::MAX);
        let variables = self.rates.iter().zip(&self.directions).zip(&self.reduced_costs);
        for (index, ((rate, direction), cost)) in variables.enumerate() {
            let (rate, slack) = (sign * direction * rate, -direction * cost);
            // One comparison that nearly always fails is far quicker than two that cannot be
            // guessed.
            if (reach * rate - slack).min(rate - PIVOT_TOLERANCE) >= 0.0 {
                let Variable { lower, upper, .. } = self.simplex.variables[index];
                let (ratio, relief) = (slack.max(0.0) / rate, rate * (upper - lower));
                let loose_ratio = ratio + self.simplex.cost_tolerance / rate;
                if relief >= excess.abs() {
                    reach = reach.min(loose_ratio);
                }
                self.candidates.push(Candidate { index, rate, ratio, loose_ratio, relief });
            }
        }
        self.candidates.retain(|candidate| candidate.ratio <= reach);
    }

    /// The long-step ratio test. The variables that it passes change bounds.
    fn ratio_test(&mut self, mut excess: f64) -> Option<usize> {
        self.candidates.sort_unstable_by(|a, b| a.ratio.total_cmp(&b.ratio));
        let mut start = 0;
        loop {
            let rest = &self.candidates[start..];
            let mut reach = f64::MAX;
            let within = rest.iter().take_while(|candidate| {
                reach = reach.min(candidate.loose_ratio);
                candidate.ratio <= reach
            });
            let group = &rest[..within.count()];
            excess -= group.iter().map(|candidate| candidate.relief).sum::<f64>();
            if excess <= FEASIBILITY_TOLERANCE || group.len() == rest.len() {
                return group.iter().max_by(|a, b| a.rate.total_cmp(&b.rate)).map(|c| c.index);
            }
            for _ in 0..group.len() {
                self.flip(self.candidates[start].index);
                start += 1;
            }
        }
    }

    fn flip(&mut self, index: usize) {
        let Variable { lower, upper, .. } = self.simplex.variables[index];
        let direction = self.directions[index];
        self.express(index);
        self.shift(index, direction * (upper - lower));
        self.simplex.variables[index].value = if direction > 0.0 { upper } else { lower };
        self.directions[index] = -direction;
    }

    fn express(&mut self, variable: usize) {
        let Simplex { entries, variables, inverse, stride, .. } = &*self.simplex;
        let column = column(entries, &variables[variable]);
        self.column.clear();
        self.column.extend(inverse.chunks_exact(*stride).map(|row| dot(column, row)));
    }

    /// Moves the variable that was last expressed, and the basic ones with it.
    fn shift(&mut self, variable: usize, change: f64) {
        let Simplex { variables, basis, .. } = &mut *self.simplex;
        variables[variable].value += change;
        for (&basic, entry) in basis.iter().zip(&self.column) {
            variables[basic].value -= change * entry;
        }
    }
}

fn direction<T>(variable: &Variable<T>) -> f64 {
    if variable.basic || variable.lower >= variable.upper {
        0.0
    } else if variable.value > variable.lower {
        -1.0
    } else {
        1.0
    }
}
