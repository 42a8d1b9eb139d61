//! The linear program that chooses the mix of kinds.
//!
//! ```text
//! minimize    Σ cost[k] · count[k]
//! subject to  Σ share[r, g] · placed[g, k] ≤ count[k]        for each row r of each kind k
//!             Σ placed[g, k] over the kinds that admit g = 1  for each group g
//!             Σ count[k] over its takers ≥ its length         for some `apart` lists
//!             0 ≤ count ≤ supply,  placed ≥ 0
//! ```
//!
//! It is solved by Dantzig-Wolfe decomposition, so its size does not follow the groups. The duals
//! put a rate on each row; each [block](Shapes::blocks) of groups responds by moving to the kinds
//! where it pays least; and the program mixes the responses so far. Any rates give a [`Cut`].

use std::rc::Rc;

use itertools::{Itertools, izip};

use super::rows::Rows;
use super::shapes::Shapes;
use crate::solvers::Budget;
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::lp::Simplex;
use crate::solvers::rules::bounds::cheapest_cover;
use crate::solvers::rules::model::RuleModel;

/// What a knapsack beyond the supply costs, as a multiple of the greatest cost.
const PENALTY: f64 = 8.0;
/// The weight of the best rates so far in the next ones to try (Wentges's smoothing).
const SMOOTHING: f64 = 0.5;
/// The relative gap at which the program counts as solved, and the rounds that it may take.
const PRECISION: f64 = 1e-5;
const MOST_ROUNDS: usize = 300;
/// The work of one call of the simplex method.
const EFFORT: u64 = 50_000_000;
/// Idle responses beyond this many for each row are dropped.
const RESPONSES_PER_ROW: usize = 3;
/// About the cuts that are remembered.
const KEPT_CUTS: usize = 600;
/// The greatest value of a knapsack in a bound. Times the most groups, it does not overflow.
const BOUND_SCALE: f64 = (1_u64 << 36) as f64;
/// Covers the rounding errors of a sum over a kind's rows.
const ROUNDING: f64 = 1e-12;

/// Every packing's knapsacks are worth at least `need`, at these values for each kind.
pub(super) struct Cut {
    pub values: Vec<f64>,
    pub need: f64,
}

impl Cut {
    /// The share by which so many knapsacks of each kind exceed the need.
    pub fn room(&self, fleet: &[usize]) -> f64 {
        let held: f64 =
            izip!(fleet, &self.values).map(|(&count, value)| count as f64 * value).sum();
        (held + 1e-12) / (self.need + 1e-12) - 1.0
    }
}

enum Column {
    Slack,
    Count(usize),
    /// The factor by which a given fleet would have to grow.
    Stretch,
    /// A block's response to these rates.
    Response(usize, Rc<[f64]>),
}

pub(super) struct Program<'a> {
    model: &'a RuleModel<'a>,
    rows: Rows,
    shapes: Shapes,
    /// The rows of the kinds, then one for each list, and then one for each block.
    simplex: Simplex<Column>,
    /// Each kind's cost, as a share of the greatest.
    costs: Vec<f64>,
    /// The number of knapsacks that is 1 in the program.
    count_unit: f64,
    /// The fleet under examination, if the program is no longer about the least cost.
    fleet: Option<Vec<usize>>,
    /// The best duals of the kinds' and lists' rows, and the bound on the objective that they give.
    best: (Vec<f64>, f64),
    rounds: usize,
    pub cuts: Vec<Cut>,
}

impl<'a> Program<'a> {
    pub fn new(model: &'a RuleModel, rows: Rows, meter: &mut Meter) -> Self {
        let shapes = Shapes::new(model, &rows);
        meter.add(300 * model.groups.len());
        let cost_unit = model.kinds.iter().map(|kind| kind.cost).fold(1, i64::max) as f64;
        let costs = model.kinds.iter().map(|kind| kind.cost as f64 / cost_unit).collect_vec();
        let count_unit = (model.groups.len() as f64 / 16.0).max(1.0);
        let (own, lists) = (rows.len(), rows.lists.len());
        let all = own + lists + shapes.blocks.len();
        let mut simplex = Simplex::new((0..all).map(|_| (Column::Slack, 0.0)), 1e-10);
        simplex.rhs[own + lists..].fill(1.0);
        for (rhs, list) in simplex.rhs[own..].iter_mut().zip(&rows.lists) {
            *rhs = -(list.length as f64) / count_unit;
        }
        // No packing has more knapsacks than groups, so this bound is out of reach.
        let plenty = 4.0 * model.groups.len() as f64 / count_unit;
        (0..(own + lists) as u32)
            .for_each(|row| simplex.add(Column::Slack, 0.0, plenty, [(row, 1.0)]));
        for (kind, supply) in model.supplies().into_iter().enumerate() {
            let listed = rows.lists.iter().positions(|list| list.takers[kind]).map(|l| own + l);
            let column = rows.of(kind).chain(listed).map(|row| (row as u32, -1.0)).collect_vec();
            simplex.add(
                Column::Count(kind),
                -costs[kind],
                supply as f64 / count_unit,
                column.clone(),
            );
            simplex.add(Column::Slack, -PENALTY, plenty, column);
        }
        let best = (vec![0.0; own + lists], f64::MIN);
        let (fleet, rounds, cuts) = (None, 0, Vec::new());
        Self { model, rows, shapes, simplex, costs, count_unit, fleet, best, rounds, cuts }
    }

