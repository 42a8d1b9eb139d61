//! Answers under rules and objectives, and what they repeat from the reader.

use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::{EASY, mkp};

/// Only the large knapsack holds it all. The two small ones together are cheaper.
const PARTS: &str = r#"{"weights": [6, 4, 5], "capacities": [10, 15, 10], "costs": [1, 4, 1.5],
    "knapsack_names": ["left", "large", "right"]}"#;
const IMPOSSIBLE: &str = r#"{"profits": [1, 1], "weights": [9, 1], "capacities": [5],
    "item_names": ["generator", "lamp"], "rules": {"required": [0]}}"#;

fn with_file(name: &str, content: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(name, content);
    sandbox
}

#[test]
fn under_minimize_json_has_the_count_the_cost_and_the_bound() {
    let sandbox = with_file("parts.json", PARTS);
    for (objective, expected) in [("knapsacks", json!([1, 4, 1])), ("cost", json!([2, 2.5, 2.5]))] {
        let line = format!("solve parts.json --minimize {objective} --threads 1 --json");
        let answer = mkp(&sandbox, &line).json();
        assert_eq!(json!(["knapsacks_used", "cost", "lower_bound"].map(|f| &answer[f])), expected);
        assert_eq!((&answer["status"], &answer["optimal"]), (&json!("optimal"), &json!(true)));
    }
}

#[test]
fn the_listing_and_the_page_sum_up_unused_knapsacks() {
    let sandbox = with_file("parts.json", PARTS);
    let line = "solve parts.json --minimize knapsacks --solver exact --report page.html";
    let listing = mkp(&sandbox, line).ok().stdout;
    let expected = "\
parts: 3 items

large: 3 items, cost 4, weight 15 of 15
  item    weight
  item 1       6
  item 2       4
  item 3       5

2 knapsacks stay empty: left, right

All items are packed.
1 knapsack by exact in ";
    assert!(listing.starts_with(expected) && listing.ends_with(": optimal\n"), "{listing}");
    let page = sandbox.read("page.html");
    assert!(page.contains("knapsacks used") && page.contains("2 knapsacks stay empty"));
    assert!(!page.contains("profit"));

    let listing = sandbox.pipe("solve - --capacities 20x5 --threads 1", EASY).ok().stdout;
    assert!(listing.contains("\n19 knapsacks stay empty\n"), "{listing}");
}

#[test]
fn an_impossible_instance_is_an_answer_and_later_ones_are_still_solved() {
    let sandbox = with_file("two.jsonl", &format!("{IMPOSSIBLE}\n{EASY}"));
    let line = "solve two.jsonl --solver exact --json --out all.jsonl --report page.html";
    let run = mkp(&sandbox, line).fails_with(&["1 of 2 instances have no packing", "generator"]);
    let answers: Vec<Value> = run.stdout.lines().map(|line| line.parse().unwrap()).collect();
    let fields = |answer: &Value| json!(["status", "assignment", "optimal"].map(|f| &answer[f]));
    assert_eq!(fields(&answers[0]), json!(["infeasible", null, false]));
    assert_eq!(fields(&answers[1]), json!(["optimal", [0, 0], true]));
    assert_eq!(sandbox.read("all.jsonl"), run.stdout);
    assert!(sandbox.read("page.html").contains("No packing is possible"));

    let checked = mkp(&sandbox, "check two.jsonl all.jsonl").fails_with(&["has no packing"]);
    assert!(checked.stdout.ends_with("two-2: feasible, profit 3\n"));
}

#[test]
fn without_a_packing_the_listing_names_the_cause_and_no_table_is_written() {
    let sandbox = with_file("packing.csv", "yesterday's");
    let run = sandbox.pipe("solve - --solver exact --out packing.csv", IMPOSSIBLE);
    let listing = run.fails_with(&["no packing to write"]).stdout;
    assert!(listing.contains("No packing is possible: generator"), "{listing}");
    assert!(listing.ends_with(": proven impossible\n"));
    assert_eq!(sandbox.read("packing.csv"), "yesterday's");
}

#[test]
fn check_tests_the_rules_and_the_claimed_count_and_cost() {
    let sandbox = with_file("parts.json", PARTS);
    let check = |packing| sandbox.pipe("check parts.json - --minimize cost", packing);
    assert_eq!(check("[0, 0, 2]").ok().stdout, "parts: feasible, 2 knapsacks, cost 2.5\n");
    check("[0, 0, null]").fails_with(&["item 3 must be packed"]);
    check(r#"{"assignment": [0, 0, 2], "cost": 2}"#).fails_with(&["claimed cost is 2"]);
    check(r#"{"assignment": [0, 0, 2], "knapsacks_used": 1}"#).fails_with(&["knapsacks is 1"]);
}

#[test]
fn a_column_that_looks_like_a_rule_is_noted_in_the_answer() {
    let sandbox = with_file("a.csv", "name,weight,profit,required\ntent,4,1,yes\nstove,3,5,no");
    let line = "solve a.csv --capacities 5 --solver exact";
    let listing = mkp(&sandbox, &format!("{line} --report page.html")).ok().stdout;
    assert!(listing.lines().any(|line| line.starts_with("Note: ") && line.contains("--required")));
    assert!(sandbox.read("page.html").contains("--required"));
    let answer = mkp(&sandbox, &format!("{line} --json")).json();
    assert!(answer["input_notes"][0].as_str().unwrap().contains("--required"), "{answer}");
}

#[test]
fn a_packing_is_written_in_the_dialect_of_its_table() {
    for (table, out, row) in [
        ("name;weight;profit\nv1.5;1,5;2,25", "out.csv", "1;v1.5;knapsack 1;2,25;1,5"),
        ("name;weight;profit\nv1.5;1.5;2.25", "out.csv", "1;v1.5;knapsack 1;2.25;1.5"),
        ("name\tweight\tprofit\nv1.5\t1,5\t2,25", "out.csv", "1;v1.5;knapsack 1;2,25;1,5"),
        ("name|weight|profit\nv1.5|1.5|2.25", "out.csv", "1,v1.5,knapsack 1,2.25,1.5"),
        ("name;weight;profit\nv1.5;1,5;2,25", "out.tsv", "1\tv1.5\tknapsack 1\t2,25\t1,5"),
    ] {
        let sandbox = with_file("a.txt", table);
        mkp(&sandbox, &format!("solve a.txt --capacities 2 --solver greedy --out {out}")).ok();
        assert_eq!(sandbox.read(out).lines().nth(1), Some(row));
        let checked = mkp(&sandbox, &format!("check a.txt {out} --capacities 2")).ok().stdout;
        assert_eq!(checked, "a: feasible, profit 2.25\n");
    }
}
