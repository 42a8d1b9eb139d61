use std::error::Error;
use std::fmt::Debug;
use std::sync::Arc;
use std::time::Duration;

use crate::Parameters;
use mkp_rl::problem::Infeasible;
use mkp_rl::problem::Instance;
use mkp_rl::problem::Solution;
use mkp_rl::solvers::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

const _: fn() = || {
    implements!(Auto: Default + Solver);
    let _: Duration = Auto::DEFAULT_TIME;
    let _: fn(Auto, Box<dyn Solver>) -> Auto = Auto::with_start;

    implements!(Budget: Clone + Debug + Send + Sync);
    let _: fn(&Budget) -> Duration = Budget::elapsed;
    let _: fn(&Budget) -> Option<Duration> = Budget::remaining;
    let _: fn(&Budget) -> bool = Budget::expired;
    let _: fn(&Budget, u64) -> u64 = Budget::iterations;
    let _: fn(&Budget) -> usize = Budget::memory;
    let _: fn(&Budget, Duration) -> Budget = Budget::at_most;

    implements!(Context: Clone + Send + Sync);
    fields!(Context { budget: Budget, seed: u64, threads: usize });
    let _: fn(&Context, i64, Option<i64>) = Context::report;

    implements!(DpMethod: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [DpMethod::Auto, DpMethod::Lists, DpMethod::Dense];

    implements!(Dpt: Parameters + Solver);
    fields!(Dpt { tracking: Tracking, method: DpMethod });

    implements!(Exact: Parameters + Solver);

    implements!(Ffde: Parameters + Solver);

    implements!(Filter: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [Filter::Robust, Filter::TimeSpace];

    implements!(Filtering: Parameters + Solver);
    fields!(Filtering { filter: Filter, orders: Orders, policies: usize });

    implements!(Found: Clone + Debug + From<Solution> + Send + Sync);
    fields!(Found {
        solution: Solution, upper_bound: Option<i64>, iterations: Option<u64>,
        note: Option<String>
    });

    implements!(Ga: Parameters + Solver);
    fields!(Ga {
        population: usize,
        tournament: usize,
        crossover: f64,
        mutation: f64,
        repair: Repair
    });

    implements!(Gga: Parameters + Solver);
    fields!(Gga { population: usize, crossover: f64, mutation: f64 });

    implements!(Greedy: Parameters + Solver);

    implements!(Hgga: Parameters + Solver);
    fields!(Hgga { population: usize, crossover: f64, mutation: f64, exchange_size: usize });

    implements!(KnapsackOrder: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [KnapsackOrder::Increasing, KnapsackOrder::Decreasing];

    implements!(Mgh: Parameters + Solver);
    fields!(Mgh { orders: Orders, improve: bool });

    implements!(Mthm: Parameters + Solver);
    fields!(Mthm { phases: u8, knapsack_order: KnapsackOrder });

    implements!(MultiDpt: Parameters + Solver);
    fields!(MultiDpt { orders: Orders, policies: usize, method: DpMethod });

    implements!(Options: Clone + Default + Send + Sync);
    fields!(Options {
        seed: u64, threads: usize, time_limit: Option<Duration>, iterations: Option<u64>,
        memory_limit: usize, stop: StopFlag, observer: Option<Observer>
    });
    let _: fn(Options, u64) -> Options = Options::with_seed;
    let _: fn(Options, Duration) -> Options = Options::with_time_limit;
    let _: fn(Options, u64) -> Options = Options::with_iterations;

    implements!(Orders: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [
        Orders::Auto,
        Orders::All,
        Orders::TopNine,
        Orders::PartialLatin,
        Orders::Latin,
        Orders::ExactFit,
    ];

    implements!(Outcome: Clone + Debug + Send + Sync);
    fields!(Outcome {
        solution: Solution, profit: i64, upper_bound: i64, elapsed: Duration,
        iterations: Option<u64>, note: Option<String>, trace: Vec<Progress>
    });
    let _: fn(&Outcome) -> bool = Outcome::is_optimal;

    implements!(Progress: Copy + Debug + Default + PartialEq + Send + Sync);
    fields!(Progress { elapsed: Duration, profit: i64, upper_bound: Option<i64> });

    implements!(Pso: Parameters + Solver);
    fields!(Pso {
        particles: usize,
        inertia: f64,
        cognitive: f64,
        social: f64,
        repair: Repair,
        move_to_repair: bool
    });

    implements!(Random: Parameters + Solver);
    fields!(Random { sampling: Sampling, repair: Repair });

    implements!(RandomUndominated: Parameters + Solver);
    fields!(RandomUndominated { knapsack_order: KnapsackOrder, backtracking_steps: usize });

    implements!(Rch: Parameters + Solver);
    fields!(Rch {
        core_radius: f64,
        core_by_weight: bool,
        max_states: usize,
        accept_exact_greedy: bool
    });

    implements!(Repair: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [Repair::LeastProfit, Repair::LeastEfficiency];

    implements!(Sa: Parameters + Solver);
    fields!(Sa { initial_temperature: f64, cooling: f64, final_temperature: f64, repair: Repair });

    implements!(Sampling: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [Sampling::Auto, Sampling::Subset, Sampling::Repair];

    implements!(SolveError: Error + Send + Sync);
    let _ = |solver: String, reason: String| SolveError::Unsupported { solver, reason };
    let _ = |solver: String, reason: String| SolveError::Parameter { solver, reason };
    let _ = |solver: String, reason: String| SolveError::Failed { solver, reason };
    let _ = |solver: String, cause: Infeasible| SolveError::Infeasible { solver, cause };
    let _ = |solver: String, profit: i64, bound: i64| SolveError::InvalidBound {
        solver,
        profit,
        bound,
    };

    implements!(StopFlag: Clone + Debug + Default + Send + Sync);
    let _: fn(&StopFlag) = StopFlag::raise;
    let _: fn(&StopFlag) -> bool = StopFlag::is_raised;

    implements!(Tracking: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [Tracking::LeastWeight, Tracking::GreatestWeight];

    implements!(Ugga: Parameters + Solver);
    fields!(Ugga {
        population: usize,
        crossover: f64,
        mutation: f64,
        mutation_order: KnapsackOrder,
        backtracking_steps: usize
    });

    implements!(Wcga: Parameters + Solver);
    fields!(Wcga { population: usize, crossover: f64, mutations: f64, spread: f64 });

    let _ = |alias: Observer| -> Arc<dyn Fn(Progress) + Send + Sync> { alias };
    let _: fn(&Instance) -> i64 = bounds::linear;
    let _: fn(&dyn Solver, &Instance, &Options) -> Result<Outcome, SolveError> = solve;
    let _: fn(&Instance, &Budget) -> i64 = bounds::surrogate;
};

/// A user's solver needs no method but these two.
struct Own;

impl Solver for Own {
    fn name(&self) -> &str {
        "own"
    }

    fn search(&self, instance: &Instance, _: &Context) -> Result<Found, SolveError> {
        Ok(Solution::empty(instance.item_count()).into())
    }
}

#[test]
fn a_solver_written_for_the_release_runs() {
    let instance = Instance::new(vec![3, 5], vec![2, 4], vec![4]).unwrap();
    let outcome = solve(&Own, &instance, &Options::default()).unwrap();
    assert_eq!((outcome.profit, outcome.is_optimal()), (0, false));
}
