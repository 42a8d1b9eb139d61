//! The kerf, and listings for a workshop.

use serde_json::json;

use crate::with_files;

/// Four shelves fill a board only if the saw takes nothing.
const SHELVES: &str = "name,length,quantity\nshelf,600,8";
const JOB: &str = r#"{"kerf": 3, "items": [{"name": "shelf", "length": 600, "quantity": 8}],
    "knapsacks": [{"name": "board", "length": 2400, "quantity": 5}]}"#;
const CUT: &str = "cuts.csv --minimize knapsacks --weight length";

#[test]
fn n_items_need_one_gap_less() {
    let sandbox = with_files(&[("cuts.csv", SHELVES)]);
    for (board, kerf, boards) in [
        ("2400", "0", 2),
        ("2400", "3", 3),
        ("2409", "3", 2),
        ("2408.9", "3", 3),
        ("2401", "0.34", 3),
    ] {
        let line = format!("solve {CUT} --capacities nx{board} --kerf {kerf} --json");
        let answer = sandbox.run(&line).json();
        assert_eq!(json!([answer["knapsacks_used"], answer["optimal"]]), json!([boards, true]));
    }
}

#[test]
fn a_files_kerf_is_used_unless_the_flag_replaces_it() {
    let sandbox = with_files(&[("job.json", JOB)]);
    let boards =
        |flags| sandbox.run(&format!("solve job.json --minimize knapsacks --json {flags}"));
    assert_eq!(boards("").json()["knapsacks_used"], 3);
    assert_eq!(boards("--kerf 0").json()["knapsacks_used"], 2);
    boards("--kerf -3").fails_with(&["kerf", "negative"]);
    boards("--kerf wide").fails_with(&["kerf", "`wide`"]);
}

#[test]
fn a_baseline_keeps_the_kerf_too() {
    let sandbox = with_files(&[("job.json", JOB)]);
    let line =
        "solve job.json --capacities 2400 --weight length --maximize count --solver greedy --json";
    let answer = sandbox.run(line).json();
    assert_eq!(json!([answer["profit"], answer["upper_bound"]]), json!([3, 3]));
}

#[test]
fn check_counts_the_kerf() {
    let sandbox = with_files(&[("job.json", JOB)]);
    let check = |packing| sandbox.pipe("check job.json - --minimize knapsacks", packing);
    check("[0, 0, 0, 1, 1, 1, 2, 2]").ok();
    check("[0, 0, 0, 0, 1, 1, 1, 2]").fails_with(&["board 1 holds 2409", "kerf"]);
}

#[test]
fn equal_knapsacks_are_listed_once_with_their_count_and_leftover() {
    let sandbox = with_files(&[("cuts.csv", "name,length,quantity\nshelf,600,3001")]);
    let listing =
        sandbox.run(&format!("solve {CUT} --capacities board=nx2400 --kerf 3")).ok().stdout;
    let expected = "
1000 x board (1-1000): each 3 items, length 1806 of 2400 (leftover 591)
  item       length
  3 x shelf     600

board 1001: 1 item, length 600 of 2400 (leftover 1797)
  item       length
  shelf         600

All items are packed.
";
    assert!(listing.contains("3001 items, kerf 3\n") && listing.contains(expected), "{listing}");
}

#[test]
fn items_without_names_keep_their_numbers_and_other_knapsacks_their_lines() {
    let job = r#"{"weights": [5, 5, 5, 5, 5, 5], "capacities": [10, 10, 10],
        "knapsack_names": ["van 1", "van 2", "lorry"], "minimize": "knapsacks"}"#;
    let listing = with_files(&[("job.json", job)]).run("solve job.json --threads 1").ok().stdout;
    for part in ["2 x van (1-2): each 2 items", "2 of items 1-4", "lorry: 2 items", "item 6"] {
        assert!(listing.contains(part), "{listing}");
    }
}
