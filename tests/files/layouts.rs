//! The text layouts of the benchmark sets.

use std::collections::HashSet;

use mkp_rl::formats::{Format, Reader, read};
use mkp_rl::problem::Instance;

use crate::common::{Sandbox, data};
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
#[ignore = "needs MKP_DATA"]
fn every_public_file_is_read_under_its_known_name() {
    for folder in ["dellamico", "textbook", "single/plain", "single/kplib", "single/jooken"] {
        let mut known = csv::Reader::from_path(data().join(folder).join("best_known.csv")).unwrap();
        let column = known.headers().unwrap().iter().position(|heading| heading == "name").unwrap();
        let known: HashSet<_> =
            known.records().map(|row| row.unwrap()[column].to_owned()).collect();
        let instances = read(data().join(folder)).unwrap();
        let names = instances.iter().map(|instance| instance.name().unwrap().to_owned());
        assert_eq!(names.collect::<HashSet<_>>(), known, "{folder}");
    }
    assert_eq!(read(data().join("single/pisinger")).unwrap().len(), 300);
    assert_eq!(read(data().join("worked_examples.jsonl")).unwrap().len(), 8);
}
