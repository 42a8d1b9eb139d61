//! Model files. These tests also run without Burn.

use std::fs;

use mkp_rl::policy::Model;
use serde_json::{Value, json};

use crate::common::{Sandbox, project_file};

/// A sandbox with the stored version-1 files, which every release must open.
pub fn with_fixtures() -> Sandbox {
    let sandbox = Sandbox::new();
    for folder in ["", "run/"] {
        for entry in fs::read_dir(project_file("tests/fixtures/v1").join(folder)).unwrap().flatten()
        {
            if let Ok(content) = fs::read(entry.path()) {
                sandbox.write(&format!("{folder}{}", entry.file_name().display()), content);
            }
        }
    }
    sandbox
}

fn assignments(sandbox: &Sandbox, model: &str) -> Value {
    let answers = sandbox
        .run(&format!("solve instances.jsonl --solver policy --model {model} --json"))
        .json_lines();
    answers.iter().map(|answer| answer["assignment"].clone()).collect()
}

#[test]
fn version_1_files_give_the_packings_they_always_gave() {
    let sandbox = with_fixtures();
    let expected: Value = serde_json::from_str(&sandbox.read("packings.json")).unwrap();
    for model in ["run", "run/best", "run/best.safetensors", "scoring.safetensors"] {
        assert_eq!(assignments(&sandbox, model), expected["scoring"], "{model}");
    }
    assert_eq!(assignments(&sandbox, "paper.safetensors"), expected["paper"]);
    assert_eq!(assignments(&sandbox, "resources.safetensors"), expected["resources"]);
}

#[test]
fn an_export_is_its_checkpoint_without_the_trainer() {
    let sandbox = with_fixtures();
    sandbox.run("export run/last --out last.safetensors").ok();
    let (checkpoint, export) =
        (sandbox.path("run/last.safetensors"), sandbox.path("last.safetensors"));
    let model = Model::load(&export).unwrap();
    assert_eq!(model, Model::load(&checkpoint).unwrap());
    assert_eq!(model.training_config(), sandbox.read("run/config.toml"));
    assert!(fs::metadata(export).unwrap().len() < fs::metadata(checkpoint).unwrap().len());
}

#[test]
fn an_export_needs_a_known_format_and_spares_checkpoints() {
    let sandbox = with_fixtures();
    sandbox.run("export run --out policy.bin").fails_with(&[".safetensors or .onnx"]);
    sandbox.run("export run --out run/last.safetensors").fails_with(&["is a checkpoint"]);
    sandbox.run("export run --out policy.onnx").ok();
    sandbox
        .run("solve instances.jsonl --solver policy --model policy.onnx")
        .fails_with(&["other runtimes"]);
}

#[test]
fn a_fixed_size_network_names_both_sizes() {
    let sandbox = with_fixtures();
    for (items, knapsacks) in [(13, 3), (12, 4)] {
        let instance = json!({"profits": vec![1; items], "weights": vec![1; items], "capacities": vec![2; knapsacks]});
        sandbox
            .pipe("solve - --solver policy --model paper.safetensors", instance.to_string())
            .fails_with(&[
                "at most 12 items and 3 knapsacks",
                &format!("has {items} items and {knapsacks} knapsacks"),
            ]);
    }
}

#[test]
fn bad_files_are_refused_by_cause() {
    let sandbox = with_fixtures();
    let good = fs::read(sandbox.path("scoring.safetensors")).unwrap();
    let replaced = |from: &str, to: &str| {
        let at = good.windows(from.len()).position(|window| window == from.as_bytes()).unwrap();
        [&good[..at], to.as_bytes(), &good[at + from.len()..]].concat()
    };
    let mut flipped = good.clone();
    *flipped.last_mut().unwrap() ^= 1;
    for (bytes, cause) in [
        (good[..good.len() - 5].to_vec(), "truncated"),
        (Vec::new(), "truncated"),
        (b"profit,weight\n1,2\n".to_vec(), "not a safetensors"),
        (replaced(r#""mkp""#, r#""abc""#), "not a model of this program"),
        (replaced(r#"format_version\":1"#, r#"format_version\":2"#), "newer release"),
        (replaced(r#"feature_version\":1"#, r#"feature_version\":2"#), "newer release"),
        (replaced("embed.bias", "embed.junk"), "`embed.bias`"),
        (flipped, "checksum"),
    ] {
        sandbox.write("bad.safetensors", bytes);
        sandbox
            .run("solve instances.jsonl --solver policy --model bad.safetensors")
            .fails_with(&["bad.safetensors", cause]);
    }
}

/// `MKP_FUZZ_CASES` makes this a long run.
#[test]
fn fuzzed_files_never_panic() {
    use rand::{RngExt, SeedableRng};

    let sandbox = with_fixtures();
    let good = fs::read(sandbox.path("run/last.safetensors")).unwrap();
    let header = 8 + u64::from_le_bytes(good[..8].try_into().unwrap()) as usize;
    let cases = std::env::var("MKP_FUZZ_CASES").map_or(2000, |count| count.parse().unwrap());
    let (mut rng, mut refused) = (rand_pcg::Pcg64Mcg::seed_from_u64(0), 0);
    for _ in 0..cases {
        let mut bytes = good.clone();
        for _ in 0..rng.random_range(1..4) {
            bytes[rng.random_range(0..header)] = b"0123456789,-e\"{[\xff"[rng.random_range(0..17)];
        }
        refused += usize::from(Model::load(sandbox.write("fuzzed", bytes)).is_err());
    }
    assert!(refused > cases / 2);
}

#[test]
fn a_model_of_feature_version_2_gives_the_packings_it_always_gave() {
    let sandbox = Sandbox::new();
    for name in ["priced.safetensors", "instances.jsonl"] {
        sandbox.write(name, fs::read(project_file("tests/fixtures/v2/model").join(name)).unwrap());
    }
    let expected = fs::read(project_file("tests/fixtures/v2/model/packings.json")).unwrap();
    let expected: Value = serde_json::from_slice(&expected).unwrap();
    assert_eq!(assignments(&sandbox, "priced.safetensors"), expected);
}
