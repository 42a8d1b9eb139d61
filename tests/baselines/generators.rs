//! The instance families, and the hybrid value.

use clap::ValueEnum;
use itertools::Itertools;
use mkp_rl::problem::{Family, Generator, HybridValue, Instance};
use mkp_rl::solvers::Greedy;

use crate::support::{generated, run};

const MICRO: i64 = 1_000_000;

/// The least and greatest of a function of each item's profit and weight.
fn range(instance: &Instance, of: impl Fn(i64, i64) -> i64) -> (i64, i64) {
    let values = instance.profits().iter().zip(instance.weights()).map(|(&p, &w)| of(p, w));
    values.minmax().into_option().unwrap()
}

#[test]
fn a_seed_and_an_index_name_an_instance() {
    for &family in Family::value_variants() {
        let (items, knapsacks) = family.default_size();
        let draw =
            |seed, index| Generator::new(family, items, knapsacks).generate(seed, index).unwrap();
        assert_eq!(draw(1, 2), draw(1, 2));
        assert!(draw(1, 2) != draw(2, 1) && draw(1, 2) != draw(1, 3) && draw(1, 2) != draw(2, 2));
        assert_eq!((draw(0, 0).item_count(), draw(0, 0).knapsack_count()), (items, knapsacks));
    }
}

#[test]
fn the_families_of_sur_et_al_follow_their_formulas() {
    let [ri, li, qi] = [Family::Ri, Family::Li, Family::Qi].map(|f| generated(f, 2000, 3, 0));
    for instance in [&ri, &li, &qi] {
        assert_eq!(range(instance, |_, weight| weight), (1, 10));
    }
    assert_eq!(range(&ri, |profit, weight| profit - weight), (-9, 9));
    assert_eq!(range(&qi, |profit, weight| profit - weight * (10 - weight)), (1, 1));
    let (least, most) = range(&li, |profit, weight| profit - weight * MICRO);
    assert!((1..MICRO / 100).contains(&least) && (MICRO / 100 * 99..MICRO).contains(&most));
    assert_eq!(li.profit_scale().factor(), MICRO);
}

#[test]
fn pisingers_families_keep_their_distance_from_the_weight() {
    for (family, offset, expected) in [
        (Family::Weak, None, (-100, 100)),
        (Family::Weak, Some(7), (-7, 7)),
        (Family::Strong, None, (10, 10)),
        (Family::Strong, Some(100), (100, 100)),
        (Family::SubsetSum, None, (0, 0)),
    ] {
        let mut generator = Generator::new(family, 20_000, 10);
        generator.profit_offset = offset;
        let instance = generator.generate(0, 0).unwrap();
        assert_eq!(range(&instance, |profit, weight| profit - weight), expected);
        assert_eq!(range(&instance, |_, weight| weight), (10, 1000));
        assert!(range(&instance, |profit, _| profit).0 >= 1);
    }
    assert_eq!(range(&generated(Family::Uncorrelated, 20_000, 10, 0), |p, _| p), (10, 1000));
}

#[test]
fn similar_capacities_hold_half_the_weight() {
    for index in 0..50 {
        let instance = generated(Family::Weak, 300, 100, index);
        let (total, capacities) = (instance.weights().iter().sum::<i64>(), instance.capacities());
        assert_eq!(capacities.iter().sum::<i64>(), total / 2);
        assert!(capacities[..99].iter().all(|c| (total * 4 / 1000..=total * 6 / 1000).contains(c)));
    }
}

#[test]
fn degenerate_instances_are_discarded_on_request() {
    let mut generator = Generator::new(Family::Strong, 300, 100);
    let has_a_misfit = |generator: &Generator| {
        (0..30)
            .map(|index| generator.generate(0, index).unwrap())
            .any(|instance| instance.weights().iter().max() > instance.capacities().iter().max())
    };
    assert!(has_a_misfit(&generator));
    generator.discard_degenerate = true;
    assert!(!has_a_misfit(&generator));
    let error = generator.with_capacity(5.0).generate(0, 0).unwrap_err();
    assert!(error.to_string().contains("degenerate"));
}

