//! Units wherever a table states them, and amounts that look misread.

use serde_json::json;

use crate::inputs::{fails, load, named_items, warns, with_vans};

#[test]
fn different_units_are_refused_however_they_are_written() {
    for (weight, capacity) in [
        ("weight_g_net", "capacity_kg"),
        ("weight in grams", "kg max"),
        ("weight (g/unit)", "capacity (kg)"),
        ("poids (en grammes)", "capacité (en kg)"),
        ("peso (kg)", "capacidad (toneladas)"),
        ("duration (hours)", "max duration (days)"),
    ] {
        let input =
            with_vans(json!({}), &format!("{weight},value\n1,1"), &format!("{capacity}\n5"));
        fails(input, &[weight, capacity, "convert"]);
    }
    let (items, vans) = ("weight (kg),value\n1,1", "capacity (1000 kg)\n5");
    warns(&with_vans(json!({}), items, vans).unwrap(), &["1000 kg", "one unit"]);
}

#[test]
fn a_column_of_units_counts_in_both_tables() {
    let items = "weight,unit,value\n500,g,1";
    fails(with_vans(json!({}), items, "capacity (kg)\n5"), &["is in kg", "is in g"]);
    fails(with_vans(json!({}), items, "capacity,unit\n5,t"), &["is in t", "is in g"]);
    fails(with_vans(json!({}), items, "capacity,unit\n900,g\n1,kg"), &["both g and kg"]);
    let same = with_vans(json!({}), items, "capacity,unit\n900,g").unwrap();
    assert_eq!((same.instances[0].capacities(), same.warnings.len()), (&[900][..], 0));
}

#[test]
fn amounts_that_look_misread_are_said_in_the_answer() {
    let read = |capacities, table: &str| load(json!({"capacities": capacities}), table).unwrap();
    warns(&read("0.014", &named_items()), &["no item fits any knapsack"]);
    warns(&read("1,400", &named_items()), &["capacity 1", "1400"]);
    warns(&read("9", "weight,value\n3 kg,1\n500,1"), &["only some cells", "kg"]);
    warns(&read("2000", "Gewicht\tWert\n1.200\t1\n950\t1"), &["`Gewicht`", "--decimal comma"]);
}
