//! The papers' examples, and small cases worked out by hand. The e-node counts and the filters'
//! groups are tested beside their code.

use itertools::Itertools;
use mkp_rl::problem::{Instance, Resource};
use mkp_rl::solvers::*;

use crate::support::{instance, iterations, load, optimum, run, with};

/// The items of Buayen and Werapun's Figures 10 and 13.
fn figure_10(capacities: &[i64]) -> Instance {
    let profits = [
        17, 10, 14, 18, 14, 15, 27, 11, 12, 16, 24, 13, 22, 26, 15, 16, 18, 22, 19, 24, 21, 13, 14,
        11, 28,
    ];
    let weights = [11, 4, 14, 3, 7, 5, 4, 4, 10, 12, 6, 5, 7, 6, 8, 5, 11, 9, 5, 10, 8, 5, 3, 6, 8];
    instance(&profits, &weights, capacities)
}

fn figure_3() -> Instance {
    let profits = [43, 55, 45, 42, 55, 39, 32, 38, 45, 31, 37, 40, 36, 35, 54, 34, 54, 37, 50, 38];
    let weights = [6, 5, 8, 10, 8, 11, 4, 11, 3, 3, 8, 8, 7, 10, 11, 10, 4, 7, 8, 9];
    instance(&profits, &weights, &[100])
}

fn figure_11() -> Instance {
    let profits = [
        18, 44, 7, 21, 22, 29, 42, 24, 36, 17, 13, 23, 12, 25, 15, 41, 15, 19, 33, 5, 8, 18, 28,
        25, 12, 30, 19, 14, 48, 25, 16, 23, 25,
    ];
    let weights = [
        6, 12, 16, 12, 14, 14, 5, 12, 12, 15, 10, 17, 14, 9, 19, 5, 7, 12, 8, 14, 14, 15, 14, 12,
        7, 6, 13, 15, 10, 14, 8, 12, 10,
    ];
    instance(&profits, &weights, &[66, 26, 80, 96, 70])
}

fn profit_by_knapsack(instance: &Instance, outcome: &Outcome) -> Vec<i64> {
    let mut profits = vec![0; instance.knapsack_count()];
    outcome.solution.packed().for_each(|(item, home)| profits[home] += instance.profits()[item]);
    profits
}

#[test]
fn dpt_proves_figures_2_and_3_by_either_method() {
    let figure_2 = instance(&[42, 39, 38, 37, 35, 38], &[10, 11, 11, 8, 10, 9], &[18]);
    for method in ["auto", "lists", "dense"] {
        let dpt: Dpt = with(&format!("method = '{method}'"));
        for (example, best) in [(&figure_2, 79), (&figure_3(), 656)] {
            let outcome = run(&dpt, example);
            assert_eq!((outcome.profit, outcome.upper_bound), (best, best), "{method}");
        }
    }
}

#[test]
fn gh_plus_and_the_time_space_reduction_improve_on_gh_in_figure_3() {
    assert_eq!(run(&with::<Mgh>("improve = false"), &figure_3()).profit, 652);
    assert_eq!(run(&Mgh::default(), &figure_3()).profit, 656);
    assert_eq!(run(&with::<Filtering>("filter = 'time-space'"), &figure_3()).profit, 656);
}

#[test]
fn tracking_from_the_greatest_weight_wins_in_figure_10() {
    let example = figure_10(&[20, 30, 40, 50]);
    let least = run(&with::<Dpt>("tracking = 'least-weight'"), &example);
    let greatest = run(&with::<Dpt>("tracking = 'greatest-weight'"), &example);
    assert_eq!((least.profit, greatest.profit), (393, 398));
    assert!(load(&example, &least) < load(&example, &greatest));
    assert!(least.note.unwrap().contains("one knapsack only"));
}

#[test]
fn the_exact_fit_order_fills_the_knapsacks_of_figures_11_and_15() {
    let settings = "orders = 'exact-fit'; policies = 1";
    for solver in [&with::<MultiDpt>(settings) as &dyn Solver, &with::<Filtering>(settings)] {
        let outcome = run(solver, &figure_11());
        assert_eq!(outcome.profit, 726);
        // The second knapsack is filled first, then the fourth.
        let profits = profit_by_knapsack(&figure_11(), &outcome);
        assert_eq!((profits[1], profits[3]), (161, 261));
    }
}

