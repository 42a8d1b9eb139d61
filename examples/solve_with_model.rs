//! Loads a model and packs an instance with it. It needs no Burn:
//!
//! ```text
//! cargo run --release --no-default-features --example solve_with_model -- checkpoints/policy.safetensors
//! ```

use mkp_rl::policy::{Model, Policy};
use mkp_rl::problem::Instance;
use mkp_rl::solvers::{Options, solve};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("give a run folder or a .safetensors file")?;
    let policy = Policy::new(Model::load(path)?);

    let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
    let outcome = solve(&policy, &instance, &Options::default())?;

    for (item, knapsack) in outcome.solution.packed() {
        println!("{} goes into {}", instance.item_name(item), instance.knapsack_name(knapsack));
    }
    println!("profit {}, and none is above {}", outcome.profit, outcome.upper_bound);
    Ok(())
}
