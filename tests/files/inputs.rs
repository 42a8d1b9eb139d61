//! Reading and solving a file through the library, for the tests of the readers.

use mkp_rl::formats::{Input, ReadError, ReadSettings, Reader};
use serde_json::Value;

use crate::common::{Run, Sandbox};

/// A reader with settings in JSON.
pub fn reader(settings: Value) -> Reader {
    Reader::new(&serde_json::from_value::<ReadSettings>(settings).unwrap()).unwrap()
}

pub fn load(settings: Value, content: impl AsRef<[u8]>) -> Result<Input, ReadError> {
    reader(settings).load_bytes(content.as_ref())
}

/// Reads items with a table of knapsacks.
pub fn with_vans(settings: Value, items: &str, vans: &str) -> Result<Input, ReadError> {
    reader(settings).with_knapsack_bytes(vans.as_bytes())?.load_bytes(items.as_bytes())
}

/// Runs `mkp solve items` with these flags, beside a file `vans.csv`.
pub fn solve(items: impl AsRef<[u8]>, vans: &str, flags: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("items", items);
    sandbox.write("vans.csv", vans);
    sandbox.run(&format!("solve items --solver exact --threads 1 --json {flags}"))
}

/// The field of a proven answer.
#[track_caller]
pub fn optimal(run: Run, field: &str) -> Value {
    let answer = run.json();
    assert_eq!(answer["optimal"], true, "{answer}");
    answer[field].clone()
}

/// The proven least number of knapsacks.
#[track_caller]
pub fn fewest(items: &str, vans: &str, flags: &str) -> Value {
    optimal(solve(items, vans, &format!("--minimize knapsacks {flags}")), "knapsacks_used")
}

/// Asserts that there is one warning, which has all these `parts`.
#[track_caller]
pub fn warns(input: &Input, parts: &[&str]) {
    let [warning] = &input.warnings[..] else { panic!("{:?}", input.warnings) };
    assert!(parts.iter().all(|part| warning.contains(part)), "not all of {parts:?} in: {warning}");
}

/// Asserts an error that has all these `parts`.
#[track_caller]
pub fn fails(result: Result<Input, ReadError>, parts: &[&str]) {
    let error = result.unwrap_err().to_string();
    assert!(parts.iter().all(|part| error.contains(part)), "not all of {parts:?} in: {error}");
}

/// The [`six_items`] with names.
pub fn named_items() -> String {
    six_items("name", ["tent", "stove", "rope", "lamp", "kayak", "chair"])
}

/// Six items as `weight,value`, with other columns before them. Knapsacks of 14 and 13 get 115.
pub fn six_items(heading: &str, cells: [&str; 6]) -> String {
    let items = ["6,30", "5,25", "9,40", "4,15", "11,50", "7,20"];
    let rows = cells.iter().zip(items).map(|(cell, item)| format!("{cell},{item}\n"));
    format!("{heading},weight,value\n{}", rows.collect::<String>())
}
