//! From past streams to a served model.

use mkp_rl::online::{History, Online};
use mkp_rl::policy::Model;

use crate::common::Sandbox;

const TINY: &str = "--workers 1 --set budget.steps=2000 --set validation.instances=6 --set validation.reference_seconds=0.01";

#[test]
fn each_algorithm_trains_on_past_streams_and_the_export_decides_as_the_run_does() {
    let sandbox = Sandbox::new();
    sandbox
        .run("generate --family machines --items 30 --knapsacks 2 --count 10 --out past.jsonl")
        .ok();
    for algorithm in ["a3c", "ppo", "es"] {
        let line = format!(
            "train online {TINY} --set problem.folder=past.jsonl --set algorithm={algorithm}"
        );
        let summary = sandbox.run(&format!("{line} --out {algorithm} --json")).json();
        assert!(summary["updates"].as_u64() > Some(0));
        let result = &summary["online"];
        assert_eq!((&result["streams"], &result["methods"][0][0]), (&2.into(), &"policy".into()));
        assert!(result["methods"][0][1].as_f64() <= result["bound"].as_f64());

        sandbox.run(&format!("export {algorithm} --out model.safetensors")).ok();
        let model = Model::load(sandbox.path("model.safetensors")).unwrap();
        assert_eq!(model.task(), Some("online"));
        assert_ne!(Online::trained(model).history(), &History::default());
        let decisions = |model| {
            let answers = sandbox
                .run(&format!("solve past.jsonl --online --json --model {model}"))
                .json_lines();
            answers.iter().map(|answer| answer["assignment"].clone()).collect::<Vec<_>>()
        };
        assert_eq!(decisions("model.safetensors"), decisions(algorithm));
    }
    sandbox.run("place --capacities 2x32 --model es").fails_with(&["3 resources"]);
}

/// The past streams need say only what arrived, and what one bin holds.
#[test]
fn bins_train_for_one_resource_and_for_several() {
    let sandbox = Sandbox::new();
    let streams = |line: &str| [line; 5].join("\n");
    sandbox.write("bare.jsonl", streams(r#"{"weights": [70, 60, 30, 90, 45, 80, 20, 55]}"#));
    sandbox.write(
        "pairs.jsonl",
        streams(r#"{"weights": [[7, 1], [2, 6], [3, 3], [5, 5]], "capacities": [[10, 10]]}"#),
    );
    for (name, extra, task) in
        [("bare", "--set problem.capacity=150", "online-bins"), ("pairs", "", "online-vector-bins")]
    {
        let run = sandbox
            .run(&format!(
                "train online-bins {TINY} --set problem.folder={name}.jsonl {extra} --out {name}"
            ))
            .ok();
        assert!(
            ["policy", "best-fit", "hindsight"].iter().all(|row| run.stdout.contains(row)),
            "{}",
            run.stdout
        );
        assert_eq!(Model::load(sandbox.path(name)).unwrap().task(), Some(task));
    }
}

/// The family of the built-in config has bins of 150, which must not replace the user's.
#[test]
fn past_streams_keep_their_own_bins() {
    let sandbox = Sandbox::new();
    sandbox
        .write("past.jsonl", [r#"{"weights": [6, 6, 6, 3, 3], "capacities": [10]}"#; 5].join("\n"));
    let summary = sandbox
        .run(&format!("train online-bins {TINY} --set problem.folder=past.jsonl --out run --json"))
        .json();
    assert_eq!(summary["online"]["hindsight"], 3.0);
}

#[test]
fn training_from_random_weights_beats_first_fit() {
    let sandbox = Sandbox::new();
    sandbox.write("fresh.toml", "task = 'online'\nalgorithm = 'es'\nes.pairs = 8\n[problem]\nitems = 20\nknapsacks = 1\ncapacity = 30");
    let line = "train fresh.toml --workers 1 --set budget.episodes=800 --set optimizer.learning_rate=0.03 --set validation.instances=40 --json";
    let methods = &sandbox.run(line).json()["online"]["methods"];
    assert_eq!(methods[4][0], "first-fit");
    assert!(methods[0][1].as_f64().unwrap() > 1.25 * methods[4][1].as_f64().unwrap(), "{methods}");
}

#[test]
fn keys_that_would_have_no_effect_are_refused() {
    let sandbox = Sandbox::new();
    sandbox
        .run("train online --set environment.masking=false")
        .fails_with(&["`environment`", "`online`"]);
    sandbox.run("train quick --set es.pairs=8").fails_with(&["algorithm=es"]);
    sandbox.run("train quick --set task=ferry").fails_with(&["`ferry`"]);
}
