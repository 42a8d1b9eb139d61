//! The cache of reference solves.

use std::fs;

use serde_json::Value;

use crate::common::{Run, Sandbox};
use crate::{TRAP, command, mkp};

const CELL: &str = "eval --suite paper/qi-m5-c10 --instances 20 --solvers greedy --json";

fn reference(sandbox: &Sandbox, line: &str) -> Value {
    mkp(sandbox, line).json()["overall"]["reference"].take()
}

#[test]
fn instances_are_known_by_content_and_not_by_name() {
    let sandbox = Sandbox::new();
    let cached = |name: &str, content: &str| {
        sandbox.write(name, content);
        reference(&sandbox, &format!("eval {name} --json"))["cached"].take()
    };
    assert_eq!(cached("a.json", TRAP), 0);
    assert_eq!(cached("b.json", TRAP), 1);
    assert_eq!(cached("a.json", &TRAP.replace("[10]", "[11]")), 0);
}

#[test]
fn altered_and_torn_entries_are_solved_again() {
    let sandbox = Sandbox::new();
    sandbox.write("trap.json", TRAP);
    let line = "eval trap.json --solvers greedy --json";
    reference(&sandbox, line);
    let mut files = fs::read_dir(sandbox.path("cache/references-v1")).unwrap();
    let file = files.next().unwrap().unwrap().path();
    let entry = fs::read_to_string(&file).unwrap();
    // Greedy's packing, passed off as proven.
    let forged = entry.replace("[null,0,0]", "[0,null,null]").replace(":10,", ":7,");
    assert_ne!(forged, entry);
    for damaged in [&forged, &entry[..entry.len() - 5]] {
        fs::write(&file, damaged).unwrap();
        let fresh = reference(&sandbox, line);
        assert_eq!((&fresh["cached"], &fresh["profit"]), (&0.into(), &10.0.into()));
        assert_eq!(reference(&sandbox, line)["cached"], 1);
    }
}

#[test]
fn processes_that_write_at_once_lose_no_entry() {
    let sandbox = Sandbox::new();
    let line = "eval --suite paper/ri-m1-c10 --instances 2000 --solvers greedy --json";
    let spawn = |shard| command(&sandbox, &format!("{line} --shard {shard}/4")).spawn().unwrap();
    for child in [1, 2, 3, 4].map(spawn) {
        Run::from(child.wait_with_output().unwrap()).ok();
    }
    assert_eq!(reference(&sandbox, line)["cached"], 2000);
}

#[test]
fn the_cache_can_be_moved_or_switched_off_and_its_failure_costs_no_result() {
    let sandbox = Sandbox::new();
    let run = |flags: &str, variable: &str| {
        let mut command = command(&sandbox, &format!("{CELL} {flags}"));
        command.env("MKP_CACHE", variable).env("XDG_CACHE_HOME", sandbox.path("user"));
        Run::from(command.output().unwrap()).ok()
    };
    run("--no-cache", "cache");
    run("", "off");
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 0);
    run("--cache moved", "cache");
    run("", "");
    let exists = |folder| sandbox.path(folder).exists();
    assert_eq!(["moved", "user/mkp-rl", "cache"].map(exists), [true, true, false]);

    sandbox.write("file", "");
    let blocked = run("--cache file", "");
    assert!(blocked.stderr.contains("references were not cached"), "{}", blocked.stderr);
    assert_eq!(blocked.json()["overall"]["reference"]["proven"], 20);
}
