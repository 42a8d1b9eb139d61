//! The public instances against their known optima.

#[path = "../common/mod.rs"]
mod common;

use common::{Sandbox, data};

/// Proves every `step`th file of a folder, and compares it with a row of the `table`.
fn assert_proven(folder: &str, table: &str, step: usize) {
    let mut table = csv::Reader::from_path(data().join(table).join("best_known.csv")).unwrap();
    let rows: Vec<std::collections::HashMap<String, String>> =
        table.deserialize().map(Result::unwrap).collect();
    let entries = std::fs::read_dir(data().join(folder)).unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| !file.ends_with("best_known.csv"));
    files.sort();
    assert!(!files.is_empty());
    for file in files.iter().step_by(step) {
        let path = file.to_str().unwrap();
        let arguments = ["solve", path, "--solver", "exact", "--iterations", "50000", "--json"];
        let answer = Sandbox::new().run_args(arguments).json();
        let row = rows.iter().find(|row| *row["name"] == *file.file_stem().unwrap()).unwrap();
        let best: f64 = row["best"].parse().unwrap();
        assert_eq!(answer["optimal"], true, "{path}");
        // One file has decimals, and its known value is rounded.
        assert!((answer["profit"].as_f64().unwrap() - best).abs() < 1e-3, "{path}: {answer}");
    }
}

#[test]
#[ignore = "needs MKP_DATA"]
fn single_knapsacks() {
    assert_proven("single/plain", "single/plain", 1);
}

#[test]
#[ignore = "needs MKP_DATA"]
fn textbook_instances() {
    assert_proven("textbook", "textbook", 1);
}

#[test]
#[ignore = "needs MKP_DATA"]
fn a_sample_of_the_hard_sets() {
    assert_proven("dellamico/SMALL", "dellamico", 7);
    assert_proven("dellamico/FK_1", "dellamico", 11);
}
