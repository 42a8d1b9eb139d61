use std::error::Error;
use std::fmt::{Debug, Display};
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use mkp_rl::eval::*;
use mkp_rl::formats::{Input, ReadError};
use mkp_rl::problem::{GeneratorError, Instance};
use mkp_rl::solvers::{Options, SolveError, Solver};

const _: fn() = || {
    implements!(BestKnown: Clone + Debug + Default + Send + Sync);
    let _: fn(&mut BestKnown, PathBuf) -> Result<(), ReadError> = BestKnown::add_file;

    implements!(Contender: Send + Sync);
    let _: fn(String, Box<dyn Solver>) -> Contender = Contender::new;

    implements!(Detail: Copy + Debug + Default + Send + Sync);
    let _: fn(Detail, bool) -> Detail = Detail::brief;
    let _: fn(Detail, bool) -> Detail = Detail::with_tests;

    implements!(Evaluation: Send + Sync);
    fields!(Evaluation {
        groups: Vec<Group>, contenders: Vec<Contender>, runs: u32, options: Options,
        threads: usize, reference_limit: Option<Duration>, cache: Option<PathBuf>,
        best_known: BestKnown, shard: Shard
    });
    let _: fn(Vec<Group>, Vec<Contender>) -> Evaluation = Evaluation::new;
    let _: fn(&Evaluation) -> u64 = Evaluation::run_count;
    let _: fn(&Evaluation) -> Result<Results, EvaluationError> = Evaluation::run;
    let _: fn(&Evaluation, &(dyn Fn() + Sync)) -> Result<Results, EvaluationError> =
        Evaluation::run_with_progress;

    implements!(EvaluationError: Error + From<GeneratorError> + Send + Sync);
    let _ = |kind: &'static str, name: String| EvaluationError::SameName { kind, name };
    let _ = |runs: u64| EvaluationError::TooManyRuns { runs };
    let _ = |instance: String, cause: SolveError| EvaluationError::Solve { instance, cause };
    let _ = |inner: GeneratorError| EvaluationError::Generator(inner);
    let _ = |cause: String| EvaluationError::Threads { cause };

    implements!(Group: Send + Sync);
    let _: fn(String, Vec<Instance>) -> Group = Group::new;
    let _: fn(Vec<Input>, Option<usize>) -> Vec<Group> = Group::of_inputs;
    let _: fn(&Group) -> &str = Group::name;

    implements!(Results: Debug + Display + Send + Sync);
    let _: fn(&Results) -> usize = Results::instance_count;
    let _: fn(&Results, &str) -> Option<f64> = Results::closeness;
    let _: fn(&Results) -> &[String] = Results::warnings;
    let _: fn(&Results, Detail) -> String = Results::to_markdown;
    let _: fn(&Results) -> String = Results::to_json;
    let _: fn(&Results) -> String = Results::measures_csv;
    let _: fn(&Results) -> String = Results::runs_csv;
    let _: fn(&Results) -> String = Results::tests_csv;

    implements!(Shard: Copy + Debug + Default + Display + FromStr + Send + Sync);

    implements!(SuiteError: Error + Send + Sync);
    let _ = |inner: String| SuiteError::Unknown(inner);
    let _ = |selection: String, cells: String| SuiteError::NoCell { selection, cells };

    let _: fn() -> Option<PathBuf> = default_cache_folder;
    let _: fn(&str, Option<usize>, u64) -> Result<Vec<Group>, SuiteError> = suite;
};
