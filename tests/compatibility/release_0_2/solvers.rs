use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::time::Duration;

use mkp_rl::problem::{Instance, Solution};
use mkp_rl::solvers::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

const _: fn() = || {
    let _: fn(&Context, Option<i64>, Option<i64>) = Context::report_minimized;

    fields!(Found {
        solution: Solution, upper_bound: Option<i64>, lower_bound: Option<i64>,
        iterations: Option<u64>, note: Option<String>
    });

    fields!(Options {
        seed: u64, threads: usize, time_limit: Option<Duration>, iterations: Option<u64>,
        memory_limit: usize, stop: StopFlag, observer: Option<Observer>, tidy: bool
    });

    fields!(Outcome {
        solution: Solution, profit: i64, upper_bound: i64, minimized: Option<i64>,
        lower_bound: Option<i64>, elapsed: Duration, iterations: Option<u64>,
        note: Option<String>, trace: Vec<Progress>
    });
    let _: fn(&Outcome) -> Status = Outcome::status;

    fields!(Progress {
        elapsed: Duration, profit: i64, upper_bound: Option<i64>, minimized: Option<i64>,
        lower_bound: Option<i64>
    });

    let _ = |cause: String| SolveError::Impossible { cause };
    let _ = |reason: String| SolveError::NotFound { reason };
    let _ = |solver: String, value: i64, bound: i64| SolveError::InvalidLowerBound {
        solver,
        value,
        bound,
    };
    let _: fn(&SolveError) -> Option<Status> = SolveError::status;

    let _: for<'a> fn(&'a (dyn Solver + 'static)) -> &'a str = Solver::name;
    let _: fn(&(dyn Solver + 'static), &Instance, &Context) -> Result<Found, SolveError> =
        Solver::search;
    let _: fn(&(dyn Solver + 'static)) -> bool = Solver::takes_constraints;

    implements!(Status: Copy + Debug + DeserializeOwned + Display + Eq + Hash + Send + Serialize + Sync);
    let _ = [Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unknown];
    let _ =
        |(Status::Optimal | Status::Feasible | Status::Infeasible | Status::Unknown): Status| ();

    let _: fn(fn() -> bool) -> StopFlag = StopFlag::polling;

    let _: fn(&Instance) -> i64 = bounds::quick;
};
