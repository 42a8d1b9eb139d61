//! What all nodes on one thread work with.

use super::domain::Domain;
use super::fractional::{Fractional, INTEGRALITY};
use super::model::PatternModel;
use super::pricing::Pricer;
use super::pseudo_costs::PseudoCosts;
use crate::problem::Random;
use crate::solvers::engine::Incumbent;

pub(super) struct Workspace<'a> {
    pub model: PatternModel,
    pub pricer: Pricer,
    pub pseudo_costs: PseudoCosts,
    pub incumbent: &'a Incumbent<'a>,
    pub rng: Random,
}

impl<'a> Workspace<'a> {
    pub fn new(model: PatternModel, incumbent: &'a Incumbent<'a>, rng: Random) -> Self {
        let pseudo_costs = PseudoCosts::new(&model);
        Self { model, pricer: Pricer::default(), pseudo_costs, incumbent, rng }
    }

    /// Offers the packing of the committed patterns and as many of the solution's as fit together.
    pub fn round_down(&self, domain: &Domain, solution: &Fractional) {
        let (mut placed, mut open) = (domain.placed.clone(), domain.open.clone());
        let mut taken = Vec::new();
        for (pattern, value) in &solution.patterns {
            for _ in 0..(value - INTEGRALITY).ceil() as usize {
                let left = |class: usize| self.model.classes[class].items.len() - placed[class];
                if open[pattern.kind] > 0 && pattern.counts().all(|(class, n)| n <= left(class)) {
                    open[pattern.kind] -= 1;
                    pattern.classes.iter().for_each(|&class| placed[class] += 1);
                    taken.push(pattern);
                }
            }
        }
        let patterns = domain.committed.iter().chain(taken);
        self.incumbent.offer(self.model.profit(&placed), || self.model.solution(patterns));
    }
}
