//! Running every solver on every instance, in parallel.

use std::panic::resume_unwind;
use std::str::FromStr;
use std::{fmt, thread};

use rayon::prelude::*;

use super::cache::Key;
use super::record::{Record, Records, Run, Trial};
use super::{BestKnown, Group, ReferenceSolver};
use crate::problem::{GeneratorError, Instance};
use crate::solvers::{Options, Outcome, SolveError, Solver, solve};

/// A solver, and its name in the results.
pub(crate) struct Contender {
    pub label: String,
    pub solver: Box<dyn Solver>,
}

impl Contender {
    /// A solve with several threads leaves the evaluation's pool. Inside it, rayon would give the
    /// solver no idle thread, and would run other solves on its clock while it waits.
    fn solve(&self, instance: &Instance, options: &Options) -> Result<Outcome, SolveError> {
        let run = || solve(&*self.solver, instance, options);
        if options.threads <= 1 {
            return run();
        }
        thread::scope(|scope| scope.spawn(run).join()).unwrap_or_else(|cause| resume_unwind(cause))
    }
}

/// Every `count`th instance, starting from the `number`th.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    pub number: usize,
    pub count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = |(number, count): (&str, &str)| {
            Some(Self { number: number.parse().ok()?, count: count.parse().ok()? })
        };
        let shard = text.split_once('/').and_then(parse);
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("expected K/N with K from 1 to N, such as 2/8")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}

/// Why an evaluation ended without results.
#[derive(Debug, thiserror::Error)]
pub(crate) enum EvaluationError {
    #[error("on {instance}: {cause}")]
    Solve { instance: String, cause: SolveError },
    #[error(transparent)]
    Generator(#[from] GeneratorError),
}

/// What to run on what.
pub(crate) struct Evaluation {
    pub groups: Vec<Group>,
    pub shard: Shard,
    pub contenders: Vec<Contender>,
    /// The runs per solver and instance. Their seeds count up from that of `options`.
    pub runs: u32,
    pub options: Options,
    pub reference: Option<ReferenceSolver>,
    pub best_known: BestKnown,
}

impl Evaluation {
    /// The group, the index in it and the overall position of each instance of the shard.
    fn places(&self) -> impl Iterator<Item = ((&Group, usize), usize)> {
        let all = self.groups.iter().flat_map(|group| (0..group.len()).map(move |i| (group, i)));
        all.zip(0..).skip(self.shard.number - 1).step_by(self.shard.count)
    }

    /// The number of runs in all.
    pub fn run_count(&self) -> u64 {
        (self.places().count() * self.contenders.len()) as u64 * u64::from(self.runs)
    }

    /// Runs on the current rayon pool, and calls `tick` after each run. Once the stop flag is
    /// raised, it returns the instances that were finished before.
    pub fn run(&self, tick: &(dyn Fn() + Sync)) -> Result<Records, EvaluationError> {
        let places: Vec<_> = self.places().collect();
        let stopped = || self.options.stop.is_raised();
        let records = places
            .into_par_iter()
            // Solve times differ by orders of magnitude, so threads take one instance at a time.
            .with_max_len(1)
            .filter(|_| !stopped())
            .map(|((group, index), position)| self.record(group, index, position, tick))
            .filter(|_| !stopped());
        records.collect::<Result<_, _>>().map(Records::new)
    }

