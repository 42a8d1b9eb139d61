use std::fmt::{Debug, Display};
use std::sync::Arc;
use std::time::Duration;

use mkp_rl::answer::*;
use mkp_rl::formats::Dialect;
use mkp_rl::problem::Instance;
use mkp_rl::solvers::{Options, Outcome, SolveError, Solver, Status};
use serde::Serialize;

const _: fn() = || {
    implements!(Answer: Clone + Debug + Display + Send + Sync);
    let _: fn(&Answer) -> String = Answer::to_json;
    let _: fn(&Answer) -> String = Answer::verdict;
    let _: fn(&Answer) -> Table = Answer::rows;
    let _: fn(&dyn Solver, Arc<Instance>, &Options) -> Result<Answer, SolveError> = Answer::solve;
    let _: fn(Answer, Vec<String>) -> Answer = Answer::with_input_notes;
    let _: fn(&Answer) -> &Arc<Instance> = Answer::instance;
    let _: fn(&Answer) -> &str = Answer::solver;
    let _: fn(&Answer) -> Option<&Outcome> = Answer::outcome;
    let _: fn(&Answer) -> Status = Answer::status;
    let _: fn(&Answer) -> Option<&str> = Answer::note;
    let _: fn(&Answer) -> &[String] = Answer::input_notes;
    let _: fn(&Answer) -> Duration = Answer::elapsed;

    implements!(Table: Clone + Debug + Send + Serialize + Sync);
    fields!(Table { header: Vec<String>, name_columns: usize, rows: Vec<Vec<String>> });

    let _: fn(&[Answer], Dialect) -> String = to_csv;
};
