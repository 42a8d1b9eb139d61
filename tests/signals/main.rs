//! What a shell's signals do to a running command.

#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use common::Sandbox;
use serde_json::Value;

/// Starts a search from a shell that ran `setup`, sends it the signals, and returns its answer's note.
fn note_after(setup: &str, signals: &[&str], seconds: u32) -> String {
    let sandbox = Sandbox::new();
    let large = sandbox.run("generate --items 500 --knapsacks 20").ok().stdout;
    let trivial = r#"{"profits": [1], "weights": [1], "capacities": [1]}"#;
    let file = sandbox.write("two.jsonl", format!("{trivial}\n{large}"));
    let solve = format!(r#"exec "$0" solve "$1" --solver random --json --time-limit {seconds}"#);
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{setup}; {solve}"), env!("CARGO_BIN_EXE_mkp")]).arg(file);
    let mut child = shell.stdout(Stdio::piped()).spawn().unwrap();

    // The first answer shows that the handler is in place and the second search is next.
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    answers.next().unwrap().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(200));
    let kills: String = signals.iter().map(|name| format!("kill -{name} $0; ")).collect();
    Command::new("sh").args(["-c", &kills, &child.id().to_string()]).status().unwrap();
    let answer: Value = serde_json::from_str(&answers.next().unwrap().unwrap()).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(answer["profit"].as_i64() > Some(0));
    answer["note"].as_str().unwrap_or_default().into()
}

#[test]
fn a_burst_of_signals_is_one_request_and_keeps_the_answer() {
    assert!(note_after(":", &["TERM", "INT", "TERM"], 2).contains("interrupted"));
}

#[test]
fn ignored_signals_stay_ignored() {
    assert!(!note_after("trap '' HUP TERM", &["HUP", "TERM"], 1).contains("interrupted"));
}

#[test]
fn a_background_job_of_a_script_still_hears_kill() {
    assert!(note_after("trap '' INT", &["INT"], 2).contains("interrupted"));
}