    fn record(
        &self,
        group: &Group,
        index: usize,
        position: usize,
        tick: &(dyn Fn() + Sync),
    ) -> Result<Record, EvaluationError> {
        let instance = group.instance(index)?;
        let numbered = || format!("{}-{}", group.name, index + 1);
        let name = instance.name().map_or_else(numbered, String::from);
        let locate = |cause| EvaluationError::Solve { instance: name.clone(), cause };
        let trials = self.contenders.par_iter().map(|one| self.trial(one, &instance, tick));
        let trials = trials.collect::<Result<_, _>>().map_err(locate)?;
        let key = Key::of(&instance);
        let reference =
            match self.reference.as_ref().map(|solver| solver.reference(&instance, &key)) {
                Some(Err(SolveError::Unsupported { .. })) => None,
                result => result.transpose().map_err(locate)?,
            };
        Ok(Record {
            group: group.name.clone(),
            family: group.family.clone(),
            index,
            position,
            digest: key.text,
            decimals: instance.profit_scale().places(),
            total_profit: instance.profits().iter().sum(),
            resources: instance.resources().iter().map(|one| one.name().into()).collect(),
            reference,
            known: self.best_known.get(&name, instance.profit_scale()),
            trials,
            name,
        })
    }

    fn trial(
        &self,
        contender: &Contender,
        instance: &Instance,
        tick: &(dyn Fn() + Sync),
    ) -> Result<Trial, SolveError> {
        let numbers = (0..self.runs).into_par_iter().filter(|_| !self.options.stop.is_raised());
        let runs = numbers.map(|number| {
            let seed = self.options.seed.wrapping_add(number.into());
            let result = contender.solve(instance, &self.options.clone().with_seed(seed));
            tick();
            match result {
                Ok(outcome) => Ok(measure(instance, &outcome, seed)),
                Err(SolveError::Infeasible { cause, .. }) => {
                    let (violations, upper_bound) = (cause.0.len(), i64::MAX);
                    Ok(Run { seed, violations, upper_bound, ..Run::default() })
                }
                Err(error) => Err(error),
            }
        });
        let solver = contender.label.clone();
        match runs.collect() {
            Ok(runs) => Ok(Trial { solver, runs, unsupported: None }),
            Err(SolveError::Unsupported { reason, .. }) => {
                Ok(Trial { solver, runs: Vec::new(), unsupported: Some(reason) })
            }
            Err(error) => Err(error),
        }
    }
}

fn measure(instance: &Instance, outcome: &Outcome, seed: u64) -> Run {
    let items = || outcome.solution.packed().map(|(item, _)| item);
    let mut packed = vec![0; instance.item_count().div_ceil(32)];
    items().for_each(|item| packed[item / 32] |= 1 << (item % 32));
    let usage = instance.resources().iter().map(|resource| {
        let load: i64 = items().map(|item| resource.weights()[item]).sum();
        load as f64 / resource.capacities().iter().sum::<i64>().max(1) as f64
    });
    let seconds = outcome.elapsed.as_secs_f64();
    Run {
        seed,
        profit: outcome.profit,
        upper_bound: outcome.upper_bound,
        seconds,
        violations: 0,
        packed,
        usage: usage.collect(),
        trace: thinned_trace(outcome),
    }
}

/// The improvements made while the solver ran: the last one in each tenth of a decade of time.
fn thinned_trace(outcome: &Outcome) -> Vec<(f64, i64)> {
    let slot = |seconds: f64| (10.0 * seconds.log10()).floor();
    let mut trace: Vec<(f64, i64)> = Vec::new();
    for step in outcome.trace.iter().filter(|step| step.elapsed < outcome.elapsed) {
        let seconds = step.elapsed.as_secs_f64();
        if step.profit > trace.last().map_or(0, |last| last.1) {
            trace.pop_if(|last| slot(last.0) == slot(seconds));
            trace.push((seconds, step.profit));
        }
    }
    trace
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::Summary;
    use crate::problem::Solution;
    use crate::solvers::{Context, Found};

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
        let evaluation = Evaluation {
            groups: vec![Group::listed("group".into(), vec![instance])],
            shard: Shard { number: 1, count: 1 },
            contenders: vec![Contender { label: "scripted".into(), solver: Box::new(Scripted) }],
            runs,
            options: Options::default(),
            reference: None,
            best_known: BestKnown::default(),
        };
        Summary::of(&evaluation.run(&|| ()).unwrap())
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
