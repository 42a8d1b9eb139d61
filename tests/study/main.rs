//! Answers, `mkp eval`, their reports and `mkp sweep`, and where their output goes.

mod answers;
mod best_known;
mod cache;
#[path = "../common/mod.rs"]
mod common;
mod eval;
mod library;
mod outputs;
mod report;
mod rules;
mod stored;
mod sweep;

use std::process::Command;

use common::{Run, Sandbox};
use serde_json::Value;

/// Greedy takes the most efficient item and ends with 7. The other two make the optimum, 10.
const TRAP: &str = r#"{"profits": [7, 5, 5], "weights": [6, 5, 5], "capacities": [10]}"#;
/// Everything fits.
const EASY: &str = r#"{"profits": [1, 2], "weights": [1, 1], "capacities": [2]}"#;

/// The command, with its reference cache inside the sandbox.
fn command(sandbox: &Sandbox, line: &str) -> Command {
    let mut command = sandbox.command(line.split_whitespace());
    command.env("MKP_CACHE", "cache");
    command
}

fn mkp(sandbox: &Sandbox, line: &str) -> Run {
    command(sandbox, line).output().unwrap().into()
}

/// A summary without what differs between two equal evaluations.
fn timeless(mut value: Value) -> Value {
    match &mut value {
        Value::Object(fields) => {
            fields.retain(|key, _| key != "seconds" && key != "cached");
            fields.values_mut().for_each(|field| *field = timeless(field.take()));
        }
        Value::Array(items) => items.iter_mut().for_each(|item| *item = timeless(item.take())),
        _ => {}
    }
    value
}

/// One field of each object in a list.
fn column<'a>(list: &'a Value, field: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|row| &row[field]).collect()
}
