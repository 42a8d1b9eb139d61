//! Branch and bound on the linear relaxation, with items fixed by their reduced costs.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::model::DenseModel;
use super::node::Node;
use super::relaxation::Scratch;
use crate::problem::Random;
use crate::solvers::engine::{Incumbent, Limit, Meter, Search, Step};

/// The work of one step.
const STEP: u64 = 500_000;
/// Past this many bytes of open nodes, the search goes on depth first.
const QUEUE_BYTES: usize = 32 << 20;

/// Dives from the open node of the best bound, again and again.
pub(super) struct BranchAndBound {
    model: Rc<DenseModel>,
    queue: BinaryHeap<ByBound>,
    dive: Vec<Node>,
    /// Held by all open nodes, and the most that they may hold.
    bytes: usize,
    memory: usize,
    scratch: Scratch,
}

impl BranchAndBound {
    pub fn new(model: Rc<DenseModel>, memory: usize) -> Self {
        let root = Node::root(&model);
        let (bytes, queue, scratch) = (root.bytes(), BinaryHeap::new(), Scratch::default());
        Self { model, queue, dive: vec![root], bytes, memory, scratch }
    }

    fn expand(
        &mut self,
        mut node: Node,
        best: &mut i64,
        incumbent: &Incumbent,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let model = &*self.model;
        self.bytes -= node.bytes();
        if !node.tighten(model, *best, &mut self.scratch, meter)? {
            return Ok(());
        }
        let is_whole = node.free().all(|(_, variable)| !variable.is_fractional());
        if is_whole && let Some(profit) = node.rounded_profit(model) {
            incumbent.offer(profit, || model.solution(node.packing()));
            *best = profit.max(*best);
        }
        let Some(branch) = node.branch().filter(|_| node.bound > *best) else { return Ok(()) };
        let leans_up = node.relaxation.variables[branch.variable].value > branch.split + 0.5;
        let [below, above] = node.split(model, branch);
        let [first, second] = if leans_up { [above, below] } else { [below, above] };
        self.bytes += first.bytes() + second.bytes();
        if self.bytes < QUEUE_BYTES.min(self.memory / 2) && self.dive.is_empty() {
            self.queue.push(ByBound(second));
        } else {
            self.dive.push(second);
        }
        self.dive.push(first);
        Ok(())
    }
}

impl Search for BranchAndBound {
    fn name(&self) -> &'static str {
        "branch and bound"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        _: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let mut best = incumbent.profit();
        let end = meter.spent() + STEP;
        while meter.spent() < end
            && let Some(node) = self.dive.pop().or_else(|| self.queue.pop().map(|open| open.0))
        {
            meter.spend(50)?;
            self.expand(node, &mut best, incumbent, meter)?;
        }
        let open = self.dive.iter().chain(self.queue.peek().map(|open| &open.0));
        incumbent.tighten(open.map(|node| node.bound).fold(best, i64::max));
        Ok(if self.bytes > self.memory { Step::Finished } else { Step::Worked })
    }

    fn can_prove(&self, _: &Incumbent) -> bool {
        true
    }
}

struct ByBound(Node);

impl Ord for ByBound {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.bound.cmp(&other.0.bound)
    }
}

impl PartialOrd for ByBound {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ByBound {
    fn eq(&self, other: &Self) -> bool {
        self.0.bound == other.0.bound
    }
}

impl Eq for ByBound {}
