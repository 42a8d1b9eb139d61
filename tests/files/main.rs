//! Everything between a user's file and the answer.

#[path = "../common/mod.rs"]
mod common;

mod check;
mod commands;
mod decimals;
mod dialects;
mod folders;
mod fuzz;
mod guesses;
mod inputs;
mod json;
mod knapsacks;
mod layouts;
mod limits;
mod meanings;
mod misreads;
mod records;
mod rules;
mod solve;
mod spreadsheets;
mod tables;
mod totals;
mod traps;
mod units;
mod workbooks;

use mkp_rl::formats::Reader;
use mkp_rl::problem::{Instance, Scale};

/// Optimum 15: the first and last item in the first knapsack, and the third in the second.
const SMALL: &str = r#"{"profits": [3, 3, 7, 5], "weights": [9, 7, 6, 1], "capacities": [10, 7]}"#;

/// The one instance of a file that has its own capacities.
#[track_caller]
fn parse(content: impl AsRef<[u8]>) -> Instance {
    only(&Reader::default(), content)
}

/// A table's items, with one knapsack.
#[track_caller]
fn parse_items(content: impl AsRef<[u8]>) -> Instance {
    only(&with_one_knapsack(), content)
}

fn with_one_knapsack() -> Reader {
    Reader::default().with_capacities("100").unwrap()
}

#[track_caller]
fn only(reader: &Reader, content: impl AsRef<[u8]>) -> Instance {
    let instances = reader.parse(content.as_ref()).unwrap_or_else(|error| {
        panic!("{error}\n{}", String::from_utf8_lossy(content.as_ref()));
    });
    let [instance] = <[_; 1]>::try_from(instances).unwrap();
    instance
}

/// Asserts that a file is refused, with a message that has all these `parts`.
#[track_caller]
fn refused(content: impl AsRef<[u8]>, parts: &[&str]) {
    let error = with_one_knapsack().parse(content.as_ref()).unwrap_err().to_string();
    assert!(parts.iter().all(|part| error.contains(part)), "not all of {parts:?} in: {error}");
}

/// The solvers that `mkp solvers` lists.
fn solver_names(sandbox: &common::Sandbox) -> Vec<String> {
    let solvers = sandbox.run("solvers --json").json_lines();
    solvers.iter().map(|solver| solver["name"].as_str().unwrap().to_owned()).collect()
}

/// Amounts as the user sees them, separated by spaces.
fn shown(amounts: &[i64], scale: Scale) -> String {
    amounts.iter().map(|&amount| scale.format(amount)).collect::<Vec<_>>().join(" ")
}

/// Each item as `name profit weight`.
fn items(instance: &Instance) -> Vec<String> {
    let item = |item| {
        let profit = instance.profit_scale().format(instance.profits()[item]);
        let weight = instance.resources()[0].scale().format(instance.weights()[item]);
        format!("{} {profit} {weight}", instance.item_name(item))
    };
    (0..instance.item_count()).map(item).collect()
}
