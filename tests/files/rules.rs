//! Rules, costs and unlimited knapsacks, in tables and in JSON.

use mkp_rl::formats::{read, to_json};
use mkp_rl::problem::Constraints;
use serde_json::json;

use crate::common::project_file;
use crate::inputs::{fails, load, optimal, six_items, solve, warns};
use crate::{SMALL, parse};

const PARTS: &str = "weight\n6\n5\n4\n3";

#[test]
fn a_rule_holds_only_when_its_column_is_named() {
    let table = six_items("required", ["0", "", "no", "1", "FALSE", "Yes"]);
    assert_eq!(optimal(solve(&table, "", "--capacities 14,13 --required required"), "profit"), 105);
    assert_eq!(optimal(solve(&table, "", "--capacities 14,13"), "profit"), 115);
    let bad = table.replace("Yes", "maybe");
    fails(
        load(json!({"capacities": "9", "required": "1"}), bad),
        &["row 7", "`maybe` is not yes or no"],
    );
}

#[test]
fn a_column_that_looks_like_a_rule_names_its_flag() {
    for (heading, cells, flag) in [
        ("Must ship", ["x", "", "", "", "x", ""], "--required \"Must ship\""),
        ("urgent", ["yes", "no", "no", "no", "no", "no"], "--required urgent"),
        ("Goes in", ["red", "", "red; blue", "", "", ""], "--allowed \"Goes in\""),
        ("keep_together", ["A", "A", "", "", "", ""], "--together keep_together"),
        ("Conflict group", ["1", "1", "", "", "2", "2"], "--apart \"Conflict group\""),
        ("Gruppe", ["1", "1", "", "", "2", "2"], "--together Gruppe or --apart Gruppe"),
    ] {
        let table =
            six_items(heading, cells).replace('\n', ",id\n").replacen(",id\n", ",name\n", 1);
        let input = load(json!({"capacities": "red=14,blue=13"}), table).unwrap();
        assert!(input.instances[0].is_plain());
        warns(&input, &[flag]);
    }
}

#[test]
fn a_rows_rules_hold_for_each_of_its_copies() {
    let table = "weight,value,qty,must,vans,kit,hazard\n1,1,2,y,van,A,\n\
        1,1,1,,\"cart, Van 2\",a,acid;fire\n1,1,1,,,,acid\n1,1,1,,none,-,fire";
    let settings = json!({
        "capacities": "van=2x5,cart=3", "required": "must", "allowed": "vans", "together": "kit",
        "apart": "hazard",
    });
    let expected = Constraints {
        required: vec![0, 1],
        allowed: vec![Some(vec![0, 1]), Some(vec![0, 1]), Some(vec![1, 2]), None, Some(vec![])],
        together: vec![vec![0, 1, 2]],
        apart: vec![vec![2, 3], vec![2, 4]],
        ..Constraints::default()
    };
    assert_eq!(load(settings.clone(), table).unwrap().instances[0].constraints(), &expected);
    fails(
        load(settings, table.replace("cart", "ship")),
        &["row 3", "no knapsack `ship`", "`cart`"],
    );
}

#[test]
fn a_table_of_knapsacks_limits_the_number_of_items() {
    let items = six_items("name", ["a", "b", "c", "d", "e", "f"]);
    for heading in ["max items", "Item limit", "max_pieces", "Max. number of parcels"] {
        let vans = format!("name,capacity,{heading}\nx,20,2\ny,20,2");
        assert_eq!(
            optimal(solve(&items, &vans, "--capacities vans.csv"), "profit"),
            145,
            "{heading}"
        );
    }
    let flags = "--capacities vans.csv --max-items seats";
    assert_eq!(optimal(solve(&items, "capacity,seats\n20,1\n13,", flags), "profit"), 105);
    assert_eq!(optimal(solve(&items, "", "--capacities 2x20 --max-items 2"), "profit"), 145);
}

#[test]
fn the_fewest_and_the_cheapest_need_no_profits() {
    let parts = "weight\n7\n7\n5\n5\n4\n4\n2\n2";
    assert_eq!(
        optimal(solve(parts, "", "--capacities nx12 --minimize knapsacks"), "knapsacks_used"),
        3
    );
    let cheapest =
        |vans, flags| optimal(solve(PARTS, vans, &format!("--minimize cost {flags}")), "cost");
    assert_eq!(
        cheapest("name,capacity,cost,count\nsmall,9,2,3\nbig,20,9,2", "--capacities vans.csv"),
        4
    );
    assert_eq!(
        cheapest("capacity,Cost per trip,count\n9,2,1\n6,3,unlimited", "--capacities vans.csv"),
        8
    );
    assert_eq!(
        cheapest(
            "capacity,fee\n6,3",
            "--capacities vans.csv --cost fee --knapsack-quantity unlimited"
        ),
        12
    );
    assert_eq!(cheapest("", "--capacities 9@2,nx6@3.25"), 8.5);
    warns(&load(json!({"capacities": "9", "minimize": "knapsacks"}), PARTS).unwrap(), &["nx100"]);
    solve(PARTS, "", "--capacities nx9 --minimize cost").fails_with(&["no costs", "--cost"]);
    solve(PARTS, "", "--capacities 9@2,9").fails_with(&["every knapsack a cost"]);
    solve(PARTS, "", "--capacities 9 --minimize cost --maximize count").fails_with(&["--maximize"]);
}

#[test]
fn the_copies_of_an_unlimited_knapsack_share_its_rules() {
    let settings =
        json!({"capacities": "cold=nx10,dry=10", "allowed": "in", "minimize": "knapsacks"});
    let instance = load(settings, "weight,in\n9,cold\n9,cold\n9,dry").unwrap().instances.remove(0);
    let names: Vec<_> = (0..instance.knapsack_count()).map(|k| instance.knapsack_name(k)).collect();
    assert_eq!(names, ["cold 1", "cold 2", "dry"]);
    assert_eq!(instance.constraints().allowed, [Some(vec![0, 1]), Some(vec![0, 1]), Some(vec![2])]);
}

#[test]
fn the_second_version_of_json_is_read_and_written_back() {
    let path = project_file("tests/fixtures/v2/instances.jsonl");
    let stored = std::fs::read_to_string(&path).unwrap();
    let written: Vec<_> = read(&path).unwrap().iter().map(to_json).collect();
    assert_eq!(written, stored.lines().collect::<Vec<_>>());
    let answers = solve(stored, "", "").json_lines();
    assert_eq!(answers[0]["assignment"], json!([null, 1, 0, 0]));
    assert_eq!((&answers[1]["knapsacks_used"], &answers[2]["cost"]), (&json!(2), &json!(5)));
}

#[test]
fn a_faulty_rule_in_json_is_never_dropped() {
    let with = |field: &str| SMALL.replace('{', &format!("{{{field}, "));
    for (field, cause) in [
        (r#""rules": {"requierd": [1]}"#, "unknown field `requierd`"),
        (r#""rules": {"required": [-1]}"#, "rules.required"),
        (r#""rules": {"apart": [0, 1]}"#, "rules.apart"),
        (r#""rules": {"required": [4]}"#, "4 items"),
        (r#""rules": [[1]]"#, "expected an object"),
        (r#""version": 2, "costs": [1]"#, "1 numbers for 2 knapsacks"),
    ] {
        fails(load(json!({}), with(field)), &[cause]);
    }
    warns(&load(json!({}), with(r#""apart": [[0, 1]]"#)).unwrap(), &["inside `rules`"]);
    assert_eq!(parse(with(r#""costs": [1, 2, 3, 4], "rules": {"apart": null}"#)), parse(SMALL));
}
