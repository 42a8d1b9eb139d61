//! Known optima of public instances.

use mkp_rl::formats::read;
use mkp_rl::solvers::{Dpt, Filtering, MultiDpt};

use crate::common::data;
use crate::support::run;

#[test]
#[ignore = "needs MKP_DATA"]
fn multi_dpt_and_filtering_find_the_ten_optima_of_table_12() {
    let optima = [26797, 24116, 25828, 24004, 23958, 24650, 23911, 26612, 24588, 24617];
    for (seed, best) in (1..).zip(optima) {
        let file = format!("dellamico/FK_1/random10_100_4_1000_1_{seed}.txt");
        let instance = read(data().join(file)).unwrap().remove(0);
        assert_eq!(run(&MultiDpt::default(), &instance).profit, best);
        assert_eq!(run(&Filtering::default(), &instance).profit, best);
    }
}

#[test]
#[ignore = "needs MKP_DATA"]
fn dpt_proves_the_plain_single_knapsacks() {
    let folder = data().join("single/plain");
    let known: Vec<(String, f64)> = csv::Reader::from_path(folder.join("best_known.csv"))
        .unwrap()
        .deserialize()
        .map(Result::unwrap)
        .collect();
    assert_eq!(known.len(), 31);
    for (name, best) in known {
        let instance = read(folder.join(&name)).unwrap().remove(0);
        let outcome = run(&Dpt::default(), &instance);
        // One file has decimals, and its published optimum is rounded.
        let error = instance.profit_scale().to_f64(outcome.profit) - best;
        assert!(outcome.is_optimal() && error.abs() < 1e-4, "{name}");
    }
}
