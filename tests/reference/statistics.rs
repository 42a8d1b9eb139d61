//! What a solve says about its searches.

use mkp_rl::problem::Objective;
use mkp_rl::solvers::{Options, solve};

use crate::{auto, hard};

#[test]
fn the_searches_account_for_the_progress_and_the_work() {
    let weights = hard().weights().to_vec();
    let bins = mkp_rl::problem::Instance::new(vec![0; 240], weights, vec![1_200; 240]).unwrap();
    for instance in [hard(), bins.with_objective(Objective::Knapsacks).unwrap()] {
        let mut options = Options::default().with_iterations(10);
        assert!(solve(&*auto(), &instance, &options).unwrap().statistics.is_empty());
        (options.statistics, options.threads) = (true, 2);
        let outcome = solve(&*auto(), &instance, &options).unwrap();
        let searches = || outcome.statistics.iter();
        let packings = searches().filter(|search| search.final_packing && search.improvements > 0);
        let bounds = searches().filter(|search| search.final_bound && search.bound_moves > 0);
        assert_eq!((packings.count(), bounds.count()), (1, 1), "{:?}", outcome.statistics);
        let work: f64 = searches().map(|search| search.iterations).sum();
        assert!(work + 1.0 >= outcome.iterations.unwrap() as f64);
    }
}
