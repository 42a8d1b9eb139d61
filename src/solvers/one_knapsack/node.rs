//! A subproblem: the items that are decided, in integers, and the relaxation of the rest.

use super::model::DenseModel;
use super::relaxation::{ItemRelaxation, Scratch, Solved, TOLERANCE, Variable, dot};
use crate::solvers::engine::{Limit, Meter};

#[derive(Clone)]
pub(super) struct Node {
    pub relaxation: ItemRelaxation,
    /// No packing in it is worth more.
    pub bound: i64,
    /// The items that are packed for certain, as bits; their profit, and the room that they leave.
    packed: Vec<u64>,
    profit: i64,
    room: Vec<i64>,
    /// The number of items may be this far below what its row allows.
    count_range: i64,
    /// The relaxation's objective at the last duals, without `profit`.
    objective: f64,
}

/// Two parts of a node: a variable is at most `split` in one, and above it in the other.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub variable: usize,
    pub split: f64,
}

impl Node {
    pub fn root(model: &DenseModel) -> Self {
        Self {
            relaxation: ItemRelaxation::new(model),
            bound: model.profits.iter().sum(),
            packed: vec![0; model.item_count().div_ceil(64)],
            profit: 0,
            room: model.capacities.clone(),
            count_range: model.item_count() as i64,
            objective: model.total_profit,
        }
    }

    /// The undecided items, with the numbers of their variables.
    pub fn free(&self) -> impl Iterator<Item = (usize, &Variable)> {
        let items = self.relaxation.variables.iter().enumerate().skip(self.room.len());
        items.filter(|(_, variable)| variable.upper > 0.0)
    }

    /// The slack in the number of items, with the number of its variable.
    pub fn count(&self) -> (usize, &Variable) {
        let index = self.room.len() - 1;
        (index, &self.relaxation.variables[index])
    }

    /// Where to split: on the number of items if that is fractional, which lowers the bound most,
    /// and else on the most profitable fractional item.
    pub fn branch(&self) -> Option<Branch> {
        let any = self.free().next()?;
        let mut candidates = [self.count()].into_iter().chain(self.free());
        let fractional = candidates.find(|(_, v)| v.upper > 0.0 && v.is_fractional());
        let (variable, &Variable { value, upper, .. }) = fractional.unwrap_or(any);
        Some(Branch { variable, split: value.floor().min(upper - 1.0).max(0.0) })
    }

    /// Narrows an item's variable, or the slack in the number of items, to `least..=most`.
    pub fn restrict(&mut self, model: &DenseModel, index: usize, least: f64, most: f64) {
        self.relaxation.restrict(model, index, least, most);
        let (variable, copies) = (&mut self.relaxation.variables[index], least as i64);
        if index < model.rows {
            self.room[index] -= copies;
            self.count_range = (most - least) as i64;
        } else if copies > 0 {
            let first = variable.column as usize;
            variable.column += copies as u32;
            (first..first + copies as usize).for_each(|i| self.packed[i / 64] |= 1 << (i % 64));
            self.profit += copies * model.profits[first];
            self.objective -= least * model.profits[first] as f64;
            self.room.iter_mut().zip(model.weights(first)).for_each(|(r, w)| *r -= copies * w);
            // A spent variable may still be basic, and so needs its column.
            if variable.upper == 0.0 {
                variable.column -= 1;
            }
        }
    }

    /// The part below the branch's split, and the part above it.
    pub fn split(mut self, model: &DenseModel, Branch { variable, split }: Branch) -> [Self; 2] {
        let (mut above, upper) = (self.clone(), self.relaxation.variables[variable].upper);
        self.restrict(model, variable, 0.0, split);
        above.restrict(model, variable, split + 1.0, upper);
        [self, above]
    }

