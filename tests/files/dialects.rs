//! The ways in which one table gets saved. Each gives the same items, or an error with its place.

use encoding_rs::{WINDOWS_1251, WINDOWS_1252};

use crate::common::Sandbox;
use crate::{items, parse_items, refused};

const CLEAN: &str = "name,weight,value\nCafé,1.5,1200\nTent,20,35.25\n";

#[track_caller]
fn same_as_clean(content: impl AsRef<[u8]>) {
    assert_eq!(items(&parse_items(content)), ["Café 1200 1.5", "Tent 35.25 20"]);
}

#[test]
fn encodings_and_line_ends() {
    let marked = format!("\u{feff}{CLEAN}");
    same_as_clean(&marked);
    for text in [CLEAN, &marked] {
        same_as_clean(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        same_as_clean(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    same_as_clean(WINDOWS_1252.encode(CLEAN).0);
    for line_end in ["\r\n", "\r", "\r\r\n"] {
        same_as_clean(CLEAN.replace('\n', line_end));
    }
    refused(b"name,weight\n\0\x01\x02", &["line 2", "not text"]);
}

#[test]
fn another_code_page_is_noted_and_can_be_named() {
    let (sandbox, file) = (Sandbox::new(), WINDOWS_1251.encode("name,weight,value\nЧай,1,1").0);
    let solve = "solve - --capacities 5 --solver greedy";
    assert!(sandbox.pipe(solve, &file).ok().stderr.contains("pass --encoding"));
    assert!(sandbox.pipe(&format!("{solve} --encoding cp1251"), &file).stdout.contains("Чай"));
}

#[test]
fn a_stray_byte_does_not_garble_the_other_names() {
    let instance =
        parse_items(["name,weight,value\nCafé crème,1,1\nx".as_bytes(), b"\xff,1,1"].concat());
    assert_eq!(instance.item_name(0), "Café crème");
}

#[test]
fn delimiters_and_spaces() {
    for delimiter in ["\t", ";", " | ", ", ", "   "] {
        same_as_clean(CLEAN.replace(',', delimiter));
    }
    same_as_clean("sep=;\nname;weight;value;;\n Café\u{a0}; 1.5 ;1200;;\nTent;20;35.25;;\n;;;;\n");
    same_as_clean("\"name\", \"weight\", \"value\"\n\"Café\", \"1.5\", 1200\nTent, 20, 35.25");
    same_as_clean("|name|weight|value|\n|---|---:|---:|\n|Café|1.5|1200|\n|Tent|20|35.25|");
    same_as_clean("Name;Weight, kg;Value, EUR\nCafé;1,5;1200\nTent;20;35,25");
}

#[test]
fn decimal_commas_thousands_and_units() {
    same_as_clean("name;weight;value\nCafé;1,5;1.200\nTent;20;35,25");
    same_as_clean("name;weight;value\nCafé;1,5 kg;1\u{202f}200,00 €\nTent;20 kg;35,25 €");
    same_as_clean("name,weight,value\nCafé,1.5,\"$1,200\"\nTent,20,$35.25");
    same_as_clean("name,weight,value\nCafé,\"1,5\",1200\nTent,2E1,\"35,25\"");
    let beside_hundreds = parse_items("name,weight,value\na,950,1\nb,\"1,200\",1");
    assert_eq!(beside_hundreds.weights(), [950, 1200]);
}

#[test]
fn a_number_with_two_readings_is_not_guessed() {
    let table = "name;weight;value\na;2;7\nb;1.250;8";
    refused(table, &["row 3, column 2 (`weight`)", "`1.250` is ambiguous", "--decimal"]);
    refused("name,weight,value\na,2,7\nb,\"1,250\",8", &["row 3", "ambiguous"]);
    for (mark, profit) in [("point", 15), ("comma", 7)] {
        let line = format!("solve - --solver exact --json --capacities 10 --decimal {mark}");
        assert_eq!(Sandbox::new().pipe(&line, table).json()["profit"], profit);
    }
    refused("name;weight;value\na;2,5;7\nb;1.5;8", &["row 3", "decimal comma"]);
    refused(
        "name,weight,value\na,2 kg,7\nb,500 ml,8",
        &["row 3", "`500 ml` does not convert to kg"],
    );
}

#[test]
fn titles_blank_rows_and_footnotes() {
    for title in ["Packing list\n\n", "2024\n", "Weight,\nCapacity,100\n,,\n", "# from stock\n"] {
        same_as_clean(format!("{title}{CLEAN}"));
    }
    same_as_clean(CLEAN.replace('\n', "\n\n"));
    same_as_clean(CLEAN.replace("Café", ",kg,€\nCafé"));
    same_as_clean(CLEAN.replace("Tent", "name,weight,value\nTent"));
    same_as_clean(CLEAN.replace("Café", ",kg,\nCafé").replace("Tent", "name,weight,value\nTent"));
    same_as_clean(format!("{CLEAN}\nPrices without tax\n"));
}

#[test]
fn a_total_is_not_an_item_but_an_item_may_be_called_total() {
    same_as_clean(format!("{CLEAN}TOTAL:,21.5,1235.25\n"));
    same_as_clean(format!("{CLEAN},21.5,1235.25\n"));
    same_as_clean(CLEAN.replace("Tent", "Subtotal,1.5,1200\nTent") + "Subtotal,20,\nTotal,21.5,");
    assert_eq!(parse_items(CLEAN.replace("Tent", "Total,3,4\nTent")).item_name(1), "Total");
    refused(format!("{CLEAN}Total,30,2000\n"), &["row 4", "not the sum"]);
}

#[test]
fn faults_name_row_column_and_cause() {
    let with = |row: &str| format!("Title\r\n\r\nname,weight,value\r\n\r\na,1,1\r\n{row}\r\nc,1,1");
    let weight = "row 6, column 2 (`weight`)";
    refused(with("b,-2,1"), &[weight, "negative"]);
    refused(with("b,,1"), &[weight, "missing"]);
    refused(with("b"), &[weight, "missing"]);
    for value in ["NaN", "n/a", "5k", "10%", "1 2", "1.2.3", "2-3", "#DIV/0!"] {
        refused(with(&format!("b,{value},1")), &[weight, value, "not a number"]);
    }
    refused(with("b,1,5,1"), &["row 6, column 4", "beyond the last heading"]);
    refused("weight,value,name\n1,1,\"big\n2,2,small\n", &["row 2", "quote is not closed"]);
}
