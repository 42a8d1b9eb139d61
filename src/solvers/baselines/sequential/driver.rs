//! Fills the knapsacks one after another (Algorithms 9 and 10), in several orders at once.

use std::cmp::Reverse;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use rustc_hash::FxHashMap;

use super::orders::{Orders, Plan, TiePolicy};
use super::packer::{Choice, Packer, Tracking};
use crate::problem::Instance;
use crate::solvers::baselines::sorting::to_solution;
use crate::solvers::engine::Limit;
use crate::solvers::knapsack::dantzig;
use crate::solvers::{Budget, Context, Found, SolveError};

/// The most knapsacks for which all orders may be tried.
const MAX_PERMUTED: usize = 10;

/// The best packing of any of the `orders`, each of which counts as an iteration. The result does
/// not depend on the number of threads.
pub(super) fn best_order(
    solver: &str,
    packer: &impl Packer,
    orders: Orders,
    policies: usize,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    let capacities = instance.capacities();
    if orders == Orders::All && capacities.len() > MAX_PERMUTED {
        let reason =
            format!("tries all orders of at most {MAX_PERMUTED} knapsacks; set other `orders`");
        return Err(SolveError::Unsupported { solver: solver.into(), reason });
    }
    let items = packer.stock().items();
    let bound = dantzig(&mut items.to_vec(), capacities.iter().sum());
    let most = usize::try_from(context.budget.iterations(u64::MAX)).unwrap_or(usize::MAX).max(1);
    let plans = Mutex::new(orders.plans(capacities, policies).take(most).enumerate());
    let budget = context.budget.shared_by(context.threads);
    let settled = AtomicBool::new(false);
    let work = || {
        let mut tally = Tally::default();
        while !settled.load(Ordering::Relaxed) {
            let next = plans.lock().unwrap_or_else(PoisonError::into_inner).next();
            let Some((index, plan)) = next else { break };
            let pass = Pass::run(packer.clone(), plan, capacities, &budget);
            context.report(pass.profit, None);
            settled.fetch_or(pass.profit == bound || pass.limit.is_some(), Ordering::Relaxed);
            let rank = Some((pass.profit, Reverse(index)));
            tally = tally.merge(Tally { rank, homes: pass.homes, passes: 1, limit: pass.limit });
        }
        tally
    };
    // Threads of its own, unlike those of a lasting pool, also work in a forked process.
    let tally = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..context.threads).filter_map(spawn).collect();
        let tallies = helpers.into_iter().map(|helper| helper.join());
        tallies.fold(work(), |all, tally| all.merge(tally.unwrap_or_else(|e| resume_unwind(e))))
    });
    let note = tally.limit.map(|limit| match limit {
        Limit::Time => {
            "stopped at the time limit or on request, before all orders were done".into()
        }
        Limit::Memory => "stopped at the memory limit, before all orders were done".into(),
    });
    let solution = to_solution(instance, items, tally.homes);
    Ok(Found { note, iterations: Some(tally.passes), ..solution.into() })
}

/// The best of some passes.
#[derive(Default)]
struct Tally {
    rank: Option<(i64, Reverse<usize>)>,
    homes: Vec<Option<usize>>,
    passes: u64,
    limit: Option<Limit>,
}

impl Tally {
    fn merge(self, other: Self) -> Self {
        let (passes, limit) = (self.passes + other.passes, self.limit.or(other.limit));
        Self { passes, limit, ..std::cmp::max_by_key(self, other, |tally| tally.rank) }
    }
}

/// One pass through the knapsacks. From the first limit on, they are filled greedily.
pub(super) struct Pass<P> {
    packer: P,
    /// The knapsack of each item of the stock.
    pub homes: Vec<Option<usize>>,
    pub profit: i64,
    pub limit: Option<Limit>,
}

impl<P: Packer> Pass<P> {
    pub fn new(packer: P) -> Self {
        Self { homes: vec![None; packer.stock().items().len()], packer, profit: 0, limit: None }
    }

    fn run(packer: P, plan: Plan, capacities: &[i64], budget: &Budget) -> Self {
        let mut pass = Self::new(packer);
        let order = match plan {
            Plan::Fixed(order) => order,
            Plan::ExactFit(policy) => pass.fill_best_fits(policy, capacities, budget),
        };
        for (index, &knapsack) in order.iter().enumerate() {
            let is_last = index + 1 == order.len();
            let tracking = if is_last { Tracking::LeastWeight } else { Tracking::GreatestWeight };
            pass.fill(knapsack, capacities[knapsack], tracking, budget);
        }
        pass
    }

    pub fn fill(&mut self, knapsack: usize, capacity: i64, tracking: Tracking, budget: &Budget) {
        let positions = self.choose(capacity, tracking, budget);
        self.pack(knapsack, &positions);
    }

    fn choose(&mut self, capacity: i64, tracking: Tracking, budget: &Budget) -> Vec<usize> {
        let stock = self.packer.stock();
        if stock.lightest() > capacity {
            return Vec::new();
        }
        self.limit = self.limit.or_else(|| budget.expired().then_some(Limit::Time));
        let mut partial = Vec::new();
        if self.limit.is_none() {
            Choice { positions: partial, limit: self.limit } =
                self.packer.choose(capacity, tracking, budget);
        }
        if self.limit.is_none() {
            return partial;
        }
        std::cmp::max_by_key(stock.greedy(0, capacity).collect(), partial, |fill| {
            stock.profit(fill)
        })
    }

    fn pack(&mut self, knapsack: usize, positions: &[usize]) {
        self.profit += self.packer.stock().profit(positions);
        for &position in positions {
            self.packer.remove(position);
            self.homes[position] = Some(knapsack);
        }
    }

    /// Fills the knapsack that fits best until one is left or a limit is met; returns those left.
    fn fill_best_fits(
        &mut self,
        policy: TiePolicy,
        capacities: &[i64],
        budget: &Budget,
    ) -> Vec<usize> {
        let TiePolicy { scan: mut open, pick } = policy;
        while open.len() > 1 && self.limit.is_none() {
            let (knapsack, positions) = self.best_fit(&open, pick, capacities, budget);
            self.pack(knapsack, &positions);
            let lightest = self.packer.stock().lightest();
            open.retain(|&other| other != knapsack && capacities[other] >= lightest);
        }
        open
    }

    fn best_fit(
        &mut self,
        open: &[usize],
        pick: Option<usize>,
        capacities: &[i64],
        budget: &Budget,
    ) -> (usize, Vec<usize>) {
        let mut rooms = FxHashMap::default();
        let (mut least_room, mut ties) = (i64::MAX, Vec::new());
        let mut latest = (-1, Vec::new());
        for &knapsack in open {
            let capacity = capacities[knapsack];
            let room = *rooms.entry(capacity).or_insert_with(|| {
                latest = (capacity, self.choose(capacity, Tracking::GreatestWeight, budget));
                capacity - self.packer.stock().weight(&latest.1)
            });
            if room < least_room {
                (least_room, ties) = (room, vec![knapsack]);
            } else if room == least_room {
                ties.push(knapsack);
            }
            // Nothing fits better than exactly, so the other knapsacks need not be solved.
            if (least_room == 0 && pick == Some(ties.len() - 1)) || self.limit.is_some() {
                break;
            }
        }
        let knapsack = ties[pick.unwrap_or(ties.len() / 2).min(ties.len() - 1)];
        if latest.0 == capacities[knapsack] {
            return (knapsack, latest.1);
        }
        (knapsack, self.choose(capacities[knapsack], Tracking::GreatestWeight, budget))
    }
}
