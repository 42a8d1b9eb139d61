//! Releases, closings and exact amounts, against a plain model of the knapsacks.

use std::collections::BTreeMap;

use mkp_rl::online::{Arrival, Knapsacks, Online, Placer};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::methods;

fn placer(list: &str) -> Placer {
    Placer::new(&list.parse().unwrap(), &Online::policy(), None).unwrap()
}

fn fault<T: std::fmt::Debug>(result: Result<T, mkp_rl::online::OnlineError>) -> String {
    result.unwrap_err().to_string()
}

/// With no known end, an item is refused only if it fits nowhere, and never overloads a knapsack.
#[test]
fn releases_and_closings_keep_the_books_right() {
    for (list, count, resources) in [
        ("5x20:20", 5, 2),
        ("150x20:20", 150, 2),
        ("90x20", 90, 1),
        ("nx20", usize::MAX, 1),
        ("nx20:20", usize::MAX, 2),
    ] {
        for method in methods(count == usize::MAX, resources) {
            let mut placer = Placer::new(&list.parse().unwrap(), &method, None).unwrap();
            let (mut rooms, mut closed, mut held) = (BTreeMap::new(), Vec::new(), Vec::new());
            let rng = &mut Pcg64Mcg::seed_from_u64(1);
            for step in 0..2500 {
                let weights: Vec<i64> = (0..resources).map(|_| rng.random_range(1..12)).collect();
                let fits = |room: &Vec<i64>| {
                    room.iter().zip(&weights).all(|(room, weight)| weight <= room)
                };
                match placer
                    .place(&Arrival::new(weights.clone()).with_name(step.to_string()))
                    .unwrap()
                {
                    Some(knapsack) => {
                        let room = rooms.entry(knapsack).or_insert(vec![20; resources]);
                        assert!(knapsack < count && fits(room) && !closed.contains(&knapsack));
                        room.iter_mut().zip(&weights).for_each(|(room, weight)| *room -= weight);
                        held.push((step, knapsack, weights));
                    }
                    None => {
                        assert!(rooms.len() + closed.len() == count && !rooms.values().any(fits))
                    }
                }
                if !held.is_empty() && rng.random_bool(0.7) {
                    let (name, knapsack, weights) =
                        held.swap_remove(rng.random_range(0..held.len()));
                    assert_eq!(placer.release(&name.to_string()).unwrap(), knapsack);
                    let room = rooms.get_mut(&knapsack).unwrap();
                    room.iter_mut().zip(&weights).for_each(|(room, weight)| *room += weight);
                }
                if step % 25 == 24 && rooms.len() > 2 {
                    let knapsack = *rooms.keys().nth(rng.random_range(0..rooms.len())).unwrap();
                    placer.close(knapsack).unwrap();
                    rooms.remove(&knapsack);
                    closed.push(knapsack);
                    for (name, ..) in held.extract_if(.., |item| item.1 == knapsack) {
                        assert!(placer.release(&name.to_string()).is_err());
                    }
                }
            }
        }
    }
}

/// The state's debug form has every list and map that it keeps.
#[test]
fn memory_follows_what_is_placed() {
    let mut placer = placer("nx100");
    let mut size_after = |steps: std::ops::Range<u64>| {
        for step in steps {
            let item = Arrival::new([30 + step * 7 % 50])
                .with_name(step.to_string())
                .apart(step.to_string());
            let knapsack = placer.place(&item).unwrap().unwrap();
            if step % 3 == 0 {
                placer.close(knapsack).unwrap();
            }
            let _ = placer.release(&step.wrapping_sub(20).to_string());
        }
        format!("{placer:?}").len()
    };
    let (early, late) = (size_after(0..1000), size_after(1000..20_000));
    assert!(late < early * 12 / 10, "{early} and then {late}");
}

#[test]
fn amounts_with_more_decimals_stay_exact_or_are_refused() {
    let mut placer = placer("1");
    let mut place = |weight: &str| placer.place(&Arrival::new([weight]));
    for weight in ["0.7", "0.1", "0.19999999999999999"] {
        assert_eq!(place(weight).unwrap(), Some(0));
    }
    assert!(fault(place("1e-60")).contains("more decimals"));
    assert_eq!(place("0.00000000000000001000001").unwrap(), None);
    assert_eq!(place("1e300").unwrap(), None);
    assert_eq!(place("0.00000000000000001").unwrap(), Some(0));
    assert_eq!(place("1e-30").unwrap(), None);
    assert_eq!(place("0").unwrap(), Some(0));
}

#[test]
fn units_are_converted_or_asked_for() {
    let mut nodes = placer("3900m:1Gi");
    let mut place = |weights: [&str; 2]| nodes.place(&Arrival::new(weights));
    assert_eq!(place(["1.5", "512Mi"]).unwrap(), Some(0));
    assert!(fault(place(["500", "0"])).contains("write it in m"));
    assert!(fault(place(["1", "3kg"])).contains("kg"));
    assert_eq!(place(["2401m", "0"]).unwrap(), None);
    assert_eq!(place(["2400m", "0.5"]).unwrap(), Some(0));
    assert!(fault(placer("128").place(&Arrival::new(["4Gi"]))).contains("no unit"));
}

#[test]
fn several_unlimited_kinds_come_after_the_others_and_the_largest_opens_first() {
    let knapsacks: Knapsacks = "nx10:4,1x20:20,nx4:10".parse().unwrap();
    let mut placer = Placer::new(&knapsacks, &Online::rule("first-fit").unwrap(), None).unwrap();
    let items = [[20, 20], [9, 3], [3, 9], [3, 9], [9, 3], [20, 20]];
    let places = items.map(|weights| placer.place(&Arrival::new(weights)).unwrap());
    assert_eq!(places, [Some(0), Some(1), Some(2), Some(4), Some(3), None]);
}

#[test]
fn a_missing_profit_is_refused_where_it_would_be_weighed() {
    let mut placer = Placer::new(&"2x10".parse().unwrap(), &Online::policy(), Some(9)).unwrap();
    placer.place(&Arrival::new([3]).with_profit(500)).unwrap();
    assert!(fault(placer.place(&Arrival::new([3]))).contains("no profit"));
    assert_eq!(placer.place(&Arrival::new([1]).with_profit(-5)).unwrap(), None);
}
