//! What a workbook shows beside its values, in xlsx, xls and ods.

use mkp_rl::formats::{Input, ReadError};
use rust_xlsxwriter::{Format, Formula, Table};
use serde_json::json;

use crate::common::project_file;
use crate::inputs::{fails, load, optimal, solve, warns};
use crate::items;
use crate::workbooks::workbook;

pub fn file(name: &str) -> Vec<u8> {
    std::fs::read(project_file("tests/files/data").join(name)).unwrap()
}

/// One case in each format: the xlsx file of this name, and the sheet in the two others.
fn each_format(xlsx: &str, sheet: &str) -> [Result<Input, ReadError>; 3] {
    let in_sheet = |name| load(json!({"capacities": "10", "sheet": sheet}), file(name));
    [load(json!({"capacities": "10"}), file(xlsx)), in_sheet("sheets.xls"), in_sheet("sheets.ods")]
}

#[test]
fn xls_and_ods_are_read() {
    for name in ["sheets.xls", "sheets.ods"] {
        assert_eq!(optimal(solve(file(name), "", "--capacities 10 --sheet plain"), "profit"), 22);
    }
}

#[test]
fn hidden_rows_stay_out_with_their_totals_unless_they_are_asked_for() {
    for input in each_format("subtotal_nolabel.xlsx", "hidden").map(Result::unwrap) {
        assert_eq!(items(&input.instances[0]), ["a 10 4", "b 11 5", "d 12 6"]);
        warns(&input, &["row 4", "--hidden-rows"]);
    }
    assert_eq!(optimal(solve(file("hidden.xlsx"), "", "--capacities 10"), "profit"), 22);
    for name in ["hidden.xlsx", "subtotal_nolabel.xlsx"] {
        assert_eq!(optimal(solve(file(name), "", "--capacities 10 --hidden-rows"), "profit"), 121);
    }
}

#[test]
fn a_typed_total_may_count_the_hidden_rows_or_not() {
    for total in ["Total,9,21", "Total,10,121", "North Total,9,21", "Gesamtsumme,10,"] {
        let mut book =
            workbook(&[("Items", &format!("name,weight,value\na,4,10\nx,1,100\nb,5,11\n{total}"))]);
        book.worksheet_from_index(0).unwrap().set_row_hidden(2).unwrap();
        let input = load(json!({"capacities": "10"}), book.save_to_buffer().unwrap()).unwrap();
        assert_eq!(items(&input.instances[0]), ["a 10 4", "b 11 5"], "{total}");
    }
}

#[test]
fn a_row_that_sums_up_its_column_by_a_formula_is_no_item() {
    let mut book = workbook(&[("Items", "name,weight,value\na,4,10\nb,5,11\nMean")]);
    let mean = Formula::new("=AVERAGE(B2:B3)").set_result("4.5");
    book.worksheet_from_index(0).unwrap().write(3, 1, mean).unwrap();
    let input = load(json!({"capacities": "10"}), book.save_to_buffer().unwrap()).unwrap();
    assert_eq!(input.instances[0].item_count(), 2);
    warns(&input, &["skipped row 4"]);
}

#[test]
fn a_sheet_of_knapsacks_may_show_itself_by_its_name() {
    let mut book = workbook(&[("Servers", "cpu,weight\n8,9"), ("Jobs", "cpu,weight,value\n2,1,5")]);
    let input = load(json!({}), book.save_to_buffer().unwrap()).unwrap();
    assert_eq!(input.instances[0].resources()[1].capacities(), [9]);
}

#[test]
fn a_formula_that_was_never_calculated_is_refused() {
    let zeros = load(json!({"capacities": "10"}), file("zero.xlsx"));
    for result in each_format("nocache_rows.xlsx", "formulas").into_iter().chain([zeros]) {
        fails(result, &["(`weight`)", "never been calculated", "save it"]);
    }
}

#[test]
fn a_true_zero_and_an_unused_formula_are_no_fault() {
    let mut book = workbook(&[("Items", "name,weight,value,check\na,,1\nb,,2")]);
    let sheet = book.worksheet_from_index(0).unwrap();
    sheet.write(1, 1, Formula::new("=C2-1").set_result("0")).unwrap();
    sheet.write(2, 1, Formula::new("=C3-1").set_result("1")).unwrap();
    sheet.write(1, 3, Formula::new("=B2*C2")).unwrap();
    sheet.write(3, 3, Formula::new("=B4*C4")).unwrap();
    let input = load(json!({"capacities": "10"}), book.save_to_buffer().unwrap()).unwrap();
    assert_eq!(items(&input.instances[0]), ["a 1 0", "b 2 1"]);
}

