//! The linear program over patterns. It only guides the search.
//!
//! ```text
//! minimize    Σ cost[p] · used[p] + Σ loss[c] · out[c]
//! subject to  Σ copies[p, c] · used[p] + out[c] ≥ demand[c]   for each class c
//!             Σ used[p] over a kind ≤ its supply              for each kind
//!             used, out ≥ 0
//! ```
//!
//! Here `p` is a pattern. The loss of a class is its profit, or a penalty if it is required.

use super::node::Node;
use super::pattern::{Class, Pattern};
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::lp::Simplex;
use crate::solvers::rules::model::RuleModel;

/// What leaving out a required group costs, as a multiple of the greatest cost or profit.
pub(super) const PENALTY: f64 = 200.0;
/// Idle patterns beyond this many for each row are dropped.
const PATTERNS_PER_ROW: usize = 3;
/// The work of one call of the simplex method.
const EFFORT: u64 = 5_000_000;

/// The least loss, when each class is covered by patterns or left out. It has a row for each class
/// and then one for each kind's supply.
pub(super) struct Master<'a> {
    model: &'a RuleModel<'a>,
    simplex: Simplex<Option<Pattern>>,
    classes: usize,
    /// The loss that is 1 in the program.
    pub unit: f64,
}

impl<'a> Master<'a> {
    pub fn new(model: &'a RuleModel, classes: &[Class]) -> Self {
        let profits = model.groups_that_are(false).map(|group| model.groups[group].profit);
        let unit = profits.chain(model.kinds.iter().map(|kind| kind.cost)).fold(1, i64::max) as f64;
        let rows = classes.len() + model.kinds.len();
        let mut simplex = Simplex::new((0..rows).map(|_| (None, 0.0)), 1e-9);
        for (row, Class { example, groups }) in (0..).zip(classes) {
            let loss = if example.required { PENALTY } else { example.profit as f64 / unit };
            simplex.add(None, -loss, groups.len() as f64 + 1.0, [(row, 1.0)]);
            simplex.add(None, 0.0, model.groups.len() as f64, [(row, -1.0)]);
        }
        for (row, supply) in (classes.len() as u32..).zip(model.supplies()) {
            simplex.add(None, 0.0, supply as f64 + 1.0, [(row, 1.0)]);
        }
        Self { model, simplex, classes: classes.len(), unit }
    }

    pub fn add(&mut self, pattern: Pattern, node: &Node) {
        let counts = pattern.counts.iter().map(|&(class, copies)| (class as u32, copies as f32));
        let column: Vec<_> = counts.chain([((self.classes + pattern.kind) as u32, 1.0)]).collect();
        let cost = self.model.kinds[pattern.kind].cost as f64 / self.unit;
        let upper = upper_limit(&pattern, node);
        self.simplex.add(Some(pattern), -cost, upper, column);
    }

    /// Sets the program to what is left at a node, and drops poor patterns if there are many.
    pub fn enter(&mut self, node: &Node, meter: &mut Meter) {
        let amounts = node.demands.iter().chain(&node.supplies);
        self.simplex.rhs = amounts.map(|&amount| amount as f64).collect();
        for variable in &mut self.simplex.variables {
            if let Some(pattern) = &variable.tag {
                variable.upper = upper_limit(pattern, node);
                if variable.upper > 0.0 && !variable.basic {
                    variable.value = 0.0;
                }
            }
        }
        meter.add(30 * self.simplex.variables.len());
    }

    /// Pivots for a while, and tells whether the program is solved.
    pub fn solve(&mut self, meter: &mut Meter) -> Result<bool, Limit> {
        let solved = self.simplex.solve(EFFORT, meter)?;
        if solved {
            self.simplex
                .drop_idle(PATTERNS_PER_ROW * self.simplex.rhs.len() + 300, Option::is_some);
        }
        Ok(solved)
    }

    pub fn loss(&self) -> f64 {
        -self.unit * self.simplex.objective()
    }

    /// What covering a group of the class is worth, as a loss.
    pub fn price(&self, class: usize) -> f64 {
        -self.unit * self.simplex.duals[class]
    }

    /// What a pattern of this kind must earn to lower the loss.
    pub fn threshold(&self, kind: usize) -> f64 {
        let rent = self.simplex.duals[self.classes + kind].max(0.0);
        self.model.kinds[kind].cost as f64 + self.unit * (rent + 1e-7)
    }

    /// The patterns in use, and how often each is used.
    pub fn used(&self) -> impl Iterator<Item = (&Pattern, f64)> {
        let used = self.simplex.variables.iter().filter(|v| v.value > 1e-6 && v.upper > 0.0);
        used.filter_map(|variable| Some((variable.tag.as_ref()?, variable.value)))
    }
}

/// Zero if the node rules the pattern out, and else more than is of any use.
fn upper_limit(pattern: &Pattern, node: &Node) -> f64 {
    if !node.permits(pattern) {
        return 0.0;
    }
    let demands = pattern.counts.iter().map(|&(class, _)| node.demands[class]);
    (demands.max().unwrap_or(0).min(node.supplies[pattern.kind]) + 1) as f64
}
