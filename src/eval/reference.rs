//! The solve that results are measured against.

use std::time::Instant;

use super::cache::{Cache, Entry};
use super::finding::Finding;
use super::key::Key;
use super::record::Reference;
use crate::problem::{Instance, Solution, check};
use crate::solvers::{Options, SolveError, Solver, solve};

/// An exact solver under limits of its own, with its past answers.
pub(crate) struct ReferenceSolver {
    pub solver: Box<dyn Solver>,
    pub options: Options,
    pub cache: Option<Cache>,
}

impl ReferenceSolver {
    /// A cached answer serves if it is proven, or had at least the limits that a new solve would.
    pub(super) fn reference(
        &self,
        instance: &Instance,
        key: &Key,
    ) -> Result<Reference, SolveError> {
        let time_limit = self.options.time_limit.map_or(f64::MAX, |limit| limit.as_secs_f64());
        let memory_limit = self.options.memory_limit;
        let stored = self.cache.iter().flat_map(|cache| cache.entries(key));
        let settled = stored.filter_map(|entry| {
            let as_thorough = entry.time_limit >= time_limit && entry.memory_limit >= memory_limit;
            let (seconds, finding) = (entry.seconds, checked_again(instance, entry)?);
            let reference = Reference { finding, seconds, cached: true };
            (finding.is_proven() || as_thorough).then_some(reference)
        });
        let rank =
            |one: &Reference| (!one.finding.is_proven(), one.finding.gap().unwrap_or(i64::MAX));
        if let Some(reference) = settled.min_by_key(rank) {
            return Ok(reference);
        }

        let start = Instant::now();
        let (finding, time, solution) = match solve(&*self.solver, instance, &self.options) {
            Ok(outcome) => (Finding::of(&outcome), outcome.elapsed, Some(outcome.solution)),
            Err(error) => (Finding::of_error(error)?, start.elapsed(), None),
        };
        let seconds = time.as_secs_f64();
        // An interrupted solve did not get the time that its entry would claim.
        if let Some(cache) = self.cache.as_ref().filter(|_| !self.options.stop.is_raised()) {
            let assignment = solution.map(|solution| solution.assignment().to_vec());
            cache.add(key, &Entry { finding, seconds, time_limit, memory_limit, assignment });
        }
        Ok(Reference { finding, seconds, cached: false })
    }
}

/// The entry's bound with the value that its packing has, unless the packing fails or beats it.
fn checked_again(instance: &Instance, entry: Entry) -> Option<Finding> {
    let Some(solution) = entry.assignment.map(Solution::new) else {
        return Some(Finding { impossible: entry.finding.impossible, ..Finding::nothing() });
    };
    let (profit, minimized) = (check(instance, &solution).ok()?, solution.minimized(instance));
    let finding = Finding { profit, minimized, ..entry.finding };
    (finding.gap()? >= 0).then_some(finding)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::solvers::{Exact, Greedy};

    #[test]
    fn an_unproven_entry_stays_unproven_and_yields_to_a_longer_limit() {
        let instance = Instance::new(vec![7, 5, 5], vec![6, 5, 5], vec![10]).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let reference = |solver: Box<dyn Solver>, minutes| {
            let options = Options::default().with_time_limit(Duration::from_mins(minutes));
            let solver =
                ReferenceSolver { solver, options, cache: Some(Cache::new(folder.path())) };
            let reference = solver.reference(&instance, &Key::of("digest")).unwrap();
            (reference.finding.profit, reference.finding.upper_bound, reference.cached)
        };
        // Greedy stands in for a search that ran out of time.
        assert_eq!(reference(Box::<Greedy>::default(), 1), (7, 11, false));
        assert_eq!(reference(Box::<Exact>::default(), 1), (7, 11, true));
        assert_eq!(reference(Box::<Exact>::default(), 2), (10, 10, false));
        assert_eq!(reference(Box::<Greedy>::default(), 1), (10, 10, true));
    }

    #[test]
    fn a_cached_packing_is_checked_again() {
        let instance = Instance::new(vec![5, 4], vec![3, 3], vec![3]).unwrap();
        let reference_after = |assignment: [Option<usize>; 2], upper_bound| {
            let folder = tempfile::tempdir().unwrap();
            let (time_limit, memory_limit) = (f64::MAX, usize::MAX);
            let (finding, assignment) =
                (Finding { upper_bound, ..Finding::default() }, Some(assignment.into()));
            let entry = Entry { finding, seconds: 0.0, time_limit, memory_limit, assignment };
            Cache::new(folder.path()).add(&Key::of("digest"), &entry);
            let (solver, cache) = (Box::<Greedy>::default(), Some(Cache::new(folder.path())));
            let solver = ReferenceSolver { solver, options: Options::default(), cache };
            let reference = solver.reference(&instance, &Key::of("digest")).unwrap();
            (reference.finding.profit, reference.cached)
        };
        assert_eq!(reference_after([Some(0), None], 5), (5, true));
        assert_eq!(reference_after([Some(0), Some(0)], 9), (5, false), "overloaded");
        assert_eq!(reference_after([Some(0), None], 4), (5, false), "above its own bound");
    }
}