#[test]
fn uniform_instances_have_six_decimals() {
    let instance =
        Generator::new(Family::Uniform, 5000, 1).with_capacity(12.5).generate(0, 0).unwrap();
    assert_eq!(instance.resources()[0].scale().format(instance.capacities()[0]), "12.5");
    for (least, most) in
        [range(&instance, |profit, _| profit), range(&instance, |_, weight| weight)]
    {
        assert!((1..MICRO / 100).contains(&least) && (MICRO / 100 * 99..=MICRO).contains(&most));
    }
}

#[test]
fn the_parcels_have_the_bins_of_table_1_and_the_hybrid_value() {
    let parcels = generated(Family::Parcels, 213, 10, 0);
    let [weight, price] = parcels.resources() else { panic!("parcels have two resources") };
    assert_eq!(weight.capacities(), [1500, 2000, 2500, 1200, 2500, 3000, 1000, 1800, 4000, 800]);
    let thousands = price.capacities().iter().map(|budget| budget / 1000).collect_vec();
    assert_eq!(thousands, [250, 350, 500, 400, 200, 600, 300, 450, 800, 150]);
    assert_eq!(parcels.knapsack_name(9), "Mini Package");
    assert_eq!(
        parcels.profits(),
        HybridValue::default().profits(price.weights(), weight.weights())
    );
}

#[test]
fn about_half_the_parcels_fit_at_any_size() {
    for (items, knapsacks) in [(213, 10), (40, 3), (100, 1), (2000, 50)] {
        let packed = |index| {
            let parcels = generated(Family::Parcels, items, knapsacks, index);
            run(&Greedy::default(), &parcels).solution.packed().count()
        };
        let share = (0..20).map(packed).sum::<usize>() as f64 / (20 * items) as f64;
        assert!((0.4..0.7).contains(&share), "{items} items: {share}");
    }
}

#[test]
fn wrong_settings_are_named() {
    let mut narrow = Generator::new(Family::Weak, 5, 1);
    narrow.max_weight = 3;
    for (generator, cause) in [
        (Generator::new(Family::Ri, 5, 0), "knapsacks"),
        (Generator::new(Family::Ri, usize::MAX, 1), "items"),
        (Generator::new(Family::Ri, 5, 1).with_capacity(f64::NAN), "capacity"),
        (Generator::new(Family::Parcels, 5, 1).with_capacity(9.0), "their own bins"),
        (narrow, "weights"),
    ] {
        assert!(generator.generate(0, 0).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn the_hybrid_value_is_exact_to_six_decimals() {
    let parcels = generated(Family::Parcels, 5000, 10, 0);
    let [weights, prices] = [0, 1].map(|index| parcels.resources()[index].weights());
    let items = prices.iter().zip(weights).map(|(&p, &w)| (i128::from(p), i128::from(w)));
    let top_price = items.clone().map(|item| item.0).max().unwrap();
    let top_weight = items.clone().map(|item| item.1).max().unwrap();
    let densest = items.clone().max_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1))).unwrap();
    let exact = items.map(|(price, weight)| {
        let terms = [
            (4, price, top_price),
            (3, weight, top_weight),
            (3, price * densest.1, weight * densest.0),
        ];
        let whole: i128 = terms.iter().map(|term| term.2).product();
        let tenths: i128 = terms.iter().map(|(share, part, of)| share * part * (whole / of)).sum();
        ((200_000 * tenths + whole) / (2 * whole)) as i64
    });
    assert_eq!(parcels.profits(), exact.collect_vec());
}

#[test]
fn the_hybrid_value_copes_with_zeros_and_refuses_bad_weights() {
    let value = HybridValue::default();
    assert_eq!(value.profits(&[10, 10, 0, 0], &[0, 5, 5, 0]), [700_000, MICRO, 300_000, 0]);
    assert_eq!(value.profits(&[0], &[0]), [0]);
    for text in ["1,2", "1,2,3,4", "0,0,0", "-1,1,1", "nan,1,1", "a,b,c"] {
        assert!(text.parse::<HybridValue>().is_err(), "{text}");
    }
}
