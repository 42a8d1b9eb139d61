//! Which column of an item table is which.

use mkp_rl::problem::HybridValue;
use serde_json::json;

use crate::common::{Run, Sandbox};
use crate::{items, parse_items, refused};

fn solve(flags: &str, table: &str) -> Run {
    Sandbox::new().pipe(&format!("solve - --solver exact {flags}"), table)
}

#[test]
fn columns_are_found_by_their_usual_names() {
    for header in [
        "name,weight,profit",
        "ID,SIZE,PRICE",
        "Item Name,Weight (kg),Value [€]",
        "product,net_weight_kg,unitPrice",
        "Items,Weights,Values",
        "name,weight/kg,price per piece",
        "What,Mass in kg,Benefit",
    ] {
        assert_eq!(items(&parse_items(format!("{header}\ntent,4,9"))), ["tent 9 4"], "{header}");
    }
}

#[test]
fn the_better_name_wins_and_the_choice_is_reported() {
    let table = "id,Price,Name,Size,Weight (kg),Profit\n7,100,tent,50,4,9";
    let run = solve("--capacities 5 --json", table);
    let used = "name is `Name`, profit is `Profit`, weight is `Weight (kg)`";
    assert!(run.stderr.contains(&format!("{used}; not used: `id`, `Price`, `Size`")), "{run:?}");
    assert_eq!(run.json()["profit"], 9);
    assert_eq!(
        solve("--capacities 50 --json --profit price --weight 4", table).json()["profit"],
        100
    );
}

#[test]
fn equally_good_or_missing_columns_are_not_guessed() {
    refused("value,Weight (kg),Weight (lb)\n1,1,2.2", &["ambiguous", "--weight"]);
    refused("name,weight,price per kg\na,1,1", &["no profit column", "`price per kg`"]);
    refused("name,weight,price ($/kg)\na,1,1", &["no profit column"]);
    refused("name,total weight,value\na,1,1", &["no weight column", "--weight"]);
    solve("--capacities 5 --profit gain", "weight,value\n1,1").fails_with(&["no column `gain`"]);
    solve("", "weight,value\n1,1").fails_with(&["--capacities"]);
}

#[test]
fn flags_name_columns_in_any_language_or_by_number() {
    let german = "Liste\nArtikel;Gewicht (kg);Wert\nZelt;4,5;9\nOfen;3;2";
    let run = solve("--capacities 5 --weight gewicht --profit Wert", german).ok();
    assert!(run.stdout.contains("Zelt") && run.stdout.contains("Profit 9 "), "{run:?}");
    let no_header = solve("--capacities 5 --json --weight 2 --profit 3", "a,4,9\nb,3,2\n");
    assert_eq!(no_header.json()["assignment"], json!([0, null]));
}

#[test]
fn a_quantity_repeats_its_item() {
    let table = "name,weight,value,qty\na,1,5,2\nb,1,9,0\nc,2,3,1";
    assert_eq!(items(&parse_items(table)), ["a 5 1", "a 5 1", "c 3 2"]);
    assert_eq!(solve("--capacities 9 --json --quantity none", table).json()["profit"], 17);
    refused(table.replace(",0", ",1.5"), &["row 3, column 4", "whole number"]);
}

#[test]
fn without_profits_the_answer_says_whether_everything_fits() {
    let table = "box,weight\na,6\nb,4\nc,5\nfeather,0";
    solve("--capacities 10,5", table).fails_with(&["no profit column", "--maximize count"]);
    for (worth, profit) in [("count", 4), ("weight", 15)] {
        let fits = format!("--capacities 10,5 --maximize {worth}");
        assert!(solve(&fits, table).ok().stdout.contains("All items are packed."));
        let line = solve(&format!("{fits} --json"), table).json();
        assert_eq!((&line["profit"], &line["all_packed"]), (&json!(profit), &json!(true)));
        let tight = solve(&format!("--capacities 8,7 --maximize {worth}"), table).ok();
        assert!(tight.stdout.contains("Not all items fit: 3 of 4 are packed."), "{tight:?}");
    }
}

#[test]
fn a_heuristic_that_leaves_items_out_does_not_claim_that_they_cannot_fit() {
    let line = "solve - --solver greedy --capacities 2x4 --maximize count";
    let run = Sandbox::new().pipe(line, "weight\n2\n2\n4").ok();
    assert!(run.stdout.contains("2 of 3. All of them may still fit."), "{run:?}");
}

#[test]
fn the_hybrid_value_comes_from_price_and_weight() {
    let table = "name,price,weight\na,100,10\nb,50,20";
    let profit = |flags: &str| solve(&format!("--json {flags}"), table).json()["profit"].clone();
    let total = HybridValue::default().profits(&[100, 50], &[10, 20]).iter().sum();
    assert_eq!(profit("--capacities 30 --maximize hybrid"), HybridValue::SCALE.to_f64(total));
    assert_eq!(profit("--capacities 30 --hybrid-weights 1,0,0"), 1.5);
    assert_eq!(profit("--capacities 30:60 --weight weight,price --hybrid-weights 1,0,0"), 0.5);
    solve("--capacities 30 --maximize count --hybrid-weights 1,0,0", table).fails_with(&["only"]);
}
