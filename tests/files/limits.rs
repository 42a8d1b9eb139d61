//! Inputs past a limit are refused before they cost memory.

use mkp_rl::problem::limits::{MAX_COLUMNS, MAX_FILE_BYTES, MAX_ITEMS, MAX_RESOURCES, MAX_ROWS};

use crate::common::{Run, Sandbox};
use crate::{SMALL, parse_items, solver_names};

/// Runs `mkp` with at most this many megabytes of address space, where a shell can set that.
fn run_capped(sandbox: &Sandbox, megabytes: usize, line: &str) -> Run {
    if !cfg!(target_os = "linux") {
        return sandbox.run(line);
    }
    let script = format!("ulimit -v {} && exec \"$0\" {line}", megabytes << 10);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_mkp")]).current_dir(sandbox.path(""));
    shell.output().unwrap().into()
}

#[track_caller]
fn refused_cheaply(content: &str, flags: &str, cause: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("input", content);
    let run = run_capped(&sandbox, 500, &format!("solve input --solver greedy {flags}"));
    run.fails_with(&[cause, "limit"]);
}

#[test]
fn counts_that_a_few_bytes_announce() {
    refused_cheaply("2\n99999999999999\n5\n5\n1 1\n", "", "more items");
    refused_cheaply("99999999999999\n1\n5\n1 1\n", "", "more knapsacks");
    refused_cheaply("weight,value,qty\n1,1,1e15", "--capacities 5", "more items");
    refused_cheaply(SMALL, "--capacities 99999999999x5", "more knapsacks");
    refused_cheaply(&SMALL.repeat(100), "--capacities 1000000x5", "knapsacks in the file");
    let long_name = format!("name,weight,value,qty\n{},1,1,5000000", "n".repeat(1000));
    refused_cheaply(&long_name, "--capacities 5", "bytes of names");
    run_capped(&Sandbox::new(), 500, "generate --items 99999999999").fails_with(&["limit"]);
}

#[test]
fn files_with_too_much_in_them() {
    let ones = |count: usize| format!("[{}1]", "1,".repeat(count - 1));
    refused_cheaply(&format!(r#"{{"weights": {}}}"#, ones(MAX_ITEMS + 1)), "", "more items");
    let wide = format!(r#"{{"weights": [{}]}}"#, ones(MAX_RESOURCES + 1));
    refused_cheaply(&wide, "", "more resources");
    refused_cheaply(&format!("weight,value\n{}", "1,1\n".repeat(MAX_ROWS)), "", "more rows");
    refused_cheaply(&format!("weight,value\n1,1{}", ",".repeat(MAX_COLUMNS)), "", "more columns");
}

#[test]
fn a_file_past_the_size_limit_is_not_read() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("huge")).unwrap().set_len(MAX_FILE_BYTES + 1).unwrap();
    for line in ["solve huge --solver greedy", "solve - --solver greedy --config huge"] {
        run_capped(&sandbox, 500, line).fails_with(&["huge", "size limit"]);
    }
}

/// A byte for each unit of capacity, or for each pair of item and knapsack, would pass the cap.
#[test]
fn no_solver_allocates_by_capacity_or_by_items_times_knapsacks() {
    let sandbox = Sandbox::new();
    let generate = "generate --family weak --max-weight 100000000000";
    let many = sandbox.run(&format!("{generate} --items 50000 --knapsacks 20000")).ok().stdout;
    let single = sandbox.run(&format!("{generate} --items 200 --knapsacks 1")).ok().stdout;
    sandbox.write("large.jsonl", many + &single);
    for solver in solver_names(&sandbox) {
        let limits = "--time-limit 0.05 --memory-limit 100 --threads 1";
        let run = run_capped(
            &sandbox,
            800,
            &format!("solve large.jsonl --json --solver {solver} {limits}"),
        );
        assert!(run.status.success(), "{solver}: {}", run.stderr);
    }
}

#[test]
fn more_than_a_million_items_are_read() {
    let instance = parse_items(format!("weight,value\n{}", "1.5,2\n".repeat(1_000_001)));
    assert_eq!(instance.weights().iter().sum::<i64>(), 15_000_015);
}
