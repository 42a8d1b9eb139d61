//! Decimals are scaled exactly from their text.

use mkp_rl::formats::to_json;
use mkp_rl::problem::{Instance, Resource, Scale};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rand::{RngExt, SeedableRng};
use serde_json::json;

use crate::common::Sandbox;
use crate::{items, parse, parse_items, refused, shown};

fn instance(weights: &[String], capacity: &str) -> String {
    let (profits, weights) = (vec!["1"; weights.len()].join(","), weights.join(","));
    format!(r#"{{"profits": [{profits}], "weights": [{weights}], "capacities": [{capacity}]}}"#)
}

fn weighing(weights: &str, capacity: &str) -> String {
    instance(&weights.split(' ').map(String::from).collect::<Vec<_>>(), capacity)
}

#[test]
fn the_scale_is_the_least_that_is_exact() {
    let instance = parse(weighing("1.50 2e-2 1E3 -0.0 9007199254740993", "0.1"));
    assert_eq!(instance.weights(), [150, 2, 100_000, 0, 900_719_925_474_099_300]);
    assert_eq!(instance.capacities(), [10]);
}

#[test]
fn all_seventeen_digits_count_while_the_sums_fit() {
    let instance = parse(weighing("0.30000000000000004", "0.3"));
    assert_eq!(instance.weights()[0] - instance.capacities()[0], 4);
}

#[test]
fn float_noise_is_dropped_when_it_would_overflow() {
    let json = weighing("0.30000000000000004 0.7999999999999999 250", "1.1");
    let instance = parse(&json);
    assert_eq!(shown(instance.weights(), instance.resources()[0].scale()), "0.3 0.8 250");
    let run = Sandbox::new().pipe("solve - --solver exact --json", json);
    assert!(run.stderr.contains("floating-point noise"), "{}", run.stderr);
    assert_eq!(run.json()["assignment"], json!([0, 0, null]));
}

#[test]
fn random_floats_are_cut_with_a_warning() {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    let reals: Vec<f64> = (0..1000).map(|_| rng.random()).collect();
    let json = instance(&reals.iter().map(f64::to_string).collect::<Vec<_>>(), "12.5");
    let instance = parse(&json);
    let scale = instance.resources()[0].scale();
    for (&weight, real) in instance.weights().iter().zip(reals) {
        assert!((real - scale.to_f64(weight)).abs() < 2e-13);
    }
    let run = Sandbox::new().pipe("solve - --solver greedy", json).ok();
    assert!(run.stderr.contains("weight: cut to 13 decimal places"), "{}", run.stderr);
}

#[test]
fn what_fits_exactly_still_fits_after_a_cut() {
    let sixths = parse(instance(&vec!["0.16666666666666666".into(); 600], "100"));
    assert!(sixths.weights().iter().sum::<i64>() <= sixths.capacities()[0]);
    let equal = parse(weighing("0.12345678901234567 900", "0.12345678901234567"));
    assert_eq!(equal.weights()[0], equal.capacities()[0]);
}

#[test]
fn sums_that_would_overflow_are_refused_by_name() {
    refused(
        weighing("9000000000000000000 9000000000000000000", "1"),
        &["total weight", "overflow"],
    );
    refused(weighing("1e400", "1"), &["total weight", "overflow"]);
    refused(weighing("1e12 0.000000001", "1"), &["total weight", "9 decimal places"]);
    refused(weighing("1e-30", "1"), &["18 decimal places"]);
    refused("profit,weight\n2e18,1\n1,1", &["total profit", "overflow"]);
    Sandbox::new()
        .pipe("solve - --solver exact", weighing("1", "1e19"))
        .fails_with(&["weight capacity", "overflow"]);
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_decimals_come_back_as_written(
        amounts in vec((0..1_000_000_000_000_i64, 0..1_000_000_000_000_i64), 1..20),
        places in (0..=18_u32, 0..=18_u32),
    ) {
        let (profits, weights) = amounts.into_iter().unzip();
        let scale = |places| Scale::new(places).unwrap();
        let resource = Resource::new("weight", weights, vec![7]).with_scale(scale(places.0));
        let instance = Instance::with_resources(profits, vec![resource]).unwrap();
        let instance = instance.with_profit_scale(scale(places.1));
        prop_assert_eq!(items(&parse(to_json(&instance))), items(&instance));
    }

    #[test]
    fn any_dialect_gives_the_same_amounts(
        cents in vec((0..10_000_000_000_u64, 0..100_u64), 1..10),
        (delimiter, thousands, mark) in proptest::sample::select(vec![
            (",", "", "."), (",", ",", "."), (";", ".", ","), (";", "'", "."),
            ("\t", "\u{a0}", ","), (",", "", ","), ("|", " ", "."),
        ]),
    ) {
        let mut plain = String::from("profit,weight\n");
        let mut dialect = format!("profit{delimiter}weight\n");
        for (whole, cents) in cents {
            let digits = whole.to_string();
            let groups = digits.as_bytes().rchunks(3).rev().map(|g| str::from_utf8(g).unwrap());
            let grouped = groups.collect::<Vec<_>>().join(thousands);
            plain += &format!("{whole},{whole}.{cents:02}\n");
            dialect += &format!("\"{grouped}\"{delimiter}\"{grouped}{mark}{cents:02}\"\n");
        }
        prop_assert_eq!(parse_items(dialect), parse_items(plain));
    }
}