    /// Solves the relaxation, lowers the bound, and fixes items by their reduced costs. Returns
    /// whether a packing worth more than `best` may be left.
    pub fn tighten(
        &mut self,
        model: &DenseModel,
        best: i64,
        scratch: &mut Scratch,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        if self.bound <= best || self.room.iter().any(|&room| room < 0) {
            return Ok(false);
        }
        let needed = (best + 1 - self.profit) as f64;
        // A little past the cut-off, so that the bound with its rounding error is past it too.
        let allowance = (self.objective - needed).max(0.0) + 1e-9 * model.total_profit;
        meter.add((model.rows / 4 + 10) * self.relaxation.variables.len() + 400);
        if let Solved::CutOff(duals) = self.relaxation.solve(model, allowance, scratch, meter)?
            && self.dual_bound(model, &duals).0 < needed
        {
            return Ok(false);
        }
        let duals = std::mem::take(&mut self.relaxation.duals);
        let (bound, error) = self.dual_bound(model, &duals);
        (self.relaxation.duals, self.objective) = (duals, bound - error);
        self.bound = self.bound.min(self.profit.saturating_add(bound.floor() as i64));
        if self.bound <= best {
            return Ok(false);
        }
        self.fix_by_reduced_cost(model, bound - needed);
        Ok(true)
    }

    /// The Lagrangian bound on the undecided items' profit, which is valid for any duals, and the
    /// worst rounding error that it includes. It sets the reduced costs to those of the duals.
    fn dual_bound(&mut self, model: &DenseModel, duals: &[f64]) -> (f64, f64) {
        let (slacks, items) = self.relaxation.variables.split_at_mut(model.rows);
        let (mut sum, mut magnitude) = (0.0, model.total_profit);
        for (row, (&dual, slack)) in duals.iter().zip(slacks).enumerate() {
            // A negative dual prices the least load: nothing, or the fewest items.
            let fewest = if row + 1 == model.rows { self.room[row] - self.count_range } else { 0 };
            let load = if dual > 0.0 { self.room[row] } else { fewest };
            sum += dual * load as f64 * model.scales[row];
            magnitude += dual.abs() * model.magnitudes[row];
            slack.reduced_cost = -dual;
        }
        for item in items.iter_mut() {
            let first = item.column as usize;
            item.reduced_cost = model.profits[first] as f64 - dot(duals, model.column(first));
            sum += item.reduced_cost.max(0.0) * item.upper;
        }
        let error = (items.len() + 2 * model.rows + 16) as f64 * f64::EPSILON * magnitude;
        if (sum + error).is_finite() { (sum + error, error) } else { (f64::INFINITY, 0.0) }
    }

    /// Each unit by which a variable leaves its better bound costs its reduced cost, and a better
    /// packing can spend no more than `gap`.
    fn fix_by_reduced_cost(&mut self, model: &DenseModel, gap: f64) {
        for index in model.rows..self.relaxation.variables.len() {
            let Variable { upper, reduced_cost, .. } = self.relaxation.variables[index];
            if reduced_cost.abs() * upper > gap && gap >= 0.0 {
                let units = f64::from((gap / reduced_cost.abs()) as u32).min(upper);
                let least = if reduced_cost > 0.0 { upper - units } else { 0.0 };
                self.restrict(model, index, least, least + units);
            }
        }
        self.relaxation.drop_fixed();
    }

    /// The profit of the relaxation's packing, rounded down, if that fits.
    pub fn rounded_profit(&self, model: &DenseModel) -> Option<i64> {
        let (mut room, mut profit) = (self.room.clone(), self.profit);
        for item in self.rounded() {
            room.iter_mut().zip(model.weights(item)).for_each(|(room, weight)| *room -= weight);
            profit += model.profits[item];
        }
        room.iter().all(|&room| room >= 0).then_some(profit)
    }

    /// The items of the relaxation's packing, rounded down.
    pub fn packing(&self) -> impl Iterator<Item = usize> {
        let is_packed = |item: &usize| self.packed[item / 64] >> (item % 64) & 1 == 1;
        (0..64 * self.packed.len()).filter(is_packed).chain(self.rounded())
    }

    fn rounded(&self) -> impl Iterator<Item = usize> {
        self.free().flat_map(|(_, variable)| {
            let copies = (variable.value + TOLERANCE).min(variable.upper) as usize;
            (variable.column as usize..).take(copies)
        })
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.relaxation.bytes() + 8 * (self.packed.len() + self.room.len())
    }
}
