//! The text layouts of the benchmark sets.

use std::collections::HashSet;

use mkp_rl::formats::{Format, Reader, read};
use mkp_rl::problem::{Instance, Objective};
use serde_json::json;

use crate::common::{Sandbox, data};
use crate::inputs::{fails, load, optimal, solve, warns};
use crate::{SMALL, only, parse, refused};

#[test]
fn each_layout_is_detected() {
    assert_eq!(parse("2\n4\n10\n7\n9\t3\n7\t3\n6\t7\n1\t5\n"), parse(SMALL));
    assert_eq!(parse("# m n\n2 4\n10 7\n9 3\n7 3\n6 7\n1 5"), parse(SMALL));
    let single = Instance::new(vec![3, 4, 8], vec![9, 7, 6], vec![10]).unwrap();
    for text in [
        "1\n3\n10\n9 3\n7 4\n6 8\n",
        "3 10\n3 9\n4 7\n8 6\n",
        "\n3 \r\n10\r\n\r\n3 9\r\n4 7\r\n8 6\r\n0 0 1",
        "3\n0 3 9\n1 4 7\n2 8 6\n10\n",
    ] {
        assert_eq!(parse(text), single, "{text}");
    }
    let block = "knap_1\nn 3\nc 10\nz 8\ntime 0.00\n1,3,9,0\n2,4,7,0\n3,8,6,1\n-----\n\n";
    let instances = Reader::default().parse(block.repeat(2).as_bytes()).unwrap();
    assert_eq!(instances, vec![single.with_name("knap_1"); 2]);
}

#[test]
fn an_ambiguous_layout_is_not_guessed() {
    // Two items and a capacity of 1, or two knapsacks and one item.
    let text = "2 1\n10 7\n3 4\n";
    refused(text, &["ambiguous", "--format dellamico or --format plain"]);
    assert_eq!(only(&Reader::default().with_format(Format::Plain), text).capacities(), [1]);
    let run = Sandbox::new().pipe("solve - --solver exact --json --format dellamico", text);
    assert_eq!(run.json()["profit"], 4);
}

#[test]
fn a_damaged_file_is_refused_with_its_line() {
    refused("2\n4\n10\n7\n9 3\n7 3\n", &["ends after 2 of its 4 items"]);
    refused("2\n1\n10\n7\n9 3\n7 3\n", &["line 6", "more than the 1 items"]);
    refused("2\n2\n10\n7\n9 3\n-7 3\n", &["line 6", "weight", "negative"]);
    refused("2\n2\n10\n7\n9\n7 3\n", &["line 5", "`weight profit`"]);
}

#[test]
fn the_optimum_may_follow_the_items() {
    let plain = "3 10\n3 9\n4 7\n8 6\n";
    for answer in ["8", "optimum: 8", "8\n0 0 1", "0 0 1\n8", "0\n0\n1"] {
        assert_eq!(parse(format!("{plain}{answer}")), parse(plain), "{answer}");
    }
    assert_eq!(parse("1\n3\n10\n9 3\n7 4\n6 8\n8"), parse(plain));
    refused(format!("{plain}8\n9"), &["line 6", "more than the 3 items"]);
}

#[test]
fn or_librarys_layouts_are_told_apart_however_their_lines_break() {
    let expected = r#"{"profits": [30, 40, 80], "weights": [[9, 21], [7, 25], [6, 20]],
        "capacities": [[16, 50]]}"#;
    let mknap1 = "3 2 120\n30 40 80\n9 7 6\n21 25 20\n16 50\n";
    let mknap2 = "2 3\n30 40 80\n16 50\n9 7 6\n21 25 20\n120\n";
    for text in [mknap1, &mknap1.replace('\n', " "), &mknap1.replace(' ', "\n"), mknap2] {
        assert_eq!(parse(text), parse(expected), "{text}");
    }
    let several = Reader::default().parse(format!("2\n{mknap1}{mknap1}").as_bytes()).unwrap();
    assert_eq!(several, vec![parse(expected); 2]);
    refused(&mknap1[..mknap1.len() - 3], &["as orlib, the file ends where a capacity"]);
}

#[test]
fn bin_packing_asks_for_the_fewest_bins() {
    let bpplib = "8\n12\n7\n7\n5\n5\n4\n4\n2\n2\n";
    let binpack = "1\n u8_00\n 12 8 3\n7\n7\n5\n5\n4\n4\n2\n2\n";
    let vbp = "2\n12 9\n4\n7 1 2\n5 1 2\n4 1 2\n2 1 2\n";
    for text in [bpplib, binpack, vbp] {
        assert_eq!(parse(text).objective(), Objective::Knapsacks);
        assert_eq!(optimal(solve(text, "", ""), "knapsacks_used"), 3, "{text}");
        assert_eq!(optimal(solve(text, "", "--maximize count"), "profit"), 8, "{text}");
    }
    assert_eq!(parse(binpack).name(), Some("u8_00"));
    assert_eq!(
        optimal(solve(bpplib, "", "--capacities 3x12 --maximize count --weight 1"), "profit"),
        8
    );
}

#[test]
fn no_layout_is_silently_taken_for_another() {
    let cutting_stock = "4\n12\n7 2\n5 2\n4 2\n2 2\n";
    fails(
        load(json!({"minimize": "knapsacks"}), cutting_stock),
        &["--format plain or --format csp"],
    );
    assert_eq!(load(json!({"format": "csp"}), cutting_stock).unwrap().instances[0].item_count(), 8);
    warns(&load(json!({}), "1\n2\n2\n1 5\n2 3").unwrap(), &["--format vbp"]);
    let columns = json!({"weight": ["2"], "profit": "1", "capacities": "9"});
    fails(load(columns, "3 10\n3 9\n4 7\n8 6"), &["--format plain or --format csv"]);
    refused("2\n5\n4\n9\n", &["as bpplib, an item would be larger than the bins"]);
}

#[test]
#[ignore = "needs MKP_DATA"]
fn every_public_file_is_read_under_its_known_name() {
    let knapsacks = ["dellamico", "textbook", "single/plain", "single/kplib", "single/jooken"];
    let others =
        ["resources/chu-beasley", "resources/gk", "resources/sac94", "bins/bpplib", "bins/vector"];
    for folder in knapsacks.into_iter().chain(others) {
        let mut known = csv::Reader::from_path(data().join(folder).join("best_known.csv")).unwrap();
        let column = known.headers().unwrap().iter().position(|heading| heading == "name").unwrap();
        let known: HashSet<_> =
            known.records().map(|row| row.unwrap()[column].to_owned()).collect();
        let instances = read(data().join(folder)).unwrap();
        let names = instances.iter().map(|instance| instance.name().unwrap().to_owned());
        assert_eq!(names.collect::<HashSet<_>>(), known, "{folder}");
    }
    assert_eq!(read(data().join("single/pisinger")).unwrap().len(), 300);
    assert_eq!(read(data().join("layouts")).unwrap().len(), 20 + 7);
    assert_eq!(read(data().join("worked_examples.jsonl")).unwrap().len(), 8);
}
