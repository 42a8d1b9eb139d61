//! `mkp check`.

use serde_json::json;

use crate::SMALL;
use crate::common::{Run, Sandbox};

fn check(packing: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("small.json", SMALL);
    sandbox.pipe("check small.json -", packing)
}

#[test]
fn it_accepts_all_that_solve_writes() {
    let sandbox = Sandbox::new();
    let awkward = json!({
        "name": "twin", "profits": [1.5, 2, 3, 4], "weights": [[1, 1], [2, 2], [3, 3], [9, 9]],
        "capacities": [[1, 1], [2, 2], [3, 3]],
        "item_names": ["=1+1", " a,\"b\"\nc ", "Total", "é"], "knapsack_names": ["2", "2", " "],
    });
    let empty = r#"{"profits": [], "weights": [], "capacities": [1]}"#;
    sandbox.write("all.jsonl", format!("{awkward}\n{SMALL}\n{empty}\n{awkward}"));
    for out in ["out.csv", "out.tsv", "out.json"] {
        let solved =
            sandbox.run(&format!("solve all.jsonl --solver exact --json --out {out}")).ok();
        let piped = sandbox.pipe("check all.jsonl - --json", solved.stdout).json_lines();
        let profits: Vec<_> = piped.iter().map(|line| line["profit"].to_string()).collect();
        assert_eq!(profits, ["6.5", "15", "0", "6.5"]);
        assert_eq!(sandbox.run(&format!("check all.jsonl {out} --json")).json_lines(), piped);
    }
}

#[test]
fn it_accepts_packings_written_by_hand() {
    for packing in [
        "[0, null, 1, 0]",
        r#"{"assignment": [0, null, 1, 0], "profit": 15.0}"#,
        "Item;Knapsack\n4;1\n3;knapsack 2\n1;1",
        "name,knapsack\nitem 1,1\nitem 2,\nitem 3,2\nitem 4,1",
    ] {
        assert_eq!(check(packing).ok().stdout, "small: feasible, profit 15\n");
    }
}

#[test]
fn it_names_every_violation_and_fails() {
    let run = check("[0, 0, 1, 5]").fails_with(&["fails the check"]);
    assert!(run.stdout.contains("knapsack 1 holds 16 of weight, over its capacity of 10"));
    assert!(run.stdout.contains("item 4 is assigned to index 5"));
    check("[0]").fails_with(&["1 entries for 4 items"]);
    check(r#"{"assignment": [0, null, 1, 0], "profit": 16}"#).fails_with(&["claimed profit is 16"]);
}

#[test]
fn a_malformed_packing_is_refused_with_its_place() {
    check("[0, -1, 1, 0]").fails_with(&["item 2", "`-1`"]);
    check(SMALL).fails_with(&["`assignment` is missing"]);
    check(r#"{"assignment": []} {"assignment": []}"#).fails_with(&["2 packings for 1 instances"]);
    check("item,knapsack\n1,1\n1,2").fails_with(&["row 3", "listed twice"]);
    check("item,knapsack\n1,3").fails_with(&["row 2, column 2", "no knapsack `3`"]);
    check("item,name,knapsack\n1,tent,1").fails_with(&["item 1 is `item 1`, not `tent`"]);
    check("").fails_with(&["`item` and `knapsack`"]);
}
