//! Items of different classes in knapsacks of their own.

use itertools::Itertools;
use mkp_rl::problem::{Instance, Objective};
use serde_json::json;

use crate::{amounts, solved, with_files};

/// Mixed, these would fit two boards of 2400.
const CUTS: &str = "Part,Material,Length,Qty\npost,oak,1500,1\nrail,Oak,1500,1\nslat,pine,450,4";
const CUT: &str = "cuts.csv --minimize knapsacks --weight Length --class Material";

/// Items of three classes in turn. Each tenth has none, if `some_are_free`.
fn with_classes(instance: Instance, some_are_free: bool) -> Instance {
    let class = |item| (!some_are_free || item % 10 != 0).then_some(["a", "b", "c"][item % 3]);
    let classes = (0..instance.item_count()).map(class).collect_vec();
    instance.with_classes(&classes).unwrap()
}

#[test]
fn classes_never_share_a_knapsack_and_a_blank_goes_with_any() {
    let sandbox = with_files(&[("cuts.csv", &format!("{CUTS}\nwedge,,900,2"))]);
    let listing = sandbox.run(&format!("solve {CUT} --capacities nx2400")).ok().stdout;
    assert!(listing.contains("class pine") && listing.contains("3 knapsacks by auto"), "{listing}");
    assert!(listing.ends_with(": optimal\n"), "{listing}");
}

#[test]
fn yes_and_no_are_two_classes() {
    let table = "weight,hazardous\n1,yes\n1,no\n1,any\n1,-";
    let line = "solve - --capacities nx9 --minimize knapsacks --class hazardous --json";
    assert_eq!(with_files(&[]).pipe(line, table).json()["knapsacks_used"], 2);
}

#[test]
fn a_knapsack_with_a_class_takes_only_its_own() {
    let stock = "name,Material,Length\nlong,pine,6000\nshort,OAK,1500\nspare,,1500\nash,ash,9000";
    let sandbox = with_files(&[("cuts.csv", CUTS), ("stock.csv", stock)]);
    let answer = sandbox.run(&format!("solve {CUT} --capacities stock.csv --json")).json();
    let places = answer["assignment"].as_array().unwrap().iter().map(|k| k.as_u64().unwrap());
    assert_eq!(places.sorted().collect_vec(), [0, 0, 0, 0, 1, 2]);
    sandbox
        .pipe(&format!("check {CUT} - --capacities stock.csv"), "[3, 3, 0, 0, 0, 0]")
        .fails_with(&["post is in ash"]);
}

#[test]
fn json_has_classes_among_its_rules() {
    let job = |classes| {
        format!(
            r#"{{"weights": [1, 1, 1], "capacities": [9, 9], "minimize": "knapsacks", "rules": {{"classes": {classes}}}}}"#
        )
    };
    let sandbox = with_files(&[("job.json", &job(r#"["oak", "pine", null]"#))]);
    assert_eq!(sandbox.run("solve job.json --json").json()["knapsacks_used"], json!(2));
    sandbox.pipe("check job.json -", "[0, 1, 0]").ok();
    sandbox.pipe("check job.json -", "[0, 0, 1]").fails_with(&["item 1 (oak) and item 2 (pine)"]);
    sandbox.pipe("solve -", job("[1, 2]")).fails_with(&["2 entries for 3 items"]);
    sandbox.pipe("solve -", job("[1, 2, [3]]")).fails_with(&["`rules.classes`"]);
    let listing = sandbox.pipe("solve -", job("[1, 2, 3]")).fails_with(&[]).stdout;
    assert!(listing.contains("need more knapsacks than the 2"), "{listing}");
}

#[test]
fn with_enough_knapsacks_each_class_gets_its_own_optimum() {
    let weights = amounts(1, 600, 60);
    let bins = |weights: Vec<i64>| {
        let instance = Instance::new(vec![0; weights.len()], weights, vec![100; 400]).unwrap();
        instance.with_objective(Objective::Knapsacks).unwrap()
    };
    let alone = (0..3).map(|class| bins(weights.iter().copied().skip(class).step_by(3).collect()));
    let alone: i64 = alone.map(|class| solved(&class, 500).minimized.unwrap()).sum();
    let outcome = solved(&with_classes(bins(weights.clone()), false), 1_500);
    assert_eq!((outcome.minimized, outcome.lower_bound), (Some(alone), Some(alone)));

    let outcome = solved(&with_classes(bins(weights), true), 100);
    assert!(outcome.minimized.unwrap() <= outcome.lower_bound.unwrap() + 3, "{outcome:?}");
}

#[test]
fn scarce_knapsacks_are_shared_out_for_profit() {
    for some_are_free in [false, true] {
        let instance = Instance::new(amounts(2, 300, 100), amounts(3, 300, 100), vec![400; 10]);
        let outcome = solved(&with_classes(instance.unwrap(), some_are_free), 100);
        let (profit, bound) = (outcome.profit as f64, outcome.upper_bound as f64);
        assert!(profit > 0.98 * bound, "{profit} of {bound}");
    }
}