#[test]
fn the_unit_in_a_number_format_counts() {
    for result in each_format("units.xlsx", "units") {
        fails(result, &["in kg and g", "10kg"]);
    }
    let mut book = workbook(&[("Items", "weight,value\n,1"), ("Vans", "capacity (kg)\n9")]);
    let grams = Format::new().set_num_format("0 \"g\"");
    book.worksheet_from_index(0).unwrap().write_with_format(1, 0, 500, &grams).unwrap();
    let input = load(json!({}), book.save_to_buffer().unwrap()).unwrap();
    assert_eq!(input.instances[0].capacities(), [9000]);
}

#[test]
fn durations_are_counted_in_hours() {
    for input in each_format("duration.xlsx", "durations").map(Result::unwrap) {
        assert_eq!(items(&input.instances[0]), ["a 10 1.5", "b 11 26"]);
        warns(&input, &["durations", "hours"]);
    }
    let mut book = workbook(&[("Items", "weight,value,qty\n,1,3")]);
    let clock = Format::new().set_num_format("h:mm");
    book.worksheet_from_index(0).unwrap().write_with_format(1, 0, 40.0 / 1440.0, &clock).unwrap();
    assert_eq!(optimal(solve(book.save_to_buffer().unwrap(), "", "--capacities 2"), "profit"), 3);
}

#[test]
fn a_merged_label_holds_for_all_its_rows() {
    let mut book = workbook(&[("Items", "weight,value,order\n1,1\n2,1\n3,1\n4,1")]);
    let sheet = book.worksheet_from_index(0).unwrap();
    sheet.merge_range(2, 2, 3, 2, "Smith", &Format::new()).unwrap();
    let settings = json!({"capacities": "9", "together": "order"});
    let input = load(settings, book.save_to_buffer().unwrap()).unwrap();
    assert_eq!(input.instances[0].constraints().together, [[1, 2]]);
}

#[test]
fn a_sheet_of_settings_has_no_items() {
    let sheets = [("Settings", "parameter,value\nseed,7"), ("List", "name,weight,value\na,4,10")];
    let input = load(json!({"capacities": "9"}), workbook(&sheets).save_to_buffer().unwrap());
    assert_eq!(items(&input.unwrap().instances[0]), ["a 10 4"]);
}

#[test]
fn a_damaged_xls_gives_only_our_error() {
    let mut damaged = file("sheets.xls");
    // A record's length, on which calamine panics.
    damaged[1808] = 3;
    let run = solve(damaged, "", "--capacities 10 --sheet plain");
    assert_eq!(run.stderr.lines().count(), 1, "{run:?}");
    run.fails_with(&["not a readable .xls", "damaged"]);
}

#[test]
fn charts_comments_and_other_tables_change_no_item() {
    for (name, flags, profit) in [
        ("chart.xls", "--capacities 6 --together order", 6),
        ("other-table.xlsx", "--sheet Items --capacities 100", 57),
        ("comment.ods", "--capacities 100", 5),
    ] {
        assert_eq!(optimal(solve(file(name), "", flags), "profit"), profit, "{name}");
    }
}

#[test]
fn the_sum_of_a_table_is_a_total_below_that_table() {
    let mut book = workbook(&[("Items", "name,weight,value\na,4,10\nb,5,11\nAll,,1")]);
    let sheet = book.worksheet_from_index(0).unwrap();
    sheet.add_table(0, 0, 2, 2, &Table::new().set_name("Stock")).unwrap();
    sheet.write(3, 1, Formula::new("=SUM(Stock[weight])").set_result("9")).unwrap();
    let input = load(json!({"capacities": "10"}), book.save_to_buffer().unwrap()).unwrap();
    assert_eq!(items(&input.instances[0]), ["a 10 4", "b 11 5"]);
}

#[test]
fn the_error_of_a_formula_is_no_label() {
    let settings = json!({"capacities": "1", "together": "order"});
    fails(load(settings.clone(), file("error-cells.xlsx")), &["row 5, column 4", "`#REF!`"]);
    fails(load(settings, "weight,value,order\n1,1,#12\n1,1,#NAME?"), &["row 3", "`#NAME?`"]);
}
