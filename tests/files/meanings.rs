//! Columns that look like a profit, a weight or a limit, but mean something else.

use serde_json::json;

use crate::inputs::{load, named_items, optimal, six_items, solve, warns, with_vans};
use crate::items;

#[test]
fn the_value_of_a_whole_row_is_not_counted_for_each_piece() {
    let rows = "lamp,3,4,9,27\nfan,2,5,10,20\nmat,2,3,4,8";
    for header in ["Name,Qty,Weight,Unit price,Value", "Artikel,Menge,Gewicht,Preis,Wert"] {
        let run = solve(format!("{header}\n{rows}"), "", "--capacities 12,10");
        assert_eq!(optimal(run, "profit"), 47, "{header}");
    }
    let table = format!("Name,Qty,Weight,Each,Value\n{rows}");
    let chosen = load(json!({"capacities": "9", "profit": "Value"}), table).unwrap();
    assert_eq!(chosen.instances[0].profits()[0], 27);
    warns(&chosen, &["`Value` counts for each piece", "Each", "--quantity none"]);
    let totals = load(json!({"capacities": "99"}), "Qty,Weight (total),Value\n3,12,9").unwrap();
    warns(&totals, &["`Weight (total)` counts for each piece"]);
}

#[test]
fn the_plain_amount_wins_over_a_share_or_a_label() {
    for table in [
        "name,weight,value,profit (%)\na,4,9,50",
        "nom,poids,valeur,volume\na,4,9,50",
        "name,w,value,size\na,4,9,XL",
        "name,Parcel weight,Declared value\na,4,9",
        "task,hours,business value\na,4,9",
    ] {
        let input = load(json!({"capacities": "9"}), table).unwrap();
        assert_eq!(items(&input.instances[0]), ["a 9 4"], "{table}");
    }
}

#[test]
fn an_answer_is_no_table_of_items() {
    let answer = solve(named_items(), "", "--capacities 14").stdout;
    solve(answer, "", "--capacities 14").fails_with(&["no weight column"]);
}

#[test]
fn a_maximum_that_limits_no_sum_is_left_to_a_note() {
    let items = six_items("priority", ["2"; 6]);
    for other in ["max priority", "max speed", "max item weight", "max gross weight", "used"] {
        let input = with_vans(json!({}), &items, &format!("payload,{other}\n14,3\n13,3")).unwrap();
        let [only] = input.instances[0].resources() else { panic!("{other}") };
        assert_eq!(only.capacities(), [14, 13], "{other}");
        warns(&input, &[other, "is not used"]);
    }
}

#[test]
fn a_doubt_about_the_knapsacks_is_said_in_the_answer() {
    for (column, vans, doubt) in [
        ("height", "max weight,max height\n14,3", "added up against `max height`"),
        ("time", "weight,time\n14,12", "`time` is in both tables"),
        ("zone", "capacity,available\n14,yes\n99,no", "delete the rows"),
        ("zone", "capacity,Number\n14,2\n13,3", "--knapsack-quantity Number"),
    ] {
        warns(&with_vans(json!({}), &six_items(column, ["2"; 6]), vans).unwrap(), &[doubt]);
    }
    let types =
        with_vans(json!({"minimize": "cost"}), &named_items(), "type,capacity,fee\nS,14,4\nL,30,7");
    warns(&types.unwrap(), &["--knapsack-quantity unlimited"]);
}

#[test]
fn the_knapsacks_may_stand_above_or_below_the_items() {
    let (items, vans) = (named_items(), "Vans\nvan,capacity,count,cost\nA,14,1,5\nB,13,1,5\n");
    for table in [format!("{items}\n{vans}"), format!("{vans}\n{items}")] {
        assert_eq!(optimal(solve(&table, "", ""), "profit"), 115);
        assert_eq!(optimal(solve(&table, "", "--capacities 11"), "profit"), 55);
    }
}

#[test]
fn replaced_knapsacks_lend_the_items_no_quantity() {
    let table = "name,weight,value,,van,capacity,count\na,6,30,,red,14,2";
    let input = load(json!({"capacities": "20"}), table).unwrap();
    assert_eq!(items(&input.instances[0]), ["a 30 6"]);
    warns(&input, &["knapsacks beside the items are not used"]);
}

#[test]
fn a_label_is_neither_a_no_nor_another_item() {
    let apart = |cells: [&str; 3]| {
        let [a, b, c] = cells;
        let table =
            format!("name\tweight\tvalue\tg\ntent\t1\t1\t{a}\nstove\t1\t1\t{b}\nrope\t1\t1\t{c}");
        load(json!({"capacities": "9", "apart": "g"}), table).unwrap()
    };
    for cells in [["N", "N", "Y"], ["nein", "nein", "ja"], ["NA", "NULL", "acid"]] {
        assert!(apart(cells).instances[0].constraints().apart.iter().all(|list| list == &[2]));
    }
    assert_eq!(apart(["N", "N", "S"]).instances[0].constraints().apart[0], [0, 1]);
    warns(&apart(["stove", "", ""]), &["`stove` is a label"]);
    warns(&apart(["a,b", "a,c", ""]), &["semicolons"]);
}