#[test]
fn filtering_packs_figure_14() {
    let example = figure_10(&[30, 40]);
    assert_eq!(profit_by_knapsack(&example, &run(&Filtering::default(), &example)), [137, 119]);
}

#[test]
fn the_genetic_algorithms_solve_fukunagas_example() {
    let example = instance(&[3, 3, 7, 5], &[9, 7, 6, 1], &[10, 7]);
    for solver in crate::support::searches() {
        let outcome = solve(&*solver, &example, &iterations(2000)).unwrap();
        assert_eq!(outcome.profit, 15, "{}", solver.name());
    }
}

#[test]
fn greedy_takes_the_emptiest_knapsack_and_ffde_the_smallest() {
    let example = instance(&[40, 27, 16], &[4, 3, 7], &[8, 7]);
    assert_eq!(run(&Greedy::default(), &example).solution.assignment(), [Some(0), Some(1), None]);
    assert_eq!(run(&Ffde::default(), &example).solution.assignment(), [Some(1), Some(1), Some(0)]);
}

#[test]
fn each_phase_of_mthm_gains() {
    let example = crate::support::generated(mkp_rl::problem::Family::Strong, 100, 10, 0);
    let profit = |phases| run(&with::<Mthm>(&format!("phases = {phases}")), &example).profit;
    let profits = [run(&Ffde::default(), &example).profit, profit(1), profit(2), profit(3)];
    assert!(profits[0] <= profits[1] && profits[1] < profits[2] && profits[2] < profits[3]);
}

#[test]
fn rch_fills_the_first_knapsack_exactly_and_the_last_for_profit() {
    // Greedily, the knapsack of 10 takes 6 + 3 and the knapsack of 11 then 5 + 4.
    let example = instance(&[60, 45, 32, 21, 48], &[6, 5, 4, 3, 8], &[10, 11]);
    let outcome = run(&Rch::default(), &example);
    assert_eq!(outcome.solution.assignment(), [Some(0), None, Some(0), Some(1), Some(1)]);
}

#[test]
fn algorithm_3_of_rizqa_et_al_is_a_packing_and_no_bound() {
    let resources = ["weight", "price"].map(|name| Resource::new(name, vec![6, 5, 5], vec![10]));
    let example = Instance::with_resources(vec![7, 5, 5], resources.into()).unwrap();
    let greedy = run(&Greedy::default(), &example);
    assert_eq!((greedy.profit, optimum(&example)), (7, 10));
    assert!(bounds::linear(&example) >= 10 && greedy.upper_bound >= 10);
}

#[test]
fn the_repair_drops_the_least_profit_or_the_least_efficiency() {
    // A quarter of the samples hold each item alone, and a quarter both, of which one must go.
    let example = instance(&[5, 4], &[10, 1], &[10]);
    for (repair, kept, dropped) in [("least-profit", 5, 4), ("least-efficiency", 4, 5)] {
        let solver: Random = with(&format!("sampling = 'repair'; repair = '{repair}'"));
        let sample =
            |seed| solve(&solver, &example, &iterations(1).with_seed(seed)).unwrap().profit;
        let counts = (0..400).map(sample).counts();
        assert!(counts[&kept] > 160 && counts[&dropped] < 140, "{repair}: {counts:?}");
    }
}

#[test]
fn algorithm_3_ranks_the_items_anew_for_each_knapsack() {
    // The larger knapsack is short of money, so it takes the two cheap items over the first.
    let weight = Resource::new("weight", vec![1, 5, 5], vec![5, 100]);
    let price = Resource::new("price", vec![10, 5, 5], vec![100, 10]);
    let example = Instance::with_resources(vec![11, 10, 10], vec![weight, price]).unwrap();
    assert_eq!(
        run(&Greedy::default(), &example).solution.assignment(),
        [Some(0), Some(1), Some(1)]
    );
}
