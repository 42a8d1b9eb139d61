//! `mkp sweep`.

use std::fs::{self, File};

use itertools::Itertools;

use crate::common::Sandbox;
use crate::{EASY, TRAP, column, mkp, timeless};

const FILES: &str = "[eval]\npaths = ['set']\nsolvers = ['greedy', 'exact']\n";

fn with_files() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("study/sweep.toml", FILES);
    sandbox.write("study/set/trap.json", TRAP);
    sandbox
}

#[test]
fn merged_shards_and_seeds_equal_one_evaluation() {
    let sandbox = Sandbox::new();
    let file = "seeds = [0, 1]\n[eval]\nsuite = 'paper/m3-c20'\ninstances = 2\nruns = 2\n\
                solvers = ['greedy', 'random']\nshards = 4\nflags = ['--iterations', '5']";
    sandbox.write("sweep.toml", file);
    let merged = mkp(&sandbox, "sweep sweep.toml --out out --json").json();
    let line = "eval --suite paper/m3-c20 --instances 2 --runs 4 --solvers greedy,random \
                --iterations 5 --json";
    assert_eq!(timeless(merged.clone()), timeless(mkp(&sandbox, line).json()));
    assert_eq!(merged.to_string(), sandbox.read("out/summary.json"));
    assert!(sandbox.read("out/report.html").contains("<svg"));
    assert!(sandbox.path("cache").exists(), "the jobs share one cache");
}

#[test]
fn a_restart_runs_only_what_is_missing_or_changed() {
    let sandbox = with_files();
    let progress = || mkp(&sandbox, "sweep study/sweep.toml --out out").ok().stderr;
    assert!(progress().contains("0 finished before, 2 to run"));
    assert!(progress().contains("2 finished before, 0 to run"));

    let job = mkp(&sandbox, "sweep study/sweep.toml --out out --plan").json_lines().remove(0);
    let [name, result] = ["name", "result"].map(|field| job[field].as_str().unwrap());
    fs::remove_file(sandbox.path(&format!("out/jobs/{name}/{result}"))).unwrap();
    assert!(progress().contains("1 finished before, 1 to run"));

    sandbox.write("study/set/trap.json", EASY);
    let summary = mkp(&sandbox, "sweep study/sweep.toml --out out --json").json();
    assert_eq!(summary["overall"]["reference"]["profit"], 3.0);
}

#[test]
fn grid_values_reach_their_solver_and_label_it() {
    let sandbox = Sandbox::new();
    let file = "[grid]\ntries = [1, 200]\n[eval]\nsuite = 'paper/ri-m1-c40'\ninstances = 3\n\
                solvers = ['random']\nflags = ['--iterations={tries}']";
    sandbox.write("sweep.toml", file);
    let solvers = mkp(&sandbox, "sweep sweep.toml --json").json()["overall"]["solvers"].take();
    assert_eq!(column(&solvers, "solver"), ["random tries=1", "random tries=200"]);
    assert!(solvers[0]["profit"]["mean"].as_f64() < solvers[1]["profit"]["mean"].as_f64());

    let jobs = mkp(&sandbox, "sweep solvers --plan").json_lines();
    let labels = jobs.iter().map(|job| &job["labels"][0]).unique().collect_vec();
    assert_eq!(labels, ["greedy", "mthm", "rch", "ugga population=20", "ugga population=100"]);
    assert_eq!(jobs.len(), 20);
    assert!(jobs[19]["commands"].to_string().contains("--set=ugga.population=100"));
}

#[test]
fn a_failed_job_is_named_and_the_others_are_merged() {
    let sandbox = Sandbox::new();
    sandbox.write("good/trap.json", TRAP);
    sandbox.write("bad/torn.json", "{");
    let file = "grid.set = ['bad', 'good']\n[eval]\npaths = ['{set}']\nsolvers = ['greedy']";
    sandbox.write("sweep.toml", file);
    let run = mkp(&sandbox, "sweep sweep.toml --jobs 1");
    let run = run.fails_with(&["[failed] greedy-bad", "torn.json", "1 of 2 jobs"]);
    assert!(run.stdout.contains("70.000"), "{}", run.stdout);
}

#[test]
fn mistakes_are_named_before_any_job_runs() {
    let sandbox = with_files();
    for (change, cause) in [
        ("eval.shard=2", "unknown field `shard`"),
        ("eval.shards=0", "eval.shards"),
        ("eval.shards=999999999", "exceed the limit"),
        ("eval.solvers=['gredy']", "no solver `gredy`"),
        ("eval.flags=['--time-limt=2']", "--time-limt"),
        ("eval.paths=['nowhere']", "nowhere"),
        ("grid.size=[1,2]", "`grid.size` changes nothing"),
        ("grid.greedy.size=[1,2]", "size"),
        ("grid.size=1", "must be a list"),
        ("version=2", "version 2"),
    ] {
        mkp(&sandbox, &format!("sweep study/sweep.toml --set {change}")).fails_with(&[cause]);
    }
    assert!(!sandbox.path("runs").exists());
}

#[test]
fn a_second_sweep_in_one_folder_is_refused() {
    let sandbox = with_files();
    let lock = File::open(sandbox.write("out/.lock", "")).unwrap();
    lock.lock().unwrap();
    mkp(&sandbox, "sweep study/sweep.toml --out out").fails_with(&["another sweep"]);
}

#[test]
fn the_papers_sweep_evaluates_each_training_on_its_own_cell() {
    let jobs = mkp(&Sandbox::new(), "sweep paper --plan").json_lines();
    assert_eq!(jobs.len(), 39);
    assert!(jobs.iter().all(|job| job["labels"] == serde_json::json!(["a3c", "greedy"])));
    let [train, eval] = [0, 1].map(|step| jobs[38]["commands"][step].to_string());
    assert!(train.contains("problem.knapsacks=5") && train.contains("problem.capacity=40"));
    assert!(eval.contains("--suite=paper/qi-m5-c40") && eval.contains("run/last"), "{eval}");
}

#[test]
#[cfg(feature = "train")]
fn trained_seeds_become_runs_and_a_new_evaluation_keeps_the_models() {
    let sandbox = Sandbox::new();
    let file = "seeds = [1, 2]\n[train]\nconfig = 'paper'\n\
                set = { problem.knapsacks = 1, problem.capacity = 10, budget.episodes = 5, \
                validation.instances = 2 }\n\
                [eval]\nsuite = 'paper/ri-m1-c10'\ninstances = 3\nsolvers = ['greedy']";
    sandbox.write("sweep.toml", file);
    for count in [3, 4] {
        let line = format!("sweep sweep.toml --out out --set eval.instances={count} --json");
        let solvers = mkp(&sandbox, &line).json()["overall"]["solvers"].take();
        assert_eq!(column(&solvers, "solver"), ["policy", "greedy"]);
        assert_eq!(solvers[0]["instances"], count);
        assert_eq!(solvers[0]["runs"]["count"], 2);
        assert_eq!(fs::read_dir(sandbox.path("out/jobs")).unwrap().count(), 2);
    }
}
