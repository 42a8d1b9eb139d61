use std::borrow::Cow;
use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;
use std::str::FromStr;

use clap::ValueEnum;
use mkp_rl::problem::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

const _: fn() = || {
    implements!(Family: Copy + Debug + DeserializeOwned + Eq + Hash + Send + Serialize + Sync + ValueEnum);
    let _ = [
        Family::Ri,
        Family::Li,
        Family::Qi,
        Family::Uncorrelated,
        Family::Weak,
        Family::Strong,
        Family::SubsetSum,
        Family::Uniform,
        Family::Parcels,
    ];
    let _: fn(Family) -> (usize, usize) = Family::default_size;

    implements!(Generator: Clone + Debug + PartialEq + Send + Sync);
    fields!(Generator {
        family: Family, items: usize, knapsacks: usize, capacity: Option<f64>,
        min_weight: i64, max_weight: i64, profit_offset: Option<i64>,
        discard_degenerate: bool
    });
    let _: fn(Family, usize, usize) -> Generator = Generator::new;
    let _: fn(Generator, f64) -> Generator = Generator::with_capacity;
    let _: fn(&Generator, u64, u64) -> Result<Instance, GeneratorError> = Generator::generate;

    implements!(GeneratorError: Error + From<InstanceError> + Send + Sync);
    let _ = |inner: String| GeneratorError::Setting(inner);
    let _ = |inner: InstanceError| GeneratorError::Instance(inner);

    implements!(HybridValue: Copy + Debug + Default + FromStr + PartialEq + Send + Sync);
    let _: Scale = HybridValue::SCALE;
    let _: fn(f64, f64, f64) -> Result<HybridValue, HybridValueError> = HybridValue::new;
    let _: fn(&HybridValue, &[i64], &[i64]) -> Vec<i64> = HybridValue::profits;

    implements!(HybridValueError: Clone + Eq + Error + Send + Sync);

    implements!(Infeasible: Clone + Eq + Error + Send + Sync);
    let _ = |inner: Vec<Violation>| Infeasible(inner);

    implements!(Instance: Clone + Debug + Eq + Send + Sync);
    let _: fn(Vec<i64>, Vec<i64>, Vec<i64>) -> Result<Instance, InstanceError> = Instance::new;
    let _: fn(Vec<i64>, Vec<Resource>) -> Result<Instance, InstanceError> =
        Instance::with_resources;
    let _: fn(Instance, String) -> Instance = Instance::with_name;
    let _: fn(Instance, Scale) -> Instance = Instance::with_profit_scale;
    let _: fn(Instance, Vec<String>) -> Instance = Instance::with_item_names;
    let _: fn(Instance, Vec<String>) -> Instance = Instance::with_knapsack_names;
    let _: fn(&Instance) -> Option<&str> = Instance::name;
    let _: fn(&Instance, usize) -> Cow<'_, str> = Instance::item_name;
    let _: fn(&Instance, usize) -> Cow<'_, str> = Instance::knapsack_name;
    let _: fn(&Instance) -> usize = Instance::item_count;
    let _: fn(&Instance) -> usize = Instance::knapsack_count;
    let _: fn(&Instance) -> &[i64] = Instance::profits;
    let _: fn(&Instance) -> Scale = Instance::profit_scale;
    let _: fn(&Instance) -> &[Resource] = Instance::resources;
    let _: fn(&Instance) -> &[i64] = Instance::weights;
    let _: fn(&Instance) -> &[i64] = Instance::capacities;

    implements!(InstanceError: Clone + Eq + Error + Send + Sync);

    implements!(Resource: Clone + Debug + Eq + Send + Sync);
    let _: fn(String, Vec<i64>, Vec<i64>) -> Resource = Resource::new;
    let _: fn(Resource, Scale) -> Resource = Resource::with_scale;
    let _: fn(&Resource) -> &str = Resource::name;
    let _: fn(&Resource) -> Scale = Resource::scale;
    let _: fn(&Resource) -> &[i64] = Resource::weights;
    let _: fn(&Resource) -> &[i64] = Resource::capacities;

    implements!(Scale: Copy + Debug + Default + Hash + Ord + Send + Sync);
    let _: Scale = Scale::WHOLE;
    let _: Scale = Scale::MICRO;
    let _: fn(u32) -> Option<Scale> = Scale::new;
    let _: fn(Scale) -> u32 = Scale::places;
    let _: fn(Scale) -> i64 = Scale::factor;
    let _: fn(Scale, i64) -> f64 = Scale::to_f64;
    let _: fn(Scale, i64) -> String = Scale::format;

    implements!(Solution: Clone + Debug + Eq + Hash + Send + Sync);
    let _: fn(Vec<Option<usize>>) -> Solution = Solution::new;
    let _: fn(usize) -> Solution = Solution::empty;
    let _: fn(&Solution) -> &[Option<usize>] = Solution::assignment;
    let _: fn(&Solution) -> Vec<(usize, usize)> = |solution| solution.packed().collect();
    let _: fn(&Solution, &Instance) -> i64 = Solution::profit;

    implements!(Violation: Clone + Eq + Error + Send + Sync);
    let _ = |entries: usize, items: usize| Violation::WrongLength { entries, items };
    let _ = |item: String, index: usize, knapsacks: usize| Violation::UnknownKnapsack {
        item,
        index,
        knapsacks,
    };
    let _ = |knapsack: String, resource: String, load: String, capacity: String| {
        Violation::Overloaded { knapsack, resource, load, capacity }
    };

    let _: usize = limits::MAX_CELLS;
    let _: usize = limits::MAX_COLUMNS;
    let _: u64 = limits::MAX_FILE_BYTES;
    let _: usize = limits::MAX_FILE_INSTANCES;
    let _: usize = limits::MAX_FILE_KNAPSACKS;
    let _: usize = limits::MAX_ITEMS;
    let _: usize = limits::MAX_KNAPSACKS;
    let _: usize = limits::MAX_RESOURCES;
    let _: usize = limits::MAX_ROWS;
    let _: i64 = limits::MAX_TOTAL;
    let _: fn(&Instance, &Solution) -> Result<i64, Infeasible> = check;
};
