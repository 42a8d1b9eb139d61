//! Running every solver on every instance, in parallel.

use std::path::PathBuf;
use std::time::Duration;

use itertools::Itertools;
use rayon::prelude::*;

use super::cache::Cache;
use super::key::{self, Key};
use super::record::{Record, Records, Variant};
use super::reference::ReferenceSolver;
use super::{BestKnown, Contender, Group, Results, Shard};
use crate::problem::GeneratorError;
use crate::solvers::{Exact, Options, SolveError};

/// The most runs in one evaluation; their records take a few hundred bytes each.
const MAX_RUNS: u64 = 20_000_000;

/// Why an evaluation ended without results.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum EvaluationError {
    /// Two groups or two contenders cannot be told apart.
    #[error("two {kind} are called `{name}`; rename one, or evaluate them apart")]
    SameName { kind: &'static str, name: String },
    /// The records would not fit in memory.
    #[error("{runs} runs exceed the limit of {MAX_RUNS}; use fewer, or shards")]
    TooManyRuns { runs: u64 },
    /// A solver failed. One that only refuses an instance is counted as not applicable.
    #[error("on {instance}: {cause}")]
    Solve { instance: String, cause: SolveError },
    /// An instance of a suite could not be drawn.
    #[error(transparent)]
    Generator(#[from] GeneratorError),
    /// The system refused the threads.
    #[error("cannot start the threads: {cause}")]
    Threads { cause: String },
}

/// What to run on what, and what to measure it against.
#[non_exhaustive]
pub struct Evaluation {
    /// The instances.
    pub groups: Vec<Group>,
    /// The solvers.
    pub contenders: Vec<Contender>,
    /// The runs per solver and instance; 1 by default. Their seeds count up from that of `options`.
    pub runs: u32,
    /// The limits of each solve. Its stop flag ends the whole evaluation.
    pub options: Options,
    /// The threads in all, shared among solves that run at once; 1 by default.
    pub threads: usize,
    /// The time per instance for [`Exact`] to prove the optimum; 2 s by default. Without it,
    /// results are measured against the best-known values and the best solver.
    pub reference_limit: Option<Duration>,
    /// The folder that keeps those solves for later evaluations; none by default.
    pub cache: Option<PathBuf>,
    /// Published results.
    pub best_known: BestKnown,
    /// The part of the instances to run; all by default.
    pub shard: Shard,
}

impl Evaluation {
    /// One run of each contender on each instance.
    pub fn new(groups: Vec<Group>, contenders: Vec<Contender>) -> Self {
        Self {
            groups,
            contenders,
            runs: 1,
            options: Options::default(),
            threads: 1,
            reference_limit: Some(Duration::from_secs(2)),
            cache: None,
            best_known: BestKnown::default(),
            shard: Shard::default(),
        }
    }

    /// The group, the index in it and the overall position of each instance of the shard.
    fn places(&self) -> impl Iterator<Item = ((&Group, usize), usize)> {
        let all = self.groups.iter().flat_map(|group| (0..group.len()).map(move |i| (group, i)));
        all.zip(0..).skip(self.shard.number - 1).step_by(self.shard.count)
    }

    /// The number of runs in all.
    pub fn run_count(&self) -> u64 {
        (self.places().count() * self.contenders.len()) as u64 * u64::from(self.runs)
    }

    /// Runs everything. Once the stop flag is raised, it gives the instances finished before.
    pub fn run(&self) -> Result<Results, EvaluationError> {
        self.run_with_progress(&|| ())
    }

    /// As [`run`](Self::run), calling `tick` after each run.
    pub fn run_with_progress(&self, tick: &(dyn Fn() + Sync)) -> Result<Results, EvaluationError> {
        self.validate()?;
        let solves_at_once = (self.threads / self.options.threads.max(1)).max(1);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(solves_at_once).build();
        let pool = pool.map_err(|error| EvaluationError::Threads { cause: error.to_string() })?;
        let reference = self.reference_solver();
        let stopped = || self.options.stop.is_raised();
        let records = (self.places().collect_vec().into_par_iter())
            // Solve times differ by orders of magnitude, so threads take one instance at a time.
            .with_max_len(1)
            .filter(|_| !stopped())
            .map(|(place, position)| self.record(place, position, reference.as_ref(), tick))
            .filter(|_| !stopped());
        let records = pool.install(|| records.collect::<Result<_, _>>())?;
        let mut results = Results::of(Records::new(records));
        let warnings = self.warnings(&results, reference.and_then(|solver| solver.cache));
        results.warnings.extend(warnings);
        Ok(results)
    }

    fn validate(&self) -> Result<(), EvaluationError> {
        let groups = self.groups.iter().map(|group| ("groups", &group.name));
        let solvers = self.contenders.iter().map(|contender| ("solvers", &contender.label));
        if let Some((kind, name)) = groups.chain(solvers).duplicates().next() {
            return Err(EvaluationError::SameName { kind, name: name.clone() });
        }
        match self.run_count() {
            ..=MAX_RUNS => Ok(()),
            runs => Err(EvaluationError::TooManyRuns { runs }),
        }
    }

    /// `exact`, with the threads, memory and stop flag of the other solves.
    fn reference_solver(&self) -> Option<ReferenceSolver> {
        let time_limit = Some(self.reference_limit?);
        Some(ReferenceSolver {
            solver: Box::<Exact>::default(),
            options: Options { time_limit, iterations: None, seed: 0, ..self.options.clone() },
            cache: self.cache.as_deref().map(Cache::new),
        })
    }

    fn warnings(&self, results: &Results, cache: Option<Cache>) -> Vec<String> {
        let failure = cache.as_ref().and_then(Cache::failure);
        let uncached = failure.map(|failure| format!("references were not cached in {failure}"));
        let (all, listed) =
            (results.instance_count(), results.summary.overall.reference.best_known);
        let unlisted = (self.best_known.has_table() && listed < all).then(|| {
            format!(
                "the best-known table lists {listed} of the {all} instances; they are matched by \
                 name, which for a file is its name without the extension"
            )
        });
        let doubts = self.groups.iter().flat_map(|group| group.warnings.clone());
        doubts.chain(uncached).chain(unlisted).collect()
    }

    fn record(
        &self,
        (group, index): (&Group, usize),
        position: usize,
        reference: Option<&ReferenceSolver>,
        tick: &(dyn Fn() + Sync),
    ) -> Result<Record, EvaluationError> {
        let instance = group.instance(index)?;
        let numbered = || format!("{}-{}", group.name, index + 1);
        let name = instance.name().map_or_else(numbered, String::from);
        let locate = |cause| EvaluationError::Solve { instance: name.clone(), cause };
        let trials = self
            .contenders
            .par_iter()
            .map(|one| one.trial(&instance, self.runs, &self.options, tick));
        let trials = trials.collect::<Result<_, _>>().map_err(locate)?;
        let digest = key::digest(&instance);
        let key = Key::of(&digest);
        let reference = match reference.map(|solver| solver.reference(&instance, &key)) {
            Some(Err(SolveError::Unsupported { .. })) => None,
            result => result.transpose().map_err(locate)?,
        };
        Ok(Record {
            group: group.name.clone(),
            family: group.family.clone(),
            index,
            position,
            digest,
            decimals: instance.profit_scale().places(),
            total_profit: instance.profits().iter().sum(),
            variant: (!instance.is_plain()).then(|| Variant {
                objective: instance.objective(),
                decimals: instance.objective_scale().places(),
            }),
            resources: instance.resources().iter().map(|one| one.name().into()).collect(),
            reference,
            known: self.best_known.get(&name, &instance),
            trials,
            name,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::Summary;
    use crate::problem::{Instance, Solution};
    use crate::solvers::{Context, Found, Solver};

    /// Packs item 0 and, by its seed, item 1, item 2 or all of them, which is too much.
    struct Scripted;

    impl Solver for Scripted {
        fn name(&self) -> &str {
            "scripted"
        }

        fn search(&self, _: &Instance, context: &Context) -> Result<Found, SolveError> {
            let place = |seed| (context.seed == seed || context.seed == 2).then_some(0);
            Ok(Solution::new(vec![Some(0), place(0), place(1)]).into())
        }
    }

    fn summary(runs: u32) -> Summary {
        let instance = Instance::new(vec![4, 6, 2], vec![5, 5, 3], vec![10]).unwrap();
        let scripted = Contender::new("scripted", Box::new(Scripted));
        let evaluation = Evaluation::new(vec![Group::new("group", vec![instance])], vec![scripted]);
        Evaluation { runs, reference_limit: None, ..evaluation }.run().unwrap().summary
    }

    #[test]
    fn measures_match_a_computation_by_hand() {
        let summary = summary(2);
        let measures = summary.overall.solvers[0].measures.as_ref().unwrap();
        assert_eq!((measures.profit.mean, measures.closeness.mean), (8.0, 80.0));
        assert_eq!((measures.optimal_share, measures.violations), (0.5, 0));
        assert_eq!(measures.similarity, Some(1.0 / 3.0));
        assert_eq!(measures.usage["weight"], 0.9);
    }

    #[test]
    fn an_infeasible_packing_is_counted_and_earns_nothing() {
        let summary = summary(3);
        let measures = summary.overall.solvers[0].measures.as_ref().unwrap();
        assert_eq!((measures.violations, measures.profit.min), (1, 0.0));
        assert!(summary.flags[0].message.contains("infeasible"), "{:?}", summary.flags);
    }
}