    /// Raises each kind's cost by a share of it. Ask for the bound first.
    pub fn surcharge(&mut self, shares: &[f64]) {
        izip!(&mut self.costs, shares).for_each(|(cost, share)| *cost *= 1.0 + share);
        for variable in &mut self.simplex.variables {
            if let Column::Count(kind) = variable.tag {
                variable.cost = -self.costs[kind];
            }
        }
        (self.best.1, self.rounds) = (f64::MIN, 1);
    }

    /// Turns the program into that of spreading the groups over this fleet as evenly as can be.
    /// Its cuts then show how much room the fleet has.
    pub fn examine(&mut self, fleet: &[usize]) {
        for variable in &mut self.simplex.variables {
            if matches!(variable.tag, Column::Count(_) | Column::Stretch) {
                variable.upper = 0.0;
            }
        }
        self.simplex.retain(|variable| variable.upper > 0.0);
        self.simplex.rhs[self.rows.len()..][..self.rows.lists.len()].fill(0.0);
        let entries = |(kind, &count): (usize, &usize)| {
            let entry = -(count as f64 / self.count_unit) as f32;
            self.rows.of(kind).map(move |row| (row as u32, entry))
        };
        let column = fleet.iter().enumerate().flat_map(entries).collect_vec();
        self.simplex.add(Column::Stretch, -self.worth(fleet), 100.0, column);
        (self.fleet, self.best.1, self.rounds) = (Some(fleet.to_vec()), f64::MIN, 1);
    }

    /// One round of responses. Tells whether the program is solved.
    pub fn advance(&mut self, meter: &mut Meter) -> Result<bool, Limit> {
        let mut duals = vec![0.0; self.best.0.len()];
        if self.rounds > 0 {
            self.simplex.solve(EFFORT, meter)?;
            duals.iter_mut().zip(&self.simplex.duals).for_each(|(own, dual)| *own = dual.max(0.0));
        }
        let objective = -self.simplex.objective();
        let is_close = self.rounds > 0 && objective - self.best.1 <= PRECISION * objective;
        if is_close || self.rounds >= MOST_ROUNDS {
            return Ok(true);
        }
        self.rounds += 1;
        let mixed = izip!(&self.best.0, &duals)
            .map(|(best, new)| SMOOTHING * best + (1.0 - SMOOTHING) * new);
        let smoothed = (self.best.1 > f64::MIN).then(|| mixed.collect_vec());
        let mut added = 0;
        for duals in smoothed.into_iter().chain([duals]) {
            added = self.respond(duals, meter)?;
            if added > 0 {
                break;
            }
        }
        Ok(added == 0)
    }

    /// Adds the responses to these duals that improve the program, and counts them.
    fn respond(&mut self, mut duals: Vec<f64>, meter: &mut Meter) -> Result<usize, Limit> {
        if self.fleet.is_none() {
            self.charge_full_costs(&mut duals);
        }
        let (own, first_block) = (self.rows.len(), duals.len());
        let rates: Rc<[f64]> = duals[..own].into();
        let keep = RESPONSES_PER_ROW * self.simplex.rhs.len();
        self.simplex.drop_idle(keep, |tag| matches!(tag, Column::Response(..)));
        let (mut need, mut added, is_first) = (0.0, 0, self.cuts.is_empty());
        meter.spend(self.shapes.work)?;
        for block in 0..self.shapes.blocks.len() {
            let loads = self.shapes.respond(block, &rates, &self.rows);
            let priced =
                |duals: &[f64]| izip!(&loads, duals).map(|(load, dual)| load * dual).sum::<f64>();
            need += priced(&rates);
            let reduced_cost = priced(&self.simplex.duals) / self.count_unit
                + self.simplex.duals[first_block + block];
            if is_first || reduced_cost < -1e-9 {
                let entries = loads.iter().map(|load| (load / self.count_unit) as f32);
                let column = (0..).zip(entries).filter(|entry| entry.1 != 0.0);
                let column = column.chain([((first_block + block) as u32, 1.0)]);
                self.simplex.add(Column::Response(block, rates.clone()), 0.0, 2.0, column);
                added += 1;
            }
        }
        let values = (0..self.model.kinds.len()).map(|kind| rates[self.rows.of(kind)].iter().sum());
        let cut = Cut { values: values.collect(), need };
        let bound = self.dual_objective(&cut, &duals);
        if bound > self.best.1 {
            self.best = (duals, bound);
        }
        self.cuts.push(cut);
        if self.cuts.len() > 2 * KEPT_CUTS {
            // The first ones are those around the least cost.
            self.cuts.drain(KEPT_CUTS / 2..3 * KEPT_CUTS / 2);
        }
        Ok(added)
    }

