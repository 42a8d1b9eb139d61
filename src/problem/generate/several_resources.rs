//! The families whose number of resources is a setting.

use rand::RngExt;

use crate::problem::{Random, Resource};

/// Profits, and the resources that limit them.
pub(super) type Drawn = (Vec<i64>, Vec<Resource>);

const CPUS: [i64; 7] = [1, 2, 2, 4, 4, 8, 16];
const MEMORY_PER_CPU: [i64; 4] = [1, 2, 4, 8];

/// Virtual machines on equal hosts. The resources are CPUs, memory and disk, then further disks.
pub(super) fn machines(items: usize, hosts: usize, resources: usize, rng: &mut Random) -> Drawn {
    let mut columns = vec![Vec::with_capacity(items); resources];
    let mut profits = Vec::with_capacity(items);
    for _ in 0..items {
        let cpus = CPUS[rng.random_range(0..CPUS.len())];
        let mut price = 0.0;
        for (resource, column) in columns.iter_mut().enumerate() {
            let (amount, rate) = match resource {
                0 => (cpus, 30.0),
                1 => (cpus * MEMORY_PER_CPU[rng.random_range(0..MEMORY_PER_CPU.len())], 4.0),
                _ => (rng.random_range(10..=500), 0.1),
            };
            column.push(amount);
            price += rate * amount as f64;
        }
        profits.push((price * rng.random_range(0.8..1.2)).round() as i64);
    }
    let resources = columns.into_iter().enumerate().map(|(resource, weights)| {
        let (name, capacity) = match resource {
            0 => ("cpu".into(), 32),
            1 => ("memory".into(), 128),
            2 => ("disk".into(), 2000),
            _ => (format!("disk {}", resource - 1), 2000),
        };
        Resource::new(name, weights, vec![capacity; hosts])
    });
    (profits, resources.collect())
}

/// Weights in 10..1000, and capacities of 0.4 to 0.6 of their total per knapsack. In half of the
/// instances a profit is within 100 of the item's mean weight, and in the others in 10..1000.
pub(super) fn vectors(items: usize, knapsacks: usize, resources: usize, rng: &mut Random) -> Drawn {
    let is_correlated = rng.random_bool(0.5);
    let columns = uniform_weights(items, resources, 10, rng);
    let profit = |item| {
        if is_correlated {
            (mean_weight(&columns, item) + rng.random_range(-100..=100)).max(1)
        } else {
            rng.random_range(10..=1000)
        }
    };
    ((0..items).map(profit).collect(), limited(columns, knapsacks, || rng.random_range(0.4..0.6)))
}

/// Chu and Beasley (1998): weights in 1..1000, a profit of the mean weight plus up to 500, and
/// room for a quarter, a half or three quarters of all weights. Several knapsacks share it equally.
pub(super) fn chu_beasley(
    items: usize,
    knapsacks: usize,
    resources: usize,
    rng: &mut Random,
) -> Drawn {
    let tightness = f64::from(rng.random_range(1..=3)) / 4.0;
    let columns = uniform_weights(items, resources, 1, rng);
    let profit = |item| mean_weight(&columns, item) + rng.random_range(0..=500);
    ((0..items).map(profit).collect(), limited(columns, knapsacks, || tightness))
}

fn uniform_weights(items: usize, resources: usize, least: i64, rng: &mut Random) -> Vec<Vec<i64>> {
    (0..resources).map(|_| (0..items).map(|_| rng.random_range(least..=1000)).collect()).collect()
}

fn mean_weight(columns: &[Vec<i64>], item: usize) -> i64 {
    columns.iter().map(|column| column[item]).sum::<i64>() / columns.len() as i64
}

/// Resources of which each knapsack holds a `fraction` of the total weight per knapsack.
fn limited(
    columns: Vec<Vec<i64>>,
    knapsacks: usize,
    mut fraction: impl FnMut() -> f64,
) -> Vec<Resource> {
    let resource = |(index, weights): (usize, Vec<i64>)| {
        let share = weights.iter().sum::<i64>() as f64 / knapsacks as f64;
        let capacities = (0..knapsacks).map(|_| (share * fraction()) as i64).collect();
        Resource::new(format!("weight {}", index + 1), weights, capacities)
    };
    columns.into_iter().enumerate().map(resource).collect()
}
