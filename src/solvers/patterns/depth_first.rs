//! A depth-first search for a packing that reaches a target, which can be paused at any step.

use super::branching::Branching;
use super::domain::Decision;
use super::node::{Node, Status};
use super::pseudo_costs::CountRounding;
use super::workspace::Workspace;
use crate::solvers::engine::{Limit, Meter};

/// The bytes that waiting nodes may keep in master problems, at most.
const MASTER_MEMORY: usize = 256 << 20;

pub(super) struct DepthFirst {
    /// The waiting nodes, each with the rounding that led to it.
    stack: Vec<(Node, Option<CountRounding>)>,
    pub target: i64,
    branching: Branching,
    /// The nodes that have been branched on.
    pub branched: usize,
    /// The branchings after which it gives up a dive and postpones its node, if it does that.
    dive_length: Option<usize>,
    /// The node from which it last began to place items, and the count at which that dive ends.
    dive_root: Option<Node>,
    dive_end: usize,
}

impl DepthFirst {
    pub fn new(mut root: Node, target: i64, branching: Branching) -> Self {
        root.restart();
        Self {
            stack: vec![(root, None)],
            target,
            branching,
            branched: 0,
            dive_length: None,
            dive_root: None,
            dive_end: usize::MAX,
        }
    }

    /// A search that is meant to reach its end.
    pub fn proof(root: Node, target: i64, dive_length: usize) -> Self {
        let search = Self::new(root, target, Branching::Items);
        Self { dive_length: Some(dive_length), dive_end: dive_length, ..search }
    }

    /// Does one round on the current node. Returns true once no packing below the first node is
    /// left that beats the incumbent and reaches the target.
    pub fn step(&mut self, space: &mut Workspace, meter: &mut Meter) -> Result<bool, Limit> {
        self.target = self.target.max(space.incumbent.profit() + 1);
        let Some((mut node, rounding)) =
            self.stack.pop().filter(|_| self.target <= space.incumbent.bound())
        else {
            return Ok(true);
        };
        let solution = match node.advance(self.target, space, meter)? {
            Status::Working => {
                self.stack.push((node, rounding));
                return Ok(false);
            }
            Status::Solved(solution) if node.bound > space.incumbent.profit() => Some(solution),
            Status::Solved(_) | Status::Pruned => None,
        };
        if let Some(rounding) = rounding {
            // A pruned node lost more than it took to miss the target; how much is not known.
            let missed = rounding.profit - 1.5 * (rounding.profit - (self.target - 1) as f64);
            let profit = solution.as_ref().map_or(missed, |solution| solution.profit);
            space.pseudo_costs.record(rounding, profit);
        }
        if let Some(solution) = solution
            && let Some([first, second]) = self.branching.split(&node, &solution, space, meter)?
        {
            self.branched += 1;
            let begins_dive = matches!(first.0, Decision::Commit(_)) && !node.domain.places_items();
            if let Some(length) = self.dive_length
                && begins_dive
                && !node.is_hard
            {
                (self.dive_root, self.dive_end) = (Some(node.clone()), self.branched + length);
            }
            for (mut child, (decision, rounding)) in [(node.clone(), second), (node, first)] {
                child.decide(&space.model, decision);
                self.stack.push((child, rounding));
            }
            if let Some(length) = self.dive_length.filter(|_| self.branched >= self.dive_end) {
                self.dive_end = self.branched + length;
                self.postpone();
            }
            self.fit_in(meter.budget.memory() / 4)?;
        }
        Ok(false)
    }

    /// Gives up the waiting node that is nearest to the root.
    pub fn split_off(&mut self) -> Option<Node> {
        (self.stack.len() > 1).then(|| self.stack.remove(0).0)
    }

    /// Trades the nodes of a fruitless dive for its root. Such hard nodes wait until the others are
    /// done, as a better packing may prune them, and then take turns by their bounds.
    fn postpone(&mut self) {
        let is_diving = |(node, _): &(Node, _)| !node.is_hard && node.domain.places_items();
        if let Some(mut root) = self.dive_root.take().filter(|_| self.stack.iter().any(is_diving)) {
            self.stack.retain(|waiting| !is_diving(waiting));
            root.is_hard = true;
            root.restart();
            self.stack.push((root, None));
        }
        self.stack.sort_by_key(|(node, _)| if node.is_hard { node.bound } else { i64::MAX });
    }

    /// Keeps within `memory` by dropping the master problems of the nodes that will wait longest.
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
