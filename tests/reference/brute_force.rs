//! Random tiny instances and their optima by enumeration. The unit tests of the search tree use
//! this file too, so it names no type of the crate.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Clone, Debug)]
pub struct Tiny {
    pub profits: Vec<i64>,
    /// The weights and the capacities of each resource.
    pub resources: Vec<(Vec<i64>, Vec<i64>)>,
}

impl Tiny {
    /// The greatest profit of any set of items that can be split among the knapsacks.
    pub fn optimum(&self) -> i64 {
        let sets = 1_usize << self.profits.len();
        let totals = |amounts: &[i64]| -> Vec<i64> {
            let total =
                |set: usize| (0..amounts.len()).map(|i| amounts[i] * (set >> i & 1) as i64).sum();
            (0..sets).map(total).collect()
        };
        let loads: Vec<_> = self.resources.iter().map(|resource| totals(&resource.0)).collect();
        let mut packable: Vec<_> = (0..sets).map(|set| set == 0).collect();
        for knapsack in 0..self.resources[0].1.len() {
            let limits = || loads.iter().zip(&self.resources);
            let fits = |set: usize| limits().all(|(loads, r)| loads[set] <= r.1[knapsack]);
            for set in (1..sets).rev() {
                let mut part = set;
                while part > 0 && !packable[set] {
                    packable[set] = packable[set ^ part] && fits(part);
                    part = (part - 1) & set;
                }
            }
        }
        let profits = totals(&self.profits).into_iter().zip(packable);
        profits.filter_map(|(profit, packable)| packable.then_some(profit)).max().unwrap()
    }
}

/// Up to `items` items and five knapsacks. Small ranges give ties and zeros, large ones test the
/// arithmetic, and profits close to the weights make the bounds weak.
pub fn tiny(items: usize, resources: usize) -> impl Strategy<Value = Tiny> {
    let range = || {
        prop::sample::select(vec![3, 10, 50, 1000, 1_000_000_000_000, 100_000_000_000_000_000_i64])
    };
    (0..=items, 0..=5_usize, range(), range(), 0..4).prop_flat_map(
        move |(n, m, heaviest, dearest, class)| {
            let resource = (vec(0..=heaviest, n), vec(0..=heaviest * 3 / 2, m));
            (vec(0..=dearest, n), vec(resource, resources), any::<bool>()).prop_map(
                move |(noise, mut resources, equal)| {
                    for (_, capacities) in resources.iter_mut().filter(|_| equal && m > 0) {
                        *capacities = vec![capacities[0]; m];
                    }
                    let profit = |(&noise, &weight): (&i64, &i64)| match class {
                        0 => noise,
                        1 => weight + noise % (heaviest / 5 + 1),
                        2 => weight + heaviest / 10,
                        _ => weight,
                    };
                    Tiny {
                        profits: noise.iter().zip(&resources[0].0).map(profit).collect(),
                        resources,
                    }
                },
            )
        },
    )
}

/// The same cases at every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |text| text.parse().unwrap());
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}
