//! What earlier releases stored still opens. The fixtures are never regenerated.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::common::{Sandbox, project_file};
use crate::{column, mkp};

fn copy_of(fixture: &str) -> Sandbox {
    fn copy(from: &Path, to: &Path) {
        if from.is_file() {
            fs::copy(from, to).unwrap();
            return;
        }
        fs::create_dir_all(to).unwrap();
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            copy(&entry.path(), &to.join(entry.file_name()));
        }
    }
    let sandbox = Sandbox::new();
    copy(&project_file("tests/fixtures").join(fixture), &sandbox.path(""));
    sandbox
}

/// Asserts that each field of `old` is still there, with its value.
#[track_caller]
fn assert_keeps(new: &Value, old: &Value) {
    match (new, old) {
        (_, Value::Object(fields)) => {
            fields.iter().for_each(|(key, old)| assert_keeps(&new[key], old))
        }
        (Value::Array(new), Value::Array(old)) if new.len() == old.len() => {
            new.iter().zip(old).for_each(|(new, old)| assert_keeps(new, old));
        }
        (Value::Number(new), Value::Number(old)) => {
            assert!(
                (new.as_f64().unwrap() - old.as_f64().unwrap()).abs() < 1e-9,
                "{new}, not {old}"
            );
        }
        _ => assert_eq!(new, old),
    }
}

fn stored_summary(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.read("out/summary.json")).unwrap()
}

#[test]
fn a_finished_sweep_merges_to_the_summary_that_it_had() {
    for fixture in ["v1-study", "v2/sweep"] {
        let sandbox = copy_of(fixture);
        let old = stored_summary(&sandbox);
        let run = mkp(&sandbox, "sweep sweep.toml --out out --json");
        assert!(run.stderr.contains("finished before, 0 to run"), "{}", run.stderr);
        assert_keeps(&run.json(), &old);
    }
}

#[test]
fn new_jobs_join_the_instances_of_old_ones() {
    for fixture in ["v1-study", "v2/sweep"] {
        let sandbox = copy_of(fixture);
        let instances = stored_summary(&sandbox)["overall"]["instances"].take();
        let file = sandbox.read("sweep.toml").replace(r#"solvers = ["#, r#"solvers = ["auto", "#);
        sandbox.write("sweep.toml", file);
        let overall = mkp(&sandbox, "sweep sweep.toml --out out --json").json()["overall"].take();
        assert_eq!(overall["instances"], instances, "{fixture}");
        assert_eq!(column(&overall["solvers"], "solver").len(), 3);
    }
}

#[test]
fn a_cache_of_version_1_is_added_to_but_its_bounds_are_not_trusted() {
    let sandbox = copy_of("v1-study");
    let (file, line) = ("cache/references-v1/29.log", "eval set --solvers greedy --json");
    let old = sandbox.read(file);
    for cached in [0, 2] {
        let run = mkp(&sandbox, line);
        assert_eq!(run.stderr, "");
        let reference = run.json()["overall"]["reference"].take();
        assert_eq!((&reference["cached"], &reference["proven"]), (&cached.into(), &2.into()));
    }
    assert!(sandbox.read(file).starts_with(&old));
}

#[test]
fn answers_of_version_1_pass_the_check_and_keep_their_fields() {
    let sandbox = copy_of("v1-study");
    for file in ["answers.jsonl", "packings.csv"] {
        mkp(&sandbox, &format!("check set {file}")).ok();
    }
    let old = sandbox.read("answers.jsonl");
    let old: Value = serde_json::from_str(old.lines().next().unwrap()).unwrap();
    let new = mkp(&sandbox, "solve set/trap.json --solver exact --json").json();
    for field in ["name", "solver", "profit", "assignment", "upper_bound", "optimal", "all_packed"]
    {
        assert_eq!(new[field], old[field]);
    }
    assert!(new["seconds"].is_f64() && new["status"] == "optimal");
}
