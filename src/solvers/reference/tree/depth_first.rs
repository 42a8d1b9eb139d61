//! A depth-first search for a packing that reaches a target, which can be paused at any step.

use super::branching::{Branching, Step};
use super::node::{Node, Status, Workshop};
use crate::solvers::reference::meter::Meter;
use crate::solvers::single::Limit;

/// The bytes that waiting nodes may keep in master problems, at most.
const MASTER_MEMORY: usize = 256 << 20;

pub(super) struct DepthFirst {
    /// The waiting nodes, each with the step that led to it.
    stack: Vec<(Node, Option<Step>)>,
    target: i64,
    branching: Branching,
    /// The nodes that have been branched on.
    pub branched: usize,
}

impl DepthFirst {
    pub fn new(mut root: Node, target: i64, branching: Branching) -> Self {
        root.restart();
        Self { stack: vec![(root, None)], target, branching, branched: 0 }
    }

    /// Does one round on the current node. When no node is left it lowers the incumbent's bound to
    /// below the target, and returns true.
    pub fn step(&mut self, shop: &mut Workshop, meter: &mut Meter) -> Result<bool, Limit> {
        self.target = self.target.max(shop.incumbent.profit() + 1);
        let Some((mut node, step)) =
            self.stack.pop().filter(|_| self.target <= shop.incumbent.bound())
        else {
            shop.incumbent.tighten(self.target - 1);
            return Ok(true);
        };
        let solution = match node.advance(self.target, shop, meter)? {
            Status::Working => {
                self.stack.push((node, step));
                return Ok(false);
            }
            Status::Solved(solution) if node.bound > shop.incumbent.profit() => Some(solution),
            Status::Solved(_) | Status::Pruned => None,
        };
        if let Some(step) = step {
            // A pruned node lost more than it took to miss the target; how much is not known.
            let missed = step.profit - 1.5 * (step.profit - (self.target - 1) as f64);
            shop.history.record(step, solution.as_ref().map_or(missed, |solution| solution.profit));
        }
        if let Some(solution) = solution
            && let Some([first, second]) = self.branching.split(&node, &solution, shop, meter)?
        {
            self.branched += 1;
            for (mut child, (decision, step)) in [(node.clone(), second), (node, first)] {
                child.decide(&shop.model, decision);
                self.stack.push((child, step));
            }
            self.fit_in(meter.budget.memory() / 4)?;
        }
        Ok(false)
    }

    /// Sheds the master problems of the nodes that will wait longest.
    fn fit_in(&mut self, memory: usize) -> Result<(), Limit> {
        let mut bytes = 0;
        for (node, _) in self.stack.iter_mut().rev().skip(1) {
            if bytes + node.bytes() > MASTER_MEMORY.min(memory / 2) {
                node.shed();
            }
            bytes += node.bytes();
        }
        if bytes > memory { Err(Limit::Memory) } else { Ok(()) }
    }
}
