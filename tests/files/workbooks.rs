//! Excel workbooks.

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};

use crate::common::Sandbox;
use crate::{items, parse, parse_items, refused};

/// A workbook of named sheets, each given as comma-separated rows.
pub fn workbook(sheets: &[(&str, &str)]) -> Workbook {
    let mut workbook = Workbook::new();
    for (name, rows) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        for (line, row) in rows.lines().zip(0..) {
            for (text, column) in line.split(',').zip(0..) {
                match text.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, text).unwrap(),
                };
            }
        }
    }
    workbook
}

fn saved(sheets: &[(&str, &str)]) -> Vec<u8> {
    workbook(sheets).save_to_buffer().unwrap()
}

const ITEMS: &str = "Stock\n\n,Name,Weight (kg),Value\n,Café,1.25,1200\n,7,20,35.125";

#[test]
fn items_and_knapsacks_are_found_among_the_sheets() {
    let sheets = [("Notes", "Read me"), ("Vans", "Van,Capacity\nblue,20.5"), ("Items", ITEMS)];
    let instance = parse(saved(&sheets));
    assert_eq!(items(&instance), ["Café 1200 1.25", "7 35.125 20"]);
    assert_eq!((&*instance.knapsack_name(0), instance.capacities()), ("blue", &[2050][..]));
}

#[test]
fn two_sheets_of_items_need_a_choice() {
    let mut book = workbook(&[("May", ITEMS), ("June", "weight,value\n1,8")]);
    let bytes = book.save_to_buffer().unwrap();
    refused(&bytes, &["ambiguous", "--sheet", "`May`, `June`"]);
    let solve = "solve - --solver exact --json --capacities 5 --sheet";
    assert_eq!(Sandbox::new().pipe(&format!("{solve} june"), &bytes).json()["profit"], 8);
    Sandbox::new()
        .pipe(&format!("{solve} July"), &bytes)
        .fails_with(&["no sheet is called `July`"]);

    let mut book = workbook(&[("May", ITEMS), ("June", "weight,value\n1,8")]);
    book.worksheet_from_name("June").unwrap().set_hidden(true);
    assert_eq!(parse_items(book.save_to_buffer().unwrap()).item_count(), 2);
}

#[test]
fn a_formula_counts_as_the_number_that_excel_shows() {
    let mut book = workbook(&[("Items", "name,weight,value\na,,1")]);
    let sheet = book.worksheet_from_index(0).unwrap();
    sheet.write(1, 1, Formula::new("=0.1+0.2").set_result("0.30000000000000004")).unwrap();
    sheet.write(1_000_000, 16_000, "far away").unwrap();
    assert_eq!(items(&parse_items(book.save_to_buffer().unwrap())), ["a 1 0.3"]);
}

#[test]
fn a_number_that_excel_turned_into_a_date_is_refused() {
    let mut book = workbook(&[("Items", "name,weight,value\na,,1")]);
    let (date, format) = (ExcelDateTime::from_ymd(2024, 5, 1).unwrap(), Format::new());
    let sheet = book.worksheet_from_index(0).unwrap();
    sheet.write_with_format(1, 1, &date, &format.set_num_format("d.m")).unwrap();
    refused(book.save_to_buffer().unwrap(), &["sheet `Items`: row 2, column 2", "2024-05-01"]);
}

#[test]
fn other_containers_are_refused_with_a_remedy() {
    let bytes = saved(&[("Items", ITEMS)]);
    refused(&bytes[..bytes.len() / 2], &["not a readable xlsx"]);
    refused(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", &[".xls", "save it as"]);
    refused(b"\x1f\x8b\x08\0", &["compressed"]);
    refused(b"\xfd7zXZ\0\0", &["compressed"]);
    refused(b"12.5 kg\n900 g\n", &["header row", "--weight 1"]);
}
