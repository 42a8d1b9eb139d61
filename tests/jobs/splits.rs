//! The least greatest load.

use itertools::Itertools;
use mkp_rl::problem::{Constraints, Instance};
use serde_json::json;

use crate::{amounts, solved, with_files};

/// Longest-first ends at 75 with these.
const TESTS: &str = "test,duration\na,50\nb,40\nc,35\nd,30\ne,25\nf,20\ng,10";

fn split(weights: Vec<i64>, groups: usize) -> Instance {
    Instance::new(vec![0; weights.len()], weights, vec![0; groups]).unwrap().with_even_split()
}

#[test]
fn the_load_is_a_weight_or_with_capacities_a_share() {
    let sandbox = with_files(&[("tests.csv", TESTS)]);
    for (flags, load) in [
        ("--minimize load --knapsacks 3", json!(70)),
        ("--knapsacks 3", json!(70)),
        ("--knapsacks 9", json!(50)),
        ("--knapsacks 3 --kerf 0.5", json!(71)),
        ("--knapsacks 4 --max-items 2", json!(55)),
        ("--minimize load --capacities 200,100", json!(0.7)),
    ] {
        let answer = sandbox.run(&format!("solve tests.csv {flags} --json")).json();
        assert_eq!([&answer["load"], &answer["lower_bound"]], [&load, &load], "{flags}");
        sandbox.pipe(&format!("check tests.csv - {flags}"), answer.to_string()).ok();
    }
}

#[test]
fn the_listing_and_the_page_name_the_greatest_load() {
    let sandbox = with_files(&[("tests.csv", TESTS)]);
    let listing = sandbox.run("solve tests.csv --knapsacks 3 --report page.html").ok().stdout;
    assert!(listing.contains(", duration 70\n") && listing.contains("Greatest load 70 by auto"));
    assert!(sandbox.read("page.html").contains("greatest load"));
    let listing = sandbox.run("solve tests.csv --minimize load --capacities 3x105").ok().stdout;
    assert!(listing.contains("Greatest load 66.6666% by auto"), "{listing}");
}

#[test]
fn json_counts_its_knapsacks_and_check_tests_the_claimed_load() {
    let job = r#"{"weights": [3, 2, 1.5], "knapsacks": 2, "minimize": "load"}"#;
    let sandbox = with_files(&[("job.json", job)]);
    assert_eq!(sandbox.run("solve job.json --json").json()["load"], 3.5);
    let check = |packing| sandbox.pipe("check job.json -", packing);
    assert_eq!(check("[0, 0, 0]").ok().stdout, "job: feasible, greatest load 6.5\n");
    check(r#"{"assignment": [0, 0, 1], "load": 3.5}"#).fails_with(&["claimed load is 3.5"]);
    check("[0, 1, null]").fails_with(&["item 3 must be packed"]);
}

#[test]
fn knapsacks_that_make_no_split_are_refused() {
    let sandbox = with_files(&[("tests.csv", TESTS)]);
    for (flags, cause) in [
        ("--minimize load", "--knapsacks 4"),
        ("--minimize load --capacities nx100", "must be counted"),
        ("--knapsacks 0", "1 or more"),
        ("--knapsacks 3 --capacities 100", "--capacities 4x100"),
        ("--knapsacks 3 --minimize knapsacks", "only with --minimize load"),
        (
            "--minimize load --capacities 2x100",
            "need 210 of duration, but all knapsacks together hold 200",
        ),
    ] {
        sandbox.run(&format!("solve tests.csv {flags}")).fails_with(&[cause]);
    }
}

#[test]
fn many_durations_are_split_perfectly() {
    let weights = amounts(0, 10_000, 1_000_000_000);
    let even = (weights.iter().sum::<i64>() + 15) / 16;
    let outcome = solved(&split(weights, 16), 100);
    assert_eq!((outcome.minimized, outcome.lower_bound), (Some(even), Some(even)));
}

#[test]
fn two_halves_of_large_numbers_are_proven_above_their_mean() {
    let weights = amounts(2, 18, 1_000_000_000_000);
    let total: i64 = weights.iter().sum();
    let sums =
        weights.iter().fold(vec![0], |sums, w| sums.iter().flat_map(|s| [*s, s + w]).collect());
    let best = sums.into_iter().filter(|sum| 2 * sum >= total).min();
    let outcome = solved(&split(weights, 2), 1);
    assert_eq!((outcome.minimized, outcome.lower_bound), (best, best));
}

#[test]
fn rules_cost_a_large_split_next_to_nothing() {
    let rules = Constraints {
        allowed: (0..800).map(|item| (item % 7 == 0).then(|| vec![item % 8, 7])).collect(),
        max_items: vec![Some(100); 8],
        together: (0..50).map(|pair| vec![14 * pair + 1, 14 * pair + 2]).collect(),
        apart: (0..20).map(|list| (700 + 5 * list..705 + 5 * list).collect()).collect(),
        ..Constraints::default()
    };
    let outcome = solved(&split(amounts(1, 800, 100_000), 8).with_constraints(rules).unwrap(), 60);
    let (load, bound) = (outcome.minimized.unwrap(), outcome.lower_bound.unwrap());
    assert!(load <= bound + bound / 10_000, "{load} over {bound}");
}

#[test]
fn beside_one_huge_item_the_other_knapsacks_are_even_too() {
    let instance = split(vec![100, 8, 7, 6, 5, 4], 3);
    let loads = solved(&instance, 10)
        .solution
        .packed()
        .map(|(i, k)| (k, instance.weights()[i]))
        .into_grouping_map()
        .sum();
    assert_eq!(loads.into_values().sorted().collect_vec(), [15, 15, 100]);
}
