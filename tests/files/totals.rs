//! Rows that sum up the others, whatever they are called.

use mkp_rl::formats::Input;
use serde_json::json;

use crate::inputs::{load, named_items, six_items, warns};

const WEIGHTS: [i64; 6] = [6, 5, 9, 4, 11, 7];

fn read(table: &str) -> Input {
    load(json!({"capacities": "200"}), table).unwrap()
}

#[test]
fn a_total_needs_no_known_name() {
    let named = named_items();
    let sections = named.replace("lamp", ",20,95\nlamp") + ",22,85\n,42,180";
    for table in [
        format!("{named}Insgesamt,42,180"),
        format!("{named}6 items,42,180"),
        format!("{named}Total,42,180\nAverage,7,30\nMax,11,50\nCount,6,6"),
        format!("{named}Max weight,14,\nVan capacity,13,"),
        named.replace("tent", "Total,42,180\ntent"),
        named.replace("tent", ",42,180\ntent"),
        six_items("id", ["1", "2", "3", "4", "5", "6"]) + ",42,180",
        sections,
    ] {
        assert_eq!(read(&table).instances[0].weights(), WEIGHTS, "{table}");
    }
    warns(&read(&format!("{named}All,42,180")), &["skipped row 8", "sum of the rows above"]);
}

#[test]
fn a_long_table_may_end_in_a_total() {
    let rows: String = (0..1500).map(|item| format!("a{item},2,3\n")).collect();
    for (last, items) in [("All,3000,4500", 1500), (",3000,4500", 1500), ("b,3000,1", 1501)] {
        let input = read(&format!("name,weight,value\n{rows}{last}"));
        assert_eq!(input.instances[0].item_count(), items, "{last}");
    }
}

#[test]
fn a_row_that_may_be_a_total_stays_and_is_said_in_the_answer() {
    let named = named_items();
    for (table, doubt) in [
        (format!("{named},33,140"), "row 8 has no name"),
        (format!("{named},33,140\nTotal,75,320"), "row 8 has no name"),
        (named.replace('\n', ",red\n") + ",33,140,red", "row 8 has no name"),
        (named.replace('\n', ",red\n") + "Total,33,140,red", "row 8 is called a total"),
        (named.replace("lamp", "Camping,20,95\nlamp"), "row 5 is the sum"),
        (named.replace("lamp", "Subtotal,21,97\nlamp"), "row 5 is called a total"),
    ] {
        let input = read(&table);
        assert_eq!(input.instances[0].item_count(), 7, "{table}");
        warns(&input, &[doubt, "delete it"]);
    }
}

#[test]
fn an_item_may_add_up_by_chance_or_be_called_max() {
    for rows in ["a,1,10\nb,2,20\nc,3,30", "Ann,5,9\nBob,7,3\nMax,7,3"] {
        let input = read(&format!("name,weight,value\n{rows}"));
        assert_eq!((input.instances[0].item_count(), input.warnings.len()), (3, 0), "{rows}");
    }
}
