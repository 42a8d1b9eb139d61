//! What a solve says about its searches.

use mkp_rl::problem::{Instance, Objective};
use mkp_rl::solvers::{Options, solve};

use crate::{auto, hard};

#[test]
fn the_searches_account_for_the_progress_and_the_work() {
    let weights = hard().weights().to_vec();
    let bins = Instance::new(vec![0; 240], weights, vec![1_200; 240]).unwrap();
    let bins = bins.with_objective(Objective::Knapsacks).unwrap();
    let woods = (0..240).map(|item| Some(["oak", "pine"][item % 2])).collect::<Vec<_>>();
    let classed = bins.clone().with_classes(&woods).unwrap();
    let split = Instance::new(vec![0; 240], hard().weights().to_vec(), vec![0; 90]);
    for instance in [hard(), bins, classed, split.unwrap().with_even_split()] {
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
