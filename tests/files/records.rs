//! JSON with an object per item, or with a list per resource.

use serde_json::json;

use crate::inputs::{fails, load, optimal, solve, warns, with_vans};
use crate::{items, parse, parse_items};

const RECORDS: &str =
    r#"{"id": "a", "value": 30, "weight": 6}, {"weight": 5.5, "id": "b", "value": 25}"#;

#[test]
fn an_object_per_item_is_a_row_of_a_table() {
    for knapsacks in [
        r#""capacities": [14, 13]"#,
        r#""Knapsacks": [{"Capacity": 14}, {"Capacity": 13}]"#,
        r#""bins": {"x": {"maxWeight": 14}, "y": {"maxWeight": 13}}"#,
        r#""knapsacks": [14, 13]"#,
    ] {
        let instance = parse(format!(r#"{{"Items": [{RECORDS}], {knapsacks}}}"#));
        assert_eq!(items(&instance), ["a 30 6", "b 25 5.5"], "{knapsacks}");
        assert_eq!(instance.capacities(), [140, 130], "{knapsacks}");
    }
    for bare in [format!("[{RECORDS}]"), RECORDS.replace("}, {", "}\n{")] {
        assert_eq!(items(&parse_items(bare)), ["a 30 6", "b 25 5.5"]);
    }
    let twice = format!("[{}]", RECORDS.replacen("weight", "Weight", 1));
    fails(load(json!({"capacities": "9"}), twice), &["ambiguous", "--weight"]);
}

#[test]
fn objects_have_quantities_resources_and_rules() {
    let text = r#"{"items": [{"value": 3, "weight": [1, 2], "count": 2, "required": true}],
        "knapsacks": [{"capacity": [5, 6]}], "rules": {"apart": [[0, 1]]}}"#;
    let input = load(json!({}), text).unwrap();
    let instance = &input.instances[0];
    assert_eq!(
        (instance.resources()[1].weights(), instance.resources()[1].capacities()),
        (&[2, 2][..], &[6][..])
    );
    assert_eq!(instance.constraints().apart, [[0, 1]]);
    warns(&input, &["--required required"]);
}

#[test]
fn weights_may_come_by_resource() {
    let one = parse(r#"{"values": [3, 2, 1], "weights": [[6, 5, 9]], "capacities": [14, 13]}"#);
    assert_eq!((one.weights(), one.capacities()), (&[6, 5, 9][..], &[14, 13][..]));
    let two = r#"{"values": [3, 2, 1], "weights": [[6, 5, 9], [1, 1, 1]], "capacities": [14, 2]}"#;
    let input = load(json!({}), two).unwrap();
    assert_eq!(input.instances[0].resources()[1].capacities(), [2]);
    warns(&input, &["one knapsack"]);
    fails(load(json!({}), two.replace("[14, 2]", "[[1, 2], [3, 4]]")), &["one list per resource"]);
}

#[test]
fn lists_may_have_other_names_and_another_shape_is_named() {
    let other = r#"{"Weight": [9, 7, 6, 1], "Value": [3, 3, 7, 5], "Capacity": [10, 7]}"#;
    assert_eq!(parse(other), parse(crate::SMALL));
    fails(load(json!({}), r#"{"a": [1], "b": [2]}"#), &["`weights` is missing", "has `a`, `b`"]);
    let by_column = r#"{"weight": {"0": 6, "1": 5}, "value": {"0": 3, "1": 2}}"#;
    fails(load(json!({}), by_column), &["`weights` is missing", "an object each"]);
    fails(load(json!({}), r#"{"items": [[1, 2]], "capacity": 5}"#), &["write each as in"]);
}

#[test]
fn knapsacks_may_be_objects_beside_lists_or_in_a_file_of_their_own() {
    let (lists, vans) = (r#""weights": [6], "values": [3]"#, r#"[{"capacity": 14, "count": 2}]"#);
    for knapsacks in [format!(r#""bins": {vans}"#), r#""bin_capacities": [14, 14]"#.into()] {
        assert_eq!(parse(format!("{{{lists}, {knapsacks}}}")).capacities(), [14, 14]);
    }
    for file in [vans.into(), format!(r#"{{"vans": {vans}}}"#)] {
        let input = with_vans(json!({}), "weight,value\n6,3", &file).unwrap();
        assert_eq!(input.instances[0].capacities(), [14, 14]);
    }
}

#[test]
fn objects_may_come_with_their_objective() {
    let text = r#"{"items": [{"weight": 9}, {"weight": 8}], "minimize": "cost",
        "bins": [{"capacity": 10, "cost": 4, "count": 2}, {"capacity": 20, "cost": 7, "count": 1}]}"#;
    assert_eq!(optimal(solve(text, "", ""), "cost"), 7);
}

#[test]
fn a_field_that_could_change_the_answer_is_said_in_it() {
    let with = |field: &str| {
        let text = format!(r#"{{"weights": [6], "values": [3], "capacity": 14, {field}}}"#);
        load(json!({}), text).unwrap()
    };
    for (key, value) in [
        ("num_knapsacks", "2"),
        ("qty", "[3]"),
        ("maxItems", "1"),
        ("conflicts", "[[0, 1]]"),
        ("max_volume", "3"),
        ("minimize", r#""bins""#),
    ] {
        warns(&with(&format!(r#""{key}": {value}"#)), &[key, "not used"]);
    }
    let harmless = r#""num_items": 1, "num_bins": 1, "seed": 7, "time_limit": 2, "optimum": 3"#;
    assert_eq!(with(harmless).warnings, [""; 0]);
}