    /// Raises the rates of each kind that is worth less than its cost, which costs the bound
    /// nothing, and keeps groups from flocking to the kinds that are not in use.
    fn charge_full_costs(&self, duals: &mut [f64]) {
        for (number, cost) in self.costs.iter().enumerate() {
            let lack = cost - self.value(number, duals);
            let rates = &mut duals[self.rows.of(number)];
            let rise = lack.max(0.0) / rates.len() as f64;
            rates.iter_mut().for_each(|rate| *rate += rise);
        }
    }

    /// What a knapsack of a kind is worth at these duals.
    fn value(&self, kind: usize, duals: &[f64]) -> f64 {
        let lists = self.rows.lists.iter().zip(&duals[self.rows.len()..]);
        let listed = lists.filter_map(|(list, dual)| list.takers[kind].then_some(dual));
        duals[self.rows.of(kind)].iter().chain(listed).sum()
    }

    /// What the lists' lengths are worth at these duals.
    fn need_of_lists(&self, duals: &[f64]) -> f64 {
        izip!(&self.rows.lists, &duals[self.rows.len()..])
            .map(|(l, dual)| l.length as f64 * dual)
            .sum()
    }

    /// A fleet's cost in the program. No knapsack is quite free there.
    fn worth(&self, fleet: &[usize]) -> f64 {
        let cost = |kind: usize| self.costs[kind].max(1e-3);
        fleet.iter().enumerate().map(|(kind, &count)| cost(kind) * count as f64).sum::<f64>()
            / self.count_unit
    }

    /// The bound on the program's objective that these duals give.
    fn dual_objective(&self, cut: &Cut, duals: &[f64]) -> f64 {
        if let Some(fleet) = &self.fleet {
            return self.worth(fleet) / (1.0 + cut.room(fleet));
        }
        let rents = self.model.supplies().into_iter().enumerate().map(|(kind, supply)| {
            let cost = self.costs[kind];
            (self.value(kind, duals) - cost).max(0.0) * supply as f64
        });
        (cut.need + self.need_of_lists(duals) - rents.sum::<f64>()) / self.count_unit
    }

    /// A bound on the cost of every packing. It holds for any duals: the groups' values are
    /// rounded down and the knapsacks' up, each beyond the errors of floats.
    pub fn bound(&self, budget: &Budget) -> i64 {
        let (model, duals) = (self.model, &self.best.0);
        let values = (0..model.kinds.len()).map(|kind| self.value(kind, duals)).collect_vec();
        let scale = BOUND_SCALE / values.iter().copied().fold(1e-9, f64::max);
        let down = |value: f64| (value * scale * (1.0 - ROUNDING)) as i64;
        let need = self.shapes.all.iter().map(|shape| {
            let price = self.rows.cheapest(model, &model.groups[shape[0]], duals);
            down(price.map_or(0.0, |cheapest| cheapest.1)) * shape.len() as i64
        });
        let need = need.sum::<i64>() + down(self.need_of_lists(duals));
        let values = values.iter().map(|value| (value * scale * (1.0 + ROUNDING)).ceil() as i64);
        cheapest_cover(model, &model.supplies(), values, need, budget)
    }

    /// The work of [`bound`](Self::bound), and of [`assignment`](Self::assignment).
    pub fn pass_work(&self) -> usize {
        3 * self.shapes.all.len() * self.rows.len() + 20 * self.model.groups.len()
    }

    /// How many knapsacks of each kind the least cost takes.
    pub fn counts(&self) -> Vec<f64> {
        let mut counts = vec![0.0; self.model.kinds.len()];
        for variable in &self.simplex.variables {
            if let Column::Count(kind) = variable.tag {
                counts[kind] = variable.value.max(0.0) * self.count_unit;
            }
        }
        counts
    }

    /// A kind for each group. A block's groups take turns at its responses, by their shares.
    pub fn assignment(&self) -> Vec<Option<usize>> {
        let mut mixes = vec![Vec::new(); self.shapes.blocks.len()];
        for variable in self.simplex.variables.iter().filter(|variable| variable.value > 1e-9) {
            if let Column::Response(block, rates) = &variable.tag {
                mixes[*block].push((rates, variable.value, 0.0));
            }
        }
        let mut kinds = vec![None; self.model.groups.len()];
        for (block, mix) in self.shapes.blocks.iter().zip(&mut mixes) {
            for shape in &self.shapes.all[block.clone()] {
                let (example, mut known) = (&self.model.groups[shape[0]], vec![None; mix.len()]);
                for &group in shape {
                    mix.iter_mut().for_each(|(_, share, credit)| *credit += *share * example.size);
                    let Some(due) = mix.iter().position_max_by(|a, b| f64::total_cmp(&a.2, &b.2))
                    else {
                        break;
                    };
                    mix[due].2 -= example.size;
                    let cheapest = || self.rows.cheapest(self.model, example, mix[due].0);
                    kinds[group] =
                        known[due].get_or_insert_with(cheapest).map(|cheapest| cheapest.0);
                }
            }
        }
        kinds
    }

    pub fn rows(&self) -> &Rows {
        &self.rows
    }
}
