//! Best-known values, and results that contradict them.

use serde_json::Value;

use crate::common::{Sandbox, data};
use crate::{TRAP, column, mkp};

fn evaluate(instance: &str, row: &str, flags: &str) -> Value {
    let sandbox = Sandbox::new();
    sandbox.write("case.json", instance);
    sandbox.write("best.csv", format!("name,best,proven,upper_bound\ncase,{row}\n"));
    let line = format!("eval case.json --solvers greedy --best-known best.csv --json {flags}");
    mkp(&sandbox, &line).json()
}

#[test]
fn a_known_value_is_the_yardstick_and_is_proven_only_if_it_says_so() {
    for (row, proven, bound) in [("10,1,", 1, 10.0), ("10,0,10", 1, 10.0), ("10,0,", 0, 11.0)] {
        let summary = evaluate(TRAP, row, "--no-reference");
        assert_eq!(summary["overall"]["solvers"][0]["closeness"]["mean"], 70.0);
        assert_eq!(summary["overall"]["reference"]["proven"], proven);
        assert_eq!(summary["overall"]["reference"]["upper_bound"], bound);
        assert!(column(&summary["flags"], "kind").is_empty());
    }
}

#[test]
fn contradictions_are_flagged_and_prove_nothing() {
    // A packing above a proven value, one above a bound, and a proof below a known packing.
    for row in ["9,1,", "8,0,9", "11,0,"] {
        let summary = evaluate(TRAP, row, "");
        assert_eq!(column(&summary["flags"], "kind"), ["contradiction"], "{row}");
        assert_eq!(summary["overall"]["reference"]["proven"], 0);
    }
}

#[test]
fn beating_an_unproven_value_is_news_but_no_contradiction() {
    let summary = evaluate(TRAP, "9,0,11", "");
    assert_eq!(column(&summary["flags"], "kind"), ["above-best-known"]);
    assert_eq!(summary["overall"]["reference"]["proven"], 1);
}

#[test]
fn a_rounded_value_agrees_with_what_rounds_to_it() {
    let instance = r#"{"profits": [1.2346], "weights": [1], "capacities": [1]}"#;
    for (best, flags) in [("1.235", 0), ("1.23", 0), ("1.2346000", 0), ("1.234", 1), ("1.24", 1)] {
        let summary = evaluate(instance, &format!("{best},1,"), "");
        assert_eq!(column(&summary["flags"], "kind").len(), flags, "{best}");
    }
}

#[test]
fn a_faulty_or_unrelated_file_is_pointed_out() {
    let sandbox = Sandbox::new();
    sandbox.write("trap.json", TRAP);
    let run = |csv: &str| {
        sandbox.write("best.csv", csv);
        mkp(&sandbox, "eval trap.json --best-known best.csv")
    };
    run("name,value\ntrap,10").fails_with(&["best.csv", "`best` is missing"]);
    run("name,best\ntrap,ten").fails_with(&["row 2", "`ten`"]);
    run("name,best\ntrap,10\ntrap,9").fails_with(&["row 3", "already listed"]);
    assert!(run("name,best\nother,10").ok().stderr.contains("lists 0 of the 1"));
    assert!(
        run("\u{feff}Name; Best\r\ntrap; 12\r\n").ok().stdout.contains("contradiction on trap")
    );
}

#[test]
#[ignore = "needs MKP_DATA"]
fn the_published_optima_are_confirmed() {
    for folder in ["textbook", "single/plain"].map(|name| data().join(name)) {
        let sandbox = Sandbox::new();
        let mut command = crate::command(&sandbox, "eval --solvers greedy --json --best-known");
        let output = command.arg(folder.join("best_known.csv")).arg(&folder).output().unwrap();
        let summary = crate::Run::from(output).json();
        assert_eq!(summary["overall"]["reference"]["best_known"], summary["overall"]["instances"]);
        assert!(column(&summary["flags"], "message").is_empty(), "{}", summary["flags"]);
    }
}
