use std::fmt::Debug;
use std::hash::Hash;

use mkp_rl::problem::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

const _: fn() = || {
    implements!(Constraints: Clone + Debug + Default + DeserializeOwned + Eq + Hash + Send + Serialize + Sync);
    fields!(Constraints {
        required: Vec<usize>, allowed: Vec<Option<Vec<usize>>>, max_items: Vec<Option<usize>>,
        together: Vec<Vec<usize>>, apart: Vec<Vec<usize>>
    });
    let _ = |Constraints { required, allowed, max_items, together, apart }| Constraints {
        required,
        allowed,
        max_items,
        together,
        apart,
    };
    let _: fn(&Constraints) -> bool = Constraints::is_empty;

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
        Family::Machines,
        Family::Vectors,
        Family::ChuBeasley,
    ];
    let _: fn(Family) -> usize = Family::default_resources;

    fields!(Generator {
        family: Family, items: usize, knapsacks: usize, resources: Option<usize>,
        capacity: Option<f64>, min_weight: i64, max_weight: i64, profit_offset: Option<i64>,
        discard_degenerate: bool
    });
    let _: fn(Generator, usize) -> Generator = Generator::with_resources;
    let _: fn(&Generator, u64, u64) -> Result<Instance, GeneratorError> = Generator::generate_named;

    let _: fn(Instance, Constraints) -> Result<Instance, InstanceError> =
        Instance::with_constraints;
    let _: fn(Instance, Vec<i64>, Scale) -> Result<Instance, InstanceError> = Instance::with_costs;
    let _: fn(Instance, Objective) -> Result<Instance, InstanceError> = Instance::with_objective;
    let _: fn(&Instance) -> &Constraints = Instance::constraints;
    let _: fn(&Instance) -> Option<&[i64]> = Instance::costs;
    let _: fn(&Instance) -> Scale = Instance::cost_scale;
    let _: fn(&Instance) -> Objective = Instance::objective;
    let _: fn(&Instance) -> bool = Instance::is_plain;

    implements!(Objective: Copy + Debug + Default + DeserializeOwned + Eq + Hash + Send + Serialize + Sync);
    let _ = [Objective::Profit, Objective::Knapsacks, Objective::Cost];
    let _: fn(Objective) -> bool = Objective::minimizes;

    let _: fn(&Solution) -> Vec<(usize, usize)> = |this| Solution::packed(this).collect();
    let _: fn(&Solution) -> Vec<usize> = Solution::used_knapsacks;
    let _: fn(&Solution, &Instance) -> Option<i64> = Solution::cost;
    let _: fn(&Solution, &Instance) -> Option<i64> = Solution::minimized;

    let _ = |knapsack: String, resource: String, load: String, capacity: String| {
        Violation::Overloaded { knapsack, resource, load, capacity }
    };
    let _ = |item: String| Violation::LeftOut { item };
    let _ = |item: String, knapsack: String| Violation::NotAllowed { item, knapsack };
    let _ = |knapsack: String, count: usize, limit: usize| Violation::TooManyItems {
        knapsack,
        count,
        limit,
    };
    let _ = |first: String, second: String| Violation::Separated { first, second };
    let _ = |first: String, second: String, knapsack: String| Violation::NotApart {
        first,
        second,
        knapsack,
    };

    let _: fn(&Instance, usize) -> usize = sufficient_copies;
};
