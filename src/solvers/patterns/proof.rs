//! The part of a proof that its threads share: the current target, and the nodes that they hand to
//! each other.
//!
//! A round asks whether any packing reaches the target. One thread begins it at its root, and gives
//! its oldest waiting node to any thread that asks. The bound falls only when every node of the
//! round has been searched to its end, so a thread that stops early cannot cause a false proof.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::node::Node;
use crate::solvers::engine::{Incumbent, Limit};

/// Each round should branch this many times as often as the last, so that little work is repeated.
const GROWTH: f64 = 4.0;
/// Rounds of far fewer nodes than this say little about the next.
const FEW_NODES: f64 = 8.0;

#[derive(Default)]
pub(crate) struct Proof(Mutex<Round>);

#[derive(Default)]
struct Round {
    target: i64,
    /// The node that waits for a thread, and whether a thread waits for one.
    spare: Option<Node>,
    wanted: bool,
    /// The threads that are searching a node.
    searching: usize,
    /// How far below the bound the target lies.
    stride: f64,
    /// The branchings of this round and of the last.
    branched: usize,
    last_branched: usize,
    abandoned: bool,
}

impl Proof {
    /// A node to search and its target, if there is one now. The first stride is `least_stride`.
    pub(super) fn claim(
        &self,
        root: &Node,
        least_stride: f64,
        incumbent: &Incumbent,
    ) -> Result<Option<(Node, i64)>, Limit> {
        let mut round = self.lock();
        if round.abandoned {
            return Err(Limit::Memory);
        }
        if round.searching == 0 && round.spare.is_none() {
            round.stride = round.stride.max(least_stride);
            let target = incumbent.bound().saturating_sub(round.stride as i64 - 1);
            round.target = target.max(incumbent.profit() + 1);
            round.spare = Some(root.clone());
        }
        let node = round.spare.take();
        round.wanted = node.is_none();
        round.searching += usize::from(node.is_some());
        Ok(node.map(|node| (node, round.target)))
    }

    /// If a thread waits for work, gives it the node that the caller can `spare`.
    pub(super) fn share(&self, spare: impl FnOnce() -> Option<Node>) {
        let mut round = self.lock();
        if round.wanted && round.spare.is_none() {
            round.spare = spare();
        }
    }

    /// Records that a claimed node holds no better packing that reaches the target.
    pub(super) fn close(&self, branched: usize, incumbent: &Incumbent) {
        let mut round = self.lock();
        round.searching -= 1;
        round.branched += branched;
        if round.searching == 0 && round.spare.is_none() {
            incumbent.tighten(round.target - 1);
            // The size of a round grows about exponentially as the target falls.
            let kind = |branched: usize| branched as f64 + FEW_NODES;
            let growth = (kind(round.branched) / kind(round.last_branched)).max(1.0);
            round.stride *= (GROWTH.ln() / growth.ln()).clamp(0.5, 2.0);
            round.last_branched = std::mem::take(&mut round.branched);
        }
    }

    /// Ends the proof on all threads, as one of them has run out of memory.
    pub(super) fn abandon(&self) {
        self.lock().abandoned = true;
    }

    fn lock(&self) -> MutexGuard<'_, Round> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
