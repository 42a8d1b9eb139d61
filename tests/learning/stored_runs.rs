//! Runs that an earlier release stopped part-way go on to the weights that it would have reached.

use std::fs;

use itertools::Itertools;

use crate::common::{Sandbox, project_file};
use crate::training::weights;

/// Room for another processor's rounding. Resuming moves some weight a hundred times as far.
const TOLERANCE: f32 = 5e-5;

fn distance(a: &[u8], b: &[u8]) -> f32 {
    let floats =
        |bytes: &[u8]| bytes.as_chunks().0.iter().map(|&b| f32::from_le_bytes(b)).collect_vec();
    let differences = floats(a).into_iter().zip_eq(floats(b)).map(|(a, b)| (a - b).abs());
    differences.max_by(f32::total_cmp).unwrap()
}

fn assert_resumes(run: &str, steps: u64) {
    let (sandbox, stored) = (Sandbox::new(), project_file("tests/fixtures/v2/runs"));
    for file in fs::read_dir(stored.join(run)).unwrap().map(Result::unwrap) {
        sandbox
            .write(&format!("run/{}", file.file_name().display()), fs::read(file.path()).unwrap());
    }
    let resumed = fs::read(stored.join(format!("{run}-resumed.safetensors"))).unwrap();
    sandbox.write("resumed.safetensors", resumed);
    let expected = weights(&sandbox, "resumed.safetensors");
    assert!(distance(&weights(&sandbox, "run/last"), &expected) > 100.0 * TOLERANCE);

    sandbox.run(&format!("train run --resume --set budget.steps={steps}")).ok();
    let error = distance(&weights(&sandbox, "run/last"), &expected);
    assert!(error < TOLERANCE, "a weight is off by {error}");
}

#[test]
fn a_run_at_the_papers_settings_picks_up_its_unfinished_episodes() {
    assert_resumes("paper", 1000);
}

#[test]
fn a_run_with_the_group_advantage_resumes() {
    assert_resumes("group", 3600);
}

#[test]
fn a_run_of_feature_version_2_resumes() {
    assert_resumes("priced", 1300);
}
