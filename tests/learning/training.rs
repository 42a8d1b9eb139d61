//! `mkp train`, as its users run it.

use mkp_rl::train::Metrics;
use serde_json::Value;

use crate::TINY;
use crate::common::Sandbox;
use crate::models::with_fixtures;

/// The weights of a checkpoint, without the header.
pub fn weights(sandbox: &Sandbox, checkpoint: &str) -> Vec<u8> {
    sandbox.run(&format!("export {checkpoint} --out weights.safetensors")).ok();
    let bytes = std::fs::read(sandbox.path("weights.safetensors")).unwrap();
    bytes[8 + u64::from_le_bytes(bytes[..8].try_into().unwrap()) as usize..].to_vec()
}

pub fn metrics(sandbox: &Sandbox, run: &str) -> Vec<Metrics> {
    sandbox
        .read(&format!("{run}/metrics.jsonl"))
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn closeness(sandbox: &Sandbox, line: &str) -> f64 {
    sandbox.run(&format!("train {line} --json")).json()["results"][0]["policy"].as_f64().unwrap()
}

#[test]
fn a_run_can_be_evaluated_exported_and_used() {
    let sandbox = Sandbox::new();
    let printed = sandbox
        .run(&format!("train quick {}", TINY.replace("--workers 1", "--workers 2")))
        .ok()
        .stdout;
    assert!(printed.contains("greedy") && printed.contains("quick-1"), "{printed}");
    assert!(sandbox.read("runs/quick-1/report.html").contains("validation closeness"));
    assert!(sandbox.read("runs/quick-1/config.toml").contains("workers = 2"));
    let log = sandbox.read("runs/quick-1/metrics.jsonl");
    let last: Value = serde_json::from_str(log.lines().last().unwrap()).unwrap();
    assert!(
        last["steps"].as_u64() >= Some(3000) && last["validation_closeness"].as_f64() > Some(50.0),
        "{last}"
    );

    sandbox.run("eval --suite paper/qi-m3-c20 --instances 3 --no-cache --model runs/quick-1").ok();
    sandbox.run("export runs/quick-1 --out policy.safetensors").ok();
    sandbox.run("generate --family qi --count 5 --out qi.jsonl").ok();
    let packings = |model: &str| -> Vec<Value> {
        let answers = sandbox
            .run(&format!("solve qi.jsonl --solver policy --json --model {model}"))
            .json_lines();
        answers.iter().map(|answer| answer["assignment"].clone()).collect()
    };
    assert_eq!(packings("policy.safetensors"), packings("runs/quick-1"));
}

#[test]
fn training_improves_the_scoring_network() {
    let sandbox = Sandbox::new();
    let config = "quick --workers 1 --set problem.family=qi --set problem.knapsacks=3 \
                  --set problem.capacity=20 --set validation.instances=100";
    let untrained = closeness(&sandbox, &format!("{config} --set budget.steps=0"));
    let trained = closeness(&sandbox, &format!("{config} --set budget.steps=100000"));
    assert!(trained > 98.5 && trained > untrained + 1.0, "{untrained} to {trained}");
}

#[test]
fn training_improves_the_papers_network_under_every_optimizer() {
    let sandbox = Sandbox::new();
    for (kind, rate) in [("adam", 0.003), ("rmsprop", 0.003), ("sgd", 0.3)] {
        // The mean length falls as the actor learns to avoid actions past the last item.
        let config = format!(
            "paper --workers 1 --set problem.items=12 --set network.hidden=32 --set validation.instances=2 \
             --set optimizer.kind={kind} --set optimizer.learning_rate={rate} --set a3c.environments=8 \
             --set a3c.max_gradient_norm=1 --set output.log_seconds=1000 --out {kind} --resume"
        );
        for steps in [2000, 60_000, 62_000] {
            sandbox.run(&format!("train {config} --set budget.steps={steps}")).ok();
        }
        let lengths: Vec<f64> =
            metrics(&sandbox, kind).iter().filter_map(|line| line.episode_length).collect();
        assert!(lengths[2] < 0.7 * lengths[0], "{kind}: {lengths:?}");
    }
}

#[test]
fn a_seed_fixes_the_weights() {
    let sandbox = Sandbox::new();
    for (run, seed) in [("a", 1), ("b", 1), ("c", 2)] {
        sandbox.run(&format!("train quick {TINY} --seed {seed} --out {run}")).ok();
    }
    for checkpoint in ["best", "last"] {
        let of = |run: &str| weights(&sandbox, &format!("{run}/{checkpoint}"));
        assert!(of("a") == of("b") && of("a") != of("c"));
    }
}

#[test]
fn a_run_is_never_overwritten() {
    let sandbox = Sandbox::new();
    for _ in 0..2 {
        sandbox.run(&format!("train quick {TINY}")).ok();
    }
    let before = weights(&sandbox, "runs/quick-2/last");
    sandbox
        .run(&format!("train quick {TINY} --seed 9 --out runs/quick-2"))
        .fails_with(&["already holds a run"]);
    sandbox.run("train quick --resume --set network.hidden=8").fails_with(&["`network.hidden`"]);
    assert!(before == weights(&sandbox, "runs/quick-2/last"));
}

/// The paper's updates fall in the middle of episodes, which a resumed run must pick up.
#[test]
fn a_run_in_two_sittings_equals_one_in_one() {
    let sandbox = Sandbox::new();
    let config = format!("paper {TINY} --set network.hidden=16 --set a3c.environments=3");
    sandbox.run(&format!("train {config} --out whole")).ok();
    sandbox.run(&format!("train {config} --out parts --set budget.steps=1234")).ok();
    assert!(weights(&sandbox, "parts/last") != weights(&sandbox, "whole/last"));
    sandbox.run("train parts --resume --set budget.steps=3000").ok();
    assert!(weights(&sandbox, "parts/last") == weights(&sandbox, "whole/last"));
}

#[test]
fn a_version_1_run_resumes() {
    let sandbox = with_fixtures();
    let before = metrics(&sandbox, "run");
    let summary = sandbox.run("train run --resume --set budget.steps=32000 --json").json();
    let after = metrics(&sandbox, "run");
    assert!(after.len() > before.len() && after[0].steps == before[0].steps);
    assert!(summary["updates"].as_u64() > Some(before.last().unwrap().updates));
}

#[test]
fn a_model_is_fine_tuned_on_the_users_folder() {
    let sandbox = with_fixtures();
    sandbox.write("mine/README.md", "My instances.");
    sandbox
        .run("generate --family weak --items 15 --knapsacks 3 --count 10 --out mine/all.jsonl")
        .ok();
    let config = format!("quick {TINY} --set problem.folder=mine --set init=scoring.safetensors");
    sandbox.run(&format!("train {config} --set budget.steps=0 --out copy")).ok();
    assert!(weights(&sandbox, "copy") == weights(&sandbox, "scoring.safetensors"));

    let summary = sandbox.run(&format!("train {config} --out tuned --json")).json();
    assert_eq!(
        (&summary["results"][0]["name"], &summary["results"][0]["instances"]),
        (&"mine".into(), &2.into())
    );
    assert!(weights(&sandbox, "tuned/last") != weights(&sandbox, "scoring.safetensors"));
    sandbox.run("train tuned --resume --set budget.steps=4000").ok();

    let summary = sandbox
        .run(&format!("train {config} --set validation.folder=instances.jsonl --json"))
        .json();
    assert_eq!(summary["results"][0]["name"], "instances.jsonl");
}

#[test]
fn instances_in_which_nothing_fits_end_the_run() {
    Sandbox::new()
        .run(&format!("train quick {TINY} --set problem.capacity=0"))
        .fails_with(&["no item fits"]);
}

#[test]
fn fine_tuning_prints_its_start_and_calls_a_bound_a_bound() {
    let sandbox = Sandbox::new();
    let config = "resources --workers 1 --set init=shipped --set budget.steps=0 \
                  --set validation.instances=3 --set validation.reference_seconds=0";
    let printed = sandbox.run(&format!("train {config}")).ok().stdout;
    assert!(
        printed.contains("Percent of an upper bound") && printed.contains("start"),
        "{printed}"
    );
    let summary = sandbox.run(&format!("train {config} --json")).json();
    assert_eq!(summary["results"][0]["start"], summary["results"][0]["policy"]);
}

/// The prices of an unfinished episode depend on its past, which a resumed run must repeat.
#[test]
fn a_run_on_several_resources_resumes_in_the_middle_of_an_episode() {
    let sandbox = Sandbox::new();
    let config = "quick --workers 1 --set problem.family=vectors --set problem.capacity=[] \
                  --set problem.items=30 \
                  --set a3c.advantage=gae --set a3c.update_interval=4 --set optimizer.schedule=constant \
                  --set validation.instances=1 --set validation.reference_seconds=0";
    sandbox.run(&format!("train {config} --out whole --set budget.steps=300")).ok();
    sandbox.run(&format!("train {config} --out parts --set budget.steps=100")).ok();
    sandbox.run("train parts --resume --set budget.steps=300").ok();
    assert!(weights(&sandbox, "parts/last") == weights(&sandbox, "whole/last"));
}

#[test]
fn instances_from_memory_stay_with_the_run_unless_they_have_rules() {
    use mkp_rl::problem::{Family, Generator, Objective};
    use mkp_rl::train::{Config, Run, train};

    let sandbox = Sandbox::new();
    let config = Config::from_toml("workers = 1", &["budget.steps=100"]).unwrap();
    let mut run = Run::new(sandbox.path("run"));
    let generator = Generator::new(Family::Weak, 12, 2);
    run.instances = (0..10).map(|index| generator.generate(0, index).unwrap()).collect();
    assert_eq!(train(&config, &run).unwrap().results[0].instances, 2);
    sandbox.run("train run --resume --set budget.steps=400").ok();

    run.folder = sandbox.path("refused");
    run.instances[2] = run.instances[2].clone().with_objective(Objective::Knapsacks).unwrap();
    let message = train(&config, &run).unwrap_err().to_string();
    assert!(message.contains("instance 3") && message.contains("objective"), "{message}");
}
