//! Signals, full disks, rivals and divergence. Each must leave a run that goes on.

use std::fs;
use std::process::{Child, Command};
use std::thread::sleep;
use std::time::Duration;

use crate::TINY;
use crate::common::{Run, Sandbox};
use crate::training::{metrics, weights};

const OFTEN: &str = "--set output.checkpoint_seconds=0.002 --set output.log_seconds=0.002";
const ENDLESS: &str = "--set budget.steps=1000000000";

fn spawn(sandbox: &Sandbox, line: &str) -> Child {
    sandbox.command(line.split_whitespace()).spawn().unwrap()
}

/// Waits until the run has logged more than it had, or has ended.
fn await_progress(sandbox: &Sandbox, run: &str, child: &mut Child) {
    let size =
        || fs::metadata(sandbox.path(run).join("metrics.jsonl")).map_or(0, |file| file.len());
    let before = size();
    while size() <= before && child.try_wait().unwrap().is_none() {
        sleep(Duration::from_millis(1));
    }
}

fn signal(child: Child, name: &str) -> Run {
    Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap();
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_signal_saves_and_exits() {
    let sandbox = Sandbox::new();
    for name in ["INT", "TERM"] {
        let line = format!(
            "train quick {TINY} {ENDLESS} --set output.log_seconds=0.01 --set output.checkpoint_seconds=1000 --json --out {name}"
        );
        let mut child = spawn(&sandbox, &line);
        await_progress(&sandbox, name, &mut child);
        let stopped = signal(child, name);
        assert_eq!(stopped.status.code(), Some(130), "{stopped:?}");
        let summary: serde_json::Value = serde_json::from_str(&stopped.stdout).unwrap();
        let resumed =
            sandbox.run(&format!("train {name} --resume --set budget.steps=0 --json")).json();
        assert_eq!((&summary["finished"], &summary["steps"]), (&false.into(), &resumed["steps"]));
    }
}

#[test]
fn a_run_killed_at_many_moments_equals_an_unbroken_one() {
    for config in [
        "quick --set budget.steps=40000",
        "paper --set network.hidden=16 --set budget.steps=12000",
        "quick --set algorithm=ppo --set ppo.advantage=gae --set ppo.update_interval=3 --set budget.steps=6000",
        "online --set algorithm=es --set es.pairs=4 --set problem.knapsacks=1 --set budget.steps=8000 --set validation.reference_seconds=0",
    ] {
        let sandbox = Sandbox::new();
        let line = format!("train {TINY} {config} --set optimizer.schedule=linear --resume");
        sandbox.run(&format!("{line} --out unbroken")).ok();
        for moment in 0..24 {
            let mut child = spawn(&sandbox, &format!("{line} {OFTEN} --out broken"));
            // The first kills fall into the setting up, and the later ones into training.
            if moment >= 10 {
                await_progress(&sandbox, "broken", &mut child);
            }
            sleep(Duration::from_micros(900 * (moment % 10)));
            if child.try_wait().unwrap().is_none() {
                let ended = signal(child, if moment % 4 == 3 { "TERM" } else { "KILL" });
                assert!(!ended.stderr.contains("error"), "{ended:?}");
            } else {
                Run::from(child.wait_with_output().unwrap()).ok();
            }
        }
        sandbox.run(&format!("{line} --out broken")).ok();
        for checkpoint in ["best", "last"] {
            assert!(
                weights(&sandbox, &format!("broken/{checkpoint}"))
                    == weights(&sandbox, &format!("unbroken/{checkpoint}")),
                "{config}: {checkpoint}"
            );
        }
        assert!(metrics(&sandbox, "broken").is_sorted_by_key(|line| line.steps));
    }
}

#[test]
fn a_second_process_is_turned_away() {
    let sandbox = Sandbox::new();
    let mut first = spawn(&sandbox, &format!("train quick {TINY} {ENDLESS} {OFTEN} --out run"));
    await_progress(&sandbox, "run", &mut first);
    let second = sandbox.run("train run --resume");
    signal(first, "TERM");
    second.fails_with(&["another process"]);
}

/// A limit on file size fails a write halfway, as a full disk does.
#[test]
fn a_failed_write_keeps_the_last_checkpoint() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("train quick {TINY} --out run")).ok();
    let before = fs::read(sandbox.path("run/last.safetensors")).unwrap();
    let script = format!("trap '' XFSZ; ulimit -f 16; exec \"$0\" train run --resume {ENDLESS}");
    let mut limited = Command::new("sh");
    limited.args(["-c", &script, env!("CARGO_BIN_EXE_mkp")]).current_dir(sandbox.path(""));
    Run::from(limited.output().unwrap()).fails_with(&["cannot write", "last.safetensors"]);
    assert!(before == fs::read(sandbox.path("run/last.safetensors")).unwrap());
    sandbox.run("train run --resume --set budget.steps=4000").ok();
}

#[test]
fn an_unwritable_folder_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "");
    sandbox.run(&format!("train quick {TINY} --out file/run")).fails_with(&["file/run"]);
}

#[test]
fn a_broken_log_does_not_cost_the_run() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("run/metrics.jsonl")).unwrap();
    let run = sandbox.run(&format!("train quick {TINY} --out run --resume")).ok();
    assert!(
        run.stderr.contains("cannot write the logs") && run.stdout.contains("greedy"),
        "{run:?}"
    );
}

#[test]
fn divergence_keeps_the_last_good_checkpoint() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("train quick {TINY} --out run")).ok();
    let before = weights(&sandbox, "run/last");
    let line =
        format!("train run --resume --workers 2 {ENDLESS} --set optimizer.learning_rate=1e30");
    sandbox.run(&line).fails_with(&["diverged", "NaN", "learning_rate"]);
    assert!(before == weights(&sandbox, "run/last"));
}

#[test]
fn a_truncated_checkpoint_is_named_and_the_other_one_resumes() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("train quick {TINY} --out run")).ok();
    let last = sandbox.path("run/last.safetensors");
    fs::write(&last, &fs::read(&last).unwrap()[..3000]).unwrap();
    sandbox.run("train run --resume").fails_with(&[
        "last.safetensors",
        "truncated",
        "other checkpoint",
    ]);
    fs::remove_file(last).unwrap();
    sandbox.run("train run --resume").ok();
}
