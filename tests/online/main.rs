//! Items that arrive one by one: the process, the rules, serving and training.

#[path = "../common/mod.rs"]
mod common;

mod commands;
mod placer;
mod properties;
mod quality;
mod serving;
#[cfg(feature = "train")]
mod training;

use mkp_rl::online::Online;

/// The policy and the quick rules that take this job.
fn methods(minimizes: bool, resources: usize) -> Vec<Online> {
    let special = match (minimizes, resources) {
        (false, _) => Some("bid-price"),
        (true, 1) => Some("sum-of-squares"),
        (true, _) => None,
    };
    let rules = ["first-fit", "best-fit"].into_iter().chain(special);
    rules.map(|name| Online::rule(name).unwrap()).chain([Online::policy()]).collect()
}
