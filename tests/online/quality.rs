//! The shipped policies against the rules, and both against the best possible online policy.

use mkp_rl::online::{History, Online};
use mkp_rl::problem::{Family, Generator, Instance, Objective};
use mkp_rl::solvers::{Options, solve};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// The total profit, or the total number of knapsacks.
fn total(method: &Online, streams: &[Instance]) -> f64 {
    let outcomes = streams.iter().map(|stream| solve(method, stream, &Options::default()).unwrap());
    outcomes.map(|outcome| outcome.minimized.unwrap_or(outcome.profit)).sum::<i64>() as f64
}

fn rule(name: &str) -> Online {
    Online::rule(name).unwrap()
}

fn streams(generator: &Generator, count: u64, objective: Objective) -> Vec<Instance> {
    (0..count)
        .map(|index| generator.generate(41, index).unwrap().with_objective(objective).unwrap())
        .collect()
}

#[test]
fn for_profit_the_policy_without_a_history_beats_bid_prices_with_one() {
    let all = streams(&Generator::new(Family::Machines, 160, 12), 50, Objective::Profit);
    let (past, days) = all.split_at(20);
    let prices = total(&rule("bid-price").with_history(History::new(past).unwrap()), days);
    assert!(prices > 1.08 * total(&rule("first-fit"), days));
    assert!(total(&Online::policy(), days) > 1.02 * prices);
}

#[test]
fn for_bins_the_policy_beats_the_sum_of_squares_and_that_best_fit() {
    let days = streams(&Generator::new(Family::Falkenauer, 250, 250), 30, Objective::Knapsacks);
    let squares = total(&rule("sum-of-squares"), &days);
    assert!(
        total(&Online::policy(), &days) < squares
            && squares < 0.985 * total(&rule("best-fit"), &days)
    );
}

#[test]
fn for_bins_of_several_resources_the_policy_beats_best_fit() {
    let days = streams(
        &Generator::new(Family::Pieces, 150, 150).with_resources(2),
        30,
        Objective::Knapsacks,
    );
    assert!(total(&Online::policy(), &days) < total(&rule("best-fit"), &days));
}

/// With one knapsack and a few types of item, dynamic programming gives the best online policy.
#[test]
fn with_one_knapsack_both_come_close_to_the_best_online_policy() {
    const TYPES: [(i64, i64); 6] = [(2, 1), (3, 3), (9, 4), (6, 5), (14, 6), (8, 7)];
    let (arrivals, capacity) = (60, 90);
    // What each room is expected to earn from so many arrivals.
    let mut values = vec![vec![0.0; capacity + 1]];
    let taking = |later: &[f64], room: usize, (profit, weight): (i64, i64)| {
        room.checked_sub(weight as usize).map_or(0.0, |left| profit as f64 + later[left])
    };
    for left in 0..arrivals {
        let later = &values[left];
        let value = |room| {
            TYPES.iter().map(|&item| taking(later, room, item).max(later[room])).sum::<f64>() / 6.0
        };
        values.push((0..=capacity).map(value).collect());
    }
    let (rng, mut best, mut days) = (&mut Pcg64Mcg::seed_from_u64(5), 0, Vec::new());
    for _ in 0..100 {
        let items: Vec<_> = (0..arrivals).map(|_| TYPES[rng.random_range(0..6)]).collect();
        let mut room = capacity;
        for (&item, later) in items.iter().zip(values[..arrivals].iter().rev()) {
            if taking(later, room, item) > later[room] {
                (room, best) = (room - item.1 as usize, best + item.0);
            }
        }
        let (profits, weights) = items.into_iter().unzip();
        days.push(Instance::new(profits, weights, vec![capacity as i64]).unwrap());
    }
    let history = History::new(&days[..20]).unwrap();
    assert!(total(&rule("first-fit"), &days) < 0.8 * best as f64);
    for method in [Online::policy(), rule("bid-price")] {
        let share = total(&method.with_history(history.clone()), &days) / best as f64;
        assert!((0.98..1.005).contains(&share), "{share}");
    }
}

/// Best fit puts three items of 3 together, and leaves each 7 alone.
#[test]
fn replanning_lets_small_items_wait_for_large_ones() {
    let instance = Instance::new(vec![0; 9], vec![3, 3, 3, 7, 7, 7, 7, 7, 7], vec![10; 9]).unwrap();
    let days = [instance.with_objective(Objective::Knapsacks).unwrap()];
    let replanned = total(&rule("replan").with_history(History::new(&days).unwrap()), &days);
    assert_eq!((replanned, total(&rule("best-fit"), &days)), (6.0, 7.0));
}
